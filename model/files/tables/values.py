"""The numbers that records give."""

from collections.abc import Iterable

from model.case.resolution import Key
from model.files.sheets.cells import address, number_in, text_of
from model.files.sheets.decimal_marks import DecimalMarkNeeded
from model.files.sheets.findings import Findings
from model.files.tables.records import Record
from model.text.numbers import AmbiguousNumber, NumberError, currency_shown, decimal_mark_shown, format_number
from model.text.units import Unit

Values = dict[tuple[str, Key], tuple[float, int]]
"""Each value and its row, counted from 1, by parameter and key."""


def values_of(findings: Findings, records: Iterable[Record], decimal_mark: str | None) -> Values:
    values: Values = {}
    records = list(records)
    for row, at, column, key, cell in records:
        try:
            if origin := findings.sheet.merged.get((row, at)):
                cause = f"{address(*origin)} is merged over several cells, so its value may be for each or for all."
                raise NumberError(cause, "Unmerge them and give each its value.")
            value = number_in(cell, decimal_mark, allow_percent=column.unit is Unit.SHARE)
        except NumberError as error:
            report_number(findings, error, row, at, column.name, key)
            continue
        if (column.parameter, key) not in values:
            values[column.parameter, key] = value, row + 1
            continue
        earlier, earlier_row = values[column.parameter, key]
        if earlier == value:
            cause = "This row is a duplicate of an earlier one with the same value. It counts once."
            findings.warn(cause, "Remove it, or add the two up in one row.", row, at, column.name)
        else:
            cause = (
                f"Duplicate rows disagree: row {earlier_row} gives {format_number(earlier)}, "
                f"and row {row + 1} gives {format_number(value)}."
            )
            findings.error(cause, "Remove one of them.", row, at, column.name, key)
    _warn_of_mixed_styles(findings, records)
    return values


def report_number(findings: Findings, error: NumberError, row: int, at: int, column: str, key: Key = ()) -> None:
    findings.doubt(column, key)
    if isinstance(error, AmbiguousNumber):
        text = text_of(findings.sheet.cell(row, at))
        problem = DecimalMarkNeeded(cause=str(error), remedy=error.remedy, column=column, key=key, text=text)
        findings.add(problem, row, at, kind=DecimalMarkNeeded)
    else:
        findings.error(str(error), error.remedy, row, at, column, key)


def _warn_of_mixed_styles(findings: Findings, records: list[Record]) -> None:
    texts = {record.cell: record for record in reversed(records) if isinstance(record.cell, str)}
    styles = (
        (decimal_mark_shown, "decimal marks", "Check that both are read as you meant."),
        (currency_shown, "currencies", "Nothing is converted: give all sums in one currency."),
    )
    for style_of, what, remedy in styles:
        examples = {style: record for text, record in texts.items() if (style := style_of(text))}
        if len(examples) > 1:
            first, second, *_ = sorted(examples.values(), key=lambda record: record[:2])
            cause = f"The table mixes {what}: “{first.cell}” in row {first.row + 1}, and “{second.cell}”."
            findings.warn(cause, remedy, second.row, second.at, second.column.name)
