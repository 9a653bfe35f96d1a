"""What becomes of a bound that a real plan beats. The best plan for the case here earns 450."""

import re
import time
from dataclasses import replace

import pytest

from model.case.inputs import Inputs
from model.plan.plan import Ending
from model.solve.bounds import BoundMethod, Bounds
from model.solve.outcomes import SolveOptions
from model.solve.processes import messages
from model.solve.processes.supervisor import Observer, Supervisor
from tests.support.cases import known_case
from tests.support.in_process import Recorder, solved
from tests.support.programs import run_python

RELAXATION, MILP = BoundMethod.RELAXATION, BoundMethod.MILP


@pytest.fixture(scope="module")
def best():
    return solved(known_case("duopoly")).channel.standing.schedules


def supervised(job, start, gap=0.0):
    """The plan, and every bound that was shown on the way."""
    case, shown = known_case("duopoly"), []
    observer = Observer(on_progress=lambda progress: shown.append(progress.bound))
    supervisor = Supervisor(case, Inputs.of(case), SolveOptions(time_limit=3000, gap=gap), observer, time.monotonic())
    return supervisor.run([f"tests.model.solve.processes.test_false_proofs:{job.__name__}"], start), shown


def finish(channel, *late_reports):
    channel.send(messages.Idle())
    channel.await_conclusion()
    for report in (*late_reports, messages.Explained(None, None)):
        channel.send(report)


def taken(false_proofs):
    [record] = false_proofs
    false_proofs.clear()
    return record.getMessage()


def one_method_fails(task, channel):
    channel.send(messages.Bounded(500, MILP))
    channel.send(messages.Bounded(460, RELAXATION))
    channel.send(messages.Found(task.start))
    channel.send(messages.Bounded(449, RELAXATION))
    while RELAXATION not in channel.standing.refuted:
        time.sleep(0.01)
    assert channel.standing.bound == 500
    channel.send(messages.Bounded(455, RELAXATION))
    finish(channel)


def test_a_beaten_bound_is_logged_and_takes_the_others_of_its_method_with_it(best, false_proofs):
    plan, shown = supervised(one_method_fails, best)
    score = re.search(r"scores (\S+), above the bound of 449 from the relaxation", taken(false_proofs))[1]
    assert float(score) == pytest.approx(450, rel=1e-8)
    assert (plan.objective, plan.bound, plan.ending) == (pytest.approx(450), 500, Ending.NO_GAIN)
    assert list(dict.fromkeys(filter(None, shown))) == [500, 460]
    assert shown[-1] == 500


def a_plan_beats_an_earlier_bound(task, channel):
    channel.send(messages.Bounded(1, MILP))
    channel.send(messages.Found(task.start))
    channel.send(messages.Bounded(451, MILP))
    finish(channel)


def test_with_its_only_method_refuted_a_plan_is_not_proven(best, false_proofs):
    plan, _ = supervised(a_plan_beats_an_earlier_bound, best, gap=0.01)
    assert "bound of 1 from the MILP" in taken(false_proofs)
    assert (plan.bound, plan.ending) == (None, Ending.NO_GAIN)


def a_bound_fails_after_the_end(task, channel):
    channel.send(messages.Found(task.start))
    channel.send(messages.Bounded(451, MILP))
    finish(channel, messages.Bounded(400, MILP))


def a_better_plan_comes_after_the_end(task, channel):
    half = replace(task.start, make=task.start.make / 2, sales=task.start.sales / 2)
    channel.send(messages.Found(half))
    channel.send(messages.Bounded(226, MILP))
    finish(channel, messages.Found(task.start))


@pytest.mark.parametrize("job", [a_bound_fails_after_the_end, a_better_plan_comes_after_the_end])
def test_a_solve_that_ended_on_a_false_proof_is_not_called_optimal(best, false_proofs, job):
    plan, _ = supervised(job, best, gap=0.01)
    assert "from the MILP" in taken(false_proofs)
    assert (plan.bound, plan.ending) == (None, Ending.SOLVER_FAILED)


def a_plan_sells_what_it_never_made(task, channel):
    channel.send(messages.Found(task.start))
    channel.send(messages.Bounded(460, MILP))
    channel.send(messages.Found(replace(task.start, sales=2 * task.start.sales)))
    finish(channel)


def test_a_plan_that_fails_its_audit_is_dropped_and_refutes_nothing(best):
    plan, _ = supervised(a_plan_sells_what_it_never_made, best)
    assert (plan.objective, plan.bound) == (pytest.approx(450), 460)


def test_the_solvers_tolerance_is_no_false_proof():
    bounds = Bounds()
    bounds.add(1e6 - 0.5, MILP)
    bounds.hold_against(1e6)
    assert (bounds.best, bounds.refuted) == (1e6, set())


def test_a_job_forgets_its_own_refuted_bound_and_goes_on_with_another_method(best, false_proofs):
    recorder = Recorder(known_case("duopoly"))
    board = recorder.board()
    money = board.model.units.money
    board.prove(400 * money, RELAXATION)
    board.prove(500 * money, MILP)
    recorder.channel.send(messages.Found(best))
    assert "from the relaxation" in taken(false_proofs)
    assert (board.bound / money, recorder.channel.standing.bound) == pytest.approx((500, 500))


CARELESS_TEST = """
from model.solve.bounds import BoundMethod
from tests.support.cases import known_case
from tests.support.in_process import Recorder

def test_that_never_looks_at_a_bound():
    recorder = Recorder(known_case("duopoly"))
    recorder.board().prove(0, BoundMethod.MILP)
    assert recorder.search()
"""


def test_any_test_that_meets_a_false_proof_fails(tmp_path):
    (tmp_path / "test_careless.py").write_text(CARELESS_TEST, encoding="utf-8")
    done = run_python("-m", "pytest", "-p", "tests.conftest", "--rootdir", tmp_path, tmp_path)
    assert (done.returncode, "False proof" in done.stdout) == (pytest.ExitCode.TESTS_FAILED, True), done.stdout
