"""The named rules that a case must pass before it is solved."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from model.arrays import Flags, Floats
from model.case.case import Case
from model.case.declarations import Dimension
from model.case.inputs import Inputs
from model.case.problems import InputError, Problem, Rows, Severity, errors_in
from model.case.resolution import ALL, NO_ENTRY, Key
from model.case.schema import COLUMNS, TABLE_OF
from model.case.settings import SETTINGS, SETTINGS_TABLE, Pricing, RiskMeasure
from model.market.rivals import answer_to

PROBABILITY_TOLERANCE = 1e-6
LARGEST_VALUE = 1e15
"""Beyond this a float no longer tells whole numbers apart reliably, and HiGHS refuses the coefficient."""

Index = tuple[int, ...]


def check(case: Case, rows: Rows | None = None) -> list[Problem]:
    """Every problem of the case, errors first. With `rows`, each cites the row of the file that it came from."""
    subject = _Subject(case, rows or {})
    problems = [problem for rule in _RULES for problem in rule(subject)]
    if not errors_in(problems):
        problems += _something_sells(subject)
    return sorted(problems, key=lambda problem: problem.severity is Severity.WARNING)


def checked_inputs(case: Case) -> Inputs:
    """The case as arrays. Raises `InputError` if it has errors."""
    problems = check(case)
    if errors_in(problems):
        raise InputError(problems)
    return Inputs.of(case)


@dataclass(frozen=True)
class _Subject:
    """The case being checked, and ways to point into it."""

    case: Case
    rows: Rows

    def problem(
        self, parameter: str, key: Key, cause: str, remedy: str, severity: Severity = Severity.ERROR
    ) -> Problem:
        return Problem(
            cause=cause,
            remedy=remedy,
            severity=severity,
            table=TABLE_OF[parameter].name,
            column=COLUMNS[parameter].name,
            key=key,
            row=self.rows.get((parameter, key)),
        )

    def setting_problem(self, name: str, cause: str, remedy: str) -> Problem:
        return Problem(cause=cause, remedy=remedy, table=SETTINGS_TABLE, column=name, row=self.rows.get((name, ())))

    def entries_behind(self, parameter: str, wrong: Flags) -> Iterator[tuple[Key, Index]]:
        """Each entry that gives a wrong cell its value, once, with the first such cell."""
        resolved = self.case.resolved(parameter)
        cells = np.argwhere(wrong)
        for first in np.sort(np.unique(resolved.source[wrong], return_index=True)[1]):
            index = tuple(cells[first].tolist())
            yield resolved.entry_at(index) or self.case.key_at(TABLE_OF[parameter].keys, index), index

    def cell(self, parameter: str, index: Index) -> str:
        return ", ".join(self.case.key_at(TABLE_OF[parameter].keys, index))

    def entry(self, parameter: str, key: Key) -> str:
        row = self.rows.get((parameter, key))
        names = ", ".join(name for name in key if name != ALL) or "all"
        return f"row {row} ({names})" if row else f"the entry for {names}"


def _figure(value: float) -> str:
    return f"{value:.12g}"


def _lists_have_names(subject: _Subject) -> Iterator[Problem]:
    for dimension, names in subject.case.names.items():
        if not names and dimension is not Dimension.RIVAL:
            yield Problem(
                cause=f"There is no {dimension}.",
                remedy="Add at least one.",
                table=dimension.list_name,
                column=dimension,
            )


def _required_values_are_given(subject: _Subject) -> Iterator[Problem]:
    for parameter, column in COLUMNS.items():
        if column.default is None:
            missing = subject.case.resolved(parameter).source == NO_ENTRY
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


def _values_are_in_range(subject: _Subject) -> Iterator[Problem]:
    for parameter, column in COLUMNS.items():
        for key, value in subject.case.entries[parameter].items():
            if not 0 <= value <= LARGEST_VALUE and not (column.is_limit and value == math.inf):
                yield subject.problem(parameter, key, *_out_of_range(column.label, value))


def _out_of_range(label: str, value: float) -> tuple[str, str]:
    if math.isnan(value):
        return f"{label} is not a number (NaN).", "Enter a number."
    if value < 0:
        return f"{label} is negative ({_figure(value)}).", "Enter 0 or more."
    if math.isinf(value):
        return f"{label} cannot be unlimited.", "Enter a number."
    return (
        f"{label} is too large to compute with ({_figure(value)}).",
        f"Keep it within {LARGEST_VALUE:g}: use a larger unit, or the word unlimited for a limit.",
    )


def _overlapping_entries_agree(subject: _Subject) -> Iterator[Problem]:
    for parameter, entries in subject.case.entries.items():
        for first, second in subject.case.resolved(parameter).conflicts:
            cause = (
                f"Two entries overlap and neither is narrower: {subject.entry(parameter, first)} gives "
                f"{_figure(entries[first])}, and {subject.entry(parameter, second)} gives {_figure(entries[second])}."
            )
            yield subject.problem(parameter, second, cause, "Remove one, or give the overlap a value of its own.")


def _probabilities_sum_to_one(subject: _Subject) -> Iterator[Problem]:
    probabilities = subject.case.values("probability")
    if probabilities.size and abs(probabilities.sum() - 1) > PROBABILITY_TOLERANCE:
        cause = f"The probabilities sum to {_figure(probabilities.sum())}, not 1."
        yield subject.problem("probability", (), cause, "Change them so that they sum to 1.")


def _minimums_are_below_maximums(subject: _Subject) -> Iterator[Problem]:
    pairs = (("min_price", "max_price"), ("rival_min_price", "rival_max_price"), ("min_workers", "max_workers"))
    for lower, upper in pairs:
        lowest, highest = subject.case.values(lower), subject.case.values(upper)
        for key, index in subject.entries_behind(lower, (lowest > highest) & (highest >= 0)):
            cause = (
                f"{COLUMNS[lower].label} ({_figure(lowest[index])}) is above {COLUMNS[upper].label.lower()} "
                f"({_figure(highest[index])}) for {subject.cell(lower, index)}."
            )
            yield subject.problem(lower, key, cause, "Lower the one or raise the other.")


def _plants_share_a_price(subject: _Subject) -> Iterator[Problem]:
    lowest, highest = subject.case.values("min_price"), subject.case.values("max_price")
    if subject.case.settings.pricing != Pricing.COMMON or not lowest.size:
        return
    each_is_sound = (lowest <= highest).all(axis=1, keepdims=True)
    above_another = each_is_sound & (lowest > highest.min(axis=1, keepdims=True))
    for key, (i, j, t) in subject.entries_behind("min_price", above_another):
        other = int(highest[i, :, t].argmin())
        cause = (
            f"The plants' price ranges share no common price: {subject.cell('min_price', (i, j, t))} starts at "
            f"{_figure(lowest[i, j, t])}, but {subject.case.names[Dimension.PLANT][other]} ends at "
            f"{_figure(highest[i, other, t])}."
        )
        remedy = "Make the ranges overlap, or give each plant its own price (pricing = per_plant)."
        yield subject.problem("min_price", key, cause, remedy)


def _ranges_hold_a_price_step(subject: _Subject) -> Iterator[Problem]:
    case, step = subject.case, subject.case.settings.price_step
    if not 0 < step < math.inf or not case.values("min_price").size:
        return
    lowest, highest = Inputs.of(case.with_settings(price_step=0)).price_range
    lowest_step, highest_step = Inputs.of(case).price_range
    for key, index in subject.entries_behind("min_price", (lowest <= highest) & (lowest_step > highest_step)):
        cause = (
            f"No multiple of the price step ({_figure(step)}) lies between {_figure(lowest[index])} and "
            f"{_figure(highest[index])} for {subject.cell('min_price', index)}."
        )
        yield subject.problem("min_price", key, cause, "Widen the range or change the price step.")


def _ranges_hold_a_whole_worker(subject: _Subject) -> Iterator[Problem]:
    fewest, most = subject.case.values("min_workers"), subject.case.values("max_workers")
    if subject.case.settings.whole_workers:
        for key, index in subject.entries_behind("min_workers", (fewest <= most) & (np.ceil(fewest) > most)):
            cause = f"No whole number of workers lies between {_figure(fewest[index])} and {_figure(most[index])}."
            yield subject.problem("min_workers", key, cause, "Widen the range, or allow part of a worker.")


def _rivals_react_to_their_price(subject: _Subject) -> Iterator[Problem]:
    for key, _ in subject.entries_behind("rival_own_slope", subject.case.values("rival_own_slope") == 0):
        cause = "A rival's own slope is 0, so its sales would not depend on its price."
        yield subject.problem("rival_own_slope", key, cause, "Enter a slope above 0.")


def _settings_are_in_range(subject: _Subject) -> Iterator[Problem]:
    settings = subject.case.settings
    for name in ("risk_weight", "oversupply_penalty", "price_step"):
        value = getattr(settings, name)
        if value is not None and not 0 <= value <= LARGEST_VALUE:
            yield subject.setting_problem(name, *_out_of_range(f"{SETTINGS[name].label} ({name})", value))
    if not 0 <= settings.cvar_level < 1:
        cause = f"The CVaR level is {_figure(settings.cvar_level)}."
        yield subject.setting_problem("cvar_level", cause, "Enter a share from 0 to below 1, such as 0.8.")
    for name, allowed in (("risk_measure", RiskMeasure), ("pricing", Pricing)):
        if (value := getattr(settings, name)) not in list(allowed):
            yield subject.setting_problem(name, f"'{value}' is not a choice here.", f"Use {' or '.join(allowed)}.")


def _costed_options_are_allowed(subject: _Subject) -> Iterator[Problem]:
    pairs = (("overtime_cost", "overtime_limit"), ("bought_cost", "max_bought"), ("backlog_cost", "max_backlog"))
    for cost, limit in pairs:
        source = subject.case.resolved(cost).source
        # A cost entered for all is in use as soon as one of its cells has a limit.
        in_use = np.isin(source, source[subject.case.values(limit) > 0])
        for key, _ in subject.entries_behind(cost, (subject.case.values(cost) > 0) & ~in_use):
            cause = f"{COLUMNS[cost].label} is given, but its limit is still 0, so the plan cannot use it."
            remedy = f"Give “{COLUMNS[limit].label}” ({COLUMNS[limit].name}) a value above 0, or the word unlimited."
            yield subject.problem(cost, key, cause, remedy, Severity.WARNING)


def _something_sells(subject: _Subject) -> Iterator[Problem]:
    """Runs only on a case with no errors, since it needs the rivals' answer."""
    inputs = Inputs.of(subject.case)
    lowest, highest = inputs.price_range
    # The rivals' price never falls as ours rises, so no allowed price sells more than this.
    rival_price: Floats = answer_to(inputs, highest).lowest_price[:, None]
    most = inputs.base_demand - inputs.own_slope * lowest + inputs.cross_slope * rival_price
    priced_out = (most <= 0) & (inputs.base_demand > 0) & (inputs.demand.max(axis=2)[:, None] > 0)
    for key, index in subject.entries_behind("min_price", priced_out):
        cause = f"Nothing sells at any price from {_figure(lowest[index])} up for {subject.cell('min_price', index)}."
        remedy = "Check that the price bounds and the demand curve use the same units."
        yield subject.problem("min_price", key, cause, remedy, Severity.WARNING)


_RULES: tuple[Callable[[_Subject], Iterator[Problem]], ...] = (
    _lists_have_names,
    _required_values_are_given,
    _values_are_in_range,
    _overlapping_entries_agree,
    _probabilities_sum_to_one,
    _minimums_are_below_maximums,
    _plants_share_a_price,
    _ranges_hold_a_price_step,
    _ranges_hold_a_whole_worker,
    _rivals_react_to_their_price,
    _settings_are_in_range,
    _costed_options_are_allowed,
)
