from dataclasses import replace

import pytest

from model.case.dimensions import PERIOD
from model.case.problems import Severity
from model.checks.checking import check
from model.checks.period_order import with_periods_sorted
from tests.support.case_files import CASE

ALL = ("*",) * 4


def only_warning(case):
    (problem,) = check(case)
    assert problem.severity is Severity.WARNING
    return problem


@pytest.mark.parametrize(
    ("parameter", "entries", "words"),
    [
        ("unit_cost", {("Flour", *ALL): 5}, "no figure for Bran, North, Crew, M1, Low, although"),
        ("demand", {("Bran", "M2", "*"): None}, "counts as unlimited"),
        ("machine_capacity", {("North", "*"): 100}, "no figure for South, M1"),
    ],
)
def test_a_gap_that_flatters_the_plan_draws_a_warning(parameter, entries, words):
    assert words in only_warning(CASE.with_entries(parameter, entries)).cause


def test_a_figure_that_is_meant_for_few_cells_or_is_needless_draws_none():
    case = CASE.with_entries("unit_cost", {("Flour", *ALL): 5}).with_entries("max_make", {("Bran", "*", "*"): 0})
    case = case.with_entries("machine_capacity", {("North", "M2"): 0}).with_entries("min_stock", {("*", "*", "M2"): 9})
    assert check(case) == []


def test_a_commitment_in_an_impossible_scenario_is_said_to_bind():
    case = CASE.with_entries("probability", {("Low",): 0, ("High",): 1})
    assert "still binds" in only_warning(case.with_entries("min_sales", {("Flour", "*", "Low"): 9})).cause
    assert check(case.with_entries("min_sales", {("Flour", "*", "*"): 9})) == []


def test_periods_out_of_order_draw_a_warning_and_can_be_sorted():
    case = replace(CASE, names={**CASE.names, PERIOD: ("M1", "M3", "M2")}).with_entries("demand", {ALL[:3]: 5})
    assert "M3 stands before M2" in only_warning(case).cause
    assert with_periods_sorted(case).names[PERIOD] == ("M1", "M2", "M3")
