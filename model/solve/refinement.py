"""Closes the gap on small cases: solve the MILP over price pieces, cut the pieces that flatter it, and repeat."""

from collections.abc import Callable

import numpy as np

from model.arrays import Floats
from model.formulation.lot_sizing import setup_cover
from model.formulation.operations import has_setup_choice
from model.formulation.price_pieces import Pieces, PiecewisePrices, piecewise_prices
from model.formulation.revenue_envelope import add_revenue_envelope
from model.solve.bounds import BoundMethod
from model.solve.clock import Clock
from model.solve.feasibility.existence import chosen_prices
from model.solve.highs import Solution, solve_milp
from model.solve.plan_model import Decisions, PlanModel
from model.solve.program import Program, take
from model.solve.scoreboard import Scoreboard
from model.solve.search.nearby import Repricer

_COVER_SPAN = 3
_SECONDS_TO_START = 2.0
# Cuts go at the answer's price and this share of its piece to either side.
_CUT_OFFSETS = (0, -0.2, 0.2)


class Refinement:
    def __init__(self, board: Scoreboard, model: PlanModel, clock: Clock) -> None:
        """The MILP is of `model`, whose ceilings are proven. Its solutions are settled in the board's model."""
        self._board, self._model, self._clock = board, model, clock
        operations, inputs = model.operations, model.inputs
        self._repricer = Repricer(board.model)
        self._pieces = Pieces.coarsest(inputs, model.response)
        cover = setup_cover(operations, operations.ceilings.sales, has_setup_choice(inputs), _COVER_SPAN)
        self._program = model.program.extended(cover)
        if not inputs.settings.whole_workers:
            # Any part of a worker may do unlimited overtime, however small, so only the model without the row is safe.
            rows = self._program.rows(operations.model.overtime_limit)
            self._program = self._program.with_row_upper(rows[np.isinf(inputs.overtime_limit)], np.inf)

    @property
    def is_exact(self) -> bool:
        """Whether every piece is a single price, so that nothing is overestimated."""
        return not self._pieces.width.any()

    def solve(self, gap: float, should_give_up: Callable[[], bool]) -> bool:
        """One round, to this gap of its own. False if it ended early."""
        board, model, clock = self._board, self._model, self._clock
        prices = piecewise_prices(model.operations, model.response, self._pieces)
        envelope = add_revenue_envelope(model.operations, prices)
        program = self._program.extended(prices.block)

        def decisions(solution: Solution) -> Decisions:
            return model.decisions(chosen_prices(program, prices, solution.values), solution.values)

        def offer(solution: Solution) -> None:
            if solution.objective > board.objective:
                # An endless clock: an exception must not pass through HiGHS.
                board.offer(board.model.settle_whole(decisions(solution), Clock()))

        board.adopt_shared(clock)
        result = solve_milp(
            program,
            clock,
            relative_gap=gap,
            absolute_gap=gap * model.units.money,
            start=self._start(program, prices),
            on_solution=offer,
            on_bound=lambda bound: board.prove(bound, BoundMethod.MILP),
            should_give_up=should_give_up,
        )
        board.prove(result.bound, BoundMethod.MILP)
        if result.solution is None:
            return False
        found = decisions(result.solution)
        if point := board.model.settle_whole(found, clock):
            board.offer(point)
            board.offer(self._repricer.polish(point, 0.01, 1e-7, clock))
        values = result.solution.values
        self._cut(found.price, *(take(values, program.columns(terms)) for terms in (envelope.sales, envelope.markup)))
        return result.is_finished

    def _start(self, program: Program, prices: PiecewisePrices) -> Solution | None:
        """The best plan's set-ups, workers and pieces, with the rest as this MILP would have it."""
        if (best := self._board.best) is None:
            return None
        price = best.price[:, : self._pieces.left.shape[1], :, None]
        distance = np.maximum(self._pieces.left - price, price - self._pieces.right)
        holds = np.arange(distance.shape[-1]) == np.nanargmin(distance, axis=-1)[..., None]
        program = self._model.fixing(program, best).within(program.columns(prices.choice.chosen), 0, holds * 1.0)
        return solve_milp(program, self._clock.within(_SECONDS_TO_START), relative_gap=1e-3).solution

    def _cut(self, price: Floats, sales: Floats, markup: Floats) -> None:
        """Cut the pieces in which the revenue booked is furthest from price × sales."""
        inputs, pieces = self._model.inputs, self._pieces
        booked = np.nan_to_num(pieces.left)[..., None] * sales + pieces.width[..., None] * markup
        error = np.abs(booked.sum(axis=3) - price[:, : inputs.sellers, :, None] * sales.sum(axis=3)).sum(axis=3)
        if inputs.has_common_price:
            error, price = error.sum(axis=1, keepdims=True), price[:, :1]
        price = np.where(error > max(0.02 * error.max(), 1e-9), price, np.nan)
        holds = (pieces.left <= price[..., None]) & (price[..., None] <= pieces.right)
        width = (pieces.width * holds).max(axis=-1)
        for offset in _CUT_OFFSETS:
            self._pieces = self._pieces.split(inputs, price + offset * width)
