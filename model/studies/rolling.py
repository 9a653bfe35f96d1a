"""Rolling forward: the first period is over, and another joins at the end."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from model.arrays import Floats
from model.case.case import Case
from model.case.dimensions import PERIOD, SCENARIO
from model.case.edits.figures import EnteredFigures, meant_cells
from model.case.edits.following import with_followers
from model.case.edits.names import NameCheck, delete, next_name
from model.case.edits.prices import periods_in_a_year, price_list_lengths
from model.case.edits.values import EditError
from model.case.pins import PINS
from model.case.resolution import ALL, Key
from model.case.schema import COLUMNS, TABLE_OF
from model.plan.plan import Plan
from model.plan.presentation.figures import figures_of
from model.text.periods import following, span_of

Opening = Mapping[str, Mapping[Key, float]]
"""By parameter, the figures with which the rolled case starts."""

_PRICE_RULES = ("max_rise", "max_cut")
_CLOSING_TARGETS = ("min_stock", "max_stock", "cover_periods", "shortfall_cost")
_SHUT_AT_ZERO = ("max_make", "line_capacity", "machine_capacity", "working_hours")


def next_period(case: Case) -> str:
    """After Jan to Dec comes the Jan that is dropped."""
    periods = case.names[PERIOD]
    return periods[0] if following(periods, periods[-1]) == periods[0] else next_name(periods, periods[-1])


def period_to_copy(case: Case) -> str:
    """The one a year before the new period if the case has it, and otherwise the last."""
    periods = case.names[PERIOD]
    span = span_of(periods)
    return periods[-span.value] if span and len(periods) >= span.value else periods[-1]


def opening_of(case: Case, plan: Plan, scenario: str) -> dict[str, dict[Key, float]]:
    """Where the plan stands after its first period. Raises `EditError` if it is no plan for this case's names."""
    first, planned = case.names[PERIOD][:1], plan.case.names[PERIOD][:1]
    if first != planned:
        raise EditError(f"The plan begins in {planned[0]}, and the case does not. Solve first, then roll forward.")
    figures, s = figures_of(plan), plan.case.names[SCENARIO].index(scenario)
    schedules = figures.schedules
    reached: dict[str, Floats] = {
        "initial_stock": schedules.stock[:, :, 0, s],
        "initial_owed": schedules.backlog[:, :, 0, s],
        "initial_workers": schedules.workers[:, :, 0],
        # A price that is held must not lie outside its bounds by the solver's dust.
        "initial_price": np.clip(schedules.price, *figures.inputs.price_range)[:, :, 0].min(axis=1),
    }
    opening = {}
    for parameter, values in reached.items():
        table = TABLE_OF[parameter]
        if unplanned := [name for key in table.keys for name in case.names[key] if name not in plan.case.names[key]]:
            raise EditError(f"The plan has no figures for “{unplanned[0]}”. Solve first, then roll forward.")
        positions = [[plan.case.names[key].index(name) for name in case.names[key]] for key in table.keys]
        values = values[np.ix_(*positions)]
        is_sold = TABLE_OF["initial_price" if parameter == "initial_owed" else parameter]
        meant = meant_cells(case, is_sold).reshape(-1, *[1] * (values.ndim - 1))
        cells = np.argwhere(np.broadcast_to(meant, values.shape)).tolist()
        opening[parameter] = {case.key_at(table.keys, cell): float(values[*cell]) for cell in cells}
    return opening


def rolled(case: Case, opening: Opening, name: str | None = None) -> Case:
    """Raises `EditError` if the new period cannot have this name."""
    periods, source = case.names[PERIOD], period_to_copy(case)
    new = NameCheck(PERIOD, periods[1:]).admit(next_period(case) if name is None else name)
    rest = delete(case, PERIOD, periods[:1])
    entries = dict(rest.entries)
    for parameter, table in TABLE_OF.items():
        if PERIOD in table.keys and parameter not in PINS:
            like = _same_place_in_price_list(case, source) if parameter in _PRICE_RULES else source
            merged = {**entries[parameter], **_entries_at_the_end(case, parameter, like, new)}
            entries[parameter] = {key: value for key, value in merged.items() if value is not None}
    moved = replace(rest, names={**rest.names, PERIOD: (*periods[1:], new)}, entries=entries)
    moved = moved.with_texts("copied_from", {(new,): source})
    starting = {
        parameter: {key: value for key, value in figures.items() if value != COLUMNS[parameter].default}
        for parameter, figures in opening.items()
    }
    return with_followers(moved, replace(moved, entries={**moved.entries, **starting}))


def _entries_at_the_end(case: Case, parameter: str, source: str, new: str) -> dict[Key, float | None]:
    """The entries to set or remove. They keep the shape in which the planner entered them."""
    periods, axis = case.names[PERIOD], TABLE_OF[parameter].keys.index(PERIOD)

    def at(key: Key, period: str) -> Key:
        return (*key[:axis], period, *key[axis + 1 :])

    rows: dict[Key, dict[str, float]] = defaultdict(dict)
    for key, value in case.entries[parameter].items():
        if key[axis] != ALL:
            rows[at(key, ALL)][key[axis]] = value
    figures = EnteredFigures(case, parameter)
    changes: dict[Key, float | None] = {}
    for row, entered in rows.items():
        copy, earlier = entered.get(source), {entered.get(period) for period in periods[:-1]}
        if parameter in _CLOSING_TARGETS and periods[-1] in entered and len(earlier) == 1:
            changes[at(row, periods[-1])], copy = earlier.pop(), entered[periods[-1]]
        elif parameter in _SHUT_AT_ZERO and copy == 0 and figures.resolved.values[figures.region(row)].any():
            # With no figure for all periods, leaving the cell empty would lift the limit.
            usual = (entered.get(period) for period in reversed(periods) if entered.get(period) != 0)
            copy = next(usual, copy)
        changes[at(row, new)] = copy
    return changes


def _same_place_in_price_list(case: Case, source: str) -> str:
    """So that a quarterly price list stays quarterly, however short the case is."""
    periods = case.names[PERIOD]
    is_held = ((case.values("max_rise") == 0) & (case.values("max_cut") == 0)).any(axis=0).tolist()
    lengths = (n for n in price_list_lengths(periods_in_a_year(case)) if n <= len(periods))
    length = next((n for n in lengths if is_held[n:] == is_held[:-n]), 1)
    return periods[-length] if length > 1 else source
