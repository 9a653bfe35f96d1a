"""Writes a case and its saved plans as a folder, a workbook or a project file, losing nothing of them or of others."""

import codecs
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path

from model.case.case import Case
from model.case.problems import InputError, Problem, Severity
from model.case.settings import SETTINGS
from model.files.atomic import WriteError, abandoned_drafts, blaming, make_folder, write_file, write_files
from model.files.exporting.case_workbook import case_workbook
from model.files.exporting.writing import WORKBOOK_SUFFIX
from model.files.importing.case_sheets import draft_case
from model.files.importing.reading import read_source, reading_of
from model.files.importing.sources import (
    ARCHIVE_FILE,
    ARCHIVE_SHEET,
    HELP_SHEET,
    SourceSheets,
    found_in_folder,
    found_in_workbook,
    is_result,
    part_named,
    table_files,
)
from model.files.project.project_file import PROJECT_SUFFIX, packed_project
from model.files.sheets.cells import ReadOptions
from model.files.sheets.csv_sheet import read_csv
from model.files.sheets.limits import read_bytes
from model.files.sheets.opening import TEXT_SUFFIXES, WORKBOOK_SUFFIXES
from model.files.sheets.workbook_sheets import sheet_names
from model.files.tables.case_grids import case_grids
from model.files.tables.grids import CsvStyle, csv_bytes
from model.files.tables.layout import is_heading
from model.plan.project import Project


def write_case(project: Project, destination: Path, style: CsvStyle | None = None) -> list[Problem]:
    """The form follows from the name: .firstmove, .xlsx, or else a folder. Returns warnings; raises `WriteError`.

    A file in the way that holds more than an earlier export of a case is kept as a .bak file.
    """
    with blaming(destination):
        return _write(project, destination, style or CsvStyle())


def _write(project: Project, destination: Path, style: CsvStyle) -> list[Problem]:
    suffix = "" if destination.is_dir() else destination.suffix.lower()
    if suffix == PROJECT_SUFFIX:
        return _replace_file(project, destination, packed_project(project, destination))
    if suffix != WORKBOOK_SUFFIX and suffix in (*WORKBOOK_SUFFIXES, *TEXT_SUFFIXES):
        raise WriteError(destination, f"A case is not written as {suffix}. Name a folder, .xlsx or .firstmove.")
    has_more = project.plans or project.mapping or project.answers
    archive = packed_project(replace(project, case=Case()), destination) if has_more else None
    if suffix == WORKBOOK_SUFFIX:
        data = case_workbook(project.case, archive, destination)
        return _changes_on_reading(project.case, destination, data) + _replace_file(project, destination, data)
    files = {f"{name}.csv": csv_bytes(grid, style) for name, grid in case_grids(project.case, wide=style.wide).items()}
    changes = _changes_on_reading(project.case, destination, files)
    return changes + _replace_tables(project, destination, files | ({ARCHIVE_FILE: archive} if archive else {}))


def _changes_on_reading(case: Case, destination: Path, written: bytes | Mapping[str, bytes]) -> list[Problem]:
    """Reading forgives stray spaces and differences of case, so it is tried before anything is written."""
    try:
        if isinstance(written, bytes):
            found = found_in_workbook(destination.name, written)
            found.archive = None
        else:
            tables = {name: name.removesuffix(".csv") for name in written}
            found = SourceSheets(
                {
                    table: read_csv(name, written[name], None, partial(is_heading, table))
                    for name, table in tables.items()
                }
            )
        read_back = reading_of(destination.name, found, ReadOptions(), {}).with_what_ifs().project.case
    except InputError as error:
        cause = f"It would not read back. {error.problems[0].cause} Correct that, or save a {PROJECT_SUFFIX} project."
        raise WriteError(destination, cause) from None
    if read_back == case:
        return []
    texts = [name for key, names in case.names.items() for name in set(names) - set(read_back.names[key])]
    texts += [name for name in SETTINGS if getattr(case.settings, name) != getattr(read_back.settings, name)]
    cause = f"This will not read back to the letter: {', '.join(f'“{text}”' for text in sorted(texts)) or 'a figure'}."
    return [_warning(destination, cause, f"Remove stray spaces, or save a {PROJECT_SUFFIX} project.")]


def _replace_file(project: Project, path: Path, data: bytes) -> list[Problem]:
    if path.exists() and not _is_superseded(path, project):
        return _kept(write_files(path.parent, {path.name: data}, keep=[path.name]))
    make_folder(path.parent)
    write_file(path, data)
    return []


def _is_superseded(path: Path, project: Project) -> bool:
    """Whether the file holds only a case as this program writes one, and no saved plan that `project` lacks."""
    try:
        if path.suffix.lower() == WORKBOOK_SUFFIX:
            names = sheet_names(path.name, read_bytes(path))
            if HELP_SHEET not in names or any(is_result(name) and name != ARCHIVE_SHEET for name in names):
                return False
        old = read_source(path)
    except InputError:
        return False
    carried = {(saved.name, saved.created) for saved in project.plans}
    keeps_mapping = old.project.mapping is None or project.mapping is not None
    return (
        keeps_mapping
        and not old.file_problems
        and all((saved.name, saved.created) in carried for saved in old.project.plans)
    )


def _replace_tables(project: Project, folder: Path, files: Mapping[str, bytes]) -> list[Problem]:
    """Every table that is already there goes, or it would become part of the new case."""
    try:
        stale = [path for path, table in table_files(folder).items() if table] if folder.is_dir() else []
    except InputError as error:
        raise WriteError(folder, error.problems[0].cause) from None
    disposable = _earlier_export(folder, stale)
    keep = [path.name for path in stale if path not in disposable]
    archive = folder / ARCHIVE_FILE
    if archive.exists() and not _is_superseded(archive, project):
        keep.append(ARCHIVE_FILE)
    drafts = [draft for draft, name in abandoned_drafts(folder).items() if part_named(Path(name).stem)]
    return _kept(write_files(folder, files, remove=[*(path.name for path in stale), ARCHIVE_FILE, *drafts], keep=keep))


def _earlier_export(folder: Path, tables: list[Path]) -> set[Path]:
    """The files that are marked as this program marks its own, and hold nothing but a table of a case."""
    if not tables:
        return set()
    try:
        found = found_in_folder(folder, ReadOptions())
        problems = [*found.problems, *draft_case(str(folder), found.sheets, ReadOptions(), found.unread).problems]
        clean = [path for path in tables if all(problem.file != path.name for problem in problems)]
        return {path for path in clean if read_bytes(path).startswith(codecs.BOM_UTF8)}
    except InputError:
        return set()


def _kept(backups: list[Path]) -> list[Problem]:
    if not backups:
        return []
    cause = (
        f"What was there before may hold more than this export, and was kept as {', '.join(p.name for p in backups)}."
    )
    return [_warning(backups[0].parent, cause, "Delete what you do not need.")]


def _warning(path: Path, cause: str, remedy: str) -> Problem:
    return Problem(cause=cause, remedy=remedy, severity=Severity.WARNING, file=str(path))
