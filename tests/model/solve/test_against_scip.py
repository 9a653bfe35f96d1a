"""Seeded random cases, solved here and by SCIP. Every bound that any method reports is checked, not just the last."""

import numpy as np
import pytest

from model.case.schema import COLUMNS
from model.case.settings import SETTINGS, Settings
from model.solve.clock import Clock
from model.solve.relaxation.descent import Descent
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


def compare_with_scip(seed, features, seconds_to_prove=120):
    """Whether the case has a plan."""
    case = random_case(seed, features)
    reference, ours = solve_with_scip(case, nodes=400, gap=1e-5), Recorder(case, gap=5e-4)
    assert ours.search() is not reference.is_infeasible, "whether a plan exists"
    if reference.is_infeasible:
        return False
    ours.prove(seconds_to_prove)
    model = ours.board().model
    descent = Descent(model)
    cold_bounds = [descent.cool(30, Clock()) / model.units.money for _ in range(10)]

    size, figures = max(abs(ours.objective), 1), (reference, ours.objective, min(ours.bounds + cold_bounds))
    found = -np.inf if reference.objective is None else reference.objective
    assert [audit.violations for audit in ours.audits if audit.violations] == [], "the audit"
    # SCIP's plans keep the rules only to within its tolerance; ours are audited.
    assert min(ours.bounds + cold_bounds) >= max(found - 1e-5 * size, ours.objective - 1e-7 * size), ("bound", figures)
    assert found - 5e-4 * size <= ours.objective <= reference.bound + 1e-5 * size, ("plan", figures)
    return True


def test_a_milp_that_starts_from_a_poor_plan_reports_no_bound_of_that_plan_alone():
    features = ("initial_stock", "commitments", "buying_in", "backlog", "production_limits", "no_capacity")
    case = random_case(244, features, (1, 2, 0, 2, 2, 1))
    ours = solved(case, gap=1e-3)
    assert min(ours.bounds) >= solve_with_scip(case, nodes=400).objective * (1 - 1e-6)
