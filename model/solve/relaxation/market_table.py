"""What a sale earns in each market at given multipliers, laid out for trying many prices at once."""

from dataclasses import dataclass, fields, replace
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from model.arrays import Flags, Floats, Ints
from model.case.inputs import Inputs
from model.market.response import Response
from model.solve.relaxation.markets import SaleTerms, room_value

_SHARP = np.array(1e-7)


def by_market(values: NDArray[Any]) -> NDArray[Any]:
    """From [i,j,t,…] to [j,…,market]: with the long axis last, numpy's loops are several times quicker."""
    moved = np.moveaxis(values, (0, 2), (-2, -1))
    return np.ascontiguousarray(moved.reshape(*moved.shape[:-2], -1))


def from_markets(price: Floats, markets: tuple[int, ...]) -> Floats:
    """From [j,market] to [i,j,t]."""
    return price.reshape(-1, *markets).swapaxes(0, 1)


@dataclass(frozen=True)
class MarketTable:
    """The last axis is the market. Prices are […,j,market] and quantities […,j,s,market], for each seller j."""

    response: Response
    weights: Floats
    penalty: Floats
    """Both [s,1]."""
    product: Ints
    period: Ints
    lowest: Floats
    highest: Floats
    base_demand: Floats
    own_slope: Floats
    cross_slope: Floats
    price_cost: Floats
    factor: Floats
    demand: Floats
    market_limit: Floats
    min_sales: Floats
    ends_at_room: Flags
    unit_cost: Floats
    fee: Floats
    """Both [source,j,s,market]."""

    @classmethod
    def of(cls, inputs: Inputs, response: Response, terms: SaleTerms) -> Self:
        product, period = np.indices(inputs.demand.shape[:2]).reshape(2, -1)
        by_seller = (*inputs.price_range, inputs.base_demand, inputs.own_slope, inputs.cross_slope, terms.price_cost)
        by_scenario = (inputs.demand_factor, inputs.demand, inputs.most_sold, inputs.min_sales)
        return cls(
            response,
            terms.weights[:, None],
            inputs.penalty * inputs.probability[:, None],
            product,
            period,
            *map(by_market, by_seller),
            *(by_market(values[:, None])[0] for values in (*by_scenario, terms.oversupply_never_pays(inputs))),
            *(np.stack([by_market(source) for source in values]) for values in (terms.unit_cost, terms.fee)),
        )

    def __getitem__(self, markets: Ints) -> Self:
        names = [field.name for field in fields(self)][3:]
        return replace(self, **{name: getattr(self, name).take(markets, axis=-1) for name in names})

    def answer(self, lowest_price: Floats) -> tuple[Floats, Floats]:
        """The rivals' Q and Y at our lowest prices [n,market]."""
        rival_price, rival_sales = self.response.at(lowest_price.T, (self.product, self.period))
        return rival_price.T.copy(), rival_sales.T.copy()

    def reach(self, price: Floats, rival_price: Floats) -> Floats:
        curve = self.base_demand - self.own_slope * price + self.cross_slope * rival_price[..., None, :]
        return np.maximum(curve, 0)[..., None, :] * self.factor

    def room(self, rival_sales: Floats) -> Floats:
        """[…,s,market]"""
        return self.demand - rival_sales[..., None, :]

    def most_sold(self, room: Floats) -> Floats:
        return np.maximum(np.where(self.ends_at_room, room, self.market_limit), 0)[..., None, :, :]

    @staticmethod
    def chord(reach: Floats, most_sold: Floats) -> Floats:
        """The ends of a line above the seller's market over a range of prices: the lower of both limits' chords."""
        return np.where(reach[0] + reach[1] <= most_sold[0] + most_sold[-1], reach, most_sold)

    def gain(self, price: Floats, size: Floats) -> Floats:
        """From selling all of a market of this size, out of the cheapest source."""
        bill = self.unit_cost[0] * size + self.fee[0]
        for unit_cost, fee in zip(self.unit_cost[1:], self.fee[1:], strict=True):
            np.minimum(bill, unit_cost * size + fee, out=bill)
        return self.weights * price[..., None, :] * size - bill

    def scarcity(self, gain: Floats, size: Floats, room: Floats) -> Floats:
        """What room is worth [s,market] at one set of prices."""
        return room_value(gain, size, room, self.penalty, _SHARP)

    def profit(self, price: Floats, gain: Floats, size: Floats, scarcity: Floats) -> Floats:
        """Of each seller, if room costs `scarcity`."""
        return np.maximum(gain - scarcity * size, 0).sum(axis=-2) - self.price_cost * price

    def bulge(self, price: Floats, size: Floats) -> Floats:
        """How far a seller's profit can rise above its values at both ends of a range of prices."""
        return (np.maximum(size[0] - size[1], 0) * self.weights).sum(axis=-2) * (price[1] - price[0]) / 4
