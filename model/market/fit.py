"""Demand curves from past prices and sales, by least squares, or from one known point and its elasticity."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from model.arrays import Floats

# Variation below this share of a column's size is rounding, not movement.
_NO_MOVEMENT = 1e-9


class NoCurve(ValueError):
    """The figures given do not determine a curve. The message says why."""


@dataclass(frozen=True)
class Curve:
    """sales = base_demand − own_slope × the seller's price + cross_slope × the other side's price."""

    base_demand: float
    own_slope: float
    cross_slope: float = 0.0

    @classmethod
    def through(cls, units: float, price: float, elasticity: float) -> Self:
        """The line that sells `units` at `price` with this elasticity there, which may be given with either sign."""
        if not (0 < units < math.inf and 0 < price < math.inf):
            raise NoCurve("The units sold and the price must both be above 0.")
        if not math.isfinite(elasticity):
            raise NoCurve("The elasticity must be a number, such as 1.5.")
        return cls(units * (1 + abs(elasticity)), units * abs(elasticity) / price)

    def sales(self, price: Floats, other_price: Floats | float = 0.0) -> Floats:
        """The straight line itself, which may be below 0."""
        return self.base_demand - self.own_slope * price + self.cross_slope * other_price

    def scaled(self, factor: float) -> Self:
        """The curve of a market `factor` times the size, such as a longer period or one plant's share."""
        return type(self)(self.base_demand * factor, self.own_slope * factor, self.cross_slope * factor)

    def at_other_price(self, other_price: float) -> Self:
        """The curve while the other side's price stays where it is."""
        return type(self)(self.base_demand + self.cross_slope * other_price, self.own_slope)


@dataclass(frozen=True)
class Elasticities:
    """The percentage of sales lost for each 1% on the seller's price, and won for each 1% on the other side's."""

    own: float
    cross: float = 0.0


@dataclass(frozen=True, eq=False)
class History:
    """A row for each past period: what one seller sold, at what price, and what the other side charged."""

    sales: Floats
    price: Floats
    other_price: Floats | None = None


@dataclass(frozen=True, eq=False)
class Fit:
    history: History
    curve: Curve
    errors: Curve
    """The standard error of each term; NaN for a term that was left out, or if no row is left over to judge by."""
    r_squared: float
    """NaN if sales never changed."""
    uses_other_price: bool
    """False also if the other price was given but could not be told apart from a constant or the seller's own."""

    @property
    def observations(self) -> int:
        return len(self.history.sales)

    @property
    def degrees_of_freedom(self) -> int:
        return self.observations - 2 - self.uses_other_price

    @property
    def usual_other_price(self) -> float:
        return 0.0 if self.history.other_price is None else float(self.history.other_price.mean())

    def elasticities(self) -> tuple[Elasticities, Elasticities]:
        """At the average prices and sales, and their standard errors with those averages taken as given."""
        sales = float(self.history.sales.mean())
        own, cross = (
            price / sales if sales > 0 else math.nan for price in (self.history.price.mean(), self.usual_other_price)
        )
        estimate, error = (
            Elasticities(each.own_slope * own, each.cross_slope * cross) for each in (self.curve, self.errors)
        )
        return estimate, error

    @property
    def fitted_sales(self) -> Floats:
        other_price = self.history.other_price
        return self.curve.sales(self.history.price, 0.0 if other_price is None else other_price)


def ever_moved(values: Floats) -> bool:
    return bool(np.ptp(values) > _NO_MOVEMENT * np.abs(values).max())


def fit_curve(history: History) -> Fit:
    """Ordinary least squares. Raises `NoCurve` if the history cannot show how sales depend on the price."""
    sales, price, other_price = history.sales, history.price, history.other_price
    needed = 2 if other_price is None else 3
    if len(sales) < needed:
        raise NoCurve(f"There are too few rows to fit a curve: {len(sales)}, and it takes at least {needed}.")
    if not ever_moved(price):
        raise NoCurve(
            f"The price never moved (it is always {price[0]:.12g}), so the history cannot show how sales depend on "
            "it. Give the curve as units sold, a price and an elasticity instead."
        )
    uses_other_price = other_price is not None and _moved_apart(price, other_price)
    prices = np.column_stack([price, other_price] if other_price is not None and uses_other_price else [price])

    # Centred and scaled, so that prices in millions that move by one percent lose no digits.
    centre, spread = prices.mean(axis=0), prices.std(axis=0)
    solver = np.linalg.pinv((prices - centre) / spread) / spread[:, None]
    deviation = sales - sales.mean() if ever_moved(sales) else np.zeros_like(sales)
    slopes = solver @ deviation
    unexplained = float(np.sum((deviation - (prices - centre) @ slopes) ** 2))

    spare_rows = len(sales) - 1 - len(slopes)
    variance = unexplained / spare_rows if spare_rows else math.nan
    slope_errors = np.sqrt(variance * np.sum(solver**2, axis=1))
    base_error = math.sqrt(variance * (1 / len(sales) + np.sum((centre @ solver) ** 2)))
    cross_slope, cross_error = (float(slopes[1]), float(slope_errors[1])) if uses_other_price else (0.0, math.nan)
    return Fit(
        history,
        Curve(float(sales.mean() - centre @ slopes), 0.0 - float(slopes[0]), cross_slope),
        Curve(base_error, float(slope_errors[0]), cross_error),
        1 - unexplained / float(np.sum(deviation**2)) if deviation.any() else math.nan,
        uses_other_price,
    )


def _moved_apart(price: Floats, other_price: Floats) -> bool:
    return ever_moved(other_price) and 1 - abs(np.corrcoef(price, other_price)[0, 1]) > _NO_MOVEMENT
