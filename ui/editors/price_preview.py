"""What one plant, or the company, would sell across its price range, once the rivals have answered."""

from dataclasses import dataclass, fields
from typing import Self

import numpy as np

from model.arrays import Floats
from model.case.case import Case
from model.case.declarations import DemandForm
from model.case.dimensions import RIVAL
from model.case.inputs import Inputs
from model.checks.entries import LARGEST_VALUE
from model.market.rivals import Rivals

_POINTS = 121
_MARGIN = 0.25
"""How far the curves run beyond the range on each side, as a share of its width."""


@dataclass(frozen=True, eq=False)
class PricePreview:
    """Takes this plant's price to be the company's lowest, which is the one that the rivals answer."""

    lowest: float
    highest: float
    price: Floats
    demand: Floats
    rival_prices: dict[str, Floats]
    """Of each rival that sells the product."""
    rival_sales: Floats | None
    """None if they are not known."""

    @classmethod
    def of(cls, case: Case, product: int, plant: int, period: int) -> Self | None:
        """None until the figures of this market are complete and make sense, whatever the state of the others."""
        with np.errstate(all="ignore"):
            inputs = Inputs.of(case)
        rivals = Rivals.of(inputs)[product, period]
        seller = 0 if inputs.pools_demand else plant
        own = [inputs.arrays[name][product, plant, period] for name in ("min_price", "max_price")]
        own += [inputs.arrays[name][product, seller, period] for name in ("base_demand", "own_slope", "cross_slope")]
        lowest, highest, base_demand, own_slope, cross_slope = map(float, own)
        figures = np.hstack([own, *(getattr(rivals, each.name) for each in fields(rivals) if each.name != "capacity")])
        is_sound = ((figures >= 0) & (figures <= LARGEST_VALUE)).all() and rivals.capacity >= 0 and lowest <= highest
        if not (is_sound and (rivals.own_slope > 0).all() and (rivals.min_price <= rivals.max_price).all()):
            return None

        def demand_at(price: Floats) -> Floats:
            return np.maximum(base_demand - own_slope * price + cross_slope * rivals.answer(price).lowest_price, 0)

        margin = _MARGIN * (highest - lowest or highest or 1)
        price = np.union1d(np.linspace(max(lowest - margin, 0), highest + margin, _POINTS), [lowest, highest])
        if own_slope > 0 and not demand_at(price).any():
            # Far too high a range: the prices that do sell are what shows the mistake.
            price = np.union1d(price, np.linspace(0, min(2 * base_demand / own_slope, lowest), _POINTS))
        answer = rivals.answer(price)
        has_curves = inputs.demand_form is DemandForm.CURVES
        sells = has_curves | ~np.isnan(inputs.rival_list_price[product, :, period])
        is_known = sells.any() and (has_curves or not np.isnan(inputs.rival_units[product, sells, period]).any())
        answers = {name: answer.price[:, r] for r, name in enumerate(case.names[RIVAL]) if sells[r]}
        return cls(lowest, highest, price, demand_at(price), answers, answer.total_sales if is_known else None)

    @property
    def sells_nothing(self) -> bool:
        """At every price in the range."""
        return not self.demand[(self.lowest <= self.price) & (self.price <= self.highest)].any()

    @property
    def highest_selling_price(self) -> float | None:
        """Roughly: the highest of the prices tried."""
        return float(self.price[self.demand > 0].max()) if self.demand.any() else None
