"""The prices put on the relaxed rules, and their packing into one well-scaled vector."""

from collections.abc import Mapping
from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import ArrayLike

from model.arrays import Floats


@dataclass(frozen=True)
class Multipliers:
    """Also used for the bound's slope in each multiplier, which is the slack of its rule."""

    leaning: Floats
    """Towards each scenario [s]; see `weights`."""
    rent: Floats
    """On each of the `PricedRows`."""
    head_count: Floats
    """For a worker added to a crew [j,k,t]."""
    setup_fee: Floats
    """What a period's sales pay towards the set-up of a source [source,i,j,t,s], if they use it in full."""
    initial_stock: Floats
    """[i,j,s]"""


NAMES = tuple(field.name for field in fields(Multipliers))


@dataclass(frozen=True)
class Range:
    """Where a multiplier may lie, and roughly how sharply the bound curves in it."""

    upper: ArrayLike
    curvature: ArrayLike
    lower: ArrayLike = 0.0


class Packing:
    """Leaves out the multipliers that cannot move, and scales the rest to a curvature of about 1."""

    def __init__(self, like: Multipliers, ranges: Mapping[str, Range]) -> None:
        self._shapes = [getattr(like, name).shape for name in NAMES]
        self._splits = np.cumsum([np.prod(shape) for shape in self._shapes])[:-1]

        def spread(part: str) -> Floats:
            parts = (
                np.broadcast_to(getattr(ranges[n], part), shape) for n, shape in zip(NAMES, self._shapes, strict=True)
            )
            return np.concatenate([values.ravel() for values in parts], dtype=float)

        self._fixed, upper = spread("lower"), spread("upper")
        self._free = np.flatnonzero(upper > self._fixed)
        self._scale = np.sqrt(np.maximum(spread("curvature")[self._free], 1e-12))
        self.lower, self.upper = self._fixed[self._free] * self._scale, upper[self._free] * self._scale

    def pack(self, multipliers: Multipliers) -> Floats:
        return np.clip(self._flat(multipliers) * self._scale, self.lower, self.upper)

    def pack_slopes(self, slopes: Multipliers) -> Floats:
        return self._flat(slopes) / self._scale

    def unpack(self, vector: Floats) -> Multipliers:
        flat = self._fixed.copy()
        flat[self._free] = vector / self._scale
        return Multipliers(
            *(part.reshape(shape) for part, shape in zip(np.split(flat, self._splits), self._shapes, strict=True))
        )

    def _flat(self, multipliers: Multipliers) -> Floats:
        return np.concatenate([getattr(multipliers, name).ravel() for name in NAMES])[self._free]
