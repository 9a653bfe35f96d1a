"""Every big-M of the rivals' KKT conditions, from the data. docs/published-model.md derives them."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from model.arrays import Flags, Floats
from model.case.inputs import Inputs
from model.formulation.operations import has_own_price


@dataclass(frozen=True)
class RowLimits:
    """For one family of the rivals' rows. The arrays broadcast to the shape of `exists`."""

    exists: Flags
    slack: Floats
    """No feasible point leaves the row slacker than this."""
    multiplier: Floats
    """At any prices of the company, some optimal dual solution keeps within all of these at once."""


@dataclass(frozen=True)
class RivalLimits:
    demand: Floats
    """The most that a rival's curve and the capacity allow [i,r,t]."""
    rows: dict[int, RowLimits]
    """By the number of the paper's multiplier. Row 1 is indexed [i,j,r,t], row 3 [i,t], the others [i,r,t]."""

    @classmethod
    def of(cls, inputs: Inputs) -> Self:
        lowest, highest, slope = inputs.rival_min_price, inputs.rival_max_price, inputs.rival_own_slope
        capacity = inputs.rival_capacity[:, None]
        room = np.maximum(rival_room(inputs), 0)
        wanted = room.min(axis=1)
        demand = np.minimum(wanted, capacity)

        # A row that the others imply is left out, so an unlimited or vast capacity never becomes a coefficient.
        crowded = wanted.sum(axis=1) > inputs.rival_capacity
        finite = np.where(np.isfinite(capacity), capacity, 0)
        capped = np.isfinite(capacity) & (finite * lowest < highest * demand)
        sells_out = np.where(capped & (wanted >= capacity), finite, 0)
        scarcity = np.where(crowded, highest.max(axis=1, initial=0), 0)

        everywhere, span = np.ones(demand.shape, dtype=bool), highest - lowest
        zero, one = np.zeros(demand.shape), np.ones(demand.shape)
        rows = {
            1: RowLimits(np.broadcast_to(has_own_price(inputs)[:, :, None], room.shape), room, highest[:, None]),
            2: RowLimits(everywhere, demand, highest),
            3: RowLimits(crowded, finite[:, 0], scarcity),
            4: RowLimits(everywhere, span, sells_out),
            5: RowLimits(everywhere, span, slope * highest),
            6: RowLimits(capped, highest, np.maximum(sells_out, np.minimum(finite, slope * highest))),
            7: RowLimits(everywhere, span * demand, zero),
            8: RowLimits(everywhere, span * demand, one),
            9: RowLimits(everywhere, demand, zero),
            10: RowLimits(everywhere, demand, highest + scarcity[:, None]),
        }
        return cls(demand, rows)


def rival_room(inputs: Inputs) -> Floats:
    """The most that a rival's demand line gives against each plant's price [i,j,r,t]. It may be below 0."""
    at_lowest_price = inputs.rival_base_demand - inputs.rival_own_slope * inputs.rival_min_price
    return at_lowest_price[:, None] + inputs.rival_cross_slope[:, None] * inputs.price_range[1][:, :, None]


def company_room(inputs: Inputs) -> Floats:
    """The most that a seller's demand line gives [i,j,t]. It may be below 0."""
    rival_price = inputs.rival_max_price.min(axis=1, keepdims=True) if inputs.rival_max_price.size else 0
    return (
        inputs.base_demand
        - inputs.own_slope * inputs.price_range[0][:, : inputs.sellers]
        + inputs.cross_slope * rival_price
    )
