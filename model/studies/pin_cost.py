"""Solves a case with its pins and without them, to say what they cost or which of them cannot be kept."""

import time
from collections.abc import Callable
from dataclasses import replace

from model.case.case import Case
from model.case.inputs import Inputs
from model.case.pins import PINS, pin_behind, pin_count, without_pins
from model.case.resolution import ALL, Key
from model.case.schema import COLUMNS
from model.plan.plan import Ending, Formulation, Plan
from model.solve.outcomes import CellChange, NoPlanExists, NoPlanFound, Progress, SolveOptions, SolverFailure
from model.solve.processes.supervisor import Observer, Supervisor
from model.solve.solving import solve
from model.text.wording import PLAIN, isolated

_CONFLICT = ("model.studies.pin_conflict:find_conflict",)


def solve_and_cost_pins(
    case: Case,
    options: SolveOptions,
    start: Plan | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Plan:
    """As `solve_naming_pins`. The plan carries the best one without the pins."""
    plan = solve_naming_pins(case, options, start, on_progress, should_stop)
    return _compared_without_pins(plan, options, start, on_progress, should_stop)


def solve_naming_pins(
    case: Case,
    options: SolveOptions,
    start: Plan | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Plan:
    """As `solve`. If pins leave no plan, the first remedy names them, and the other keeps them."""
    try:
        return solve(case, options, start=start, on_progress=on_progress, should_stop=should_stop)
    except NoPlanExists as error:
        if not pin_count(case):
            raise
        remedies = [[_blaming_pins(case, change) for change in each] for each in (error.changes, error.alternatives)]
        if conflict := _conflict(case, options, should_stop):
            others = (each for each in remedies if not any(change.parameter in PINS for change in each))
            remedies = [list(conflict), next(others, [])]
        raise NoPlanExists(*remedies) from error


def pin_change(pin: str, key: Key, current: float, needed: float) -> CellChange:
    text = PLAIN.say(
        "{figure} ({names}) cannot be kept: clear the pin, or change it from {current} to {needed}.",
        figure=COLUMNS[pin].label,
        names=", ".join(isolated(name) for name in key if name != ALL),
        current=PLAIN.number(current, 10),
        needed=PLAIN.number(needed, 10),
    )
    return CellChange(pin, key, current, needed, text)


def _blaming_pins(case: Case, change: CellChange) -> CellChange:
    pin = pin_behind(case, change.parameter, change.key)
    return pin_change(*pin, change.current, change.needed) if pin else change


def _conflict(case: Case, options: SolveOptions, should_stop: Callable[[], bool] | None) -> tuple[CellChange, ...]:
    """Changes to pins alone that let a plan exist, if any are found."""
    try:
        Supervisor(case, Inputs.of(case), options, Observer(None, should_stop), time.monotonic()).run(_CONFLICT, None)
    except NoPlanExists as error:
        return error.changes
    except (NoPlanFound, SolverFailure):
        pass
    return ()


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
