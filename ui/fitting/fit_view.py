"""A curve as a plot over its history, and as a table of terms."""

from math import nan

import numpy as np
from PySide6.QtWidgets import QVBoxLayout, QWidget

from model.market.fit import Curve, Fit
from model.plan.presentation.listing import Listing
from ui.widgets.plots.chart import Chart, Series, Style
from ui.widgets.plots.plot import Plot
from ui.widgets.table_view import TableView
from ui.widgets.words import WORDS


class FitView(QWidget):
    def __init__(self, has_forecast: bool = False) -> None:
        super().__init__()
        self._has_forecast = has_forecast
        self.plot, self.terms = Plot(), TableView()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.plot, 1)
        layout.addWidget(self.terms)

    def show_curve(self, source: Fit | Curve) -> None:
        series = self._over_history(source) if isinstance(source, Fit) else [self._alone(source)]
        self.plot.show_chart(Chart(series, "", self.tr("Price"), self.tr("Units sold"), from_zero=True))
        self.terms.show_listing(self._terms(source), self.tr("Demand curve"))
        self.terms.fit_height()

    def _over_history(self, fit: Fit) -> list[Series]:
        history, label = fit.history, self.tr("Fitted curve")
        if fit.uses_other_price:
            text = self.tr("Fitted curve, with the other price at its average of {price}")
            label = text.format(price=WORDS.number(fit.usual_other_price))
        prices = np.linspace(history.price.min(), history.price.max(), 60)
        return [
            Series(label, fit.curve.sales(prices, fit.usual_other_price), prices, 1),
            Series(self.tr("History"), history.sales, history.price, 0, Style.POINTS),
        ]

    def _alone(self, curve: Curve) -> Series:
        prices = np.linspace(0, curve.base_demand / curve.own_slope if curve.own_slope else 1, 61)
        return Series(self.tr("Demand curve"), curve.sales(prices), prices, 1)

    def _terms(self, source: Fit | Curve) -> Listing:
        headings = ["", self.tr("Base demand"), self.tr("Own slope"), self.tr("Cross slope")]
        if isinstance(source, Curve):
            return Listing(headings, [[self.tr("Curve"), *vars(source).values()]], frozen=1)
        estimate, error = source.elasticities()
        rows: list[list[str | float]] = [
            [self.tr("Estimate"), *vars(source.curve).values(), round(source.r_squared, 4), source.observations],
            [self.tr("Standard error"), *vars(source.errors).values(), nan, nan],
        ]
        headings += [self.tr("R²"), self.tr("Rows"), self.tr("Elasticity"), self.tr("Cross elasticity")]
        for row, each in zip(rows, (estimate, error), strict=True):
            row += [round(each.own, 3), round(each.cross, 3)]
        if self._has_forecast:
            # The terms of the line mean nothing to a case with a forecast.
            headings, rows = (
                [headings[0], *headings[6:], *headings[4:6]],
                [[row[0], *row[6:], *row[4:6]] for row in rows],
            )
        return Listing(headings, rows, frozen=1)
