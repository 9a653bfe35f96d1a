"""Arithmetic on arrays whose axes are named by keys."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from model.arrays import Floats
from model.case.dimensions import Dimension, Keys, letters_of

Keyed = tuple[NDArray[Any], Keys]


def joined(*groups: Keys) -> Keys:
    """The keys of all the groups, in the order of the axes."""
    return tuple(key for key in Dimension if any(key in group for group in groups))


def aligned(values: NDArray[Any], keys: Keys, among: Keys) -> NDArray[Any]:
    """With an axis of length 1 for each further key, so that it broadcasts."""
    return np.asarray(values)[tuple(slice(None) if key in keys else None for key in among)]


def summed(kept: Keys, *factors: Keyed) -> Floats:
    """The product of the factors, summed over all keys but these. A kept key that no factor has gets length 1."""
    present = tuple(key for key in kept if any(key in keys for _, keys in factors))
    subscripts = ",".join(letters_of(keys) for _, keys in factors)
    return aligned(np.einsum(f"{subscripts}->{letters_of(present)}", *(values for values, _ in factors)), present, kept)
