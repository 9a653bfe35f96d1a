"""What every plan page has: the choice of plan, export, and the mark that the plan is out of date."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from model.case.edits.what_ifs import with_inputs_of
from model.case.resolution import ALL
from model.case.schema import TABLES
from model.plan.presentation.attention import OLD_BACKLOG_RULE
from model.plan.presentation.worth import CaseCell
from model.plan.project import SavedPlan
from ui import theme
from ui.document import Document
from ui.text import plain_label, translated
from ui.widgets.notice import Notice, NoticeBar
from ui.widgets.parts import PAGE_MARGINS, chooser, title
from ui.widgets.sharing import save_as


class PlanPage(QWidget):
    """A subclass fills `body` and implements `show_plan`, which is called only while the page is on screen."""

    cell_requested = Signal(str, str, object)

    def __init__(self, document: Document, label: str) -> None:
        super().__init__()
        self.document = document
        self._is_current = False
        self.plan_chooser = chooser(self.tr("Plan on screen"), 18)
        self.plan_chooser.activated.connect(lambda number: document.show_plan(document.plans[number]))
        self.export_button = QPushButton(self.tr("Export…"))
        self.export_button.setToolTip(self.tr("Save the plan as a workbook to print, or all its schedules as files"))
        self.export_button.clicked.connect(self._export)
        self.report_button = QPushButton(self.tr("PDF report…"))
        self.report_button.clicked.connect(self._report)
        self.out_of_date, self.old_rule = NoticeBar(), NoticeBar()
        self.body = QWidget()
        self._empty = plain_label(self.tr("There is no plan yet. Press Solve (F5) to make one."))
        self._empty.setAlignment(Qt.AlignmentFlag.AlignCenter)
        theme.colour_text(self._empty)

        top = QHBoxLayout()
        top.addWidget(title(label), 1)
        for control in (self.plan_chooser, self.export_button, self.report_button):
            top.addWidget(control)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(*PAGE_MARGINS)
        layout.setSpacing(8)
        layout.addLayout(top)
        layout.addWidget(self.old_rule)
        layout.addWidget(self.out_of_date)
        layout.addWidget(self.body, 1)
        layout.addWidget(self._empty, 1)

        document.plans_changed.connect(self.invalidate)
        document.case_changed.connect(self._follow_case)

    def show_plan(self, saved: SavedPlan) -> None:
        raise NotImplementedError

    def invalidate(self) -> None:
        self._is_current = False
        if self.isVisible():
            self._catch_up()

    def showEvent(self, event: QShowEvent) -> None:
        self._catch_up()

    def go_to(self, cell: CaseCell) -> None:
        """An old plan may name something that the case no longer has; then the link leads to its table."""
        keys = TABLES[cell.table].keys if cell.key else ()
        names = self.document.case.names
        exists = all(name == ALL or name in names[key] for key, name in zip(keys, cell.key, strict=True))
        self.cell_requested.emit(cell.table, cell.column, cell.key if exists else ())

    def restore_inputs(self, saved: SavedPlan) -> None:
        case = with_inputs_of(self.document.case, saved.plan.case)
        self.document.edit(self.tr("Restore the inputs of “{name}”").format(name=saved.name), case)

    def list_plans(self, box: QComboBox, chosen: SavedPlan | None) -> None:
        box.clear()
        box.addItems([saved.name for saved in self.document.plans])
        box.setCurrentIndex(-1 if chosen is None else self.document.plans.index(chosen))

    def _follow_case(self) -> None:
        if self.isVisible():
            self._mark_out_of_date()

    def _catch_up(self) -> None:
        self._mark_out_of_date()
        if self._is_current:
            return
        self._is_current, saved = True, self.document.current_plan
        self.list_plans(self.plan_chooser, saved)
        for control in (self.plan_chooser, self.export_button, self.report_button):
            control.setEnabled(saved is not None)
        is_unsound = saved is not None and saved.plan.owes_unsold_units
        self.old_rule.show_notice(Notice(translated(OLD_BACKLOG_RULE) if is_unsound else "", theme.Status.ERROR))
        if saved is not None:
            self.show_plan(saved)
        self._empty.setVisible(saved is None)
        self.body.setVisible(saved is not None)

    def _mark_out_of_date(self) -> None:
        saved = self.document.current_plan
        if saved is None or not self.document.plan_is_out_of_date:
            self.out_of_date.clear()
            return
        text = self.tr("Out of date: the inputs have changed since this plan was made. Press Solve (F5) for a new one.")
        offer = self.tr("Restore its inputs")
        self.out_of_date.show_notice(Notice(text, theme.Status.WARNING, offer, lambda: self.restore_inputs(saved)))

    def _export(self) -> None:
        from ui.transfer.export import export_plan

        if saved := self.document.current_plan:
            export_plan(self, saved.plan)

    def _report(self) -> None:
        from ui.report.plan_report import report_pdf

        if saved := self.document.current_plan:
            name = " - ".join(part for part in (saved.plan.case.settings.name, saved.name) if part)
            answers = self.document.answers and self.document.answers.narrowed_to(self.document.case)
            save_as(self, name, self.tr("PDF report"), ".pdf", lambda: report_pdf(saved, answers))
