"""The hand-over to HiGHS."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import highspy
import numpy as np
from highspy import HighsModelStatus as Status

from model.arrays import Flags, Floats, Ints
from model.solve.clock import Clock, OutOfTime
from model.solve.program import Program

Basis = highspy.HighsBasis
Start = Basis | Floats | None
"""A basis or a solution of a similar program. With neither, presolve is used, which beats a poor start."""

# Every model here is bounded, so presolve's "one or the other" means infeasible.
_INFEASIBLE = (Status.kInfeasible, Status.kUnboundedOrInfeasible)
_DEVEX = 1
_DUAL, _PRIMAL = 1, 4


@dataclass(frozen=True)
class Solution:
    objective: float
    values: Floats


class Simplex:
    """A linear program that stays loaded, so that it is solved again quickly after its bounds change."""

    def __init__(self, program: Program, start: Start = None) -> None:
        self.program = program
        self._highs = _loaded(program.relaxed())
        # Steepest-edge weights would be rebuilt for each new basis, at more cost than they save.
        self._highs.setOptionValue("simplex_dual_edge_weight_strategy", _DEVEX)
        self._start = start

    @property
    def basis(self) -> Basis:
        return self._highs.getBasis()

    @basis.setter
    def basis(self, basis: Basis) -> None:
        self._highs.setBasis(basis)

    def expect_small_changes(self) -> None:
        """HiGHS perturbs the costs against stalling, and undoing that would take most of each short solve."""
        self._highs.setOptionValue("dual_simplex_cost_perturbation_multiplier", 0.0)

    def set_bounds(self, columns: Ints, lower: Floats | float, upper: Floats | float) -> None:
        lower, upper = (np.broadcast_to(bound, columns.shape).astype(float).ravel() for bound in (lower, upper))
        self._highs.changeColsBounds(columns.size, columns.ravel().astype(np.int32), lower, upper)

    def set_row_upper(self, rows: Ints, upper: Floats) -> None:
        for row, value in zip(rows.tolist(), upper.tolist(), strict=True):
            self._highs.changeRowBounds(row, self.program.row_lower[row], value)

    def optimise(self, clock: Clock, *, is_feasible: bool = False, above: float = -np.inf) -> float | None:
        """The optimal objective, or None if no solution lies `above` that value. Raises `OutOfTime`.

        Say if the basis `is_feasible`: the primal simplex is then ten times quicker than the dual.
        """
        # HiGHS forgets a solution when bounds change, so it is handed over only now.
        if isinstance(self._start, np.ndarray):
            is_feasible = True
            self._highs.setSolution(self._start.size, np.arange(self._start.size, dtype=np.int32), self._start)
        elif self._start is not None:
            self.basis = self._start
        self._start = None
        self._highs.setOptionValue("simplex_strategy", _PRIMAL if is_feasible else _DUAL)
        self._highs.setOptionValue("objective_bound", -above)
        status = _run(self._highs, clock)
        if status not in (Status.kOptimal, Status.kTimeLimit, Status.kInfeasible, Status.kObjectiveBound):
            # An inherited basis can be too ill-conditioned to finish from.
            self._highs.clearSolver()
            self._highs.setOptionValue("simplex_strategy", _DUAL)
            status = _run(self._highs, clock)
        if status == Status.kTimeLimit:
            raise OutOfTime
        return -self._highs.getObjectiveValue() if status == Status.kOptimal else None

    def solve(self, clock: Clock, *, is_feasible: bool = False) -> Solution | None:
        objective = self.optimise(clock, is_feasible=is_feasible)
        return None if objective is None else Solution(objective, self.values())

    def values(self) -> Floats:
        return np.array(self._highs.getSolution().col_value)

    def marginals(self) -> tuple[Floats, Floats]:
        """After a solve: the objective's rate of change with the active bound of each row, and of each column."""
        solution = self._highs.getSolution()
        return -np.array(solution.row_dual), -np.array(solution.col_dual)


def extended_basis(basis: Basis, basic_columns: Flags, basic_rows: Flags) -> Basis:
    """A basis for a program with further columns and rows; those that are not basic stand at their lower bounds."""
    status = {True: highspy.HighsBasisStatus.kBasic, False: highspy.HighsBasisStatus.kLower}
    extended = Basis()
    extended.col_status = [*basis.col_status, *(status[flag] for flag in basic_columns.ravel().tolist())]
    extended.row_status = [*basis.row_status, *(status[flag] for flag in basic_rows.ravel().tolist())]
    extended.valid = True
    return extended


@dataclass(frozen=True)
class MilpResult:
    solution: Solution | None
    bound: float
    """Infinite if none was proven."""
    is_finished: bool
    """Whether the gap was closed or the program shown to have no solution."""

    @property
    def is_infeasible(self) -> bool:
        return self.is_finished and self.solution is None


def solve_milp(
    program: Program,
    clock: Clock,
    *,
    relative_gap: float,
    absolute_gap: float = 1e-9,
    start: Solution | None = None,
    on_solution: Callable[[Solution], None] | None = None,
    on_bound: Callable[[float], None] | None = None,
    should_give_up: Callable[[], bool] = lambda: False,
    **options: bool | int | float | str,
) -> MilpResult:
    """Run until the gap closes or the clock ends. `options` are HiGHS's.

    `start` is a whole solution. HiGHS would complete a partial one by a MILP of its own, and report that MILP's bounds
    through the same callback, although they hold only for the values given.
    """
    highs = _loaded(program)
    for name, value in {"mip_rel_gap": relative_gap, "mip_abs_gap": absolute_gap, **options}.items():
        highs.setOptionValue(name, value)
    if start is not None and program.integer.any():
        highs.setSolution(start.values.size, np.arange(start.values.size, dtype=np.int32), start.values)

    def improved(event: Any) -> None:
        if on_solution is not None:
            on_solution(Solution(-event.data_out.objective_function_value, np.array(event.data_out.mip_solution)))

    def polled(event: Any) -> None:
        if on_bound is not None and np.isfinite(event.data_out.mip_dual_bound):
            on_bound(-event.data_out.mip_dual_bound)
        event.interrupt(not clock.remaining or should_give_up())

    highs.cbMipImprovingSolution.subscribe(improved)
    highs.cbMipInterrupt.subscribe(polled)
    status = _run(highs, clock)

    info, solution = highs.getInfo(), None
    if info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible and status not in _INFEASIBLE:
        solution = Solution(-info.objective_function_value, np.array(highs.getSolution().col_value))
    bound = np.inf
    if program.integer.any() and status in (
        Status.kOptimal,
        Status.kTimeLimit,
        Status.kInterrupt,
        Status.kSolutionLimit,
    ):
        bound = -info.mip_dual_bound
    elif status == Status.kOptimal:
        bound = -info.objective_function_value
    is_finished = status in _INFEASIBLE or (status == Status.kOptimal and solution is not None)
    return MilpResult(solution, bound if np.isfinite(bound) else np.inf, is_finished)


def with_exact_integers(program: Program, solution: Solution, clock: Clock) -> Solution | None:
    """A MILP's solution without the slack that its looser tolerances allow, or None if it relied on that slack."""
    columns = np.flatnonzero(program.integer)
    whole = np.round(solution.values[columns])
    return Simplex(program.within(columns, whole, whole)).solve(clock)


def _loaded(program: Program) -> highspy.Highs:
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.setOptionValue("output_flag", False)
    # Each of the two solver processes has one core.
    highs.setOptionValue("threads", 1)
    matrix = program.matrix
    status = highs.passModel(
        matrix.shape[1],
        matrix.shape[0],
        matrix.nnz,
        int(highspy.MatrixFormat.kRowwise),
        int(highspy.ObjSense.kMinimize),
        0.0,
        # HiGHS stops early at an objective bound only when it minimises.
        -program.gain,
        program.lower,
        program.upper,
        program.row_lower,
        program.row_upper,
        matrix.indptr.astype(np.int32),
        matrix.indices.astype(np.int32),
        matrix.data,
        program.integer.astype(np.int32),
    )
    if status == highspy.HighsStatus.kError:
        raise ValueError("HiGHS refused the model: its figures differ in size by too many orders of magnitude.")
    return highs


def _run(highs: highspy.Highs, clock: Clock) -> Status:
    clock.check()
    # HiGHS counts all runs of one instance against its limit.
    highs.setOptionValue("time_limit", highs.getRunTime() + clock.remaining)
    highs.run()
    return highs.getModelStatus()
