"""What the overview has no room for."""

from collections.abc import Callable

from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QTableView, QVBoxLayout, QWidget

from model.plan.plan import Plan
from model.plan.presentation.figures import claimed_figures
from model.plan.presentation.views import Views
from model.plan.presentation.worth import CaseCell, limit_lines, limits_listing, limits_remark
from ui.results.schedule_browser import ScheduleBrowser
from ui.widgets.parts import paragraph
from ui.widgets.sharing import sharing_button
from ui.widgets.table_view import TableView
from ui.widgets.words import WORDS


class _DetailDialog(QDialog):
    def __init__(self, parent: QWidget, label: str, remark: str, content: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(label)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        self.buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.addWidget(paragraph(remark))
        layout.addWidget(content, 1)
        layout.addWidget(self.buttons)


class LimitsDialog(_DetailDialog):
    def __init__(self, parent: QWidget, plan: Plan, go_to: Callable[[CaseCell], None]) -> None:
        table, label = TableView(), WORDS.say("What holds the plan back")
        remark = f"{limits_remark(plan, WORDS)} {WORDS.say('Double-click a limit to go to its cell.')}"
        super().__init__(parent, label, remark, table)
        self.table, self._lines, self._go_to = table, limit_lines(plan, WORDS), go_to
        table.show_listing(limits_listing(self._lines, plan.case.settings.currency, WORDS), label)
        table.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        table.activated.connect(self._follow)
        self.buttons.addButton(sharing_button(table), QDialogButtonBox.ButtonRole.ActionRole)
        self.resize(780, 520)

    def _follow(self, index: QModelIndex) -> None:
        self.accept()
        self._go_to(self._lines[index.row()].cell)


class RawSchedulesDialog(_DetailDialog):
    def __init__(self, parent: QWidget, plan: Plan) -> None:
        browser = ScheduleBrowser()
        remark = WORDS.say(
            "These are the published model's own figures, with the revenue that it booked. They are not a plan that "
            "can be carried out. Export saves them beside the plan's schedules."
        )
        super().__init__(parent, WORDS.say("Raw schedules of the published model"), remark, browser)
        self.browser = browser
        browser.show_views(Views(claimed_figures(plan), WORDS).everything())
        self.resize(1120, 640)
