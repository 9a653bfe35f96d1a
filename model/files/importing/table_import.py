"""Brings one table from a sheet into an open case."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from itertools import islice
from pathlib import Path
from typing import Any
from unicodedata import normalize

from model.case.case import Case
from model.case.dimensions import Dimension
from model.case.edits.names import add_names
from model.case.edits.values import EditError
from model.case.problems import InputError, Problem, errors_in
from model.case.resolution import ALL, Key
from model.case.schema import TABLES
from model.case.settings import SETTINGS_TABLE
from model.checks.period_order import with_periods_sorted
from model.files.importing.sources import ARCHIVE_SHEET
from model.files.sheets.cells import Fault, ReadOptions, Sheet, refusal, text_of
from model.files.sheets.decimal_marks import decimal_marks
from model.files.sheets.findings import Findings
from model.files.sheets.limits import check_model_size
from model.files.sheets.name_index import Indexes, NameIndex, is_total
from model.files.sheets.opening import read_sheets
from model.files.tables.layout import (
    TABLE_NAMES,
    Holds,
    SheetLayout,
    cells_below,
    filled_rows,
    find_layout,
    is_heading,
    layout_at,
    share_of_names,
    table_named,
    with_keys_by_content,
)
from model.files.tables.layout_checks import checked_layout
from model.files.tables.records import Records, leave_out_total, list_records, table_records
from model.files.tables.settings_table import setting_records, settings_of
from model.files.tables.texts import texts_of
from model.files.tables.values import Values, values_of
from model.text.list_words import words_of
from model.text.names import name_key, unguarded
from model.text.periods import in_date_order


@dataclass(frozen=True, kw_only=True)
class ImportChoices:
    table: str
    layout: SheetLayout
    replaces: bool = True
    """Whether the values that the file has columns for are cleared first, or only overwritten where it gives one."""
    adds_names: bool = False
    """Whether unknown names join the case's lists. Those of an imported list always do."""
    decimal_mark: str | None = None


@dataclass(frozen=True)
class Imported:
    case: Case | None
    """None if the sheet has errors."""
    problems: list[Problem]
    value_count: int = 0
    removed_count: int = 0
    """Entries of the old case that are gone, other than by being overwritten."""
    new_names: Mapping[Dimension, list[str]] = field(default_factory=dict)


def import_sheets(path: Path, options: ReadOptions) -> list[Sheet]:
    """The sheets of a file that hold anything. Raises `InputError`."""
    sheets = read_sheets(path, options, lambda text: any(is_heading(table, text) for table in TABLE_NAMES))
    filled = [sheet for sheet in sheets if next(filled_rows(sheet), None) is not None and sheet.name != ARCHIVE_SHEET]
    if not filled:
        raise refusal(path.name, "The file is empty.", "Choose another.")
    return filled


def likeliest_table(case: Case, sheet: Sheet) -> str:
    """The table that the sheet is named after, or else the one whose headings fit it best."""
    indexes = _indexes(case)

    def fit(table: str) -> tuple[int, int, int]:
        layout = find_layout(sheet, table, indexes) or SheetLayout(0, ())
        shared = len(set(words_of(table)) & set(words_of(sheet.name)))
        return len(layout.columns(Holds.VALUE)), len(set(layout.roles) - {None}), shared

    usable = [name for name in TABLE_NAMES if name not in TABLES or case.demand_form in TABLES[name].used_with]
    return table_named(sheet.name) or max(usable, key=fit)


def proposed_layout(case: Case, sheet: Sheet, table: str, header_row: int | None = None) -> SheetLayout:
    """A column of known names is preferred to one that only has the heading: Product may stand beside SKU."""
    indexes = _indexes(case)
    layout = _by_headings(sheet, table, header_row, indexes)
    for key, at in layout.columns(Holds.KEY).items() if table in TABLES else ():
        if not share_of_names(cells_below(sheet, layout.header_row, at), Dimension(key), indexes):
            without = replace(layout, roles=(*layout.roles[:at], None, *layout.roles[at + 1 :]))
            if key in (other := with_keys_by_content(sheet, without, table, indexes)).columns(Holds.KEY):
                layout = other
    return layout


def _by_headings(sheet: Sheet, table: str, header_row: int | None, indexes: Indexes) -> SheetLayout:
    """Where no heading is known, the first row with several cells is taken for the headings."""
    if header_row is not None:
        return with_keys_by_content(sheet, layout_at(sheet, header_row, table, indexes), table, indexes)
    if layout := find_layout(sheet, table, indexes):
        return layout
    rows = islice(filled_rows(sheet), 20)
    first = max(rows, key=lambda row: len(set(sheet.rows[row]) - {""}) > 1, default=0)
    return with_keys_by_content(sheet, SheetLayout(first, ()), table, indexes)


def imported_table(case: Case, sheet: Sheet, choices: ImportChoices) -> Imported:
    findings = Findings(sheet, choices.table)
    layout = checked_layout(findings, _indexes(case), choices.layout)
    result = Imported(None, [])
    try:
        if layout and choices.table == SETTINGS_TABLE:
            result = _with_settings(case, findings, replace(choices, layout=layout))
        elif layout:
            result = _with_table(case, findings, replace(choices, layout=layout))
    except InputError as error:
        return Imported(None, list(error.problems))
    except EditError as error:
        findings.error(str(error), "Correct it in the file.", None)
    problems = findings.problems
    return replace(result, case=None if errors_in(problems) else result.case, problems=problems)


def _with_settings(case: Case, findings: Findings, choices: ImportChoices) -> Imported:
    sheet, records = findings.sheet, setting_records(findings, choices.layout)
    mark = decimal_marks({sheet: [each.cell for each in records if each.is_number]}, choices.decimal_mark)[sheet]
    given: dict[str, Any] = {name: value for name, (value, _) in settings_of(findings, records, mark).items()}
    return Imported(case.with_settings(**given), [], len(given))


def _with_table(case: Case, findings: Findings, choices: ImportChoices) -> Imported:
    sheet, table, layout = findings.sheet, TABLES[choices.table], choices.layout
    if not table.is_list and not layout.figure_columns:
        findings.error("No column is chosen for the values.", "Say above a column what it holds.", None)
        return Imported(None, [])

    records = Records()
    new_names: dict[Dimension, list[str]] = {}
    if table.is_list:
        listed, records = list_records(findings, layout)
        index = _indexes(case)[table.keys[0]]
        new = [name for name in listed if not index.matches(name)]
        new_names[index.dimension] = [name for name in new if not is_total(name)]
        for name in filter(is_total, new):
            leave_out_total(findings, listed[name])
    elif choices.adds_names:
        new_names = _unknown_names(sheet, layout, _indexes(case))
    new_names = {key: names for key, names in new_names.items() if names}
    check_model_size(
        sheet.file, {key: (*names, *new_names.get(key, ())) for key, names in case.names.items()}, [table.name]
    )
    for key, names in new_names.items():
        was_in_order = with_periods_sorted(case) is case
        case = add_names(case, key, in_date_order(names) if key is Dimension.PERIOD else names)
        case = with_periods_sorted(case) if was_in_order else case

    indexes = _indexes(case)
    if table.is_list:
        # A total row was not added, so it matches no name.
        matches = indexes[table.keys[0]].matches
        records.numbers = [each._replace(key=found) for each in records.numbers if (found := matches(each.key[0])[:1])]
        records.texts = [each._replace(key=found) for each in records.texts if (found := matches(each.key[0])[:1])]
    else:
        records = table_records(findings, layout, indexes, set())
    mark = decimal_marks({sheet: [each.cell for each in records.numbers]}, choices.decimal_mark)[sheet]
    values = values_of(findings, records.numbers, mark)
    for parameter, texts in texts_of(findings, records.texts).items():
        case = case.with_texts(parameter, texts)
    changed, removed = _with_values(case, values, replaces=choices.replaces and not table.is_list)
    return Imported(changed, [], len(values), removed, new_names)


def _with_values(case: Case, values: Values, *, replaces: bool) -> tuple[Case, int]:
    removed = 0
    for parameter in {parameter for parameter, _ in values}:
        given = {key: value for (each, key), (value, _) in values.items() if each == parameter}
        patterns = {tuple(name == ALL for name in key) for key in given}
        # A narrower entry that stayed would win over the imported one, which would then seem to have been ignored.
        gone = [
            key
            for key in case.entries[parameter]
            if key not in given and (replaces or any(_broadened(key, pattern) in given for pattern in patterns))
        ]
        removed += len(gone)
        case = case.with_entries(parameter, {**dict.fromkeys(gone), **given})
    return case, removed


def _broadened(key: Key, pattern: tuple[bool, ...]) -> Key:
    return tuple(ALL if is_all else name for name, is_all in zip(key, pattern, strict=True))


def _unknown_names(sheet: Sheet, layout: SheetLayout, indexes: Indexes) -> dict[Dimension, list[str]]:
    unknown = {}
    for key, at in layout.columns(Holds.KEY).items():
        index, heading = indexes[Dimension(key)], sheet.cell(layout.header_row, at)
        names: dict[str, str] = {}
        for cell in dict.fromkeys(sheet.cell(row, at) for row in range(layout.header_row + 1, len(sheet.rows))):
            if cell not in ("", heading) and not isinstance(cell, Fault) and not index.matches(cell):
                names.setdefault(name_key(text_of(cell)), normalize("NFC", unguarded(text_of(cell))))
        grown = NameIndex(index.dimension, (*index.names, *names.values()))
        unknown[index.dimension] = [name for name in names.values() if not grown.labels_total(name)]
    return unknown


def _indexes(case: Case) -> Indexes:
    return {key: NameIndex(key, case.names[key]) for key in Dimension}
