"""A proven limit on what each market earns where every plant has its own price, in time linear in the plants.

Only the lowest price and the room in the market tie the plants together. For a range of the first and any value of the
second, each plant's best price is a search in one dimension.
"""

import numpy as np

from model.arrays import Flags, Floats
from model.case.inputs import Inputs
from model.market.response import Response
from model.solve.relaxation.market_table import MarketTable, from_markets
from model.solve.relaxation.markets import SaleTerms

_FIRST_RANGES, _RANGES_A_ROUND = 6, 2
_PRICES = 24
_FIRST_TRIES, _LATER_TRIES = 14, 8
_BATCH_CELLS = 150_000


class RegionalSearch:
    def __init__(self, inputs: Inputs, response: Response) -> None:
        self._inputs, self._response = inputs, response

    def run(self, terms: SaleTerms, rounds: int) -> tuple[Floats, Floats]:
        """The limit [i,t] and the best prices seen [i,j,t]. Each round halves the ranges with the highest limits."""
        table = MarketTable.of(self._inputs, self._response, terms)
        batch = max(_BATCH_CELLS // (_FIRST_RANGES * _PRICES * table.unit_cost[0, ..., 0].size), 1)
        markets = np.arange(len(table.product))
        parts = [_search(table[markets[n : n + batch]], rounds) for n in markets[::batch]]
        limit, price = (np.concatenate(part, axis=-1) for part in zip(*parts, strict=True))
        shape = self._inputs.demand.shape[:2]
        return limit.reshape(shape), from_markets(price, shape)


def _search(table: MarketTable, rounds: int) -> tuple[Floats, Floats]:
    """Arrays are […,range,market], for ranges of the lowest price."""
    market = np.arange(len(table.product))
    edges = np.linspace(table.lowest.min(axis=0), table.highest.min(axis=0), _FIRST_RANGES + 1)
    low, high = edges[:-1], edges[1:]
    scarcity = np.zeros((len(table.weights), *low.shape))
    limit, scarcity, value, price = _assess(table, low, high, scarcity, _FIRST_TRIES)
    for _ in range(rounds):
        cut = np.argsort(-limit, axis=0)[:_RANGES_A_ROUND], market
        middle = (low[cut] + high[cut]) / 2
        halves = np.vstack([low[cut], middle]), np.vstack([middle, high[cut]])
        found, *more = _assess(table, *halves, np.tile(scarcity[:, *cut], (2, 1)), _LATER_TRIES)
        found = np.minimum(found, np.tile(limit[cut], (2, 1)))
        limit[cut] = -np.inf
        low, high, limit, scarcity, value, price = (
            np.concatenate(pair, axis=-2)
            for pair in zip((low, high, limit, scarcity, value, price), (*halves, found, *more), strict=True)
        )
    return limit.max(axis=0), price[:, value.argmax(axis=0), market]


def _assess(table: MarketTable, low: Floats, high: Floats, scarcity: Floats, tries: int) -> list[Floats]:
    """For each range: a limit, the value of room that gave it, and the profit at some good prices, with those."""
    shape = low.shape
    table, low, high = table[np.tile(np.arange(shape[1]), shape[0])], low.ravel(), high.ravel()
    # The rivals' price and sales both rise with ours.
    rival_price, rival_sales = table.answer(np.stack([low, high]))
    room = table.room(rival_sales[0])
    most_sold = table.most_sold(room)

    # The first piece of each plant's prices lies within the range, if the plant can be the cheapest.
    first = np.clip(high, table.lowest, table.highest)
    knots = np.concatenate([np.maximum(low, table.lowest)[None], np.linspace(first, table.highest, _PRICES)])
    reach, may_lead = table.reach(knots, rival_price[1]), table.lowest <= high
    size = np.minimum(reach, most_sold)
    plants = _Plants(table, knots, size, may_lead)
    scarcity, price = plants.balance(room, scarcity.reshape(len(scarcity), -1), tries)

    ends, size = np.stack([knots[:-1], knots[1:]]), table.chord(np.stack([reach[:-1], reach[1:]]), most_sold[None])
    by_piece = table.profit(ends, table.gain(ends, size), size, scarcity).max(axis=0) + table.bulge(ends, size)
    free = by_piece.max(axis=0)
    cost_of_leading = np.where(may_lead, free - by_piece[0], np.inf).min(axis=0)
    limit = free.sum(axis=0) - cost_of_leading + (scarcity * room).sum(axis=0)
    return [each.reshape(*each.shape[:-1], *shape) for each in (limit, scarcity, _profit_at(table, price), price)]


class _Plants:
    """Each picks from a list of prices [n,j,market]. Single precision will do: no limit comes from here."""

    def __init__(self, table: MarketTable, price: Floats, size: Floats, may_lead: Flags) -> None:
        self._table, self._price, self._barred = table, price, np.where(may_lead, 0, np.inf)
        self._gain, self._size, self._price_cost = (
            each.astype(np.float32) for each in (table.gain(price, size), size, table.price_cost * price)
        )

    def balance(self, room: Floats, scarcity: Floats, tries: int) -> tuple[Floats, Floats]:
        """The value of room [s,market] at which the plants earn least, and the prices that they then pick."""
        table = self._table
        step = table.weights * table.highest.mean(axis=0) * (0.08 if tries == _FIRST_TRIES else 0.01)
        least, best, best_price = np.full(room.shape[1], np.inf), scarcity, self._price[0]
        direction = np.zeros(room.shape)
        for _ in range(tries):
            profit, wanted, price = self._answer(scarcity)
            profit += (scarcity * room).sum(axis=0)
            is_better = profit < least
            least = np.minimum(least, profit)
            best, best_price = np.where(is_better, scarcity, best), np.where(is_better, price, best_price)
            # Each scenario's step grows while it keeps its direction, and shrinks when it turns.
            step = step * np.where(np.sign(wanted - room) == -direction, 0.45, np.where(scarcity > 0, 1.2, 1))
            direction = np.sign(wanted - room)
            scarcity = np.clip(scarcity + step * direction, 0, table.penalty)
        return best, best_price

    def _answer(self, scarcity: Floats) -> tuple[Floats, Floats, Floats]:
        net = self._gain - scarcity.astype(np.float32) * self._size
        profit = np.maximum(net, 0, out=net).sum(axis=2) - self._price_cost
        plant, market = np.indices(profit.shape[1:])
        choice, leading = profit.argmax(axis=0), profit[:2].argmax(axis=0)
        loss = profit[choice, plant, market] - profit[leading, plant, market] + self._barred
        choice = np.where(plant == loss.argmin(axis=0), leading, choice)
        wanted = (self._size[choice, plant, :, market] * (net[choice, plant, :, market] > 0)).sum(axis=0).T
        return profit[choice, plant, market].sum(axis=0, dtype=float), wanted, self._price[choice, plant, market]


def _profit_at(table: MarketTable, price: Floats) -> Floats:
    rival_price, rival_sales = (each[0] for each in table.answer(price.min(axis=0, keepdims=True)))
    room = table.room(rival_sales)
    size = np.minimum(table.reach(price, rival_price), table.most_sold(room))
    gain = table.gain(price, size)
    scarcity = table.scarcity(gain, size, room)
    return table.profit(price, gain, size, scarcity).sum(axis=0) + (scarcity * room).sum(axis=0)
