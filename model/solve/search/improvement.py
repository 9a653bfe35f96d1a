"""Improves a point by searching a few of its set-ups and head counts at a time, while prices and operations follow."""

from collections.abc import Iterator

import numpy as np

from model.arrays import Floats, Ints, any_along
from model.formulation.lot_sizing import setup_cover
from model.formulation.operations import has_setup_choice
from model.market.rivals import answer_to, curve_demand
from model.solve.clock import Clock
from model.solve.plan_model import Decisions, PlanModel, Point
from model.solve.search.branching import branch
from model.solve.search.nearby import TODAY, Repricer
from model.solve.search.neighbourhoods import Neighbourhood, sweep

_RADIUS = 0.03
_FIRST_SIZE, _GROWTH = 8, 1.5
_NODES_PER_DECISION = 4
_SETUP_URGENCY = 100
# Shares of the objective: the least gain that is kept, and the least that counts as progress.
_LEAST_GAIN, _PROGRESS = 2e-6, 5e-5


class Improver:
    """Effort is counted in LPs times their columns, not in seconds, so that runs repeat. A million is about 1 s."""

    def __init__(self, model: PlanModel, clock: Clock) -> None:
        self._model, self._clock = model, clock
        self.repricer = Repricer(model)
        self._random = np.random.default_rng(0)
        self._size = _FIRST_SIZE

    def improvements(self, point: Point, patience: float, *, grows: bool) -> Iterator[Point]:
        """Ever better points, until `patience` is spent without progress, or a whole sweep makes none.

        If it `grows`, such a sweep is followed by one with larger neighbourhoods, until they hold everything.
        """
        model, scale = self._model, max(abs(point.objective), 1)
        # Settling a large model costs as much as many searches, so their gains are settled together.
        batch = max(model.inputs.sizes[0] // 2, 1)
        wasted, last_progress = 0.0, point.objective
        while True:
            before, vicinity = point.objective, None
            areas = sweep(model.inputs, self._size, self._random)
            for count, area in enumerate(areas, 1):
                vicinity = vicinity or _Vicinity(self.repricer, point, self._clock)
                lps = vicinity.search(area, _LEAST_GAIN * scale, _NODES_PER_DECISION * self._size, self._random)
                wasted += lps * len(model.program.gain)
                if vicinity.gains >= batch or (vicinity.gains and (count == len(areas) or wasted > patience)):
                    better, vicinity = self._confirmed(vicinity.decisions(), point), None
                    if better is not None:
                        yield (point := better)
                if point.objective > last_progress + _PROGRESS * scale:
                    wasted, last_progress = 0, point.objective
                if wasted > patience:
                    return
            if point.objective <= before + _PROGRESS * scale:
                if not grows or self._size >= max(point.setup.size, point.workers.size):
                    return
                self._size = int(self._size * _GROWTH)

    def _confirmed(self, decisions: Decisions, point: Point) -> Point | None:
        settled = self._model.settle_whole(decisions, self._clock)
        polished = settled and self.repricer.polish(settled, _RADIUS / 6, _PROGRESS / 5, self._clock)
        return polished if polished and polished.objective > point.objective else None


class _Vicinity:
    """The model near one point, kept loaded while one neighbourhood after another is searched."""

    def __init__(self, repricer: Repricer, point: Point, clock: Clock) -> None:
        self._model = model = repricer.model
        self._clock = clock
        self._nearby = nearby = repricer.around(point, repricer.options(point.price, _RADIUS))
        self._has_steps = bool(model.inputs.settings.price_step)
        self._has_setup = has_setup_choice(model.inputs)
        program = nearby.program.extended(setup_cover(model.operations, self._most_sales(), self._has_setup, span=1))
        self._simplex = nearby.simplex(program)

        self._held = np.concatenate([point.values, np.zeros(nearby.weights.size)])
        self._held[nearby.weights[..., TODAY]] = 1
        self._hold(np.flatnonzero(program.integer))
        if self._has_steps:
            self._hold(nearby.weights.ravel())
        self._best = self._simplex.solve(clock, is_feasible=True)
        self._basis = self._simplex.basis
        self._simplex.expect_small_changes()
        self.gains = 0

    def search(self, area: Neighbourhood, least_gain: float, most_nodes: int, random: np.random.Generator) -> int:
        """Keep the best decisions found in the area. Returns the number of LPs solved."""
        model = self._model
        setups = model.columns["setup"][area.setups & self._has_setup]
        prices = any_along(area.setups, 1)[:, None] if model.inputs.has_common_price else area.setups
        prices = model.inputs.price_rules.with_held(prices) if self._has_steps else prices
        steps = self._nearby.weights[prices & self._has_steps].ravel()
        columns = np.concatenate([setups, model.columns["workers"][area.crews], steps])
        if self._best is None or not columns.size:
            return 0
        urgency = random.uniform(1, 3, columns.size)
        urgency[: setups.size] *= _SETUP_URGENCY
        best, lps = branch(self._simplex, columns, urgency, self._best.objective + least_gain, most_nodes, self._clock)
        if best is not None:
            self._best, self._held = best, best.values
            self.gains += 1
        self._hold(columns)
        self._simplex.basis = self._basis
        if best is not None:
            self._simplex.optimise(self._clock)
            self._basis = self._simplex.basis
        return lps

    def decisions(self) -> Decisions:
        """The best so far. Their gain is only an estimate until they are settled."""
        assert self._best is not None
        return self._nearby.decisions(self._best)

    def _hold(self, columns: Ints) -> None:
        self._simplex.set_bounds(columns, np.round(self._held[columns]), np.round(self._held[columns]))

    def _most_sales(self) -> Floats:
        inputs, options = self._model.inputs, self._nearby.options
        most = curve_demand(inputs, options.min(axis=-1), answer_to(inputs, options.max(axis=-1)).lowest_price)
        return np.minimum(most[..., None] * inputs.demand_factor[:, None], self._model.operations.ceilings.sales)
