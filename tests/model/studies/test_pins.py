from datetime import datetime

import numpy as np
import pytest

from model.case.edits.values import EditError
from model.case.inputs import Inputs
from model.case.pins import PINS
from model.case.resolution import ALL
from model.case.schema import COLUMNS
from model.files.project.project_file import read_project, write_project
from model.plan.presentation.pin_cost import pin_cost_remark
from model.plan.presentation.product_sheet import with_pins
from model.plan.project import Project, SavedPlan
from model.solve.outcomes import NoPlanExists, SolveOptions
from model.studies.pin_cost import solve_and_cost_pins
from model.text.wording import PLAIN
from tests.support.cases import small_case

PRICE = "pinned_price", ("product 1", "period 1")
MADE = "pinned_make", ("product 1", "plant 1", "period 1")
CASE = small_case(forecast=100, unit_cost=4, own_elasticity=2, min_price=10, max_price=12)


def test_pins_are_nothing_but_narrower_limits():
    pinned = Inputs.of(small_case(pinned_price=20, pinned_sales=3, pinned_make=5, pinned_stock=2))
    limits = {"min_sales": 3, "min_make": 5, "max_make": 5, "min_stock": 2, "max_stock": 2}
    limited = Inputs.of(small_case(min_price=20, max_price=20, **limits))
    for name in COLUMNS.keys() - PINS.keys():
        np.testing.assert_array_equal(pinned.arrays[name], limited.arrays[name], name)
    assert pinned.penalty == Inputs.of(small_case()).penalty


@pytest.mark.parametrize(("pin", "value", "cause"), [(PRICE, 13, "most allowed, 12"), (MADE, 1, "most allowed, 0")])
def test_a_pin_beyond_a_limit_is_refused(pin, value, cause):
    with pytest.raises(EditError, match=cause):
        with_pins(CASE.with_entries("max_make", {(ALL,) * 3: 0.0}), {pin: value})


def test_the_solve_says_what_the_pins_cost_and_the_project_keeps_it(tmp_path):
    # 6 on each of 100 units, against 8 on each of 60.
    case = with_pins(CASE, {PRICE: 12.0})
    plan = solve_and_cost_pins(case, SolveOptions(gap=1e-6))
    write_project(Project(case, (SavedPlan("A", plan, datetime.now().astimezone()),)), tmp_path / "a.firstmove")
    project = read_project(tmp_path / "a.firstmove")
    assert project.case == case
    assert pin_cost_remark(project.plans[0].plan, PLAIN).startswith("Your pins cost 120")


def test_a_pin_that_leaves_no_plan_is_named():
    case = with_pins(CASE.with_entries("storage", {(ALL, ALL): 0.0}), {MADE: 500.0})
    with pytest.raises(NoPlanExists, match="Pinned production"):
        solve_and_cost_pins(case, SolveOptions())
