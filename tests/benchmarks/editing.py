"""Times editing on the large case. Run `python -m tests.benchmarks.editing`; it fails if a target is missed.

Each time runs from the key or click until the window has been repainted, with the checks and the Problems panel.
"""

import random
import statistics
import sys
import time

from PySide6.QtCore import QLocale
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QStackedWidget, QVBoxLayout, QWidget

from model.case.schema import TABLES
from model.files.importing.reading import read_case
from model.plan.project import Project
from tests.support.cases import case_folder
from tests.support.editing import click, click_cell, paste, press, type_text
from ui.document import Document
from ui.editors.pages import editor_page
from ui.editors.problems_panel import ProblemsPanel

PASTED_ROWS, PERIODS = 834, 12


class Bench(QWidget):
    def __init__(self):
        super().__init__()
        self.document, self.stack, self.pages = Document(), QStackedWidget(), {}
        self.missed = False
        layout = QVBoxLayout(self)
        layout.addWidget(self.stack, 6)
        layout.addWidget(ProblemsPanel(self.document), 1)
        self.resize(1366, 768)
        self.show()
        self.activateWindow()
        QTest.qWaitForWindowActive(self)

    def open(self, name):
        if name not in self.pages:
            self.pages[name] = editor_page(self.document, name)
            self.stack.addWidget(self.pages[name])
        self.stack.setCurrentWidget(self.pages[name])
        self.pages[name].setFocus()
        return self.pages[name]

    def seconds(self, action):
        start = time.perf_counter()
        action()
        QApplication.processEvents()
        # The sum and the plots follow a moment later; their work counts, the wait for it does not.
        waited = time.perf_counter()
        time.sleep(0.035)
        start += time.perf_counter() - waited
        QApplication.processEvents()
        QApplication.processEvents()
        return time.perf_counter() - start

    def report(self, what, seconds, target=None):
        self.missed |= target is not None and seconds > target
        verdict = "" if target is None else f"  target {target} s: {'met' if seconds <= target else 'MISSED'}"
        print(f"{what:<58}{seconds:7.3f} s{verdict}")


def open_large(bench):
    bench.document.load(Project(read_case(case_folder("large"))))
    bench.open("market")


def time_paste(bench, page, what, text):
    rng = random.Random(0)
    block = "".join("\t".join(text(rng) for _ in range(PERIODS)) + "\r\n" for _ in range(PASTED_ROWS))
    click_cell(page, next(row for row, line in enumerate(page.sheet.layout.rows) if not line.is_for_all), 1)
    before = len(bench.document.case.entries["unit_cost"])
    bench.report(f"Paste {PASTED_ROWS * PERIODS:,} {what}", bench.seconds(lambda: paste(block)), 1)
    assert len(bench.document.case.entries["unit_cost"]) == before + PASTED_ROWS * PERIODS


def main():
    application = QApplication([])
    application.setStyle("Fusion")
    QLocale.setDefault(QLocale("en_US"))
    bench = Bench()
    bench.report("Read the large case and show Market size", bench.seconds(lambda: open_large(bench)), 2)
    slowest = max((bench.seconds(lambda name=name: bench.open(name)), name) for name in [*TABLES, "settings"])
    bench.report(f"Show the slowest other page ({slowest[1]})", slowest[0])

    page = bench.open("production_costs")
    for key in ("level", "period"):
        click(page.key_bar.boxes[key])
    bar = page.grid.verticalScrollBar()
    for what, step in (("three rows", 3), ("a screen", bar.pageStep())):
        frames = [bench.seconds(lambda n=n, step=step: bar.setValue(step * n)) for n in range(1, 61)]
        bench.report(f"Scroll {page.sheet.rowCount():,} rows by {what}: median", statistics.median(frames), 0.033)
        bench.report(f"Scroll {page.sheet.rowCount():,} rows by {what}: slowest", max(frames))

    time_paste(bench, page, "cells, each an error", lambda rng: f"-{rng.uniform(1, 99):.2f}")
    bench.report("Undo it", bench.seconds(bench.document.undo_stack.undo))
    time_paste(bench, page, "cells", lambda rng: f"{rng.uniform(1, 9999):,.4f}")
    bench.report("Copy them", bench.seconds(lambda: press("Ctrl+C")))
    click_cell(page, 700, 3)
    bench.report("Type one figure among them", bench.seconds(lambda: type_text("12\n")))
    bench.report("Select all, with sum and average", bench.seconds(lambda: press("Ctrl+A")))

    refreshes = []
    for other in bench.pages.values():
        if other is not page and hasattr(other, "sheet"):
            other.sheet.refreshed.connect(lambda: refreshes.append(1))
    bench.seconds(bench.document.undo_stack.undo)
    print(f"Hidden pages that refreshed after an edit: {len(refreshes)} of {len(bench.pages) - 1}")
    application.clipboard().clear()
    return int(bench.missed or bool(refreshes))


if __name__ == "__main__":
    sys.exit(main())
