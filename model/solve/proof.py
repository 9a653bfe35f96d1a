"""Proves bounds: first by the relaxation, then, on cases small enough, by MILPs."""

import time

import numpy as np

from model.formulation.ceilings import waste_can_pay
from model.solve.clock import Clock
from model.solve.existence import any_plan
from model.solve.plan_model import PlanModel
from model.solve.refinement import Refinement
from model.solve.relaxation.descent import Descent
from model.solve.scoreboard import Scoreboard

_STEPS, _COLD_STEPS = 60, 150
_COLD_ROUNDS_WITHOUT_GAIN = 4
_LEAST_GAIN = 1e-5
# The MILP settles a model with this few columns sooner than the relaxation cools.
_TINY_COLUMNS, _TINY_ROUNDS = 300, 3
_MOST_MILP_COLUMNS = 15_000
_SMALLEST_GAP = 1e-7
# The MILP is given up after so many seconds in which the gap has not shrunk by this share.
_PATIENCE, _EXACT_PATIENCE, _PROGRESS = 8.0, 15.0, 0.03


def prove(board: Scoreboard, clock: Clock) -> None:
    """Returns when there is no more to gain."""
    _relax(board, clock)
    model = board.model
    lowest, highest = model.inputs.price_range
    if len(model.program.gain) > _MOST_MILP_COLUMNS or (model.is_large and (lowest < highest).any()):
        return
    if waste_can_pay(model.inputs):
        # The big-Ms then rest on the objective of some plan.
        if np.isinf(board.objective) and not board.offer(any_plan(model, clock)):
            return
        board = Scoreboard(PlanModel(model.planner_inputs, board.objective), board.channel, board.gap)
    _refine(board, clock)


def _relax(board: Scoreboard, clock: Clock) -> None:
    model = board.model
    descent = Descent(model.inputs, model.response)
    board.prove(best := descent.bound)
    rounds, idle_rounds = 0, 0
    while idle_rounds < _COLD_ROUNDS_WITHOUT_GAIN:
        bound = descent.cool(_COLD_STEPS if descent.is_cold else _STEPS, clock)
        board.prove(bound)
        idle_rounds = 0 if bound < best - _LEAST_GAIN * board.size(best) else idle_rounds + descent.is_cold
        best, rounds = min(best, bound), rounds + 1
        if len(model.program.gain) <= _TINY_COLUMNS and rounds >= _TINY_ROUNDS:
            return


def _refine(board: Scoreboard, clock: Clock) -> None:
    refinement, wanted = Refinement(board, clock), max(board.gap, _SMALLEST_GAP)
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
        # Never before the first plan.
        if self._board.gap_left <= (1 - _PROGRESS) * self._gap:
            self._gap, self._since = self._board.gap_left, time.monotonic()
        return time.monotonic() - self._since > self._patience
