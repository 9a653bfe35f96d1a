"""Through the real processes. The time limits are only a backstop: times belong to the benchmark."""

import pytest

from model.files.importing.reading import read_case
from model.plan.plan import Ending
from model.solve.outcomes import SolveOptions
from model.solve.solving import solve
from tests.support.cases import known_case, outside_data

BACKSTOP = 300


@pytest.mark.parametrize(
    ("name", "settings", "optimum"),
    [
        ("duopoly", {}, 450),
        ("owed-without-sales", {}, 1000),
        ("pop-up", {}, 8920),
        ("pop-up", {"firm_periods": 0}, 10_220),
        ("tiny", {}, 256_114.49),
        ("tiny", {"risk_weight": 1}, 253_042.17),
        ("tiny", {"oversupply_penalty": 10}, 257_203.50),
        ("tiny", {"risk_measure": "cvar", "risk_weight": 0.5}, 255_500.03),
        ("tiny", {"price_step": 2.5}, 252_460.02),
    ],
)
def test_the_default_gap_already_gives_the_optimum(name, settings, optimum):
    plan = solve(known_case(name, **settings), SolveOptions(time_limit=BACKSTOP))
    assert optimum * (1 - 0.0005) <= plan.objective <= optimum + 0.01
    assert plan.bound >= optimum - 0.01
    assert plan.ending is Ending.GAP_REACHED


@pytest.mark.parametrize(
    ("name", "optimum"),
    [
        ("wagner-whitin", -864),
        ("sailco", -78_450),
        ("red-tomato", -422_660),
        ("steel", 515_033),
        ("parkas", 48_780.49),
        ("steel-regions", -1_392_175),
        ("factory-planning", 93_715.18),
        ("minimum-run", -12_966_400),
        ("toy-lorries", -238_365),
    ],
)
def test_published_problems(name, optimum):
    assert_solved_exactly(known_case(name), optimum)


def test_pp08a_of_miplib():
    assert_solved_exactly(read_case(outside_data("cases/pp08a")), -7350)


def assert_solved_exactly(case, optimum):
    plan = solve(case, SolveOptions(time_limit=BACKSTOP, gap=5e-7))
    assert plan.objective == pytest.approx(optimum, rel=5e-7)
    assert plan.bound >= optimum - 1e-7 * abs(optimum)


def test_a_price_for_each_plant():
    best_known = 259_690.07
    plan = solve(known_case("tiny", pricing="per_plant"), SolveOptions(time_limit=BACKSTOP))
    assert plan.objective == pytest.approx(best_known, rel=0.0005)
    assert plan.bound >= best_known - 0.01
    assert plan.ending is Ending.GAP_REACHED


def test_notebooks():
    plan = solve(read_case("example:notebooks"), SolveOptions(time_limit=BACKSTOP, gap=0.003))
    assert 4_531_000 <= plan.objective <= 4_536_642
    assert plan.bound >= 4_533_121
    assert plan.gap <= 0.003


def test_small():
    plan = solve(known_case("small"), SolveOptions(time_limit=BACKSTOP, gap=0.015))
    assert 896_000 <= plan.objective <= 916_457
    assert plan.bound >= 896_688
    assert plan.gap <= 0.015


def test_medium():
    plan = solve(known_case("medium"), SolveOptions(time_limit=BACKSTOP, gap=0.02))
    assert 5_907_000 <= plan.objective <= plan.bound <= 1.02 * plan.objective
