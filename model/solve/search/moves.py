"""Which small changes of set-ups are most likely to gain, going by an LP's marginal costs.

Marginal costs hold only for a small change of load, so a move is marked down by the square of the load that it shifts.
Two moves whose shifts cancel, as when two products swap periods, are then worth more together than apart.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from model.arrays import Flags, Floats, Ints

Move = tuple[tuple[int, int, int], ...]
"""The set-ups [i,j,t] to switch."""

# Periods that are switched together if they are on and off in turn: add or drop one, shift it, merge two, split one.
_SHAPES = ((0,), (0, 1), (0, 2), (0, 3), (0, 1, 2), (0, 1, 3), (0, 2, 3), (0, 2, 4))
_MOST_PAIRED, _MOST_LISTED = 150, 1000


@dataclass(frozen=True)
class Lots:
    """Each product at each plant as a lot-sizing problem of its own. Arrays are [i,j,t], or [i,j,t,s]."""

    is_on: Flags
    may_switch: Flags
    setup_cost: Floats
    smallest_batch: Floats
    need: Floats
    """What production has to supply."""
    making: Floats
    holding: Floats
    going_without: Floats
    """The three are costs per unit."""
    load: Floats
    """How much of its plant a unit takes [i,j], where 1 is usual."""


def ranked_moves(lots: Lots, caution: float, is_fresh: Callable[[Move], bool]) -> Iterator[Move]:
    """The most promising first. Shifting a usual lot by one period is marked down by `caution` times its holding."""
    i, j, is_switched = _all_moves(lots)
    if not i.size:
        return
    every_i, every_j = np.indices(lots.load.shape).reshape(2, -1)
    cost_now, made_now = _outcome(lots, every_i, every_j, lots.is_on[every_i, every_j])
    cost, made = _outcome(lots, i, j, lots.is_on[i, j] ^ is_switched)
    row = i * lots.load.shape[1] + j
    usual_lot = made_now.sum() / max(np.count_nonzero(made_now), 1)
    markdown = caution * np.abs(lots.holding).sum(axis=3).mean() / (2 * usual_lot + 1e-9)
    shift = (made - made_now[row]) * lots.load[i, j, None] * np.sqrt(markdown)
    score = cost_now[row] - cost - (shift**2).sum(axis=1)

    firsts, seconds, scores = [np.arange(len(i))], [np.arange(len(i))], [score]
    for plant in np.unique(j):
        own = np.flatnonzero(j == plant)
        own = own[np.argsort((cost - cost_now[row])[own] + (shift[own] ** 2).sum(axis=1) / 4)[:_MOST_PAIRED]]
        relief = -2 * shift[own] @ shift[own].T
        first, second = ((relief > 0) & (i[own, None] < i[own])).nonzero()
        firsts.append(own[first])
        seconds.append(own[second])
        scores.append(score[own[first]] + score[own[second]] + relief[first, second])
    best = np.argsort(-np.concatenate(scores))[:_MOST_LISTED]
    listed: set[int] = set()
    for pair in zip(np.concatenate(firsts)[best].tolist(), np.concatenate(seconds)[best].tolist(), strict=True):
        # One cost that is far too hopeful would otherwise fill the list with variants of one move.
        if listed.isdisjoint(rows := row[[*pair]].tolist()):
            move = tuple(
                (int(i[n]), int(j[n]), t) for n in sorted({*pair}) for t in is_switched[n].nonzero()[0].tolist()
            )
            if is_fresh(move):
                listed.update(rows)
                yield move


def _all_moves(lots: Lots) -> tuple[Ints, Ints, Flags]:
    """The product, the plant, and the periods that are switched [move,t]."""
    periods, found = lots.is_on.shape[2], []
    for shape in _SHAPES:
        cells: Ints = np.arange(periods - shape[-1])[:, None] + np.array(shape)
        alternates = lots.is_on[:, :, cells[:, 1:]] != lots.is_on[:, :, cells[:, :-1]]
        i, j, start = np.nonzero(alternates.all(axis=3) & lots.may_switch[:, :, cells].all(axis=3))
        found.append((i, j, (cells[start, :, None] == np.arange(periods)).any(axis=1)))
    i, j, is_switched = map(np.concatenate, zip(*found, strict=True))
    return i, j, is_switched


def _outcome(lots: Lots, i: Ints, j: Ints, is_on: Flags) -> tuple[Floats, Floats]:
    """The cost of each pattern [n,t], and what it makes [n,t], if each period is served from the latest set-up."""
    count, periods = is_on.shape
    source = np.maximum.accumulate(np.where(is_on, np.arange(periods), -1), axis=1)
    held = lots.holding.cumsum(axis=2) - lots.holding
    unit_cost = (lots.making - held)[i[:, None], j[:, None], source] + held[i, j]
    going_without = lots.going_without[i, j]
    is_served = (source >= 0)[..., None] & (unit_cost < going_without)
    need = lots.need[i, j]
    cells = np.arange(count)[:, None] * periods + np.maximum(source, 0)
    made = np.bincount(cells.ravel(), (need * is_served).mean(axis=2).ravel(), is_on.size).reshape(is_on.shape)
    too_many = np.maximum(lots.smallest_batch[i, j] - made, 0) * np.abs(lots.holding).sum(axis=3)[i, j]
    fixed = ((lots.setup_cost[i, j] + too_many) * is_on).sum(axis=1)
    return (need * np.where(is_served, unit_cost, going_without)).sum(axis=(1, 2)) + fixed, made.astype(float)
