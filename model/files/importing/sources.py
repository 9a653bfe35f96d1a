"""Finds the sheet of each table in a folder or a workbook, and the saved plans that travel with them."""

import base64
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from model.case.problems import InputError, Problem, Severity
from model.case.what_ifs import WHAT_IFS_TABLE
from model.files.atomic import unfinished_writes
from model.files.importing.own_sheets import LATER_TABLES
from model.files.sheets import limits
from model.files.sheets.cells import ReadOptions, Sheet, refusal, text_of
from model.files.sheets.csv_sheet import read_csv
from model.files.sheets.opening import TEXT_SUFFIXES, WORKBOOK_SUFFIXES, holds_workbook
from model.files.sheets.workbook_sheets import read_workbook
from model.files.tables.layout import TABLE_NAMES, filled_rows, is_heading, table_named
from model.text.names import heading_key, name_key, nearest

HELP_SHEET = "help"
ARCHIVE_SHEET = "plan_archive"
ARCHIVE_FILE = "plan_archive.firstmove"
ARCHIVE_FIRST_ROW = 2


@dataclass
class SourceSheets:
    sheets: dict[str, Sheet] = field(default_factory=dict)
    """By table."""
    unread: set[str] = field(default_factory=set)
    """Tables that are there but could not be opened."""
    problems: list[Problem] = field(default_factory=list)
    archive: tuple[str, bytes] | None = None
    """The label and content of a project file that holds the saved plans."""
    has_help: bool = False
    """A workbook written for filling in has a help sheet, and headings for the tables that are not used."""

    def add(self, table: str, sheet: Sheet) -> None:
        if (first := self.sheets.setdefault(table, sheet)) is not sheet:
            cause = f"This holds the table {table}, and so does {first.file}."
            self.problems.append(Problem(cause=cause, remedy="Remove or rename one.", table=table, file=sheet.file))

    def give_up_on(self, table: str, error: InputError) -> None:
        self.problems += [replace(problem, table=table) for problem in error.problems]
        self.unread.add(table)

    def warn_of_unknown(self, file: str, name: str) -> None:
        close = nearest(name, (*TABLE_NAMES, WHAT_IFS_TABLE))
        remedy = f"Did you mean {close}?" if close else "If it is part of the case, give it the name of a table."
        cause = f"“{name}” is an unknown table and was left out."
        self.problems.append(Problem(cause=cause, remedy=remedy, severity=Severity.WARNING, file=file))


def part_named(text: str) -> str | None:
    """The table that a file or sheet of this name holds, the what-ifs included."""
    return WHAT_IFS_TABLE if heading_key(text) == heading_key(WHAT_IFS_TABLE) else table_named(text)


def is_case(names: Iterable[str]) -> bool:
    """By the names of its files or sheets. A planner's own may well be Products, Plants, Forecast and Scenarios."""
    tables = {part_named(name) for name in names if name_key(name) != HELP_SHEET and not is_result(name)}
    tables.discard(WHAT_IFS_TABLE)
    if "curves" in tables or ("periods" in tables and tables & {"levels", "working_hours"}):
        return True
    return len(tables) > 1 and tables.isdisjoint({None, *LATER_TABLES})


def table_files(folder: Path) -> dict[Path, str | None]:
    """Each file that could be part of a case, with the table that it is named after. Raises `InputError`."""
    try:
        paths = sorted(path for path in folder.iterdir() if not path.is_dir())
    except OSError as error:
        raise refusal(str(folder), f"The folder cannot be opened: {error.strerror}.", "Check your access.") from error
    return {
        path: part_named(path.stem)
        for path in paths
        if path.suffix.lower() in (*TEXT_SUFFIXES, *WORKBOOK_SUFFIXES)
        and not path.name.startswith(("~$", "."))
        and not is_result(path.stem)
    }


def found_in_folder(folder: Path, options: ReadOptions) -> SourceSheets:
    found, files = SourceSheets(), table_files(folder)
    if lost := [name for name in unfinished_writes(folder) if part_named(Path(name).stem)]:
        cause = f"An export to this folder was cut short, and it lacks {', '.join(lost)}."
        raise refusal(
            str(folder), cause, "Export the case again. To open what is here, delete the files ending in .tmp."
        )
    contents: dict[Path, tuple[str, bytes]] = {}
    for path, table in files.items():
        if table is None:
            if path.suffix.lower() in (".csv", ".tsv"):
                found.warn_of_unknown(path.name, path.stem)
            continue
        try:
            contents[path] = table, limits.read_bytes(path)
            limits.check_file_size(str(folder), sum(len(data) for _, data in contents.values()))
        except InputError as error:
            if path in contents:
                raise
            found.give_up_on(table, error)

    texts = {path: data for path, (_, data) in contents.items() if not holds_workbook(path, data)}
    for path, (table, data) in contents.items():
        try:
            if path in texts:
                siblings = (other for each, other in texts.items() if each != path)
                found.add(table, read_csv(path.name, data, options.encoding, partial(is_heading, table), siblings))
            else:
                found.add(table, _sheet_for(table, path.name, data))
        except InputError as error:
            if table in LATER_TABLES and path not in texts and "curves" in files.values():
                found.problems += [replace(each, severity=Severity.WARNING) for each in error.problems]
            else:
                found.give_up_on(table, error)
    if (folder / ARCHIVE_FILE).is_file():
        found.archive = ARCHIVE_FILE, limits.read_bytes(folder / ARCHIVE_FILE)
    return found


def found_in_workbook(file: str, data: bytes) -> SourceSheets:
    found = SourceSheets()
    for sheet in read_workbook(file, data, lambda name: name == ARCHIVE_SHEET or part_named(name) is not None):
        if table := part_named(sheet.name):
            found.add(table, sheet)
        elif sheet.name == ARCHIVE_SHEET:
            text = "".join(text_of(sheet.cell(row, 0)) for row in range(ARCHIVE_FIRST_ROW, len(sheet.rows)))
            try:
                found.archive = sheet.file, base64.b64decode(text)
            except ValueError:
                found.archive = sheet.file, b"damaged"
        elif name_key(sheet.name) == HELP_SHEET:
            found.has_help = True
        elif not is_result(sheet.name):
            found.warn_of_unknown(sheet.file, sheet.name)
    return found


def archive_lines(archive: bytes) -> list[str]:
    """A project file as text for the cells of a sheet."""
    text = base64.b64encode(archive).decode()
    return [text[start : start + 30_000] for start in range(0, len(text), 30_000)]


def is_result(name: str) -> bool:
    return name_key(name).startswith(("plan_", "study_"))


def _sheet_for(table: str, file: str, data: bytes) -> Sheet:
    """The sheet to read in a workbook that is named after one table."""
    sheets = read_workbook(file, data)
    filled = [sheet for sheet in sheets if next(filled_rows(sheet), None) is not None] or sheets[:1]
    fitting = [sheet for sheet in sheets if part_named(sheet.name) == table] or filled
    if len(fitting) != 1:
        raise refusal(file, "It is not clear which sheet holds the table.", f"Name that sheet {table}.")
    return fitting[0]
