"""The command line at a real console, or at none."""

import os
import sys

import pytest

from tests.support.case_files import csv_rows
from tests.support.cases import case_folder
from tests.support.programs import IS_WINE, own_console, run_python
from ui.cli import console

PRESS_KEYS_AFTER_THE_FIRST_PLAN = """
import ctypes, os, signal, sys, threading, time, main
from ui.cli.progress import ProgressLine

if sys.platform == "win32":
    # A build server may hand down the setting that ignores Ctrl+C.
    ctypes.windll.kernel32.SetConsoleCtrlHandler(None, False)
has_plan = threading.Event()
ProgressLine.show = lambda _line, progress: progress.objective is None or has_plan.set()

def press():
    has_plan.wait()
    # While the solve waits for its processes. 0 is every process on this console.
    time.sleep(0.03)
    os.kill(0, getattr(signal, os.environ["KEYS"]))

threading.Thread(target=press, daemon=True).start()
sys.exit(main.main())
"""


@pytest.mark.parametrize("keys", ["CTRL_C_EVENT", "CTRL_BREAK_EVENT"] if sys.platform == "win32" else ["SIGINT"])
def test_ctrl_c_keeps_the_best_plan(tmp_path, keys):
    if IS_WINE and keys == "CTRL_BREAK_EVENT":
        pytest.skip("wine cannot send Ctrl+Break")
    command = ["solve", case_folder("small"), "--out", tmp_path, "--gap=0", "--time-limit=3000"]
    done = run_python("-c", PRESS_KEYS_AFTER_THE_FIRST_PLAN, *command, env=os.environ | {"KEYS": keys}, **own_console())
    assert (done.returncode, "Traceback" in done.stderr) == (0, False), done.stderr
    assert "The solve was stopped" in done.stdout
    assert dict(csv_rows(tmp_path / "plan_summary.csv"))["status"] == "stopped"


@pytest.mark.parametrize("mode", ["r", "w"])
def test_the_null_device_is_no_terminal(mode):
    with open(os.devnull, mode, encoding="utf-8") as stream:  # noqa: PTH123
        assert not console.is_terminal(stream)


@pytest.mark.skipif(sys.platform != "win32", reason="only Windows has this console")
def test_a_windows_console_is_a_terminal():
    script = "from ui.cli.console import is_terminal as is_; print(is_(open('CONIN$')), is_(open('CONOUT$', 'w')))"
    assert run_python("-c", script, **own_console()).stdout == "True True\n"
