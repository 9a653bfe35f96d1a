"""Tightens the relaxation's bound by branching on a set-up or a head count that it leaves fractional.

Every plan lies in one leaf, so the highest bound of any leaf is a bound on them all.
"""

import heapq
import itertools
from dataclasses import dataclass, field
from enum import Enum

import numpy as np

from model.arrays import Floats
from model.case.inputs import Inputs
from model.solve.clock import Clock
from model.solve.relaxation.descent import Descent

_STEPS = 32
_LEAST_FRACTION = 0.08
_RECENT = 12


class Branch(Enum):
    """With the heats at which its bound is worked out. A crew moves the multipliers far, which needs a warm start."""

    SETUP = (5e-4,)
    CREW = (2e-3, 6e-4)


@dataclass(order=True)
class _Leaf:
    rank: tuple[float, int]
    descent: Descent = field(compare=False)
    branch: Branch | None = field(compare=False)
    """What made it, for as long as it has only its parent's bound."""


class Tree:
    def __init__(self, root: Descent, bound: float, inputs: Inputs) -> None:
        self._inputs, self._numbers = inputs, itertools.count()
        self._leaves: list[_Leaf] = []
        self._add(root, bound, None)
        self._gains: dict[Branch, list[float]] = {branch: [] for branch in Branch}
        self.is_finished = False
        """Whether the highest leaf has nothing left to branch on."""

    @property
    def bound(self) -> float:
        return -self._leaves[0].rank[0]

    def grow(self, low_enough: float, clock: Clock) -> None:
        """Split the highest leaf, or else work out its own bound, though no further than until that is `low_enough`."""
        leaf, bound = self._leaves[0], self.bound
        if leaf.branch is not None:
            for heat in leaf.branch.value:
                if bound > low_enough:
                    bound = min(bound, leaf.descent.bound_at(heat, _STEPS, clock))
            self._gains[leaf.branch].append(self.bound - max(bound, low_enough))
            heapq.heappop(self._leaves)
            self._add(leaf.descent, bound, None)
        elif (choice := self._choice(leaf.descent)) is None:
            self.is_finished = True
        else:
            heapq.heappop(self._leaves)
            for child in halves(leaf.descent, *choice):
                self._add(child, bound, choice[0])

    def _add(self, descent: Descent, bound: float, branch: Branch | None) -> None:
        heapq.heappush(self._leaves, _Leaf((-bound, next(self._numbers)), descent, branch))

    def _choice(self, descent: Descent) -> tuple[Branch, tuple[int, ...]] | None:
        """Of the kind that has lately gained most. Each kind is tried at first."""
        inputs = self._inputs
        stakes = {
            Branch.SETUP: _fraction(descent.setup) * np.isnan(descent.decided) * (inputs.setup_cost + 1e-9),
            Branch.CREW: _along_the_crew(descent.workers) * inputs.settings.whole_workers,
        }
        gains = {each: np.mean(self._gains[each][-_RECENT:] or np.inf) for each in Branch if stakes[each].any()}
        if not gains:
            return None
        branch = max(gains, key=gains.__getitem__)
        return branch, tuple(map(int, np.unravel_index(stakes[branch].argmax(), stakes[branch].shape)))


def halves(descent: Descent, branch: Branch, cell: tuple[int, ...]) -> tuple[Descent, Descent]:
    """Two copies that between them hold all its plans: with the set-up off or on, or with a smaller or larger crew."""
    down, up = descent.fork(), descent.fork()
    if branch is Branch.SETUP:
        down.decided, up.decided = _with(descent.decided, cell, 0), _with(descent.decided, cell, 1)
    else:
        (fewest, most), below = descent.crew_range, np.floor(descent.workers[cell])
        down.crew_range, up.crew_range = (fewest, _with(most, cell, below)), (_with(fewest, cell, below + 1), most)
    return down, up


def _fraction(values: Floats) -> Floats:
    distance = np.abs(values - np.round(values))
    return distance * (distance > _LEAST_FRACTION)


def _along_the_crew(workers: Floats) -> Floats:
    """Hiring is dear, so a branch on one period moves all those in which the crew is about as large."""
    is_alike = np.abs(workers[..., None] - workers[..., None, :]) < 0.15
    period = np.arange(workers.shape[2])
    nearness = 1 / (1 + 0.1 * np.abs(period[:, None] - period))
    return _fraction(workers) * (is_alike * nearness).sum(axis=3)


def _with(values: Floats, cell: tuple[int, ...], value: float) -> Floats:
    changed = np.array(values, dtype=float)
    changed[cell] = value
    return changed
