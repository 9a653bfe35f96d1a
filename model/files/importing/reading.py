"""Opens a case from a folder, a workbook, a project file or an example."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Self

from model.case.case import Case
from model.case.problems import InputError, Problem, Severity, errors_in
from model.case.what_ifs import WHAT_IFS_TABLE
from model.checks.checking import check
from model.files.atomic import unfinished_writes
from model.files.importing.case_sheets import draft_case, warn_of_bare_headings
from model.files.importing.sources import SourceSheets, found_in_folder, found_in_workbook, is_case, table_files
from model.files.project.project_file import PROJECT_SUFFIX, unpacked_project
from model.files.sheets.cells import ReadOptions, refusal
from model.files.sheets.limits import read_bytes
from model.files.sheets.opening import TEXT_SUFFIXES, WORKBOOK_SUFFIXES, holds_workbook
from model.files.sheets.workbook_sheets import sheet_names
from model.files.tables.layout import TABLE_NAMES, table_named
from model.plan.project import Project
from resources.examples import EXAMPLE_PREFIX, EXAMPLES, example_at


@dataclass(frozen=True)
class Reading:
    project: Project
    file_problems: tuple[Problem, ...]
    """Warnings about how the files were read, such as a column that was left out."""
    case_problems: tuple[Problem, ...]
    """What the checks find in the case, errors too, with file and row."""
    what_if_errors: tuple[Problem, ...] = ()
    """Why the what-ifs were left out, if they were. `file_problems` has the same as warnings."""

    @property
    def problems(self) -> tuple[Problem, ...]:
        return _errors_first([*self.file_problems, *self.case_problems])

    def with_what_ifs(self) -> Self:
        """For a use that needs them. Raises `InputError` if they could not be read."""
        if self.what_if_errors:
            raise InputError(self.what_if_errors)
        return self


def read_case(source: str | Path) -> Case:
    """The case in a folder, a workbook, a project file or "example:NAME", whether or not it passes its checks.

    Raises `InputError`, with every problem, if any of it but the what-ifs cannot be read.
    """
    return read_source(source).project.case


def read_source(
    source: str | Path, options: ReadOptions | None = None, settings: Mapping[str, Any] | None = None
) -> Reading:
    """As `read_case`, with the saved plans and the problems. `settings` override the case's before it is checked."""
    path, options, settings = _path_of(source), options or ReadOptions(), settings or {}
    try:
        is_folder = path.is_dir()
    except (OSError, ValueError):
        raise refusal(str(path), "This path cannot be opened.", "Check the path.") from None
    if is_folder:
        _require_case(str(path), _names_in(path))
        return reading_of(str(path), found_in_folder(path, options), options, settings)
    data = read_bytes(path)
    if _is_one_table(path, data):
        remedy = "Open its folder instead, or open it in the window to import it."
        raise refusal(path.name, "This file is one table, and a case has several.", remedy)
    # A backup is called case.firstmove.bak.
    if path.suffix.lower() in WORKBOOK_SUFFIXES or PROJECT_SUFFIX not in map(str.lower, path.suffixes):
        _require_case(path.name, sheet_names(path.name, data))
        return reading_of(path.name, found_in_workbook(path.name, data), options, settings)
    project, left_out = unpacked_project(path.name, data)
    if settings:
        project = replace(project, case=project.case.with_settings(**settings))
    return Reading(project, tuple(left_out), tuple(check(project.case)))


def own_files(path: Path) -> list[Path]:
    """The files to import, if this is a planner's own workbook, text file or folder. Empty if it is to be opened."""
    try:
        if path.is_dir():
            return [] if is_case(_names_in(path)) else list(table_files(path))
        if path.suffix.lower() not in (*TEXT_SUFFIXES, *WORKBOOK_SUFFIXES):
            return []
        if not _is_one_table(path, data := read_bytes(path)):
            return [] if is_case(sheet_names(path.name, data)) else [path]
        return [] if table_named(path.stem) and not own_files(path.absolute().parent) else [path]
    except (InputError, OSError, ValueError):
        # Opening it says why.
        return []


def _names_in(folder: Path) -> list[str]:
    """With the tables that a killed export lost, so that this is what gets reported."""
    return [file.stem for file in (*table_files(folder), *map(Path, unfinished_writes(folder)))]


def _is_one_table(path: Path, data: bytes) -> bool:
    return path.suffix.lower() in (*TEXT_SUFFIXES, *WORKBOOK_SUFFIXES) and not holds_workbook(path, data)


def _require_case(source: str, names: list[str]) -> None:
    if not is_case(names):
        examples = ", ".join(TABLE_NAMES[1:3])
        cause = f"This is not a case, which has a file or sheet for each table: {examples} and so on."
        raise refusal(source, cause, "If it holds your own figures, open it in the window, which will import them.")


def reading_of(source: str, found: SourceSheets, options: ReadOptions, settings: Mapping[str, Any]) -> Reading:
    draft = draft_case(source, found.sheets, options, found.unread)
    if not found.has_help:
        warn_of_bare_headings(draft)
    archived, plan_problems = _archived(found)
    file_problems, case_problems = [*found.problems, *draft.problems, *plan_problems], draft.checked(settings)
    unasked = tuple(problem for problem in errors_in(file_problems) if problem.table == WHAT_IFS_TABLE)
    file_problems = [_as_warning(problem) if problem in unasked else problem for problem in file_problems]
    if errors_in(file_problems):
        raise InputError(_errors_first([*file_problems, *case_problems]))
    # All go: a what-if that lacked one of its rows would give a wrong answer that looks right.
    case = replace(draft.case, what_ifs=()) if unasked else draft.case
    project = replace(archived, case=case.with_settings(**settings))
    return Reading(project, tuple(file_problems), tuple(case_problems), unasked)


def _as_warning(problem: Problem) -> Problem:
    remedy = f"{problem.remedy} Until then the what-ifs are left out."
    return replace(problem, remedy=remedy, severity=Severity.WARNING)


def _path_of(source: str | Path) -> Path:
    if example := example_at(source):
        return example.folder
    if str(source).startswith(EXAMPLE_PREFIX):
        known = ", ".join(EXAMPLE_PREFIX + name for name in EXAMPLES)
        raise refusal(str(source), "There is no such example.", f"Use one of: {known}.")
    if source == "":
        raise refusal("", "No case is named.", "Give a folder, a workbook or a project file.")
    return Path(source)


def _archived(found: SourceSheets) -> tuple[Project, list[Problem]]:
    """The case beside a damaged archive is still whole, so this only warns."""
    if found.archive is None:
        return Project(Case()), []
    try:
        archived, left_out = unpacked_project(*found.archive)
    except InputError as error:
        problem = error.problems[0]
        return Project(Case()), [
            replace(problem, cause=f"The saved plans were left out. {problem.cause}", severity=Severity.WARNING)
        ]
    return archived, left_out


def _errors_first(problems: list[Problem]) -> tuple[Problem, ...]:
    return tuple(sorted(problems, key=lambda problem: problem.severity is Severity.WARNING))
