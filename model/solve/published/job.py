"""The job that solves the published MILP, and settles each of its solutions as it arrives."""

import contextlib
from dataclasses import fields, replace

import numpy as np

from model.arrays import Floats
from model.case.case import Case
from model.case.inputs import Inputs
from model.case.problems import InputError
from model.formulation.components import Terms
from model.formulation.published.milp import build_published
from model.plan.plan import Claim
from model.plan.schedules import Schedules
from model.solve.clock import Clock, OutOfTime
from model.solve.feasibility.existence import any_plan
from model.solve.highs import MilpResult, Simplex, Solution, solve_milp
from model.solve.jobs import explain_best, refuse_with_reasons
from model.solve.plan_model import PlanModel
from model.solve.processes import messages
from model.solve.processes.channel import Channel
from model.solve.program import Program, take
from model.solve.published.refusals import cannot_settle, negative_lines, no_solution
from model.solve.published.start import columns_named, first_solution
from model.solve.scoreboard import Scoreboard
from model.solve.units import Units


class PublishedMilp:
    """The MILP of one case, compiled in working units."""

    def __init__(self, inputs: Inputs) -> None:
        self._units = Units.for_solving(inputs)
        self.published = build_published(inputs.rescaled(self._units.money, self._units.quantity))
        self.program = Program.of(self.published.operations.model)

    def at_highest_prices(self, solution: Solution, clock: Clock) -> Solution:
        """The same claim at the prices that really earn most from its sales.

        The objective often leaves a price free within a range, and what the plan earns should not be left to chance.
        """
        program, o, values = self.program, self.published.operations, solution.values
        market = (o.price, o.reach, o.rival_sales, *vars(self.published.rivals).values())
        free = np.concatenate([*(program.columns(terms).ravel() for terms in market), columns_named(program, "u")])
        fixed = np.setdiff1d(np.arange(len(values)), free)
        gain = np.zeros_like(values)
        np.add.at(gain, program.columns(o.price), take(values, program.columns(o.sales)) @ o.inputs.probability)
        dearest = Simplex(replace(program.within(fixed, values[fixed], values[fixed]), gain=gain)).solve(clock)
        return solution if dearest is None else Solution(solution.objective, dearest.values)

    def claim(self, solution: Solution) -> Claim:
        """A solution in the planner's units."""
        published, units = self.published, self._units

        def values(terms: Terms) -> Floats:
            return np.maximum(take(solution.values, self.program.columns(terms)), 0)

        market = {
            "rival_price": published.rivals.price,
            "rival_sales": published.rivals.units,
        }
        terms = {field.name: getattr(published.operations, field.name, None) for field in fields(Schedules)} | market
        schedules = Schedules(**{name: values(each) for name, each in terms.items()})  # type: ignore[arg-type]
        return Claim(
            solution.objective / units.money,
            values(published.booked) / units.money,
            schedules.rescaled(1 / units.money, 1 / units.quantity),
        )


def run_published(task: messages.Task, channel: Channel) -> None:
    model, clock = PlanModel(Inputs.of(task.case)), channel.clock(task.deadline)
    with contextlib.suppress(OutOfTime):
        search, result = _Search(model, channel, clock), None
        if (refusal := negative_lines(task.case, model.planner_inputs)) is None:
            result = search.run(task.options.gap)
            if result.is_finished and not search.has_plan:
                refusal = no_solution() if result.is_infeasible else cannot_settle()
        if refusal is not None:
            _refuse(task.case, refusal, model, channel, clock)
        # A search that ran out of time is left for the supervisor to end, which then calls it that.
        if result is None or result.is_finished or clock.remaining:
            channel.send(messages.Idle(reached_gap=result is not None and result.is_finished and search.is_up_to_date))
    explain_best(task.case, Scoreboard(model, channel, task.options.gap))


class _Search:
    def __init__(self, model: PlanModel, channel: Channel, clock: Clock) -> None:
        self._model, self._channel, self._clock = model, channel, clock
        self._best_claim = -np.inf
        self.has_plan = False
        self.is_up_to_date = False
        """Whether the plan last sent comes from the best solution, which it does not if that cannot be settled."""

    def run(self, gap: float) -> MilpResult:
        milp = PublishedMilp(self._model.planner_inputs)

        def report(solution: Solution) -> None:
            # An exception must not unwind through HiGHS, which ends by the same clock.
            with contextlib.suppress(OutOfTime):
                self._settle(milp, solution)

        if (start := first_solution(milp.published, milp.program, self._clock)) is not None:
            report(start)
        # Presolve has been known to call feasible big-M models infeasible, so its word is never the last.
        for presolve in ("on", "off"):
            result = solve_milp(
                milp.program, self._clock, relative_gap=gap, start=start, on_solution=report, presolve=presolve
            )
            if not result.is_infeasible:
                break
        if result.solution is not None:
            self._settle(milp, result.solution)
        return result

    def _settle(self, milp: PublishedMilp, solution: Solution) -> None:
        if solution.objective <= self._best_claim + 1e-9 * abs(solution.objective):
            return
        model, claim = self._model, milp.claim(milp.at_highest_prices(solution, self._clock))
        self.is_up_to_date = False
        if (point := model.settle(model.decisions_of(claim.schedules), self._clock)) is not None:
            self._channel.send(messages.Found(model.schedules(point), claim))
            self.has_plan = self.is_up_to_date = True
        self._best_claim = solution.objective


def _refuse(case: Case, refusal: InputError, model: PlanModel, channel: Channel, clock: Clock) -> None:
    """Only the exact rules can show that no plan exists; if they do, that is the better answer."""
    channel.send(messages.Refused(refusal))
    with contextlib.suppress(ArithmeticError):
        if any_plan(model, clock) is None:
            refuse_with_reasons(case, model, channel, clock)
