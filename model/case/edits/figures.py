"""What one key of a parameter amounts to: the figure that an editor shows for it, and where that comes from."""

import math
from enum import Enum, auto
from typing import NamedTuple

from model.case.case import Case
from model.case.declarations import Table
from model.case.dimensions import Dimension
from model.case.resolution import ALL, Key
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


class EnteredFigures:
    """One parameter of a case, read by keys that may hold `ALL`."""

    def __init__(self, case: Case, parameter: str) -> None:
        self.entries = case.entries[parameter]
        self.resolved = case.resolved(parameter)
        self.axes = [case.names[key] for key in TABLE_OF[parameter].keys]
        self.named_axes = [axis for axis in range(len(self.axes)) if any(key[axis] != ALL for key in self.entries)]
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
        region = self.region(key)
        if (self.resolved.source[region] == self.resolved.source[first]).all():
            return self._from_entry(self.resolved.entry_at(first))
        if (self.resolved.values[region] == self.resolved.values[first]).all():
            return Figure(float(self.resolved.values[first]), FigureOrigin.INHERITED)
        return Figure(math.nan, FigureOrigin.VARIES)

    def exceptions(self, key: Key) -> int:
        """How many of the cells that this entry covers have another value."""
        return int((self.resolved.values[self.region(key)] != self.entries[key]).sum())

    def _from_entry(self, source: Key | None) -> Figure:
        if source is not None:
            return Figure(self.entries[source], FigureOrigin.INHERITED, source)
        return (
            Figure(math.nan, FigureOrigin.MISSING)
            if self._default is None
            else Figure(self._default, FigureOrigin.DEFAULT)
        )
