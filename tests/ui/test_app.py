"""The program as a planner starts it, in a process of its own."""

from model.files.project.project_file import read_project
from tests.support.programs import run_python


def test_the_window_starts_without_the_slow_libraries():
    slow = {"highspy", "pandas", "pyomo", "pyqtgraph", "python_calamine", "scipy", "xlsxwriter"}
    program = "import sys, ui.app as app; app.start_application(); app.MainWindow().show(); print(*sys.modules)"
    loaded = set(run_python("-c", program).stdout.split())
    assert "ui.window" in loaded
    assert not slow & loaded


CLOSE_MID_SOLVE = """
import sys, main
from PySide6.QtCore import QTimer
from model.solve.outcomes import SolveOptions
from ui.window import MainWindow

def solve_and_close(window, _event):
    window.solving.options = SolveOptions(time_limit=3000, gap=0)
    window.files.opened.connect(window.commands.solve.trigger)
    window.worker.progressed.connect(lambda progress: progress.objective is None or (print("closing"), window.close()))

MainWindow.showEvent = solve_and_close
sys.exit(main.main())
"""


def test_closing_mid_solve_ends_the_program_and_all_its_processes():
    # The output pipes close only when every process that inherited them has ended.
    result = run_python("-c", CLOSE_MID_SOLVE, "tests/cases/small")
    assert (result.returncode, result.stdout) == (0, "closing\n"), result.stderr
    assert "Traceback" not in result.stderr


WITHOUT_CONSOLE_OR_NETWORK = """
import sys, main

def refuse_the_network(event, _arguments):
    # On Windows, Python's platform module reads the PC's own name, which sends nothing.
    if event.startswith("socket.") and event not in ("socket.__new__", "socket.gethostname"):
        raise RuntimeError(event)

sys.addaudithook(refuse_the_network)
sys.stdout = sys.stderr = None
sys.exit(main.main())
"""


def test_the_self_test_passes_and_leaves_its_files_but_nothing_in_the_users_folder(tmp_path, user_folder):
    folder = tmp_path / "Büro برنامه"
    result = run_python("-c", WITHOUT_CONSOLE_OR_NETWORK, "--self-test", folder)
    assert (folder / "self-test.txt").read_text(encoding="utf-8").endswith("The self-test passed.\n")
    assert result.returncode == 0
    assert {"plan_prices.csv", "plan.xlsx", "report.pdf", "window.png"} <= {file.name for file in folder.iterdir()}
    assert len(read_project(folder / "project.firstmove").plans) == 1
    assert list(user_folder.iterdir()) == []


def test_the_self_test_fails_when_a_step_does(tmp_path):
    program = "import sys, main, ui.cli.self_test as walk; walk._FACTORY = 'example:none'; sys.exit(main.main())"
    assert run_python("-c", program, "--self-test", tmp_path).returncode == 1
    assert (tmp_path / "dialog.png").is_file()
    assert (tmp_path / "self-test.txt").read_text(encoding="utf-8").endswith("The self-test FAILED.\n")


WITH_A_FALSE_PROOF = """
import sys, main
from model.solve.bounds import BoundMethod, Bounds

hold_against = Bounds.hold_against

def after_a_false_bound(bounds, objective):
    bounds.add(-1e12, BoundMethod.MILP)
    hold_against(bounds, objective)

Bounds.hold_against = after_a_false_bound
sys.exit(main.main())
"""


def test_the_self_test_fails_on_a_false_proof(tmp_path):
    assert run_python("-c", WITH_A_FALSE_PROOF, "--self-test", tmp_path).returncode == 1
    assert "False proof" in (tmp_path / "self-test.txt").read_text(encoding="utf-8")
