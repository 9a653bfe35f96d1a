"""What a grid needs from the sheet behind it, whatever that holds."""

import math
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QFont

from model.case.edits.values import EditError
from model.case.problems import Problem
from ui.text import plain_tooltip, translated
from ui.theme import Status, muted_colour
from ui.widgets.entry_text import exact_text
from ui.widgets.grid.pasting import PastedBlock
from ui.widgets.notice import Notice

Index = QModelIndex | QPersistentModelIndex
Position = tuple[int, int]
"""A row and a column."""

NO_PARENT = QModelIndex()
_READ_ONLY = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable


class GridCell(NamedTuple):
    text: str
    is_typed: bool
    """If not, it stands in grey italics."""
    is_name: bool = False
    problem: Problem | None = None
    tint: Status | None = None
    is_ticked: bool | None = None
    """None unless the cell is a tick box."""
    is_locked: bool = False


class GridModel(QAbstractTableModel):
    """A subclass gives `shape`, the headings, `make_cell`, `value` and `enter`; the rest has defaults.

    It changes its rows or columns within `reshaping`, and calls `announce_values` after every change.
    """

    noticed = Signal(Notice)
    refreshed = Signal()

    def __init__(self, title: str, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.title = title
        self._cells: dict[Position, GridCell] = {}

    def shape(self) -> tuple[int, int]:
        """How many rows and columns there are."""
        raise NotImplementedError

    def heading_titles(self) -> list[str]:
        """What each part of a row's heading names."""
        raise NotImplementedError

    def row_heading(self, row: int) -> list[str]:
        raise NotImplementedError

    def column_heading(self, column: int) -> list[str]:
        """One or two lines."""
        raise NotImplementedError

    def make_cell(self, row: int, column: int) -> GridCell:
        raise NotImplementedError

    def value(self, row: int, column: int) -> float:
        """NaN if the cell holds no one figure."""
        raise NotImplementedError

    def enter(self, texts: Mapping[Position, str], label: str = "") -> None:
        """Enter all of these as one step, or raise `EditError` and enter none. Empty text clears a cell."""
        raise NotImplementedError

    def clear(self, cells: Collection[Position], label: str) -> None:
        self.enter(dict.fromkeys(cells, ""), label)

    def scale(self, cells: Collection[Position], percent: float, label: str) -> None:
        scaled = {cell: self.value(*cell) * (1 + percent / 100) for cell in cells}
        self.enter({cell: exact_text(value) for cell, value in scaled.items() if math.isfinite(value)}, label)

    def take_block(self, block: PastedBlock, start: Position) -> bool:
        """Enter a pasted block by its own headings. False leaves it to be pasted by position."""
        return False

    def exact_text(self, row: int, column: int) -> str:
        """For editing and copying."""
        return exact_text(self.value(row, column))

    def explanation(self, row: int, column: int) -> str:
        return ""

    def heading_help(self, section: int, orientation: Qt.Orientation) -> str:
        return ""

    def widest_texts(self, column: int) -> Iterable[str]:
        """Texts among which is the column's widest. A large sheet finds them without making every cell."""
        return [self.cell(row, column).text for row in range(self.rowCount())]

    def choices(self, row: int, column: int) -> Sequence[str]:
        """What to suggest while the cell is typed in."""
        return ()

    def holds_names(self, column: int) -> bool:
        return False

    def varies(self, row: int, column: int) -> bool:
        """Whether the cell stands for several that differ."""
        return False

    def lines_for_all(self, orientation: Qt.Orientation) -> frozenset[int]:
        """The rows or columns that others inherit from."""
        return frozenset()

    def room(self) -> tuple[float, float]:
        """How many rows and columns a paste may fill."""
        return self.shape()

    def how_to_make_room(self) -> str:
        return ""

    def is_for_all(self, row: int, column: int) -> bool:
        rows, columns = self.lines_for_all(Qt.Orientation.Vertical), self.lines_for_all(Qt.Orientation.Horizontal)
        return row in rows or column in columns

    def cell(self, row: int, column: int) -> GridCell:
        if (row, column) not in self._cells:
            self._cells[row, column] = self.make_cell(row, column)
        return self._cells[row, column]

    @contextmanager
    def reshaping(self) -> Iterator[None]:
        self.beginResetModel()
        self._cells = {}
        try:
            yield
        finally:
            self.endResetModel()

    def announce_values(self) -> None:
        self._cells = {}
        if self.rowCount() and self.columnCount():
            self.dataChanged.emit(self.index(0, 0), self.index(self.rowCount() - 1, self.columnCount() - 1))
        self.refreshed.emit()

    def rowCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else self.shape()[0]

    def columnCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else self.shape()[1]

    def flags(self, index: Index) -> Qt.ItemFlag:
        if not index.isValid():
            return Qt.ItemFlag.NoItemFlags
        is_locked = self.cell(index.row(), index.column()).is_locked
        return _READ_ONLY if is_locked else _READ_ONLY | Qt.ItemFlag.ItemIsEditable

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if not index.isValid():
            return None
        row, column = index.row(), index.column()
        match role:
            case Qt.ItemDataRole.DisplayRole:
                return self.cell(row, column).text
            case Qt.ItemDataRole.EditRole:
                return self.exact_text(row, column)
            case Qt.ItemDataRole.ToolTipRole:
                return plain_tooltip(self.explanation(row, column))
            case Qt.ItemDataRole.AccessibleDescriptionRole:
                return self.explanation(row, column)
            case Qt.ItemDataRole.ForegroundRole if not self.cell(row, column).is_typed:
                return muted_colour()
            case Qt.ItemDataRole.FontRole if not self.cell(row, column).is_typed:
                font = QFont()
                font.setItalic(True)
                return font
        return None

    def setData(self, index: Index, value: Any, role: int = Qt.ItemDataRole.EditRole) -> bool:
        if not index.isValid() or role != Qt.ItemDataRole.EditRole:
            return False
        self.noticed.emit(Notice(""))
        try:
            self.enter({(index.row(), index.column()): str(value)})
        except EditError as error:
            self.noticed.emit(Notice(translated(str(error)), Status.ERROR))
            return False
        return True

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        is_row = orientation == Qt.Orientation.Vertical
        if not 0 <= section < (self.rowCount() if is_row else self.columnCount()):
            return None
        if role not in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.ToolTipRole):
            return None
        heading = ", ".join(filter(None, self.row_heading(section) if is_row else self.column_heading(section)))
        if role == Qt.ItemDataRole.DisplayRole:
            return heading
        return plain_tooltip(f"{heading}\n{self.heading_help(section, orientation)}".strip())
