"""The texts and choices that records give."""

from collections.abc import Iterable

from model.case.declarations import TextColumn
from model.case.resolution import Key
from model.files.sheets.cells import Fault, text_of
from model.files.sheets.findings import Findings
from model.files.tables.records import TextRecord
from model.text.names import heading_key, unguarded

Texts = dict[str, dict[Key, str]]
"""By parameter and key."""


def texts_of(findings: Findings, records: Iterable[TextRecord]) -> Texts:
    by_column: dict[TextColumn, list[TextRecord]] = {}
    for record in records:
        if isinstance(record.cell, Fault):
            findings.error(record.cell.cause, record.cell.remedy, record.row, record.at, record.column.name)
        else:
            by_column.setdefault(record.column, []).append(record)
    return {
        column.parameter: _choices(findings, column, given)
        if column.choices
        else {record.key: unguarded(text_of(record.cell)) for record in given}
        for column, given in by_column.items()
    }


def _choices(findings: Findings, column: TextColumn, records: list[TextRecord]) -> dict[Key, str]:
    words = {heading_key(word): choice for choice, label in column.choices.items() for word in (choice, label)}
    unknown = [record for record in records if heading_key(text_of(record.cell)) not in words]
    remedy = f"Use {' or '.join(column.choices)}."
    if len(unknown) == len(records):
        # Planners have columns of their own with such headings, and those must not keep a case from opening.
        cause = f"Column “{column.name}” holds none of its choices, and was left out."
        findings.warn(cause, remedy, records[0].row, records[0].at, column.name)
        return {}
    for row, at, _, key, cell in unknown:
        findings.error(f"“{text_of(cell)}” is not a choice for {column.name}.", remedy, row, at, column.name, key)
    return {record.key: words[word] for record in records if (word := heading_key(text_of(record.cell))) in words}
