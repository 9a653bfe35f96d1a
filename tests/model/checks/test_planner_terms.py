"""Bad input in the tables of forecasts, price rules and the factory is named with its cell."""

import math

import pytest

from model.case.problems import Severity
from model.checks.checking import check
from tests.support.cases import small_case

P1, P2, P3, T2 = "product 1", "product 2", "product 3", "period 2"
FACTORY = {"products": 3, "kinds": ("sold", "component", "material"), "purchase_price": 1, "unit_cost": 1}


def problem_of(**figures):
    (problem,) = check(small_case(**{"forecast": 100, "periods": 2, **figures}))
    assert problem.remedy
    return problem


@pytest.mark.parametrize(
    ("figures", "place", "words"),
    [
        ({"base_demand": 5}, ("curves", "base_demand", ("*", "*", "*")), "both forecast and curves"),
        ({"plant_forecast": 5}, ("plant_forecast", "units", ("*", "*", "*")), "both forecast and plant_forecast"),
        ({"rivals": 1, "rival_own_slope": 1}, ("rival_curves", "own_slope", ("*", "*", "*")), "goes with curves"),
        ({"forecast": {("*", T2): 1}}, ("forecast", "units", (P1, "period 1")), "required"),
        ({"list_price": {}}, ("list_prices", "price", (P1, "*")), "required"),
        ({"list_price": 0, "own_elasticity": 1}, ("list_prices", "price", ("*", "*")), "is 0"),
        ({"plants": 2, "settings": {"pricing": "per_plant"}}, ("settings", "pricing", ()), "share one price"),
        ({"settings": {"firm_periods": 1.5}}, ("settings", "firm_periods", ()), "1.5"),
        ({"rivals": 1, "rival_follows": {(P1, "*", T2): 1.2}}, ("rival_prices", "follows", (P1, "*", T2)), "1.2"),
        ({"rivals": 1, "rival_list_price": 9, "demand": 500}, ("market", "demand", ("*", "*", "*")), "rivals' sales"),
        (
            {"rivals": 1, "rival_list_price": 9, "rival_capacity": 5},
            ("rival_capacity", "capacity", ("*", "*")),
            "sales",
        ),
        ({"min_price": 11}, ("price_bounds", "min_price", ("*", "*", "*")), "above the list price"),
        ({"initial_price": 8, "max_rise": 0.1}, ("price_rules", "max_rise", ("*", "*")), "rise to 8.8 at most"),
        (
            {"list_price": {("*", "*"): 10, ("*", T2): 5}, "max_cut": {(P1, T2): 0.1}},
            ("price_rules", "max_cut", (P1, T2)),
            "fall to 9 at most",
        ),
        (FACTORY | {"purchase_price": {}}, ("purchases", "price", (P3, "plant 1", "*", "scenario 1")), "required"),
        (FACTORY | {"min_sales": {(P2, "*", "*"): 1}}, ("commitments", "min_sales", (P2, "*", "*")), "component"),
        (FACTORY | {"recipe": {(P3, P2): 1}}, ("recipes", "units", (P3, P2)), "material"),
        (FACTORY | {"initial_owed": {(P2, "*"): 1}}, ("initial_stock", "owed", (P2, "*")), "not sold"),
        (FACTORY | {"recipe": {(P2, P2): 1}}, ("recipes", "units", (P2, P2)), "product 2 uses product 2"),
    ],
)
def test_errors(figures, place, words):
    problem = problem_of(**figures)
    assert (problem.severity, problem.table, problem.column, problem.key) == (Severity.ERROR, *place)
    assert words in problem.cause


@pytest.mark.parametrize(
    ("figures", "place", "words"),
    [
        (FACTORY | {"max_make": {(P2, "*", "*"): 0}}, ("setups", "max_units", (P2, "*", "*")), "neither made nor"),
        (FACTORY | {"unit_cost": {}}, ("production_costs", "unit_cost", (P2, "*", "*", "*", "*")), "free to make"),
        (FACTORY | {"max_bought": 5}, ("subcontracting", "max_units", ("*", "*", "*")), "is free"),
        ({"max_rise": 5}, ("price_rules", "max_rise", ("*", "*")), "more than 100%"),
        ({"min_batch": 9, "max_make": 8}, ("setups", "min_batch", ("*", "*", "*")), "none will be"),
    ],
)
def test_warnings(figures, place, words):
    problem = problem_of(**figures)
    assert (problem.severity, problem.table, problem.column, problem.key) == (Severity.WARNING, *place)
    assert words in problem.cause


def test_a_longer_cycle_is_told_in_the_order_of_use():
    problem = problem_of(products=3, recipe={(P1, P2): 1, (P2, P3): 1, (P3, P1): 1})
    assert all(f"{a} uses {b}" in problem.cause for a, b in ((P1, P2), (P2, P3), (P3, P1)))


def test_a_price_that_the_rules_just_allow_is_not_lost_to_rounding():
    assert check(small_case(forecast=1, list_price=110, initial_price=100, max_rise=0.1, max_cut=math.inf)) == []
    assert check(small_case(forecast=1, list_price=99, initial_price=110, max_cut=0.1)) == []


def test_a_case_too_large_for_the_memory_is_refused_before_it_is_solved():
    problem = problem_of(products=1000, plants=10, levels=2, periods=50, scenarios=5)
    assert problem.severity is Severity.ERROR
    assert "The limit is 8 GB" in problem.cause
