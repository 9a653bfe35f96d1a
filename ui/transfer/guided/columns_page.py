"""The first page of the guided import: what each column of each sheet is read as, above a preview."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import (
    QAbstractItemView,
    QHBoxLayout,
    QLabel,
    QListWidget,
    QPushButton,
    QSpinBox,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from model.files.importing.guided.fields import Field
from model.files.importing.guided.naming import Known, PlannerTable, known_names
from model.files.importing.guided.proposing import Proposals, completed, proposals_for
from model.files.importing.guided.uses import CONVERSIONS
from model.plan.import_mapping import OPEN, UNUSED, ColumnChoice, Names
from ui.text import plain_tooltip, translated
from ui.theme import Status, follow_theme, muted_colour, palette_colour, status_colour
from ui.transfer.guided.block_preview import BlockPreview
from ui.transfer.guided.choice_form import ChoiceForm, names_label, use_label
from ui.widgets.saving import busy_cursor


class ColumnsPage(QWidget):
    header_row_chosen = Signal(str, int)
    """The name of the sheet, and the row counted from 0."""

    def __init__(self) -> None:
        super().__init__()
        self.tables: Sequence[PlannerTable] = ()
        self.chosen: dict[Field, ColumnChoice] = {}
        """What the planner has decided. The rest are proposals, which follow."""
        self._proposals: Proposals = {}
        self._known: Known = {}
        self.sheets, self.columns, self.form, self.preview = QListWidget(), QTreeWidget(), ChoiceForm(), BlockPreview()
        self.add_files = QPushButton(self.tr("&Add files…"), autoDefault=False)
        self.header_row = QSpinBox()
        self.header_row.setSpecialValueText(self.tr("none"))
        self.header_row.setKeyboardTracking(False)
        self._lay_out()

        self.sheets.currentRowChanged.connect(self._show_table)
        self.columns.itemSelectionChanged.connect(self._follow_selection)
        self.form.use_chosen.connect(self._choose_use)
        self.form.unit_chosen.connect(lambda unit: self._change(lambda _, old: replace(old, unit=unit), alike=True))
        self.form.names_chosen.connect(self._choose_names)
        self.header_row.valueChanged.connect(self._choose_header_row)
        follow_theme(self, self._describe)

    @property
    def choices(self) -> dict[Field, ColumnChoice]:
        return {field: proposal.choice for field, proposal in self._proposals.items()}

    def show_tables(
        self, tables: Sequence[PlannerTable], chosen: Mapping[Field, ColumnChoice], proposals: Proposals
    ) -> None:
        row = self.sheets.currentRow()
        self.sheets.clear()
        self.tables, self.chosen = tables, dict(chosen)
        self._take(proposals)
        self.sheets.addItems([table.block.name for table in tables])
        self.sheets.setCurrentRow(min(max(row, 0), len(tables) - 1))

    def _lay_out(self) -> None:
        self.sheets.setAccessibleName(self.tr("Sheets"))
        self.sheets.setFixedWidth(210)
        self.sheets.setSpacing(2)
        self.sheets.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.columns.setAccessibleName(self.tr("Columns"))
        self.columns.setHeaderLabels(
            [self.tr("Your column"), self.tr("Read as"), self.tr("Unit"), self.tr("For"), self.tr("Why")]
        )
        self.columns.setRootIsDecorated(False)
        self.columns.setUniformRowHeights(True)
        self.columns.setSelectionMode(QAbstractItemView.SelectionMode.ExtendedSelection)
        self.columns.header().setMaximumSectionSize(600)
        label = QLabel(self.tr("&Headings in row"))
        label.setBuddy(self.header_row)
        rows = QHBoxLayout()
        rows.addWidget(label)
        rows.addWidget(self.header_row)
        left, right, layout = QVBoxLayout(), QVBoxLayout(), QHBoxLayout(self)
        left.addWidget(self.sheets, 1)
        left.addLayout(rows)
        left.addWidget(self.add_files)
        right.addWidget(self.columns, 1)
        right.addWidget(self.form)
        right.addWidget(self.preview, 1)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(left)
        layout.addLayout(right, 1)

    @property
    def _table(self) -> PlannerTable:
        return self.tables[self.sheets.currentRow()]

    @property
    def _selected(self) -> list[Field]:
        return [self._table.fields[index.row()] for index in self.columns.selectionModel().selectedRows()]

    def _take(self, proposals: Proposals) -> None:
        self._proposals = proposals
        self._known = known_names(self.tables, {field: each.choice.use for field, each in proposals.items()})

    def _show_table(self, row: int) -> None:
        self.columns.clear()
        if row < 0:
            return
        block, fields = self._table
        items = [QTreeWidgetItem([field.heading]) for field in fields]
        self.columns.addTopLevelItems(items)
        self.preview.show_block(block)
        self.header_row.blockSignals(True)
        self.header_row.setMaximum(len(block.sheet.rows))
        self.header_row.setValue(0 if block.header_row is None else block.header_row + 1)
        self.header_row.blockSignals(False)
        self._describe()
        first_open = (
            item for item, field in zip(items, fields, strict=True) if self._proposals[field].choice.use == OPEN
        )
        self.columns.setCurrentItem(next(first_open, items[0]))

    def _describe(self) -> None:
        if self.sheets.currentRow() < 0:
            return
        warning, ordinary = status_colour(Status.WARNING), palette_colour(QPalette.ColorRole.Text)
        for row, (block, fields) in enumerate(self.tables):
            count = sum(self._proposals[field].choice.use == OPEN for field in fields)
            item = self.sheets.item(row)
            item.setText(
                self.tr("{sheet}: {count} open").format(sheet=block.name, count=count) if count else block.name
            )
            item.setToolTip(plain_tooltip(block.sheet.file))
            item.setForeground(warning if count else ordinary)
        for row, field in enumerate(self._table.fields):
            proposal, line = self._proposals[field], self.columns.topLevelItem(row)
            assert line is not None
            choice = proposal.choice
            reason = translated(proposal.reason).replace("{figure}", use_label(proposal.guess))
            unit = translated(CONVERSIONS[choice.unit].label) if choice.unit else ""
            for at, text in enumerate((field.heading, use_label(choice.use), unit, names_label(choice.names), reason)):
                line.setText(at, text)
                line.setToolTip(at, plain_tooltip(text))
                line.setForeground(at, {OPEN: warning, UNUSED: muted_colour()}.get(choice.use, ordinary))
        for at in range(self.columns.columnCount() - 1):
            self.columns.resizeColumnToContents(at)
            self.columns.setColumnWidth(at, min(self.columns.columnWidth(at) + 16, 280))

    def _follow_selection(self) -> None:
        fields = self._selected if self.sheets.currentRow() >= 0 else []
        self.form.setEnabled(bool(fields))
        if fields:
            keys = {self._proposals[field].choice.use for field in self._table.fields}
            self.form.show_choice(self._table, fields[0], self._proposals[fields[0]], keys, self._known)
            self.preview.mark(fields)

    def _choose_use(self, use: str) -> None:
        self._change(lambda field, _: completed(self._table, field, use, self._proposals, self._known))

    def _choose_names(self, names: Names) -> None:
        """With several columns selected, “the plant of this heading” means each one's own."""
        first = self._selected[0].label
        self._change(
            lambda field, old: replace(
                old, names=tuple((key, field.label if name == first else name) for key, name in names)
            )
        )

    def _choose_header_row(self, row: int) -> None:
        if row:
            self.header_row_chosen.emit(self._table.block.sheet.name, row - 1)

    def _change(self, changed: Callable[[Field, ColumnChoice], ColumnChoice], *, alike: bool = False) -> None:
        """With `alike`, only the selected columns that are read as the first is."""
        old = {field: self._proposals[field].choice for field in self._selected}
        use = next(iter(old.values())).use
        self.chosen |= {
            field: changed(field, choice) for field, choice in old.items() if not alike or choice.use == use
        }
        with busy_cursor():
            self._take(proposals_for(self.tables, self.chosen))
        self._describe()
        self._follow_selection()
