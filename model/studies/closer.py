"""Solving a plan's case again, to tell a small difference from the solver's margin."""

from collections.abc import Callable
from dataclasses import replace

from model.plan.plan import Formulation, Plan
from model.solve.bounds import held_against
from model.solve.outcomes import NoPlanFound, Progress, SolveOptions
from model.solve.solving import solve

_CLOSER = 10
_LEAST_GAP = 1e-6


def solved_more_closely(
    plan: Plan,
    options: SolveOptions,
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Plan:
    """Aims at a tenth of the plan's gap. The result is never worse, nor less closely proven."""
    if (plan.gap is not None and plan.gap <= _LEAST_GAP) or (should_stop and should_stop()):
        return plan
    gap = max(min(plan.gap or options.gap, options.gap) / _CLOSER, _LEAST_GAP)
    options = replace(options, formulation=Formulation.EXACT, gap=gap)
    try:
        again = solve(plan.case, options, start=plan, on_progress=on_progress, should_stop=should_stop)
    except NoPlanFound:
        return plan
    best = again if again.objective >= plan.objective or plan.owes_unsold_units else plan
    bounds = [held_against(each, best.objective).bound for each in (plan, again)]
    bound = min((max(each, best.objective) for each in bounds if each is not None), default=None)
    return replace(best, bound=bound, at_list_prices=plan.at_list_prices, without_pins=plan.without_pins)
