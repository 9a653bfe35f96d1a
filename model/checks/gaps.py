"""Rules for figures that were probably forgotten, and whose defaults would make the plan look better than it is."""

from collections.abc import Iterator

import numpy as np

from model.arrays import Flags
from model.case.axes import summed
from model.case.case import Case
from model.case.dimensions import PERIOD
from model.case.problems import Problem, Severity
from model.case.resolution import NO_ENTRY
from model.case.schema import COLUMNS, TABLE_OF
from model.checks.subject import Subject
from model.text.numbers import format_number

_GIVEN_THROUGHOUT = {
    **dict.fromkeys(("unit_cost", "setup_cost", "labour_hours", "machine_hours"), "max_make"),
    **dict.fromkeys(("wage", "hire_cost", "fire_cost"), "max_workers"),
    **dict.fromkeys(("holding_cost", "demand", "own_elasticity"), None),
    "overtime_cost": "overtime_limit",
    "bought_cost": "max_bought",
    "backlog_cost": "max_backlog",
    "shipping_cost": "max_shipped",
}
"""Figures in which any gap is suspect, each with the limit that makes it needless where that is 0."""
_OFTEN_SPARSE = (
    *("machine_capacity", "storage", "line_capacity", "rival_capacity", "max_make", "max_workers", "max_purchase"),
    *("max_stock", "min_stock", "min_sales", "cover_periods", "setup_hours"),
)
"""Figures that are rightly given for a few cells only, so that a gap is suspect only where most are filled."""
FLATTERING = (*_GIVEN_THROUGHOUT, *_OFTEN_SPARSE)


def _filled_figures_have_no_gaps(subject: Subject) -> Iterator[Problem]:
    case = subject.case
    for parameter in FLATTERING:
        if (
            not case.entries[parameter]
            or case.resolved(parameter).conflicts
            or not (gaps := _gaps(case, parameter)).any()
        ):
            continue
        column, first = COLUMNS[parameter], tuple(np.argwhere(gaps)[0].tolist())
        cause = (
            f"{column.label} has no figure for {subject.cell(parameter, first)}, although it has for others, so it "
            f"counts as {format_number(column.default or 0)} there. Cells like this: {int(gaps.sum()):,}."
        )
        key = case.key_at(TABLE_OF[parameter].keys, first)
        yield subject.problem(parameter, key, cause, "Enter a figure, even if it is that one.", Severity.WARNING)


def _gaps(case: Case, parameter: str) -> Flags:
    table, resolved = TABLE_OF[parameter], case.resolved(parameter)
    meant = np.broadcast_to(case.applies(table), resolved.source.shape)
    gaps = (resolved.source == NO_ENTRY) & meant
    if not gaps.any():
        return gaps
    if parameter in _GIVEN_THROUGHOUT:
        if (limit := _GIVEN_THROUGHOUT[parameter]) is None:
            return gaps
        return gaps & (summed(table.keys, ((case.values(limit) > 0).astype(float), TABLE_OF[limit].keys)) > 0)
    # Ticking “Made at” enters unlimited, beside which an empty cell is no gap.
    filled = meant & ~gaps & (resolved.values > 0) & np.isfinite(resolved.values)
    axis = table.keys.index(PERIOD)
    is_row_filled = filled.sum(axis, keepdims=True) > gaps.sum(axis, keepdims=True)
    return gaps & (is_row_filled | (COLUMNS[parameter].is_limit and filled.sum() >= gaps.sum()))


def _impossible_scenarios_bind_nothing(subject: Subject) -> Iterator[Problem]:
    case = subject.case
    is_impossible, committed = case.values("probability") == 0, case.values("min_sales")
    elsewhere = committed[..., ~is_impossible].max(axis=-1, keepdims=True, initial=0)
    cause = "The commitment for {cell} still binds the plan, although that scenario has a probability of 0."
    remedy = "If it cannot happen, delete the scenario or its commitments."
    yield from subject.problems("min_sales", is_impossible & (committed > elsewhere), cause, remedy, Severity.WARNING)


RULES = (_filled_figures_have_no_gaps, _impossible_scenarios_bind_nothing)
