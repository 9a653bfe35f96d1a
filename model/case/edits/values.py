"""Edits to the values of a case. Each returns a new case, and none makes two entries disagree."""

import math
from collections.abc import Collection, Mapping
from decimal import Decimal
from itertools import groupby, product

import numpy as np

from model.arrays import Flags, Floats
from model.case.case import Case
from model.case.declarations import Table
from model.case.dimensions import Dimension
from model.case.edits.figures import EnteredFigures, FigureOrigin, covers, meant_cells, rank
from model.case.resolution import ALL, NO_ENTRY, Key
from model.case.schema import TABLE_OF

Changes = Mapping[Key, float | None]
"""Values to enter, or None for an entry to remove."""


class EditError(ValueError):
    """An edit that cannot be made. The message says why, in the planner's words."""


def set_values(case: Case, parameter: str, changes: Changes) -> Case:
    """Enter or remove values. Where a value crosses an equally broad one, the new one holds in the shared cells."""
    entries = case.entries[parameter]
    changes = {key: value for key, value in changes.items() if entries.get(key) != value}
    if not changes:
        return case
    edited = case.with_entries(parameter, {**dict.fromkeys(_tie_breakers(case, parameter, changes)), **changes})
    known = {frozenset(pair) for pair in case.resolved(parameter).conflicts}
    fresh = [
        pair
        for pair in edited.resolved(parameter).conflicts
        if frozenset(pair) not in known or not changes.keys().isdisjoint(pair)
    ]
    return resolve_conflicts(edited, parameter, fresh, case.values(parameter), typed=changes.keys())


def overwrite_exceptions(case: Case, parameter: str, keys: Collection[Key]) -> Case:
    """Make each of these entries hold in every cell that it covers; among themselves, the narrower one holds."""
    before = EnteredFigures(case, parameter)
    wanted = before.resolved.values.copy()
    for key in sorted(keys, key=rank):
        wanted[before.region(key)] = before.entries[key]
    sources = np.unique(before.resolved.source[_differ(wanted, before.resolved.values)])
    overriding = (before.resolved.keys[source] for source in sources)
    inside = [entry for entry in overriding if entry not in keys and any(covers(key, entry) for key in keys)]
    return with_values(set_values(case, parameter, dict.fromkeys(inside)), parameter, wanted)


def scale_values(case: Case, parameter: str, keys: Collection[Key], percent: float) -> Case:
    """Change the figure of each key by a percentage, once. A figure that follows a changed one stays inherited."""
    before = EnteredFigures(case, parameter)
    factor = 1 + Decimal(repr(percent)) / 100
    # In decimal arithmetic 100 plus 10% is 110, not 110.00000000000001.
    values = {key: before.figure(key).value for key in keys}
    wanted = {key: float(Decimal(repr(value)) * factor) for key, value in values.items() if math.isfinite(value)}
    if not all(map(math.isfinite, wanted.values())):
        raise EditError("That would make a figure too large to compute with.")
    for _, group in groupby(sorted(wanted, key=rank), key=rank):
        now = EnteredFigures(case, parameter)
        changes = {key: wanted[key] for key in group if _needs_entry(now, key, wanted[key])}
        case = set_values(case, parameter, changes)
    return case


def left_unchanged(before: Case, after: Case, parameter: str, keys: Collection[Key]) -> bool:
    """Whether a percentage missed a cell that these keys cover. It cannot change 0 or unlimited."""
    figures, old = EnteredFigures(before, parameter), before.values(parameter)
    missed = (old == after.values(parameter)) & np.isfinite(old) & (old != 0) & meant_cells(before, TABLE_OF[parameter])
    return any(missed[figures.region(key)].any() for key in keys if not figures.is_narrowest(key))


def normalise_probabilities(case: Case) -> Case:
    """Scale the probabilities to a sum of 1; if they are all empty or 0, make them equal."""
    weights = case.values("probability")
    if not np.nan_to_num(weights).any():
        weights = np.ones_like(weights)
    if not (np.isfinite(weights) & (weights >= 0)).all():
        raise EditError("Give every scenario a probability of 0 or more first.")
    exact = [Decimal(repr(weight)) for weight in weights.tolist()]
    shares: dict[Key, float | None] = {(ALL,): None}
    for name, weight in zip(case.names[Dimension.SCENARIO], exact, strict=True):
        shares[name,] = float(weight / sum(exact))
    return case.with_entries("probability", shares)


def clear_table(case: Case, table: Table) -> Case:
    for column in table.columns:
        case = case.with_entries(column.parameter, dict.fromkeys(case.entries[column.parameter]))
    return case


def misplaced(case: Case) -> dict[str, list[Key]]:
    """By parameter, the entries that name a product of a kind that their table is not for."""
    kind_of = dict(zip(case.names[Dimension.PRODUCT], case.text_values("kind").tolist(), strict=True))
    found = {
        parameter: [key for key in case.entries[parameter] if key[0] != ALL and kind_of[key[0]] not in table.kinds]
        for parameter, table in TABLE_OF.items()
        if table.keys[0] is Dimension.PRODUCT
    }
    return {parameter: keys for parameter, keys in found.items() if keys}


def with_array(case: Case, parameter: str, values: Floats) -> Case:
    """Replace a parameter with these values, in few entries. NaN is left empty."""
    table = TABLE_OF[parameter]
    values = np.broadcast_to(values, case.shape(table.keys))
    entries: dict[Key, float | None] = dict.fromkeys(case.entries[parameter])
    meant = np.flatnonzero(np.broadcast_to(meant_cells(case, table).ravel(), len(values)))
    values = values[meant]
    names = [[case.names[table.keys[0]][i] for i in meant]]
    for axis, key in enumerate(table.keys[1:], 1):
        if values.size and not _differ(values, values.take([0], axis)).any():
            values = values.take([0], axis)
            names.append([ALL])
        else:
            names.append(list(case.names[key]))
    for cell, value in zip(product(*names), values.ravel().tolist(), strict=True):
        entries[cell] = None if math.isnan(value) else tidy(value)
    return case.with_entries(parameter, entries)


def tidy(value: float) -> float:
    """Without the noise that arithmetic leaves in the last digits."""
    return float(f"{value:.12g}")


def resolve_conflicts(
    case: Case, parameter: str, conflicts: Collection[tuple[Key, Key]], fallback: Floats, typed: Collection[Key] = ()
) -> Case:
    """Give each cell in dispute an entry of its own: the value of a `typed` party, or else that of `fallback`."""
    if not conflicts:
        return case
    figures = EnteredFigures(case, parameter)
    wanted = np.where(np.isnan(fallback), figures.resolved.values, fallback)
    for key in sorted({key for pair in conflicts for key in pair if key in typed}, key=lambda key: (rank(key), key)):
        wanted[figures.region(key)] = figures.entries[key]
    disputed, meant = _in_dispute(figures, conflicts), meant_cells(case, TABLE_OF[parameter])
    case = case.with_entries(parameter, _narrowest_entries(figures, disputed & meant, wanted))
    if not (disputed & ~meant).any():
        return case
    # The table may not name a product of another kind, so an entry for all products decides there.
    broad = {(ALL, *key[1:]): value for key, value in _narrowest_entries(figures, disputed & ~meant, wanted).items()}
    wanted, case = case.values(parameter), case.with_entries(parameter, broad)
    figures = EnteredFigures(case, parameter)
    disputed = _in_dispute(figures, [pair for pair in figures.resolved.conflicts if broad.keys() & set(pair)])
    return with_values(
        case.with_entries(parameter, _narrowest_entries(figures, disputed & meant, wanted)), parameter, wanted
    )


def with_values(case: Case, parameter: str, wanted: Floats) -> Case:
    """Add entries where the values are not as `wanted`, which may vary only by keys that the entries name."""
    figures = EnteredFigures(case, parameter)
    wrong = _differ(figures.resolved.values, wanted) & ~np.isnan(wanted) & meant_cells(case, TABLE_OF[parameter])
    return case.with_entries(parameter, _narrowest_entries(figures, wrong, wanted))


def _differ(first: Floats, second: Floats) -> Flags:
    return ~np.isclose(first, second, rtol=0, atol=0, equal_nan=True)


def _narrowest_entries(figures: EnteredFigures, cells: Flags, values: Floats) -> dict[Key, float]:
    indexes = map(tuple, np.argwhere(cells).tolist())
    return {figures.narrowest_key(index): float(values[index]) for index in indexes}


def _ranks(figures: EnteredFigures) -> Floats:
    """The rank of the entry that holds in each cell; -1 for the default."""
    return np.array([*map(rank, figures.resolved.keys), -1.0])[figures.resolved.source]


def _in_dispute(figures: EnteredFigures, conflicts: Collection[tuple[Key, Key]]) -> Flags:
    ranks = _ranks(figures)
    disputed = np.zeros(ranks.shape, dtype=bool)
    for first, second in conflicts:
        overlap = figures.region(tuple(b if a == ALL else a for a, b in zip(first, second, strict=True)))
        disputed[overlap] |= ranks[overlap] == rank(first)
    return disputed


def _tie_breakers(case: Case, parameter: str, changes: Changes) -> list[Key]:
    """The entries that only let one of the changed entries win a dispute, and so must follow it."""
    figures = EnteredFigures(case, parameter)
    source, values = figures.resolved.source, figures.resolved.values
    repeats = np.zeros(source.shape, dtype=bool)
    for key in changes.keys() & figures.entries.keys():
        if not figures.is_narrowest(key):
            repeats[figures.region(key)] |= values[figures.region(key)] == figures.entries[key]
    holding = (figures.resolved.keys[position] for position in np.unique(source[repeats]))
    candidates = {key for key in holding if figures.is_narrowest(key)}
    if not candidates:
        return []
    without = EnteredFigures(case.with_entries(parameter, dict.fromkeys(candidates)), parameter)
    disputed = _in_dispute(without, [pair for pair in without.resolved.conflicts if changes.keys() & set(pair)])
    needed = (figures.resolved.keys[position] for position in np.unique(source[disputed]) if position != NO_ENTRY)
    return [key for key in needed if key in candidates]


def _needs_entry(figures: EnteredFigures, key: Key, wanted: float) -> bool:
    figure = figures.figure(key)
    if figure.value == wanted:
        return False
    if figure.origin in (FigureOrigin.TYPED, FigureOrigin.DEFAULT) or figures.is_narrowest(key):
        return True
    # An entry for cells that all have narrower ones would change nothing.
    return figure.source is not None and rank(figure.source) <= rank(key)
