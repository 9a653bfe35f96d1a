"""Smooth versions of min and max. A bound uses them only so cold that they are exact."""

import numpy as np

from model.arrays import Floats

# Smaller exponents would only add slow, subnormal numbers.
_LEAST_EXPONENT = -30.0


def soft_min(values: Floats, temperature: Floats) -> tuple[Floats, Floats]:
    """At most the minimum along the first axis, and each value's share in it."""
    if len(values) == 1:
        return values[0], np.ones(values.shape)
    least = values.min(axis=0)
    shares = least - values
    shares /= temperature
    total = exponentiated(shares)
    shares /= total
    return least - temperature * np.log(total), shares


def exponentiated(exponents: Floats) -> Floats:
    """Replaces each exponent by its power of e, and returns their sum along the first axis."""
    return np.exp(np.maximum(exponents, _LEAST_EXPONENT, out=exponents), out=exponents).sum(axis=0)


def soft_plus(gain: Floats, temperature: Floats) -> tuple[Floats, Floats]:
    """At least max(gain, 0), and its slope, which is 0 or 1 beyond half the temperature either side."""
    taken = (0.5 + gain / temperature).clip(0, 1)
    return taken * (gain + temperature * (1 - taken) / 2), taken


def soft_box(gain: Floats, most: Floats, temperature: Floats, give: Floats | None) -> tuple[float, Floats]:
    """What levels between 0 and `most` earn at `gain` each, and those levels. Exact if there is no `give`.

    A level begins to rise before it gains, by `give` for each unit of money. So the multipliers come to rest where
    nothing gains, and a generous `most` costs the exact value nothing.
    """
    if give is None:
        level = most * (gain > 0)
        return float((level * gain).sum()), level
    level = np.clip((gain + temperature) * give, 0, most)
    return float((level * (gain + temperature - level / (2 * give))).sum()), level
