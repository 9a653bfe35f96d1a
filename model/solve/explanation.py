"""What holds a plan back, and what it gives up to look steadier."""

import contextlib
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from model.arrays import Flags, Floats, Ints
from model.case.case import Case
from model.case.dimensions import Dimension
from model.case.resolution import ALL, Key
from model.case.schema import COLUMNS
from model.formulation.ceilings import waste_can_pay
from model.plan.limits import LIMITS
from model.plan.plan import BindingLimit
from model.solve.clock import Clock, OutOfTime
from model.solve.highs import Simplex
from model.solve.plan_model import PlanModel, Point
from model.solve.processes.messages import Explained
from model.solve.program import ABSENT, take
from model.solve.search.nearby import TODAY, Nearby, Repricer

# Prices may follow an eased limit within this radius, which is wide beside the easing tried.
_RADIUS = 0.004
_EASING = 1e-4
# A limit is not worth listing if doubling it, at that rate, would gain less than this share of the objective.
_WORTHLESS = 1e-6
# Each limit costs an LP, so a large model values only the most promising of each kind: this over its columns.
_EFFORT = 300_000
_FEWEST_OF_A_KIND = 10


def explain(case: Case, model: PlanModel, point: Point, clock: Clock) -> Explained:
    """What the clock cuts short is None: half a list of limits would read as the whole."""
    limits, forgone = None, None
    with contextlib.suppress(OutOfTime):
        forgone = _forgone_profit(model, point, clock)
        limits = tuple(sorted(_Limits(case, model, point, clock), key=lambda limit: -limit.worth))
    return Explained(limits, forgone)


def _forgone_profit(model: PlanModel, point: Point, clock: Clock) -> float | None:
    if not waste_can_pay(model.inputs):
        return 0.0
    profit, oversupply, probability = model.columns["profit"], model.columns["oversupply"], model.inputs.probability
    program = model.at(point).within(profit, point.values[profit] - 1e-7, np.inf)
    if model.inputs.penalty:
        program = program.within(oversupply, 0, np.maximum(take(point.values, oversupply), 0))
    if (most := Simplex(program.maximising(profit, probability), point.basis).optimise(clock)) is None:
        return None
    forgone = most - float(probability @ point.values[profit])
    return forgone / model.units.money if forgone > 1e-7 * abs(most) else 0.0


@dataclass(frozen=True)
class _Suspect:
    """A limit whose dual value is positive. At a corner that overstates its worth, so each is eased for real."""

    parameter: str
    key: Key
    estimate: float
    easing: float
    rows: Ints | None = None
    beyond: Ints | None = None
    """The weight of the price just beyond a bound."""


class _Limits:
    def __init__(self, case: Case, model: PlanModel, point: Point, clock: Clock) -> None:
        self._case, self._model, self._point, self._clock = case, model, point, clock
        self._has_steps = bool(model.inputs.settings.price_step)
        self._least_gain = _WORTHLESS * max(abs(point.objective), 1)
        repricer = Repricer(model)
        options = repricer.options(point.price, _RADIUS)
        today = options[..., TODAY]
        self._price_easing = model.inputs.settings.price_step or _EASING * np.maximum(today, 1e-3)
        beyond = np.stack([np.maximum(today - self._price_easing, 0), today + self._price_easing], axis=-1)
        # On price steps a small easing moves no price.
        kept = options[..., :1] if self._has_steps else options
        self._nearby: Nearby = repricer.around(point, np.concatenate([kept, beyond], axis=-1))
        self._program = model.fixing(self._nearby.program, point).within(self._nearby.weights[..., -2:], 0, 0)
        self._simplex = self._nearby.simplex(self._program)

    def __iter__(self) -> Iterator[BindingLimit]:
        if (before := self._simplex.optimise(self._clock, is_feasible=True)) is None:
            raise OutOfTime
        row_duals, reduced_gains = self._simplex.marginals()
        units, most = self._model.units, max(_EFFORT // len(self._program.gain), _FEWEST_OF_A_KIND)
        for kind in (*self._capacities(row_duals), *self._price_bounds(reduced_gains)):
            for suspect in sorted(kind, key=lambda suspect: -suspect.estimate)[:most]:
                rate = (self._eased(suspect) - before) / suspect.easing
                if rate > 1e-3 * suspect.estimate:
                    one_unit = COLUMNS[suspect.parameter].unit.factor(units.money, units.quantity)
                    yield BindingLimit(suspect.parameter, suspect.key, float(rate * one_unit / units.money))

    def _eased(self, suspect: _Suspect) -> float:
        simplex, program = self._simplex, self._program
        if suspect.rows is not None:
            simplex.set_row_upper(suspect.rows, program.row_upper[suspect.rows] + suspect.easing)
            objective = simplex.optimise(self._clock)
            simplex.set_row_upper(suspect.rows, program.row_upper[suspect.rows])
        else:
            assert suspect.beyond is not None
            simplex.set_bounds(suspect.beyond, 1, 1)
            objective = simplex.optimise(self._clock)
            simplex.set_bounds(suspect.beyond, 0, 0)
        return -np.inf if objective is None else objective

    def _capacities(self, duals: Floats) -> Iterator[list[_Suspect]]:
        model, inputs = self._model, self._model.inputs

        def levels(name: str) -> Floats:
            return take(self._point.values, model.columns[name])

        for limit in (limit for limit in LIMITS.values() if limit.label):
            rows = model.rows(limit.name)
            size = limit.available(inputs, levels).max(axis=-1)
            sizes = size[(size > 0) & np.isfinite(size)]
            typical = float(np.median(sizes)) if sizes.size else 1
            estimate = take(duals, rows).sum(axis=-1)
            # A crew that does not exist cannot work one more hour.
            is_real = (size > 0) | (not limit.supplies)
            yield [
                _Suspect(
                    limit.parameter,
                    (*self._case.key_at(limit.row_keys[:-1], cell), ALL)[: len(limit.keys)],
                    estimate[cell],
                    _EASING * (size[cell] if 0 < size[cell] < np.inf else typical),
                    rows[cell][rows[cell] != ABSENT],
                )
                for cell in map(tuple, np.argwhere(is_real & (estimate * typical > self._least_gain)))
            ]

    def _price_bounds(self, reduced_gains: Floats) -> Iterator[list[_Suspect]]:
        units, entered = self._model.units, self._model.planner_inputs
        lowest, highest = entered.price_bounds
        has_choice = np.less(*entered.price_range)
        price = self._nearby.options[..., TODAY] * units.quantity / units.money
        groups, weights = price.shape[1], self._nearby.weights
        easing = np.broadcast_to(self._price_easing, price.shape)
        for side, (parameter, bound, tightest) in enumerate(
            (("min_price", lowest, np.max), ("max_price", highest, np.min))
        ):
            beyond = weights[..., side - 2]
            # A fixed price is the planner's decision, not a limit on ours.
            binds = np.isclose(price, bound[:, :groups], rtol=1e-9, atol=0) & has_choice[:, :groups]
            suspects = []
            for i, g, run in _held_runs(entered.price_rules.holds, binds):
                t, promise = run[binds[i, g, run].argmax()], reduced_gains[beyond[i, g, run]].sum()
                if promise <= _EASING * self._least_gain:
                    continue
                own = entered.arrays[parameter][i, :, t]
                plants = np.flatnonzero(own == tightest(own)) if entered.has_common_price else [g]
                plant = self._case.names[Dimension.PLANT][plants[0]] if len(plants) == 1 else ALL
                key = (self._case.names[Dimension.PRODUCT][i], plant, self._case.names[Dimension.PERIOD][t])
                suspects.append(
                    _Suspect(parameter, key, promise / easing[i, g, t], easing[i, g, t], beyond=beyond[i, g, run])
                )
            yield suspects


def _held_runs(holds: Flags, marked: Flags) -> Iterator[tuple[int, int, Ints]]:
    """The product, group and periods of each price that is marked [i,g,t]. A held price moves only as a whole."""
    for i, g in np.argwhere(marked.any(axis=2)).tolist():
        runs = np.split(np.arange(holds.shape[1]), np.flatnonzero(~holds[i, 1:]) + 1)
        yield from ((i, g, run) for run in runs if marked[i, g, run].any())
