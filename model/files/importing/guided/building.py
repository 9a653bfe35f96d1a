"""A case from a planner's tables, what was chosen for each column, and the answers so far."""

from collections.abc import Mapping, Sequence

from model.case.case import Case
from model.case.dimensions import PERIOD, PRODUCT, Dimension
from model.case.problems import InputError, Problem, Severity, errors_in
from model.case.schema import TABLE_OF
from model.checks.checking import check
from model.files.importing.guided.completing import completed_case, with_list_prices, with_working_hours
from model.files.importing.guided.entering import for_materials, with_forecast, with_series
from model.files.importing.guided.fields import Field
from model.files.importing.guided.lists import Lists
from model.files.importing.guided.naming import PlannerTable, known_names
from model.files.importing.guided.outcome import Outcome
from model.files.importing.guided.rows import KeyedTable, keyed_table
from model.files.importing.guided.series import ImportedSeries, series_of
from model.files.importing.guided.uses import CURRENCY, DESCRIPTION, FIGURE_USES, PARAMETER_OF, keys_for, parameter_of
from model.files.importing.guided.vocabulary import sense_of
from model.files.sheets.cells import is_number, text_of
from model.files.sheets.limits import check_model_size
from model.files.tables.layout import key_named
from model.files.tables.texts import Texts
from model.plan.import_mapping import OPEN, UNUSED, ColumnChoice
from model.text.numbers import currency_shown
from model.text.wording import PLAIN, Wording

Choices = Mapping[Field, ColumnChoice]

_MEASURED_AGAINST = ("list_price", "purchase_price", "recipe", "unit_cost", "working_hours", "wage")
"""Figures that others are given as a share of, so they are entered first."""


def built_case(
    tables: Sequence[PlannerTable],
    choices: Choices,
    answers: Mapping[str, float],
    decimal_mark: str | None = None,
    words: Wording = PLAIN,
) -> Outcome:
    outcome = Outcome(answers, words)
    keyed = [keyed_table(table, choices) for table in tables]
    used = [table for table in keyed if table.figures]
    _refuse_dropped_names(tables, used, choices)
    lists = Lists(keyed, outcome)
    if not lists.names[PRODUCT] or not lists.names[PERIOD]:
        cause = "No column is read as a forecast by product and period."
        remedy = "On the sheet with the forecast, choose Product for the names and Forecast for the figures."
        outcome.problems.append(Problem(cause=cause, remedy=remedy))
    else:
        try:
            check_model_size(tables[0].block.path.name, lists.names, ["recipes"] if lists.kinds else [])
            outcome.case = _case(keyed, lists, series_of(used, lists, decimal_mark, outcome), outcome)
        except InputError as error:
            outcome.problems += error.problems
    _warn_of_mixed_measures(used, outcome)
    outcome.problems += dict.fromkeys(problem for table in used for problem in table.findings.problems)
    if not errors_in(outcome.problems):
        outcome.case_problems = check(outcome.case)
    return outcome


def _case(tables: Sequence[KeyedTable], lists: Lists, found: list[ImportedSeries], outcome: Outcome) -> Case:
    described = lists.descriptions[PRODUCT]
    texts: Texts = {
        "description": {(name,): described[name] for name in lists.names[PRODUCT] if name in described},
        "kind": {(name,): kind for name, kind in lists.kinds.items()},
    }
    case = Case(lists.names, texts=texts).with_settings(currency=_currency(tables))
    if forecasts := [series for series in found if series.use == "forecast"]:
        case = with_forecast(case, forecasts, outcome)
    found = for_materials([series for series in found if series.use != "forecast"], case)
    # Parts are added to the whole, so they come after it.
    found.sort(key=lambda series: series.use in PARAMETER_OF)
    for parameter in (*_MEASURED_AGAINST, None):
        for series in found:
            own = parameter_of(series.use)
            if own == parameter or (parameter is None and own not in _MEASURED_AGAINST):
                case = with_series(case, series, outcome)
        if parameter == "list_price":
            case = with_list_prices(case, outcome)
        elif parameter == "working_hours":
            case = with_working_hours(case, found, outcome)
    return completed_case(case, found, outcome)


def _currency(tables: Sequence[KeyedTable]) -> str:
    fields = [(table, field, choice) for table in tables for field, choice in table.choices.items()]
    stated = (
        text_of(cell) for table, field, choice in fields if choice.use == CURRENCY for cell in field.cells(table.block)
    )
    shown = (
        currency_shown(text)
        for table, field, choice in fields
        if choice.use == "list_price"
        for text in (
            *(word for word in field.label.split() if "in money" in sense_of(word).meanings),
            *map(text_of, field.cells(table.block, 1)),
        )
    )
    return next(stated, "") or next(filter(None, shown), "")


def _refuse_dropped_names(tables: Sequence[PlannerTable], used: Sequence[KeyedTable], choices: Choices) -> None:
    """Without its column of plants or months, each figure of a table would go to all of them."""
    known = known_names(tables, {field: choice.use for field, choice in choices.items()})
    for table in used:
        wanted = {
            key: field
            for field, choice in table.figures.items()
            for key in keys_for(choice.use)
            if key not in (*table.keys, *dict(choice.names))
            and not (key is PERIOD and field.periods)
            and key.base is key
        }
        for field, choice in table.choices.items():
            if choice.use in (OPEN, UNUSED, DESCRIPTION) and not field.is_line and not field.periods:
                cells = [cell for cell in field.cells(table.block, 200) if not is_number(cell)]
                held = (
                    key
                    for key in wanted
                    if cells and (key_named(field.label) is key or any(map(known[key].matches, cells)))
                )
                if choice.use != DESCRIPTION and (key := next(held, None)):
                    cause = (
                        f"“{field.heading}” holds {key.list_name}, so without it each figure would go to all of them."
                    )
                    table.findings.error(cause, f"Read it as {key.label}.", table.block.header_row, field.columns[0])
        for field, choice in table.figures.items():
            _require_keys(table, field, choice)


def _require_keys(table: KeyedTable, field: Field, choice: ColumnChoice) -> None:
    given = {*table.keys, *dict(choice.names), *([PERIOD] if field.periods else [])}
    keys = TABLE_OF[parameter_of(choice.use)].keys
    needed: list[Dimension] = [key for key in keys if key in (Dimension.RIVAL, Dimension.MACHINE, Dimension.INPUT)]
    needed = [PRODUCT, PERIOD] if choice.use == "forecast" else [] if choice.use == "rival_follows" else needed
    if lacking := next((key for key in needed if key not in given), None):
        cause = f"“{field.heading}” is {FIGURE_USES[choice.use]}, but not for any {lacking.label.lower()}."
        table.findings.error(cause, f"Read a column as {lacking.label}, or choose whom it is for.", None)


def _warn_of_mixed_measures(tables: Sequence[KeyedTable], outcome: Outcome) -> None:
    measures = {
        measure
        for table in tables
        for field, choice in table.figures.items()
        if PRODUCT in keys_for(choice.use) and choice.use not in ("recipe", "purchase_price", "volume")
        for text in (field.label, *table.block.titles)
        for measure in sense_of(text).measures
    }
    if len(measures) > 1:
        cause = outcome.words.say(
            "The sheets count products in different ways: {names}.", names=", ".join(sorted(measures))
        )
        remedy = "Nothing is converted between them: give forecast, prices and times for the same unit."
        outcome.problems.append(Problem(cause=cause, remedy=remedy, severity=Severity.WARNING))
