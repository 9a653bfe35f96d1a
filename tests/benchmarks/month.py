"""A planner's month in the real window. It counts the steps, and renews the pictures of the guide's first page.

python -m tests.benchmarks.month [--workbook FILE] [--pictures FOLDER]
"""

import os
import shutil
import tempfile
import time
from argparse import ArgumentParser
from datetime import datetime
from pathlib import Path

import openpyxl
from PySide6.QtCore import QEventLoop, Qt, QTimer

from tests.support.planner_workbooks import paint_maker, write_sheets
from tests.support.window import Desk, click_on, go_to
from ui.app import start_application

_PICTURES = Path(__file__).parents[2] / "docs" / "images"
_WIDTH_IN_GUIDE = 760
_WHAT_IFS = ("Rivals' prices down 5%", "Demand up 10%", "Unit costs up 10%")


def wait_for(worker):
    while True:
        loop = QEventLoop()
        QTimer.singleShot(100, loop.quit)
        loop.exec()
        if not worker.is_running:
            return


class Month:
    """A step is a click, or an answer typed."""

    def __init__(self, folder, workbook, pictures):
        self.folder, self.workbook, self.pictures, self.steps = folder, workbook, pictures, 0
        self.desk = Desk(None, folder)
        self.window = self.desk.window()
        self.window.showNormal()
        self.window.resize(1366, 768)

    def walk(self):
        for stage in (self.bring_in, self.solve, self.read, self.ask, self.export, self.roll, self.refresh, self.solve):
            started = time.monotonic()
            stage()
            print(f"{stage.__name__:<10}{self.steps:>3} steps so far{time.monotonic() - started:>7.1f} s", flush=True)

    def bring_in(self):
        def guide(dialog):
            for label in ("Next", "Import"):
                wait_for(dialog.worker)
                self.click(dialog, label)

        self.desk.expect(self.workbook, guide)
        self.steps += 3
        self.window.commands.open.trigger()

    def solve(self):
        self.click(self.window.commands.tool_bar, "Solve")
        plan = self.window.document.current_plan.plan
        assert plan.case == self.window.document.case, self.window.notices.texts()

    def read(self):
        self.picture(self.window, "overview", width=None)
        self.turn_to("plan/next_period")
        self.picture(self.turn_to("plan/product"), "product-sheet")

    def ask(self):
        page = self.turn_to("study/what-ifs")
        for name in _WHAT_IFS:
            self.steps += 2
            page.add_menu.aboutToShow.emit()
            next(action for action in page.add_menu.actions() if action.text() == name).trigger()
        self.click(page, "Run")
        self.click(page, "Find out")
        self.picture(page, "what-ifs")

    def export(self):
        def to_print(dialog):
            self.steps += 3
            dialog.to_print.click()
            dialog.place.setText(str(self.folder / "plan.xlsx"))
            self.click(dialog, "Export")

        self.desk.expect(to_print)
        self.click(self.window.commands.tool_bar, "Export plan")
        assert (self.folder / "plan.xlsx").is_file()

    def roll(self):
        def accept(dialog):
            self.picture(dialog, "roll-forward", width=480)
            self.click(dialog, "Roll forward")

        self.desk.expect(accept)
        self.click(self.window.commands.tool_bar, "Roll forward")

    def refresh(self):
        def apply(dialog):
            wait_for(dialog.worker)
            print("\n".join([*dialog.refresh.changes[:5], *dialog.refresh.notes[:3]]))
            self.click(dialog, "Apply")

        _move_forecast_on(self.workbook)
        self.desk.expect(apply)
        self.steps += 2
        self.window.commands.refresh.trigger()
        self.click(self.window.notices, "Mark as reviewed")

    def click(self, parent, label):
        self.steps += 1
        click_on(parent, label)
        wait_for(self.window.worker)

    def turn_to(self, page_id):
        self.steps += 1 + (not self.window.side_bar.entries[page_id].parent().isExpanded())
        return go_to(self.window, page_id)

    def picture(self, widget, name, width=_WIDTH_IN_GUIDE):
        wait_for(self.window.worker)
        image = widget.grab()
        image = image.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation) if width else image
        assert image.save(str(self.pictures / f"{name}.png"))


def _move_forecast_on(path):
    """As the planner would in Excel: January goes, and the next January is forecast 5% higher."""
    workbook = openpyxl.load_workbook(path, data_only=True)
    for row in workbook["Forecast"].iter_rows(min_row=3, min_col=3, max_col=14):
        first, *later = (cell.value for cell in row)
        if first is not None:
            last = first.replace(year=first.year + 1) if isinstance(first, datetime) else round(1.05 * first)
            for cell, value in zip(row, [*later, last], strict=True):
                cell.value = value
    workbook["Forecast"].delete_cols(15)
    workbook.save(path)


def main():
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--workbook", type=Path, help="one laid out like the paint maker's; it is not changed")
    parser.add_argument("--pictures", type=Path, default=_PICTURES)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        os.environ["FIRSTMOVE_USER_FOLDER"] = name
        workbook = Path(name, "paint-maker.xlsx")
        if arguments.workbook:
            shutil.copyfile(arguments.workbook, workbook)
        else:
            write_sheets(workbook, paint_maker())
        start_application().setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
        month = Month(Path(name), workbook, arguments.pictures)
        try:
            month.walk()
        finally:
            month.desk.clear_away()


if __name__ == "__main__":
    main()
