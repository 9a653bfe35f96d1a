"""Why no plan exists: the fewest limits to ease, and by how little."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np
from pyomo.core import ConcreteModel

from model.arrays import Floats, any_along
from model.case.axes import aligned
from model.case.dimensions import PERIOD, SCENARIO, Keys
from model.case.inputs import Inputs
from model.formulation.ceilings import Ceilings
from model.formulation.components import add_constraints, add_variables, total
from model.formulation.operations import build_operations
from model.market.response import Response
from model.plan.limits import LIMITS, Limit
from model.plan.schedules import SCHEDULES
from model.solve.clock import Clock
from model.solve.feasibility.existence import rules_only
from model.solve.highs import Solution, solve_milp, with_exact_integers
from model.solve.program import Program, take

PROMISES = tuple(parameter for parameter, limit in LIMITS.items() if limit.is_minimum)
MEANS = (*(parameter for parameter in LIMITS if parameter not in PROMISES), "min_price")
_SECONDS_FOR_FEWEST = 8.0
_NOTHING = 1e-9


@dataclass(frozen=True)
class Remedy:
    """By parameter, how far to ease each cell. For `working_hours` it is the hours of a whole crew [j,k,t]."""

    amounts: Mapping[str, Floats]
    workers: Floats


@dataclass(frozen=True)
class _Lever:
    keys: Keys
    most: Floats
    """The most easing that could help; 0 where the cell sets no limit."""
    size: Floats
    """What an amount is compared with."""
    reluctance: Floats | float = 0.0
    """Decides between equally few changes: a promise is broken only if nothing else does as well."""


class Diagnosis:
    def __init__(self, inputs: Inputs) -> None:
        # Prices may fall to 0 wherever a commitment could need it; the real floor becomes a rule that can be eased.
        is_committed = any_along(inputs.min_sales, 2)
        is_committed = (is_committed | (any_along(is_committed, 1) & any_along(inputs.price_rules.ties, 1))[:, None])[
            :, None
        ]
        widened = inputs.with_arrays(min_price=np.where(is_committed, 0, inputs.min_price))
        response = Response.of(widened)
        lifted = {name: np.full(inputs.arrays[name].shape, np.inf) for name in (*MEANS[:-1], "max_workers")}
        lifted["working_hours"] = inputs.working_hours + 1
        lifted["max_shipped"] = np.where(inputs.max_shipped > 0, np.inf, 0)
        ceilings = Ceilings.of(widened.with_arrays(**lifted), response)
        self._levers = {parameter: _lever(limit, inputs, ceilings) for parameter, limit in LIMITS.items()}
        price_floor = inputs.min_price * is_committed
        self._levers["min_price"] = _Lever(SCHEDULES["price"].keys, price_floor, price_floor)

        model = ConcreteModel()
        easing = {
            name: add_variables(model, f"ease_{name}", lever.most.shape, upper=lever.most, where=lever.most > 0)
            for name, lever in self._levers.items()
        }
        operations = build_operations(widened, ceilings, model, easing)
        program, _ = rules_only(operations, Program.of(model), response)

        def floor_rule(i: int, j: int, t: int) -> object:
            return operations.price[i, j, t] + easing["min_price"][i, j, t] >= inputs.min_price.item(i, j, t)

        block = ConcreteModel()
        add_constraints(block, "price_floor", self._levers["min_price"].most > 0, floor_rule)
        switches = {}
        for name, lever in self._levers.items():
            # A commitment is one thing, in however many scenarios it falls short.
            most = lever.most.max(axis=-1, keepdims=True) if SCENARIO in lever.keys else lever.most
            switches[name] = add_variables(block, f"use_{name}", most.shape, upper=1, integer=True, where=most > 0)
            switch = np.broadcast_to(switches[name], lever.most.shape)
            add_constraints(
                block,
                f"ease_only_if_used_{name}",
                lever.most > 0,
                lambda *cell, e=easing[name], m=lever.most, s=switch: total((1, e[cell]), (-m[cell], s[cell])) <= 0,
            )
        self._program = program.extended(block)
        self._easing = {name: self._program.columns(terms) for name, terms in easing.items()}
        self._switches = {name: self._program.columns(terms) for name, terms in switches.items()}
        self._workers = self._program.columns(operations.workers)

    def remedies(self, clock: Clock, levers: Collection[str]) -> Iterator[Remedy]:
        """By easing only these parameters: the least in all, which is quick to find, and then the fewest changes."""
        program, amount, count = self._program, np.zeros_like(self._program.gain), np.zeros_like(self._program.gain)
        for name, lever in self._levers.items():
            if name not in levers:
                program = program.within(self._easing[name], 0, 0)
            # Of equal remedies, the latest stands nearest to the trouble.
            period = np.arange(lever.most.shape[lever.keys.index(PERIOD)])
            earliness = aligned(1 + 1e-3 * (1 - period / len(period)), (PERIOD,), lever.keys)
            amount += program.maximising(self._easing[name], -earliness / np.maximum(lever.size, _NOTHING)).gain
            count += program.maximising(self._switches[name], -1 - np.asarray(lever.reluctance)).gain

        all_on = program.within(np.flatnonzero(count), 1, 1)
        if (least := self._best(replace(all_on, gain=amount), clock)) is None:
            return
        yield self._remedy(least)
        if (fewest := self._best(replace(program, gain=count), clock)) is None:
            return
        used = np.flatnonzero(count)
        for narrowed in (
            program.with_row(count, fewest.objective - 1e-6),
            program.within(used, np.round(fewest.values[used]), np.round(fewest.values[used])),
        ):
            if (solution := self._best(replace(narrowed, gain=amount), clock)) is not None:
                yield self._remedy(solution)
                return

    def _best(self, program: Program, clock: Clock) -> Solution | None:
        result = solve_milp(
            program, clock.within(_SECONDS_FOR_FEWEST), relative_gap=1e-6, mip_feasibility_tolerance=1e-8
        )
        return result.solution and with_exact_integers(program, result.solution, clock)

    def _remedy(self, solution: Solution) -> Remedy:
        amounts = {name: take(solution.values, columns) for name, columns in self._easing.items()}
        amounts = {
            name: np.where(values > _NOTHING * self._levers[name].size, values, 0) for name, values in amounts.items()
        }
        return Remedy(amounts, solution.values[self._workers])


def _lever(limit: Limit, inputs: Inputs, ceilings: Ceilings) -> _Lever:
    figure = limit.figure(inputs)
    if limit.is_minimum:
        return _Lever(limit.keys, figure, figure, 0.01)
    if limit.supplies:
        most_workers, each = inputs.worker_range[1], inputs.working_hours + inputs.overtime_limit
        # A crew runs short if its head count is capped or it works no hours; one that is both has no single remedy.
        needed = ceilings.hours.max(axis=3) * np.where(each > 0, np.isfinite(most_workers), most_workers > 0)
        figure = np.where(np.isfinite(most_workers), most_workers, 0) * inputs.working_hours
    else:
        needed = limit.counted(inputs, lambda name: ceilings.of_schedule(name, inputs))
        needed = needed if SCENARIO in limit.keys else needed.max(axis=-1)
    # A product that is not made at a plant at all is seldom meant to be.
    reluctance = 0.02 * (figure == 0) if limit.parameter == "max_make" else 0.0
    return _Lever(
        limit.keys, np.where(np.isfinite(figure), needed, 0), np.where(figure > 0, figure, needed), reluctance
    )
