"""A Pyomo model compiled to arrays, ready for HiGHS."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from pyomo.core import Block, Constraint, Var
from pyomo.repn.plugins.standard_form import LinearStandardFormCompiler, StandardFormFormat
from scipy import sparse

from model.arrays import Flags, Floats, Ints
from model.formulation.components import Terms

ABSENT = -1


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
    column_of: Mapping[int, int]
    row_of: Mapping[int, int]
    """Both are keyed by the id of the Pyomo object, which `blocks` keeps alive."""
    blocks: tuple[Block, ...]

    @classmethod
    def of(cls, model: Block) -> Self:
        nothing, no_flags = np.empty(0), np.empty(0, dtype=bool)
        empty = cls(nothing, nothing, nothing, no_flags, sparse.csr_array((0, 0)), nothing, nothing, {}, {}, ())
        return empty.extended(model)

    def extended(self, block: Block) -> Self:
        """This program with the variables, constraints and objective of another block, which may use ours.

        Columns and rows keep the order of their declaration, so blocks of one shape can share a simplex basis.
        """
        variables = list(block.component_data_objects(Var))
        constraints = list(block.component_data_objects(Constraint))
        width, height = len(self.gain) + len(variables), len(self.row_lower)
        column_of = {**self.column_of, **{id(variable): n for n, variable in enumerate(variables, len(self.gain))}}
        row_of = {id(constraint): n for n, constraint in enumerate(constraints)}

        form = LinearStandardFormCompiler().write(block, format=StandardFormFormat.MIXED_STANDARD_FORM, set_sense=None)
        columns = np.array([column_of[id(variable)] for variable in form.columns], dtype=np.intp)
        rows = np.array([row_of[id(row.constraint)] for row in form.rows], dtype=np.intp)
        side = np.array([row.bound_type for row in form.rows], dtype=int)
        row_lower, row_upper = np.full(len(constraints), -np.inf), np.full(len(constraints), np.inf)
        row_lower[rows[side <= 0]] = np.asarray(form.rhs)[side <= 0]
        row_upper[rows[side >= 0]] = np.asarray(form.rhs)[side >= 0]

        # The compiler writes a two-sided constraint twice.
        rows, first = np.unique(rows, return_index=True)
        entries = form.A.tocsr()[first].tocoo()
        added = sparse.csr_array((entries.data, (rows[entries.row], columns[entries.col])), (len(constraints), width))
        widened = sparse.csr_array((self.matrix.data, self.matrix.indices, self.matrix.indptr), (height, width))
        gain = np.concatenate([self.gain, np.zeros(len(variables))])
        for objective, coefficients in zip(form.objectives, form.c.toarray(), strict=True):
            gain[columns] -= int(objective.sense) * coefficients

        bounds = np.array([variable.bounds for variable in variables], dtype=float).reshape(-1, 2)
        return type(self)(
            gain,
            np.concatenate([self.lower, np.where(np.isnan(bounds[:, 0]), -np.inf, bounds[:, 0])]),
            np.concatenate([self.upper, np.where(np.isnan(bounds[:, 1]), np.inf, bounds[:, 1])]),
            np.concatenate([self.integer, np.array([v.is_integer() for v in variables], dtype=bool)]),
            sparse.csr_array(sparse.vstack([widened, added], format="csr")),
            np.concatenate([self.row_lower, row_lower]),
            np.concatenate([self.row_upper, row_upper]),
            column_of,
            {**self.row_of, **{key: height + n for key, n in row_of.items()}},
            (*self.blocks, block),
        )

    def columns(self, terms: Terms) -> Ints:
        """The column of each variable, or `ABSENT`."""
        found = [ABSENT if term is None else self.column_of[id(term)] for term in terms.flat]
        return np.array(found, dtype=np.intp).reshape(terms.shape)

    def rows(self, constraint: Constraint, shape: tuple[int, ...]) -> Ints:
        """The row of each cell of an indexed constraint, or `ABSENT`."""
        found = np.full(shape, ABSENT, dtype=np.intp)
        for index, row in constraint.items():
            found[index] = self.row_of[id(row)]
        return found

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
