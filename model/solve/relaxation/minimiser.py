"""Limited-memory BFGS within bounds, by projection.

SciPy's L-BFGS-B spends longer on its own work than on the relaxation, and its line search gives up on the rounding
noise of single precision.
"""

from collections import deque
from collections.abc import Callable

import numpy as np

from model.arrays import Floats

_MEMORY = 12
_SUFFICIENT = 1e-4
_MOST_CUTS = 8
_OVERRUN = 5


def minimise(
    function: Callable[[Floats], tuple[float, Floats]],
    start: Floats,
    lower: Floats,
    upper: Floats,
    steps: int,
    worthwhile: float = np.inf,
) -> tuple[Floats, list[float]]:
    """The best point found in so many calls of a function of curvature about 1, and the least value after each call.

    It takes up to five times as many calls for as long as half of `steps` lower the value by a `worthwhile` amount.
    """
    point, (value, slope) = start, function(start)
    values, memory = [value], deque[tuple[Floats, Floats, float]](maxlen=_MEMORY)
    while len(values) < steps or (len(values) < _OVERRUN * steps and values[-steps // 2] - value > worthwhile):
        is_free = ((point > lower) | (slope < 0)) & ((point < upper) | (slope > 0))
        direction, length = _direction(slope * is_free, memory) * is_free, 1.0
        for _ in range(_MOST_CUTS):
            trial = np.minimum(np.maximum(point + length * direction, lower), upper)
            step = trial - point
            if (promised := float(slope @ step)) >= 0:
                length /= 4
                continue
            new_value, new_slope = function(trial)
            values.append(min(value, new_value))
            if new_value <= value + _SUFFICIENT * promised:
                change = (new_slope - slope) * (step != 0)
                if (curving := step @ change) > 0:
                    memory.append((step, change, curving))
                point, value, slope = trial, new_value, new_slope
                break
            length *= min(max(promised / (2 * (value + promised - new_value)), 0.1), 0.5)
        else:
            if not memory:
                break
            memory.clear()
    return point, values


def _direction(slope: Floats, memory: deque[tuple[Floats, Floats, float]]) -> Floats:
    """Nocedal's two loops."""
    direction, weights = -slope, []
    for step, change, curving in reversed(memory):
        weights.append(step @ direction / curving)
        direction -= weights[-1] * change
    if memory:
        _, change, curving = memory[-1]
        direction *= curving / (change @ change)
    for (step, change, curving), weight in zip(memory, reversed(weights), strict=True):
        direction += (weight - change @ direction / curving) * step
    return direction
