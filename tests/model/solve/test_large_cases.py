"""The search's ways with large and vast cases, tried on small ones by lowering the sizes at which they begin."""

import numpy as np
import pytest

from model.case.inputs import Inputs
from model.plan.audit.auditing import audit
from model.solve.clock import Clock
from model.solve.plan_model import PlanModel
from model.solve.relaxation.descent import Descent
from model.solve.search.diving import first_plan
from model.solve.search.regions import regions
from model.solve.search.settling import any_completion, in_groups
from model.solve.search.strategy import Search
from tests.support.cases import small_case
from tests.support.in_process import Recorder
from tests.support.random_cases import random_case

SIZES = (4, 2, 1, 1, 4, 2)
CASES = [
    (0, ()),
    (1, ("lines", "batches", "backlog", "part_workers")),
    (2, ("recipes", "transfers", "forecast")),
    (3, ("min_stock", "firm_periods", "demand_factors")),
    (4, ("forecast", "held_prices", "price_step", "cvar")),
]


@pytest.fixture
def small_regions(monkeypatch):
    for name, value in {"_COLUMNS": 200, "_COLUMNS_AT_GIVEN_PRICES": 100, "_FEWEST_PRODUCTS": 2}.items():
        monkeypatch.setattr(f"model.solve.search.regions.{name}", value)
    monkeypatch.setattr("model.solve.search.settling._GROUP_COLUMNS", 100)


def searched(case):
    """By the first process, and then by the second."""
    recorder = Recorder(case)
    assert recorder.search()
    board = recorder.board()
    Search(board, Clock(), leads=False).go_on(Descent(board.model))
    assert [each.violations for each in recorder.audits if each.violations] == []
    return recorder.objective


@pytest.mark.usefixtures("small_regions")
@pytest.mark.parametrize(("seed", "features"), CASES)
def test_a_case_searched_in_parts_gets_audited_plans_nearly_as_good_in_either_way(seed, features, monkeypatch):
    monkeypatch.setattr("model.solve.search.strategy._LONG_PATIENCE", 1e4)
    monkeypatch.setattr("model.solve.search.strategy._SHORT_PATIENCE", 1e4)
    case = random_case(seed, features, SIZES)
    monkeypatch.setattr("model.solve.plan_model._LARGE_COLUMNS", 0)
    as_large = searched(case)
    monkeypatch.setattr("model.solve.plan_model._VAST_COLUMNS", 0)
    assert searched(case) == pytest.approx(as_large, rel=0.03)


@pytest.mark.usefixtures("small_regions")
@pytest.mark.parametrize(("seed", "features"), CASES)
def test_settling_in_groups_from_the_best_operations_loses_nothing(seed, features):
    recorder = Recorder(random_case(seed, features, SIZES))
    model = recorder.board().model
    descent = Descent(model)
    descent.cool(30, Clock())
    best = first_plan(model, descent, Clock())
    point = in_groups(model, best, best.values, Clock())
    assert not audit(recorder.inputs, model.schedules(point)).violations
    assert point.objective == pytest.approx(best.objective, rel=1e-6)


def test_set_ups_whose_batches_do_not_fit_together_are_thinned_out():
    case = small_case(products=3, min_batch=40, machine_hours=1, machine_capacity=100)
    model = PlanModel(Inputs.of(case))
    point = any_completion(model, np.mean(model.inputs.price_range, axis=0), np.ones((3, 1, 1)), None, Clock())
    assert point.setup.sum() == 2


@pytest.mark.usefixtures("small_regions")
@pytest.mark.parametrize("holds_prices", [True, False])
@pytest.mark.parametrize("features", [(), ("recipes", "transfers")])
def test_regions_cover_every_set_up_and_hold_what_their_products_are_made_of(features, holds_prices):
    model = PlanModel(Inputs.of(random_case(3, features, (6, 2, 1, 1, 20, 2))))
    covered = np.zeros(model.columns["setup"].shape, dtype=bool)
    found = regions(model, np.ones(covered.shape), np.random.default_rng(0), holds_prices=holds_prices)
    for region in found:
        covered[region.products, slice(None) if region.plant is None else region.plant, region.periods] = True
        assert not model.inputs.recipe[region.products][:, ~region.products].any()
    assert len(found) > 2
    assert covered.all()
