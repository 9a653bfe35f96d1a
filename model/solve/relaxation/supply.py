"""What it costs to bring a unit to a sale, from each period in which it can be made, bought or taken from stock."""

from dataclasses import dataclass

import numpy as np

from model.arrays import Flags, Floats
from model.case.inputs import Inputs
from model.solve.relaxation.multipliers import Multipliers
from model.solve.relaxation.smoothing import soft_min, soft_plus

OUT_OF_REACH = 1e5
"""The cost of a source that does not exist. Offering one at any cost only loosens the bound."""


class Routes:
    """A route d brings a unit to period t from period (t − offset[d]) mod T: by stock, or by backlog if later.

    The first `charged` routes pay towards the set-up that they use. The rest are pooled with buying in and the
    initial stock as one more source, which pays nothing.
    """

    def __init__(self, inputs: Inputs, charged: int) -> None:
        periods = inputs.sizes[3]
        period = np.arange(periods)
        can_owe = inputs.max_backlog > 0
        can_owe[..., -1] = False
        self.has_backlog, self.has_buying = bool(can_owe.any()), bool(inputs.max_bought.any())
        self.has_initial_stock, self.has_min_stock = bool(inputs.initial_stock.any()), bool(inputs.min_stock.any())

        distance = np.minimum(period, 2 * (periods - period) - 0.5) if self.has_backlog else period
        offset = np.argsort(distance)[:, None]
        self.charged = min(charged, periods)
        self.origin, self.destination = (period - offset) % periods, (period + offset) % periods
        self.is_late = (self.origin > period)[..., None].astype(float)
        refusals = before((~can_owe[..., None]).astype(float))[..., 0]
        self.is_closed: Flags = (self.origin > period) & (refusals[:, :, self.origin] > refusals[:, :, None])
        self.toll = np.repeat(OUT_OF_REACH * self.is_closed[..., None], inputs.sizes[4], axis=-1)

    def by_origin(self, amounts: Floats) -> Floats:
        """Amounts on the first routes [i,j,d,t,s], summed by the period that they come from."""
        count = amounts.shape[2]
        return amounts[:, :, np.arange(count)[:, None], self.destination[:count]].sum(axis=2)


@dataclass(frozen=True)
class Flows:
    make: Floats
    stock: Floats
    backlog: Floats
    bought: Floats
    initial_stock_sold: Floats


class Supply:
    """The cost of each source at these multipliers; `flows` then traces sales back to where they came from."""

    def __init__(
        self, inputs: Inputs, routes: Routes, y: Multipliers, weights: Floats, no_setup: Flags, temperature: Floats
    ) -> None:
        """`temperature` is money per unit [i,j,t,s]."""
        self._inputs, self._routes = inputs, routes
        by_level = (
            weights * inputs.unit_cost
            + inputs.labour_hours[:, None, :, None, None] * y.labour
            + inputs.machine_hours[:, None, :, None, None] * y.machines[:, None]
        )
        making, self._level_share = soft_min(by_level, temperature, axis=2)
        making += y.make_limit + OUT_OF_REACH * no_setup[..., None]
        buying = (
            weights * inputs.bought_cost[..., None]
            + y.bought_limit
            + OUT_OF_REACH * (inputs.max_bought == 0)[..., None]
        )
        holding = weights * inputs.holding_cost + inputs.volume[:, None, None, None] * y.storage - y.min_stock
        owing = weights * inputs.backlog_cost[..., None] + y.backlog_limit
        held = before(holding)
        to_the_end = holding.sum(axis=2, keepdims=True) - held

        carrying = held[:, :, None] - held[:, :, routes.origin]
        if routes.has_backlog:
            owed = before(owing)
            carrying += routes.is_late * (owed[:, :, routes.origin] - owed[:, :, None] - carrying)
        carrying += routes.toll
        made = making[:, :, routes.origin] + carrying
        pooled = [made[:, :, routes.charged :]]
        if routes.has_buying:
            pooled.append(buying[:, :, routes.origin] + carrying)
        # The initial stock is charged as if held to the end, so selling a unit of it saves the rest of the way.
        no_stock = OUT_OF_REACH * (inputs.initial_stock == 0)[..., None, None]
        pooled.append((y.initial_stock[:, :, None] - to_the_end + no_stock)[:, :, None])
        pool, self._pool_share = soft_min(np.concatenate(pooled, axis=2), temperature, axis=2)

        self.unit_cost = np.concatenate([made[:, :, : routes.charged], pool[:, :, None]], axis=2)
        """[i,j,source,t,s]"""
        self.value = float((inputs.initial_stock[..., None] * (y.initial_stock - to_the_end[:, :, 0])).sum())
        """The part of the bound that comes from units that are never sold."""
        if routes.has_min_stock:
            self._serve_min_stock(making + to_the_end, buying + to_the_end, holding + owing, temperature)

    def flows(self, drawn: Floats) -> Flows:
        """From the units that sales draw from each source [i,j,source,t,s]."""
        inputs, routes = self._inputs, self._routes
        periods = inputs.sizes[3]
        pooled = drawn[:, :, -1:] * self._pool_share
        moved = np.concatenate([drawn[:, :, :-1], pooled[:, :, : periods - routes.charged]], axis=2)
        made = routes.by_origin(moved)
        bought, backlog = np.zeros_like(made), np.zeros_like(made)
        if routes.has_buying:
            from_outside = pooled[:, :, periods - routes.charged : -1]
            bought = routes.by_origin(from_outside)
            moved += from_outside
        if routes.has_backlog:
            late = moved * routes.is_late
            backlog = (late.sum(axis=2) - routes.by_origin(late)).cumsum(axis=2)
        if routes.has_min_stock:
            made, bought, backlog = (
                made + self._kept[:, :, :periods],
                bought + self._kept[:, :, periods:],
                backlog + self._borrowed,
            )
        stock = inputs.initial_stock[..., None, None] + (made + bought - drawn.sum(axis=2)).cumsum(axis=2) + backlog
        return Flows(made[:, :, None] * self._level_share, stock, backlog, bought, pooled[:, :, -1].sum(axis=2))

    def _serve_min_stock(self, made: Floats, bought: Floats, held_and_owed: Floats, temperature: Floats) -> None:
        """A minimum stock can also be met by units kept to the end, or by holding units that are owed."""
        inputs = self._inputs
        cost, share = soft_min(np.concatenate([made, bought], axis=2), temperature[:, :, 0], axis=2)
        most_kept = inputs.min_stock.max(axis=2)[..., None]
        gain, kept = soft_plus(-cost, temperature[:, :, 0])
        self._kept = (most_kept * kept)[:, :, None] * share
        most_borrowed = np.minimum(inputs.min_stock, inputs.max_backlog)[..., None]
        most_borrowed[:, :, -1] = 0
        saving, borrowed = soft_plus(-held_and_owed, temperature)
        self._borrowed = most_borrowed * borrowed
        self.value += float((most_kept * gain).sum() + (most_borrowed * saving).sum())


def before(amounts: Floats) -> Floats:
    """The sum over earlier periods, for [i,j,t,s]."""
    return amounts.cumsum(axis=2) - amounts
