"""The rows of a sheet as records: which value of which key each cell gives."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from model.case.declarations import Column, Table, TextColumn
from model.case.dimensions import Dimension
from model.case.resolution import ALL, Key
from model.case.schema import TABLES
from model.files.sheets.cells import Cell, Fault, number_in, text_of
from model.files.sheets.findings import Findings
from model.files.sheets.name_index import Indexes, NameIndex, is_total
from model.files.tables.layout import MEASURE, Holds, SheetLayout, filled_rows, heading_at, role_named
from model.text.names import name_key, unguarded
from model.text.numbers import COMMA, POINT, NumberError

KeyColumns = list[tuple[NameIndex, int | None]]
"""For each key of a table, its names and its column, if it has one."""


class Record(NamedTuple):
    row: int
    at: int
    column: Column
    key: Key
    cell: Cell


class TextRecord(NamedTuple):
    row: int
    at: int
    column: TextColumn
    key: Key
    cell: Cell


@dataclass
class Records:
    numbers: list[Record] = field(default_factory=list)
    texts: list[TextRecord] = field(default_factory=list)


def listed(name: str) -> str:
    """A name as a list writes it, behind an apostrophe if it would be taken for a row of totals or for all."""
    return f"'{name}" if _is_reserved(name) else name


def unlisted(text: str) -> str:
    return text[1:] if text.startswith("'") and _is_reserved(text) else unguarded(text)


def _is_reserved(name: str) -> bool:
    return name.lstrip("'") == ALL or is_total(name.lstrip("'"))


def data_rows(findings: Findings, layout: SheetLayout) -> Iterator[int]:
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


def list_records(findings: Findings, layout: SheetLayout) -> tuple[dict[str, int], Records]:
    """The names of a list, each with its row, and the values beside them."""
    sheet, table = findings.sheet, TABLES[findings.table]
    dimension = table.keys[0]
    at = layout.columns(Holds.KEY)[dimension]
    names: dict[str, int] = {}
    row_by_key: dict[str, int] = {}
    records = Records()
    for row in data_rows(findings, layout):
        cell = sheet.cell(row, at)
        name = ALL if name_key(text_of(cell)) == ALL else unlisted(text_of(cell)).replace("\N{NO-BREAK SPACE}", " ")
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
        elif name == ALL and text_of(cell).startswith("'"):
            cause = f"{ALL} stands for all {dimension.list_name}, so it cannot be a name."
            findings.error(cause, "Choose another.", row, at, dimension)
        elif is_total(text_of(cell)) and values and _is_sum(values[0].cell, records.numbers):
            leave_out_total(findings, row)
        elif (first := row_by_key.setdefault(name_key(name), row)) != row:
            has_own_value = any(each.cell != "" and (row, each.at) not in sheet.merged for each in values)
            if has_own_value or sheet.merged.get((row, at)) != (first, at):
                cause = f"“{name}” is a duplicate: row {first + 1} already lists “{text_of(sheet.cell(first, at))}”."
                findings.error(cause, "Remove one, or give them different names.", row, at, dimension)
                findings.doubt()
        else:
            records.numbers += _filled(findings, values)
            records.texts += _text_records(findings, layout, row, (name,))
            if re.fullmatch(r"[?\s]*\?\?[?\s\d]*", name):
                cause = (
                    "The name is only question marks, as when a file is saved in a code page that lacks its letters."
                )
                findings.warn(cause, "Save it again from the workbook as “CSV UTF-8”.", row, at, dimension)
            if name != ALL:
                names[name] = row
    return names, records


def _is_sum(cell: Cell, records: list[Record]) -> bool:
    for mark in (POINT, COMMA):
        try:
            total, *parts = (number_in(each, mark, allow_percent=True) for each in (cell, *(r.cell for r in records)))
        except NumberError:
            return False
        if len(parts) > 1 and math.isclose(total, sum(parts), rel_tol=1e-6):
            return True
    return False


def table_records(findings: Findings, layout: SheetLayout, indexes: Indexes, unread: set[Dimension]) -> Records:
    """The values of a table, long or wide. Names of the `unread` lists draw no error, since the list has drawn one."""
    sheet, table = findings.sheet, TABLES[findings.table]
    key_columns = layout.columns(Holds.KEY)
    keys = [(indexes[key], key_columns.get(key)) for key in table.keys]
    figures = [(at, role, _names_over(table, layout, at)) for at in layout.figure_columns if (role := layout.roles[at])]
    values = {column.name: column for column in table.columns}
    is_wide = layout.across is not None
    _warn_of_rows_above(findings, layout, indexes)

    records, texts = [], []
    for row in data_rows(findings, layout):
        matches = [(ALL,) if at is None else index.matches(sheet.cell(row, at)) for index, at in keys]
        if any(len(found) != 1 for found in matches):
            _report_row(findings, layout, row, keys, unread)
            continue
        key = tuple([found[0] for found in matches])
        texts += _text_records(findings, layout, row, key)
        measure = _measure(findings, layout, table, row, key) if is_wide else None
        for at, role, names in figures if measure or not is_wide else ():
            own = tuple([names.get(axis, name) for axis, name in enumerate(key)]) if names else key
            records.append(Record(row, at, measure or values[role.name], own, sheet.cell(row, at)))
    return Records(_filled(findings, records), texts)


def _names_over(table: Table, layout: SheetLayout, at: int) -> dict[int, str]:
    """By axis, the names that the column's heading and the rows above it give."""
    names, role = dict(layout.scopes.get(at, {})), layout.roles[at]
    if role and role.holds is Holds.ACROSS:
        names[role.of] = role.name
    return {table.keys.index(key): name for key, name in names.items()}


def _text_records(findings: Findings, layout: SheetLayout, row: int, key: Key) -> list[TextRecord]:
    table, cell = TABLES[findings.table], findings.sheet.cell
    columns = layout.columns(Holds.TEXT).items() if table.texts else ()
    return [
        TextRecord(row, at, table.text_column(name), key, cell(row, at)) for name, at in columns if cell(row, at) != ""
    ]


def _filled(findings: Findings, records: list[Record]) -> list[Record]:
    for row, _, column, key, cell in records:
        if cell == "" and column.default is None:
            findings.blanks.setdefault((column.name, key), row + 1)
    return [record for record in records if record.cell != ""]


def _warn_of_rows_above(findings: Findings, layout: SheetLayout, indexes: Indexes) -> None:
    """Sorting a sheet with its headings leaves data above them, where titles are expected."""
    keys = layout.columns(Holds.KEY).items()
    for row in range(layout.header_row):
        if keys and all(indexes[Dimension(key)].matches(findings.sheet.cell(row, at)) for key, at in keys):
            findings.warn("A row above the headings looks like data, and was left out.", "Move it below them.", row)


def _measure(findings: Findings, layout: SheetLayout, table: Table, row: int, key: Key) -> Column | None:
    at = layout.columns(Holds.MEASURE).get(MEASURE)
    if at is None:
        return table.columns[0]
    text = text_of(findings.sheet.cell(row, at))
    role = role_named(table.name, text)
    if role and role.holds is Holds.VALUE:
        return table.column(role.name)
    if is_total(text):
        leave_out_total(findings, row)
    elif any(findings.sheet.cell(row, n) != "" for n in layout.figure_columns):
        cause = f"“{text}” is not a value of this table." if text else "The row does not say which value it holds."
        findings.error(cause, f"Use {' or '.join(column.name for column in table.columns)}.", row, at, MEASURE)
        findings.doubt(key=key)
    return None


def _report_row(findings: Findings, layout: SheetLayout, row: int, keys: KeyColumns, unread: set[Dimension]) -> None:
    """Say why a row whose names are not all known is not data."""
    sheet = findings.sheet
    given = [(index, at, sheet.cell(row, at)) for index, at in keys if at is not None]
    unknown = [(index, text_of(cell)) for index, _, cell in given if cell != "" and not index.matches(cell)]
    named = {at for index, at, cell in given if index.matches(cell)}
    labels = [text_of(cell) for at, cell in enumerate(sheet.rows[row]) if at not in named]
    values = [text_of(cell) for at in layout.figure_columns if (cell := heading_at(sheet, row, at)) != ""]

    if all(index.labels_total(text) for index, text in unknown) and any(
        index.labels_total(label) for index, _ in keys for label in labels
    ):
        leave_out_total(findings, row)
    elif not values and not named:
        findings.warn("The row has no value and no known name, and was left out as a note.", "Delete it.", row)
    elif not named and not unknown and not any(text[0].isdigit() for text in values):
        cause = f"The row has no names, and looks like a row of units ({values[0]})."
        findings.error(cause, "Delete it, and see that the figures are in the table's own units.", row)
    else:
        for index, at, _ in given:
            _report_key(findings, row, at, index, unread)
        known = [index.matches(sheet.cell(row, at))[0] if at is not None and at in named else ALL for index, at in keys]
        findings.doubt(key=tuple(known))


def _report_key(findings: Findings, row: int, at: int, index: NameIndex, unread: set[Dimension]) -> None:
    cell, dimension = findings.sheet.cell(row, at), index.dimension
    matches, text = index.matches(cell), text_of(cell)
    if isinstance(cell, Fault):
        cause, remedy = cell.cause, cell.remedy
    elif not text:
        cause, remedy = f"The {dimension} is empty.", f"Enter its name in every row. Only {ALL} means all."
    elif len(matches) > 1:
        cause = f"“{text}” could be {' or '.join(f'“{name}”' for name in matches)}."
        remedy = f"Write it as in {dimension.list_name}."
    elif matches or dimension in unread:
        return
    elif not index.names:
        unread.add(dimension)
        cause = f"“{text}” is an unknown {dimension.base}, since the table {dimension.list_name} is missing or empty."
        remedy = f"List the {dimension.list_name} there."
    else:
        close = index.nearest(text)
        cause = f"“{text}” is an unknown {dimension.base}."
        remedy = f"Did you mean “{close}”? If not, add" if close else "Correct it, or add"
        remedy += f" it to {dimension.list_name}."
    findings.error(cause, remedy, row, at, dimension)


def leave_out_total(findings: Findings, row: int) -> None:
    findings.warn("This is a total row, and was left out.", "Delete it to be rid of this warning.", row)
