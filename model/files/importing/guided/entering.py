"""Puts figures into the tables of a case. None is widened to all, or loses a name, unless it then means the same."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import product

from model.case.case import Case
from model.case.declarations import ProductKind
from model.case.dimensions import LEVEL, PERIOD, PLANT, PRODUCT, SCENARIO, Dimension
from model.case.problems import Problem, Severity
from model.case.resolution import ALL, Key
from model.case.schema import TABLE_OF
from model.files.importing.guided.converting import converted
from model.files.importing.guided.outcome import Outcome, Question
from model.files.importing.guided.series import ImportedSeries
from model.files.importing.guided.uses import AMOUNTS, COST_PART, FIGURE_USES, MADE_AT, MORE_LINE_HOURS, parameter_of
from model.files.importing.guided.vocabulary import sense_of
from model.text.numbers import format_number

_ADDED = (COST_PART, MORE_LINE_HOURS)
_COSTS_OF_A_MATERIAL = ("list_price", "unit_cost", COST_PART)


def with_series(case: Case, series: ImportedSeries, outcome: Outcome, parameter: str | None = None) -> Case:
    parameter = parameter or parameter_of(series.use)
    series = _of_right_kind(converted(series, case, outcome), case, parameter, outcome)
    entries = _by_table_keys(_shared_out(series, case, parameter, outcome), parameter, outcome)
    old = case.entries[parameter]
    if series.use == MADE_AT:
        return case.with_entries(parameter, {key: 0 for key, value in entries.items() if value == 0})
    if series.use in _ADDED:
        if not old or entries.keys() <= old.keys() or _patterns(old) == _patterns(entries):
            return case.with_entries(
                parameter, {key: round(old.get(key, 0) + value, 10) for key, value in entries.items()}
            )
        _error(
            series,
            outcome,
            f"“{series.heading}” cannot be added to a figure that is given by other lists.",
            "Leave it out.",
        )
    elif clash := next((key for key, value in entries.items() if old.get(key, value) != value), None):
        cause = (
            f"“{series.heading}” gives {format_number(entries[clash])} as {FIGURE_USES[series.use]} for "
            f"{_names(clash)}, and another column gives {format_number(old[clash])}."
        )
        _error(series, outcome, cause, "Leave one out, or say which plant or the like each is for.")
    elif old and _patterns(old) != _patterns(entries) and parameter in AMOUNTS:
        cause = f"“{series.heading}” and another column both give {FIGURE_USES[series.use]}, but by different lists."
        _error(series, outcome, cause, "If one is a total of the other, leave it out.")
    return case.with_entries(parameter, entries)


def with_forecast(case: Case, forecasts: Sequence[ImportedSeries], outcome: Outcome) -> Case:
    """For each plant if it is given so. One for each scenario becomes one forecast and a factor."""
    by_plant = len(case.names[PLANT]) > 1 and all(PLANT in series.keys for series in forecasts)
    parameter = "plant_forecast" if by_plant else "forecast"
    scenarios = case.names[SCENARIO] if any(SCENARIO in series.keys for series in forecasts) else ()
    base = next((name for name in scenarios if "base" in sense_of(name).meanings), None)
    cases: dict[str | None, Case] = {}
    for series in forecasts:
        for name, part in _by_scenario(series, base).items():
            cases[name] = with_series(cases.get(name, case), part, outcome, parameter)
    entries = {name: each.entries[parameter] for name, each in cases.items()}
    keys = list(dict.fromkeys(key for each in entries.values() for key in each))
    usual = entries.get(None) or entries.get(base) or {}
    if len(entries) > 1 and not all(usual.get(key) for key in keys if any(each.get(key) for each in entries.values())):
        usual = {key: sum(each.get(key, 0) for each in entries.values()) / len(entries) for key in keys}
    case = case.with_entries(parameter, usual or next(iter(entries.values())))
    if len(entries) > 1:
        outcome.assume("The forecasts of the scenarios were entered as one forecast, and a demand factor for each.")
        case = case.with_entries("demand_factor", _factors(entries, usual, outcome))
    return _with_zeros(case, parameter, outcome)


def for_materials(found: Sequence[ImportedSeries], case: Case) -> list[ImportedSeries]:
    """In a list of all articles, a material's price or cost is what it is bought for."""
    materials = {key[0] for key, kind in case.texts["kind"].items() if kind == ProductKind.MATERIAL}
    result = []
    for series in found:
        if materials and series.use in _COSTS_OF_A_MATERIAL and PRODUCT in series.keys:
            axis = series.keys.index(PRODUCT)
            bought = {key: value for key, value in series.values.items() if key[axis] in materials}
            result += [replace(series, use="purchase_price", values=bought)] if bought else []
            series = replace(series, values={key: value for key, value in series.values.items() if key not in bought})
        result += [series] if series.values else []
    return result


def _by_scenario(series: ImportedSeries, base: str | None) -> dict[str | None, ImportedSeries]:
    if SCENARIO not in series.keys:
        return {base: series}
    axis = series.keys.index(SCENARIO)
    parts: dict[str, dict[Key, float]] = {}
    for key, value in series.values.items():
        parts.setdefault(key[axis], {})[*key[:axis], *key[axis + 1 :]] = value
    keys = tuple(key for key in series.keys if key is not SCENARIO)
    return {name: replace(series, keys=keys, values=values) for name, values in parts.items()}


def _factors(
    entries: dict[str | None, Mapping[Key, float]], usual: Mapping[Key, float], outcome: Outcome
) -> dict[Key, float]:
    factors: dict[Key, float] = {}
    for name, values in entries.items():
        for key, value in usual.items() if name else ():
            factor = values.get(key, 0) / value if value else None
            if factor is not None and not math.isclose(
                factors.setdefault((key[0], key[-1], str(name)), factor), factor, rel_tol=0.01
            ):
                cause = f"The scenario {name} must move the forecast of {key[0]} by one share at all plants."
                outcome.problems.append(Problem(cause=cause, remedy="Read the plants as regions to add up."))
                return factors
    return factors


def _with_zeros(case: Case, parameter: str, outcome: Outcome) -> Case:
    """A list of sales has no row where nothing sells."""
    keys, entered = TABLE_OF[parameter].keys, case.entries[parameter]
    sold = [
        name for name, is_sold in zip(case.names[PRODUCT], case.is_of_kind(ProductKind.SOLD), strict=True) if is_sold
    ]
    if any(ALL in key for key in entered):
        return case
    missing = [key for key in product(sold, *(case.names[key] for key in keys[1:])) if key not in entered]
    if missing:
        names = outcome.some([" ".join(key) for key in missing])
        outcome.assume("The forecast has no row for these, so it is 0 there: {names}.", names=names)
    return case.with_entries(parameter, dict.fromkeys(missing, 0))


def _of_right_kind(series: ImportedSeries, case: Case, parameter: str, outcome: Outcome) -> ImportedSeries:
    table = TABLE_OF[parameter]
    if PRODUCT not in series.keys or table.keys[0] is not PRODUCT or case.is_of_kind(*table.kinds).all():
        return series
    wrong = {name for name, fits in zip(case.names[PRODUCT], case.is_of_kind(*table.kinds), strict=True) if not fits}
    axis = series.keys.index(PRODUCT)
    dropped = list({key[axis]: None for key, value in series.values.items() if key[axis] in wrong and value})
    if dropped and series.source:
        cause = f"“{series.heading}” was left out where it is not for that kind of product: {outcome.some(dropped)}."
        outcome.problems.append(
            Problem(cause=cause, remedy="Check what it is read as.", file=series.source, severity=Severity.WARNING)
        )
    return replace(series, values={key: value for key, value in series.values.items() if key[axis] not in wrong})


def _shared_out(series: ImportedSeries, case: Case, parameter: str, outcome: Outcome) -> ImportedSeries:
    """The company's stock, entered for every plant, would be counted twice."""
    lacking = [key for key in (PLANT, LEVEL) if key in TABLE_OF[parameter].keys and key not in series.keys]
    lacking = [key for key in lacking if len(case.names[key]) > 1]
    if not lacking or parameter not in AMOUNTS or series.use == MADE_AT or not series.source:
        return series
    words = outcome.words
    text = words.say(
        "“{heading}” on {sheet} does not say for which {list}. What does it mean?",
        heading=words.name(series.heading),
        sheet=words.name(series.source),
        list=words.translate(lacking[0].label.lower()),
    )
    choices = {"The total: share it equally": 1.0, "Each has that much": 0.0}
    is_total = outcome.ask(Question(f"total:{series.source}:{series.heading}", text, choices=choices))
    count = math.prod(case.shape(lacking)) if is_total else 1
    return replace(series, values={key: value / count for key, value in series.values.items()})


def _by_table_keys(series: ImportedSeries, parameter: str, outcome: Outcome) -> dict[Key, float]:
    """Along a list that the table lacks, amounts are added up, and other figures must agree."""
    keys = TABLE_OF[parameter].keys
    axes = [series.keys.index(key) if key in series.keys else None for key in keys]
    spare: list[Dimension] = [key for key in series.keys if key not in keys]
    adds = parameter in AMOUNTS and series.use != MADE_AT and not {PERIOD, SCENARIO} & set(spare)
    entries: dict[Key, float] = {}
    for given, value in series.values.items():
        key = tuple([ALL if axis is None else given[axis] for axis in axes])
        if key not in entries:
            entries[key] = value
        elif adds:
            entries[key] += value
        elif entries[key] != value:
            cause = (
                f"“{series.heading}” differs by {' or '.join(each.label.lower() for each in spare)} for {_names(key)}, "
                f"but {FIGURE_USES[series.use]} cannot: it gives {format_number(entries[key])} "
                f"and {format_number(value)}."
            )
            _error(series, outcome, cause, "Give one figure in the file, or leave the column out.")
            break
    if adds and len(entries) < len(series.values):
        lists = outcome.words.names(outcome.words.translate(key.list_name) for key in spare)
        outcome.assume(
            "“{heading}” on {sheet} was added up over the {lists}.",
            heading=series.heading,
            sheet=series.source,
            lists=lists,
        )
    return entries


def _patterns(entries: Mapping[Key, float]) -> set[tuple[bool, ...]]:
    return {tuple([name == ALL for name in key]) for key in entries}


def _names(key: Key) -> str:
    return ", ".join(name for name in key if name != ALL) or "all"


def _error(series: ImportedSeries, outcome: Outcome, cause: str, remedy: str) -> None:
    outcome.problems.append(Problem(cause=cause, remedy=remedy, file=series.source))
