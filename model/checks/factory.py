"""Rules for making, buying, owing and staffing."""

from collections.abc import Iterator

import numpy as np

from model.case.declarations import ProductKind
from model.case.dimensions import PRODUCT, Dimension
from model.case.problems import Problem, Severity
from model.case.recipes import cycle_in
from model.case.resolution import ALL, NO_ENTRY
from model.case.schema import COLUMNS, TABLES
from model.checks.subject import Subject, figure


def _ranges_hold_a_whole_worker(subject: Subject) -> Iterator[Problem]:
    fewest, most = subject.case.values("min_workers"), subject.case.values("max_workers")
    if subject.case.settings.whole_workers:
        for key, index in subject.entries_behind("min_workers", (fewest <= most) & (np.ceil(fewest) > most)):
            cause = f"No whole number of workers lies between {figure(fewest[index])} and {figure(most[index])}."
            yield subject.problem("min_workers", key, cause, "Widen the range, or allow part of a worker.")


def _costed_options_are_allowed(subject: Subject) -> Iterator[Problem]:
    pairs = (
        ("overtime_cost", "overtime_limit"),
        ("bought_cost", "max_bought"),
        ("backlog_cost", "max_backlog"),
        ("shipping_cost", "max_shipped"),
    )
    for cost, limit in pairs:
        if not subject.case.entries[cost]:
            continue
        source = subject.case.resolved(cost).source
        # A cost entered for all is in use as soon as one of its cells has a limit.
        in_use = np.isin(source, source[subject.case.values(limit) > 0])
        for key, _ in subject.entries_behind(cost, (subject.case.values(cost) > 0) & ~in_use):
            cause = f"{COLUMNS[cost].label} is given, but its limit is still 0, so the plan cannot use it."
            remedy = f"Give “{COLUMNS[limit].label}” ({COLUMNS[limit].name}) a value above 0, or the word unlimited."
            yield subject.problem(cost, key, cause, remedy, Severity.WARNING)


def _recipes_have_no_cycle(subject: Subject) -> Iterator[Problem]:
    if subject.case.entries["recipe"] and (cycle := cycle_in(subject.inputs.recipe)):
        names = [subject.case.names[PRODUCT][i] for i in cycle]
        key = subject.case.resolved("recipe").entry_at((cycle[0], cycle[1])) or ()
        cause = f"The recipes go round in a circle: {' uses '.join(names)}."
        yield subject.problem("recipe", key, cause, "Remove one of these inputs.")


def _components_have_a_source_and_a_cost(subject: Subject) -> Iterator[Problem]:
    inputs, names = subject.inputs, subject.case.names[PRODUCT]
    for i in np.flatnonzero(subject.case.is_of_kind(ProductKind.COMPONENT)).tolist():
        if not inputs.max_make[i].any() and not inputs.max_bought[i].any():
            cause = f"The component {names[i]} can be neither made nor bought, so only its starting stock can be used."
            remedy = "Let a plant make it, or allow buying it in."
            key = subject.case.resolved("max_make").entry_at((i, 0, 0)) or ()
            yield subject.problem("max_make", key, cause, remedy, Severity.WARNING)
        has_cost = subject.case.resolved("unit_cost").source[i] != NO_ENTRY
        if inputs.max_make[i].any() and not (has_cost.any() or inputs.recipe[i].any() or inputs.labour_hours[i].any()):
            cause = f"The component {names[i]} has no unit cost, recipe or labour time, so it is free to make."
            remedy = "Give it a unit cost, even if that is 0, or a recipe."
            yield subject.problem("unit_cost", (names[i], ALL, ALL, ALL, ALL), cause, remedy, Severity.WARNING)
    is_component = subject.case.is_of_kind(ProductKind.COMPONENT)[:, None, None]
    is_free = is_component & (inputs.max_bought > 0) & (subject.case.resolved("bought_cost").source == NO_ENTRY)
    cause = "Buying in is allowed for {cell} but has no cost, so the component is free."
    yield from subject.problems(
        "max_bought", is_free, cause, "Give it a purchase cost, even if that is 0.", Severity.WARNING
    )


def _batches_fit(subject: Subject) -> Iterator[Problem]:
    most = subject.case.values("max_make")
    cause = "The smallest batch ({value}) for {cell} is more than can be made there, so none will be."
    is_too_large = (most > 0) & (subject.case.values("min_batch") > most)
    yield from subject.problems(
        "min_batch", is_too_large, cause, "Lower it, or raise the most that can be made.", Severity.WARNING
    )


def _only_sold_products_are_owed(subject: Subject) -> Iterator[Problem]:
    entries, is_sold = (
        subject.case.entries["initial_owed"],
        dict(zip(subject.case.names[PRODUCT], subject.inputs.is_sold, strict=True)),
    )
    for key, units in entries.items():
        if units and key[0] != ALL and not is_sold[key[0]]:
            cause = f"{key[0]} is not sold, so none of it can be owed."
            yield subject.problem("initial_owed", key, cause, "Remove the figure, or change the product's kind.")


def _lines_are_listed(subject: Subject) -> Iterator[Problem]:
    for table in (TABLES["machine_times"], TABLES["machine_capacity"]):
        if subject.case.has_entries(table) and not subject.case.names[Dimension.MACHINE]:
            cause = "The case has no lines, so this table is not used."
            yield subject.table_problem(table, cause, "List the lines in the table machines.", Severity.WARNING)


RULES = (
    _ranges_hold_a_whole_worker,
    _costed_options_are_allowed,
    _recipes_have_no_cycle,
    _components_have_a_source_and_a_cost,
    _batches_fit,
    _only_sold_products_are_owed,
    _lines_are_listed,
)
