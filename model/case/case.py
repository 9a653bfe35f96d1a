"""The Case: what a planner has entered, complete or not."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from model.arrays import Flags, Floats
from model.case.declarations import DemandForm, ProductKind, Table
from model.case.dimensions import LISTS, PRODUCT, ByList, Dimension
from model.case.resolution import Key, Resolved, resolve
from model.case.schema import COLUMNS, TABLE_OF, TABLE_OF_TEXT, TABLES, TEXT_COLUMNS
from model.case.settings import Settings
from model.case.what_ifs import Change


@dataclass(frozen=True)
class Case:
    """An immutable case. It may be half-finished or wrong: `check` says what keeps it from being solved.

    `entries` holds only what was entered: for each parameter, a value by key. A key has a name, or `ALL`, for each
    key of the parameter's table. Every name in a key is in `names`, and no value is NaN. `texts` holds the text
    columns in the same way.
    """

    names: Mapping[Dimension, tuple[str, ...]] = field(default_factory=dict)
    entries: Mapping[str, Mapping[Key, float]] = field(default_factory=dict)
    settings: Settings = field(default_factory=Settings)
    texts: Mapping[str, Mapping[Key, str]] = field(default_factory=dict)
    what_ifs: tuple[Change, ...] = ()

    def __post_init__(self) -> None:
        if unknown := (self.entries.keys() - COLUMNS.keys()) | (self.texts.keys() - TEXT_COLUMNS.keys()):
            raise ValueError(f"No such parameter: {', '.join(sorted(unknown))}")
        # Filling in the blanks makes equal cases compare equal.
        object.__setattr__(self, "names", ByList((key, tuple(self.names.get(key, ()))) for key in LISTS))
        object.__setattr__(self, "entries", {parameter: self.entries.get(parameter, {}) for parameter in COLUMNS})
        object.__setattr__(self, "texts", {parameter: self.texts.get(parameter, {}) for parameter in TEXT_COLUMNS})

    def __reduce__(self) -> tuple[Any, ...]:
        # Leaves the cache behind when a case is sent to a solver process.
        return type(self), (self.names, self.entries, self.settings, self.texts, self.what_ifs)

    def has_inputs_of(self, other: "Case") -> bool:
        """Whether a plan for one is a plan for the other. What-ifs and the marks on copied periods do not count."""
        texts = ({**case.texts, "copied_from": {}} for case in (self, other))
        is_same = (self.names, self.entries, self.settings) == (other.names, other.entries, other.settings)
        return is_same and next(texts) == next(texts)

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

    def text_values(self, parameter: str) -> NDArray[np.object_]:
        """A text column's text in every cell."""
        texts, table = self.texts[parameter], TABLE_OF_TEXT[parameter]
        numbered = resolve(dict.fromkeys(texts, 0.0), [self.names[key] for key in table.keys], None)
        return np.array([*texts.values(), TEXT_COLUMNS[parameter].default], dtype=object)[numbered.source]

    def has_entries(self, table: Table) -> bool:
        return any(self.entries[column.parameter] for column in table.columns)

    @cached_property
    def demand_form(self) -> DemandForm:
        """That of the first such table with an entry. With none, list prices show that a forecast is meant."""
        given = (form for form in DemandForm if self.has_entries(TABLES[form]))
        return next(given, DemandForm.FORECAST if self.entries["list_price"] else DemandForm.CURVES)

    def is_of_kind(self, *kinds: ProductKind) -> Flags:
        """For each product."""
        return np.array([kind in kinds for kind in self._kinds], dtype=bool)

    @cached_property
    def _kinds(self) -> list[str]:
        return self.text_values("kind").tolist()

    def applies(self, table: Table) -> Flags:
        """Which cells of the table mean anything in this case. It broadcasts to the table's shape."""
        is_meant = self.is_of_kind(*table.kinds) if table.keys[0] is PRODUCT else np.ones(1, dtype=bool)
        return (is_meant & (self.demand_form in table.used_with)).reshape(-1, *[1] * (len(table.keys) - 1))

    def needs(self, table: Table) -> bool:
        """Whether the case cannot be solved without the table."""
        if table.is_list:
            return not table.keys[0].may_be_empty
        has_required = any(column.default is None for column in table.columns)
        return has_required and self.demand_form in table.needed_with and bool(self.applies(table).any())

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

    def with_texts(self, parameter: str, changes: Mapping[Key, str | None]) -> Self:
        """A copy with these texts set, or removed where they are None or empty."""
        kept = {key: text for key, text in {**self.texts[parameter], **changes}.items() if text}
        changed = replace(self, texts={**self.texts, parameter: kept})
        changed._resolved.update(self._resolved)
        return changed

    def with_settings(self, **changes: Any) -> Self:
        changed = replace(self, settings=replace(self.settings, **changes))
        changed._resolved.update(self._resolved)
        return changed
