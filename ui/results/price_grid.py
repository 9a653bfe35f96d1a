"""The grid in which a planner overwrites a plan's prices."""

from collections.abc import Collection, Iterable, Mapping

import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QMenu

from model.case.edits.values import EditError
from model.plan.presentation.listing import Listing
from model.studies.price_trial import PriceList, PriceNotAllowed
from ui.theme import Status
from ui.widgets.entry_text import read_number
from ui.widgets.grid.model import GridCell, GridModel, Position
from ui.widgets.grid.view import GridView
from ui.widgets.words import WORDS


class PriceSheet(GridModel):
    edited = Signal()

    prices: PriceList

    def __init__(self) -> None:
        super().__init__(WORDS.say("Prices"))
        self.listing = Listing()

    def show_prices(self, prices: PriceList) -> None:
        with self.reshaping():
            self._take(prices)
        self.announce_values()

    def shape(self) -> tuple[int, int]:
        return len(self.listing.rows), len(self.listing.headings) - self.listing.frozen

    def heading_titles(self) -> list[str]:
        return list(self.listing.headings[: self.listing.frozen])

    def row_heading(self, row: int) -> list[str]:
        return [str(name) for name in self.listing.rows[row][: self.listing.frozen]]

    def column_heading(self, column: int) -> list[str]:
        return [self.listing.headings[self.listing.frozen + column]]

    def make_cell(self, row: int, column: int) -> GridCell:
        text = self.listing.text(row, self.listing.frozen + column, WORDS)
        return GridCell(text, is_typed=True, tint=Status.WARNING if self._changed[row, column] else None)

    def widest_texts(self, column: int) -> Iterable[str]:
        prices = self.prices.prices[:, column]
        rows = {prices.argmax(), prices.argmin(), np.argmax(self.listing.row_decimals)}
        return [f"{self.cell(int(row), column).text}00" for row in rows]

    def value(self, row: int, column: int) -> float:
        return float(self.prices.prices[row, column])

    def explanation(self, row: int, column: int) -> str:
        return self.tr("The plan has {price}. Allowed: {allowed}.").format(
            price=WORDS.number(self.prices.planned[row, column], 7), allowed=self.prices.allowed(row, column, WORDS)
        )

    def enter(self, texts: Mapping[Position, str], label: str = "") -> None:
        """An empty text returns to the plan's price."""
        self._set({cell: self._read(cell, text) for cell, text in texts.items()})

    def scale(self, cells: Collection[Position], percent: float, label: str) -> None:
        """Rounded to the price step, if there is one."""
        step, prices = self.prices.plan.case.settings.price_step, self.prices.prices * (1 + percent / 100)
        prices = (prices / step).round() * step if step else prices
        self._set({cell: float(prices[cell]) for cell in cells})

    def _read(self, cell: Position, text: str) -> float:
        try:
            return read_number(text) if text.strip() else float(self.prices.planned[cell])
        except EditError as error:
            raise EditError(f"{self.prices.place(*cell, WORDS)}: {error}") from error

    def _set(self, prices: dict[Position, float]) -> None:
        try:
            self._take(self.prices.with_prices(prices, WORDS))
        except PriceNotAllowed as error:
            raise EditError(str(error)) from error
        self.announce_values()
        self.edited.emit()

    def _take(self, prices: PriceList) -> None:
        self.prices, self.listing, self._changed = prices, prices.listing(WORDS), prices.changed


class PriceGrid(GridView):
    sheet: PriceSheet

    def __init__(self) -> None:
        super().__init__(PriceSheet())
        self.sheet.setParent(self)
        self.menu_opening.connect(self._extend_menu)

    @property
    def prices(self) -> PriceList:
        return self.sheet.prices

    def _extend_menu(self, menu: QMenu) -> None:
        menu.addSeparator()
        menu.addAction(self.tr("Save table…"), self._save)

    def _save(self) -> None:
        from ui.widgets.table_saving import save_table

        save_table(self, self.sheet.listing.frame(), self.sheet.title)
