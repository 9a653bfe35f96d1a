"""The second process: it proves bounds, by the relaxation and then by branching, and when that stalls it searches."""

import time

import numpy as np

from model.formulation.ceilings import waste_can_pay
from model.solve.bounds import BoundMethod
from model.solve.clock import Clock
from model.solve.feasibility.existence import any_plan
from model.solve.plan_model import PlanModel
from model.solve.refinement import Refinement
from model.solve.relaxation.descent import Descent
from model.solve.relaxation.tree import Tree
from model.solve.scoreboard import Scoreboard
from model.solve.search.diving import first_plan

_STEPS, _COOL_STEPS, _SLOW_STEPS, _COOL = 30, 70, 300, 7e-4
_ROUNDS_TO_FIRST_PLAN = 2
_LEAST_GAIN, _OF_LEAST_GAIN = 1e-5, 0.1
# Cooling ends once it gains less than this share of what the gap has yet to shrink. A wide gap is the plan's fault.
_WORTH_COOLING, _WORTH_PUTTING_OFF_BRANCHING, _WIDE_GAP = 0.02, 0.15, 0.005
# The MILP solves a model with this few columns, or a small one with fixed prices, sooner than the relaxation cools.
_TINY_COLUMNS = 400
_FEW_ROUNDS, _MOST_ROUNDS = 1, 100
_MOST_MILP_COLUMNS, _MOST_EXACT_MILP_COLUMNS = 1000, 15_000
_SMALLEST_GAP = 1e-7
_TRIAL_STEPS, _TRIAL_GAIN = 30, 0.01
# Branching is given up after so many seconds in which the gap has not shrunk by this share.
_PATIENCE, _EXACT_PATIENCE, _PROGRESS = 8.0, 15.0, 0.03


def prove(board: Scoreboard, clock: Clock, *, offers_first_plan: bool = True) -> Descent:
    """Returns when there is no more to gain, with the relaxation as it then stands."""
    model = board.model
    columns, has_fixed_prices = len(model.program.gain), np.array_equal(*model.inputs.price_range)
    is_for_milp = columns <= _TINY_COLUMNS or (has_fixed_prices and not model.is_large)
    descent = Descent(model)
    board.prove(descent.bound, BoundMethod.RELAXATION)
    for _ in range(_ROUNDS_TO_FIRST_PLAN):
        board.prove(descent.cool(_STEPS, clock), BoundMethod.RELAXATION)
    if offers_first_plan and np.isinf(board.objective):
        board.offer(first_plan(model, descent, clock))
    bound = _relax(board, descent, _FEW_ROUNDS if is_for_milp else _MOST_ROUNDS, clock)
    # The relaxation does not see waste, and has no bound without proven ceilings.
    is_blind = waste_can_pay(model.inputs) or not model.operations.ceilings.are_proven
    if columns <= (_MOST_EXACT_MILP_COLUMNS if has_fixed_prices else _MOST_MILP_COLUMNS):
        _by_milps(board, is_blind, clock)
    elif not model.is_large:
        has_gained = np.isfinite(bound) and _by_branching(board, Tree(descent, bound, model.inputs), clock)
        if np.isfinite(bound) and not has_gained:
            _cool_again_slowly(board, descent, clock)
        if is_blind or not has_gained:
            _by_milps(board, is_blind, clock)
    return descent


def _relax(board: Scoreboard, descent: Descent, most_rounds: int, clock: Clock) -> float:
    bounds, worth = [descent.bound], _WORTH_COOLING if board.model.is_large else _WORTH_PUTTING_OFF_BRANCHING
    for _ in range(most_rounds):
        is_cool = descent.heat < _COOL
        to_go = board.gap_left - board.gap if np.isfinite(board.gap_left) else 0
        least_gain = max(worth * min(to_go, _WIDE_GAP), _LEAST_GAIN) * board.size(bounds[-1])
        worthwhile = _OF_LEAST_GAIN * least_gain if is_cool and to_go > 0 else np.inf
        bounds.append(min(descent.cool(_COOL_STEPS if is_cool else _STEPS, clock, worthwhile), bounds[-1]))
        board.prove(bounds[-1], BoundMethod.RELAXATION)
        # The smoothed value is about the best bound that its multipliers can come to.
        is_sharp = descent.is_cold or abs(bounds[-1] - descent.value) < 2 * least_gain
        if is_cool and is_sharp and not bounds[-2 - 2 * descent.is_cold] - bounds[-1] > least_gain:
            break
    return bounds[-1]


def _cool_again_slowly(board: Scoreboard, descent: Descent, clock: Clock) -> None:
    """Long runs cross the flat valleys in which short ones see no gain and stop."""
    descent.heat = _COOL
    while not descent.is_cold and board.gap_left > board.gap:
        board.prove(descent.cool(_SLOW_STEPS, clock), BoundMethod.RELAXATION)


def _by_branching(board: Scoreboard, tree: Tree, clock: Clock) -> bool:
    """False if the gap seems to lie elsewhere than in set-ups and crews: it is narrow, and a trial gains little."""
    watch, bounds = _ProgressWatch(board, _PATIENCE), []
    while board.gap_left > board.gap and not watch.has_stalled():
        has_plan = np.isfinite(board.objective)
        tree.grow(board.objective + board.gap * board.size(board.objective) if has_plan else -np.inf, clock)
        board.prove(tree.bound, BoundMethod.RELAXATION)
        bounds.append(tree.bound)
        # The first leaves gain just by descending further, so the trial leaves them out.
        gain = bounds[len(bounds) // 3] - tree.bound
        is_on_trial = len(bounds) == _TRIAL_STEPS and board.gap_left < _WIDE_GAP
        if tree.is_finished or (is_on_trial and gain < _TRIAL_GAIN * (tree.bound - board.objective)):
            return False
    return True


def _by_milps(board: Scoreboard, needs_a_plan: bool, clock: Clock) -> None:
    model = board.model
    if needs_a_plan:
        # The big-Ms then rest on the objective of some plan.
        if np.isinf(board.objective) and not board.offer(any_plan(model, clock)):
            return
        model = PlanModel(model.planner_inputs, board.objective)
        # An infinite ceiling drops its row, and a model without it bounds plans but cannot make them.
        if np.isfinite(model.operations.ceilings.make).all():
            board = Scoreboard(model, board.channel, board.gap)
    _refine(board, model, clock)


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
