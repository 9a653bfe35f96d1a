import math

import pytest

from model.case.inputs import Inputs
from model.case.problems import InputError
from model.plan.audit.accounts import accounts_of
from model.plan.audit.auditing import audit
from model.plan.plan import Ending, Formulation
from model.solve.clock import Clock
from model.solve.outcomes import NoPlanExists, SolveOptions
from model.solve.processes import messages
from model.solve.processes.channel import Channel
from model.solve.published.job import PublishedMilp, run_published
from model.solve.published.start import first_solution
from model.solve.solving import settle, solve
from tests.support.cases import known_case, small_case
from tests.support.random_cases import FEATURES, TOGETHER, random_case

OPTIONS = SolveOptions(formulation=Formulation.PUBLISHED, time_limit=300, gap=1e-6)


def reports_of(case):
    """Runs the job in this process: what it found, and its last refusal."""
    reports = []

    def hear(report):
        reports.append(report)
        if isinstance(report, messages.Idle):
            channel.receive(messages.Conclude(0))

    channel = Channel(hear)
    run_published(messages.Task(case, OPTIONS, math.inf), channel)
    refusals = [report.error for report in reports if isinstance(report, messages.Refused)]
    return [report for report in reports if isinstance(report, messages.Found)], refusals[-1] if refusals else None


def test_the_plan_is_the_models_last_solution_settled():
    case = known_case("tiny")
    plan = solve(case, OPTIONS)
    assert plan.claim.objective == pytest.approx(559_426.14)
    assert (plan.formulation, plan.ending, plan.bound) == (Formulation.PUBLISHED, Ending.GAP_REACHED, None)
    assert plan.schedules.price == pytest.approx(plan.claim.schedules.price)
    assert plan.objective < 256_114.5
    assert plan.objective == pytest.approx(settle(case, plan.schedules, OPTIONS).objective)


@pytest.mark.parametrize("seed", range(len(FEATURES) + 4))
def test_every_table_and_setting_gives_audited_plans_and_a_claim_that_adds_up(seed):
    case = random_case(seed, FEATURES[seed : seed + 1] or TOGETHER)
    inputs, (found, refusal) = Inputs.of(case), reports_of(case)
    if not found:
        assert inputs.min_sales.any(), refusal
        assert isinstance(refusal, InputError | NoPlanExists)
        return
    assert [audit(inputs, each.schedules).violations for each in found] == [()] * len(found)
    claim = found[-1].claim
    accounts = accounts_of(inputs, claim.schedules)
    profit = claim.revenue.sum(axis=(0, 1, 2)) - sum(accounts.costs.values())
    most = inputs.probability @ profit - inputs.penalty * accounts.expected_oversupply - accounts.dip_penalty
    assert claim.objective <= most + 1e-6 * abs(most)
    if case.settings.risk_measure == "deviation":
        risk = inputs.probability @ abs(profit - inputs.probability @ profit)
        assert claim.objective == pytest.approx(most - case.settings.risk_weight * risk, rel=1e-5)


def test_a_price_that_the_claim_leaves_free_is_the_highest_that_sells_as_much():
    # 20 units can be made, and they sell at any price up to 40.
    (*_, found), _ = reports_of(small_case(max_make=20))
    assert (found.claim.objective, found.schedules.price.item()) == pytest.approx((20 * 50, 40))


def test_the_claim_scales_with_the_money():
    rial = {"min_price": 1e7, "max_price": 5e7, "own_slope": 2e-6, "unit_cost": 5e6}
    (*_, in_rial), _ = reports_of(small_case(**rial))
    (*_, in_millions), _ = reports_of(small_case(min_price=10, unit_cost=5))
    assert in_rial.claim.objective == pytest.approx(1e6 * in_millions.claim.objective) == pytest.approx(80 * 45e6)


def test_the_first_solution_keeps_every_row_and_is_nearly_the_best():
    milp = PublishedMilp(Inputs.of(known_case("tiny")))
    program, first = milp.program, first_solution(milp.published, milp.program, Clock())
    activity, whole = program.matrix @ first.values, first.values[program.integer]
    assert ((activity >= program.row_lower - 1e-6) & (activity <= program.row_upper + 1e-6)).all()
    assert whole == pytest.approx(whole.round())
    assert milp.claim(first).objective > 0.98 * 559_426


@pytest.mark.parametrize(
    ("figures", "explanation"),
    [
        ({"rivals": 1, "rival_min_price": 40}, "below 0 at every allowed price"),
        ({"min_price": 60, "max_price": 70}, "below 0 at every allowed price"),
        # The paper's rival undercuts at 0, where a real one charges 15.
        ({"rivals": 1, "cross_slope": 2, "min_sales": 120}, "does not mean that no plan exists"),
    ],
)
def test_the_papers_stricter_rows_are_not_taken_for_a_case_with_no_plan(figures, explanation):
    found, refusal = reports_of(small_case(**figures))
    assert found == []
    assert isinstance(refusal, InputError)
    assert explanation in str(refusal)


def test_a_solution_that_the_real_rivals_would_break_is_explained():
    # The paper's rivals may split their capacity so that the lowest price is 146; the real ones charge 140.
    bases = {("*", "rival 1", "*"): 200.0, ("*", "rival 2", "*"): 160.0}
    rivals = {"rival_base_demand": bases, "rival_max_price": 200, "rival_own_slope": 1, "rival_capacity": 60}
    found, refusal = reports_of(small_case(rivals=2, cross_slope=1, demand=200, min_sales=200, **rivals))
    assert found == []
    assert "cannot be carried out" in str(refusal)


def test_a_case_that_really_has_no_plan_is_called_that():
    _, refusal = reports_of(small_case(min_sales=50, max_make=20))
    assert isinstance(refusal, NoPlanExists)
    assert refusal.changes
