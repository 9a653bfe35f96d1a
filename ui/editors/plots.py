"""The small plots under a grid: the selected rows and, for prices and curves, the demand across the price range."""

import math
from bisect import bisect_left
from collections.abc import Sequence

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QHBoxLayout, QTabWidget, QWidget

from model.case.case import Case
from model.case.declarations import Column, DemandForm, ProductKind, Table
from model.case.dimensions import Dimension
from model.case.resolution import ALL, Key
from model.case.schema import COLUMNS
from model.checks.entries import LARGEST_VALUE
from model.text.units import Unit
from model.text.wording import isolated
from ui.editors.price_preview import PricePreview
from ui.editors.table_model import TableModel
from ui.text import plain_label, translated
from ui.theme import Status, colour_text
from ui.widgets.entry_text import is_share, names_in, shown_text, unit_of
from ui.widgets.notice import Notice, NoticeBar
from ui.widgets.plots.chart import Chart, Series, Style
from ui.widgets.plots.plot import Plot

_PRICE_TABLES = (
    "price_bounds",
    "curves",
    "rival_price_bounds",
    "rival_curves",
    "list_prices",
    "elasticities",
    "rival_prices",
)
_FORECASTS = ("forecast", "plant_forecast")
_MARKET_KEYS = (Dimension.PRODUCT, Dimension.PLANT, Dimension.PERIOD)
_FEW_ROWS, _MOST_ROWS, _MOST_BARS = 3, 8, 12
_HEIGHT = 170


class Plots(QTabWidget):
    def __init__(self, sheet: TableModel) -> None:
        super().__init__()
        self._sheet = sheet
        self.setDocumentMode(True)
        self.setTabBarAutoHide(True)
        self.setTabPosition(QTabWidget.TabPosition.South)
        self.market = MarketPlots() if sheet.table.name in (*_PRICE_TABLES, *_FORECASTS) else None
        if self.market:
            self.addTab(self.market, self.tr("Demand and the rivals' answer"))
        self.rows = Plot()
        self.insertTab(0 if sheet.table.name in _FORECASTS else 1, self.rows, self.tr("Selected rows"))
        self.setCurrentIndex(0)

    @property
    def has_content(self) -> bool:
        return self.market is not None or self._sheet.layout.has_periods or self._sheet.rowCount() > 2

    def sizeHint(self) -> QSize:
        return QSize(400, _HEIGHT + (50 if self.market else 0))

    def show_selection(self, current: Key, rows: Sequence[int]) -> None:
        if self.market:
            self.market.show_market(self._sheet.case, self._sheet.table, current)
        if rows:
            self.rows.show_chart(self._across_periods(rows) if self._sheet.layout.has_periods else self._as_bars(rows))

    def _colours(self, rows: Sequence[int]) -> list[int]:
        """Scenarios keep the colours that they have in the plan, where that tells the rows apart."""
        scenarios, own = self._sheet.case.names[Dimension.SCENARIO], list(range(len(rows)))
        if Dimension.SCENARIO not in self._sheet.layout.row_keys:
            return own
        names = [self._sheet.layout.rows[row].key[self._sheet.table.keys.index(Dimension.SCENARIO)] for row in rows]
        return [scenarios.index(name) for name in names] if len(set(names) - {ALL}) == len(rows) else own

    def _across_periods(self, rows: Sequence[int]) -> Chart:
        """A row for all that has no figures of its own stands for the rows below it."""
        sheet = self._sheet
        periods = range(1, sheet.columnCount())
        if len(rows) == 1 and all(math.isnan(self._value(rows[0], column)) for column in periods):
            chosen = sheet.layout.rows[rows[0]]
            below = enumerate(sheet.layout.rows[rows[0] :], rows[0])
            single = [row for row, line in below if not line.is_for_all and line.column == chosen.column]
            rows = single[:_FEW_ROWS] if chosen.is_for_all and single else rows
        series = [
            Series(self._name_of(row), [self._value(row, column) for column in periods], colour=colour)
            for row, colour in zip(rows, self._colours(rows[:_MOST_ROWS]), strict=False)
        ]
        units = {self._unit(sheet.address(row, 0)[0]) for row in rows[:_MOST_ROWS]}
        return Chart(
            series,
            title=self._title(rows, _MOST_ROWS),
            y_label=units.pop() if len(units) == 1 else "",
            categories=sheet.case.names[Dimension.PERIOD],
        )

    def _as_bars(self, rows: Sequence[int]) -> Chart:
        """The figures that share the first one's unit. One selected row is drawn among its neighbours."""
        sheet = self._sheet
        if len(rows) < 2:
            single = [row for row, line in enumerate(sheet.layout.rows) if not line.is_for_all]
            rows = single[bisect_left(single, rows[0]) // _MOST_BARS * _MOST_BARS :][:_MOST_BARS]
        title, rows = self._title(rows, 4 * _MOST_BARS), rows[: 4 * _MOST_BARS]
        figures = [line.column for line in sheet.layout.columns if line.column]
        series = [
            Series(translated(each.label), [self._value(row, n) for row in rows], colour=n, style=Style.BARS)
            for n, each in enumerate(figures)
            if each.unit is figures[0].unit
        ]
        unit = self._unit(figures[0])
        # A line for each name, since side by side they would all be cut off after the first.
        return Chart(
            series, title=title, y_label=unit, categories=["\n".join(self._sheet.row_names(row)) for row in rows]
        )

    def _value(self, row: int, column: int) -> float:
        """A figure that the checks refuse as too large would overflow the axis."""
        value = self._sheet.value(row, column)
        if not abs(value) <= LARGEST_VALUE:
            return math.nan
        return 100 * value if is_share(self._sheet.address(row, column)[0]) else value

    def _unit(self, column: Column) -> str:
        return "%" if is_share(column) else unit_of(column, self._sheet.case.settings.currency)

    def _title(self, rows: Sequence[int], most: int) -> str:
        return self.tr("The first {count} selected rows").format(count=most) if len(rows) > most else ""

    def _name_of(self, row: int) -> str:
        return ", ".join(map(isolated, self._sheet.row_names(row)))


class MarketPlots(QWidget):
    """The market of the cell under the cursor; of the first product, plant or period where the cell is for all."""

    def __init__(self) -> None:
        super().__init__()
        self.demand, self.rivals = Plot(), Plot()
        self.warning = NoticeBar()
        """For the page to place, so that it stays in sight when the plots are folded away."""
        text = self.tr("The demand curve appears here once the demand and the prices are complete and correct.")
        self._excuse = plain_label(text, wrap=True)
        self._excuse.setAlignment(Qt.AlignmentFlag.AlignCenter)
        colour_text(self._excuse)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for part in (self._excuse, self.demand, self.rivals):
            layout.addWidget(part, 1)

    def show_market(self, case: Case, table: Table, key: Key) -> None:
        named = {dimension: name for dimension, name in zip(table.keys, key, strict=True) if name != ALL}
        index = [case.names[each].index(named[each]) if each in named else 0 for each in _MARKET_KEYS]
        is_sold = case.is_of_kind(ProductKind.SOLD)
        if Dimension.PRODUCT not in named and is_sold.any():
            index[0] = int(is_sold.argmax())
        preview = PricePreview.of(case, *index) if all(case.shape(_MARKET_KEYS)) and is_sold[index[0]] else None
        self.demand.setVisible(preview is not None)
        self.rivals.setVisible(preview is not None and bool(preview.rival_prices))
        self._excuse.setVisible(preview is None)
        if preview is None:
            self.warning.clear()
            return
        product, plant, period = case.key_at(_MARKET_KEYS, index)
        place = names_in((product, ALL if case.demand_form is DemandForm.FORECAST else plant, period))
        # A forecast of 0 is no mistake of units.
        self.warning.show_notice(self._warning(preview, place) if case.demand_form is DemandForm.CURVES else Notice(""))
        self._draw(case, preview, place)

    def _draw(self, case: Case, preview: PricePreview, place: str) -> None:
        price_unit = unit_of(COLUMNS["min_price"], case.settings.currency)
        x_label = self.tr("Our price, {unit}").format(unit=price_unit)
        marks = [(preview.lowest, self.tr("lowest")), (preview.highest, self.tr("highest"))]
        if preview.lowest == preview.highest:
            marks = [(preview.lowest, self.tr("fixed"))]
        rivals = case.names[Dimension.RIVAL]
        sales = [Series(self.tr("We can sell: {place}").format(place=place), preview.demand, preview.price)]
        if preview.rival_sales is not None:
            sales.append(Series(self.tr("Rivals sell"), preview.rival_sales, preview.price, None, Style.DASHED))
        units = translated(Unit.UNITS.template)
        self.demand.show_chart(
            Chart(sales, x_label=x_label, y_label=units, marks=marks, y_range=_with_headroom(sales, from_zero=True))
        )
        answers = [
            Series(name, price, preview.price, rivals.index(name) + 1) for name, price in preview.rival_prices.items()
        ]
        self.rivals.show_chart(
            Chart(
                answers, x_label=x_label, y_label=self.tr("Rivals' price"), marks=marks, y_range=_with_headroom(answers)
            )
        )

    def _warning(self, preview: PricePreview, place: str) -> Notice:
        if not preview.sells_nothing:
            return Notice("")
        text = self.tr("Nothing sells between {lowest} and {highest} for {place}.").format(
            lowest=shown_text(preview.lowest), highest=shown_text(preview.highest), place=place
        )
        if (last := preview.highest_selling_price) and last < preview.lowest:
            text += " " + self.tr("Demand ends near {price}.").format(price=shown_text(float(f"{last:.2g}")))
        return Notice(text + " " + self.tr("Are the prices and the demand curve in the same units?"), Status.WARNING)


def _with_headroom(series: Sequence[Series], *, from_zero: bool = False) -> tuple[float, float]:
    """A range with room above the lines for the labels of the bounds."""
    values = [float(value) for each in series for value in each.y] or [0]
    low, high = 0 if from_zero else 0.9 * min(values), max(values)
    return low, high + 0.4 * (high - low) or 1
