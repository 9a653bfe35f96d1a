"""Solver processes that never start, die while starting, or lose their parent."""

import contextlib
import logging
import multiprocessing
import os
import subprocess
import sys
import threading

import pytest

from model.solve.outcomes import NoPlanFound, SolveOptions, SolverFailure
from model.solve.solving import cool_down, solve, warm_up
from tests.support.cases import known_case
from tests.support.programs import ROOT, assert_no_false_proof

# Longer than a test may take.
ENDLESS = SolveOptions(time_limit=3000, gap=0)


@pytest.fixture(autouse=True)
def nothing_is_left():
    cool_down()
    threads = set(threading.enumerate())
    yield
    cool_down()
    assert multiprocessing.active_children() == []
    assert set(threading.enumerate()) <= threads


@pytest.fixture
def instead_of_starting(monkeypatch):
    """Makes each new process run this code, and never come to take its end of the pipe."""

    def use(code):
        monkeypatch.setattr("multiprocessing.spawn.get_command_line", lambda **_: [sys.executable, "-c", code])

    return use


def test_stop_ends_a_solve_whose_processes_are_still_starting(instead_of_starting):
    instead_of_starting("import time; time.sleep(3000)")
    heard = []
    with pytest.raises(NoPlanFound, match="stopped"):
        # The case is far more than a pipe holds.
        solve(known_case("large"), ENDLESS, on_progress=heard.append, should_stop=lambda: len(heard) > 3)


def test_a_process_that_dies_while_starting_is_noticed(instead_of_starting):
    instead_of_starting("raise SystemExit(3)")
    with pytest.raises(SolverFailure, match="exit code 3"):
        solve(known_case("large"), ENDLESS)


def test_a_process_that_ctrl_c_ends_while_starting_is_no_fault(instead_of_starting, caplog):
    instead_of_starting("raise KeyboardInterrupt")
    with caplog.at_level(logging.INFO), pytest.raises(NoPlanFound, match="stopped"):
        solve(known_case("duopoly"), ENDLESS, should_stop=lambda: "ended unexpectedly" in caplog.text)


def test_a_plan_is_kept_although_no_process_can_be_started_for_the_next_solve(monkeypatch):
    def out_of_memory(_process):
        raise OSError("The paging file is too small")

    warm_up()
    monkeypatch.setattr("multiprocessing.process.BaseProcess.start", out_of_memory)
    assert solve(known_case("duopoly"), SolveOptions(time_limit=300, gap=1e-6)).objective == pytest.approx(450)


def test_a_process_starts_with_one_thread_for_arithmetic_and_the_callers_setting_stays(
    instead_of_starting, monkeypatch
):
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "7")
    monkeypatch.delenv("OMP_NUM_THREADS", raising=False)
    instead_of_starting("import os; raise SystemExit(40 + int(os.environ['OPENBLAS_NUM_THREADS']))")
    with pytest.raises(SolverFailure, match="exit code 41"):
        solve(known_case("duopoly"), ENDLESS)
    assert (os.environ["OPENBLAS_NUM_THREADS"], os.environ.get("OMP_NUM_THREADS")) == ("7", None)


NAME_THE_PROCESSES_MID_SOLVE = """
import multiprocessing, threading
from model.solve.outcomes import SolveOptions
from model.solve.solving import solve
from tests.support.cases import known_case

def tell(progress):
    if progress.objective:
        print(*[process.pid for process in multiprocessing.active_children()], flush=True)
        threading.Event().wait()

solve(known_case("small"), SolveOptions(time_limit=3000, gap=0), on_progress=tell)
"""


def test_the_solver_processes_end_when_their_parent_is_killed():
    command = [sys.executable, "-c", NAME_THE_PROCESSES_MID_SOLVE]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as parent:
        children = [int(number) for number in parent.stdout.readline().split()]
        with outlasting(children):
            parent.kill()
        # The children inherit the pipes, which end only once they have.
        assert_no_false_proof(parent.communicate()[1].decode(errors="replace"))
    assert len(children) == 2


@contextlib.contextmanager
def outlasting(process_ids):
    """Waits afterwards for these processes to end, on Windows, where they need not inherit pipes."""
    if sys.platform != "win32":
        yield
        return
    import _winapi

    handles = [_winapi.OpenProcess(_winapi.SYNCHRONIZE, False, number) for number in process_ids]
    yield
    for handle in handles:
        _winapi.WaitForSingleObject(handle, _winapi.INFINITE)
        _winapi.CloseHandle(handle)
