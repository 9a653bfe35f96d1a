import threading

import pytest
from PySide6.QtCore import QTimer

from model.files.project.project_file import read_project
from model.plan.plan import Formulation
from model.solve.outcomes import SolverFailure
from model.solve.solving import solve
from resources.version import VERSION
from tests.support.cases import small_case
from tests.support.programs import run_python
from tests.support.window import rename
from ui.shell.unexpected_errors import errors_reported


def fault():
    raise RuntimeError("خطا <b>x</b>")


@pytest.mark.parametrize(
    "provoke", [lambda: QTimer.singleShot(0, fault), lambda: threading.Thread(target=fault).start()]
)
def test_an_unexpected_error_is_shown_and_logged_and_the_work_kept(desk, user_folder, provoke):
    window = desk.window(small_case())
    rename(window, "Precious")
    with errors_reported(window, window.files.autosave.write_now):
        desk.expect("OK")
        provoke()
        desk.wait_for_answers()

    assert "safe on disk" in desk.asked[0]
    assert str(user_folder / "firstmove.log") in desk.asked[0]
    log = (user_folder / "firstmove.log").read_text(encoding="utf-8")
    assert "RuntimeError: خطا <b>x</b>" in log
    assert f"Firstmove {VERSION}" in log
    [copy] = user_folder.glob("recovery/*.firstmove")
    assert read_project(copy).case == window.document.case


def test_an_error_that_recurs_is_shown_once(qtbot, desk, user_folder):
    window = desk.window()
    with errors_reported(window, lambda: False):
        desk.expect("OK")
        for _ in range(3):
            QTimer.singleShot(0, fault)
            desk.wait_for_answers()
            qtbot.wait(20)
    assert len(desk.asked) == 1
    assert "Save it now" in desk.asked[0]


def test_a_solver_that_crashes_leaves_its_traceback_in_the_log(desk, user_folder, monkeypatch):
    monkeypatch.setattr("model.solve.solving._JOBS", {Formulation.EXACT: ("model.solve.jobs:settle_start",)})
    with errors_reported(desk.window(), lambda: True), pytest.raises(SolverFailure):
        solve(small_case())
    assert ", in settle_start" in (user_folder / "firstmove.log").read_text(encoding="utf-8")


NATIVE_ERROR = """
import ctypes, faulthandler, sys, threading
from ui.app import MainWindow, errors_reported, start_application

def another_threads_work():
    threading.Event().wait()

def native_call():
    if sys.platform == "win32":
        # As a file dialog raises it. ctypes handles it.
        ctypes.windll.kernel32.RaiseException(ctypes.c_ulong(0x8001010D), 0, 0, None)
    else:
        faulthandler._sigsegv()

start_application()
threading.Thread(target=another_threads_work, daemon=True).start()
with errors_reported(MainWindow(), lambda: True):
    native_call()
"""


def test_an_error_in_native_code_is_logged_without_walking_the_other_threads(user_folder):
    run_python("-c", NATIVE_ERROR)
    log = (user_folder / "firstmove.log").read_text(encoding="utf-8")
    assert "in native_call" in log
    assert "another_threads_work" not in log
