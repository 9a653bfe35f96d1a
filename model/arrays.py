"""Array types. Axes always run product, plant or rival, level, period, scenario: i, j or r, k, t, s."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Flags = NDArray[np.bool_]
