"""Seeded random cases, solved here and by SCIP. Every bound that any method reports is checked, not just the last."""

import numpy as np
import pytest

from model.case.schema import COLUMNS
from model.case.settings import SETTINGS, Settings
from model.solve.clock import Clock
from model.solve.relaxation.descent import Descent
from model.solve.relaxation.tree import Tree
from tests.support.in_process import Recorder, solved
from tests.support.random_cases import DEGENERATE, DEMANDING, FEATURES, random_case
from tests.support.scip import solve_with_scip


def mixture(seed):
    """Few of the features that demand something, so that most mixtures still have a plan."""
    random = np.random.default_rng(seed)
    chances = {**dict.fromkeys(FEATURES, 0.3), **dict.fromkeys((*DEMANDING, *DEGENERATE), 0.15)}
    return tuple(feature for feature, chance in chances.items() if random.random() < chance)


FACTORY = ("lines", "batches", "minimum_production", "transfers", "recipes", "max_stock", "dips", "owed")
ALONE = list(enumerate([(), *((feature,) for feature in (*FEATURES, *DEGENERATE))]))
WITH_RULES = [
    (seed, (feature, "firm_periods", "price_rules", "demand_factors")) for seed, feature in enumerate(FACTORY, 60)
]
NO_CEILING = (1074, ("setup_hours", "high_caution", "no_capacity", "plant_forecast", "transfers", "recipes"))
PINNED = (81, ("pins", "firm_periods", "demand_factors"))
COMBINED = [PINNED, *WITH_RULES, NO_CEILING, *((seed, mixture(seed)) for seed in range(100, 112))]


def test_every_parameter_and_setting_is_in_the_comparison():
    """A new rule can break what the ceilings assume, and only this comparison would tell."""
    cases = [random_case(seed, features) for seed, features in ALONE + COMBINED]
    given = {
        name
        for case in cases
        for name, entries in case.entries.items()
        if set(entries.values()) - {COLUMNS[name].default}
    }
    changed = {name for case in cases for name in SETTINGS if getattr(case.settings, name) != getattr(Settings(), name)}
    assert COLUMNS.keys() - given == set()
    assert SETTINGS.keys() - changed == {"name", "currency"}


@pytest.mark.parametrize(
    ("seed", "features"), ALONE + COMBINED, ids=lambda value: "+".join(value) if isinstance(value, tuple) else None
)
def test_plans_and_bounds_agree_with_scip(seed, features):
    compare_with_scip(seed, features)


@pytest.mark.parametrize(
    ("seed", "features"), [(90, ()), (91, ("low_penalty", "price_step")), (92, ("plant_forecast",))]
)
def test_three_prices_for_one_product_agree_with_scip(seed, features):
    """With so many the bound comes from the regional search alone."""
    assert compare_with_scip(seed, ("per_plant", *features), seconds_to_prove=0, sizes=(1, 3, 1, 1, 1, 2))


@pytest.mark.parametrize(("seed", "features"), [(95, ("backlog",)), (96, ("initial_stock", "buying_in"))])
def test_a_bound_in_which_only_short_routes_pay_agrees_with_scip(seed, features, monkeypatch):
    monkeypatch.setattr("model.solve.relaxation.routes._worth_charging", lambda *_: (2, 0))
    assert compare_with_scip(seed, features, seconds_to_prove=0, sizes=(1, 1, 0, 1, 5, 2))


def compare_with_scip(seed, features, seconds_to_prove=120, sizes=None):
    """Whether the case has a plan."""
    case = random_case(seed, features, sizes)
    reference, ours = solve_with_scip(case, nodes=400, gap=1e-5), Recorder(case, gap=5e-4)
    assert ours.search() is not reference.is_infeasible, "whether a plan exists"
    if reference.is_infeasible:
        return False
    ours.prove(seconds_to_prove)
    bound = min(ours.bounds + bounds_meant_for_larger_cases(ours))

    size, figures = max(abs(ours.objective), 1), (reference, ours.objective, bound)
    found = -np.inf if reference.objective is None else reference.objective
    assert [audit.violations for audit in ours.audits if audit.violations] == [], "the audit"
    # SCIP's plans keep the rules only to within its tolerance; ours are audited.
    assert bound >= max(found - 1e-5 * size, ours.objective - 1e-7 * size), ("bound", figures)
    assert found - 5e-4 * size <= ours.objective <= reference.bound + 1e-5 * size, ("plan", figures)
    return True


def bounds_meant_for_larger_cases(ours):
    """Of the cold relaxation and its tree. The leaf that would hold only our plan's decisions is checked here."""
    model = ours.board().model
    descent = Descent(model)
    bounds = [descent.cool(30, Clock()) for _ in range(10)]
    if np.isfinite(min(bounds)):
        tree = Tree(descent, min(bounds), model.inputs)
        for _ in range(9):
            tree.grow(-np.inf, Clock())
        bounds.append(tree.bound)

    leaf, plan = descent.fork(), model.decisions_of(ours.channel.standing.schedules)
    leaf.decided = np.where(np.isnan(leaf.decided), plan.setup, leaf.decided)
    if model.inputs.settings.whole_workers:
        leaf.crew_range = plan.workers, plan.workers
    lowest = min(leaf.bound_at(heat, 30, Clock()) for heat in (2e-3, 2e-4)) / model.units.money
    assert lowest >= ours.objective - 1e-7 * max(abs(ours.objective), 1), "the bound of the plan's own leaf"
    return [bound / model.units.money for bound in bounds]


def test_a_milp_that_starts_from_a_poor_plan_reports_no_bound_of_that_plan_alone():
    features = ("initial_stock", "commitments", "buying_in", "backlog", "production_limits", "no_capacity")
    case = random_case(244, features, (1, 2, 0, 2, 2, 1))
    ours = solved(case, gap=1e-3)
    assert min(ours.bounds) >= solve_with_scip(case, nodes=400).objective * (1 - 1e-6)
