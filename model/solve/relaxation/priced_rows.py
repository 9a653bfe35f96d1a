"""The rows of the compiled model that the relaxation prices, and so knows nothing else about.

The hand-written parts take a cost for each decision and return its level. Every other row is found here: a new linear
rule needs no code in the relaxation. A row that cannot be priced is left out, which only loosens the bound.
"""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from model.arrays import Flags, Floats, Ints
from model.case.dimensions import PRODUCT, SCENARIO
from model.formulation.ceilings import useful_output
from model.solve.plan_model import PlanModel
from model.solve.program import ABSENT

BY_HAND = ("price", "setup", "workers", "overtime", "make", "bought", "received", "sent", "stock", "backlog", "sales")
"""The decisions that the hand-written parts make."""
_KEPT_BY_HAND = ("stock_balance", "overtime_limit")
"""The families that they keep, and that have no other variable."""
_UNPRICED_BOUNDS = ("price", "setup", "workers", "sales")

ByName = Mapping[str, Floats]


class PricedRows:
    """limit − matrix·levels is each row's slack. Vectors by column have a spare last place, which `ABSENT` indexes."""

    def __init__(self, model: PlanModel) -> None:
        program, self._columns = model.program, {name: model.columns[name] for name in BY_HAND}
        self._width = len(program.gain) + 1
        by_hand = self._spread(dict.fromkeys(BY_HAND, 1))[:-1] > 0
        self.others: Ints = np.flatnonzero(~by_hand & (program.lower == 0) & np.isfinite(program.upper))
        """Further decisions, each free between 0 and `most`."""
        self.most = program.upper[self.others]
        self.other_cells = tuple(model.places(key)[self.others] for key in (PRODUCT, SCENARIO))
        """The last product or scenario stands in where there is none."""
        is_known = by_hand.copy()
        is_known[self.others] = True

        size, families = abs(program.matrix), model.operations.model.component
        kept = np.concatenate([program.all_rows(families(name)) for name in _KEPT_BY_HAND])
        if (size[kept] @ ~by_hand).any():
            raise NotImplementedError("A new way into or out of a store must pass through `received` or `sent`.")
        is_priced = size @ ~is_known == 0
        is_priced[np.concatenate([kept, _idle_rows(model)])] = False
        rows = np.flatnonzero(is_priced)
        has_bound = self._spread({name: 1 for name in BY_HAND if name not in _UNPRICED_BOUNDS})[:-1] > 0
        bounded = np.flatnonzero(has_bound & np.isfinite(program.upper))

        def widened(matrix: sparse.csr_array) -> sparse.csr_array:
            return sparse.csr_array((matrix.data, matrix.indices, matrix.indptr), (matrix.shape[0], self._width))

        bounds = sparse.eye_array(len(program.gain), format="csr")[bounded]
        self.matrix = widened(sparse.csr_array(sparse.vstack([program.matrix[rows], bounds], format="csr")))
        self._transposed = sparse.csr_array(self.matrix.T)
        lower = np.concatenate([program.row_lower[rows], np.full(len(bounded), -np.inf)])
        upper = np.concatenate([program.row_upper[rows], program.upper[bounded]])
        self.limit = np.where(np.isfinite(upper), upper, lower)
        self.may_be_positive: Flags = np.isfinite(upper)
        self.may_be_negative: Flags = np.isinf(upper) | (lower == upper)

        self._position = np.full(len(program.row_lower) + 1, ABSENT)
        self._position[rows] = np.arange(len(rows))
        # Each row of the accounts reads profit − revenue + costs = 0.
        accounts = program.matrix[model.rows("accounts")].toarray()
        self._spending = np.pad(accounts * is_known, ((0, 0), (0, 1)))
        self._penalty = np.append(-program.gain * is_known, 0)

    def positions(self, rows: Ints) -> Ints:
        """Where these rows of the model stand among the priced ones, or `ABSENT`."""
        return self._position[rows]

    def costs(self, rent: Floats, weights: Floats) -> tuple[ByName, Floats]:
        """What each decision costs, in money and in rent: those made by hand, and the others."""
        cost = self._cost(rent, weights)
        return {name: cost[columns] for name, columns in self._columns.items()}, cost[self.others]

    def cost_of(self, columns: Ints, rent: Floats, weights: Floats) -> Floats:
        """Infinite where there is no such decision."""
        return np.where(columns == ABSENT, np.inf, self._cost(rent, weights)[columns])

    def outcome(self, levels: ByName, others: Floats) -> tuple[Floats, Floats]:
        """Each row's slack, and the money spent in each scenario."""
        vector = self._spread(levels, others)
        return self.limit - self.matrix @ vector, self._spending @ vector

    def by_column(self, levels: ByName, others: Floats) -> Floats:
        return self._spread(levels, others)[:-1]

    def total(self, power: int, by_name: Mapping[str, ArrayLike], others: ArrayLike = 0.0) -> Floats:
        """For each row, Σ |coefficient|^power times a figure for the decision."""
        return abs(self.matrix).power(power) @ self._spread(by_name, others)

    def _cost(self, rent: Floats, weights: Floats) -> Floats:
        return weights @ self._spending + self._penalty + self._transposed @ rent

    def _spread(self, by_name: Mapping[str, ArrayLike], others: ArrayLike | None = None) -> Floats:
        vector = np.zeros(self._width)
        for name, values in by_name.items():
            vector[self._columns[name]] = values
        if others is not None:
            vector[self.others] = others
        vector[ABSENT] = 0
        return vector


def _idle_rows(model: PlanModel) -> Ints:
    """Rows that the hand-written parts all but keep anyway, so that pricing them would only cost time."""
    inputs, ceilings = model.inputs, model.operations.ceilings
    is_tracked = (model.columns["sent"] == ABSENT).all(axis=(1, 2, 3), keepdims=True)
    is_left_to_fees = is_tracked & (ceilings.make >= useful_output(inputs, ceilings.sales))
    rows = np.concatenate(
        [
            model.rows("setup_needed")[is_left_to_fees],
            model.rows("only_sales_are_owed")[ceilings.borrowed == 0],
        ]
    )
    return rows[rows != ABSENT]
