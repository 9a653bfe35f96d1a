from dataclasses import replace

import numpy as np
import pytest

from model.case.inputs import Inputs
from model.plan.audit.auditing import audit
from model.plan.plan import Ending
from model.solve.outcomes import NoPlanExists, NoPlanFound, SolveOptions
from model.studies.conclusions import conclusions, plateau
from model.studies.conduct import conduct
from model.studies.study import Setback, Study, StudyKind
from model.studies.sweep import PlanPool
from tests.support.cases import known_case, small_case
from tests.support.plans import idle_schedules, plan_of

OPTIONS = SolveOptions(time_limit=300, gap=0.005)
# At the price 30, two plants can sell 20 units each; the market takes 25.
CROWDED = small_case(plants=2, base_demand=80, min_price=30, max_price=30, demand=25)


def selling(units, penalty, bound=None):
    case = CROWDED.with_settings(oversupply_penalty=penalty)
    idle = idle_schedules(case)
    flows = {name: np.full_like(getattr(idle, name), units / 2) for name in ("make", "sales")}
    return replace(plan_of(case, replace(idle, setup=idle.setup + 1, **flows)), bound=bound)


def study_of(plans):
    pool = PlanPool(StudyKind.OVERSUPPLY, CROWDED)
    for value, plan in plans.items():
        pool.add_run(value, plan)
    return Study(StudyKind.OVERSUPPLY, CROWDED, tuple(pool.runs()), len(plans))


def told(study):
    return " ".join(concern.text for concern in conclusions(study))


def test_oversupply_and_profit_fall_and_then_stay_flat():
    study = conduct(StudyKind.OVERSUPPLY, known_case("tiny"), OPTIONS, [150, 10, 10])
    low, high = study.runs
    assert [low.plan.objective, high.plan.objective] == pytest.approx([257_203.50, 256_114.49], rel=0.005)
    assert low.plan.bound >= 257_203.49
    assert high.plan.bound >= 256_114.48
    assert low.measures.expected_oversupply > high.measures.expected_oversupply == 0
    assert low.measures.expected_profit > high.measures.expected_profit
    assert plateau(study) is high
    for run in study.runs:
        assert run.plan.case.settings.oversupply_penalty == run.value
        assert audit(Inputs.of(run.plan.case), run.plan.schedules).objective == pytest.approx(run.plan.objective)


def test_profit_thrown_away_and_overselling_are_told_with_their_amounts():
    costs = {("*", "*", "*", "*", "scenario 2"): 10.0}
    market = {("*", "*", "scenario 1"): 100.0, ("*", "*", "scenario 2"): 25.0}
    case = small_case(plants=2, base_demand=80, scenarios=2, min_price=30, max_price=30, unit_cost=costs, demand=market)
    study = conduct(StudyKind.RISK, case.with_settings(oversupply_penalty=0), replace(OPTIONS, gap=0), [0, 3])
    assert [run.measures.expected_profit for run in study.runs] == pytest.approx([1000, 800])
    assert [run.measures.forgone_profit for run in study.runs] == pytest.approx([0, 200], abs=0.01)
    assert "Caution 3: the plan throws away up to 200" in told(study)
    assert "cannot take, up to an expected 7.5 units" in told(study)
    assert "The worst scenario is no better for it." in told(study)


def test_stop_keeps_the_finished_runs_and_drops_the_one_in_hand():
    seen = []
    study = conduct(
        StudyKind.OVERSUPPLY,
        CROWDED,
        OPTIONS,
        [0, 20, 40],
        on_progress=lambda report: seen.append(report.value),
        should_stop=lambda: 20 in seen,
    )
    assert [run.value for run in study.runs] == [0]
    assert "Stopped after 1 of 3 runs." in told(study)


def test_with_no_plan_at_all_the_reason_is_raised():
    with pytest.raises(NoPlanFound):
        conduct(StudyKind.RISK, CROWDED, OPTIONS, should_stop=lambda: True)
    with pytest.raises(NoPlanExists):
        conduct(StudyKind.RISK, small_case(min_sales=500), OPTIONS)


def test_an_unlucky_run_takes_a_better_plan_from_either_side():
    study = study_of({0: selling(30, 0), 10: selling(40, 10), 40: selling(25, 40), 50: selling(35, 50)})
    assert [run.measures.expected_oversupply for run in study.runs] == [15, 15, 0, 0]
    assert [run.plan.objective for run in study.runs] == [1200, 1050, 750, 750]
    assert [run.plan.case.settings.oversupply_penalty for run in study.runs] == [0, 10, 40, 50]
    assert "stops falling at a penalty of 40" in told(study)


def test_a_bound_is_borrowed_only_from_a_lower_value():
    study = study_of({0: selling(40, 0), 10: selling(40, 10, bound=1100), 40: selling(25, 40, bound=5000)})
    assert [run.plan.bound for run in study.runs] == [None, 1100, 1100]


def test_a_run_that_found_nothing_stays_empty_and_marks_no_plateau():
    study = study_of({0: selling(40, 0), 40: Setback.NOT_FOUND})
    assert study.runs[1].plan is None
    assert plateau(study) is None
    assert "Penalty 40: This run found no plan" in told(study)


def test_a_fall_that_has_not_ended_is_not_marked():
    study = study_of({0: selling(40, 0), 40: selling(30, 40)})
    assert plateau(study) is None
    assert "still falling" in told(study)


def test_differences_within_the_gaps_are_called_that():
    study = study_of({0: selling(40, 0, bound=2000), 40: selling(25, 40, bound=750)})
    assert "by less than their gaps" in told(study)


def test_a_bound_that_another_runs_plan_beats_is_logged_and_neither_shown_nor_lent(false_proofs):
    study = study_of({0: selling(30, 0, bound=1100), 10: selling(40, 10)})
    assert [(run.plan.objective, run.plan.bound) for run in study.runs] == [(1200, None), (1050, None)]
    assert study.runs[0].plan.ending is Ending.SOLVER_FAILED
    assert "1200, above the bound of 1100" in false_proofs.pop().getMessage()
