"""The numbers that records give."""

import math
from collections.abc import Iterable

from model.case.resolution import ALL, Key
from model.files.sheets.cells import address, figure_in, text_of
from model.files.sheets.decimal_marks import DecimalMarkNeeded
from model.files.sheets.findings import Findings
from model.files.tables.records import Record
from model.text.numbers import AmbiguousNumber, NumberError, currency_shown, decimal_mark_shown, format_number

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
            value = figure_in(cell, decimal_mark, column.unit)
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
    _warn_of_starred_totals(findings, records, values)
    return values


def report_number(findings: Findings, error: NumberError, row: int, at: int, column: str, key: Key = ()) -> None:
    findings.doubt(column, key)
    if isinstance(error, AmbiguousNumber):
        text = text_of(findings.sheet.cell(row, at))
        problem = DecimalMarkNeeded(cause=str(error), remedy=error.remedy, column=column, key=key, text=text)
        findings.add(problem, row, at, kind=DecimalMarkNeeded)
    else:
        findings.error(str(error), error.remedy, row, at, column, key)


def _warn_of_starred_totals(findings: Findings, records: list[Record], values: Values) -> None:
    """Business programs mark a total with a star, which here means all."""
    above: dict[tuple[int, str], list[tuple[Key, float]]] = {}
    for row, at, column, key, _ in records:
        if (found := values.get((column.parameter, key))) is None:
            continue
        value, parts = found[0], above.setdefault((at, column.name), [])
        if parts and key.count(ALL) > parts[-1][0].count(ALL):
            covered = [part for each, part in parts if all(a in (ALL, b) for a, b in zip(key, each, strict=True))]
            if sum(part > 0 for part in covered) > 1 and math.isclose(value, sum(covered), rel_tol=1e-6):
                cause = f"This {ALL} row is likely a total, being the sum above it, but was read as all other names."
                findings.warn(cause, "If it is a total, delete it.", row, at, column.name)
        else:
            parts.append((key, value))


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
