"""A checked case as plain arrays, which is how the mathematics reads it."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from model.arrays import Flags, Floats, Ints
from model.case.case import Case
from model.case.declarations import DemandForm, ProductKind
from model.case.dimensions import PERIOD, PLANT, SCENARIO, Dimension
from model.case.forecast import curves_from_forecast
from model.case.pins import PINS, pinned_limits
from model.case.price_rules import PriceRules
from model.case.schema import COLUMNS, TABLE_OF
from model.case.settings import Pricing, Settings
from model.text.units import Unit

# A price within this share of a multiple of the price step counts as that multiple: 0.3 / 0.1 is not 3.
_STEP_TOLERANCE = 1e-12
# Where a table is not for a product, a required figure is 0 and any other its default, apart from these.
_NOT_MEANT = {"max_make": 0.0, "rival_own_slope": 1.0}


@dataclass(frozen=True, eq=False)
class Inputs:
    """Each parameter of the schema is an attribute: `inputs.demand[i, t, s]`.

    A forecast has become curves. They are keyed by seller: each plant, or one for all if the company has one forecast.
    A table that is not for a product gives it figures that change nothing.
    """

    arrays: Mapping[str, Floats]
    settings: Settings
    demand_form: DemandForm
    is_sold: Flags
    is_material: Flags

    @classmethod
    def of(cls, case: Case) -> Self:
        arrays = {parameter: _meant(case, parameter) for parameter in COLUMNS}
        # The checks let thirds be written 0.3333333; the risk measures need a sum of exactly 1.
        if (total := arrays["probability"].sum()) > 0:
            arrays["probability"] = arrays["probability"] / total
        arrays["initial_owed"] = np.where(case.is_of_kind(ProductKind.SOLD)[:, None], arrays["initial_owed"], 0)
        if case.entries["max_shipped"]:
            is_lane = ~np.eye(len(case.names[PLANT]), dtype=bool)[..., None]
            arrays["max_shipped"] = np.where(is_lane, arrays["max_shipped"], 0)
        if case.demand_form is DemandForm.FORECAST:
            arrays |= curves_from_forecast(arrays, arrays["forecast"][:, None])
        elif case.demand_form is DemandForm.PLANT_FORECAST:
            arrays |= curves_from_forecast(arrays, arrays["plant_forecast"])
        # A pin must not move the penalty, or plans with and without it could not be compared.
        settings = case.settings
        if case.entries["pinned_price"] and settings.oversupply_penalty is None:
            settings = replace(settings, oversupply_penalty=2 * float(arrays["max_price"].max(initial=0)))
        arrays |= pinned_limits(case, arrays)
        return cls(
            arrays,
            settings,
            case.demand_form,
            case.is_of_kind(ProductKind.SOLD),
            case.is_of_kind(ProductKind.MATERIAL),
        )

    def __getattr__(self, parameter: str) -> Floats:
        if parameter not in COLUMNS:
            raise AttributeError(parameter)
        return self.arrays[parameter]

    def with_arrays(self, **changes: Floats) -> Self:
        return replace(self, arrays={**self.arrays, **changes})

    @property
    def sizes(self) -> tuple[int, ...]:
        """How many products, plants, levels, periods and scenarios there are."""
        return self.unit_cost.shape

    def shape(self, keys: Iterable[Dimension]) -> tuple[int, ...]:
        return tuple(self._counts[key] for key in keys)

    @cached_property
    def _counts(self) -> dict[Dimension, int]:
        # Our curves may be keyed by seller.
        shapes = (
            (TABLE_OF[name].keys, self.arrays[name].shape)
            for name in COLUMNS
            if TABLE_OF[name].name != DemandForm.CURVES
        )
        return {key: count for keys, shape in shapes for key, count in zip(keys, shape, strict=True)}

    @property
    def sellers(self) -> int:
        """How many demand curves a product has in a period."""
        return self.base_demand.shape[1]

    @property
    def pools_demand(self) -> bool:
        """Whether several plants serve one demand curve."""
        return self.sellers < self.sizes[1]

    @property
    def most_sold(self) -> Floats:
        """What the market's size lets a seller sell [i,t,s]: it limits each plant."""
        return self.demand * (self.sizes[1] if self.pools_demand else 1)

    @property
    def most_bought(self) -> Floats:
        """[i,j,t,s], from a supplier of materials or from a subcontractor."""
        return np.where(self.is_material[:, None, None, None], self.max_purchase, self.max_bought[..., None])

    def by_seller(self, sales: Floats) -> Floats:
        """From [i,j,...]."""
        return sales.sum(axis=1, keepdims=True) if self.pools_demand else sales

    @property
    def has_common_price(self) -> bool:
        return self.settings.pricing == Pricing.COMMON or self.min_price.shape[1] == 1

    @property
    def penalty(self) -> float:
        """The oversupply penalty, with `auto` worked out."""
        penalty = self.settings.oversupply_penalty
        return 2 * float(self.max_price.max()) if penalty is None else penalty

    @cached_property
    def price_range(self) -> tuple[Floats, Floats]:
        """The lowest and highest price [i,j,t] of any plan: the bounds, narrowed by the price rules."""
        return self.price_rules.narrowed(*self.price_bounds)

    def allowed_prices(self, price: Floats) -> Floats:
        """Prices [i,j,t] on the price step, brought within the bounds and the price rules. NaN stays."""
        return self.price_rules.kept(price, *self.price_range)

    @cached_property
    def price_rules(self) -> PriceRules:
        return PriceRules.of(self.max_rise, self.max_cut, self.initial_price, self.on_price_step)

    @cached_property
    def price_bounds(self) -> tuple[Floats, Floats]:
        """The lowest and highest allowed price [i,j,t], given one price for all plants and the price step."""
        lowest, highest = self.min_price, self.max_price
        if self.has_common_price:
            lowest = np.broadcast_to(lowest.max(axis=1, keepdims=True), lowest.shape)
            highest = np.broadcast_to(highest.min(axis=1, keepdims=True), highest.shape)
        return self.on_price_step(lowest, np.ceil), self.on_price_step(highest, np.floor)

    def on_price_step(self, price: Floats, rounding: Callable[[Floats], Floats]) -> Floats:
        """The prices as multiples of the price step, if there is one, by `np.floor`, `np.ceil` or `np.round`."""
        if not (step := self.settings.price_step) > 0:
            return price
        steps = price / step
        nearest = np.round(steps)
        is_on_step = np.isclose(steps, nearest, rtol=_STEP_TOLERANCE, atol=0)
        return np.where(is_on_step, nearest, rounding(steps)) * step + 0.0

    @cached_property
    def worker_range(self) -> tuple[Floats, Floats]:
        """The fewest and most workers allowed [j,k,t], given whole workers."""
        if self.settings.whole_workers:
            return np.ceil(self.min_workers), np.floor(self.max_workers)
        return self.min_workers, self.max_workers

    @cached_property
    def cover(self) -> Floats:
        """The stock [i,t] that the company is to hold."""
        forecast = self.forecast + self.plant_forecast.sum(axis=1)
        return self.cover_periods * np.concatenate([forecast[:, 1:], forecast[:, -1:]], axis=1)

    @cached_property
    def has_recipes(self) -> bool:
        return bool(self.recipe.any())

    @cached_property
    def has_lanes(self) -> bool:
        return bool(self.max_shipped.any())

    @property
    def shares_decisions(self) -> bool:
        """Whether firm periods tie the scenarios' production together."""
        return self.settings.firm_periods > 0 and self.sizes[4] > 1

    @cached_property
    def first_alike(self) -> Ints:
        """[n,s]: the first scenario whose figures equal those of s through n periods, for n from 0."""
        periods, scenarios = self.sizes[3:]
        first = np.zeros((periods + 1, scenarios), dtype=np.intp)
        # A pin is a decision, and tells nothing of which scenario has come.
        figures = [
            self.arrays[name]
            for name, table in TABLE_OF.items()
            if table.keys[-2:] == (PERIOD, SCENARIO) and name not in PINS
        ]
        for t in range(periods):
            seen: dict[tuple[int, bytes], int] = {}
            for s in range(scenarios):
                shown = b"".join((values[..., t, s] + 0.0).tobytes() for values in figures)
                first[t + 1, s] = seen.setdefault((first[t, s], shown), s)
        return first

    def sharing(self, pin: str, period: int, scenario: int) -> list[int]:
        """The scenarios in which a pinned quantity holds: its own, then those that the firm periods tie to it."""
        if not self.shares_decisions:
            return [scenario]
        lead_time = int(min(self.settings.firm_periods, period + 1)) if pin == "pinned_make" else 0
        first = self.first_alike[period + 1 - lead_time]
        return [scenario, *(s for s, each in enumerate(first) if each == first[scenario] and s != scenario)]

    def rescaled(self, money: float, quantity: float) -> Self:
        """The same problem with every sum of money multiplied by `money`, and every quantity by `quantity`."""
        arrays = {
            name: _times(values, COLUMNS[name].unit.factor(money, quantity)) for name, values in self.arrays.items()
        }
        price = Unit.PRICE.factor(money, quantity)
        settings = replace(
            self.settings, oversupply_penalty=self.penalty * price, price_step=self.settings.price_step * price
        )
        return replace(self, arrays=arrays, settings=settings)


def _meant(case: Case, parameter: str) -> Floats:
    table, column, values = TABLE_OF[parameter], COLUMNS[parameter], case.values(parameter)
    if (applies := case.applies(table)).all():
        return values
    nothing = _NOT_MEANT.get(parameter, column.default)
    if nothing is None:
        nothing = 0.0 if table.needed_with else np.nan
    if applies.any() and (case.entries[parameter] or nothing != column.default):
        return np.where(applies, values, nothing)
    return np.broadcast_to(float(nothing), values.shape)


def _times(values: Floats, factor: float) -> Floats:
    """One value spread over a table stays a view."""
    return (
        values * factor
        if any(values.strides) or not values.size
        else np.broadcast_to(values.flat[0] * factor, values.shape)
    )
