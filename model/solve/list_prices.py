"""The plan that today's prices would give, against which a plan's gain is measured."""

import logging
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from model.case.fixed_prices import at_list_prices, has_list_prices
from model.case.inputs import Inputs
from model.plan.plan import Ending, Formulation, Plan
from model.solve.outcomes import NoPlanExists, NoPlanFound, Progress, SolveOptions, SolverFailure
from model.solve.solving import solve

_log = logging.getLogger(__name__)

# Enough for a slow PC to start the processes and find a plan. Most such solves end on their gap long before.
_LEAST_SECONDS = 30.0


def compared_with_list_prices(
    plan: Plan,
    options: SolveOptions,
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Plan:
    """The plan with its `at_list_prices`, if one is found. That starts from the plan, and gets at least as long."""
    if not has_list_prices(plan.case) or plan.ending is Ending.STOPPED:
        return plan
    case = at_list_prices(plan.case)
    if all(np.array_equal(end, Inputs.of(case).min_price) for end in Inputs.of(plan.case).price_range):
        return replace(plan, at_list_prices=replace(plan, case=case, claim=None))

    def go_on(progress: Progress) -> None:
        if on_progress is not None:
            on_progress(Progress(plan.seconds + progress.seconds, plan.objective, plan.bound))

    seconds = min(options.time_limit, max(plan.seconds, _LEAST_SECONDS))
    options = replace(options, formulation=Formulation.EXACT, time_limit=seconds)
    try:
        today = solve(case, options, start=plan, on_progress=go_on, should_stop=should_stop)
    except (NoPlanExists, NoPlanFound, SolverFailure) as error:
        _log.info("There is no plan at list prices to compare with: %s", error)
        return plan
    # A search that was cut short would make today's prices look worse than they are.
    return plan if today.ending is Ending.STOPPED else replace(plan, at_list_prices=today)
