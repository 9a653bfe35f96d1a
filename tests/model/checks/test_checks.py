import math

import pytest

from model.case.case import Case
from model.case.problems import InputError
from model.checks.checking import check, checked_inputs
from tests.support.cases import small_case

FIRST, SECOND = ("*", "plant 1", "*"), ("*", "plant 2", "*")


@pytest.mark.parametrize(
    ("figures", "table", "column", "words"),
    [
        ({"base_demand": {}}, "curves", "base_demand", "required"),
        ({"wage": -1}, "wages", "wage", "negative (-1)"),
        ({"wage": math.nan}, "wages", "wage", "NaN"),
        ({"wage": math.inf}, "wages", "wage", "cannot be unlimited"),
        ({"storage": 1e30}, "plant_capacity", "storage", "too large"),
        ({"min_price": 30, "max_price": 20}, "price_bounds", "min_price", "(30) is above highest price (20)"),
        ({"rivals": 1, "rival_min_price": 60}, "rival_price_bounds", "min_price", "is above"),
        ({"rivals": 1, "rival_own_slope": 0}, "rival_curves", "own_slope", "slope is 0"),
        ({"min_workers": 3, "max_workers": 2}, "staffing", "min_workers", "is above"),
        ({"min_workers": 2.2, "max_workers": 2.8}, "staffing", "min_workers", "No whole number"),
        ({"probability": {("scenario 1",): 0.9}}, "scenarios", "probability", "sum to 0.9"),
        (
            {"plants": 2, "min_price": {FIRST: 0, SECOND: 30}, "max_price": {FIRST: 20, SECOND: 40}},
            "price_bounds",
            "min_price",
            "share no common price",
        ),
        ({"min_price": 11, "max_price": 14, "settings": {"price_step": 5}}, "price_bounds", "min_price", "No multiple"),
        ({"settings": {"risk_weight": -1}}, "settings", "risk_weight", "negative"),
        ({"settings": {"cvar_level": 1}}, "settings", "cvar_level", "CVaR level is 1"),
        ({"settings": {"pricing": "any"}}, "settings", "pricing", "not a choice"),
    ],
)
def test_each_fault_is_one_error_with_its_place_and_a_remedy(figures, table, column, words):
    (problem,) = check(small_case(**figures))
    assert (problem.severity, problem.table, problem.column) == ("error", table, column)
    assert words in problem.cause
    assert problem.remedy


def test_all_faults_are_reported_at_once():
    with pytest.raises(InputError) as caught:
        checked_inputs(small_case(wage=-1, base_demand={}, min_price=60))
    assert {problem.column for problem in caught.value.problems} == {"wage", "base_demand", "min_price"}


def test_an_empty_case_asks_for_each_list_but_the_rivals():
    assert [problem.table for problem in check(Case())] == ["products", "plants", "levels", "periods", "scenarios"]


def test_a_missing_product_is_one_problem_however_many_cells_it_has():
    (problem,) = check(small_case(products=2, periods=12, plants=3, base_demand={("product 1", "*", "*"): 50}))
    assert problem.key == ("product 2", "*", "*")


def test_overlapping_entries_that_disagree_cite_both_rows_unless_a_narrower_one_decides_it():
    storage = {("plant 1", "*"): 1, ("*", "period 1"): 2}
    case = small_case(plants=2, periods=2, storage=storage)
    (problem,) = check(case, {("storage", key): row for row, key in enumerate(storage, 2)})
    assert "row 2 (plant 1) gives 1" in problem.cause
    assert "row 3 (period 1) gives 2" in problem.cause
    assert check(case.with_entries("storage", {("plant 1", "period 1"): 3, ("*", "*"): 9})) == []


def test_separate_price_ranges_are_fine_with_a_price_for_each_plant():
    ranges = {"min_price": {FIRST: 0, SECOND: 30}, "max_price": {FIRST: 20, SECOND: 40}}
    assert check(small_case(plants=2, **ranges, settings={"pricing": "per_plant"})) == []


@pytest.mark.parametrize(
    ("cost", "limit"),
    [("overtime_cost", "overtime_limit"), ("bought_cost", "max_bought"), ("backlog_cost", "max_backlog")],
)
def test_a_cost_whose_limit_is_still_zero_is_a_warning(cost, limit):
    assert [problem.severity for problem in check(small_case(periods=2, **{cost: 3}))] == ["warning"]
    assert check(small_case(periods=2, **{cost: 3, limit: {("*", "*", "period 1"): 5}})) == []


def test_a_price_range_in_which_nothing_sells_is_a_warning():
    (problem,) = check(small_case(min_price=5000, max_price=6000))
    assert problem.severity == "warning"
    assert "same units" in problem.remedy
