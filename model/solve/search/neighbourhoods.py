"""Which set-ups and head counts to search together."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from model.arrays import Flags
from model.case.inputs import Inputs
from model.formulation.operations import has_setup_choice

# With so few products, a set-up moves enough work to change the crews, so both are searched at once.
_FEW_PRODUCTS = 3


@dataclass(frozen=True)
class Neighbourhood:
    setups: Flags
    """Products at plants in periods [i,j,t], whose set-ups and price steps may change."""
    crews: Flags
    """[j,k,t]"""


def sweep(inputs: Inputs, size: int, random: np.random.Generator) -> list[Neighbourhood]:
    """Neighbourhoods of about `size` decisions, in random order, that together cover each decision a few times."""
    products, plants, levels, periods, _ = inputs.sizes
    fewest, most = inputs.worker_range
    crews = (fewest < most) & inputs.settings.whole_workers & (inputs.labour_hours.sum(axis=0)[:, None] > 0)
    setups = has_setup_choice(inputs) | bool(inputs.settings.price_step)
    found = []
    for tile in {(1, plants), (min(products, 3), 1), (min(products, 2), plants)} if setups.any() else ():
        found += [Neighbourhood(cells & setups, crews & False) for cells in _tiles(setups.shape, tile, size, random)]
    for tile in {(1, levels), (1, min(levels, 2)), (plants, levels)} if crews.any() else ():
        for cells in _tiles((plants, levels, periods), tile, size, random):
            found.append(Neighbourhood(setups & False, cells & crews))
            if products <= _FEW_PRODUCTS and setups.any():
                found.append(Neighbourhood(setups & cells.any(axis=1), cells & crews))
    return [found[n] for n in random.permutation(len(found))]


def _tiles(shape: tuple[int, ...], tile: tuple[int, int], size: int, random: np.random.Generator) -> Iterator[Flags]:
    """Cover an array whose last axis is the period: random groups of the first two axes, by runs of periods."""
    width, period = max(size // (tile[0] * tile[1]), 2), np.arange(shape[2])
    for first in _groups(shape[0], tile[0], random):
        for second in _groups(shape[1], tile[1], random):
            run = (period + (random.integers(width) if width < shape[2] else 0)) // width
            for n in np.unique(run):
                yield first[:, None, None] & second[:, None] & (run == n)


def _groups(members: int, size: int, random: np.random.Generator) -> list[Flags]:
    parts = np.array_split(random.permutation(members), -(-members // size))
    return [np.isin(np.arange(members), part) for part in parts]
