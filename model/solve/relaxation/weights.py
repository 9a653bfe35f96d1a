"""Risk as weights on the scenarios.

For either measure, mean − risk_weight·risk is the least of Σ w·profit over a set of weights that sum to 1. Any one
member of the set therefore overestimates it. Only members with w ≥ 0 are used, under which waste never pays.
"""

from collections.abc import Callable

import numpy as np

from model.arrays import Floats
from model.case.inputs import Inputs
from model.case.settings import RiskMeasure

Chain = Callable[[Floats], Floats]
"""From the profit of each scenario to the slope of Σ w·profit in each leaning."""

_STEEPNESS = 24.0
_MOST_STEPS = 100


def scenario_weights(inputs: Inputs, leaning: Floats) -> tuple[Floats, Chain]:
    """Weights from the set, for any leaning towards each scenario between 0 and 1."""
    if inputs.settings.risk_measure == RiskMeasure.CVAR:
        return _tail_weights(inputs, leaning)
    return _deviation_weights(inputs, leaning)


def _deviation_weights(inputs: Inputs, leaning: Floats) -> tuple[Floats, Chain]:
    """The ratios w/π differ by at most twice the risk weight."""
    probability, spread = inputs.probability, 2 * inputs.settings.risk_weight
    mean = float(probability @ leaning)
    is_capped = spread * mean > 1
    spread = 1 / mean if is_capped else spread
    weights = np.maximum(probability * (1 + spread * (leaning - mean)), 0)
    return weights, lambda profit: spread * probability * (profit - (weights if is_capped else probability) @ profit)


def _tail_weights(inputs: Inputs, leaning: Floats) -> tuple[Floats, Chain]:
    """Each ratio w/π lies between 1 − risk_weight and that plus risk_weight / (1 − cvar_level)."""
    probability, weight = inputs.probability, inputs.settings.risk_weight
    least, most = max(1 - weight, 0), 1 - weight + weight / (1 - inputs.settings.cvar_level)
    if min(1 - least, most - 1) < 1e-9:
        return probability, np.zeros_like

    # Newton's method, kept within a shrinking bracket, for the shift at which the weights sum to 1.
    wanted, low, high, shift = (1 - least) / (most - least), -100.0, 100.0, -_STEEPNESS * float(leaning.mean())
    for _ in range(_MOST_STEPS):
        share = 1 / (1 + np.exp(-_STEEPNESS * leaning - shift))
        if abs(error := float(probability @ share) - wanted) < 1e-15:
            break
        low, high = (low, shift) if error > 0 else (shift, high)
        shift -= error / (float(probability @ (share * (1 - share))) + 1e-300)
        shift = shift if low < shift < high else (low + high) / 2
    give = probability * (most - least) * share * (1 - share) + 1e-300
    return probability * (
        least + (most - least) * share
    ), lambda profit: _STEEPNESS * give * (profit - give @ profit / give.sum())
