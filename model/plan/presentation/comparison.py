"""Two plans side by side: their inputs, their headline figures and their schedules."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from model.case.case import Case
from model.case.differences import ListChange, SettingChange, TextChange, ValueChange, differences
from model.case.dimensions import Dimension
from model.case.pins import PINS
from model.case.resolution import ALL
from model.case.schema import COLUMNS, TABLE_OF, TABLES, TEXT_COLUMNS
from model.case.settings import SETTINGS
from model.plan.plan import Plan
from model.plan.presentation.figures import figures_of, without_dust
from model.plan.presentation.listing import Listing, Tone
from model.plan.presentation.measures import Measure, MeasureKind, View
from model.plan.presentation.views import Views
from model.text.wording import PLAIN, Wording, decimals_for

_MOST_CHANGE_DIGITS = 12
_MOST_CHANGES_OF_A_KIND = 500


class _Figure(NamedTuple):
    value: float
    is_money: bool = True
    wish: int = 1
    """1 if more is better, -1 if less is, and 0 if it is neither."""


def headline_listing(first: Plan, second: Plan, names: Sequence[str], words: Wording = PLAIN) -> Listing:
    """Figures that neither plan has are left out."""
    rows: list[list[str | float]] = []
    decimals, tones = [], {}
    same_money = first.case.settings.currency == second.case.settings.currency
    others = _headlines(second)
    for label, one in _headlines(first).items():
        pair = without_dust(np.array([one.value, others[label].value]))
        if np.isnan(pair).all():
            continue
        change = without_dust(pair[1] - pair[0], abs(pair).max()) if same_money or not one.is_money else np.nan
        tones[len(rows), 3] = Tone.of(one.wish * float(change))
        rows.append([words.say(label), *pair.tolist(), float(change)])
        decimals.append(decimals_for(pair, 4 if one.is_money else 3))
    return Listing([words.say("Figure"), *names, words.say("Change")], rows, 1, decimals, frozenset({0}), tones)


def _headlines(plan: Plan) -> dict[str, _Figure]:
    figures = figures_of(plan)
    accounts, rivals = figures.accounts, figures.knows_rivals_sales
    lost = figures.expected(figures.lost_sales) if figures.has_forecast else np.nan
    oversupply = figures.expected(figures.oversupply) if figures.has_market_size else np.nan
    return {
        "Expected profit": _Figure(accounts.expected_profit),
        "Profit in the worst scenario": _Figure(accounts.profit[figures.worst_scenario]),
        "Risk": _Figure(figures.risk, wish=-1),
        "Score": _Figure(plan.objective),
        "Expected revenue": _Figure(figures.expected(figures.revenue)),
        "Expected lost sales (units)": _Figure(lost, False, -1),
        "Rivals' revenue": _Figure(figures.rival_revenue[0] if rivals else np.nan, wish=0),
        "Market share (%)": _Figure(100 * figures.market_share if rivals else np.nan, False),
        "Expected oversupply (units)": _Figure(oversupply, False, -1),
    }


def comparison_remarks(first: Plan, second: Plan, words: Wording = PLAIN) -> list[str]:
    """What keeps the change between two plans from being taken at face value."""
    if first.owes_unsold_units or second.owes_unsold_units:
        return [words.say("One of the plans was made under an old rule for backlog, and its profit may be too high.")]
    if first.case.settings.currency != second.case.settings.currency:
        return [words.say("The plans are in different currencies, so no change in money is shown.")]
    if _yardstick(first) != _yardstick(second):
        return [words.say("The plans count risk or oversupply differently, so compare profits, not scores.")]
    if is_too_close_to_call(first, second):
        return [words.say("The difference is inside the solver's margin, so a longer solve could reverse it.")]
    return []


def is_too_close_to_call(first: Plan, second: Plan) -> bool:
    """Whether the plans' inputs differ, and the search alone may explain the difference in their scores."""
    lower, higher = sorted((first, second), key=lambda plan: plan.objective)
    is_comparable = _yardstick(first) == _yardstick(second) and not first.case.has_inputs_of(second.case)
    return is_comparable and lower.bound is not None and lower.objective < higher.objective <= lower.bound


def _yardstick(plan: Plan) -> tuple[object, ...]:
    settings = plan.case.settings
    risk = settings.risk_weight, settings.risk_measure, settings.cvar_level
    return risk if settings.risk_weight else (), settings.oversupply_penalty if figures_of(
        plan
    ).has_market_size else None


def overlaid_views(first: Plan, second: Plan, names: Sequence[str], words: Wording = PLAIN) -> list[View]:
    """A view for each figure of the schedules that either plan uses, holding that figure of both."""
    ours, theirs = (_figures_by_label(plan, words) for plan in (first, second))
    by_plant = not all(figures_of(plan).inputs.has_common_price for plan in (first, second))
    views: list[View] = []
    for label, (view, measure) in ours.items():
        if label not in theirs or (views and not (measure.says_something or theirs[label][1].says_something)):
            continue
        pair = zip((measure, theirs[label][1]), names, strict=True)
        measures = [replace(each, label=name, is_plotted=True, is_bad=False) for each, name in pair]
        if measure.kind is MeasureKind.PRICE and Dimension.PLANT in measure.keys and not by_plant:
            keys = Dimension.PRODUCT, Dimension.PERIOD
            measures = [replace(m, keys=keys, values=m.values[:, 0], exists=m.cells[:, 0]) for m in measures]
        views.append(replace(view, label=label, measures=measures, is_overlay=True))
    return views


def _figures_by_label(plan: Plan, words: Wording) -> dict[str, tuple[View, Measure]]:
    found: dict[str, tuple[View, Measure]] = {}
    for view in Views(figures_of(plan), words, for_comparison=True).everything():
        for measure in view.measures:
            if view.across is Dimension.PERIOD and not measure.is_limit:
                found.setdefault(measure.label, (view, measure))
    return found


def changes_listing(before: Case, after: Case, names: Sequence[str], words: Wording = PLAIN) -> Listing:
    """A row for each input that differs. Where a whole table was replaced, the rest of its rows are only counted."""
    rows: list[list[str | float]] = []
    by_parameter: dict[str, list[ValueChange]] = defaultdict(list)
    for change in differences(before, after):
        match change:
            case ValueChange():
                by_parameter[change.parameter].append(change)
            case SettingChange(name, old, new):
                values = (_setting_text(name, value, words) for value in (old, new))
                rows.append([words.say("Settings"), words.say(SETTINGS[name].label), *values])
            case TextChange(parameter, key, old, new):
                rows.append([words.say(TEXT_COLUMNS[parameter].label), words.names(key), old, new])
            case ListChange():
                rows += _list_rows(change, words)

    several = {key for key in Dimension if max(len(before.names[key]), len(after.names[key])) > 1}
    for parameter, changes in by_parameter.items():
        table = TABLE_OF[parameter]
        label = words.say(COLUMNS[parameter].label)
        if parameter not in PINS and table.label != COLUMNS[parameter].label:
            label = f"{words.say(table.label)}: {label}"
        for each in changes[:_MOST_CHANGES_OF_A_KIND]:
            named = (name for key, name in zip(table.keys, each.key, strict=True) if name != ALL and key in several)
            rows.append([label, words.names(named) or words.say("all"), each.before, each.after])
        if (more := len(changes) - _MOST_CHANGES_OF_A_KIND) > 0:
            rows.append([label, words.say("and {count} more", count=words.number(more)), "", ""])
    decimals = [max(0 if isinstance(cell, str) else _decimals_typed(cell) for cell in row[2:]) for row in rows]
    return Listing([words.say("Input"), words.say("For"), *names], rows, row_decimals=decimals, keeps_digits=True)


def _decimals_typed(value: float) -> int:
    """Enough for two inputs that differ not to look the same."""
    return len(f"{value:.{_MOST_CHANGE_DIGITS}g}".partition(".")[2]) if abs(value) >= 1e-4 else decimals_for(value, 6)


def _list_rows(change: ListChange, words: Wording) -> list[list[str | float]]:
    label, present, absent = words.say(TABLES[change.dimension.list_name].label), words.say("yes"), words.say("no")
    rows: list[list[str | float]] = [[label, name, present, absent] for name in change.removed]
    rows += [[label, name, absent, present] for name in change.added]
    if change.reordered:
        rows.append([label, words.say("their order"), "", words.say("changed")])
    return rows


def _setting_text(name: str, value: object, words: Wording) -> str:
    if value is None:
        return words.say("auto")
    if isinstance(value, bool):
        return words.say("yes" if value else "no")
    if isinstance(value, int | float):
        return words.number(value, _MOST_CHANGE_DIGITS)
    choices = {str(choice): label for choice, label in SETTINGS[name].choices.items()}
    return words.say(choices[str(value)]) if choices else str(value)
