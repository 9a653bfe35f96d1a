"""The markets' part of the smoothed relaxation: each product and period picks a price from a short list, and sells."""

from dataclasses import dataclass

import numpy as np

from model.arrays import Flags, Floats
from model.case.inputs import Inputs
from model.formulation.price_pieces import linear_demand
from model.market.response import Response
from model.solve.relaxation.smoothing import soft_min, soft_plus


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
    """Both [i,j,source,t,s]. A source's fee is paid for the share of the seller's market that it serves."""

    def oversupply_never_pays(self, inputs: Inputs) -> Flags:
        """Where [i,t,s] a seller's market can be taken to end at the room that the rivals leave."""
        margin = self.weights * inputs.price_range[1][..., None] - self.unit_cost.min(axis=2)
        return margin.max(axis=1) <= inputs.penalty * inputs.probability


@dataclass(frozen=True)
class Trade:
    value: float
    drawn: Floats
    """Units from each source [i,j,source,t,s]."""
    served: Floats
    """The share of the seller's market that each source serves."""
    revenue: Floats
    """[s]"""
    price: Floats
    """On average [i,j,t]."""
    choice: Floats
    """The weight of each listed price [n,i,t]."""


class Markets:
    def __init__(self, inputs: Inputs, response: Response, prices: Floats, ends_at_room: Flags) -> None:
        """`prices` lists the choices [n,i,j,t]."""
        rival_price, rival_sales = response.at(np.moveaxis(prices.min(axis=2), 0, -1))
        reach = np.moveaxis(linear_demand(inputs, np.moveaxis(prices, 0, -1), rival_price[:, None]), -1, 0)
        self._room = inputs.demand - np.moveaxis(rival_sales, -1, 0)[..., None]
        size = np.where(ends_at_room, self._room, inputs.most_sold)
        self._size = np.ascontiguousarray(
            np.maximum(np.minimum(reach[..., None] * inputs.demand_factor[:, None], size[:, :, None]), 0)
        )
        self._prices = prices
        self._takings = prices[..., None] * self._size
        self._penalty = inputs.penalty * inputs.probability

    def trade(self, terms: SaleTerms, sale_temperature: Floats, price_temperature: Floats) -> Trade:
        """The temperatures are money [i,j,t,s] and [i,t]."""
        size = self._size
        bills = terms.unit_cost * size[:, :, :, None]
        bills += terms.fee
        bill, source_share = soft_min(bills, sale_temperature[None], axis=3)
        gain = terms.weights * self._takings - bill

        scarcity = room_value(gain, size, self._room, self._penalty, sale_temperature)
        profit, taken = soft_plus(gain - scarcity[:, :, None] * size, sale_temperature)
        by_price = (profit.sum(axis=2) + scarcity * self._room) @ np.ones(len(terms.weights))
        by_price -= (terms.price_cost * self._prices).sum(axis=2)
        loss, choice = soft_min(-by_price, price_temperature, axis=0)

        taken *= choice[:, :, None, :, None]
        served = np.einsum("nijdts,nijts->ijdts", source_share, taken)
        drawn = np.einsum("nijdts,nijts->ijdts", source_share, taken * size)
        revenue, price = (
            np.einsum("nijts,nijts->s", taken, self._takings),
            np.einsum("nijt,nit->ijt", self._prices, choice),
        )
        return Trade(-float(loss.sum()), drawn, served, revenue, price, choice)


def room_value(gain: Floats, size: Floats, room: Floats, penalty: Floats, temperature: Floats) -> Floats:
    """The value [...,t,s] of a unit of room in the market, at which the plants [...,j,t,s] want just what there is.

    A plant gains `gain` from selling all of `size`. The value is 0 if there is room to spare and at most `penalty`.
    """
    keenness = 0.5 + gain / temperature
    is_tight = (np.clip(keenness, 0, 1) * size).sum(axis=-3) > room
    keenness, slope, size = (np.moveaxis(part, -3, 0)[:, is_tight] for part in (keenness, size / temperature, size))
    ceiling, room = np.broadcast_to(penalty, room.shape)[is_tight], room[is_tight]

    # What the plants want falls in straight lines between these values.
    corners = np.concatenate([keenness - 1, keenness]) / np.tile(np.maximum(slope, 1e-30), (2, 1))
    corners = np.concatenate([np.clip(corners, 0, ceiling), [0 * ceiling, ceiling]])
    excess = (np.clip(keenness - corners[:, None] * slope, 0, 1) * size).sum(axis=1) - room
    too_low = excess > 0
    below, above = (corners * too_low).max(axis=0), np.where(too_low, ceiling, corners).min(axis=0)
    over, under = np.where(too_low, excess, 1e300).min(axis=0), np.where(too_low, -1e300, excess).max(axis=0)

    value = np.zeros(is_tight.shape)
    value[is_tight] = np.clip(below + (above - below) * over / (over - under), 0, ceiling)
    return value
