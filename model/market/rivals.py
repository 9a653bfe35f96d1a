"""The rivals' answer to the company's price, in closed form (docs/model.md)."""

from dataclasses import dataclass, fields
from typing import Any, Self

import numpy as np

from model.arrays import Floats
from model.case.inputs import Inputs


@dataclass(frozen=True)
class Answer:
    """The rivals' prices and sales; the last axis is the rival."""

    price: Floats
    sales: Floats

    @property
    def lowest_price(self) -> Floats:
        """Q, which is 0 with no rivals."""
        return self.price.min(axis=-1) if self.price.shape[-1] else np.zeros(self.price.shape[:-1])

    @property
    def total_sales(self) -> Floats:
        """Y."""
        return self.sales.sum(axis=-1)


@dataclass(frozen=True)
class Rivals:
    """The rivals of any number of markets. The last axis is the rival; `capacity` lacks it."""

    base_demand: Floats
    own_slope: Floats
    cross_slope: Floats
    min_price: Floats
    max_price: Floats
    capacity: Floats

    @classmethod
    def of(cls, inputs: Inputs) -> Self:
        """The markets [i,t] of a case."""
        return cls(
            inputs.rival_base_demand.swapaxes(1, 2),
            inputs.rival_own_slope.swapaxes(1, 2),
            inputs.rival_cross_slope.swapaxes(1, 2),
            inputs.rival_min_price.swapaxes(1, 2),
            inputs.rival_max_price.swapaxes(1, 2),
            inputs.rival_capacity,
        )

    def __getitem__(self, markets: Any) -> Self:
        return type(self)(*(getattr(self, field.name)[markets] for field in fields(self)))

    def answer(self, our_price: Floats) -> Answer:
        """Answer the company's lowest price in each market. Leading axes broadcast, so one call can try many."""
        intercept = self.base_demand + self.cross_slope * our_price[..., None]
        # Sales are piecewise linear in the capacity's multiplier μ, with a drop to 0 at each max_price.
        # Listing every corner, from below and from above, leaves a straight line between neighbours.
        choke = intercept / self.own_slope
        corners = np.concatenate(
            np.broadcast_arrays(2 * self.min_price - choke, 2 * self.max_price - choke, choke, self.max_price), axis=-1
        )
        zero = np.zeros((*corners.shape[:-1], 1))
        multiplier = np.sort(np.concatenate([zero, np.maximum(corners, 0)], axis=-1), axis=-1)[..., None]

        lowest, highest, slope = (values[..., None, :] for values in (self.min_price, self.max_price, self.own_slope))
        wanted = intercept[..., None, :] - slope * np.clip((choke[..., None, :] + multiplier) / 2, lowest, highest)
        wanted = np.maximum(wanted, 0)
        above = np.where(multiplier < highest, wanted, 0)
        below = np.where((multiplier <= highest) & (multiplier > 0), wanted, above)

        capacity = self.capacity[..., None]
        first = (above.sum(axis=-1) <= capacity).argmax(axis=-1)[..., None, None]
        at_corner, just_below = (np.take_along_axis(side, first, axis=-2)[..., 0, :] for side in (above, below))
        previous = np.take_along_axis(above, np.maximum(first - 1, 0), axis=-2)[..., 0, :]

        # Capacity is met either in the drop at this corner, which the tied rivals share, or on the way to it.
        in_drop = just_below.sum(axis=-1, keepdims=True) > capacity
        fewer, more = np.where(in_drop, at_corner, just_below), np.where(in_drop, just_below, previous)
        span = (more - fewer).sum(axis=-1, keepdims=True)
        left = np.minimum(capacity - fewer.sum(axis=-1, keepdims=True), span)
        sales = fewer + (more - fewer) * np.divide(left, span, out=np.zeros_like(span), where=span > 0)
        return Answer(np.clip((intercept - sales) / self.own_slope, self.min_price, self.max_price), sales)


def answer_to(inputs: Inputs, price: Floats) -> Answer:
    """The rivals' answer [i,t,r] to the company's prices [i,j,t]."""
    return Rivals.of(inputs).answer(price.min(axis=1))


def curve_demand(inputs: Inputs, price: Floats, lowest_rival_price: Floats) -> Floats:
    """What each seller can sell [i,j,t] at these prices [i,j,t] and [i,t], before the scenario's factor."""
    linear = (
        inputs.base_demand
        - inputs.own_slope * price[:, : inputs.sellers]
        + inputs.cross_slope * lowest_rival_price[:, None]
    )
    return np.maximum(linear, 0)
