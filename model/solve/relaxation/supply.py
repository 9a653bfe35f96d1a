"""What it costs to bring a unit to a sale, from each period in which it can be made, brought in or taken from stock."""

import numpy as np

from model.arrays import Flags, Floats, any_along
from model.case.inputs import Inputs
from model.formulation.ceilings import Ceilings, leaves_unsold
from model.solve.relaxation.priced_rows import ByName
from model.solve.relaxation.smoothing import soft_box, soft_min

OUT_OF_REACH = 1e5
"""The cost of a source that does not exist. Offering one at any cost only loosens the bound."""


class Routes:
    """A route d brings a unit to period t from period (t − offset[d]) mod T: by stock, or by backlog if later.

    The first `charged` routes pay towards the set-up that they use. The rest are pooled with what comes from
    outside and the initial stock as one more source, which pays nothing.
    """

    def __init__(self, inputs: Inputs, ceilings: Ceilings, charged: int) -> None:
        periods = inputs.sizes[3]
        period = np.arange(periods)
        can_owe = inputs.max_backlog > 0
        can_owe[..., -1] = False
        self.has_backlog, self.has_outflow = bool(can_owe.any()), bool(leaves_unsold(inputs).any())
        is_open = {"bought": inputs.most_bought > 0, "received": any_along(inputs.max_shipped, 1)[..., None]}
        self.outside = {name: OUT_OF_REACH * ~flags for name, flags in is_open.items() if flags.any()}
        """The ways in which units arrive without being made, each with a toll where it is closed."""
        self.most_sent = leaves_unsold(inputs)[..., None] * ceilings.units[:, None, None, None]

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


class Supply:
    """The cost of each source, given the cost of each decision; `levels` then traces sales back to their sources.

    Any flow that balances the stock is made of units on routes to a sale or a withdrawal, units kept to the end, and
    units that are both held and owed. The last three have only their ceilings to stop them.
    """

    def __init__(
        self,
        inputs: Inputs,
        ceilings: Ceilings,
        routes: Routes,
        costs: ByName,
        initial_stock_rent: Floats,
        no_setup: Flags,
        temperature: Floats,
        give: Floats | None,
    ) -> None:
        """`temperature` is money per unit [i,j,t,s]."""
        self._inputs, self._routes = inputs, routes
        making, self._level_share = soft_min(costs["make"], temperature, axis=2)
        making += OUT_OF_REACH * no_setup[..., None]
        outside = [costs[name] + toll for name, toll in routes.outside.items()]
        held = before(costs["stock"])
        to_the_end = costs["stock"].sum(axis=2, keepdims=True) - held

        carrying = held[:, :, None] - held[:, :, routes.origin]
        if routes.has_backlog:
            owed = before(costs["backlog"])
            carrying += routes.is_late * (owed[:, :, routes.origin] - owed[:, :, None] - carrying)
        carrying += routes.toll
        made = making[:, :, routes.origin] + carrying
        pooled = [made[:, :, routes.charged :], *(cost[:, :, routes.origin] + carrying for cost in outside)]
        # The initial stock is charged as if held to the end, so selling a unit of it saves the rest of the way.
        no_stock = OUT_OF_REACH * (inputs.initial_stock == 0)[..., None, None]
        pooled.append((initial_stock_rent[:, :, None] - to_the_end + no_stock)[:, :, None])
        pool, self._pool_share = soft_min(np.concatenate(pooled, axis=2), temperature, axis=2)

        self.unit_cost = np.concatenate([made[:, :, : routes.charged], pool[:, :, None]], axis=2)
        """[i,j,source,t,s]"""
        self.value = float((inputs.initial_stock[..., None] * (initial_stock_rent - to_the_end[:, :, 0])).sum())
        """The part of the bound that comes from units that are not sold."""

        self._withdrawn = self._kept = self._borrowed = None
        if routes.has_outflow:
            cost, share = soft_min(self.unit_cost, temperature, axis=2)
            value, sent = soft_box(-cost - costs["sent"], routes.most_sent, temperature, give)
            self.value, self._withdrawn = self.value + value, sent[:, :, None] * share
        if ceilings.kept.any():
            arrivals = np.concatenate([cost + to_the_end for cost in (making, *outside)], axis=2)
            cost, share = soft_min(arrivals, temperature[:, :, 0], axis=2)
            value, kept = soft_box(-cost, ceilings.kept, temperature[:, :, 0], give if give is None else give[:, :, 0])
            self.value, self._kept = self.value + value, kept[:, :, None] * share
        if ceilings.borrowed.any():
            value, self._borrowed = soft_box(-costs["stock"] - costs["backlog"], ceilings.borrowed, temperature, give)
            self.value += value

    def levels(self, drawn: Floats) -> tuple[dict[str, Floats], Floats]:
        """The decisions, and the initial stock that is used, from what sales draw from each source [i,j,source,t,s]."""
        inputs, routes = self._inputs, self._routes
        periods = inputs.sizes[3]
        levels = {"sales": drawn.sum(axis=2)}
        if self._withdrawn is not None:
            drawn, levels["sent"] = drawn + self._withdrawn, self._withdrawn.sum(axis=2)
        pooled, uncharged = drawn[:, :, -1:] * self._pool_share, periods - routes.charged
        moved = [np.concatenate([drawn[:, :, :-1], pooled[:, :, :uncharged]], axis=2)]
        moved += [pooled[:, :, uncharged + n * periods :][:, :, :periods] for n in range(len(routes.outside))]
        arrivals = [routes.by_origin(amounts) for amounts in moved]
        if self._kept is not None:
            arrivals = [
                each + kept for each, kept in zip(arrivals, np.split(self._kept, len(moved), axis=2), strict=True)
            ]

        backlog = np.zeros_like(arrivals[0]) if self._borrowed is None else self._borrowed
        if routes.has_backlog:
            late = sum(moved[1:], moved[0]) * routes.is_late
            backlog = backlog + (late.sum(axis=2) - routes.by_origin(late)).cumsum(axis=2)
        net = (sum(arrivals[1:], arrivals[0]) - drawn.sum(axis=2)).cumsum(axis=2)
        levels |= {"backlog": backlog, "stock": inputs.initial_stock[..., None, None] + net + backlog}
        levels |= {
            "make": arrivals[0][:, :, None] * self._level_share,
            **dict(zip(routes.outside, arrivals[1:], strict=True)),
        }
        return levels, pooled[:, :, -1].sum(axis=2)


def before(amounts: Floats) -> Floats:
    """The sum over earlier periods, for [i,j,t,s]."""
    return amounts.cumsum(axis=2) - amounts
