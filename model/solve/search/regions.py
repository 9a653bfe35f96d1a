"""Divides a large case into some products over some periods, since an LP's time grows faster than its size."""

import math
from dataclasses import dataclass

import numpy as np

from model.arrays import Flags, Floats
from model.case.inputs import Inputs
from model.solve.plan_model import PlanModel

_COLUMNS, _COLUMNS_AT_GIVEN_PRICES = 8000, 3200
# Fewer products would leave none to trade capacity with.
_FEWEST_PRODUCTS = 10


@dataclass(frozen=True)
class Region:
    products: Flags
    periods: slice
    plant: int | None
    holds_prices: bool


def regions(model: PlanModel, setup: Floats, random: np.random.Generator, *, holds_prices: bool) -> list[Region]:
    """Together they cover the case, differently each time. With the prices held, LPs are many times quicker."""
    inputs = model.inputs
    plants, periods = inputs.sizes[1], inputs.sizes[3]
    stand_alone = holds_prices and not (inputs.pools_demand or inputs.has_lanes)
    wanted = len(model.program.gain) / (_COLUMNS_AT_GIVEN_PRICES if holds_prices else _COLUMNS)
    wanted /= plants if stand_alone else 1
    groups = product_groups(inputs, wanted, random)

    # A window must hold a set-up with its neighbours. Windows overlap, since little can change near their ends.
    cycle = periods * setup.any(axis=2).sum() / max(setup.sum(), 1)
    width = math.ceil(max(periods * len(groups) / wanted, 2 * cycle + 1, 5))
    stride, last = 2 * width // 3, periods - width
    starts = np.unique(np.clip(np.arange(-random.integers(stride), last + stride, stride), 0, max(last, 0))).tolist()
    windows = [slice(start, start + width) for start in starts] if periods > 1.6 * width else [slice(0, periods)]
    found = [
        Region(group, window, plant, holds_prices)
        for group in groups
        for window in windows
        for plant in (range(plants) if stand_alone else [None])
    ]
    return [found[n] for n in random.permutation(len(found))]


def product_groups(inputs: Inputs, wanted: float, random: np.random.Generator) -> list[Flags]:
    """At most about so many random groups, each with all that its products are made of."""
    finished = random.permutation(np.flatnonzero(~inputs.recipe.any(axis=0)))
    groups = []
    for members in np.array_split(finished, max(min(round(wanted), len(finished) // _FEWEST_PRODUCTS), 1)):
        group = np.zeros(inputs.sizes[0], dtype=bool)
        while members.size:
            group[members] = True
            members = np.flatnonzero(inputs.recipe[members].any(axis=0) & ~group)
        groups.append(group)
    return groups
