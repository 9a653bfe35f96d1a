"""Knows a subtotal by its figure, where its label leaves that in doubt."""

import math
from collections.abc import Sequence
from itertools import accumulate

_LONGEST_GROUP = 5000


def group_size(values: Sequence[float], position: int) -> int:
    """How many values next to this one add up to it: below 0 if they come before it, and 0 if none do."""
    before = values[max(position - _LONGEST_GROUP, 0) : position][::-1]
    for sign, others in ((-1, before), (1, values[position + 1 : position + _LONGEST_GROUP])):
        for count, total in enumerate(accumulate(others), start=1):
            if total > 0 and math.isclose(total, values[position], rel_tol=1e-6):
                return sign * count
    return 0
