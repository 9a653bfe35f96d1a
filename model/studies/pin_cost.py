"""Solves a case with its pins and without them, to say what they cost."""

from collections.abc import Callable
from dataclasses import replace

from model.case.case import Case
from model.case.pins import pin_behind, pin_count, without_pins
from model.case.schema import COLUMNS
from model.plan.plan import Ending, Formulation, Plan
from model.solve.outcomes import CellChange, NoPlanExists, NoPlanFound, Progress, SolveOptions, SolverFailure
from model.solve.solving import solve
from model.text.wording import PLAIN, isolated


def solve_and_cost_pins(
    case: Case,
    options: SolveOptions,
    start: Plan | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Plan:
    """As `solve`. If pins leave no plan, the remedies name them and not the limits that they narrow."""
    try:
        plan = solve(case, options, start=start, on_progress=on_progress, should_stop=should_stop)
    except NoPlanExists as error:
        remedies = ([_blaming_pins(case, change) for change in each] for each in (error.changes, error.alternatives))
        raise NoPlanExists(*remedies) from error
    return _compared_without_pins(plan, options, start, on_progress, should_stop)


def _blaming_pins(case: Case, change: CellChange) -> CellChange:
    if not (pin := pin_behind(case, change.parameter, change.key)):
        return change
    text = PLAIN.say(
        "{figure} ({names}) cannot be kept: clear the pin, or change it from {current} to {needed}.",
        figure=COLUMNS[pin[0]].label,
        names=", ".join(map(isolated, pin[1])),
        current=PLAIN.number(change.current, 10),
        needed=PLAIN.number(change.needed, 10),
    )
    return replace(change, parameter=pin[0], key=pin[1], explanation=text)


def _compared_without_pins(
    plan: Plan,
    options: SolveOptions,
    earlier: Plan | None,
    on_progress: Callable[[Progress], None] | None,
    should_stop: Callable[[], bool] | None,
) -> Plan:
    """The plan with its `without_pins`. An `earlier` plan for those inputs saves the solve."""
    if not pin_count(plan.case) or plan.ending is Ending.STOPPED:
        return plan
    case = without_pins(plan.case)
    known = (each for each in (earlier, earlier and earlier.without_pins) if each and each.case.has_inputs_of(case))
    free = next((each for each in known if each.bound is not None and each.ending is not Ending.STOPPED), None)

    def go_on(progress: Progress) -> None:
        if on_progress is not None:
            on_progress(Progress(plan.seconds + progress.seconds, plan.objective, plan.bound))

    if free is None:
        options = replace(options, formulation=Formulation.EXACT)
        try:
            free = solve(case, options, start=plan, on_progress=go_on, should_stop=should_stop)
        except (NoPlanFound, SolverFailure):
            return plan
    # A search that was cut short would make the pins look cheaper than they are.
    if free.ending is Ending.STOPPED:
        return plan
    return replace(plan, without_pins=replace(free, case=case, at_list_prices=None, claim=None))
