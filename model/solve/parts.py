"""A program taken a part at a time, while the columns outside that part keep their values."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from scipy import sparse

from model.arrays import Flags, Floats, Ints
from model.solve.program import ABSENT, Program


@dataclass(frozen=True)
class Part:
    program: Program
    columns: Ints
    rows: Ints
    """Both as the whole numbers them, in rising order."""

    def own_columns(self, columns: Ints) -> Ints:
        return _places(self.columns, columns)

    def with_fewer_rows(self, solution: Floats) -> Self:
        """Each row that has one column left becomes a bound on it, which the solution keeps in spite of rounding."""
        program = self.program
        is_single = np.diff(program.matrix.indptr) == 1
        single = program.matrix[is_single]
        ends = np.stack([program.row_lower[is_single], program.row_upper[is_single]]) / single.data
        lower, upper = program.lower.copy(), program.upper.copy()
        np.maximum.at(lower, single.indices, np.minimum(ends.min(axis=0), solution[single.indices]))
        np.minimum.at(upper, single.indices, np.maximum(ends.max(axis=0), solution[single.indices]))
        program = replace(
            program,
            lower=np.minimum(lower, upper),
            upper=upper,
            matrix=program.matrix[~is_single],
            row_lower=program.row_lower[~is_single],
            row_upper=program.row_upper[~is_single],
        )
        return type(self)(program, self.columns, self.rows[~is_single])

    def own_rows(self, rows: Ints) -> Ints:
        return _places(self.rows, rows)


class Whole:
    def __init__(self, program: Program, values: Floats) -> None:
        self.program, self.values = program, values.copy()
        self.activity = program.matrix @ values
        self._by_column = sparse.csc_array(program.matrix)
        self._can_bind = np.isfinite(program.row_lower) | np.isfinite(program.row_upper)

    def part(self, is_free: Flags) -> Part:
        whole, columns = self.program, np.flatnonzero(is_free)
        matrix = sparse.csr_array(self._by_column[:, columns])
        rows = np.flatnonzero((np.diff(matrix.indptr) > 0) & self._can_bind)
        matrix = sparse.csr_array(matrix[rows])
        outside = self.activity[rows] - matrix @ self.values[columns]
        program = replace(
            whole,
            gain=whole.gain[columns],
            lower=whole.lower[columns],
            upper=whole.upper[columns],
            integer=whole.integer[columns],
            matrix=matrix,
            row_lower=whole.row_lower[rows] - outside,
            row_upper=whole.row_upper[rows] - outside,
        )
        return Part(program, columns, rows)

    def take_over(self, part: Part, values: Floats) -> None:
        self.activity += self._by_column[:, part.columns] @ (values - self.values[part.columns])
        self.values[part.columns] = values


def _places(members: Ints, wanted: Ints) -> Ints:
    """`ABSENT` for those that are not members."""
    places = np.searchsorted(members, wanted)
    return np.where(np.append(members, ABSENT - 1)[places] == wanted, places, ABSENT)
