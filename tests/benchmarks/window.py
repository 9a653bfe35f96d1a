"""How soon the window appears, and how long it is ever blocked during a solve.

    python tests/benchmarks/window.py [CASE]... [--seconds 15]

It needs a screen; without one, put `xvfb-run -a` in front.
"""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from itertools import pairwise
from pathlib import Path

ROOT = Path(__file__).parents[2]

# The product's own start, ended by the first paint of the window.
FIRST_PAINT = """
import os, main, ui.window
ui.window.MainWindow.paintEvent = lambda *_: os._exit(0)
main.main()
"""


def seconds_to_first_paint():
    started = time.perf_counter()
    subprocess.run([sys.executable, "-c", FIRST_PAINT], cwd=ROOT, check=True, timeout=60)
    return time.perf_counter() - started


def wait_until(condition):
    from PySide6.QtCore import QEventLoop, QTimer

    while not condition():
        loop = QEventLoop()
        QTimer.singleShot(50, loop.quit)
        loop.exec()


def longest_blocks(window, seconds):
    """In seconds: from the press of Solve until the plan arrives, and while the plan is put on screen."""
    from PySide6.QtCore import Qt, QTimer

    from model.solve.outcomes import SolveOptions

    beats, arrivals = [time.perf_counter()], []
    heart = QTimer(interval=2, timerType=Qt.TimerType.PreciseTimer)
    heart.timeout.connect(lambda: beats.append(time.perf_counter()))
    heart.start()
    window.document.plans_changed.connect(lambda: arrivals.append(len(beats)), Qt.ConnectionType.SingleShotConnection)
    window.solving.options = SolveOptions(time_limit=seconds, gap=0)
    window.commands.solve.trigger()
    wait_until(lambda: not window.worker.is_running)
    ended = time.perf_counter()
    wait_until(lambda: time.perf_counter() > ended + 0.5)
    if not arrivals:
        sys.exit(f"The solve gave no plan: {window.notices.texts()}")
    blocks = [later - earlier for earlier, later in pairwise(beats)]
    return max(blocks[: arrivals[0] - 1]), max(blocks[arrivals[0] - 1 :])


def measure_solves(sources, seconds):
    sys.path.insert(0, str(ROOT))
    from ui.app import start_application
    from ui.shell.preparation import Preparation
    from ui.window import MainWindow

    start_application()
    window = MainWindow()
    preparation = Preparation(window.document, window.pages)
    window.show()
    for source in sources:
        window.document.mark_saved()
        window.files.open(source)
        # An edit, so that autosave writes its copy during the solve.
        window.document.edit("Rename", window.document.case.with_settings(name="Benchmark"))
        wait_until(lambda: preparation.is_done)
        during, after = longest_blocks(window, seconds)
        name = Path(source).name
        print(f"{name}: longest block {1000 * during:.0f} ms during the solve, {1000 * after:.0f} ms to show the plan")


def main():
    large = ROOT / "tests" / "cases" / "large"
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", default=["example:notebooks", str(large)])
    parser.add_argument("--seconds", type=float, default=15, help="the time limit of each solve")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        os.environ["FIRSTMOVE_USER_FOLDER"] = folder
        starts = [seconds_to_first_paint() for _ in range(5)]
        print(f"The window appears in {statistics.median(starts):.2f} s (slowest of five: {max(starts):.2f} s)")
        measure_solves(arguments.cases, arguments.seconds)


if __name__ == "__main__":
    main()
