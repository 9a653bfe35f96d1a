"""Solve a case. Each function blocks while spawned processes work, and returns an audited plan.

`on_progress` is called and `should_stop` is asked about ten times a second. Stopping, and Ctrl+C, keep the best plan.
They raise `InputError`, `NoPlanExists`, `NoPlanFound` or `SolverFailure` when there is no plan to return.
"""

import time
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from model.arrays import Floats
from model.case.case import Case
from model.case.fixed_prices import with_fixed_prices
from model.case.inputs import Inputs
from model.case.problems import InputError, Problem
from model.case.schema import TABLES
from model.checks.checking import checked_inputs
from model.plan.plan import Formulation, Plan
from model.plan.schedules import SCHEDULES, Schedules
from model.solve.outcomes import Progress, SolveOptions
from model.solve.processes.pool import STANDBY
from model.solve.processes.supervisor import Observer, Supervisor

_JOBS = {
    Formulation.EXACT: ("model.solve.jobs:find_plans", "model.solve.jobs:prove_bound"),
    Formulation.PUBLISHED: ("model.solve.published.job:run_published",),
}
_SETTLE_JOBS = ("model.solve.jobs:settle_start",)
_DEFAULTS = SolveOptions()
_PRICES = TABLES["price_bounds"]


def solve(
    case: Case,
    options: SolveOptions = _DEFAULTS,
    *,
    start: Plan | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Plan:
    """The best plan found, with a proven bound. `start` may be a plan for a similar case."""
    started = time.monotonic()
    supervisor = Supervisor(case, checked_inputs(case), options, Observer(on_progress, should_stop), started)
    return supervisor.run(_JOBS[options.formulation], _carried_over(start, case))


def solve_at_prices(
    case: Case,
    price: Floats,
    options: SolveOptions = _DEFAULTS,
    *,
    start: Plan | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Plan:
    """The best plan found at these prices [i,j,t]. It has no bound: one for fixed prices is none for the case."""
    started = time.monotonic()
    inputs = checked_inputs(case)
    _require_allowed(case, inputs, price)
    narrowed = with_fixed_prices(case, price)

    def without_bound(progress: Progress) -> None:
        if on_progress is not None:
            on_progress(replace(progress, bound=None))

    options = replace(options, formulation=Formulation.EXACT)
    supervisor = Supervisor(case, inputs, options, Observer(without_bound, should_stop), started)
    plan = supervisor.run(_JOBS[Formulation.EXACT], _carried_over(start, case), narrowed)
    return replace(plan, bound=None)


def settle(
    case: Case,
    schedules: Schedules,
    options: SolveOptions = _DEFAULTS,
    *,
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Plan:
    """Fix the schedules' prices, set-ups and workers, let the case's rivals answer, and optimise the rest.

    Raises `CannotSettle` if no plan keeps the case's rules with them.
    """
    started = time.monotonic()
    inputs = checked_inputs(case)
    _require_allowed(case, inputs, schedules.price)
    options = replace(options, formulation=Formulation.EXACT)
    return Supervisor(case, inputs, options, Observer(on_progress, should_stop), started).run(_SETTLE_JOBS, schedules)


def warm_up() -> None:
    """From now on keep idle solver processes ready, so that a solve begins at once. They end with this process."""
    STANDBY.fill()


def cool_down() -> None:
    """End the idle processes, and keep none ready."""
    STANDBY.release()


def _carried_over(plan: Plan | None, case: Case) -> Schedules | None:
    """The plan's schedules under this case's names, with NaN for names that are new."""
    if plan is None:
        return None
    arrays = {}
    for name, values in plan.schedules.arrays().items():
        positions = []
        for key in SCHEDULES[name].keys:
            known = {old: position for position, old in enumerate(plan.case.names[key])}
            positions.append(np.array([known.get(new, len(known)) for new in case.names[key]], dtype=np.intp))
        arrays[name] = np.pad(values.astype(float), (0, 1), constant_values=np.nan)[np.ix_(*positions)]
    return Schedules(**arrays)


def _require_allowed(case: Case, inputs: Inputs, price: Floats) -> None:
    lowest, highest = inputs.price_range
    if price.shape != lowest.shape:
        raise ValueError(f"The prices have the shape {price.shape}, but the case needs {lowest.shape}.")
    step, slack = inputs.settings.price_step, 1e-9 * np.abs(price)
    outside = ~((price >= lowest - slack) & (price <= highest + slack))
    off_step = ~outside & (step > 0) & (np.abs(price - inputs.on_price_step(price, np.round)) > slack)
    differs = ~outside & inputs.has_common_price & (price != price[:, :1])
    jumps = ~outside & ~off_step & (np.abs(inputs.allowed_prices(price) - price) > slack)
    problems = []
    for index in map(tuple, np.argwhere(outside | off_step | differs | jumps)):
        if jumps[index]:
            remedy = "It moves further from the price before it than the price rules allow."
        elif outside[index]:
            remedy = f"Choose one from {lowest[index]:.10g} to {highest[index]:.10g}, or widen the price bounds."
        else:
            remedy = f"Choose a multiple of {step:.10g}." if off_step[index] else "Give every plant the same price."
        cause = f"The price {price[index]:.10g} is not allowed."
        problems.append(Problem(cause=cause, remedy=remedy, table=_PRICES.name, key=case.key_at(_PRICES.keys, index)))
    if problems:
        raise InputError(problems)
