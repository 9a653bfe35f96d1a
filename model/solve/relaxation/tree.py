"""Tightens the relaxation's bound by branching on a set-up or a head count that it leaves fractional.

Every plan lies in one leaf, so the highest bound of any leaf is a bound on them all.
"""

import heapq
import itertools
from dataclasses import dataclass, field

import numpy as np

from model.arrays import Floats
from model.case.inputs import Inputs
from model.solve.clock import Clock
from model.solve.relaxation.descent import Descent

# A branch moves the multipliers far, which only a warm descent does quickly.
_HEATS, _STEPS = (2e-3, 7e-4, 2.5e-4), 18
_LEAST_FRACTION = 0.08


@dataclass(order=True)
class _Leaf:
    rank: tuple[float, int]
    descent: Descent = field(compare=False)
    kind: str | None = field(compare=False)
    """What was branched on to make it, until its own bound is worked out."""

    @property
    def bound(self) -> float:
        return -self.rank[0]


class Tree:
    def __init__(self, root: Descent, bound: float, inputs: Inputs) -> None:
        self._inputs, self._numbers = inputs, itertools.count()
        self._leaves: list[_Leaf] = []
        self._add(root, bound, None)
        self._gains: dict[str, list[float]] = {"setup": [], "workers": []}
        self.is_finished = False

    @property
    def bound(self) -> float:
        return self._leaves[0].bound

    def grow(self, low_enough: float, clock: Clock) -> None:
        """Work on the leaf with the highest bound, and no longer than until that is `low_enough`."""
        leaf = self._leaves[0]
        if leaf.kind is None:
            kind, children = self._children(leaf.descent)
            self.is_finished = not children
            if children:
                heapq.heappop(self._leaves)
            for child in children:
                self._add(child, leaf.bound, kind)
            return
        bound = leaf.bound
        for heat in _HEATS:
            bound = min(bound, leaf.descent.bound_at(heat, _STEPS, clock))
            if bound <= low_enough:
                break
        heapq.heappop(self._leaves)
        self._gains[leaf.kind].append(leaf.bound - max(bound, low_enough))
        self._add(leaf.descent, bound, None)

    def _add(self, descent: Descent, bound: float, kind: str | None) -> None:
        heapq.heappush(self._leaves, _Leaf((-bound, next(self._numbers)), descent, kind))

    def _children(self, descent: Descent) -> tuple[str, list[Descent]]:
        """By the kind of decision that has lately gained most. Each is tried at first."""
        inputs, setup, workers = self._inputs, descent.setup, descent.workers
        stakes = {
            "setup": _fraction(setup) * np.isnan(descent.decided) * (inputs.setup_cost + 1e-9),
            "workers": _along_the_crew(workers) * inputs.settings.whole_workers,
        }
        kinds = [kind for kind, stake in stakes.items() if stake.any()]
        if not kinds:
            return "", []
        kind = max(kinds, key=lambda kind: np.mean(self._gains[kind][-12:]) if self._gains[kind] else np.inf)
        cell = np.unravel_index(stakes[kind].argmax(), stakes[kind].shape)
        down, up = descent.fork(), descent.fork()
        if kind == "setup":
            down.decided, up.decided = _with(descent.decided, cell, 0), _with(descent.decided, cell, 1)
        else:
            fewest, most = descent.crew_range
            down.crew_range = fewest, _with(most, cell, np.floor(workers[cell]))
            up.crew_range = _with(fewest, cell, np.floor(workers[cell]) + 1), most
        return kind, [down, up]


def _fraction(values: Floats) -> Floats:
    distance = np.abs(values - np.round(values))
    return distance * (distance > _LEAST_FRACTION)


def _along_the_crew(workers: Floats) -> Floats:
    """Hiring is dear, so a branch on one period moves all those in which the crew is about as large."""
    is_alike = np.abs(workers[..., None] - workers[..., None, :]) < 0.15
    period = np.arange(workers.shape[2])
    nearness = 1 / (1 + 0.1 * np.abs(period[:, None] - period))
    return _fraction(workers) * (is_alike * nearness).sum(axis=3)


def _with(values: Floats, cell: tuple[np.intp, ...], value: float) -> Floats:
    changed = np.array(values, dtype=float)
    changed[cell] = value
    return changed
