"""The small plots under a grid: the selected rows and, for prices and curves, the demand across the price range."""

from collections.abc import Sequence

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QHBoxLayout, QTabWidget, QVBoxLayout, QWidget

from model.case.case import Case
from model.case.declarations import Dimension, Table, Unit
from model.case.resolution import ALL, Key
from model.case.schema import COLUMNS
from model.plan.wording import isolated
from ui.editors.notice import Notice, NoticeBar
from ui.editors.price_preview import PricePreview
from ui.editors.table_model import TableModel
from ui.editors.wording import names_in, shown_text, unit_of
from ui.results.chart import Chart, Series, Style
from ui.results.plot import Plot
from ui.text import translated
from ui.theme import Status

_PRICE_TABLES = ("price_bounds", "curves", "rival_price_bounds", "rival_curves")
_MARKET_KEYS = (Dimension.PRODUCT, Dimension.PLANT, Dimension.PERIOD)
_MOST_ROWS = 8
_HEIGHT = 170


class Plots(QTabWidget):
    def __init__(self, sheet: TableModel) -> None:
        super().__init__()
        self._sheet = sheet
        self.setDocumentMode(True)
        self.setTabBarAutoHide(True)
        self.setTabPosition(QTabWidget.TabPosition.South)
        self.market = MarketPlots() if sheet.table.name in _PRICE_TABLES else None
        if self.market:
            self.addTab(self.market, self.tr("Demand and the rivals' answer"))
        self.rows = Plot()
        self.addTab(self.rows, self.tr("Selected rows"))

    @property
    def has_content(self) -> bool:
        return self.market is not None or self._sheet.layout.has_periods or self._sheet.rowCount() > 2

    def sizeHint(self) -> QSize:
        return QSize(400, _HEIGHT + (50 if self.market else 0))

    def show_selection(self, current: Key, rows: Sequence[int]) -> None:
        if self.market:
            self.market.show_market(self._sheet.case, self._sheet.table, current)
        self.rows.show_chart(self._across_periods(rows) if self._sheet.layout.has_periods else self._as_bars(rows))

    def _across_periods(self, rows: Sequence[int]) -> Chart:
        sheet = self._sheet
        periods = range(1, sheet.columnCount())
        series = [
            Series(self._name_of(row), [sheet.figure(row, column).value for column in periods], colour=number)
            for number, row in enumerate(rows[:_MOST_ROWS])
        ]
        units = {unit_of(sheet.address(row, 0)[0], sheet.case.settings.currency) for row in rows[:_MOST_ROWS]}
        return Chart(
            series,
            title=self.tr("The first {count} selected rows").format(count=_MOST_ROWS) if rows[_MOST_ROWS:] else "",
            y_label=units.pop() if len(units) == 1 else "",
            categories=sheet.case.names[Dimension.PERIOD],
        )

    def _as_bars(self, rows: Sequence[int]) -> Chart:
        """The figures that share the first one's unit. One selected row is drawn among the others."""
        sheet = self._sheet
        if len(rows) < 2:
            rows = [row for row, line in enumerate(sheet.layout.rows) if not line.is_for_all]
        figures = [line.column for line in sheet.layout.columns if line.column]
        series = [
            Series(translated(each.label), [sheet.figure(row, n).value for row in rows], colour=n, style=Style.BARS)
            for n, each in enumerate(figures)
            if each.unit is figures[0].unit
        ]
        unit = unit_of(figures[0], sheet.case.settings.currency)
        return Chart(series, y_label=unit, categories=[self._name_of(row) for row in rows])

    def _name_of(self, row: int) -> str:
        return ", ".join(map(isolated, self._sheet.row_heading(row)))


class MarketPlots(QWidget):
    """The market of the cell under the cursor; of the first product, plant or period where the cell is for all."""

    def __init__(self) -> None:
        super().__init__()
        self.demand, self.rivals = Plot(), Plot()
        self.warning = NoticeBar()
        plots = QHBoxLayout()
        plots.addWidget(self.demand)
        plots.addWidget(self.rivals)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.warning)
        layout.addLayout(plots, 1)

    def show_market(self, case: Case, table: Table, key: Key) -> None:
        named = {dimension: name for dimension, name in zip(table.keys, key, strict=True) if name != ALL}
        index = [case.names[each].index(named[each]) if each in named else 0 for each in _MARKET_KEYS]
        preview = PricePreview.of(case, *index) if all(case.shape(_MARKET_KEYS)) else None
        self.demand.setVisible(preview is not None)
        self.rivals.setVisible(preview is not None and bool(case.names[Dimension.RIVAL]))
        if preview is None:
            text = self.tr("The demand curve appears here once the curves and price bounds are complete and correct.")
            self.warning.show_notice(Notice(text))
            return
        place = names_in(case.key_at(_MARKET_KEYS, index))
        self.warning.show_notice(self._warning(preview, place))
        self._draw(case, preview, place)

    def _draw(self, case: Case, preview: PricePreview, place: str) -> None:
        price_unit = unit_of(COLUMNS["min_price"], case.settings.currency)
        x_label = self.tr("Our price, {unit}").format(unit=price_unit)
        marks = [(preview.lowest, self.tr("lowest")), (preview.highest, self.tr("highest"))]
        if preview.lowest == preview.highest:
            marks = [(preview.lowest, self.tr("fixed"))]
        rivals = case.names[Dimension.RIVAL]
        sales = [Series(self.tr("We can sell: {place}").format(place=place), preview.demand, preview.price)]
        if rivals:
            sales.append(Series(self.tr("Rivals sell"), preview.rival_sales, preview.price, None, Style.DASHED))
        units = translated(Unit.UNITS.template)
        self.demand.show_chart(Chart(sales, x_label=x_label, y_label=units, marks=marks, from_zero=True))
        answers = [Series(name, preview.rival_price[:, n], preview.price, n + 1) for n, name in enumerate(rivals)]
        self.rivals.show_chart(Chart(answers, x_label=x_label, y_label=self.tr("Rivals' price"), marks=marks))

    def _warning(self, preview: PricePreview, place: str) -> Notice:
        if not preview.sells_nothing:
            return Notice("")
        text = self.tr("Nothing sells between {lowest} and {highest} for {place}.").format(
            lowest=shown_text(preview.lowest), highest=shown_text(preview.highest), place=place
        )
        if (last := preview.highest_selling_price) and last < preview.lowest:
            text += " " + self.tr("Demand ends near {price}.").format(price=shown_text(float(f"{last:.2g}")))
        return Notice(text + " " + self.tr("Are the prices and the demand curve in the same units?"), Status.WARNING)
