"""Any two plans side by side."""

from PySide6.QtWidgets import QHBoxLayout, QTabWidget, QVBoxLayout, QWidget

from model.plan.presentation.comparison import changes_listing, comparison_remarks, headline_listing, overlaid_views
from model.plan.project import SavedPlan
from ui.document import Document
from ui.results.plan_page import PlanPage
from ui.results.schedule_browser import ScheduleBrowser
from ui.text import plain_label
from ui.widgets.parts import chooser, heading, paragraph
from ui.widgets.sharing import sharing_button
from ui.widgets.table_view import TableView
from ui.widgets.words import WORDS


class ComparePage(PlanPage):
    """Compares the plan on screen with another; at first, with the one made before it."""

    def __init__(self, document: Document) -> None:
        super().__init__(document, self.tr("Compare"))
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
        column.addWidget(self.remarks)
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
        changes = changes_listing(first.plan.case, second.plan.case, names, WORDS)
        self.changes.show_listing(changes, self.tr("Inputs that differ"))
        label = self.tr("Inputs that differ") if changes.rows else self.tr("The inputs are the same")
        self._changes_heading.setText(label)

    def _choose_other(self, number: int) -> None:
        chosen, shown = self.document.plans[number], self.document.current_plan
        if chosen is not shown:
            self._other = chosen
        self.invalidate()
