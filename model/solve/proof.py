"""Proves bounds: first by the relaxation, then, on cases small enough, by MILPs."""

import time

import numpy as np

from model.formulation.ceilings import waste_can_pay
from model.solve.bounds import BoundMethod
from model.solve.clock import Clock
from model.solve.feasibility.existence import any_plan
from model.solve.plan_model import PlanModel
from model.solve.refinement import Refinement
from model.solve.relaxation.descent import Descent
from model.solve.scoreboard import Scoreboard

_STEPS, _COLD_STEPS = 60, 150
_COLD_ROUNDS_WITHOUT_GAIN = 4
_LEAST_GAIN = 1e-5
# The MILP solves a model with this few columns, or a small one with fixed prices, sooner than the relaxation cools.
_TINY_COLUMNS = 400
_FEW_ROUNDS, _MOST_ROUNDS = 3, 100
_MOST_MILP_COLUMNS = 15_000
_SMALLEST_GAP = 1e-7
# The MILP is given up after so many seconds in which the gap has not shrunk by this share.
_PATIENCE, _EXACT_PATIENCE, _PROGRESS = 8.0, 15.0, 0.03


def prove(board: Scoreboard, clock: Clock) -> None:
    """Returns when there is no more to gain."""
    model = board.model
    columns, has_fixed_prices = len(model.program.gain), np.array_equal(*model.inputs.price_range)
    is_for_milp = columns <= _TINY_COLUMNS or (has_fixed_prices and not model.is_large)
    _relax(board, _FEW_ROUNDS if is_for_milp else _MOST_ROUNDS, clock)
    if model.is_large and not (has_fixed_prices and columns <= _MOST_MILP_COLUMNS):
        return
    if waste_can_pay(model.inputs) or not model.operations.ceilings.are_proven:
        # The big-Ms then rest on the objective of some plan.
        if np.isinf(board.objective) and not board.offer(any_plan(model, clock)):
            return
        model = PlanModel(model.planner_inputs, board.objective)
        # An infinite ceiling drops its row, and a model without it bounds plans but cannot make them.
        if np.isfinite(model.operations.ceilings.make).all():
            board = Scoreboard(model, board.channel, board.gap)
    _refine(board, model, clock)


def _relax(board: Scoreboard, most_rounds: int, clock: Clock) -> None:
    model = board.model
    descent = Descent(model)
    board.prove(best := descent.bound, BoundMethod.RELAXATION)
    idle_rounds = 0
    for _ in range(most_rounds):
        bound = descent.cool(_COLD_STEPS if descent.is_cold else _STEPS, clock)
        board.prove(bound, BoundMethod.RELAXATION)
        idle_rounds = 0 if bound < best - _LEAST_GAIN * board.size(best) else idle_rounds + descent.is_cold
        best = min(best, bound)
        if idle_rounds == _COLD_ROUNDS_WITHOUT_GAIN:
            return


def _refine(board: Scoreboard, model: PlanModel, clock: Clock) -> None:
    refinement, wanted = Refinement(board, model, clock), max(board.gap, _SMALLEST_GAP)
    watch = _ProgressWatch(board, _EXACT_PATIENCE if refinement.is_exact else _PATIENCE)
    while board.gap_left > wanted and not watch.has_stalled():
        is_exact = refinement.is_exact
        # Early rounds only show where to cut, so they need not be solved closely.
        gap = 0.9 * wanted if is_exact else max(wanted / 2, min(board.gap_left, 0.1) / 5)
        if not refinement.solve(gap, watch.has_stalled) or is_exact:
            return


class _ProgressWatch:
    def __init__(self, board: Scoreboard, patience: float) -> None:
        self._board, self._patience = board, patience
        self._gap, self._since = board.gap_left, time.monotonic()

    def has_stalled(self) -> bool:
        # Until there is a plan the gap is infinite and passes this test, so the wait does not count.
        if self._board.gap_left <= (1 - _PROGRESS) * self._gap:
            self._gap, self._since = self._board.gap_left, time.monotonic()
        return time.monotonic() - self._since > self._patience
