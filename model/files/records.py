"""The rows of a sheet as records: which value of which key each cell gives."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from model.case.declarations import Column, Dimension, Table
from model.case.resolution import ALL, Key
from model.case.schema import TABLES
from model.files.cells import Cell, Fault, number_in, text_of
from model.files.findings import Findings
from model.files.layout import MEASURE, Holds, Layout, filled_rows, role_named
from model.files.layout_checks import Indexes
from model.files.name_index import NameIndex, is_total
from model.files.names import name_key, unguarded
from model.files.numbers import POINT, NumberError


class Record(NamedTuple):
    row: int
    at: int
    column: Column
    key: Key
    cell: Cell


def listed(name: str) -> str:
    """A name as a list writes it, behind an apostrophe if it would be taken for a row of totals or for all."""
    return f"'{name}" if _is_reserved(name) else name


def unlisted(text: str) -> str:
    return text[1:] if text.startswith("'") and _is_reserved(text) else unguarded(text)


def _is_reserved(name: str) -> bool:
    return name.lstrip("'") == ALL or is_total(name.lstrip("'"))


def data_rows(findings: Findings, layout: Layout) -> Iterator[int]:
    """The rows below the headings that have anything in a known column, and whose cells stand where they should."""
    sheet = findings.sheet
    known = [at for at, role in enumerate(layout.roles) if role]
    headings = sheet.rows[layout.header_row]
    for row in filled_rows(sheet, layout.header_row + 1):
        cells = sheet.rows[row]
        if all(sheet.merged.get((row, at), (row, at))[0] <= layout.header_row for at in known):
            continue
        if (len(known) > 1 and cells == headings) or all(sheet.cell(row, at) == "" for at in known):
            continue
        spare = [cell for at, cell in enumerate(cells) if at > known[0] and at not in known]
        if sheet.separator and len(cells) > len(headings) and any(text_of(cell)[:1].isdigit() for cell in spare):
            cause = f"The row has more cells than there are headings, so a “{sheet.separator}” may have split one."
            findings.error(cause, "Put such a number or name in quotation marks, or remove the extra cell.", row)
            findings.doubt()
        else:
            yield row


def list_records(findings: Findings, layout: Layout) -> tuple[dict[str, int], list[Record]]:
    """The names of a list, each with its row, and the values beside them."""
    sheet, table = findings.sheet, TABLES[findings.table]
    dimension = table.keys[0]
    at = layout.columns(Holds.KEY)[dimension]
    rows = list(data_rows(findings, layout))
    names: dict[str, int] = {}
    row_by_key: dict[str, int] = {}
    records: list[Record] = []
    for row in rows:
        cell = sheet.cell(row, at)
        name = ALL if name_key(text_of(cell)) == ALL else unlisted(text_of(cell))
        values = [
            Record(row, n, table.column(value), (name,), sheet.cell(row, n))
            for value, n in layout.columns(Holds.VALUE).items()
        ]
        if isinstance(cell, Fault):
            findings.error(cell.cause, cell.remedy, row, at, dimension)
            findings.doubt()
        elif not name_key(name):
            findings.error(f"The {dimension} has no name.", "Enter one, or delete the row.", row, at, dimension)
            findings.doubt()
        elif is_total(text_of(cell)) and values and records and _is_sum(values[0].cell, records):
            _leave_out_total(findings, row)
        elif (first := row_by_key.setdefault(name_key(name), row)) != row:
            if sheet.merged.get((row, at)) != (first, at) or any(
                (row, each.at) not in sheet.merged and each.cell != "" for each in values
            ):
                cause = f"“{name}” is a duplicate: row {first + 1} already lists “{text_of(sheet.cell(first, at))}”."
                findings.error(cause, "Remove one, or give them different names.", row, at, dimension)
                findings.doubt()
        else:
            records += [record for record in values if record.cell != ""]
            if name != ALL:
                names[name] = row
    return names, records


def _is_sum(cell: Cell, records: list[Record]) -> bool:
    for mark in (POINT, ","):
        try:
            total, *parts = (number_in(each, mark, allow_percent=True) for each in (cell, *(r.cell for r in records)))
        except NumberError:
            return False
        if len(parts) > 1 and math.isclose(total, sum(parts), rel_tol=1e-6):
            return True
    return False


def table_records(findings: Findings, layout: Layout, indexes: Indexes, unread: set[Dimension]) -> list[Record]:
    """The values of a table, long or wide. Names of the `unread` lists are not complained of: the list already is."""
    sheet, table = findings.sheet, TABLES[findings.table]
    key_columns = layout.columns(Holds.KEY)
    keys = [(indexes[key], key_columns.get(key)) for key in table.keys]
    values = [(table.column(name), at) for name, at in layout.columns(Holds.VALUE).items()]
    periods = layout.columns(Holds.PERIOD)
    _warn_of_rows_above(findings, layout, indexes)

    records = []
    for row in data_rows(findings, layout):
        matches = [(ALL,) if at is None else index.matches(sheet.cell(row, at)) for index, at in keys]
        if any(len(found) != 1 for found in matches):
            _report_keys(findings, row, keys, unread)
            continue
        key = tuple([found[0] for found in matches])
        if not periods:
            records += [Record(row, at, column, key, sheet.cell(row, at)) for column, at in values]
        elif column := _measure(findings, layout, table, row, key):
            axis = table.keys.index(Dimension.PERIOD)
            for period, at in periods.items():
                records.append(Record(row, at, column, (*key[:axis], period, *key[axis + 1 :]), sheet.cell(row, at)))
    return [record for record in records if record.cell != ""]


def _warn_of_rows_above(findings: Findings, layout: Layout, indexes: Indexes) -> None:
    """Sorting a sheet with its headings leaves data above them, where titles are expected."""
    keys = layout.columns(Holds.KEY).items()
    for row in range(layout.header_row):
        if keys and all(indexes[Dimension(key)].matches(findings.sheet.cell(row, at)) for key, at in keys):
            findings.warn("A row above the headings looks like data, and was left out.", "Move it below them.", row)


def _measure(findings: Findings, layout: Layout, table: Table, row: int, key: Key) -> Column | None:
    at = layout.columns(Holds.MEASURE).get(MEASURE)
    if at is None:
        return table.columns[0]
    text = text_of(findings.sheet.cell(row, at))
    role = role_named(table.name, text)
    if role and role.holds is Holds.VALUE:
        return table.column(role.name)
    if is_total(text):
        _leave_out_total(findings, row)
    elif any(findings.sheet.cell(row, n) != "" for n in layout.columns(Holds.PERIOD).values()):
        cause = f"“{text}” is not a value of this table." if text else "The row does not say which value it holds."
        findings.error(cause, f"Use {' or '.join(column.name for column in table.columns)}.", row, at, MEASURE)
        findings.doubt(key=key)
    return None


def _report_keys(
    findings: Findings, row: int, keys: list[tuple[NameIndex, int | None]], unread: set[Dimension]
) -> None:
    sheet = findings.sheet
    named = {at for index, at in keys if at is not None and index.matches(sheet.cell(row, at))}
    labels = [text_of(cell) for at, cell in enumerate(sheet.rows[row]) if at not in named]
    has_wrong_name = any(
        at is not None
        and at not in named
        and (text := text_of(sheet.cell(row, at)))
        and not (is_total(text) or index.is_subtotal(text))
        for index, at in keys
    )
    if not has_wrong_name and any(
        is_total(label) or any(index.is_subtotal(label) for index, _ in keys) for label in labels
    ):
        _leave_out_total(findings, row)
        return
    likely = [ALL if at is None else _report_key(findings, row, at, index, unread) for index, at in keys]
    findings.doubt(key=tuple(likely))


def _report_key(findings: Findings, row: int, at: int, index: NameIndex, unread: set[Dimension]) -> str:
    """Returns the name that was probably meant, or `ALL`."""
    cell, dimension = findings.sheet.cell(row, at), index.dimension
    matches, text = index.matches(cell), text_of(cell)
    if len(matches) == 1:
        return matches[0]
    if isinstance(cell, Fault):
        findings.error(cell.cause, cell.remedy, row, at, dimension)
    elif not text:
        findings.error(f"The {dimension} is empty.", f"Enter a name, or {ALL} for all.", row, at, dimension)
    elif matches:
        cause = f"“{text}” could be {' or '.join(f'“{name}”' for name in matches)}."
        findings.error(cause, f"Write it as in {dimension.list_name}.", row, at, dimension)
    elif dimension not in unread:
        close = index.nearest(text)
        remedy = f"Did you mean “{close}”? If not, add" if close else "Correct it, or add"
        cause = f"“{text}” is an unknown {dimension}."
        findings.error(cause, f"{remedy} it to {dimension.list_name}.", row, at, dimension)
    return ALL


def _leave_out_total(findings: Findings, row: int) -> None:
    findings.warn("This is a total row, and was left out.", "Delete it to be rid of this warning.", row)
