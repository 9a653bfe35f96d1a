"""The grid in which a planner overwrites a plan's prices."""

from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QAbstractItemDelegate, QTableView

from model.case.edits.values import EditError
from model.studies.price_trial import PriceList, PriceNotAllowed
from ui import theme
from ui.text import plain_tooltip
from ui.widgets.entry_text import exact_text, read_number
from ui.widgets.grid.pasting import read_block, span
from ui.widgets.table_view import Index, ListingModel, Role, TableView
from ui.widgets.words import WORDS

Entries = dict[tuple[int, int], str | float]


class _PriceModel(ListingModel):
    edited = Signal()
    refused = Signal(str)

    prices: PriceList

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable if index.isValid() else super().flags(index)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if not index.isValid() or role not in _OWN_ROLES:
            return super().data(index, role)
        cell = index.row(), index.column()
        price, planned = self.prices.prices[cell], self.prices.planned[cell]
        if role == Role.EditRole:
            return exact_text(price)
        if role == Role.BackgroundRole:
            return theme.status_background(theme.Status.WARNING) if price != planned else None
        text = self.tr("The plan has {price}. Allowed: {allowed}.")
        return plain_tooltip(text.format(price=WORDS.number(planned, 7), allowed=self.prices.allowed(*cell, WORDS)))

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        return index.isValid() and self.enter({(index.row(), index.column()): str(value)})

    def enter(self, entries: Entries) -> bool:
        """All or none of them. An empty entry returns to the plan's price."""
        try:
            numbers = {cell: self._read(cell, entry) for cell, entry in entries.items()}
            self.prices = self.prices.with_prices(numbers, WORDS)
        except PriceNotAllowed as error:
            self.refused.emit(str(error))
            return False
        self.listing = self.prices.listing(WORDS)
        self.dataChanged.emit(self.index(0, 0), self.index(self.rowCount() - 1, self.columnCount() - 1))
        self.edited.emit()
        return True

    def _read(self, cell: tuple[int, int], entry: str | float) -> float:
        if not isinstance(entry, str):
            return entry
        try:
            return read_number(entry) if entry.strip() else float(self.prices.planned[cell])
        except EditError as error:
            raise PriceNotAllowed(f"{self.prices.place(*cell, WORDS)}: {error}") from error


_OWN_ROLES = tuple(int(role) for role in (Role.EditRole, Role.BackgroundRole, Role.ToolTipRole))


class PriceGrid(TableView):
    def __init__(self) -> None:
        model = _PriceModel()
        super().__init__(model=model)
        self._prices = model
        self.edited, self.refused = model.edited, model.refused
        triggers = QTableView.EditTrigger
        self.setEditTriggers(triggers.DoubleClicked | triggers.EditKeyPressed | triggers.AnyKeyPressed)
        self.sharing.add(self.tr("Paste"), self.paste)

    @property
    def prices(self) -> PriceList:
        return self._prices.prices

    def show_prices(self, prices: PriceList) -> None:
        self._prices.prices = prices
        self.show_listing(prices.listing(WORDS), self.tr("Prices"))

    def commit_pending_edit(self) -> bool:
        """Enter what is being typed. False if it was refused."""
        before = self.prices
        if editor := self.indexWidget(self.currentIndex()):
            self.commitData(editor)
            self.closeEditor(editor, QAbstractItemDelegate.EndEditHint.NoHint)
        return editor is None or self.prices is not before

    def paste(self) -> None:
        block, selected = read_block(QGuiApplication.clipboard().mimeData()), self.selectionModel().selection().toList()
        if not selected or 0 in block.shape:
            return
        area, (height, width), (most_rows, most_columns) = selected[0], block.shape, self.prices.prices.shape
        rows = span(range(area.top(), area.bottom() + 1), height, most_rows, ())
        columns = span(range(area.left(), area.right() + 1), width, most_columns, ())
        if rows.stop > most_rows or columns.stop > most_columns:
            self.refused.emit(self.tr("The copied block does not fit here. Copy the prices without their headings."))
            return
        sources = {(r, c): ((r - rows.start) % height, (c - columns.start) % width) for r in rows for c in columns}
        self._prices.enter({cell: block.numbers.get((r, c), block.texts[r][c]) for cell, (r, c) in sources.items()})

    def scale_selection(self, percent: float) -> None:
        """Rounded to the price step, if there is one."""
        step, prices = self.prices.plan.case.settings.price_step, self.prices.prices * (1 + percent / 100)
        prices = (prices / step).round() * step if step else prices
        self._prices.enter({cell: float(prices[cell]) for cell in self._selected_cells()})

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Paste):
            self.paste()
        elif event.key() == Qt.Key.Key_Delete:
            self._prices.enter(dict.fromkeys(self._selected_cells(), ""))
        else:
            super().keyPressEvent(event)

    def _selected_cells(self) -> list[tuple[int, int]]:
        return [(index.row(), index.column()) for index in self.selectedIndexes()]
