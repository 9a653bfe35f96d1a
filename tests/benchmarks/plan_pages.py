"""How long each plan page blocks the window: python -m tests.benchmarks.plan_pages CASE [SECONDS TO SOLVE]"""

import sys
import time
from dataclasses import replace
from itertools import product

from PySide6.QtWidgets import QApplication, QStackedWidget

from model.case.inputs import Inputs
from model.case.schema import TABLE_OF
from model.checks.checking import check
from model.files.importing.reading import read_case
from model.plan.audit.auditing import audit
from model.plan.project import Project
from model.solve.outcomes import SolveOptions
from model.solve.solving import solve
from ui.document import Document
from ui.report.plan_report import report_pdf
from ui.results.pages import PLAN_PAGES
from ui.widgets.plots.plot import Plot
from ui.worker import Worker


def milliseconds(action):
    """Of processor time, painting included, so that other programs count for little."""
    start = time.thread_time()
    action()
    QApplication.processEvents()
    return 1000 * (time.thread_time() - start)


def measure(plan):
    application = QApplication([])
    application.setStyle("Fusion")
    document, worker, stack = Document(), Worker(), QStackedWidget()
    document.load(Project(plan.case))
    # The worst comparison: every cost differs.
    cells = product(*(plan.case.names[key] for key in TABLE_OF["unit_cost"].keys))
    costs = {key: 1 + number / 1000 for number, key in enumerate(cells)}
    document.add_plan(replace(plan, case=plan.case.with_entries("unit_cost", costs)))
    # A case that has been solved has been checked.
    check(document.current_plan.plan.case)
    document.add_plan(plan)
    stack.resize(1150, 640)
    stack.addWidget(Plot())
    print(f"{'first plot (imports pyqtgraph)':32}{milliseconds(stack.show):6.0f} ms")

    print(f"{'':20}{'first shown':>12}{'new plan':>12}{'slowest view':>14}")
    for _, label, create in PLAN_PAGES:
        first = milliseconds(lambda create=create: stack.setCurrentIndex(stack.addWidget(create(document, worker))))
        again = milliseconds(lambda: document.add_plan(replace(plan)))
        document.remove_plan(document.current_plan)
        page, views = stack.currentWidget(), [0.0]
        if hasattr(page, "tabs") and page.tabs.isTabEnabled(1):
            views.append(milliseconds(lambda page=page: page.tabs.setCurrentIndex(1)))
        chooser = page.browser.view_chooser if hasattr(page, "browser") else None
        for number in range(chooser.count() if chooser else 0):
            chooser.setCurrentIndex(number)
            views.append(milliseconds(lambda chooser=chooser: chooser.activated.emit(0)))
        print(f"{label:20}{first:12.0f}{again:12.0f}{max(views):14.0f}")

    print(f"{'audit':32}{milliseconds(lambda: audit(Inputs.of(plan.case), plan.schedules)):6.0f} ms")
    print(f"{'PDF report':32}{milliseconds(lambda: report_pdf(document.current_plan)):6.0f} ms")


if __name__ == "__main__":
    measure(solve(read_case(sys.argv[1]), SolveOptions(time_limit=float(sys.argv[2]) if sys.argv[2:] else 20)))
