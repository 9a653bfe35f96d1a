"""Turns figures into the units of the case, and says how."""

import math
from dataclasses import replace
from itertools import product

import numpy as np

from model.case.case import Case
from model.case.declarations import ProductKind
from model.case.dimensions import PERIOD, PRODUCT
from model.case.edits.figures import EnteredFigures
from model.case.problems import Problem
from model.case.resolution import ALL, Key
from model.case.schema import COLUMNS, TABLE_OF
from model.files.importing.guided.outcome import Outcome, Question
from model.files.importing.guided.series import ImportedSeries
from model.files.importing.guided.uses import CONVERSIONS, FIGURE_USES, Conversion, keys_for, parameter_of, unit_label
from model.text.periods import Span, span_of
from model.text.units import Unit

_DIGITS = 12


def weeks_in_period(case: Case, outcome: Outcome) -> float:
    if span := span_of(case.names[PERIOD]):
        return span.weeks
    choices = {
        "A week": Span.WEEK.weeks,
        "Four weeks": 4.0,
        "A month": Span.MONTH.weeks,
        "A quarter": Span.QUARTER.weeks,
    }
    return outcome.ask(Question("period_weeks", outcome.words.say("How long is one period?"), choices=choices))


def converted(series: ImportedSeries, case: Case, outcome: Outcome) -> ImportedSeries:
    """`case` already has the figures that this one is measured against."""
    if not series.unit:
        return series
    conversion = CONVERSIONS[series.unit]
    factor = 1.0
    if conversion.per_weeks or conversion.in_weeks:
        weeks = weeks_in_period(case, outcome)
        factor = weeks / conversion.per_weeks if conversion.per_weeks else conversion.in_weeks / weeks
    result = replace(series, values={key: factor * _plain(value, conversion) for key, value in series.values.items()})
    for parameter, power in ((conversion.of, 1), (conversion.over, -1)):
        if parameter and not case.entries[parameter] and series.source:
            cause = (
                f"“{series.heading}” is given as {conversion.label}, but no column is read as {FIGURE_USES[parameter]}."
            )
            outcome.problems.append(Problem(cause=cause, remedy="Choose one, or leave this out.", file=series.source))
        elif parameter:
            result = _times(result, case, parameter, power)
    result = replace(
        result, unit="", values={key: float(f"{value:.{_DIGITS}g}") for key, value in result.values.items()}
    )
    if series.source and result.values and result.values != series.values:
        _explain(series, result, case, outcome)
    return result


def _plain(value: float, conversion: Conversion) -> float:
    value = value * conversion.factor + conversion.plus
    # A speed of 0 is how a routing says that the product does not use the line.
    return (1 / value if value else 0) if conversion.is_inverse else value


def _times(series: ImportedSeries, case: Case, parameter: str, power: int) -> ImportedSeries:
    """Each figure times the other, and given by every list that the other differs by."""
    keys, values = TABLE_OF[parameter].keys, case.values(parameter)
    named = {keys[axis] for axis in EnteredFigures(case, parameter).named_axes}
    if parameter == "unit_cost":
        values, named = _value_in_stock(case), named | ({PRODUCT} if case.entries["purchase_price"] else set())
    kept = [key for key in keys if key in named and key in keys_for(series.use)]
    averaged = values.mean(axis=tuple(axis for axis, key in enumerate(keys) if key not in kept))
    added = [key for key in kept if key not in series.keys]
    positions = {key: {name: n for n, name in enumerate(case.names[key])} for key in kept}
    result: dict[Key, float] = {}
    for start, value in series.values.items():
        given = dict(zip(series.keys, start, strict=True))
        for names in product(*(case.names[key] if given.get(key, ALL) == ALL else [given[key]] for key in kept)):
            other = float(averaged[tuple(positions[key][name] for key, name in zip(kept, names, strict=True))])
            own = given | dict(zip(kept, names, strict=True))
            if not math.isnan(other) and (other or power > 0):
                result[tuple(own[key] for key in (*series.keys, *added))] = value * other**power
    return replace(series, keys=(*series.keys, *added), values=result)


def _value_in_stock(case: Case) -> np.ndarray:
    """The unit cost with the materials that go into the product; for a material, its price."""
    is_material = case.is_of_kind(ProductKind.MATERIAL)
    own = np.where(is_material[:, None, None, None, None], 0, case.values("unit_cost"))
    if not case.entries["purchase_price"]:
        return own
    bought = np.where(is_material, np.nan_to_num(case.values("purchase_price")).mean(axis=(1, 2, 3)), 0)
    inputs, layer = bought.copy(), bought + own.mean(axis=(1, 2, 3, 4))
    for _ in case.names[PRODUCT]:
        if not (layer := case.values("recipe") @ layer).any():
            break
        inputs += layer
    return own + inputs[:, None, None, None, None]


def _explain(before: ImportedSeries, after: ImportedSeries, case: Case, outcome: Outcome) -> None:
    """By the example of one figure."""
    words, conversion, unit = outcome.words, CONVERSIONS[before.unit], COLUMNS[parameter_of(before.use)].unit
    if unit is Unit.SHARE:
        return
    key, result = max(after.values.items(), key=lambda item: item[1] != 0)
    given = before.values.get(key[: len(before.keys)], next(iter(before.values.values())))
    number = words.number(given * (100 if conversion.is_percentage else 1))
    text = words.say(
        "{sheet}, “{heading}”: {given} is {result} {unit} ({names}).",
        sheet=words.name(before.source),
        heading=words.name(before.heading),
        given=("" if conversion.is_percentage else " ").join((number, words.translate(conversion.label))),
        result=words.number(result),
        unit=words.say("times the forecast")
        if unit is Unit.FACTOR
        else unit_label(before.use, "", words, case.settings.currency),
        names=words.names(key) or words.say("all"),
    )
    outcome.conversions.append(text)
