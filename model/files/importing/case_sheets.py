"""A case from its sheets, with every problem of reading and checking it."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import Any

from model.case.case import Case
from model.case.dimensions import LISTS, Dimension
from model.case.problems import Problem, Rows
from model.case.resolution import Key
from model.case.schema import TABLE_OF, TABLES
from model.case.settings import SETTINGS_TABLE, Settings
from model.case.what_ifs import WHAT_IFS_TABLE
from model.checks.checking import check
from model.checks.gaps import FLATTERING
from model.files.importing.own_sheets import is_own_sheet, left_out
from model.files.sheets.cells import Cell, ReadOptions, Sheet, text_of
from model.files.sheets.decimal_marks import decimal_marks
from model.files.sheets.findings import Findings
from model.files.sheets.limits import check_model_size
from model.files.sheets.name_index import NameIndex, is_total
from model.files.tables.layout_checks import checked_layout
from model.files.tables.records import Records, list_records, table_records
from model.files.tables.settings_table import SettingRecord, setting_records, settings_of
from model.files.tables.texts import Texts, texts_of
from model.files.tables.values import values_of
from model.files.tables.what_ifs_table import read_what_ifs
from model.text.numbers import format_number


@dataclass(frozen=True)
class Draft:
    """As much of a case as could be read, and where each part of it came from."""

    case: Case
    rows: Rows
    findings: Mapping[str, Findings]
    unread: Collection[str]
    """Tables whose files could not be opened."""
    left_out: tuple[Problem, ...] = ()
    """A warning for each sheet that only has the name of a table."""

    @property
    def problems(self) -> list[Problem]:
        return [*self.left_out, *(problem for findings in self.findings.values() for problem in findings.problems)]

    def checked(self, overrides: Mapping[str, Any] | None = None) -> list[Problem]:
        """What the checks find, with file and row, less the echoes of what could not be read."""
        overrides = overrides or {}
        rows = {place: row for place, row in self.rows.items() if place[0] not in overrides}
        problems = []
        for problem in check(self.case.with_settings(**overrides), rows):
            findings = self.findings.get(problem.table)
            if problem.table in self.unread or (findings and findings.explains(problem)):
                continue
            if problem.table == SETTINGS_TABLE and (findings is None or problem.column in overrides):
                problems.append(problem)
            elif findings is None:
                problems.append(replace(problem, remedy=f"The table {problem.table} is missing: add it."))
            else:
                problems.append(findings.placed(problem))
        return problems


def draft_case(source: str, sheets: Mapping[str, Sheet], options: ReadOptions, unread: Collection[str] = ()) -> Draft:
    """Read the sheets, given by table. Raises `InputError` only if the case is too large."""
    draft = _without_own_sheets(source, sheets, options, unread)
    if WHAT_IFS_TABLE not in sheets:
        return draft
    findings = Findings(sheets[WHAT_IFS_TABLE], WHAT_IFS_TABLE)
    case = replace(draft.case, what_ifs=read_what_ifs(findings, draft.case, options.decimal_mark))
    return replace(draft, case=case, findings={**draft.findings, WHAT_IFS_TABLE: findings})


def _without_own_sheets(
    source: str, sheets: Mapping[str, Sheet], options: ReadOptions, unread: Collection[str]
) -> Draft:
    draft = _draft(source, sheets, options, unread)
    if not draft.case.has_entries(TABLES["curves"]):
        return draft
    indexes = {key: NameIndex(key, draft.case.names[key]) for key in Dimension}
    if own := {name: left_out(each) for name, each in draft.findings.items() if is_own_sheet(each, indexes)}:
        draft = _draft(source, {name: sheet for name, sheet in sheets.items() if name not in own}, options, unread)
    return replace(draft, left_out=tuple(own.values()))


def warn_of_bare_headings(draft: Draft) -> None:
    """An export that went wrong often leaves only the headings."""
    for name, findings in draft.findings.items():
        columns = TABLES[name].columns if name in TABLES and not TABLES[name].is_list else ()
        flattering = [column for column in columns if column.parameter in FLATTERING]
        if flattering and not findings.problems and not draft.case.has_entries(TABLES[name]):
            cause = (
                f"The table has headings but no figures, so {flattering[0].name} counts as "
                f"{format_number(flattering[0].default or 0)} everywhere."
            )
            findings.warn(cause, "Fill it in, or remove it.", None)


def _draft(source: str, sheets: Mapping[str, Sheet], options: ReadOptions, unread: Collection[str]) -> Draft:
    findings = {name: Findings(sheets[name], name) for name in (*TABLES, SETTINGS_TABLE) if name in sheets}
    names, records = _read_lists(findings)
    check_model_size(source, {key: tuple(listed) for key, listed in names.items()}, sheets)
    indexes = {key: NameIndex(key, tuple(names[key.base])) for key in Dimension}
    # With no names to match, every row of every table would be complained of.
    unread_lists = {
        key
        for key in Dimension
        if not names[key.base]
        and (key.list_name in unread or (key.list_name in findings and findings[key.list_name].doubts))
    }

    settings: list[SettingRecord] = []
    for name, each in findings.items():
        if (name == SETTINGS_TABLE or not TABLES[name].is_list) and (layout := checked_layout(each, indexes)):
            if name == SETTINGS_TABLE:
                settings = setting_records(each, layout)
            else:
                records[name] = table_records(each, layout, indexes, unread_lists)

    numbers: dict[Sheet, list[Cell]] = {sheets[name]: [each.cell for each in records[name].numbers] for name in records}
    if settings:
        numbers[sheets[SETTINGS_TABLE]] = [record.cell for record in settings if record.is_number]
    marks = decimal_marks(numbers, options.decimal_mark)

    entries: dict[str, dict[Key, float]] = defaultdict(dict)
    rows: dict[tuple[str, Key], int] = {}
    texts: Texts = {}
    for name, read in records.items():
        texts |= texts_of(findings[name], read.texts)
        for (parameter, key), (value, row) in values_of(findings[name], read.numbers, marks[sheets[name]]).items():
            entries[parameter][key], rows[parameter, key] = value, row
    given: dict[str, Any] = {}
    if settings:
        mark = marks[sheets[SETTINGS_TABLE]]
        for name, (chosen, row) in settings_of(findings[SETTINGS_TABLE], settings, mark).items():
            given[name], rows[name, ()] = chosen, row

    case = Case({key: tuple(listed) for key, listed in names.items()}, dict(entries), Settings(**given), texts)
    for dimension, listed in names.items():
        if len(listed) > 1:
            _question_last_name(findings[dimension.list_name], case, dimension, listed)
    if Dimension.RIVAL.list_name not in (*sheets, *unread):
        _warn_of_unlisted_rivals(findings, case)
    return Draft(case, rows, findings, unread)


def _read_lists(findings: Mapping[str, Findings]) -> tuple[dict[Dimension, dict[str, int]], dict[str, Records]]:
    no_names = {key: NameIndex(key, ()) for key in Dimension}
    names: dict[Dimension, dict[str, int]] = {key: {} for key in LISTS}
    records: dict[str, Records] = {}
    for key in LISTS:
        if (each := findings.get(key.list_name)) and (layout := checked_layout(each, no_names)):
            names[key], records[key.list_name] = list_records(each, layout)
    return names, records


def _question_last_name(findings: Findings, case: Case, key: Dimension, rows: Mapping[str, int]) -> None:
    """A total or a footnote below a list would become a name, and inherit every value that was entered for all."""
    *_, (_, row_before), (name, row) = rows.items()
    is_used = any(
        entry[axis] == name
        for parameter, table in TABLE_OF.items()
        for axis, each in enumerate(table.keys)
        if each.base is key and not table.is_list
        for entry in case.entries[parameter]
    )
    if is_total(name) and name in map(text_of, findings.sheet.rows[row]):
        remedy = f"Delete it. If it is a name, put an apostrophe before it in this list: '{name}."
        if is_used:
            findings.warn(f"“{name}” looks like a total row, but was read as a {key}.", remedy, row, column=key)
        else:
            findings.error(f"“{name}” looks like a total row.", remedy, row, column=key)
    elif not is_used and row > row_before + 1 and len([cell for cell in findings.sheet.rows[row] if cell != ""]) == 1:
        cause = f"“{name}” stands apart below the list and no other table names it, but it was read as a {key}."
        findings.warn(cause, "If it is a note, delete it.", row, column=key)


def _warn_of_unlisted_rivals(findings: Mapping[str, Findings], case: Case) -> None:
    for table in ("rival_curves", "rival_prices"):
        if case.has_entries(TABLES[table]):
            cause = "There is no table rivals, so the case has no rivals and this table is not used."
            findings[table].warn(cause, "List the rivals in a table rivals.", None)
