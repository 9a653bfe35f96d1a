"""Edits to the lists of names. Every table follows."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import count, product
from typing import TypeVar

from model.case.case import Case
from model.case.declarations import Table
from model.case.dimensions import INPUT, TO_PLANT, Dimension
from model.case.edits.values import EditError, resolve_conflicts
from model.case.resolution import ALL, Key
from model.case.schema import TABLE_OF, TABLE_OF_TEXT
from model.case.what_ifs import Change
from model.text.names import name_key
from model.text.periods import following

_Value = TypeVar("_Value")


def tidy_name(text: str) -> str:
    """A name on one line, without stray spaces."""
    return " ".join(text.split())


class NameCheck:
    """Admits one new name after another, each different from all before it."""

    def __init__(self, dimension: Dimension, taken: Iterable[str] = ()) -> None:
        self._kind = dimension.base.label.lower()
        self._taken = {name_key(name): name for name in taken}

    def admit(self, text: str, replacing: str | None = None) -> str:
        """The tidied name. Raises `EditError`.

        A replaced name stays taken: a list pasted in another order must not hand one name's figures to another.
        """
        name, key = tidy_name(text), name_key(text)
        if not key:
            raise EditError(f"A {self._kind} needs a name.")
        if key == ALL:
            raise EditError(f"{ALL} stands for all {self._kind}s, so it cannot be a name.")
        if key in self._taken and self._taken[key] != replacing:
            raise EditError(f"There is already a {self._kind} called “{self._taken[key]}”.")
        self._taken[key] = name
        return name


def next_name(names: Sequence[str], like: str) -> str:
    """A free name that continues from `like`: M09 gives M10, 2026-12 gives 2027-01, and North gives North 2."""
    taken = {name_key(name) for name in names}
    later = following(names, like)
    for _ in names:
        if later is not None and name_key(later) in taken:
            later = following(names, later)
    if later is not None and name_key(later) not in taken:
        return later
    numbered = re.fullmatch(r"(.*?)([0-9]{1,9})", like)
    stem, digits = numbered.groups() if numbered else (f"{like} ", "1")
    candidates = (f"{stem}{number:0{len(digits)}}" for number in count(int(digits) + 1))
    return next(name for name in candidates if name_key(name) not in taken)


def add_names(case: Case, dimension: Dimension, texts: Sequence[str], position: int | None = None) -> Case:
    """Insert names, by default at the end. They inherit whatever was entered for all."""
    old = case.names[dimension]
    check = NameCheck(dimension, old)
    added = tuple(check.admit(text) for text in texts)
    position = len(old) if position is None else position
    grown = _with_names(case, dimension, (*old[:position], *added, *old[position:]))
    # Entries for all that cross each other cross in the new cells too; these follow their neighbour.
    like = [*range(position), *[max(position - 1, 0)] * len(added), *range(position, len(old))]
    for parameter, axes in _keyed_by(dimension, TABLE_OF):
        if conflicts := grown.resolved(parameter).conflicts:
            known = set(case.resolved(parameter).conflicts)
            fallback = (case if old else grown).values(parameter)
            for axis in axes if old else ():
                fallback = fallback.take(like, axis=axis)
            grown = resolve_conflicts(grown, parameter, [pair for pair in conflicts if pair not in known], fallback)
    return grown


def rename(case: Case, dimension: Dimension, texts: Mapping[str, str]) -> Case:
    """Give new names, by old name."""
    check = NameCheck(dimension, case.names[dimension])
    new = {old: check.admit(text, replacing=old) for old, text in texts.items()}
    names = [new.get(name, name) for name in case.names[dimension]]
    return _rekeyed(case, dimension, names, lambda name: [new.get(name, name)])


def move(case: Case, dimension: Dimension, moved: Collection[str], step: int) -> Case:
    """Move names one place up (-1) or down (1), as far as each can go. Their values move with them."""
    names = list(case.names[dimension])[::-step]
    for n in range(1, len(names)):
        if names[n] in moved and names[n - 1] not in moved:
            names[n - 1], names[n] = names[n], names[n - 1]
    return _with_names(case, dimension, names[::-step])


def duplicate(case: Case, dimension: Dimension, original: str, text: str) -> Case:
    """Add a name after `original`, with the same values in every table. No recipe takes the copy as an input."""
    names = list(case.names[dimension])
    copy = NameCheck(dimension, names).admit(text)
    names.insert(names.index(original) + 1, copy)
    copied = _rekeyed(case, dimension, names, lambda name: [name, copy] if name == original else [name])
    for parameter, axes in _keyed_by(dimension, TABLE_OF):
        keys = TABLE_OF[parameter].keys
        pairs = {key: [key[axis] for axis in axes] for key in copied.entries[parameter]} if len(axes) > 1 else {}
        # A product would use the original and the copy, and a plant's lane to itself would become a real one.
        unmeant = [
            key
            for key, pair in pairs.items()
            if (INPUT in keys and pair[1] == copy) or (TO_PLANT in keys and set(pair) == {original, copy})
        ]
        copied = copied.with_entries(parameter, dict.fromkeys(unmeant)) if unmeant else copied
    return copied


def delete(case: Case, dimension: Dimension, deleted: Collection[str]) -> Case:
    """Remove names, and every value that was entered for them."""
    names = [name for name in case.names[dimension] if name not in deleted]
    return _rekeyed(case, dimension, names, lambda name: [] if name in deleted else [name])


def entered_for(case: Case, dimension: Dimension, names: Collection[str]) -> dict[str, int]:
    """How many values would go with these names, by table."""
    return Counter(
        TABLE_OF[parameter].name
        for parameter, axes in _keyed_by(dimension, TABLE_OF)
        for key in case.entries[parameter]
        if any(key[axis] in names for axis in axes)
    )


def what_ifs_for(case: Case, dimension: Dimension, names: Collection[str]) -> list[Change]:
    """The rows of what-ifs that would go with these names."""
    axes = dict(_keyed_by(dimension, TABLE_OF))
    return [each for each in case.what_ifs if any(each.key[axis] in names for axis in axes.get(each.parameter, ()))]


def _keyed_by(dimension: Dimension, tables: Mapping[str, Table]) -> Iterator[tuple[str, list[int]]]:
    """Each parameter whose table uses this list, and the axes on which it does."""
    for parameter, table in tables.items():
        if axes := [axis for axis, key in enumerate(table.keys) if key.base is dimension.base]:
            yield parameter, axes


def _with_names(case: Case, dimension: Dimension, names: Iterable[str]) -> Case:
    return replace(case, names={**case.names, dimension.base: tuple(names)})


def _rekeyed(case: Case, dimension: Dimension, names: Sequence[str], heirs: Callable[[str], list[str]]) -> Case:
    """The case with these names, and each entry handed to the heirs of the name that it had."""

    def handed_on(
        given: Mapping[str, Mapping[Key, _Value]], tables: Mapping[str, Table]
    ) -> dict[str, Mapping[Key, _Value]]:
        changed = dict(given)
        for parameter, axes in _keyed_by(dimension, tables):
            changed[parameter] = {
                heir: value
                for key, value in given[parameter].items()
                for heir in product(*(heirs(name) if axis in axes else [name] for axis, name in enumerate(key)))
            }
        return changed

    entries, texts = handed_on(case.entries, TABLE_OF), handed_on(case.texts, TABLE_OF_TEXT)
    what_ifs = tuple(
        replace(change, key=heir)
        for change in case.what_ifs
        for heir in product(
            *(
                heirs(name) if key.base is dimension.base else [name]
                for key, name in zip(TABLE_OF[change.parameter].keys, change.key, strict=True)
            )
        )
    )
    return replace(_with_names(case, dimension, names), entries=entries, texts=texts, what_ifs=what_ifs)
