"""The page of one schedule."""

from PySide6.QtWidgets import QVBoxLayout, QWidget

from model.plan.presentation.figures import figures_of
from model.plan.presentation.views import Views
from model.plan.project import SavedPlan
from ui.document import Document
from ui.results.plan_page import PlanPage
from ui.results.schedule_browser import ScheduleBrowser
from ui.widgets.words import WORDS


class SchedulePage(PlanPage):
    def __init__(self, document: Document, schedule: str, label: str) -> None:
        super().__init__(document, label)
        self._schedule = schedule
        self.browser = ScheduleBrowser()
        layout = QVBoxLayout(self.body)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self._content())

    def _content(self) -> QWidget:
        return self.browser

    def show_plan(self, saved: SavedPlan) -> None:
        self.browser.show_views(Views(figures_of(saved.plan), WORDS).page(self._schedule))
