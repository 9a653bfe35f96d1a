"""Rules for every list, table and setting alike."""

import math
from collections.abc import Iterator

from model.arrays import Flags
from model.case.dimensions import PRODUCT
from model.case.problems import Problem
from model.case.resolution import ALL, NO_ENTRY, Key
from model.case.schema import COLUMNS, TABLE_OF, TABLE_OF_TEXT, TEXT_COLUMNS
from model.case.settings import SETTINGS, Pricing, RiskMeasure
from model.checks.subject import Subject, figure

PROBABILITY_TOLERANCE = 1e-6
LARGEST_VALUE = 1e15
"""Beyond this a float no longer tells whole numbers apart reliably, and HiGHS refuses the coefficient."""


def _lists_have_names(subject: Subject) -> Iterator[Problem]:
    for dimension, names in subject.case.names.items():
        if not names and not dimension.may_be_empty:
            yield Problem(
                cause=f"There is no {dimension}.",
                remedy="Add at least one.",
                table=dimension.list_name,
                column=dimension,
            )


def _required_values_are_given(subject: Subject) -> Iterator[Problem]:
    for parameter, column in COLUMNS.items():
        if column.default is None and subject.case.needs(TABLE_OF[parameter]):
            missing = (subject.case.resolved(parameter).source == NO_ENTRY) & subject.case.applies(TABLE_OF[parameter])
            axes = [subject.case.names[key] for key in TABLE_OF[parameter].keys]
            for key in _cover(missing, axes):
                remedy = "Enter a value here, or one that holds for all."
                yield subject.problem(parameter, key, f"{column.label} is required but has no value.", remedy)


def _cover(marked: Flags, axes: list[tuple[str, ...]]) -> Iterator[Key]:
    """Few keys that cover just the marked cells, so that a missing product is one problem and not a thousand."""
    if not marked.any():
        return
    if not axes:
        yield ()
    elif len(marked) > 1 and (marked == marked[:1]).all():
        yield from ((ALL, *rest) for rest in _cover(marked[0], axes[1:]))
    else:
        for name, part in zip(axes[0], marked, strict=True):
            yield from ((name, *rest) for rest in _cover(part, axes[1:]))


def _values_are_in_range(subject: Subject) -> Iterator[Problem]:
    for parameter, column in COLUMNS.items():
        for key, value in subject.case.entries[parameter].items():
            if not 0 <= value <= LARGEST_VALUE and not (column.is_limit and value == math.inf):
                yield subject.problem(parameter, key, *_out_of_range(column.label, value))


def _out_of_range(label: str, value: float) -> tuple[str, str]:
    if math.isnan(value):
        return f"{label} is not a number (NaN).", "Enter a number."
    if value < 0:
        return f"{label} is negative ({figure(value)}).", "Enter 0 or more."
    if math.isinf(value):
        return f"{label} cannot be unlimited.", "Enter a number."
    return (
        f"{label} is too large to compute with ({figure(value)}).",
        f"Keep it within {LARGEST_VALUE:g}: use a larger unit, or the word unlimited for a limit.",
    )


def _overlapping_entries_agree(subject: Subject) -> Iterator[Problem]:
    for parameter, entries in subject.case.entries.items():
        for first, second in subject.case.resolved(parameter).conflicts:
            cause = (
                f"Two entries overlap and neither is narrower: {subject.entry(parameter, first)} gives "
                f"{figure(entries[first])}, and {subject.entry(parameter, second)} gives {figure(entries[second])}."
            )
            yield subject.problem(parameter, second, cause, "Remove one, or give the overlap a value of its own.")


def _probabilities_sum_to_one(subject: Subject) -> Iterator[Problem]:
    probabilities = subject.case.values("probability")
    if probabilities.size and abs(probabilities.sum() - 1) > PROBABILITY_TOLERANCE:
        cause = f"The probabilities sum to {figure(probabilities.sum())}, not 1."
        yield subject.problem("probability", (), cause, "Change them so that they sum to 1.")


def _minimums_are_below_maximums(subject: Subject) -> Iterator[Problem]:
    pairs = (("min_price", "max_price"), ("rival_min_price", "rival_max_price"), ("min_workers", "max_workers"))
    for lower, upper in pairs:
        lowest, highest = subject.case.values(lower), subject.case.values(upper)
        for key, index in subject.entries_behind(lower, (lowest > highest) & (highest >= 0)):
            cause = (
                f"{COLUMNS[lower].label} ({figure(lowest[index])}) is above {COLUMNS[upper].label.lower()} "
                f"({figure(highest[index])}) for {subject.cell(lower, index)}."
            )
            yield subject.problem(lower, key, cause, "Lower the one or raise the other.")


def _settings_are_in_range(subject: Subject) -> Iterator[Problem]:
    settings = subject.case.settings
    for name in ("risk_weight", "oversupply_penalty", "price_step"):
        value = getattr(settings, name)
        if value is not None and not 0 <= value <= LARGEST_VALUE:
            yield subject.setting_problem(name, *_out_of_range(f"{SETTINGS[name].label} ({name})", value))
    if not 0 <= settings.cvar_level < 1:
        cause = f"The CVaR level is {figure(settings.cvar_level)}."
        yield subject.setting_problem("cvar_level", cause, "Enter a share from 0 to below 1, such as 0.8.")
    if not (0 <= settings.firm_periods <= LARGEST_VALUE and settings.firm_periods % 1 == 0):
        cause = f"The number of firm periods is {figure(settings.firm_periods)}."
        yield subject.setting_problem("firm_periods", cause, "Enter a whole number, 0 or more.")
    for name, allowed in (("risk_measure", RiskMeasure), ("pricing", Pricing)):
        if (value := getattr(settings, name)) not in list(allowed):
            yield subject.setting_problem(name, f"'{value}' is not a choice here.", f"Use {' or '.join(allowed)}.")


def _choices_are_known(subject: Subject) -> Iterator[Problem]:
    for parameter, column in TEXT_COLUMNS.items():
        for key, text in subject.case.texts[parameter].items():
            if column.choices and text not in column.choices:
                cause, remedy = f"“{text}” is not a choice here.", f"Use {' or '.join(column.choices)}."
                yield Problem(
                    cause=cause, remedy=remedy, table=TABLE_OF_TEXT[parameter].name, column=column.name, key=key
                )


def _tables_are_for_their_products(subject: Subject) -> Iterator[Problem]:
    case = subject.case
    kind_of = dict(zip(case.names[PRODUCT], case.text_values("kind"), strict=True))
    for parameter, table in TABLE_OF.items():
        if case.is_of_kind(*table.kinds).all() or table.keys[0] is not PRODUCT:
            continue
        for key in case.entries[parameter]:
            if key[0] != ALL and kind_of[key[0]] not in table.kinds:
                cause = (
                    f"{key[0]} is of the kind {kind_of[key[0]]}, and this table is only for: {', '.join(table.kinds)}."
                )
                yield subject.problem(parameter, key, cause, "Remove the figure, or change the product's kind.")


RULES = (
    _lists_have_names,
    _required_values_are_given,
    _values_are_in_range,
    _overlapping_entries_agree,
    _probabilities_sum_to_one,
    _minimums_are_below_maximums,
    _settings_are_in_range,
    _choices_are_known,
    _tables_are_for_their_products,
)
