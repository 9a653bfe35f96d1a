"""The list of the project's plans."""

from PySide6.QtCore import QDateTime, QLocale, Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QHBoxLayout, QInputDialog, QPushButton, QTableView, QVBoxLayout

from model.plan.presentation.figures import figures_of
from model.plan.presentation.listing import Listing, Tone
from model.plan.project import SavedPlan
from ui.document import Document
from ui.results.plan_page import PlanPage
from ui.widgets.parts import paragraph
from ui.widgets.sharing import sharing_button
from ui.widgets.table_view import TableView
from ui.widgets.words import WORDS


class SavedPlansPage(PlanPage):
    """The selected row is the plan on screen."""

    def __init__(self, document: Document) -> None:
        super().__init__(document, self.tr("Saved plans"))
        self.table = TableView()
        self.table.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.table.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.table.selectionModel().selectionChanged.connect(self._follow_selection)
        self.table.doubleClicked.connect(self._rename)
        self._listed: tuple[object, ...] = ()
        self._is_listing = False
        self.rename_button = QPushButton(self.tr("Rename…"))
        self.restore_button = QPushButton(self.tr("Restore its inputs"))
        self.restore_button.setToolTip(self.tr("Put the inputs that made this plan in place of the present ones"))
        self.delete_button = QPushButton(self.tr("Delete"))

        buttons = QHBoxLayout()
        commands = {
            self.rename_button: self._rename,
            self.restore_button: self._restore,
            self.delete_button: self._delete,
        }
        for button, command in commands.items():
            button.clicked.connect(command)
            buttons.addWidget(button)
        for key, command in ((Qt.Key.Key_F2, self._rename), (Qt.Key.Key_Delete, self._delete)):
            QShortcut(QKeySequence(key), self.table, command, context=Qt.ShortcutContext.WidgetShortcut)
        buttons.addStretch()
        buttons.addWidget(sharing_button(self.table))
        remark = self.tr("Every solve is kept with the inputs that made it. Undo takes back a deletion or a restore.")
        layout = QVBoxLayout(self.body)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(paragraph(remark, muted=True))
        layout.addLayout(buttons)
        layout.addWidget(self.table)
        document.case_changed.connect(self.invalidate)

    def show_plan(self, saved: SavedPlan) -> None:
        plans = self.document.plans
        self._is_listing = True
        if self._listed != (plans, self.document.case):
            self._listed = (plans, self.document.case)
            headings = [
                *(self.tr("Plan"), self.tr("Made"), self.tr("Model"), self.tr("Inputs"), self.tr("Proven within")),
                *(self.tr("Currency"), self.tr("Expected profit"), self.tr("Worst scenario"), self.tr("Score")),
            ]
            unsound = (row for row, each in enumerate(plans) if each.plan.owes_unsold_units)
            tones = {(row, column): Tone.BAD for row in unsound for column in range(len(headings))}
            listing = Listing(headings, [self._row(each) for each in plans], tones=tones).without_empty_columns()
            self.table.show_listing(listing, self.tr("Saved plans"))
        if self.table.currentIndex().row() != plans.index(saved):
            self.table.selectRow(plans.index(saved))
        self._is_listing = False
        self.restore_button.setEnabled(self.document.plan_is_out_of_date)

    def _row(self, saved: SavedPlan) -> list[str | float]:
        plan, figures = saved.plan, figures_of(saved.plan)
        made = QDateTime.fromSecsSinceEpoch(int(saved.created.timestamp()))
        return [
            saved.name,
            QLocale().toString(made, QLocale.FormatType.ShortFormat),
            self.tr("old rule: cannot be carried out") if plan.owes_unsold_units else WORDS.say(plan.formulation),
            self.tr("as now") if plan.case.has_inputs_of(self.document.case) else self.tr("differ"),
            "–" if plan.gap is None else WORDS.gap(plan.gap),
            plan.case.settings.currency,
            figures.accounts.expected_profit,
            float(figures.accounts.profit[figures.worst_scenario]),
            plan.objective,
        ]

    def _follow_selection(self) -> None:
        rows = self.table.selectionModel().selectedRows()
        if rows and not self._is_listing:
            self.document.show_plan(self.document.plans[rows[0].row()])

    def _rename(self) -> None:
        if saved := self.document.current_plan:
            name, accepted = QInputDialog.getText(self, self.tr("Rename plan"), self.tr("Name:"), text=saved.name)
            if accepted and name.strip():
                self.document.rename_plan(saved, name.strip())

    def _restore(self) -> None:
        if saved := self.document.current_plan:
            self.restore_inputs(saved)

    def _delete(self) -> None:
        if saved := self.document.current_plan:
            self.document.remove_plan(saved)
