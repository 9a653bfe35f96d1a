"""Improves a plan by solving small MILPs in which only some products, plants and periods may change."""

from dataclasses import dataclass, replace
from itertools import count

import numpy as np

from model.arrays import Flags
from model.formulation.lot_sizing import setup_cover
from model.formulation.operations import has_setup_choice
from model.solve.clock import Clock
from model.solve.highs import solve_milp
from model.solve.nearby import TODAY, Repricer
from model.solve.plan_model import Decisions, PlanModel, Point
from model.solve.program import ABSENT, Program
from model.solve.relaxation.dual import K

_RADIUS = K('NR',0.03)
_MOST_SECONDS = 5.0
# In a model with more columns than this, the operations outside a neighbourhood are frozen too.
_FREEZE_ABOVE = K('FZ',3000)
# HiGHS's own sub-MILPs and restarts cost more than they bring on so few integers.
_LEAN = {
    "mip_allow_restart": False,
    "mip_detect_symmetry": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rens": bool(K('RENS',0)),
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_find_analytic_centre": False,
    "mip_allow_cut_separation_at_nodes": False,
    "mip_pscost_minreliable": int(K('REL',0)),
    "mip_max_nodes": int(K('NODES',300)),
}


@dataclass(frozen=True)
class Neighbourhood:
    products: Flags
    plants: Flags
    periods: Flags
    frees_setups: bool
    frees_workers: bool


class NeighbourhoodSearch:
    def __init__(self, model: PlanModel, repricer: Repricer) -> None:
        self._model, self._repricer = model, repricer
        self._random = np.random.default_rng(0)

    def sweep(self, size: int) -> list[Neighbourhood]:
        """Neighbourhoods of about `size` whole-number decisions that together cover them all, differently each time."""
        inputs = self._model.inputs
        products, plants, levels, periods, _ = inputs.sizes
        every_product, every_plant, every_period = (np.ones(n, dtype=bool) for n in (products, plants, periods))
        has_setups, has_workers = bool(has_setup_choice(inputs).any()), inputs.settings.whole_workers and bool(inputs.labour_hours.any())
        found = []
        if has_setups or inputs.settings.price_step:
            width = min(periods, max(size // (plants * min(products, 3)), 2))
            for window in self._windows(periods, width):
                found += [Neighbourhood(group, every_plant, window, True, False) for group in self._groups(products, size // (plants * width))]
        if has_workers:
            with_setups = has_setups and products <= 4
            each = levels + products * with_setups
            for group in self._groups(plants, 1):
                found += [Neighbourhood(every_product, group, window, with_setups, True) for window in self._windows(periods, max(size // each, 2))]
            if plants > 1:
                found += [Neighbourhood(every_product, every_plant, window, with_setups, True) for window in self._windows(periods, max(size // (each * plants), 2))]
        return [found[n] for n in self._random.permutation(len(found))]

    def improve(self, point: Point, area: Neighbourhood, least_gain: float, clock: Clock) -> tuple[Point | None, bool]:
        """A settled point that may be better, and whether the neighbourhood was searched to the end."""
        model = self._model
        nearby = self._repricer.around(point, self._repricer.options(point.price, _RADIUS))
        cells = area.products[:, None, None] & area.plants[:, None] & area.periods
        open_setups = cells & area.frees_setups & has_setup_choice(model.inputs)
        open_workers = (area.plants[:, None, None] & area.periods & area.frees_workers) | (not model.inputs.settings.whole_workers)
        kept = Decisions(point.price, np.where(open_setups, np.nan, point.setup), np.where(open_workers, np.nan, point.workers))
        program = model.fixing(nearby.program, kept)

        in_reach = area.products[:, None, None] & (np.convolve(area.periods, np.ones(3), "full")[1:-1] > 0)
        is_large = len(program.gain) > _FREEZE_ABOVE
        if is_large:
            program = self._frozen_outside(program, point, in_reach)
        if model.inputs.settings.price_step:
            integer = program.integer.copy()
            integer[nearby.weights] = True
            program, in_reach = replace(program, integer=integer), area.products[:, None, None] & area.periods
        if is_large or model.inputs.settings.price_step:
            program = program.within(nearby.weights[..., TODAY][np.broadcast_to(~in_reach, nearby.weights.shape[:3])], 1, 1)
        reach = np.maximum(model.operations.ceilings.sales * 0, self._most_sales(nearby))
        program = program.extended(setup_cover(model.operations, reach, open_setups, int(K('SPAN',1))))

        result = solve_milp(
            program, clock.within(_MOST_SECONDS), relative_gap=0, absolute_gap=least_gain, start=model.as_start(point), **_LEAN
        )
        if result.solution is None or result.solution.objective < point.objective + least_gain:
            return None, result.is_finished
        return model.settle_whole(nearby.decisions(result.solution), clock), result.is_finished

    def _most_sales(self, nearby):
        from model.market.rivals import answer_to, curve_demand
        inputs = self._model.inputs
        lo, hi = (np.broadcast_to(f(nearby.options, axis=-1), inputs.min_price.shape) for f in (np.min, np.max))
        return np.minimum(curve_demand(inputs, lo, answer_to(inputs, hi).lowest_price)[..., None], self._model.operations.ceilings.sales)

    def _frozen_outside(self, program: Program, point: Point, in_reach: Flags) -> Program:
        for name in ("make", "sales", "stock", "backlog", "bought"):
            columns = self._model.columns[name]
            outside = ~in_reach[:, :, None, :, None] if name == "make" else ~in_reach[..., None]
            columns = columns[outside & (columns != ABSENT)]
            program = program.within(columns, point.values[columns], point.values[columns])
        return program

    def _windows(self, periods: int, width: int) -> list[Flags]:
        if width >= periods:
            return [np.ones(periods, dtype=bool)]
        stride = max(2 * width // 3, 1)
        starts = np.unique(np.clip(np.arange(-self._random.integers(stride), periods - width + stride, stride), 0, periods - width))
        return [(np.arange(periods) >= start) & (np.arange(periods) < start + width) for start in starts]

    def _groups(self, members: int, size: int) -> list[Flags]:
        order = self._random.permutation(members)
        return [np.isin(np.arange(members), part) for part in np.array_split(order, -(-members // max(size, 1)))]
