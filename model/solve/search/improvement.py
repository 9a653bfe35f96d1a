"""Improves a point by changing a few of its set-ups and head counts at a time, while prices and operations follow."""

import itertools
from collections.abc import Iterator

import numpy as np

from model.solve.clock import Clock
from model.solve.plan_model import PlanModel, Point
from model.solve.search.lots import lots_of
from model.solve.search.moves import Move, ranked_moves
from model.solve.search.nearby import Repricer
from model.solve.search.neighbourhoods import sweep
from model.solve.search.regions import Region, regions
from model.solve.search.settling import settled
from model.solve.search.site import Site
from model.solve.search.vicinity import RADIUS, Vicinity

_FIRST_SIZE, _GROWTH = 8, 1.5
_NODES_PER_DECISION = 4
# Shares of the objective: the least gain that is kept, and the least that counts as progress.
_LEAST_GAIN, _PROGRESS = 1e-6, 2e-5
_CAUTIONS = (10, 3, 30)
_TRIES_A_RANKING = 4
# A move that failed is tried again once its plant has changed within so many periods of it.
_NEARBY_PERIODS = 1
# Gains are settled, and so can be reported, after this many times the effort of one LP of the whole model.
_LPS_BETWEEN_SETTLING = 40


class Improver:
    """Effort is counted in LPs times their columns, not in seconds, so that runs repeat. A million is 1 to 3 s."""

    def __init__(self, model: PlanModel, clock: Clock, random: np.random.Generator) -> None:
        self.model, self._clock, self._random = model, clock, random
        self.repricer = Repricer(model)
        self._size = _FIRST_SIZE
        self._failed: dict[bool, set[Move]] = {False: set(), True: set()}
        self._gains: list[tuple[Move, list[bool]]] = []
        """The moves that gained, each with the set-ups as it found them."""
        self._effort = self._wasted = 0

    def start_afresh(self) -> None:
        """For a point that has little in common with the last."""
        self._failed, self._gains = {False: set(), True: set()}, []

    def by_moves(self, point: Point, failures: int, *, holds_prices: bool) -> Iterator[Point]:
        """Ever better points from one sweep of the most promising moves. A region is left after so many failures.

        Moves that gained before are tried first wherever they are undone, as in a plan from the other process.
        """
        to_do = regions(self.model, point.setup, self._random, holds_prices=holds_prices)
        while to_do:
            vicinity, self._effort = Vicinity(self.repricer, point, has_part_setups=False), 0
            while to_do and self._effort < _LPS_BETWEEN_SETTLING * max(len(point.values), 5000):
                if (site := Site(vicinity, to_do.pop(), self._clock)).is_sound:
                    self._move(site, _LEAST_GAIN * _size(point), failures)
            if better := self._confirmed(vicinity, point):
                yield (point := better)

    def by_branching(self, point: Point, patience: float, *, setups: bool, grows: bool = False) -> Iterator[Point]:
        """Ever better points, until `patience` is spent without progress, or a whole sweep makes none.

        If it `grows`, such a sweep is followed by one with larger neighbourhoods, until they hold everything.
        """
        self._wasted = 0
        while self._wasted <= patience:
            before, vicinity = point, Vicinity(self.repricer, point, has_part_setups=setups)
            for region in regions(self.model, point.setup, self._random, holds_prices=False):
                if self._wasted <= patience and (site := Site(vicinity, region, self._clock)).is_sound:
                    self._branch(site, _size(point), patience, setups=setups)
            if better := self._confirmed(vicinity, point):
                yield (point := better)
            if not is_progress(before, point):
                if not grows or self._size >= max(point.setup.size, point.workers.size):
                    return
                self._size = int(self._size * _GROWTH)

    def _confirmed(self, vicinity: Vicinity, point: Point) -> Point | None:
        model = self.model
        if vicinity.gain <= _LEAST_GAIN * _size(point):
            return None
        better = settled(model, vicinity.decisions(), point, vicinity.whole.values, self._clock)
        better = better and self.repriced(better)
        return better if better and better.objective > point.objective else None

    def repriced(self, point: Point) -> Point:
        return self.repricer.polish(point, RADIUS / 3, _PROGRESS / 2, self._clock, 1 if self.model.is_large else 3)

    def _move(self, site: Site, least_gain: float, failures: int) -> None:
        for move, states in self._gains:
            if site.states(move) == states:
                site.try_move(move, least_gain)
        left, cautions, failed = failures, itertools.cycle(_CAUTIONS), self._failed[site.region.holds_prices]
        while left > 0 and site.setups.any():
            ranked = ranked_moves(lots_of(site), next(cautions), lambda move: _in_case(move, site.region) not in failed)
            left -= _TRIES_A_RANKING
            for move in [_in_case(move, site.region) for move in itertools.islice(ranked, _TRIES_A_RANKING)]:
                self._effort += site.size
                states = site.states(move)
                if site.try_move(move, least_gain):
                    self._gains.append((move, states))
                    for each in self._failed.values():
                        each -= {other for other in each if _are_near(move, other)}
                    left = failures
                    break
                failed.add(move)

    def _branch(self, site: Site, size: float, patience: float, *, setups: bool) -> None:
        for area in sweep(self.model.inputs, site.region, self._size, self._random, setups=setups):
            if self._wasted > patience:
                return
            before = site.objective
            lps = site.search(area, _LEAST_GAIN * size, _NODES_PER_DECISION * self._size, self._random)
            self._wasted = 0 if site.objective > before + _PROGRESS * size else self._wasted + lps * site.size


def is_progress(before: Point, after: Point) -> bool:
    return after.objective > before.objective + _PROGRESS * _size(before)


def _size(point: Point) -> float:
    return max(abs(point.objective), 1)


def _in_case(move: Move, region: Region) -> Move:
    products = np.flatnonzero(region.products).tolist()
    return tuple((products[i], j, region.periods.start + t) for i, j, t in move)


def _are_near(move: Move, other: Move) -> bool:
    return move[0][1] == other[0][1] and any(abs(t - u) <= _NEARBY_PERIODS for *_, t in move for *_, u in other)
