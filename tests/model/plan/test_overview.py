from dataclasses import replace

import numpy as np
import pytest

from model.plan.plan import BindingLimit, Ending
from model.plan.presentation.attention import concerns
from model.plan.presentation.moves import main_moves
from model.plan.presentation.overview import claim_listing, ending_sentence, headlines, score_sentence
from model.plan.presentation.worth import limit_lines, limits_remark
from model.text.wording import PLAIN, decimals_for, price_decimals
from tests.support.cases import small_case
from tests.support.plans import factory_case, factory_plan, factory_schedules, idle_schedules, plan_of, published_plan


def plan_with(**settings):
    return plan_of(factory_case().with_settings(**settings), factory_schedules())


def concern_about(plan, words):
    return next((concern for concern in concerns(plan) if words in concern.text), None)


def test_the_headlines():
    lines = headlines(replace(plan_with(currency="EUR"), bound=1585.0))
    assert [line.figure for line in lines] == ["3,080 EUR", "2,330 to 3,330 EUR", "71.4%", "0.4%"]
    assert lines[1].caption == "lowest in scenario 1, 25% likely"


@pytest.mark.parametrize(("wage", "ends"), [(1e6, ("-2,000,000", "-1,000,000")), (6e8, ("-1.200 bn", "-0.600 bn"))])
def test_both_ends_of_the_range_are_written_alike(wage, ends):
    case = small_case(scenarios=2, wage={("*", "*", "*", f"scenario {n}"): n * wage for n in (1, 2)})
    idle = idle_schedules(case)
    assert headlines(plan_of(case, replace(idle, workers=idle.workers + 1)))[1].figure == " to ".join(ends)


def test_the_moves_say_when_workers_come_and_go():
    case = small_case(periods=3)
    idle = idle_schedules(case)
    plan = plan_of(case, replace(idle, hired=idle.hired + np.array([1, 0, 0]), fired=idle.fired + np.array([0, 2, 1])))
    assert main_moves(plan) == ["Hire 1 worker in period 1.", "Lay off 3 workers between period 2 and period 3."]


def test_a_scenario_that_cannot_happen_is_not_the_worst():
    case = factory_case().with_entries("probability", {("scenario 1",): 0.0, ("scenario 2",): 1.0})
    assert headlines(plan_of(case, factory_schedules()))[1].figure == "3,330"


@pytest.mark.parametrize(
    ("gap", "text"),
    [(0.00401, "0.5%"), (0.004, "0.4%"), (0.007, "0.7%"), (0.00031, "0.04%"), (0, "0.01%"), (2, "200.0%")],
)
def test_the_gap_is_rounded_up(gap, text):
    assert PLAIN.gap(gap) == text


def test_the_score_is_explained_and_its_bound_rounded_up():
    assert score_sentence(replace(plan_with(risk_weight=0.4), bound=1500.2)) == (
        "Its score is 1,430: the expected profit less 150 for risk and 1,500 for oversupply. "
        "No plan can score more than 1,501."
    )


@pytest.mark.parametrize("ending", Ending)
def test_a_plan_without_a_bound_never_claims_a_proof(ending):
    plan = factory_plan(ending=ending)
    assert headlines(plan)[3].label == "Not proven"
    assert "1.5 s" in ending_sentence(plan)
    assert "proven" not in ending_sentence(plan)


def test_forgone_profit_is_told_with_its_amount():
    cautious = plan_with(risk_weight=1)
    concern = concern_about(replace(cautious, forgone_profit=420.0), "throws away 420 of expected profit")
    assert concern.cell == ("settings", "risk_weight", ())
    assert concern_about(replace(cautious, forgone_profit=1e-9), "narrow the spread") is None
    assert concern_about(cautious, "before this was measured")
    assert concern_about(plan_with(risk_weight=0.5), "narrow the spread") is None


def test_oversupply_is_told_with_its_units_and_revenue():
    cheap = concern_about(plan_with(oversupply_penalty=10), "an expected 15 units, worth 450 of its revenue")
    assert cheap.cell == ("settings", "oversupply_penalty", ())
    assert concern_about(factory_plan(), "cannot take").cell.table == "market"


def test_the_plan_is_not_blamed_for_the_rivals_oversupply():
    case = factory_case().with_entries("demand", {("*", "*", "scenario 2"): 26.0})
    plan = plan_of(case, replace(idle_schedules(case), rival_sales=factory_schedules().rival_sales))
    assert concern_about(plan, "counts on sales") is None
    assert concern_about(plan, "The rivals alone sell an expected 6 units")


def test_losses_are_told_unless_the_case_has_only_costs():
    case = factory_case().with_entries("wage", {("*", "*", "*", "scenario 1"): 300.0})
    assert concern_about(plan_of(case, factory_schedules()), "loses 170 in scenario 1. The chance of a loss is 25%.")
    case = small_case(max_price=0, wage=5)
    schedules = idle_schedules(case)
    assert concern_about(plan_of(case, replace(schedules, workers=schedules.workers + 1)), "loss") is None


def test_limits_are_grouped_by_kind_and_lead_to_their_cells():
    plan = factory_plan(
        binding_limits=(
            BindingLimit("max_price", ("product 1", "*", "period 1"), 90.0),
            BindingLimit("working_hours", ("plant 2", "level 1", "period 2"), 4.0),
            BindingLimit("working_hours", ("plant 1", "level 1", "period 2"), 3.0),
        )
    )
    assert [(line.place, line.cell) for line in limit_lines(plan, most_of_a_kind=1)] == [
        ("plant 2, level 1, period 2", ("working_hours", "hours", ("level 1", "period 2"))),
        ("product 1, period 1", ("price_bounds", "max_price", ("product 1", "*", "period 1"))),
    ]
    assert "ended before" in limits_remark(factory_plan())
    assert limits_remark(factory_plan(binding_limits=())).startswith("No capacity")


def test_the_claim_stands_beside_what_the_plan_earns():
    assert claim_listing(published_plan()).rows == [
        ["Score", 4580, 1580, -3000],
        ["Expected revenue", 7500, 4500, -3000],
        ["Expected profit", 6080, 3080, -3000],
    ]


def test_decimals_suit_the_figures():
    assert [decimals_for(v) for v in ([1, 2], [1234.5], [1.5, 2], [0.00123456], [], [float("inf")])] == [
        0,
        0,
        1,
        6,
        0,
        0,
    ]
    assert [price_decimals(v) for v in ([30], [2.5], [1249.99], [1234567.89], [0.01234, 9], [31.23456])] == [
        0,
        2,
        2,
        0,
        5,
        2,
    ]
