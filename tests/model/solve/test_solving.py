import multiprocessing
from dataclasses import replace

import numpy as np
import pytest

from model.case.inputs import Inputs
from model.case.problems import InputError
from model.plan.audit.auditing import audit
from model.plan.plan import Ending
from model.solve.outcomes import NoPlanFound, SolveOptions, SolverFailure
from model.solve.solving import cool_down, settle, solve, solve_at_prices, warm_up
from tests.support.cases import known_case, small_case
from tests.support.random_cases import case_of

ENDLESS = SolveOptions(time_limit=600, gap=0)
CLOSE = SolveOptions(time_limit=600, gap=1e-6)


@pytest.fixture(autouse=True)
def no_process_is_left():
    cool_down()
    yield
    cool_down()
    assert multiprocessing.active_children() == []


def test_stop_keeps_the_best_plan_and_progress_never_goes_back():
    heard = []
    case = known_case("small")
    plan = solve(case, ENDLESS, on_progress=heard.append, should_stop=lambda: bool(heard) and heard[-1].gap is not None)
    assert plan.ending is Ending.STOPPED
    assert plan.objective == heard[-1].objective == audit(Inputs.of(case), plan.schedules).objective
    bounds = [progress.bound for progress in heard if progress.bound is not None]
    assert bounds == sorted(bounds, reverse=True)


def test_ctrl_c_is_a_stop():
    def interrupt(progress):
        if progress.objective is not None:
            raise KeyboardInterrupt

    assert solve(known_case("small"), ENDLESS, on_progress=interrupt).ending is Ending.STOPPED


def test_no_plan_in_the_time_is_not_called_no_plan_at_all():
    with pytest.raises(NoPlanFound, match="may still exist"):
        solve(known_case("small"), SolveOptions(time_limit=0.001))


def test_a_crash_keeps_the_best_plan():
    def crash(progress):
        for process in multiprocessing.active_children() if progress.objective is not None else ():
            process.kill()

    plan = solve(known_case("small"), ENDLESS, on_progress=crash)
    assert plan.ending is Ending.SOLVER_FAILED
    assert plan.objective > 0


def test_a_crash_before_any_plan_is_our_fault():
    with pytest.raises(SolverFailure, match="ended unexpectedly"):
        solve(known_case("small"), ENDLESS, on_progress=lambda _: [p.kill() for p in multiprocessing.active_children()])


def test_the_search_ends_by_itself_when_it_gains_no_more():
    assert solve(known_case("duopoly"), ENDLESS).ending in (Ending.GAP_REACHED, Ending.NO_GAIN)


def test_idle_processes_are_used_and_replaced():
    warm_up()
    waiting = set(multiprocessing.active_children())
    assert solve(known_case("duopoly"), CLOSE).objective == pytest.approx(450)
    assert len(waiting) == len(multiprocessing.active_children()) == 2
    assert not waiting & set(multiprocessing.active_children())


def test_a_start_is_the_first_plan_and_may_have_other_names():
    case = known_case("small")
    first, heard = solve(case, SolveOptions(time_limit=600, gap=0.05)), []
    solve(case, ENDLESS, start=first, on_progress=heard.append, should_stop=lambda: bool(heard and heard[-1].objective))
    assert heard[-1].objective == pytest.approx(first.objective, rel=1e-4)
    assert solve(small_case(periods=3, plants=2), CLOSE, start=first).objective == pytest.approx(6 * 1250)


@pytest.mark.parametrize(("money", "quantity"), [(1e6, 1), (1, 1e-3), (1e6, 1e3)])
def test_other_units_give_the_same_plan(money, quantity):
    case = known_case("tiny")
    scaled = Inputs.of(case).rescaled(money, quantity)
    plan, other = (
        solve(case, SolveOptions(time_limit=600)),
        solve(
            case_of(
                case.names,
                {name: values for name, values in scaled.arrays.items() if case.entries[name]},
                scaled.settings,
            ),
            SolveOptions(time_limit=600),
        ),
    )
    assert other.objective == pytest.approx(plan.objective * money, rel=1e-7)
    for name, values in plan.schedules.rescaled(money, quantity).arrays().items():
        np.testing.assert_allclose(
            getattr(other.schedules, name), values, rtol=1e-3, atol=1e-4 * values.max(), err_msg=name
        )


def test_given_prices_are_kept_and_prove_no_bound():
    plan = solve_at_prices(known_case("duopoly"), np.array([[[20.0]]]), CLOSE)
    assert (plan.schedules.price.item(), plan.schedules.rival_price.item(), plan.bound) == (20, pytest.approx(20), None)
    assert plan.objective == pytest.approx(400)
    with pytest.raises(InputError, match="from 0 to 50"):
        solve_at_prices(known_case("duopoly"), np.array([[[51.0]]]))


def test_settling_keeps_the_decisions_and_redoes_the_operations():
    case = small_case(labour_hours=1, working_hours=10, wage=50)
    plan = solve(case, CLOSE)
    fewer = replace(plan.schedules, workers=np.array([[[2.0]]]))
    assert settle(case, fewer, CLOSE).objective == pytest.approx(plan.schedules.price.item() * 20 - 100)
    with pytest.raises(NoPlanFound, match="with these prices"):
        settle(case.with_entries("min_sales", {("*", "*", "*"): 30}), fewer, CLOSE)
