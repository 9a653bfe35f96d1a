"""What one key of a parameter amounts to: the figure that an editor shows for it, and where that comes from."""

import math
from enum import Enum, auto
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from model.arrays import Flags
from model.case.case import Case
from model.case.declarations import Table
from model.case.dimensions import Dimension
from model.case.resolution import ALL, NO_ENTRY, Key
from model.case.schema import COLUMNS, TABLE_OF


class FigureOrigin(Enum):
    TYPED = auto()
    INHERITED = auto()
    """From other entries, which all give the same value."""
    DEFAULT = auto()
    MISSING = auto()
    VARIES = auto()


class Figure(NamedTuple):
    value: float
    """NaN if it is missing or varies."""
    origin: FigureOrigin
    source: Key | None = None
    """The entry that gives the value, if one entry does."""
    has_exceptions: bool = False
    """Whether the figure was typed for several cells, and some of them have another."""


def rank(key: Key) -> int:
    """How many keys an entry names. Where entries overlap, the higher rank holds."""
    return len(key) - key.count(ALL)


def covers(broad: Key, narrow: Key) -> bool:
    return all(name in (ALL, other) for name, other in zip(broad, narrow, strict=True))


def keys_in_use(case: Case, table: Table) -> set[Dimension]:
    """The keys that some entry of the table names. Along any other key, its values cannot differ."""
    return {table.keys[axis] for column in table.columns for axis in EnteredFigures(case, column.parameter).named_axes}


def meant_cells(case: Case, table: Table) -> Flags:
    """The cells of the products that the table is for. It broadcasts to the table's shape."""
    is_meant = case.is_of_kind(*table.kinds) if table.keys[0] is Dimension.PRODUCT else np.ones(1, dtype=bool)
    return is_meant.reshape(-1, *[1] * (len(table.keys) - 1))


def names_for(case: Case, table: Table, key: Dimension) -> list[str]:
    """The names that get a row. A product of another kind gets one only while it has a figure to be removed."""
    if key is not Dimension.PRODUCT or (is_meant := case.is_of_kind(*table.kinds)).all():
        return list(case.names[key])
    named = {entry[0] for column in table.columns for entry in case.entries[column.parameter]}
    return [name for name, meant in zip(case.names[key], is_meant, strict=True) if meant or name in named]


class EnteredFigures:
    """One parameter of a case, read by keys that may hold `ALL`."""

    def __init__(self, case: Case, parameter: str) -> None:
        self.entries = case.entries[parameter]
        self.resolved = case.resolved(parameter)
        self.axes = [case.names[key] for key in TABLE_OF[parameter].keys]
        self.named_axes = [axis for axis in range(len(self.axes)) if any(key[axis] != ALL for key in self.entries)]
        is_meant = meant_cells(case, TABLE_OF[parameter]).ravel()
        self._all_products = slice(None) if is_meant.all() or not is_meant.any() else np.flatnonzero(is_meant)
        self._default = COLUMNS[parameter].default
        self._positions = [{ALL: 0} | {name: n for n, name in enumerate(names)} for names in self.axes]

    def region(self, key: Key) -> tuple[slice, ...]:
        """The index of the cells that `key` covers."""
        return tuple(
            slice(None) if name == ALL else slice(positions[name], positions[name] + 1)
            for name, positions in zip(key, self._positions, strict=True)
        )

    def is_narrowest(self, key: Key) -> bool:
        """Whether no entry can override a part of `key`."""
        return all(key[axis] != ALL for axis in self.named_axes)

    def narrowest_key(self, index: tuple[int, ...]) -> Key:
        """The key for this cell that nothing overrides, and that makes the parameter vary by no further key."""
        return tuple(self.axes[axis][n] if axis in self.named_axes else ALL for axis, n in enumerate(index))

    def figure(self, key: Key) -> Figure:
        typed = self.entries.get(key)
        if typed is not None:
            return Figure(typed, FigureOrigin.TYPED, key, not self.is_narrowest(key) and self.exceptions(key) > 0)
        if not self.resolved.values.size:
            return self._from_entry(None)
        first = tuple(positions[name] for name, positions in zip(key, self._positions, strict=True))
        if self.is_narrowest(key):
            return self._from_entry(self.resolved.entry_at(first))
        source, values = self._covered(self.resolved.source, key), self._covered(self.resolved.values, key)
        if (source == source.flat[0]).all():
            return self._from_entry(None if source.flat[0] == NO_ENTRY else self.resolved.keys[source.flat[0]])
        if (values == values.flat[0]).all():
            return Figure(float(values.flat[0]), FigureOrigin.INHERITED)
        return Figure(math.nan, FigureOrigin.VARIES)

    def exceptions(self, key: Key) -> int:
        """How many of the cells that this entry covers have another value."""
        return int((self._covered(self.resolved.values, key) != self.entries[key]).sum())

    def _covered(self, cells: NDArray[Any], key: Key) -> NDArray[Any]:
        """A key for all products covers only the kinds that the table is for."""
        return cells[self.region(key)][self._all_products if key[0] == ALL else slice(None)]

    def _from_entry(self, source: Key | None) -> Figure:
        if source is not None:
            return Figure(self.entries[source], FigureOrigin.INHERITED, source)
        return (
            Figure(math.nan, FigureOrigin.MISSING)
            if self._default is None
            else Figure(self._default, FigureOrigin.DEFAULT)
        )
