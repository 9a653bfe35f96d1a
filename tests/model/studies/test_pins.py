import math
from dataclasses import replace
from datetime import datetime

import pytest

from model.case.edits.values import EditError
from model.case.inputs import Inputs
from model.case.resolution import ALL
from model.files.project.project_file import read_project, write_project
from model.plan.audit.auditing import audit
from model.plan.presentation.figures import figures_of
from model.plan.presentation.pin_cost import pin_cost_remark
from model.plan.presentation.product_sheet import with_pins
from model.plan.presentation.reasons import Reasons
from model.plan.presentation.worth import cell_of
from model.plan.project import Project, SavedPlan
from model.solve.outcomes import NoPlanExists, SolveOptions
from model.solve.processes.channel import Channel
from model.solve.processes.messages import Task
from model.studies.pin_conflict import find_conflict
from model.studies.pin_cost import solve_and_cost_pins
from model.text.wording import PLAIN
from tests.support.cases import small_case
from tests.support.in_process import solved
from tests.support.plans import idle_schedules, plan_of

PRICE = "pinned_price", ("product 1", "period 1")
SALES = "pinned_sales", ("product 1", "period 1", "scenario 1")
MADE = "pinned_make", ("product 1", "plant 1", "period 1", "scenario 1")
STOCK = "pinned_stock", MADE[1]
FIGURES = {"forecast": 100, "unit_cost": 4, "own_elasticity": 2, "min_price": 10, "max_price": 12}
CASE = small_case(**FIGURES)
TWO_SCENARIOS = small_case(
    scenarios=2, forecast=100, unit_cost=4, setup_cost=1, demand_factor={(ALL, ALL, "scenario 2"): 0.5}
)


def test_a_pinned_price_narrows_the_bounds_and_leaves_the_penalty():
    pinned = Inputs.of(small_case(pinned_price=20))
    assert (pinned.min_price.item(), pinned.max_price.item()) == (20, 20)
    assert pinned.penalty == Inputs.of(small_case()).penalty


@pytest.mark.parametrize(
    ("pin", "value", "cause"),
    [(PRICE, 13, "most allowed, 12"), (MADE, 1, "most allowed, 0"), (SALES, 4, "least allowed, 5")],
)
def test_a_pin_beyond_a_limit_is_refused(pin, value, cause):
    case = CASE.with_entries("max_make", {(ALL,) * 3: 0.0}).with_entries("min_sales", {(ALL,) * 3: 5.0})
    with pytest.raises(EditError, match=cause):
        with_pins(case, {pin: value})


@pytest.mark.parametrize(
    ("pin", "value", "firm", "made", "sold"),
    [
        (SALES, 80, 0, [80, 50], [80, 50]),
        (SALES, 0, 0, [0, 50], [0, 50]),
        (MADE, 300, 0, [300, 50], [100, 50]),
        (STOCK, 200, 0, [300, 50], [100, 50]),
        (MADE, 70, 1, [70, 70], [70, 50]),
    ],
)
def test_a_quantity_holds_exactly_in_its_scenario_and_in_those_tied_to_it(pin, value, firm, made, sold):
    plan = solved(with_pins(TWO_SCENARIOS.with_settings(firm_periods=firm), {pin: value}), gap=1e-6)
    schedules = plan.channel.standing.schedules
    assert (schedules.make.ravel(), schedules.sales.ravel()) == (pytest.approx(made), pytest.approx(sold))
    assert min(plan.bounds) == pytest.approx(plan.objective, rel=1e-4)


@pytest.mark.parametrize("pin", [SALES, MADE, STOCK])
def test_the_audit_holds_a_plan_to_each_pin(pin):
    case = with_pins(CASE, {pin: 5.0})
    [violation] = audit(Inputs.of(case), idle_schedules(case)).violations
    assert " pin: by 5 at product 1" in violation


def test_a_pin_does_not_tell_scenarios_apart():
    case = small_case(scenarios=2, forecast=100, settings={"firm_periods": 1}, pinned_sales={SALES[1]: 30.0})
    schedules = solved(case, gap=1e-6).channel.standing.schedules
    assert schedules.sales.ravel() == pytest.approx([30, 30])
    sales, stock = schedules.sales.copy(), schedules.stock.copy()
    sales[..., 1] -= 1
    stock[..., 1] += 1
    assert "too early" in audit(Inputs.of(case), replace(schedules, sales=sales, stock=stock)).violations[0]


def test_the_solve_says_what_the_pins_cost_and_the_project_keeps_it(tmp_path):
    # 6 on each of 100 units, against 8 on each of 60.
    case = with_pins(CASE, {PRICE: 12.0})
    plan = solve_and_cost_pins(case, SolveOptions(gap=1e-6))
    write_project(Project(case, (SavedPlan("A", plan, datetime.now().astimezone()),)), tmp_path / "a.firstmove")
    project = read_project(tmp_path / "a.firstmove")
    assert project.case == case
    assert pin_cost_remark(project.plans[0].plan, PLAIN).startswith("Your pins cost 120")


@pytest.mark.parametrize(
    ("limits", "pins", "culprit", "needed", "otherwise"),
    [
        ({"storage": 0}, {MADE: 500.0, PRICE: 10.0}, MADE, 100, ["storage"]),
        ({"min_stock": 40}, {MADE: 10.0, SALES: 0.0}, MADE, 40, ["min_stock"]),
        ({"min_sales": 80}, {PRICE: 12.0}, PRICE, 11, ["min_sales"]),
    ],
)
def test_a_pin_that_leaves_no_plan_is_named_with_the_nearest_figure(limits, pins, culprit, needed, otherwise):
    case = with_pins(small_case(**FIGURES, **limits), pins)
    with pytest.raises(NoPlanExists, match="cannot be kept: clear the pin") as raised:
        solve_and_cost_pins(case, SolveOptions())
    assert [((each.parameter, each.key), each.needed) for each in raised.value.changes] == [(culprit, needed)]
    assert [each.parameter for each in raised.value.alternatives] == otherwise


def test_the_nearest_figure_keeps_its_digits_where_no_other_would_do():
    case = with_pins(CASE, {MADE: 500.0, SALES: 10.0000123, STOCK: 20.0})
    reports = []
    find_conflict(Task(case, SolveOptions(), math.inf), Channel(reports.append))
    assert [(each.parameter, each.needed) for each in reports[0].error.changes] == [("pinned_make", 30.0000123)]


def test_a_pin_is_not_blamed_for_a_case_that_has_no_plan_anyway():
    case = with_pins(small_case(**FIGURES, min_stock=40, storage=0), {SALES: 50.0})
    with pytest.raises(NoPlanExists) as raised:
        solve_and_cost_pins(case, SolveOptions())
    assert [each.parameter for each in raised.value.changes] == ["storage"]


def test_a_pin_is_given_as_the_reason():
    case = with_pins(TWO_SCENARIOS.with_settings(firm_periods=1), {MADE: 70.0, SALES: 60.0})
    figures = figures_of(plan_of(case, solved(case, gap=1e-6).channel.standing.schedules))
    assert next(Reasons(figures, 1, PLAIN).for_making(0, 0)) == ("Pinned production in period 1.", cell_of(*MADE))
    assert list(Reasons(figures, 0, PLAIN).for_lost_sales(0, [0])) == [("Pinned sales in period 1.", cell_of(*SALES))]
