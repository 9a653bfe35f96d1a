"""Turns entries, some of them for all names of a key, into a value for every cell."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from model.arrays import Floats, Ints

ALL = "*"
NO_ENTRY = -1

Key = tuple[str, ...]


@dataclass(frozen=True)
class Resolved:
    values: Floats
    keys: tuple[Key, ...]
    source: Ints
    """For each cell, the position in `keys` of the entry that holds there; `NO_ENTRY` where the default does."""
    conflicts: tuple[tuple[Key, Key], ...]
    """Pairs of entries that name equally many keys and disagree about a cell that no narrower entry decides."""

    def entry_at(self, index: tuple[int, ...]) -> Key | None:
        position = self.source[index]
        return None if position == NO_ENTRY else self.keys[position]


def resolve(entries: Mapping[Key, float], axes: Sequence[Sequence[str]], default: float | None) -> Resolved:
    """Apply the entries so that the one that names more keys wins, whatever their order."""
    keys = tuple(entries)
    # The default stands last, where NO_ENTRY indexes it.
    entered = np.array([*entries.values(), np.nan if default is None else default], dtype=float)
    shape = tuple(len(axis) for axis in axes)
    if not keys:
        # A view, so that an unused table of products by products takes no memory.
        return Resolved(np.broadcast_to(entered[0], shape), keys, np.broadcast_to(np.intp(NO_ENTRY), shape), ())
    source = np.full(shape, NO_ENTRY, dtype=np.intp)
    named_count = np.full(shape, -1)
    conflicts: set[tuple[int, int]] = set()

    for pattern, layer in sorted(_layers(keys, axes).items(), key=lambda item: (-sum(item[0]), item[0])):
        covers = np.broadcast_to(layer, shape)
        clash = (covers != NO_ENTRY) & (named_count == sum(pattern)) & (entered[covers] != entered[source])
        conflicts.update(zip(source[clash].tolist(), covers[clash].tolist(), strict=True))
        wins = (covers != NO_ENTRY) & (source == NO_ENTRY)
        source[wins] = covers[wins]
        named_count[wins] = sum(pattern)

    values = entered[source]
    values.flags.writeable = False
    return Resolved(values, keys, source, tuple((keys[a], keys[b]) for a, b in sorted(conflicts)))


def _layers(keys: Sequence[Key], axes: Sequence[Sequence[str]]) -> dict[tuple[bool, ...], Ints]:
    """Group the entries by which keys they name; each group is an array of their positions, ready to broadcast."""
    positions = [{ALL: 0} | {name: position for position, name in enumerate(axis)} for axis in axes]
    members: dict[tuple[bool, ...], list[int]] = defaultdict(list)
    for number, key in enumerate(keys):
        members[tuple([name != ALL for name in key])].append(number)

    layers = {}
    for pattern, numbers in members.items():
        shape = [len(axis) if named else 1 for axis, named in zip(axes, pattern, strict=True)]
        layers[pattern] = np.full(shape, NO_ENTRY, dtype=np.intp)
        index = tuple([lookup[keys[number][axis]] for number in numbers] for axis, lookup in enumerate(positions))
        layers[pattern][index] = numbers
    return layers
