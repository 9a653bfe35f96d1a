"""Closes the gap on small cases: solve the MILP over price pieces, cut the pieces that flatter it, and repeat."""

import numpy as np

from model.arrays import Floats
from model.formulation.lot_sizing import setup_cover
from model.formulation.operations import has_setup_choice
from model.formulation.price_pieces import Pieces, piecewise_prices
from model.formulation.revenue_envelope import add_revenue_envelope
from model.solve.clock import Clock
from model.solve.existence import chosen_prices
from model.solve.highs import MilpResult, Solution, solve_milp
from model.solve.nearby import Repricer
from model.solve.plan_model import Decisions
from model.solve.relaxation.dual import K
from model.solve.program import take
from model.solve.scoreboard import Scoreboard


class Refinement:
    def __init__(self, board: Scoreboard) -> None:
        self._board, self._model = board, board.model
        model = board.model
        self._repricer = Repricer(model)
        self._pieces = Pieces.coarsest(model.inputs, model.response)
        sales = model.operations.ceilings.sales
        self._program = model.program.extended(setup_cover(model.operations, sales, has_setup_choice(model.inputs), int(K('RSPAN',3))))

    @property
    def is_exact(self) -> bool:
        """Whether every piece is a single price, so that nothing is overestimated."""
        return not self._pieces.width.any()

    def split_around(self, price: Floats, radius: float) -> None:
        inputs = self._model.inputs
        price = price[:, : self._pieces.left.shape[1]]
        for offset in (0, -radius, radius):
            self._pieces = self._pieces.split(inputs, price * (1 + offset))

    def solve(self, gap: float, clock: Clock, whole_clock: Clock) -> MilpResult:
        """One round, within `clock`."""
        board, model = self._board, self._model
        prices = piecewise_prices(model.operations, model.response, self._pieces)
        envelope = add_revenue_envelope(model.operations, prices)
        program = self._program.extended(prices.block)

        def decisions(solution: Solution) -> Decisions:
            return model.decisions(chosen_prices(program, prices, solution.values), solution.values)

        def offer(solution: Solution) -> None:
            if solution.objective > board.objective:
                board.offer(model.settle_whole(decisions(solution), Clock()))

        board.adopt_shared(whole_clock)
        start = board.best and model.as_start(board.best)
        result = solve_milp(program, clock, relative_gap=gap, absolute_gap=gap * model.units.money, start=start, on_solution=offer, on_bound=board.prove)
        if np.isfinite(result.bound):
            board.prove(result.bound)
        if result.solution is None:
            return result
        found = decisions(result.solution)
        if point := model.settle_whole(found, whole_clock):
            board.offer(point)
            board.offer(self._repricer.polish(point, 0.01, 1e-7, whole_clock))

        values = result.solution.values
        sales, markup = (take(values, program.columns(terms)) for terms in (envelope.sales, envelope.markup))
        booked = np.nan_to_num(self._pieces.left)[..., None] * sales + self._pieces.width[..., None] * markup
        error = np.abs(booked.sum(axis=3) - found.price[..., None] * sales.sum(axis=3)).sum(axis=3)
        if model.inputs.has_common_price:
            error = error.sum(axis=1, keepdims=True)
        price = np.where(error > max(0.02 * error.max(), 1e-9), found.price[:, : error.shape[1]], np.nan)
        holds = (self._pieces.left <= price[..., None]) & (price[..., None] <= self._pieces.right)
        width = (self._pieces.width * holds).max(axis=-1)
        for offset in (0, -0.2, 0.2):
            self._pieces = self._pieces.split(model.inputs, price + offset * width)
        if K('V',0): print('round', self._pieces.used.sum(), result.bound / model.units.money, result.solution.objective / model.units.money, board.objective / model.units.money, error.sum() / model.units.money)
        return result
