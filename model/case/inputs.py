"""A checked case as plain arrays, which is how the mathematics reads it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from model.arrays import Floats
from model.case.case import Case
from model.case.schema import COLUMNS
from model.case.settings import Pricing, Settings
from model.text.units import Unit

# A price within this share of a multiple of the price step counts as that multiple: 0.3 / 0.1 is not 3.
_STEP_TOLERANCE = 1e-12


@dataclass(frozen=True, eq=False)
class Inputs:
    """Each parameter of the schema is an attribute: `inputs.demand[i, t, s]`."""

    arrays: Mapping[str, Floats]
    settings: Settings

    @classmethod
    def of(cls, case: Case) -> Self:
        arrays = {parameter: case.values(parameter) for parameter in COLUMNS}
        # The checks let thirds be written 0.3333333; the risk measures need a sum of exactly 1.
        if (total := arrays["probability"].sum()) > 0:
            arrays["probability"] = arrays["probability"] / total
        return cls(arrays, case.settings)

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

    def rescaled(self, money: float, quantity: float) -> Self:
        """The same problem with every sum of money multiplied by `money`, and every quantity by `quantity`."""
        arrays = {name: values * COLUMNS[name].unit.factor(money, quantity) for name, values in self.arrays.items()}
        price = Unit.PRICE.factor(money, quantity)
        settings = replace(
            self.settings, oversupply_penalty=self.penalty * price, price_step=self.settings.price_step * price
        )
        return replace(self, arrays=arrays, settings=settings)
