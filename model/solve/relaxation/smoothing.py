"""Smooth versions of min and max. A bound uses them only so cold that they are exact."""

import numpy as np

from model.arrays import Floats

# Smaller exponents would only add slow, subnormal numbers.
_LEAST_EXPONENT = -40.0


def soft_min(values: Floats, temperature: Floats, axis: int) -> tuple[Floats, Floats]:
    """At most the minimum along an axis, and each value's share in it. `temperature` lacks that axis."""
    least = values.min(axis=axis, keepdims=True)
    temperature = np.expand_dims(temperature, axis)
    shares = least - values
    shares /= temperature
    np.exp(np.maximum(shares, _LEAST_EXPONENT, out=shares), out=shares)
    total = shares.sum(axis=axis, keepdims=True)
    shares /= total
    return (least - temperature * np.log(total)).squeeze(axis), shares


def soft_plus(gain: Floats, temperature: Floats) -> tuple[Floats, Floats]:
    """At least max(gain, 0), and its slope, which is 0 or 1 beyond half the temperature either side."""
    taken = np.clip(0.5 + gain / temperature, 0, 1)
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
