"""The oversupply and risk studies: one setting takes each of several values.

Neither setting appears in a constraint, so every plan is a plan for every value. Each value is given the best of all
the plans found, which keeps a lucky or unlucky solve from passing for an effect of the setting.
"""

import time
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from model.case.case import Case
from model.case.inputs import Inputs
from model.plan.audit.accounts import accounts_of
from model.plan.plan import Plan
from model.solve.bounds import held_against
from model.studies.running import Runner
from model.studies.study import Run, Setback, StudyKind
from model.studies.values import SETTING

# A plan for another value displaces a run's own only if it is better by more than rounding.
_ROUNDING = 1e-9


def sweep(runner: Runner, values: Iterable[float], start: Plan | None) -> None:
    """Solve for each value, lowest first."""
    pool = PlanPool(runner.study.kind, runner.study.case)
    for value in values:
        if runner.is_stopped:
            break
        runner.begin(value)
        outcome = runner.solve(pool.case_at(value), pool.best_at(value) or start)
        # A run cut short would only echo the plan that it started from, which looks like a plateau.
        if not (runner.is_stopped and runner.study.runs):
            pool.add_run(value, outcome)
            runner.keep(pool.runs())
    runner.begin(None)
    _settle_across(runner, pool)


def _settle_across(runner: Runner, pool: "PlanPool") -> None:
    """Let each value adapt the others' plans to itself, within one more time limit."""
    deadline = time.monotonic() + runner.options.time_limit
    for value, plan in pool.worth_settling():
        if runner.is_stopped or (seconds := deadline - time.monotonic()) <= 0:
            return
        if isinstance(settled := runner.settle(pool.case_at(value), plan, seconds), Plan):
            pool.add(value, replace(settled, formulation=plan.formulation))
            runner.keep(pool.runs())


class PlanPool:
    """Every plan that a sweep has found, each with the value that it was made for."""

    def __init__(self, kind: StudyKind, case: Case) -> None:
        self._kind, self._case = kind, case
        self._solved: dict[float, Plan | Setback] = {}
        self._plans: list[tuple[float, Plan]] = []
        self._scores: dict[tuple[float, Plan], float] = {}

    def case_at(self, value: float) -> Case:
        return self._case.with_settings(**{SETTING[self._kind]: value})

    def add_run(self, value: float, outcome: Plan | Setback) -> None:
        self._solved[value] = outcome
        if isinstance(outcome, Plan):
            self.add(value, outcome)

    def add(self, value: float, plan: Plan) -> None:
        self._plans.append((value, plan))
        for other, own in self._solved.items():
            if isinstance(own, Plan):
                self._solved[other] = held_against(own, max(self._score(other, each) for _, each in self._plans))

    def best_at(self, value: float) -> Plan | None:
        """The best plan when scored with this value; among equals, one that was made for it."""
        if not self._plans:
            return None
        best = max(self._score(value, plan) for _, plan in self._plans)
        equals = [each for each in self._plans if self._score(value, each[1]) >= best - _ROUNDING * abs(best)]
        return min(equals, key=lambda each: abs(each[0] - value))[1]

    def runs(self) -> Iterator[Run]:
        for value, own in self._solved.items():
            best = self.best_at(value)
            # A run that found nothing stays empty: a borrowed plan would hide that nothing was tried for its value.
            if isinstance(own, Setback):
                yield Run(value, None, own)
            elif best is not None:
                yield Run(value, self._as_plan_for(value, best, own))

    def worth_settling(self) -> Iterator[tuple[float, Plan]]:
        """Each value with the plan of the next, which its solve never saw, and then with any that wins there."""
        solved = [(value, plan) for value, plan in self._solved.items() if isinstance(plan, Plan)]
        for (value, own), (_, following) in reversed(list(pairwise(solved))):
            if not _same_decisions(own, following):
                yield value, following
        for value, own in solved:
            if (best := self.best_at(value)) is not None and best.case != own.case:
                yield value, best

    def _score(self, value: float, plan: Plan) -> float:
        if (value, plan) not in self._scores:
            self._scores[value, plan] = accounts_of(Inputs.of(self.case_at(value)), plan.schedules).objective
        return self._scores[value, plan]

    def _as_plan_for(self, value: float, best: Plan, own: Plan) -> Plan:
        case, objective = own.case, self._score(value, best)
        if best.case != case:
            # These held for the other value.
            best = replace(best, binding_limits=None, claim=None, at_list_prices=None)
        # Raising either setting can only lower a plan's objective, so a lower value's bound holds here too.
        lower_runs = (plan for other, plan in self._solved.items() if other <= value and isinstance(plan, Plan))
        bounds = [plan.bound for plan in lower_runs if plan.bound is not None]
        bound = max(min(bounds), objective) if bounds else None
        return replace(best, case=case, objective=objective, bound=bound, ending=own.ending, seconds=own.seconds)


def _same_decisions(first: Plan, second: Plan) -> bool:
    ours, theirs = first.schedules.arrays(), second.schedules.arrays()
    return all(np.allclose(ours[name], theirs[name], rtol=1e-9, atol=0) for name in ("price", "setup", "workers"))
