"""A Pyomo model compiled to arrays, ready for HiGHS."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from pyomo.core import Block, Constraint, Objective, Var
from scipy import sparse

from model.arrays import Flags, Floats, Ints
from model.formulation.components import Rows, Terms, as_terms, identities, linear_parts

ABSENT = -1


class ColumnFinder:
    """Call it with variables to get the column of each, or `ABSENT` where there is none."""

    def __init__(self, ids: Ints) -> None:
        self.ids, self._by_id = ids, np.argsort(ids, kind="stable")
        self._sorted = ids[self._by_id]

    def with_more(self, variables: Terms) -> Self:
        return type(self)(np.concatenate([self.ids, identities(variables)]))

    def __call__(self, terms: Terms) -> Ints:
        ids = identities(terms)
        found = self._by_id[np.searchsorted(self._sorted, ids) % len(self.ids)]
        if ((self.ids[found] != ids) & (ids != id(None))).any():
            raise KeyError("A variable belongs to no block of this program.")
        return np.where(ids == id(None), ABSENT, found)


@dataclass(frozen=True, eq=False)
class Program:
    """Maximise gain·x subject to row_lower ≤ matrix·x ≤ row_upper and lower ≤ x ≤ upper."""

    gain: Floats
    lower: Floats
    upper: Floats
    integer: Flags
    matrix: sparse.csr_array
    row_lower: Floats
    row_upper: Floats
    columns: ColumnFinder
    first_row: Mapping[int, int]
    """By the id of each family. `blocks` keeps the Pyomo objects, and so their ids, alive."""
    blocks: tuple[Block, ...]

    @classmethod
    def of(cls, model: Block) -> Self:
        nothing, no_flags, no_columns = np.empty(0), np.empty(0, dtype=bool), ColumnFinder(np.empty(0, np.intp))
        empty = cls(nothing, nothing, nothing, no_flags, sparse.csr_array((0, 0)), nothing, nothing, no_columns, {}, ())
        return empty.extended(model)

    def extended(self, block: Block) -> Self:
        """This program with the variables, constraints and objective of another block, which may use ours.

        Columns and rows keep the order of their declaration, so blocks of one shape can share a simplex basis.
        """
        variables = [variable for family in block.component_objects(Var) for variable in family.values()]
        families: list[Rows] = list(block.component_objects(Constraint))
        columns = self.columns.with_more(as_terms(variables))

        def widened(matrix: sparse.csr_array, indices: Ints) -> sparse.csr_array:
            return sparse.csr_array((matrix.data, indices, matrix.indptr), (matrix.shape[0], len(columns.ids)))

        parts = [widened(self.matrix, self.matrix.indices)]  # type: ignore[arg-type]
        parts += [widened(family.matrix, columns(family.variables)[family.matrix.indices]) for family in families]
        ends = np.cumsum([part.shape[0] for part in parts]).tolist()
        gain = np.concatenate([self.gain, np.zeros(len(variables))])
        for objective in block.component_data_objects(Objective):
            _, coefficients, terms = linear_parts(objective.expr)
            gain[columns(as_terms(terms))] -= int(objective.sense) * np.array(coefficients)

        bounds = np.array([variable.bounds for variable in variables], dtype=float).reshape(-1, 2)
        return type(self)(
            gain,
            np.concatenate([self.lower, np.where(np.isnan(bounds[:, 0]), -np.inf, bounds[:, 0])]),
            np.concatenate([self.upper, np.where(np.isnan(bounds[:, 1]), np.inf, bounds[:, 1])]),
            np.concatenate([self.integer, np.array([v.is_integer() for v in variables], dtype=bool)]),
            sparse.csr_array(sparse.vstack(parts, format="csr")),
            np.concatenate([self.row_lower, *(family.least for family in families)]),
            np.concatenate([self.row_upper, *(family.most for family in families)]),
            columns,
            {**self.first_row, **dict(zip(map(id, families), ends, strict=False))},
            (*self.blocks, block),
        )

    def rows(self, family: Rows) -> Ints:
        """The row of each cell, or `ABSENT`."""
        found = np.full(family.marked.shape, ABSENT, dtype=np.intp)
        found[family.marked] = self.all_rows(family)
        return found

    def all_rows(self, family: Rows) -> Ints:
        return self.first_row[id(family)] + np.arange(len(family.least))

    def within(self, columns: Ints, lower: Floats | float, upper: Floats | float) -> Self:
        """A copy with other bounds on these columns."""
        return replace(self, lower=_put(self.lower, columns, lower), upper=_put(self.upper, columns, upper))

    def with_row_upper(self, rows: Ints, upper: Floats | float) -> Self:
        return replace(self, row_upper=_put(self.row_upper, rows, upper))

    def with_row(self, coefficients: Floats, lower: float) -> Self:
        """A copy that also requires coefficients·x ≥ lower."""
        matrix = sparse.csr_array(sparse.vstack([self.matrix, sparse.csr_array(coefficients[None])], format="csr"))
        row_lower, row_upper = np.append(self.row_lower, lower), np.append(self.row_upper, np.inf)
        return replace(self, matrix=matrix, row_lower=row_lower, row_upper=row_upper)

    def maximising(self, columns: Ints, gain: Floats | float) -> Self:
        """A copy whose objective counts only these columns."""
        return replace(self, gain=_put(np.zeros_like(self.gain), columns, gain))

    def with_continuous(self, columns: Ints) -> Self:
        return replace(self, integer=self.integer & ~np.isin(np.arange(len(self.gain)), columns))

    def relaxed(self) -> Self:
        return replace(self, integer=np.zeros_like(self.integer))


def take(values: Floats, positions: Ints) -> Floats:
    """The values at these columns or rows, with 0 for `ABSENT`."""
    return np.where(positions == ABSENT, 0.0, values[positions])


def _put(values: Floats, positions: Ints, new: Floats | float) -> Floats:
    present = positions != ABSENT
    changed = values.copy()
    changed[positions[present]] = np.broadcast_to(new, positions.shape)[present]
    return changed
