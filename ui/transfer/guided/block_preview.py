"""The first rows of a planner's sheet, with the cells of the selected columns marked."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtWidgets import QAbstractItemView, QTableView

from model.files.importing.guided.blocks import SheetBlock
from model.files.importing.guided.fields import Field
from model.files.sheets.cells import Percent, column_letters, is_number, text_of
from ui.theme import Status, muted_colour, status_background
from ui.widgets.entry_text import shown_text

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
_WIDEST_COLUMN = 200
_ROOT = QModelIndex()


class BlockPreview(QTableView):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName(self.tr("Preview of the sheet"))
        self.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.horizontalHeader().setMaximumSectionSize(_WIDEST_COLUMN)
        self.horizontalHeader().setResizeContentsPrecision(20)
        self._cells: _SheetModel | None = None

    def show_block(self, block: SheetBlock) -> None:
        self._cells = _SheetModel(block)
        self.setModel(self._cells)
        self.resizeColumnsToContents()

    def mark(self, fields: Sequence[Field]) -> None:
        if self._cells and fields:
            self._cells.marked = [(set(field.rows), set(field.columns)) for field in fields[:200]]
            self.scrollTo(self._cells.index(fields[0].rows[0], fields[0].columns[0]))
            self.viewport().update()


class _SheetModel(QAbstractTableModel):
    def __init__(self, block: SheetBlock) -> None:
        super().__init__()
        self._block, self._rows = block, {block.header_row, *block.rows}
        self.marked: list[tuple[set[int], set[int]]] = []

    def rowCount(self, parent: Index = _ROOT) -> int:
        return len(self._block.sheet.rows)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return self._block.sheet.width

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role != Role.DisplayRole:
            return None
        return column_letters(section) if orientation == Qt.Orientation.Horizontal else str(section + 1)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        row, at = index.row(), index.column()
        cell = self._block.sheet.cell(row, at)
        if role == Role.DisplayRole:
            return shown_text(cell) if isinstance(cell, float) and not isinstance(cell, Percent) else text_of(cell)
        if role == Role.TextAlignmentRole and is_number(cell):
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        if role == Role.ForegroundRole and (row not in self._rows or at not in self._block.headings):
            return muted_colour()
        if role == Role.BackgroundRole and any(row in rows and at in columns for rows, columns in self.marked):
            return status_background(Status.NOTE)
        return None
