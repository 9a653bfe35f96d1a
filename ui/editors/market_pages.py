"""The tables of the market that one choice can fill, or turn into another form."""

from collections.abc import Callable

from PySide6.QtWidgets import QComboBox, QDoubleSpinBox, QHBoxLayout, QWidget

from model.case.case import Case
from model.case.declarations import DemandForm, Table
from model.case.dimensions import PLANT
from model.case.edits.demand import CurveConversion, split_by_plant, to_curves
from model.case.edits.prices import (
    Band,
    band_of,
    periods_in_a_year,
    price_list_lengths,
    price_list_of,
    with_band,
    with_price_list,
)
from model.case.edits.values import EditError
from model.case.problems import errors_in
from model.case.schema import TABLES
from ui.document import Document
from ui.editors.page import button
from ui.editors.table_page import TablePage
from ui.text import plain_label, translated
from ui.widgets.questions import ask


class ForecastPage(TablePage):
    def __init__(self, document: Document, table: Table) -> None:
        super().__init__(document, table)
        attempt = self.grid.selection.attempt
        tip = self.tr("For plants that each have their own customers.")
        self.split_button = button(self.tr("Split by plant…"), tip, lambda: attempt(lambda _: self._split()))
        tip = self.tr("Say the same demand as the paper does, by a base demand and slopes.")
        self.curves_button = button(self.tr("Turn into curves…"), tip, lambda: attempt(lambda _: self._to_curves()))
        tip = self.tr("Estimate an elasticity from your past prices and sales.")
        self.fit_button = button(self.tr("Fit from history…"), tip, lambda: self.fit_requested.emit("elasticities"))
        tip = self.tr("Add, rename or remove periods.")
        self.periods_button = button(self.tr("Periods…"), tip, lambda: self.page_requested.emit("periods"))
        self._add_title_button(self.periods_button)
        self._add_title_button(self.fit_button)
        self._add_title_button(self.split_button)
        self._add_title_button(self.curves_button)

    def _refresh(self) -> None:
        super()._refresh()
        case = self.document.case
        is_in_use = case.demand_form == self._table.name and case.has_entries(self._table)
        self.curves_button.setVisible(is_in_use)
        self.split_button.setVisible(
            is_in_use and case.demand_form is DemandForm.FORECAST and len(case.names[PLANT]) > 1
        )

    def _split(self) -> None:
        self._convert(split_by_plant, self.tr("Split the forecast by plant"), self.tr("Split"))

    def _to_curves(self) -> None:
        self._convert(to_curves, self.tr("Turn the forecast into curves"), self.tr("Turn into curves"))

    def _convert(self, convert: Callable[[Case], CurveConversion], label: str, answer: str) -> None:
        if not self.commit_pending_edit():
            return
        if errors_in(self.document.problems):
            raise EditError(self.tr("Correct the errors in the Problems panel first."))
        conversion = convert(self.document.case)
        explanation = "\n\n".join([*map(translated, conversion.changes), self.tr("Only Undo takes this back.")])
        if ask(self, label, explanation, drastic=answer):
            self.document.edit(label, conversion.case)
            self.table_requested.emit(conversion.case.demand_form.value, "", ())


class PriceListChoice(QComboBox):
    """How often prices may change."""

    def offer(self, per_year: int, chosen: int | None) -> None:
        self.clear()
        self.setAccessibleName(self.tr("How often prices may change"))
        self.setPlaceholderText(self.tr("As in Price rules"))
        for length, word in price_list_lengths(per_year).items():
            text = (
                self.tr("{how_often} (every {count} periods)") if length > 1 else self.tr("{how_often} (every period)")
            )
            self.addItem(text.format(how_often=translated(word), count=length), length)
        self.setCurrentIndex(self.findData(chosen))


class PricesPage(TablePage):
    """The price bounds or the price rules."""

    def __init__(self, document: Document, table: Table) -> None:
        super().__init__(document, table)
        self.price_list = PriceListChoice(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.price_list.activated.connect(lambda: self._attempt(self._set_price_list))
        self.below, self.above = (
            self._percentage(self.tr("Below the list price"), 100),
            self._percentage(self.tr("Above the list price"), 1000),
        )
        tip = self.tr("Replace all the bounds. With a forecast, they then move with the list prices.")
        self.band_button = button(self.tr("Set the bounds"), tip, lambda: self._attempt(self._set_band))
        self._band, tools = QWidget(), QWidget()
        band, row = QHBoxLayout(self._band), QHBoxLayout(tools)
        band.setContentsMargins(0, 0, 24, 0)
        row.setContentsMargins(0, 0, 0, 0)
        for part in (
            plain_label(self.tr("From the list price: down")),
            self.below,
            plain_label(self.tr("up")),
            self.above,
            self.band_button,
        ):
            band.addWidget(part)
        for tool in (self._band, plain_label(self.tr("Prices change")), self.price_list):
            row.addWidget(tool)
        row.addStretch()
        self._add_tools(tools)

    def _refresh(self) -> None:
        super()._refresh()
        case = self.document.case
        self.price_list.offer(periods_in_a_year(case), price_list_of(case))
        self._band.setVisible(self._table.name == "price_bounds" and bool(case.entries["list_price"]))
        band = band_of(case) if case.has_entries(TABLES["price_bounds"]) else Band(0, 0)
        for box, share in zip((self.below, self.above), band or (None, None), strict=True):
            box.setValue(box.minimum() if share is None else 100 * share)

    def _percentage(self, name: str, most: float) -> QDoubleSpinBox:
        box = QDoubleSpinBox(suffix="%", decimals=1, minimum=-1, maximum=most)
        # The minimum stands for bounds that are no one share of the list prices.
        box.setSpecialValueText(self.tr("varies"))
        box.setAccessibleName(name)
        return box

    def _attempt(self, edit: Callable[[], None]) -> None:
        self.grid.drop_pending_edit()
        self.grid.selection.attempt(lambda _: edit())

    def _set_band(self) -> None:
        band = Band(self.below.value() / 100, self.above.value() / 100)
        label = self.tr("Set the price bounds from {below} below the list price to {above} above")
        self.document.edit(
            label.format(below=self.below.text(), above=self.above.text()), with_band(self.document.case, band)
        )

    def _set_price_list(self) -> None:
        if (length := self.price_list.currentData()) != price_list_of(self.document.case):
            label = self.tr("Let prices change: {how_often}").format(how_often=self.price_list.currentText())
            self.document.edit(label, with_price_list(self.document.case, length))
