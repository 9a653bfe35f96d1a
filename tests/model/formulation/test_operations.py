"""Each rule and cost, in a case small enough to work out by hand, and whose answer would differ without it."""

import math

import pytest

from tests.support.cases import small_case
from tests.support.in_process import solved

# A hundred units sell at a fixed price of 10 in each period.
FIXED = {"base_demand": 100, "own_slope": 0, "min_price": 10, "max_price": 10}
# Making is cheap in the first of two periods and too dear in the second, or the reverse.
CHEAP_FIRST = {"periods": 2, "unit_cost": {("*", "*", "*", "period 1", "*"): 1, ("*", "*", "*", "period 2", "*"): 20}}
CHEAP_LAST = {"periods": 2, "unit_cost": {("*", "*", "*", "period 1", "*"): 20, ("*", "*", "*", "period 2", "*"): 1}}
# Profits of 1000 and 400, equally likely.
UNCERTAIN = {"scenarios": 2, "demand": {("*", "*", "scenario 1"): 100, ("*", "*", "scenario 2"): 40}}
ONE_WORKER = {"labour_hours": 1, "working_hours": 60, "max_workers": 1}

CASES = {
    "demand curve": ({"own_slope": 2, "min_price": 0, "max_price": 50}, 25 * 50),
    "highest price": ({"own_slope": 2, "min_price": 0, "max_price": 20}, 20 * 60),
    "lowest price": ({"own_slope": 2, "min_price": 30, "max_price": 50}, 30 * 40),
    "price ceiling far above the market": ({"own_slope": 2, "min_price": 0, "max_price": 1e9}, 25 * 50),
    "price step": ({"own_slope": 2, "min_price": 0, "max_price": 50, "settings": {"price_step": 7}}, 28 * 44),
    "priced out": ({"own_slope": 20, "initial_stock": 5, "holding_cost": 1}, -5),
    "a plant sells at most the market": ({"demand": 30, "settings": {"oversupply_penalty": 0}}, 300),
    "oversupply is avoided": ({"plants": 2, "demand": 150}, 1500),
    "oversupply is cheap": ({"plants": 2, "demand": 150, "settings": {"oversupply_penalty": 4}}, 2000 - 50 * 4),
    "set-up cost": ({"periods": 2, "setup_cost": 300, "holding_cost": 1}, 2000 - 300 - 100),
    "machines": ({"machine_hours": 2, "machine_capacity": 120}, 600),
    "set-up hours": ({"machine_hours": 2, "machine_capacity": 120, "setup_hours": 20}, 500),
    "production limit": ({"max_make": 70}, 700),
    "not made there": ({"plants": 2, "max_make": {("*", "plant 2", "*"): 0}}, 1000),
    "storage": ({**CHEAP_FIRST, "volume": 2, "storage": 60}, 130 * 9),
    "whole workers": ({"labour_hours": 1, "working_hours": 60, "wage": 100}, 1000 - 200),
    "part workers": ({"labour_hours": 1, "working_hours": 80, "wage": 100, "settings": {"whole_workers": False}}, 875),
    "a sliver of work takes a worker": ({"labour_hours": 1e-7, "wage": 2000, "min_sales": 100}, -1000),
    "hiring": ({"labour_hours": 1, "working_hours": 50, "hire_cost": 30, "initial_workers": 1}, 970),
    "lay-offs": ({"initial_workers": 3, "wage": 50, "fire_cost": 20}, 940),
    "fewest workers": ({"min_workers": 2, "wage": 50}, 900),
    "most workers": (ONE_WORKER, 600),
    "overtime": ({**ONE_WORKER, "overtime_limit": 15, "overtime_cost": 2}, 750 - 30),
    "unlimited overtime needs a worker": ({**ONE_WORKER, "overtime_limit": math.inf, "wage": 7}, 993),
    "initial stock": ({"unit_cost": 4, "initial_stock": 30}, 1000 - 70 * 4),
    "minimum stock": ({"unit_cost": 4, "min_stock": 30, "setup_cost": 1}, 1000 - 130 * 4 - 1),
    "commitment": ({"unit_cost": 14, "min_sales": 25}, -25 * 4),
    "buying in": ({"max_make": 0, "max_bought": 40, "bought_cost": 3}, 40 * 7),
    "backlog": ({**CHEAP_LAST, "max_backlog": 40, "backlog_cost": 2}, 140 * 9 - 80),
    "no backlog at the end": ({"max_make": 0, "max_backlog": math.inf}, 0),
    "deviation": ({**UNCERTAIN, "settings": {"risk_weight": 0.5}}, 700 - 0.5 * 300),
    "high caution gives up profit": ({**UNCERTAIN, "settings": {"risk_weight": 3}}, 400),
    "cvar": ({**UNCERTAIN, "settings": {"risk_measure": "cvar", "risk_weight": 1, "cvar_level": 0.25}}, 600),
    # Sales are forced, so the only way to narrow the spread is to make units that are never sold.
    "high caution wastes": (
        {
            **UNCERTAIN,
            "min_sales": UNCERTAIN["demand"],
            "unit_cost": 2.5,
            "setup_cost": 1,
            "settings": {"risk_weight": 3},
        },
        40 * 7.5 - 1,
    ),
}


@pytest.mark.parametrize(("figures", "optimum"), CASES.values(), ids=CASES)
def test_the_optimum_is_found_and_proven(figures, optimum):
    result = solved(small_case(**FIXED | figures))
    assert result.objective == pytest.approx(optimum, rel=1e-6, abs=1e-6)
    assert min(result.bounds) == pytest.approx(optimum, rel=2e-6, abs=1e-5)


def test_a_price_for_each_plant_beats_a_common_one():
    curves = {"plants": 2, "base_demand": {("*", "plant 1", "*"): 100, ("*", "plant 2", "*"): 60}}
    assert solved(small_case(**curves)).objective == pytest.approx(20 * 80)
    assert solved(small_case(**curves, settings={"pricing": "per_plant"})).objective == pytest.approx(25 * 50 + 15 * 30)


def test_a_scenario_that_cannot_happen_still_gets_a_sensible_schedule():
    chances = {("scenario 1",): 1, ("scenario 2",): 0}
    assert solved(small_case(**FIXED, **UNCERTAIN, probability=chances)).audits[-1].profit == pytest.approx([1000, 400])
