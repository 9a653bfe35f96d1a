"""Which set-ups and head counts to search together."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from model.arrays import Flags, Ints
from model.case.inputs import Inputs
from model.formulation.operations import has_setup_choice
from model.solve.search.regions import Region

# With so few products, a set-up moves enough work to change the crews, so both are searched at once.
_FEW_PRODUCTS = 3


@dataclass(frozen=True)
class Neighbourhood:
    setups: Flags
    """Products at plants in periods [i,j,t], whose set-ups and price steps may change."""
    crews: Flags
    """[j,k,t]"""


def sweep(
    inputs: Inputs, region: Region, size: int, random: np.random.Generator, *, setups: bool
) -> list[Neighbourhood]:
    """Neighbourhoods of about `size` decisions, in random order, that cover each decision of the region a few times."""
    products, plants, levels, periods, _ = inputs.sizes
    fewest, most = inputs.worker_range
    crews = (fewest < most) & inputs.settings.whole_workers & (inputs.labour_hours.sum(axis=0)[:, None] > 0)
    choices = (has_setup_choice(inputs) & setups) | bool(inputs.settings.price_step)
    members = np.flatnonzero(region.products & choices.any(axis=(1, 2)))
    all_plants, all_levels, window = np.arange(plants), np.arange(levels), np.arange(periods)[region.periods]
    found = []
    for tile in sorted({(1, plants), (min(products, 3), 1), (min(products, 2), plants)}) if members.size else ():
        for cells in _tiles(choices.shape, (members, all_plants, window), tile, size, random):
            found.append(Neighbourhood(cells & choices, crews & False))
    for tile in sorted({(1, levels), (1, min(levels, 2)), (plants, levels)}) if crews.any() else ():
        for cells in _tiles(crews.shape, (all_plants, all_levels, window), tile, size, random):
            found.append(Neighbourhood(choices & False, cells & crews))
            if products <= _FEW_PRODUCTS and choices.any():
                found.append(Neighbourhood(choices & cells.any(axis=1), cells & crews))
    return [found[n] for n in random.permutation(len(found))]


def _tiles(
    shape: tuple[int, ...],
    among: tuple[Ints, Ints, Ints],
    tile: tuple[int, int],
    size: int,
    random: np.random.Generator,
) -> Iterator[Flags]:
    """Cover part of an array whose last axis is the period: random groups of the first two axes, by runs of periods."""
    width, periods = max(size // (tile[0] * tile[1]), 2), among[2]
    for first in _groups(among[0], tile[0], random):
        for second in _groups(among[1], tile[1], random):
            run = (np.arange(len(periods)) + (random.integers(width) if width < len(periods) else 0)) // width
            for n in np.unique(run):
                cells = np.zeros(shape, dtype=bool)
                cells[np.ix_(first, second, periods[run == n])] = True
                yield cells


def _groups(members: Ints, size: int, random: np.random.Generator) -> list[Ints]:
    return np.array_split(random.permutation(members), -(-len(members) // size))
