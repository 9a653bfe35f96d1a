"""The Case: what a planner has entered, complete or not."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

from model.arrays import Floats
from model.case.declarations import Dimension
from model.case.resolution import Key, Resolved, resolve
from model.case.schema import COLUMNS, TABLE_OF
from model.case.settings import Settings


@dataclass(frozen=True)
class Case:
    """An immutable case. It may be half-finished or wrong: `check` says what keeps it from being solved.

    `entries` holds only what was entered: for each parameter, a value by key. A key has a name, or `ALL`, for each
    key of the parameter's table. Every name in a key is in `names`, and no value is NaN.
    """

    names: Mapping[Dimension, tuple[str, ...]] = field(default_factory=dict)
    entries: Mapping[str, Mapping[Key, float]] = field(default_factory=dict)
    settings: Settings = field(default_factory=Settings)

    def __post_init__(self) -> None:
        if unknown := self.entries.keys() - COLUMNS.keys():
            raise ValueError(f"No such parameter: {', '.join(sorted(unknown))}")
        # Filling in the blanks makes equal cases compare equal.
        object.__setattr__(self, "names", {key: tuple(self.names.get(key, ())) for key in Dimension})
        object.__setattr__(self, "entries", {parameter: self.entries.get(parameter, {}) for parameter in COLUMNS})

    def __reduce__(self) -> tuple[Any, ...]:
        # Leaves the cache behind when a case is sent to a solver process.
        return type(self), (self.names, self.entries, self.settings)

    @cached_property
    def _resolved(self) -> dict[str, Resolved]:
        return {}

    def resolved(self, parameter: str) -> Resolved:
        """The parameter's value in every cell, and the entry that it came from."""
        if parameter not in self._resolved:
            axes = [self.names[key] for key in TABLE_OF[parameter].keys]
            self._resolved[parameter] = resolve(self.entries[parameter], axes, COLUMNS[parameter].default)
        return self._resolved[parameter]

    def values(self, parameter: str) -> Floats:
        """A read-only array with an axis for each key of the table; NaN where a required value is missing."""
        return self.resolved(parameter).values

    def shape(self, keys: Iterable[Dimension]) -> tuple[int, ...]:
        return tuple(len(self.names[key]) for key in keys)

    def key_at(self, keys: Iterable[Dimension], index: Iterable[int]) -> Key:
        return tuple(self.names[key][position] for key, position in zip(keys, index, strict=True))

    def with_entries(self, parameter: str, changes: Mapping[Key, float | None]) -> Self:
        """A copy with these entries set, or removed where the value is None."""
        merged = {**self.entries[parameter], **changes}
        kept = {key: value for key, value in merged.items() if value is not None}
        changed = replace(self, entries={**self.entries, parameter: kept})
        changed._resolved.update({name: cached for name, cached in self._resolved.items() if name != parameter})
        return changed

    def with_settings(self, **changes: Any) -> Self:
        changed = replace(self, settings=replace(self.settings, **changes))
        changed._resolved.update(self._resolved)
        return changed
