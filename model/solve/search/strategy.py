"""The search for plans: the relaxation suggests prices and set-ups, and LPs of the real model do the rest."""

from dataclasses import replace

import numpy as np

from model.formulation.operations import has_setup_choice
from model.solve.bounds import BoundMethod
from model.solve.clock import Clock
from model.solve.feasibility.existence import any_plan
from model.solve.plan_model import Decisions, Point
from model.solve.processes import messages
from model.solve.relaxation.descent import Descent
from model.solve.scoreboard import Scoreboard
from model.solve.search.diving import dive, dive_again, dive_at
from model.solve.search.improvement import Improver, is_progress
from model.solve.search.rounding import completed
from model.solve.search.settling import any_completion, filled_in

_ROUNDS_TO_DIVE, _STEPS, _DIVING_HEAT = 3, 30, 2e-3
# Shares of the objective at which repricing stops.
_COARSE, _FINE = 2e-5, 1e-7
# In the improver's units of effort.
_SHORT_PATIENCE, _LONG_PATIENCE = 3e5, 3e6
# Failed moves in a row after which a region is left.
_FEW_FAILURES, _MANY_FAILURES = 12, 36
# Fresh starts in a row that may gain nothing: one for so many set-ups, up to a limit.
_SETUPS_A_START, _MOST_IDLE_STARTS, _MOST_IDLE_LARGE_STARTS = 16, 8, 2
# A plan this far inside the gap asked for is not worth more waiting.
_WELL_WITHIN = 0.6
# Whole workers that cost this share of the objective are rounded again, with prices free to follow.
_DEAR = 2e-4


class Search:
    """The search ignores the other process's plans until its cheap improvements are made, so that runs repeat."""

    def __init__(self, board: Scoreboard, clock: Clock, *, leads: bool = True) -> None:
        self._board, self._model, self._clock = board, board.model, clock
        self._leads, self._random = leads, np.random.default_rng(0 if leads else 1)
        self._whole = self._parts = Improver(self._model, clock, self._random)
        if self._model.inputs.settings.whole_workers:
            # Whole crews fit the set-ups that they were rounded for, and would hide the gain of any others.
            self._parts = Improver(self._model.with_part_workers(), clock, self._random)
        self._is_sharing = False
        self._rounded: dict[Point, Point | None] = {}
        """The latest rounding, which would otherwise often be done twice."""

    def run(self, start: Decisions | None) -> bool:
        """Search until nothing more is gained. False if it is proven that no plan exists."""
        board, model = self._board, self._model
        if start is not None and (resumed := self._resumed(start)):
            self._improve(resumed)
        descent = Descent(model)
        for _ in range(_ROUNDS_TO_DIVE):
            board.prove(descent.cool(_STEPS, self._clock), BoundMethod.RELAXATION)
        dived = self._settled(dive(descent, model, self._clock))
        if dived is None and board.best is None and not self._find_any_plan():
            return False
        self._improve(dived or self._best)
        self.go_on(descent)
        return True

    def go_on(self, descent: Descent) -> None:
        """From the best plan of either process, until nothing more is gained."""
        board, model = self._board, self._model
        board.adopt_shared(self._clock)
        if board.best is None:
            return
        if not model.is_large:
            self._branch(self._best, _SHORT_PATIENCE, grows=True)
        elif not (self._leads or model.is_vast):
            # Both processes would otherwise try the same moves. This one's relaxation is the better by now.
            self._start_afresh(dive_at(_DIVING_HEAT, descent, model, self._clock))
        self._is_sharing = True
        board.adopt_shared(self._clock)
        for failures, holds_prices in ((_MANY_FAILURES, True), (_FEW_FAILURES, False)):
            self._round(self._climb(self._parts, self._best, failures, holds_prices=holds_prices))
        self._branch(self._best, _SHORT_PATIENCE)
        self._restart(descent)
        for better in self._whole.by_branching(self._best, _LONG_PATIENCE, setups=True, grows=True):
            board.offer(better)
        self._offer_repriced(self._best, 0.005, _COARSE if model.is_large else _FINE)

    def _restart(self, descent: Descent) -> None:
        """Again and again, keeping part of the best plan."""
        model = self._model
        most = 0 if model.is_vast else _MOST_IDLE_LARGE_STARTS if model.is_large else _MOST_IDLE_STARTS
        left = idle_starts = min(has_setup_choice(model.inputs).sum() // _SETUPS_A_START, most)
        while left:
            self._board.adopt_shared(self._clock)
            before = self._best
            self._start_afresh(dive_again(descent, model, before.setup, self._random, self._clock))
            left = idle_starts if is_progress(before, self._best) else left - 1
        self._board.adopt_shared(self._clock)

    @property
    def _best(self) -> Point:
        assert self._board.best is not None
        return self._board.best

    def _resumed(self, start: Decisions) -> Point | None:
        model, inputs = self._model, self._model.inputs
        price = inputs.allowed_prices(np.where(np.isnan(start.price), inputs.price_range[0], start.price))
        point = filled_in(model, replace(start, price=price), None, self._clock)
        self._offer_repriced(point or any_completion(model, price, start.setup, None, self._clock), 0.03, _COARSE)
        return self._board.best

    def _settled(self, dived: Descent) -> Point | None:
        point = any_completion(self._parts.model, dived.price, dived.setup, dived.levels, self._clock)
        return point and self._parts.repriced(point)

    def _find_any_plan(self) -> bool:
        point = any_plan(self._model, self._clock)
        self._board.offer(point)
        if point is not None:
            # It was found with no eye to profit.
            price = self._whole.repricer.polish(point, 0.2, _COARSE, self._clock).price
            self._offer_repriced(completed(self._model, self._model.undecided(price), self._clock), 0.1, _COARSE)
        return point is not None

    def _improve(self, point: Point) -> None:
        """The cheap improvements, after which the solve may end on its gap."""
        board, is_large = self._board, self._model.is_large
        self._parts.start_afresh()
        if is_large:
            self._report(point)
            # The first sweep brings most of the gain, but in a vast case even that takes too long to wait for.
            if not self._model.is_vast:
                point = self._sweep(self._parts, point, _FEW_FAILURES, holds_prices=True)
            if board.gap_left <= _WELL_WITHIN * board.gap:
                board.channel.send(messages.Polished())
        point = self._climb(self._parts, point, _FEW_FAILURES, holds_prices=is_large)
        rounded = self._round(point)
        if not is_large:
            self._branch(rounded or self._best, _SHORT_PATIENCE)
        board.channel.send(messages.Polished())

    def _start_afresh(self, dived: Descent) -> None:
        self._is_sharing = False
        if point := self._settled(dived):
            self._parts.start_afresh()
            point = self._round(self._climb(self._parts, point, _FEW_FAILURES, holds_prices=True))
            if point and not self._model.is_large:
                self._branch(point, _SHORT_PATIENCE / 2)

    def _climb(self, improver: Improver, point: Point, failures: int, *, holds_prices: bool) -> Point:
        """By sweeps of moves, for as long as they gain."""
        while True:
            before, point = point, self._sweep(improver, point, failures, holds_prices=holds_prices)
            if self._is_sharing and self._model.is_large and self._board.adopt_shared(self._clock):
                point = self._best
            elif not is_progress(before, point):
                return point

    def _sweep(self, improver: Improver, start: Point, failures: int, *, holds_prices: bool) -> Point:
        """A large case reports each step, since one takes seconds."""
        point = start
        for point in improver.by_moves(start, failures, holds_prices=holds_prices):
            if self._model.is_large:
                self._report(point)
        return point

    def _report(self, point: Point) -> Point | None:
        """Offer the point, with whole workers."""
        model, rounded = self._model, self._rounded.get(point, point)
        if rounded is point and model.inputs.settings.whole_workers and (point.workers % 1).any():
            decisions = replace(model.undecided(point.price), setup=point.setup)
            rounded = filled_in(model, decisions, point.values, self._clock, point.basis)
            self._rounded = {point: rounded}
        self._board.offer(rounded)
        return rounded

    def _round(self, point: Point) -> Point | None:
        """The same with more care, for the end of a climb."""
        plain = self._report(point)
        if plain is None or self._model.is_vast or point.objective - plain.objective <= _DEAR * abs(point.objective):
            return plain
        priced = self._whole.repricer.with_whole_workers(point, self._clock)
        rounded = self._whole.repriced(priced if priced and priced.objective > plain.objective else plain)
        self._board.offer(rounded)
        return rounded

    def _branch(self, point: Point, patience: float, *, grows: bool = False) -> None:
        """Crews and set-ups in turn, each while the other is held."""
        improver, is_large = self._whole, self._model.is_large
        while True:
            for better in improver.by_branching(point, patience, setups=False, grows=grows):
                self._board.offer(point := better)
            if is_large:
                break
            improver.start_afresh()
            before, point = point, self._climb(improver, point, _FEW_FAILURES, holds_prices=False)
            self._board.offer(point)
            if not is_progress(before, point):
                break
        self._offer_repriced(point, 0.005, _COARSE if is_large else _FINE)

    def _offer_repriced(self, point: Point | None, radius: float, tolerance: float) -> None:
        if point is not None:
            self._board.offer(point)
            self._board.offer(self._whole.repricer.polish(point, radius, tolerance, self._clock))
