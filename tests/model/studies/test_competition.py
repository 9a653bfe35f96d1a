from dataclasses import replace

import numpy as np
import pytest

from model.checks.checking import checked_inputs
from model.market.rivals import answer_to
from model.solve.outcomes import SolveOptions
from model.solve.solving import solve, solve_at_prices
from model.studies.beliefs import with_rivals_standing_still, without_rivals
from model.studies.conclusions import conclusions
from model.studies.conduct import conduct
from model.studies.study import Outlook, Setback, StudyKind
from tests.support.cases import small_case
from tests.support.random_cases import random_case

OPTIONS = SolveOptions(time_limit=300, gap=1e-6)
# The rival answers a price p with 15 + p/2, so we sell 115 − 1.5p; at the middle price, 25, it charges 27.5.
DUOPOLY = {"rivals": 1, "cross_slope": 1, "rival_cross_slope": 2}


@pytest.mark.parametrize("seed", range(10))
def test_rivals_who_stand_still_keep_their_answer_to_the_middle_price(seed):
    case = random_case(seed, sizes=(2, 2, 3, 1, 2, 1))
    real, frozen = checked_inputs(case), checked_inputs(with_rivals_standing_still(case))
    expected = answer_to(real, np.mean(real.price_range, axis=0))
    for price in real.price_range:
        assert answer_to(frozen, price).price == pytest.approx(expected.price)
        assert answer_to(frozen, price).sales == pytest.approx(expected.sales, abs=1e-9)
    assert checked_inputs(without_rivals(case)).rival_base_demand.size == 0


def test_each_plan_earns_what_algebra_says_once_the_real_rival_answers():
    study = conduct(StudyKind.COMPETITION, small_case(**DUOPOLY), OPTIONS)
    prices = np.array([115 / 3, 127.5 / 4, 25])
    profits = prices * (115 - 1.5 * prices)
    assert [run.value for run in study.runs] == list(Outlook)
    assert [run.measures.expected_profit for run in study.runs] == pytest.approx(profits, rel=1e-3)
    assert [run.measures.rival_revenue for run in study.runs] == pytest.approx(2 * (15 + prices / 2) ** 2, rel=3e-3)
    assert [run.measures.gap for run in study.runs] == pytest.approx(profits[0] / profits - 1, abs=1e-3)
    assert "no rivals, foresight is worth 266." in conclusions(study)[1].text


def test_plans_that_cannot_keep_a_commitment_are_explained_and_the_rest_stand():
    # Selling 102 takes a price of 8.67 at most; 12.75 if the rival stood still; and cannot be done alone.
    study = conduct(StudyKind.COMPETITION, small_case(min_sales=102, **DUOPOLY), OPTIONS)
    assert [run.setback for run in study.runs] == [None, Setback.BREAKS_RULES, Setback.NONE_IN_BELIEF]
    assert study.runs[0].measures.expected_profit == pytest.approx(102 * 13 / 1.5)
    assert [concern.is_warning for concern in conclusions(study)] == [True, True]


def test_with_no_rivals_there_is_nothing_to_foresee():
    study = conduct(StudyKind.COMPETITION, small_case(), OPTIONS)
    assert len({run.measures.objective for run in study.runs}) == 1
    assert "nothing to foresee" in conclusions(study)[0].text


def test_a_bound_that_a_naive_plan_beats_is_logged_and_not_shown(monkeypatch, false_proofs):
    def falsely_proven(case, *arguments, **options):
        if case != real:
            return solve(case, *arguments, **options)
        poor = solve_at_prices(case, np.array([[[10.0]]]), OPTIONS)
        return replace(poor, bound=poor.objective)

    real = small_case(**DUOPOLY)
    monkeypatch.setattr("model.studies.running.solve", falsely_proven)
    study = conduct(StudyKind.COMPETITION, real, OPTIONS)
    assert [run.plan.bound for run in study.runs] == [None, None, None]
    assert "above the bound of 1000 " in false_proofs[0].getMessage()
    false_proofs.clear()
