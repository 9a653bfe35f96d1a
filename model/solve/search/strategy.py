"""The search for plans: the relaxation suggests prices and set-ups, and LPs of the real model do the rest."""

from dataclasses import replace

import numpy as np

from model.arrays import Floats
from model.solve.bounds import BoundMethod
from model.solve.clock import Clock
from model.solve.feasibility.existence import any_plan
from model.solve.plan_model import Decisions, Point
from model.solve.processes import messages
from model.solve.relaxation.descent import Descent
from model.solve.scoreboard import Scoreboard
from model.solve.search.improvement import Improver
from model.solve.search.rounding import completed

_ROUNDS_TO_FIRST_PLAN, _ROUNDS_TO_DIVE, _STEPS = 2, 3, 50
_DIVE_ROUNDS, _DIVE_STEPS = 14, 30
# How far prices go towards safe ones when commitments cannot be met without.
_CAUTION = (0, 0.1, 0.4, 1)
# Shares of the objective at which repricing stops.
_COARSE, _FINE = 2e-5, 1e-7
# In the improver's units of effort.
_SHORT_PATIENCE, _LONG_PATIENCE = 1e6, 5e6
# A plan this far inside the gap asked for is not worth more waiting.
_WELL_WITHIN = 0.6


class Search:
    def __init__(self, board: Scoreboard, clock: Clock) -> None:
        self._board, self._model, self._clock = board, board.model, clock
        self._improver = Improver(self._model, clock)

    def run(self, start: Decisions | None) -> bool:
        """Search until nothing more is gained. False if it is proven that no plan exists."""
        board, model, clock = self._board, self._model, self._clock
        if start is not None:
            self._resume(start)
        descent = Descent(model)
        for _ in range(_ROUNDS_TO_FIRST_PLAN):
            board.prove(descent.cool(_STEPS, clock), BoundMethod.RELAXATION)
        if board.best is None and not self._find_first_plan(descent):
            return False
        for _ in range(_ROUNDS_TO_DIVE):
            board.prove(descent.cool(_STEPS, clock), BoundMethod.RELAXATION)
        setup = descent.dive(_DIVE_ROUNDS, _DIVE_STEPS, clock)
        self._offer_repriced(self._completed(descent.price, setup), 0.01, _COARSE)

        if board.gap_left <= _WELL_WITHIN * board.gap and board.model.is_large:
            board.channel.send(messages.Polished())
        if model.inputs.settings.whole_workers:
            self._improve_setups_with_part_workers()
        self._improve(_SHORT_PATIENCE, grows=False)
        board.channel.send(messages.Polished())
        self._improve(_LONG_PATIENCE, grows=True)
        return True

    @property
    def _best(self) -> Point:
        assert self._board.best is not None
        return self._board.best

    def _resume(self, start: Decisions) -> None:
        inputs = self._model.inputs
        price = inputs.allowed_prices(np.where(np.isnan(start.price), inputs.price_range[0], start.price))
        point = completed(self._model, replace(start, price=price), self._clock)
        self._offer_repriced(point or self._completed(price, start.setup), 0.03, _COARSE)

    def _find_first_plan(self, descent: Descent) -> bool:
        if self._board.offer(self._completed(descent.price, (descent.setup > 0.3).astype(float))):
            return True
        point = any_plan(self._model, self._clock)
        self._board.offer(point)
        if point is not None:
            # It was found with no eye to profit.
            price = self._improver.repricer.polish(point, 0.2, _COARSE, self._clock).price
            self._offer_repriced(completed(self._model, self._model.undecided(price), self._clock), 0.1, _COARSE)
        return point is not None

    def _completed(self, price: Floats, setup: Floats) -> Point | None:
        """A plan with these prices and set-ups if they allow one; else with more set-ups, and then at safer prices."""
        model, best = self._model, self._board.best
        safe = best.price if best else model.inputs.price_range[0]
        for caution in _CAUTION if model.inputs.min_sales.any() else _CAUTION[:1]:
            blend = model.inputs.on_price_step(price + caution * np.minimum(safe - price, 0), np.floor)
            blend = model.inputs.allowed_prices(blend)
            for kept in (setup, np.where(setup == 1, 1, np.nan), np.full_like(setup, np.nan)):
                if point := completed(model, replace(model.undecided(blend), setup=kept), self._clock):
                    return point
        return None

    def _offer_repriced(self, point: Point | None, radius: float, tolerance: float) -> None:
        if point is not None:
            self._board.offer(point)
            self._board.offer(self._improver.repricer.polish(point, radius, tolerance, self._clock))

    def _improve_setups_with_part_workers(self) -> None:
        """Whole crews fit the set-ups that they were rounded for, and would hide the gain of any others."""
        model = self._model.with_part_workers()
        improver = Improver(model, self._clock)
        if (point := model.settle_whole(self._best, self._clock)) is None:
            return
        point = improver.repricer.polish(point, 0.01, _COARSE, self._clock)
        for better in improver.improvements(point, _SHORT_PATIENCE, grows=False):
            point = better
            if model.is_large:
                self._round(point)
        rounded = self._round(point)
        # Rounding can leave it behind the best plan, and yet the better place to go on from.
        if rounded is not None and not model.is_large:
            for better in self._improver.improvements(rounded, _SHORT_PATIENCE, grows=False):
                self._board.offer(better)

    def _round(self, point: Point) -> Point | None:
        rounded = self._completed(point.price, point.setup)
        self._offer_repriced(rounded, 0.01, _COARSE)
        return rounded

    def _improve(self, patience: float, *, grows: bool) -> None:
        for better in self._improver.improvements(self._best, patience, grows=grows):
            self._board.offer(better)
        self._offer_repriced(self._best, 0.005, _COARSE if self._model.is_large else _FINE)
