"""A case inside a project file: the CSV tables of a case folder, read back to the letter.

Unlike a planner's files, nothing here is trimmed, matched or guessed, so that even a wrong case returns as it was.
"""

import csv
import io
import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any

from model.case.case import Case
from model.case.dimensions import LISTS, Dimension
from model.case.resolution import ALL, Key
from model.case.schema import TABLE_OF, TABLE_OF_TEXT, TABLES
from model.case.settings import SETTINGS, SETTINGS_TABLE, SettingKind, Settings
from model.case.what_ifs import WHAT_IFS_TABLE
from model.files.sheets.limits import FILE_BYTES, check_model_size
from model.files.tables.case_grids import case_grids
from model.files.tables.grids import CsvStyle, csv_bytes
from model.files.tables.records import unlisted
from model.files.tables.settings_table import AUTO
from model.files.tables.what_ifs_table import stored_change
from model.text.names import unguarded
from model.text.numbers import POINT, parse_number


def packed_case(case: Case) -> dict[str, bytes]:
    return {f"{name}.csv": csv_bytes(grid, CsvStyle()) for name, grid in case_grids(case).items()}


def unpacked_case(file: str, members: Mapping[str, Callable[[], bytes]]) -> Case:
    """From each CSV file by name. Raises `ValueError` or `LookupError` if they are not as `packed_case` wrote them."""
    names: dict[Dimension, tuple[str, ...]] = dict.fromkeys(LISTS, ())
    entries: dict[str, dict[Key, float]] = {}
    texts: dict[str, dict[Key, str]] = {}
    for table in TABLES.values():
        if f"{table.name}.csv" not in members and (not table.is_list or table.keys[0].may_be_empty):
            continue
        headings, *rows = stored_rows(members[f"{table.name}.csv"]())
        count = len(table.keys)
        if headings[:count] != list(table.keys) or any(len(row) != len(headings) for row in rows):
            raise ValueError(f"the table {table.name} has the wrong columns")
        if table.is_list:
            names[table.keys[0]] = tuple(unlisted(row[0]) for row in rows if row[0] != ALL)
        keys = [tuple(map(unlisted if table.is_list else unguarded, row[:count])) for row in rows]
        for at, heading in enumerate(headings[count:], start=count):
            cells = {key: row[at] for key, row in zip(keys, rows, strict=True) if row[at]}
            if heading in (column.name for column in table.texts):
                texts[table.text_column(heading).parameter] = {key: unguarded(text) for key, text in cells.items()}
            else:
                entries[table.column(heading).parameter] = {
                    key: parse_number(text, POINT) for key, text in cells.items()
                }

    check_model_size(file, names, [name.removesuffix(".csv") for name in members])
    keys_given: dict[str, Iterable[Key]] = {**entries, **texts}
    for parameter, given in keys_given.items():
        table = (TABLE_OF | TABLE_OF_TEXT)[parameter]
        for axis, key in enumerate(table.keys):
            if unknown := {each[axis] for each in given} - {ALL, *names[key.base]}:
                raise ValueError(f"the table {table.name} names the unknown {key} {min(unknown)}")
    _, *settings = stored_rows(members[f"{SETTINGS_TABLE}.csv"]())
    case = Case(names, entries, Settings(**{name: _setting(name, text) for name, text in settings}), texts)
    if read := members.get(f"{WHAT_IFS_TABLE}.csv"):
        headings, *rows = stored_rows(read())
        return replace(case, what_ifs=tuple(stored_change(dict(zip(headings, row, strict=True)), case) for row in rows))
    return case


def stored_rows(data: bytes) -> list[list[str]]:
    # The limit is the module's and not the reader's, so it is only ever raised.
    csv.field_size_limit(max(csv.field_size_limit(), FILE_BYTES))
    return list(csv.reader(io.StringIO(data.decode("utf-8-sig", "surrogatepass"), newline=""), strict=True))


def _setting(name: str, text: str) -> Any:
    setting = SETTINGS[name]
    if setting.kind is SettingKind.YES_NO:
        return {"yes": True, "no": False}[text]
    if setting.kind in (SettingKind.TEXT, SettingKind.CHOICE):
        return next((choice for choice in setting.choices if choice == text), unguarded(text))
    if setting.kind is SettingKind.NUMBER_OR_AUTO and text == AUTO:
        return None
    return parse_number(text, POINT) if text else math.nan
