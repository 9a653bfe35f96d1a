"""Runs the named rules that a case must pass before it is solved."""

from model.case.case import Case
from model.case.inputs import Inputs
from model.case.pins import pin_count, without_pins
from model.case.problems import InputError, Problem, Rows, Severity, errors_in
from model.checks import demand, entries, factory, gaps, period_order, planning, prices, size
from model.checks.subject import Subject

_RULES = tuple(rule for module in (entries, demand, prices, factory, size, gaps, period_order) for rule in module.RULES)


def check(case: Case, rows: Rows | None = None) -> list[Problem]:
    """Every problem of the case, errors first. With `rows`, each cites the row of the file that it came from."""
    subject = Subject(case, rows or {})
    problems = [problem for rule in _RULES for problem in rule(subject)]
    # A pin beyond a limit would otherwise be reported as a fault of the limit.
    if pin_count(case) and not errors_in(check(without_pins(case))):
        problems = list(planning.pins_keep_to_the_limits(case)) or problems
    problems += planning.copied_periods_are_reviewed(case)
    if not errors_in(problems):
        problems += prices.something_sells(subject)
    return sorted(problems, key=lambda problem: problem.severity is Severity.WARNING)


def checked_inputs(case: Case) -> Inputs:
    """The case as arrays. Raises `InputError` if it has errors."""
    problems = check(case)
    if errors_in(problems):
        raise InputError(problems)
    return Inputs.of(case)
