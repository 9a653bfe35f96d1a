"""The markets' part of the smoothed relaxation: each product and period picks a price from a short list, and sells."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import DTypeLike

from model.arrays import Flags, Floats
from model.case.inputs import Inputs
from model.formulation.price_pieces import linear_demand
from model.market.response import Response
from model.solve.relaxation.smoothing import exponentiated, soft_min, soft_plus


def as_the_markets_see(inputs: Inputs, response: Response, sold: Floats) -> Inputs:
    """With a price for each seller, and a market larger than all that can be `sold` where it is unlimited."""
    lowest, highest = (bound[:, : inputs.sellers] for bound in inputs.price_range)
    ample = sold.sum(axis=1) + response.rival_sales.max(axis=-1)[..., None] + 1
    demand = np.where(np.isinf(inputs.demand), ample, inputs.demand)
    return inputs.with_arrays(min_price=lowest, max_price=highest, demand=demand)


@dataclass(frozen=True)
class SaleTerms:
    """What the multipliers make a sale worth."""

    weights: Floats
    price_cost: Floats
    """For each unit of a seller's price [i,j,t]."""
    unit_cost: Floats
    fee: Floats
    """Both [source,i,j,t,s]. A source's fee is paid for the share of the seller's market that it serves."""

    def oversupply_never_pays(self, inputs: Inputs) -> Flags:
        """Where [i,t,s] a seller's market can be taken to end at the room that the rivals leave."""
        margin = self.weights * inputs.price_range[1][..., None] - self.unit_cost.min(axis=0)
        return margin.max(axis=1) <= inputs.penalty * inputs.probability


@dataclass(frozen=True)
class Trade:
    value: float
    drawn: Floats
    """Units from each source [source,i,j,t,s]."""
    served: Floats
    """The share of the seller's market that each source serves."""
    revenue: Floats
    """[s]"""
    price: Floats
    """On average [i,j,t]."""
    choice: Floats
    """The weight of each listed price [n,i,t]."""


class Markets:
    def __init__(
        self, inputs: Inputs, response: Response, prices: Floats, ends_at_room: Flags, precision: DTypeLike = float
    ) -> None:
        """`prices` lists the choices [n,i,j,t]. Single precision is several times quicker, and will do while warm."""
        self._precision = precision
        rival_price, rival_sales = response.at(np.moveaxis(prices.min(axis=2), 0, -1))
        reach = np.moveaxis(linear_demand(inputs, np.moveaxis(prices, 0, -1), rival_price[:, None]), -1, 0)
        room = inputs.demand - np.moveaxis(rival_sales, -1, 0)[..., None]
        size = np.where(ends_at_room, room, inputs.most_sold)
        size = np.maximum(np.minimum(reach[..., None] * inputs.demand_factor[:, None], size[:, :, None]), 0)
        self._prices = prices
        self._size, self._takings = (self._cast(np.moveaxis(each, 2, 0)) for each in (size, prices[..., None] * size))
        self._room = self._cast(room)
        self._penalty = self._cast(np.broadcast_to(inputs.penalty * inputs.probability, room.shape))
        self._may_be_tight = bool((self._size.sum(axis=0) > self._room).any())

    def trade(self, terms: SaleTerms, sale_temperature: Floats, price_temperature: Floats) -> Trade:
        """The temperatures are money [i,j,t,s] and [i,t]. Within, axes run [source,j,n,i,t,s]."""
        size, temperature = self._size, self._by_seller(sale_temperature)
        shares = self._by_seller(terms.unit_cost / -sale_temperature) * size
        shares -= self._by_seller(terms.fee / sale_temperature)
        cheapest = shares.max(axis=0)
        shares -= cheapest
        total = exponentiated(shares)
        weights = self._cast(np.broadcast_to(terms.weights, size.shape[2:]))
        gain = weights * self._takings + temperature * (cheapest + np.log(total))

        of_room: Floats | float = 0.0
        if self._may_be_tight:
            scarcity = room_value(gain, size, self._room, self._penalty, temperature)
            gain -= scarcity * size
            of_room = scarcity * self._room
        profit, taken = soft_plus(gain, temperature)
        scenarios = len(terms.weights)
        by_price = ((profit.sum(axis=0) + of_room).reshape(-1, scenarios) @ np.ones(scenarios)).reshape(size.shape[1:4])
        by_price -= (terms.price_cost * self._prices).sum(axis=2)
        loss, choice = soft_min(-by_price, price_temperature)

        taken *= self._cast(choice).repeat(scenarios).reshape(size.shape[1:])
        revenue = np.ones(taken.size // scenarios) @ (taken * self._takings).reshape(-1, scenarios)
        taken /= total
        served, drawn = (
            np.einsum("djnits,jnits->djits", shares, each).swapaxes(1, 2) for each in (taken, taken * size)
        )
        price = np.einsum("nijt,nit->ijt", self._prices, choice)
        return Trade(-float(loss.sum()), drawn.astype(float, "C"), served, revenue, price, choice)

    def _cast(self, values: Floats) -> Floats:
        return np.ascontiguousarray(values, self._precision)

    def _by_seller(self, values: Floats) -> Floats:
        """From […,i,j,t,s] to […,j,1,i,t,s]."""
        return self._cast(values.swapaxes(-4, -3))[..., None, :, :, :]


def room_value(gain: Floats, size: Floats, room: Floats, penalty: Floats, temperature: Floats) -> Floats:
    """The value […] of a unit of room in the market, at which the plants [j,…] want just what there is.

    A plant gains `gain` from selling all of `size`. The value is 0 if there is room to spare and at most `penalty`.
    """
    keenness, value = 0.5 + gain / temperature, np.zeros(room.shape, room.dtype)
    tight = np.flatnonzero((keenness.clip(0, 1) * size).sum(axis=0) > room)
    keenness, slope, size = (
        part.reshape(len(size), -1).take(tight, axis=1) for part in (keenness, size / temperature, size)
    )
    ceiling, room = np.broadcast_to(penalty, room.shape).take(tight), room.take(tight)

    # What the plants want falls in straight lines between these values.
    corners = np.concatenate([keenness - 1, keenness]) / np.maximum(np.concatenate([slope, slope]), 1e-20)
    corners = np.concatenate([np.minimum(np.maximum(corners, 0), ceiling), [0 * ceiling, ceiling]])
    excess = ((keenness - corners[:, None] * slope).clip(0, 1) * size).sum(axis=1) - room
    too_low = excess > 0
    below, above = (corners * too_low).max(axis=0), np.maximum(corners, ceiling * too_low).min(axis=0)
    far = np.abs(excess).max(axis=0) * 2 + 1
    over, under = (excess + far * ~too_low).min(axis=0), (excess - far * too_low).max(axis=0)
    value.put(tight, (below + (above - below) * over / (over - under)).clip(0, ceiling))
    return value
