"""`firstmove --self-test DIR`: uses the real window as a planner would, and leaves the results in DIR."""

import logging
import os
import sys
import tempfile
import time
import traceback
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import cast

import numpy as np
from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QApplication, QDialog

from model.case.case import Case
from model.case.dimensions import PERIOD
from model.case.problems import errors_in
from model.case.schema import COLUMNS, TABLE_OF
from model.case.sheets import CREWS
from model.checks.checking import check
from model.files.atomic import make_folder, write_file
from model.files.exporting.case_export import write_case
from model.files.exporting.milp_file import save_milp
from model.files.exporting.plan_export import PLAN_FILES, write_plan
from model.files.importing.reading import read_case
from model.plan.plan import Formulation
from model.plan.project import Project, SavedPlan
from model.solve.outcomes import SolveOptions
from ui.app import start_application
from ui.cli import console
from ui.editors.outline import QUESTIONS
from ui.editors.wizard import NewCaseWizard
from ui.report.plan_report import write_report
from ui.results.product_page import ProductPage
from ui.shell.about import versions
from ui.shell.pages import NO_PLAN, OVERVIEW, SOLVING
from ui.shell.user_folder import USER_FOLDER_VARIABLE
from ui.studies.roll_dialog import RollDialog
from ui.studies.what_ifs_page import WhatIfsPage
from ui.widgets.grid.pasting import PastedBlock
from ui.window import MainWindow

_EXAMPLE, _FACTORY = "example:notebooks", "example:paint"
# Long enough for a slow computer; the gap ends the solve well before.
_OPTIONS = SolveOptions(time_limit=120, gap=0.02)


def run(folder: Path) -> int:
    """0 if every step worked. A windowed program has no console, so the steps are also listed in self-test.txt."""
    make_folder(folder)
    lines: list[str] = []

    def record(line: str) -> None:
        lines.append(line)
        console.say(line)
        write_file(folder / "self-test.txt", "\n".join([*lines, ""]).encode())

    # The planner's own settings, recent files and recovery copies stay out of it.
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        os.environ[USER_FOLDER_VARIABLE] = scratch
        try:
            _take_steps(folder.absolute(), record)
        except Exception:
            record(f"{traceback.format_exc()}The self-test FAILED.")
            return 1
    record("The self-test passed.")
    return 0


def _take_steps(folder: Path, record: Callable[[str], None]) -> None:
    record(", ".join(f"{name} {number}" for name, number in versions().items()))
    start_application()
    walk = _Walk(folder)
    try:
        for step in walk.steps():
            started = time.monotonic()
            step()
            walk.wait_until_idle()
            record(f"ok  {step.__name__.replace('_', ' ')} ({time.monotonic() - started:.1f} s)")
    finally:
        walk.window.worker.abandon()


class _Alarm(logging.Handler):
    """Makes a fault of an error that is only logged, such as a false proof."""

    def __init__(self, faults: list[BaseException]) -> None:
        super().__init__(logging.ERROR)
        self._faults = faults

    def emit(self, record: logging.LogRecord) -> None:
        self._faults.append(RuntimeError(self.format(record)))


class _Walk:
    def __init__(self, folder: Path) -> None:
        self._folder, self._new_case = folder, Case()
        self._faults: list[BaseException] = []
        # Qt passes an error in a slot to this hook, and carries on.
        sys.excepthook = lambda _kind, error, _trace: self._faults.append(error)
        logging.root.addHandler(_Alarm(self._faults))
        self.window = MainWindow()
        self._watchman = QTimer(self.window, interval=200)
        self._watchman.timeout.connect(self._refuse_dialog)
        self._watchman.start()

    def steps(self) -> list[Callable[[], None]]:
        return [
            self.make_a_new_case,
            self.show_the_editors_of_a_factory,
            self.open_an_example,
            self.solve,
            self.save_and_reopen_the_project,
            self.write_csv_files,
            self.write_and_read_workbooks,
            self.write_the_report,
            self.show_every_page_and_its_guide,
            self.take_a_screenshot,
            self.use_the_published_model,
            self.answer_a_what_if,
            self.pin_a_figure,
            self.roll_forward,
        ]

    def wait_until_idle(self) -> None:
        """Let the window catch up and any job end, and raise what went wrong meanwhile."""
        while True:
            loop = QEventLoop()
            QTimer.singleShot(20, loop.quit)
            loop.exec()
            if self._faults:
                raise self._faults[0]
            if not self.window.worker.is_running:
                return

    def make_a_new_case(self) -> None:
        wizard = NewCaseWizard(self.window)
        wizard.show()
        # The planner's clipboard is left alone.
        for step, cells in ((wizard.products, ["P-1", "Pens", "20", "8"]), (wizard.forecast, ["P-1", "100", "120"])):
            step.sheet.take_block(PastedBlock([cells], {}), (0, 0))
            wizard.next()
        wizard.next()
        _require(wizard.currentPage() is wizard.assumed and not check(wizard.case()), "The wizard gave no sound case.")
        self._new_case = wizard.case()
        wizard.close()

    def show_the_editors_of_a_factory(self) -> None:
        self.window.showNormal()
        self.window.resize(1366, 768)
        _require(self.window.files.open(_FACTORY), "The first example did not open.")
        for page_id in sorted({*self.window.outline.tables, CREWS, QUESTIONS}):
            self.window.pages.show_page(page_id)
            self.wait_until_idle()
        for parameter in ("line_hours", "initial_stock"):
            table, case = TABLE_OF[parameter], self.window.document.case
            self.window.reveal(table.name, COLUMNS[parameter].name, next(iter(case.entries[parameter])))
            self.wait_until_idle()
            _require(self.window.pages.current.id == "products", f"The Products sheet does not show {parameter}.")

    def open_an_example(self) -> None:
        _require(self.window.files.open(_EXAMPLE), "The example did not open.")

    def solve(self) -> None:
        plan = self._solved(_OPTIONS).plan
        _require(plan.bound is not None and 0 < plan.objective <= plan.bound, "The plan has no profit or no bound.")

    def save_and_reopen_the_project(self) -> None:
        path, case, before = self._folder / "project.firstmove", self.window.document.case, self._saved.plan
        _require(self.window.files.save_to(path) and self.window.files.open(str(path)), "The project did not reopen.")
        after = self._saved.plan
        _require(after is not before and self.window.document.case == case, "The case came back changed.")
        for name, values in before.schedules.arrays().items():
            _require(np.array_equal(values, after.schedules.arrays()[name]), f"The plan's {name} came back changed.")

    def write_csv_files(self) -> None:
        write_plan(self._saved.plan, self._folder)
        _require((self._folder / PLAN_FILES[0]).stat().st_size > 0, "The CSV files are empty.")

    def write_and_read_workbooks(self) -> None:
        write_plan(self._saved.plan, self._folder / "plan.xlsx")
        case, path = self.window.document.case, self._folder / "case.xlsx"
        write_case(Project(case), path)
        _require(read_case(path) == case, "The workbook came back changed.")

    def write_the_report(self) -> None:
        path = self._folder / "report.pdf"
        write_report(self._saved, path)
        _require(path.read_bytes().startswith(b"%PDF"), "The report is not a PDF file.")

    def show_every_page_and_its_guide(self) -> None:
        for page_id in self.window.pages.catalogue:
            if page_id not in (SOLVING, NO_PLAN):
                self.window.pages.show_page(page_id)
                self.window.commands.guide.trigger()
                self.wait_until_idle()
        guide = self.window.guide
        _require(guide is not None and bool(guide.browser.toPlainText()) and guide.close(), "The guide is empty.")

    def take_a_screenshot(self) -> None:
        self.window.pages.show_page(OVERVIEW)
        self.wait_until_idle()
        _require(self.window.grab().save(str(self._folder / "window.png")), "The screenshot was not written.")

    def use_the_published_model(self) -> None:
        save_milp(self.window.document.case, self._folder / "published.lp")
        plan = self._solved(replace(_OPTIONS, formulation=Formulation.PUBLISHED, gap=0.2)).plan
        _require(plan.claim is not None, "The published model claimed nothing.")

    def answer_a_what_if(self) -> None:
        self.window.solving.options = _OPTIONS
        self.window.document.load(Project(self._new_case))
        page = cast(WhatIfsPage, self.window.pages.show_page("study/what-ifs"))
        page.add_menu.aboutToShow.emit()
        page.add_menu.actions()[0].trigger()
        page.run_button.click()
        self.wait_until_idle()
        _require(len(page.view.tornado.bars) == 1 and not page.grab().isNull(), "The what-if got no answer.")

    def pin_a_figure(self) -> None:
        page = cast(ProductPage, self.window.pages.show_page("plan/product"))
        row = next(row for row in range(page.sheet.rowCount()) if not page.sheet.cell(row, 0).is_locked)
        page.sheet.enter({(row, 0): page.sheet.exact_text(row, 0)})
        _require(len(page.pins.listing.rows) == 1, "The pin is not listed.")

    def roll_forward(self) -> None:
        case = self.window.document.case
        dialog = RollDialog(self.window, case, self._saved)
        dialog.show()
        dialog.accept()
        moved = dialog.rolled
        _require(moved.names[PERIOD][0] == case.names[PERIOD][1] and not errors_in(check(moved)), "Rolling failed.")

    @property
    def _saved(self) -> SavedPlan:
        saved = self.window.document.current_plan
        if saved is None:
            raise RuntimeError("There is no plan.")
        return saved

    def _solved(self, options: SolveOptions) -> SavedPlan:
        window, before = self.window, self.window.document.current_plan
        window.solving.options = options
        window.commands.button(window.commands.solve).click()
        self.wait_until_idle()
        _require(window.document.current_plan is not before, f"The solve gave no plan: {window.notices.texts()}")
        return self._saved

    def _refuse_dialog(self) -> None:
        """Nobody is there to answer one."""
        if isinstance(dialog := QApplication.activeModalWidget(), QDialog):
            dialog.grab().save(str(self._folder / "dialog.png"))
            self._faults.append(RuntimeError("A dialog appeared. See dialog.png."))
            dialog.reject()


def _require(condition: bool, complaint: str) -> None:
    if not condition:
        raise RuntimeError(complaint)
