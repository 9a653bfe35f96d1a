"""Array types. Axes run in the order of `Dimension`, and comments name them by its letters."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Flags = NDArray[np.bool_]


def any_along(values: NDArray[Any], *axes: int) -> Flags:
    """Where any value along these axes is not 0. numpy's own method is typed as perhaps giving a single flag."""
    return np.asarray(values.any(axis=axes))
