"""The one read-only table, with copy and save."""

import math
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt
from PySide6.QtGui import QFont, QFontMetrics, QResizeEvent
from PySide6.QtWidgets import QHeaderView, QTableView, QWidget

from model.plan.presentation.listing import Listing
from model.text.wording import decimals_for
from ui.text import figure, plain_tooltip
from ui.widgets.copying import copy_cells
from ui.widgets.entry_text import exact_text
from ui.widgets.sharing import Sharing
from ui.widgets.tones import tone_colour
from ui.widgets.words import WORDS

if TYPE_CHECKING:
    import pandas as pd

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
ROOT = QModelIndex()

_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_PADDING = 14
_WIDEST_COLUMN = 420
_MEASURED_ROWS = 60


class ListingModel(QAbstractTableModel):
    """The listing's frozen columns are joined into the row headings, which stay in view."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.listing = Listing()
        self._strong = QFont()
        self._strong.setWeight(QFont.Weight.DemiBold)

    def show_listing(self, listing: Listing) -> None:
        self.beginResetModel()
        self.listing = listing
        self.endResetModel()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.listing.rows)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.listing.headings) - self.listing.frozen

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role not in _ROLES or not index.isValid():
            return None
        row, column = index.row(), index.column() + self.listing.frozen
        if role == _DISPLAY:
            return self.listing.text(row, column, WORDS)
        if role == _ALIGNMENT:
            return _RIGHT if self.listing.holds_numbers[column] else _LEFT
        if role == _FONT:
            return self._strong if row in self.listing.strong_rows else None
        if role == _FOREGROUND:
            tone = self.listing.tones.get((row, column))
            return tone and tone_colour(tone)
        cell = self.listing.rows[row][column]
        return plain_tooltip(cell if isinstance(cell, str) else figure(cell, decimals_for(cell, 10)))

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role not in _ROLES or role == _FOREGROUND:
            return None
        across = orientation == Qt.Orientation.Horizontal
        if not 0 <= section < (self.columnCount() if across else len(self.listing.rows)):
            return None
        if role == _ALIGNMENT:
            return _RIGHT if across and self.listing.holds_numbers[section + self.listing.frozen] else _LEFT
        if role == _FONT:
            return self._strong if not across and section in self.listing.strong_rows else None
        text = self.listing.headings[section + self.listing.frozen] if across else self.row_heading(section)
        return text if role == _DISPLAY else plain_tooltip(text)

    def row_heading(self, row: int) -> str:
        columns = (column for column in range(self.listing.frozen) if column not in self.listing.implied)
        return WORDS.names((self.listing.text(row, column, WORDS) for column in columns), " · ")


# Looking up an enum member is slow, and a view asks for seven roles of every cell.
_ROLES = _DISPLAY, _ALIGNMENT, _FONT, _FOREGROUND, _ = tuple(
    int(role)
    for role in (Role.DisplayRole, Role.TextAlignmentRole, Role.FontRole, Role.ForegroundRole, Role.ToolTipRole)
)


class TableView(QTableView):
    def __init__(self, parent: QWidget | None = None, model: ListingModel | None = None) -> None:
        super().__init__(parent)
        self._model = model or ListingModel()
        self._model.setParent(self)
        self._name = ""
        self._widths: list[int] = []
        self._heading_width = 0
        self.setModel(self._model)
        self.setAlternatingRowColors(True)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        for header in (self.horizontalHeader(), self.verticalHeader()):
            header.setHighlightSections(False)
            header.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.sharing = Sharing(self, self.tr("Copy"), self.copy, self.tr("Save table…"), self.save)
        self.sharing.add(self.tr("Copy whole table"), self.copy_all)

    @property
    def listing(self) -> Listing:
        return self._model.listing

    def show_frame(self, frame: "pd.DataFrame", name: str = "", *, frozen: int = 0) -> None:
        """`name` is suggested when the table is saved."""
        self.show_listing(Listing.of_frame(frame, frozen), name)

    def show_listing(self, listing: Listing, name: str = "") -> None:
        self._name = name
        self.setAccessibleName(name)
        self._model.show_listing(listing)
        self.verticalHeader().setVisible(listing.frozen > 0)
        self._measure()
        self._share_width()

    def fit_height(self, most_rows: int = 1000) -> None:
        """Be as tall as the rows, for a table in a page that scrolls."""
        rows = min(len(self.listing.rows), most_rows) * self.verticalHeader().defaultSectionSize()
        self.setFixedHeight(rows + self.horizontalHeader().sizeHint().height() + 2 * self.frameWidth())

    def copy(self) -> None:
        """The selected block; the whole table with its headings if nothing or everything is selected."""
        blocks = self.selectionModel().selection().toList()
        size = sum(block.width() * block.height() for block in blocks)
        if size in (0, self._model.rowCount() * self._model.columnCount()):
            self.copy_all()
            return
        rows = sorted({n for block in blocks for n in range(block.top(), block.bottom() + 1)})
        columns = sorted({n for block in blocks for n in range(block.left(), block.right() + 1)})
        cells = self.listing.exported()[1:]
        _put_on_clipboard([[cells[row][self.listing.frozen + n] for n in columns] for row in rows])

    def copy_all(self) -> None:
        _put_on_clipboard(self.listing.exported())

    def save(self) -> None:
        from ui.widgets.table_saving import save_table

        save_table(self, self.listing.frame(), self._name or self.tr("Table"))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._share_width()

    def _measure(self) -> None:
        """Measuring every cell, as Qt would, takes seconds on a large plan."""
        listing, strong = self.listing, self.font()
        strong.setWeight(QFont.Weight.DemiBold)
        width_of = QFontMetrics(strong if listing.strong_rows else self.font()).horizontalAdvance
        self._widths = []
        for column in range(listing.frozen, len(listing.headings)):
            texts = [
                listing.headings[column],
                *(listing.text(row, column, WORDS) for row in _widest_rows(listing, column)),
            ]
            self._widths.append(min(max(map(width_of, texts)) + _PADDING, _WIDEST_COLUMN))
        longest = sorted(range(len(listing.rows)), key=lambda row: -len(str(listing.rows[row][: listing.frozen])))[:8]
        headings = [self._model.row_heading(row) for row in (*longest, *sorted(listing.strong_rows)[:8])]
        self._heading_width = max(map(width_of, headings), default=0) + _PADDING

    def _share_width(self) -> None:
        heading_width = min(self._heading_width, max(self.width() // 2, 120)) if self.listing.frozen else 0
        self.verticalHeader().setFixedWidth(heading_width)
        bar = self.verticalScrollBar()
        room = self.contentsRect().width() - heading_width - (bar.sizeHint().width() if bar.maximum() else 0)
        spare = max(room - sum(self._widths), 0) // max(len(self._widths), 1)
        for column, width in enumerate(self._widths):
            self.setColumnWidth(column, width + spare)


def _widest_rows(listing: Listing, column: int) -> list[int]:
    def size(row: int) -> float:
        cell = listing.rows[row][column]
        return len(cell) if isinstance(cell, str) else math.log10(abs(cell) + 1) if cell == cell else 0

    rows = list(range(len(listing.rows)))
    return rows if len(rows) <= _MEASURED_ROWS else [*rows[:8], max(rows, key=size)]


def _put_on_clipboard(rows: list[list[str | float]]) -> None:
    texts = ([cell if isinstance(cell, str) else exact_text(cell) for cell in row] for row in rows)
    copy_cells(texts)
