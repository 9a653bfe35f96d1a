"""How two cases differ, by the values that they mean and not by how these were entered."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np

from model.arrays import Ints
from model.case.case import Case
from model.case.dimensions import LISTS, ByList, Dimension
from model.case.resolution import ALL, Key
from model.case.schema import TABLE_OF, TABLE_OF_TEXT
from model.case.settings import SETTINGS


@dataclass(frozen=True)
class ListChange:
    dimension: Dimension
    added: tuple[str, ...]
    removed: tuple[str, ...]
    reordered: bool


@dataclass(frozen=True)
class ValueChange:
    parameter: str
    key: Key
    """`ALL` stands for all the names that both cases have."""
    before: float
    after: float


@dataclass(frozen=True)
class TextChange:
    parameter: str
    key: Key
    before: str
    after: str


@dataclass(frozen=True)
class SettingChange:
    name: str
    before: object
    after: object


Difference = ListChange | SettingChange | TextChange | ValueChange


def differences(before: Case, after: Case) -> list[Difference]:
    """Values are compared under the names that both cases have, so a renamed plant is one removed and one added."""
    found: list[Difference] = []
    shared: ByList[list[str]] = ByList()
    for dimension in LISTS:
        old, new = before.names[dimension], after.names[dimension]
        shared[dimension] = [name for name in new if name in old]
        if old != new:
            added, removed = tuple(n for n in new if n not in old), tuple(n for n in old if n not in new)
            found.append(ListChange(dimension, added, removed, shared[dimension] != [n for n in old if n in new]))
    for name in SETTINGS:
        if (values := (getattr(before.settings, name), getattr(after.settings, name)))[0] != values[1]:
            found.append(SettingChange(name, *values))
    for parameter, table in TABLE_OF.items():
        if before.entries[parameter] != after.entries[parameter]:
            found += _value_changes(before, after, parameter, [shared[key] for key in table.keys])
    for parameter, table in TABLE_OF_TEXT.items():
        if before.texts[parameter] != after.texts[parameter]:
            was, now = (_texts_by_key(case, parameter) for case in (before, after))
            keys = product(*(shared[key] for key in table.keys))
            found += [TextChange(parameter, key, was[key], now[key]) for key in keys if was[key] != now[key]]
    return found


def _texts_by_key(case: Case, parameter: str) -> dict[Key, str]:
    keys = product(*(case.names[key] for key in TABLE_OF_TEXT[parameter].keys))
    return dict(zip(keys, case.text_values(parameter).ravel().tolist(), strict=True))


def _value_changes(before: Case, after: Case, parameter: str, axes: list[list[str]]) -> Iterator[ValueChange]:
    def shared_values(case: Case) -> np.ndarray:
        keys = TABLE_OF[parameter].keys
        positions = [[case.names[key].index(name) for name in names] for key, names in zip(keys, axes, strict=True)]
        return case.values(parameter)[np.ix_(*(np.array(each, dtype=np.intp) for each in positions))]

    old, new = shared_values(before), shared_values(after)
    changed = (old != new) & ~(np.isnan(old) & np.isnan(new))
    old, new, cells = old[changed], new[changed], np.argwhere(changed)
    if not len(cells):
        return
    kind = np.unique(old, return_inverse=True)[1] * len(cells) + np.unique(new, return_inverse=True)[1]
    cells, first = _merged(cells, np.unique(kind, return_inverse=True)[1], changed.shape)
    labels = [[*names, ALL] for names in axes]
    for cell, was, now in zip(cells.tolist(), old[first].tolist(), new[first].tolist(), strict=True):
        yield ValueChange(parameter, tuple(map(list.__getitem__, labels, cell)), was, now)


def _merged(cells: Ints, kind: Ints, shape: tuple[int, ...]) -> tuple[Ints, Ints]:
    """Join cells of one kind that fill an axis into one, placed past its end. Also says which cell each one was."""
    first, kinds = np.arange(len(cells)), len(cells)
    for axis, length in reversed(list(enumerate(shape))):
        joined = cells.copy()
        joined[:, axis] = length
        group = np.ravel_multi_index(tuple(joined.T), [size + 1 for size in shape]) * kinds + kind[first]
        _, leaders, membership, counts = np.unique(group, return_index=True, return_inverse=True, return_counts=True)
        fills_axis = (counts == length)[membership] & (length > 1)
        kept = ~fills_axis | (leaders[membership] == np.arange(len(cells)))
        cells, first = np.where(fills_axis[:, None], joined, cells)[kept], first[kept]
    return cells, first
