"""Any two plans side by side."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtWidgets import QHBoxLayout, QPushButton, QTabWidget, QVBoxLayout, QWidget

from model.plan.plan import Plan
from model.plan.presentation.comparison import (
    changes_listing,
    comparison_remarks,
    headline_listing,
    is_too_close_to_call,
    overlaid_views,
)
from model.plan.project import SavedPlan
from model.solve.outcomes import SolveOptions, SolverFailure
from ui.document import Document
from ui.results.plan_page import PlanPage
from ui.results.schedule_browser import ScheduleBrowser
from ui.text import plain_label
from ui.widgets.parts import chooser, heading, paragraph
from ui.widgets.sharing import sharing_button
from ui.widgets.solve_options import remembered_options
from ui.widgets.table_view import TableView
from ui.widgets.words import WORDS
from ui.worker import Job, Worker


class ComparePage(PlanPage):
    """Compares the plan on screen with another; at first, with the one made before it."""

    def __init__(self, document: Document, worker: Worker) -> None:
        super().__init__(document, self.tr("Compare"))
        self._worker = worker
        self._job: Job | None = None
        self._pair: tuple[SavedPlan, ...] = ()
        self.closer_button = QPushButton(self.tr("Solve more closely"))
        self.closer_button.setToolTip(self.tr("Solve both again with a smaller gap, and keep them as new plans"))
        self.closer_button.clicked.connect(self._solve_more_closely)
        worker.running_changed.connect(self.closer_button.setDisabled)
        self.closer_button.setDisabled(worker.is_running)
        worker.finished.connect(self._keep_closer)
        worker.failed.connect(self._report_failure)
        self._other: SavedPlan | None = None
        self.other_chooser = chooser(self.tr("Plan to compare with"), 18)
        self.other_chooser.activated.connect(self._choose_other)
        self.headlines, self.changes, self.browser = TableView(), TableView(), ScheduleBrowser()
        self.remarks, self._subject = paragraph(), plain_label()
        self._changes_heading = heading("")
        self._needs_two = paragraph(
            self.tr("There is only one plan so far. Change an input and solve again."), muted=True
        )

        above_changes = QHBoxLayout()
        above_changes.addWidget(self._changes_heading, 1)
        above_changes.addWidget(sharing_button(self.changes))
        above_headlines = QHBoxLayout()
        above_headlines.addWidget(heading(self.tr("Headline figures")), 1)
        above_headlines.addWidget(sharing_button(self.headlines))
        summary = QWidget()
        column = QVBoxLayout(summary)
        column.addLayout(above_headlines)
        column.addWidget(self.headlines)
        below_headlines = QHBoxLayout()
        below_headlines.addWidget(self.remarks, 1)
        below_headlines.addWidget(self.closer_button)
        column.addLayout(below_headlines)
        column.addLayout(above_changes)
        column.addWidget(self.changes, 1)
        schedules = QWidget()
        QVBoxLayout(schedules).addWidget(self.browser)
        self.tabs = QTabWidget()
        self.tabs.addTab(summary, self.tr("Figures and inputs"))
        self.tabs.addTab(schedules, self.tr("Schedules"))
        self.tabs.currentChanged.connect(self.invalidate)

        choice = QHBoxLayout()
        choice.addWidget(self._subject)
        choice.addWidget(self.other_chooser)
        choice.addStretch()
        layout = QVBoxLayout(self.body)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(choice)
        layout.addWidget(self._needs_two, 1)
        layout.addWidget(self.tabs, 1)

    def show_plan(self, saved: SavedPlan) -> None:
        plans, is_alone = self.document.plans, len(self.document.plans) == 1
        self._needs_two.setVisible(is_alone)
        for part in (self.tabs, self._subject, self.other_chooser):
            part.setVisible(not is_alone)
        if is_alone:
            return
        # Matched by its plan, since renaming makes a new SavedPlan.
        chosen = (each for each in plans if self._other and each.plan is self._other.plan and each is not saved)
        other = next(chosen, plans[plans.index(saved) - 1 if saved is not plans[0] else 1])
        self._subject.setText(self.tr("Compare “{name}” with").format(name=WORDS.name(saved.name)))
        self.list_plans(self.other_chooser, other)
        if self.tabs.currentIndex() == 0:
            self._show_summary(other, saved)
        else:
            self.browser.show_views(overlaid_views(other.plan, saved.plan, (other.name, saved.name), WORDS))

    def _show_summary(self, first: SavedPlan, second: SavedPlan) -> None:
        names = (first.name, second.name)
        self.headlines.show_listing(
            headline_listing(first.plan, second.plan, names, WORDS), self.tr("Headline figures")
        )
        self.headlines.fit_height()
        self.remarks.setText(" ".join(comparison_remarks(first.plan, second.plan, WORDS)))
        self.remarks.setVisible(bool(self.remarks.text()))
        self._pair = first, second
        self.closer_button.setVisible(is_too_close_to_call(first.plan, second.plan))
        changes = changes_listing(first.plan.case, second.plan.case, names, WORDS)
        self.changes.show_listing(changes, self.tr("Inputs that differ"))
        label = self.tr("Inputs that differ") if changes.rows else self.tr("The inputs are the same")
        self._changes_heading.setText(label)

    def _choose_other(self, number: int) -> None:
        chosen, shown = self.document.plans[number], self.document.current_plan
        if chosen is not shown:
            self._other = chosen
        self.invalidate()

    def _solve_more_closely(self) -> None:
        self._job = partial(_closer, self._pair, remembered_options())
        self._worker.start(self._job)
        self.remarks.setText(self.tr("Solving both plans more closely…"))

    def _keep_closer(self, closer: Sequence[tuple[SavedPlan, Plan]]) -> None:
        if self._worker.job is self._job:
            self._other, second = (
                saved
                if plan is saved.plan
                else self.document.add_plan(plan, self.tr("{name}, closer").format(name=saved.name))
                for saved, plan in closer
            )
            self.document.keep_plan(second.plan)
            self.invalidate()

    def _report_failure(self, error: BaseException) -> None:
        if self._worker.job is self._job:
            if not isinstance(error, SolverFailure):
                raise error
            self.remarks.setText(self.tr("The solver failed. {reason}").format(reason=error.reason))


def _closer(
    pair: Sequence[SavedPlan],
    options: SolveOptions,
    on_progress: Callable[[object], None],
    should_stop: Callable[[], bool],
) -> list[tuple[SavedPlan, Plan]]:
    from model.studies.closer import solved_more_closely

    return [(saved, solved_more_closely(saved.plan, options, on_progress, should_stop)) for saved in pair]
