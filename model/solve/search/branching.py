"""A short depth-first branch and bound on a loaded LP. For a few integers it is far quicker than starting a MILP."""

import math
from dataclasses import dataclass, replace

import numpy as np

from model.arrays import Floats, Ints
from model.solve.clock import Clock
from model.solve.highs import Basis, Simplex, Solution

_WHOLE = 1e-6


@dataclass(frozen=True)
class _Node:
    lower: Floats
    upper: Floats
    promise: float = math.inf
    basis: Basis | None = None
    """Its parent's, unless that is the one still loaded."""


def branch(
    simplex: Simplex, columns: Ints, urgency: Floats, to_beat: float, most_nodes: int, clock: Clock
) -> tuple[Solution | None, int]:
    """The best solution found above `to_beat` with these columns whole, and the number of LPs solved.

    The columns range over the program's own bounds, and are left with those of the last node.
    """
    best, solved = None, 0
    nodes = [_Node(simplex.program.lower[columns], simplex.program.upper[columns])]
    while nodes and solved < most_nodes:
        node = nodes.pop()
        if node.promise <= to_beat:
            continue
        if node.basis is not None:
            simplex.basis = node.basis
        simplex.set_bounds(columns, node.lower, node.upper)
        objective = simplex.optimise(clock, above=to_beat)
        solved += 1
        if objective is None or objective <= to_beat:
            continue
        values = simplex.values()
        own = values[columns]
        distance = np.abs(own - np.round(own))
        if distance.max() <= _WHOLE:
            best, to_beat = Solution(objective, values), objective
            continue
        is_branched = np.arange(columns.size) == np.where(distance > _WHOLE, urgency * distance, -1).argmax()
        down = _Node(node.lower, np.where(is_branched, np.floor(own), node.upper), objective)
        up = _Node(np.where(is_branched, np.ceil(own), node.lower), node.upper, objective)
        nearer, further = (up, down) if own[is_branched].item() % 1 > 0.5 else (down, up)
        nodes += [replace(further, basis=simplex.basis), nearer]
    return best, solved
