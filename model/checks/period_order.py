"""Stock is carried from each period to the next in the list, so the list must be in the order of the calendar."""

from collections.abc import Iterator
from dataclasses import replace

from model.case.case import Case
from model.case.dimensions import PERIOD
from model.case.problems import Problem, Severity
from model.checks.subject import Subject
from model.text.periods import in_date_order


def with_periods_sorted(case: Case) -> Case:
    """The case itself if they are in order. Every figure stays with its period."""
    names = tuple(in_date_order(case.names[PERIOD]))
    return case if names == case.names[PERIOD] else replace(case, names={**case.names, PERIOD: names})


def _periods_are_in_date_order(subject: Subject) -> Iterator[Problem]:
    names = subject.case.names[PERIOD]
    if pairs := [pair for pair in zip(names, in_date_order(names), strict=True) if pair[0] != pair[1]]:
        early, late = pairs[0]
        yield Problem(
            cause=f"The periods are not in date order: {early} stands before {late}, and the plan follows the list.",
            remedy="Put them in order. In the window, Edit > Sort the periods by date does it.",
            severity=Severity.WARNING,
            table=PERIOD.list_name,
            column=PERIOD,
            key=(early,),
        )


RULES = (_periods_are_in_date_order,)
