"""The compiled model of one case, in working units, and the way between its columns and a plan."""

import copy
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from model.arrays import Floats, Ints
from model.case.axes import aligned
from model.case.dimensions import Dimension, keys_of
from model.case.inputs import Inputs
from model.formulation.ceilings import Ceilings, without_idle_prices
from model.formulation.nearby_prices import given_prices
from model.formulation.objective import add_objective
from model.formulation.operations import build_operations, has_setup_choice
from model.market.response import Response
from model.market.rivals import answer_to
from model.plan.schedules import SCHEDULES, Schedules
from model.solve.clock import Clock
from model.solve.highs import Basis, Simplex
from model.solve.program import ABSENT, Program, take
from model.solve.units import Units

_FLOWS = ("make", "sales", "stock", "backlog", "bought", "overtime", "shipped")
# Breaks ties in scenarios that the objective does not weigh: large enough for HiGHS to see, too small to cost.
_TIE_BREAK = 1e-5
_DUST = 1e-9
_FEW_CHANGES = 20
_LARGE_COLUMNS, _VAST_COLUMNS = 4000, 60_000
_KEYS = {name: schedule.keys for name, schedule in SCHEDULES.items() if not name.startswith("rival")} | {
    name: keys_of(letters)
    for letters, names in {
        "it": "rival_sales",
        "its": "oversupply",
        "ijt": "reach",
        "ijts": "received sent sold",
    }.items()
    for name in names.split()
}


@dataclass(frozen=True, eq=False)
class Decisions:
    """What is decided before the scenario is known. NaN leaves a set-up or a head count open."""

    price: Floats
    setup: Floats
    workers: Floats


@dataclass(frozen=True, eq=False)
class Point(Decisions):
    """Settled decisions, with the best operations for them."""

    objective: float
    values: Floats
    """By column of `PlanModel.program`."""
    basis: Basis | None
    """None if it was settled in parts."""


class PlanModel:
    def __init__(self, planner_inputs: Inputs, known_objective: float | None = None) -> None:
        self.planner_inputs = planner_inputs
        self.units = Units.for_solving(planner_inputs)
        self.inputs = without_idle_prices(planner_inputs.rescaled(self.units.money, self.units.quantity))
        self.response = Response.of(self.inputs)
        self.operations = build_operations(self.inputs, Ceilings.of(self.inputs, self.response, known_objective))
        profit = add_objective(self.operations)
        self.program = Program.of(self.operations.model)
        """The operations and the objective; a pricing block completes it."""
        self.columns = {name: self.program.columns(getattr(self.operations, name)) for name in _KEYS}
        self.columns["profit"] = self.program.columns(profit)
        self._setup_rows = self.rows("setup_needed")
        self._tie_breaks = self._tie_breaking_gain()

    @property
    def is_large(self) -> bool:
        """Whether an LP takes so long that the search must ration them."""
        return len(self.program.gain) > _LARGE_COLUMNS

    @property
    def is_vast(self) -> bool:
        """Whether an LP takes so long that the search must do without one for the whole case."""
        return len(self.program.gain) > _VAST_COLUMNS

    def places(self, key: Dimension) -> Ints:
        """Which product, period or scenario each column is about, or `ABSENT`."""
        found = np.full(len(self.program.gain) + 1, ABSENT)
        for name, keys in _KEYS.items():
            if key in keys:
                own = self.columns[name]
                found[own] = aligned(np.arange(own.shape[keys.index(key)]), (key,), keys)
        return found[:-1]

    def rows(self, family: str) -> Ints:
        """The row of each cell of a family of constraints, or `ABSENT`."""
        return self.program.rows(self.operations.model.component(family))

    def with_part_workers(self) -> Self:
        """The same model, except that head counts need not be whole. Its points are not plans."""
        relaxed = copy.copy(self)
        relaxed.inputs = replace(self.inputs, settings=replace(self.inputs.settings, whole_workers=False))
        relaxed.program = self.program.with_continuous(self.columns["workers"])
        return relaxed

    def undecided(self, price: Floats) -> Decisions:
        return Decisions(price, *(np.full(self.columns[name].shape, np.nan) for name in ("setup", "workers")))

    def fixing(self, program: Program, decisions: Decisions) -> Program:
        """The program with the set-ups and workers fixed that the decisions do not leave open."""
        for name in ("setup", "workers"):
            values, columns = getattr(decisions, name), self.columns[name]
            is_fixed = ~np.isnan(values) & (program.lower[columns] < program.upper[columns])
            program = program.within(columns[is_fixed], values[is_fixed], values[is_fixed])
        # A set-up that is on needs no big-M.
        return program.with_row_upper(self._setup_rows[decisions.setup == 1], np.inf)

    def at(self, decisions: Decisions) -> Program:
        """The exact model at the decisions' prices."""
        return self.fixing(self.program.extended(given_prices(self.operations, decisions.price)), decisions)

    def simplex_at(self, decisions: Decisions, near: Basis | None = None) -> Simplex:
        """Ready to settle the decisions."""
        program = self.at(decisions)
        return Simplex(replace(program, gain=program.gain + self._tie_breaks), near)

    def start_from(self, point: Point, decisions: Decisions) -> Basis | None:
        """With many set-ups changed, a large LP is solved sooner from nothing, since presolve is then used."""
        return None if self.is_large and (point.setup != decisions.setup).sum() > _FEW_CHANGES else point.basis

    def settle(self, decisions: Decisions, clock: Clock, near: Basis | None = None) -> Point | None:
        """The best operations for the decisions, or None if there are none. Open ones may come out fractional."""
        return self.point(decisions.price, self.simplex_at(decisions, near), clock)

    def point(self, price: Floats, simplex: Simplex, clock: Clock) -> Point | None:
        solution = simplex.solve(clock)
        return None if solution is None else self.point_at(price, solution.values, simplex.basis)

    def point_at(self, price: Floats, values: Floats, basis: Basis | None) -> Point:
        found = self.decisions(price, values)
        return Point(price, found.setup, found.workers, float(self.program.gain @ values), values, basis)

    def decisions(self, price: Floats, values: Floats) -> Decisions:
        """From the columns of any program that extends ours."""
        setup, workers = (_cleaned(values[self.columns[name]]) for name in ("setup", "workers"))
        return Decisions(np.clip(price, *self.inputs.price_range), setup, workers)

    def whole(self, decisions: Decisions) -> Decisions:
        """The decisions of a MILP solution without the solver's tolerance on whole numbers and price steps."""
        workers = np.round(decisions.workers) if self.inputs.settings.whole_workers else decisions.workers
        price = self.inputs.allowed_prices(self.inputs.on_price_step(decisions.price, np.round))
        return Decisions(price, np.round(decisions.setup), np.clip(workers, *self.inputs.worker_range))

    def settle_whole(self, decisions: Decisions, clock: Clock, near: Basis | None = None) -> Point | None:
        """Settle on the nearest price steps or, should that break a commitment, on the ones below.

        Part workers are chosen afresh, since those of a solution may be short by the solver's tolerance.
        """
        whole = self.whole(decisions)
        if not self.inputs.settings.whole_workers:
            whole = replace(whole, workers=np.full_like(whole.workers, np.nan))
        point = self.settle(whole, clock, near)
        if point is None and self.inputs.settings.price_step:
            lower = self.inputs.allowed_prices(self.inputs.on_price_step(decisions.price, np.floor))
            return self.settle(replace(whole, price=lower), clock, near)
        return point

    def decisions_of(self, schedules: Schedules) -> Decisions:
        """From a plan in the planner's units, which may be for another case: each value is brought into range."""
        price = schedules.price * self.units.money / self.units.quantity
        if self.inputs.has_common_price:
            price = np.broadcast_to(np.fmin.reduce(price, axis=1, keepdims=True), price.shape)
        decisions = self.whole(Decisions(price, schedules.setup, schedules.workers))
        return replace(decisions, setup=np.where(has_setup_choice(self.inputs), decisions.setup, 1))

    def schedules(self, point: Point) -> Schedules:
        """A settled point in the planner's units."""
        flows = {name: take(point.values, self.columns[name]) for name in _FLOWS}
        flows = {name: np.where(values > _DUST, values, 0.0) for name, values in flows.items()}
        change = np.diff(point.workers, prepend=self.inputs.initial_workers[..., None])
        answer = answer_to(self.inputs, point.price)
        short = np.maximum(self.inputs.cover[..., None] - flows["stock"].sum(axis=1), 0)
        working = Schedules(
            price=point.price,
            setup=point.setup * flows["make"].any(axis=(2, 4)),
            workers=point.workers,
            hired=np.maximum(change, 0),
            fired=np.maximum(-change, 0),
            rival_price=answer.price.swapaxes(1, 2),
            rival_sales=answer.sales.swapaxes(1, 2),
            dip=np.where((self.columns["dip"] != ABSENT) & (short > _DUST), short, 0.0),
            **flows,
        )
        schedules = working.rescaled(1 / self.units.money, 1 / self.units.quantity)
        return replace(schedules, price=_on_nearby_bound(schedules.price, self.planner_inputs))

    def _tie_breaking_gain(self) -> Floats:
        """Among equally good operations, prefer more profit in every scenario, and less work and shipping."""
        inputs = self.inputs
        weights = {"shipped": -1.0}
        if inputs.settings.risk_weight >= 0.5 or not inputs.probability.all():
            weights |= {"profit": 1, "oversupply": -inputs.penalty, "make": -1, "stock": -1}
        parts = (self.program.maximising(self.columns[name], _TIE_BREAK * weight) for name, weight in weights.items())
        return np.sum([part.gain for part in parts], axis=0)


def _cleaned(counts: Floats) -> Floats:
    return np.where(np.abs(counts - np.round(counts)) < _DUST, np.round(counts), counts) + 0.0


def _on_nearby_bound(price: Floats, inputs: Inputs) -> Floats:
    """Undo the rounding that the change of units leaves on a price at its bound or on a step."""
    price = inputs.on_price_step(price, np.round)
    for bound in inputs.price_range:
        price = np.where(np.isclose(price, bound, rtol=1e-12, atol=0), bound, price)
    return price
