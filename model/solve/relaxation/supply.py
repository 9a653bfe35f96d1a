"""What it costs to bring a unit to a sale, from each period in which it can be made, brought in or taken from stock."""

from collections.abc import Sequence

import numpy as np

from model.arrays import Flags, Floats
from model.case.inputs import Inputs
from model.formulation.ceilings import Ceilings
from model.solve.relaxation.priced_rows import ByName
from model.solve.relaxation.routes import OUT_OF_REACH, Routes
from model.solve.relaxation.smoothing import soft_box, soft_min

_EARLIER = (slice(None), slice(None), slice(None, -1))
_LATER = (slice(None), slice(None), slice(1, None))


class _Stream:
    """Units that are carried one way in time: forwards in stock, or backwards as backlog. Arrays are [i,j,t,s]."""

    def __init__(
        self, sources: Sequence[Floats], carrying: Floats, charged: int, temperature: Floats, *, is_late: bool
    ) -> None:
        """The first source is making. `carrying` is the cost of passing the end of each period."""
        self._is_late, self._carrying = is_late, carrying[_EARLIER]
        self._from: tuple[slice, ...] = _LATER if is_late else _EARLIER
        self._to: tuple[slice, ...] = _EARLIER if is_late else _LATER
        making, *outside = map(self._carried, sources) if is_late else sources
        self.charged = []
        for _ in range(charged):
            self.charged.append(making)
            making = self._carried(making)

        # The rest come in at some period and may be carried on from there, which one pass through the periods settles.
        entry, self._entry_share = soft_min(np.stack([making, *outside]), temperature)
        entry, steps = (self._in_order(values / -temperature[:, :, :1]) for values in (entry, self._carrying))
        best = entry.copy()
        for t, step in enumerate(steps):
            np.logaddexp(best[t + 1], best[t] + step, out=best[t + 1])
        self._enters = np.exp(entry - best)
        self.pooled = self._by_cell(best) * -temperature

    def arrivals(self, charged: Floats, pooled: Floats) -> list[Floats]:
        """What each source supplies in each period, given what is drawn on the charged routes and from the pool."""
        passing, goes_on = self._in_order(pooled), 1 - self._enters
        for t in range(len(passing) - 1, 0, -1):
            passing[t - 1] += passing[t] * goes_on[t]
        made, *outside = self._by_cell(passing * self._enters) * self._entry_share
        for amounts in charged[::-1]:
            made = self._carried_back(made) + amounts
        return [self._carried_back(each) if self._is_late else each for each in (made, *outside)]

    def _carried(self, cost: Floats) -> Floats:
        further = np.full(cost.shape, OUT_OF_REACH)
        np.add(cost[self._from], self._carrying, out=further[self._to])
        return further

    def _carried_back(self, amounts: Floats) -> Floats:
        nearer = np.zeros(amounts.shape)
        nearer[self._from] = amounts[self._to]
        return nearer

    def _in_order(self, values: Floats) -> Floats:
        return values.transpose(2, 0, 1, 3)[:: -1 if self._is_late else 1].copy()

    def _by_cell(self, values: Floats) -> Floats:
        return values[:: -1 if self._is_late else 1].transpose(1, 2, 0, 3).copy()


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
        """`temperature` is money per unit [i,j,t,s], the same in all periods."""
        self._inputs, self._routes = inputs, routes
        making, self._level_share = soft_min(np.moveaxis(costs["make"], 2, 0).copy(), temperature)
        making[no_setup] += OUT_OF_REACH
        sources = [making, *(costs[name] + toll for name, toll in routes.outside.items())]
        self._streams = [_Stream(sources, costs["stock"], routes.early, temperature, is_late=False)]
        if routes.has_backlog:
            owing = costs["backlog"] + routes.owing_toll
            self._streams.append(_Stream(sources, owing, routes.late, temperature, is_late=True))

        pooled = [stream.pooled for stream in self._streams]
        self.value = 0.0
        """The part of the bound that comes from units that are not sold."""
        self._has_initial_stock = bool(inputs.initial_stock.any())
        if self._has_initial_stock:
            # The initial stock is charged as if held to the end, so selling a unit of it saves the rest of the way.
            no_stock = OUT_OF_REACH * (inputs.initial_stock == 0)[..., None, None]
            saving = initial_stock_rent[:, :, None] - _to_the_end(costs["stock"])
            pooled.append(saving + no_stock)
            self.value = float((inputs.initial_stock[..., None] * saving[:, :, 0]).sum())
        pool, self._pool_share = soft_min(np.stack(pooled), temperature)
        self.unit_cost = np.stack([*(cost for stream in self._streams for cost in stream.charged), pool])
        """[source,i,j,t,s]"""

        self._withdrawn = self._kept = self._borrowed = None
        if routes.has_outflow:
            cost, share = soft_min(self.unit_cost, temperature)
            value, sent = soft_box(-cost - costs["sent"], routes.most_sent, temperature, give)
            self.value, self._withdrawn = self.value + value, sent * share
        if ceilings.kept.any():
            arrivals = np.moveaxis(np.stack(sources) + _to_the_end(costs["stock"]), 3, 1)
            cost, share = soft_min(arrivals.reshape(-1, *arrivals.shape[2:]), temperature[:, :, 0])
            value, kept = soft_box(-cost, ceilings.kept, temperature[:, :, 0], give if give is None else give[:, :, 0])
            self.value, self._kept = self.value + value, np.moveaxis((kept * share).reshape(arrivals.shape), 1, 3)
        if ceilings.borrowed.any():
            value, self._borrowed = soft_box(-costs["stock"] - costs["backlog"], ceilings.borrowed, temperature, give)
            self.value += value

    def levels(self, drawn: Floats) -> tuple[dict[str, Floats], Floats]:
        """The decisions, and the initial stock that is used, from what sales draw from each source [source,i,j,t,s]."""
        inputs, routes = self._inputs, self._routes
        levels = {"sales": drawn.sum(axis=0)}
        leaving = levels["sales"]
        if self._withdrawn is not None:
            drawn, levels["sent"] = drawn + self._withdrawn, self._withdrawn.sum(axis=0)
            leaving = leaving + levels["sent"]
        pooled = drawn[-1] * self._pool_share
        arrivals = np.stack(self._streams[0].arrivals(drawn[: routes.early], pooled[0]))
        if self._kept is not None:
            arrivals += self._kept

        backlog = np.zeros(leaving.shape) if self._borrowed is None else self._borrowed
        if routes.has_backlog:
            late = np.stack(self._streams[1].arrivals(drawn[routes.early : -1], pooled[1]))
            arrivals += late
            backlog = backlog + (drawn[routes.early : -1].sum(axis=0) + pooled[1] - late.sum(axis=0)).cumsum(axis=2)
        net = (arrivals.sum(axis=0) - leaving).cumsum(axis=2)
        levels |= {
            "backlog": backlog,
            "stock": inputs.initial_stock[..., None, None] + net + backlog,
            "make": np.moveaxis(arrivals[0] * self._level_share, 0, 2),
            **dict(zip(routes.outside, arrivals[1:], strict=True)),
        }
        return levels, pooled[-1].sum(axis=2) if self._has_initial_stock else np.zeros(1)


def _to_the_end(amounts: Floats) -> Floats:
    """The sum over this period and all later ones, for [i,j,t,s]."""
    return amounts[:, :, ::-1].cumsum(axis=2)[:, :, ::-1]
