"""Stops a table from varying by one of its keys, and says beforehand what that would change."""

from dataclasses import dataclass

import numpy as np

from model.arrays import Floats
from model.case.case import Case
from model.case.declarations import Column, Table
from model.case.dimensions import Dimension
from model.case.edits.figures import keys_in_use, meant_cells
from model.case.edits.values import EditError, resolve_conflicts, with_values
from model.case.resolution import ALL, Key


@dataclass(frozen=True)
class Loss:
    """A figure that would be replaced. NaN stands for a missing value."""

    column: Column
    key: Key
    before: float
    after: float


def losses(case: Case, table: Table, dimension: Dimension, kept: str) -> list[Loss]:
    """The figures that `stop_varying` would change, each once however many cells it stands for."""
    in_use = keys_in_use(case, table)
    once = tuple(slice(None) if key in in_use else slice(1) for key in table.keys)
    found = []
    for column in table.columns:
        before = case.values(column.parameter)[once]
        after = _spread(case, table, column, dimension, kept)[once]
        changes = (before != after) & ~(np.isnan(before) & np.isnan(after))
        if Dimension.PRODUCT in in_use:
            changes &= meant_cells(case, table)
        for index in map(tuple, np.argwhere(changes).tolist()):
            names = zip(table.keys, case.key_at(table.keys, index), strict=True)
            key = tuple(name if each in in_use else ALL for each, name in names)
            found.append(Loss(column, key, float(before[index]), float(after[index])))
    return found


def stop_varying(case: Case, table: Table, dimension: Dimension, kept: str) -> Case:
    """Make the figures of the name `kept` hold for every name of its dimension."""
    axis = table.keys.index(dimension)
    for column in table.columns:
        parameter = column.parameter
        if case.resolved(parameter).conflicts:
            raise EditError("Some figures in this table contradict each other. Correct them first.")
        entries = case.entries[parameter]
        if all(key[axis] == ALL for key in entries):
            continue
        wanted = _spread(case, table, column, dimension, kept)
        named = {key: None for key in entries if key[axis] != ALL}
        widened = {(*key[:axis], ALL, *key[axis + 1 :]): entries[key] for key in named if key[axis] == kept}
        case = case.with_entries(parameter, {**named, **widened})
        # Widening lowers an entry's rank, so it may now tie with others or lose to them.
        case = with_values(
            resolve_conflicts(case, parameter, case.resolved(parameter).conflicts, wanted), parameter, wanted
        )
    return case


def _spread(case: Case, table: Table, column: Column, dimension: Dimension, kept: str) -> Floats:
    values = case.values(column.parameter)
    chosen = values.take([case.names[dimension].index(kept)], axis=table.keys.index(dimension))
    return np.broadcast_to(chosen, values.shape)
