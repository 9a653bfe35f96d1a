"""The .firstmove file: a zip of CSV tables and a manifest, which holds a case and its saved plans."""

import csv
import hashlib
import io
import json
import zlib
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import Any
from weakref import WeakKeyDictionary
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile, ZipInfo

from model.case.case import Case
from model.case.problems import InputError, Problem, Severity
from model.files.atomic import WriteError, write_file
from model.files.project.migrations import VERSION, migrated
from model.files.project.stored_answers import answers_entry, unpacked_answers
from model.files.project.stored_case import packed_case, unpacked_case
from model.files.project.stored_mapping import mapping_entry, unpacked_mapping
from model.files.project.stored_plan import fault_of, packed_schedules, plan_entry, saved_as, saved_entry, unpacked_plan
from model.files.sheets import limits
from model.files.sheets.cells import refusal
from model.plan.plan import Plan
from model.plan.project import Project

PROJECT_SUFFIX = ".firstmove"
FORMAT = "firstmove"

_MANIFEST = "manifest.json"
_DAMAGE = (
    *(BadZipFile, zlib.error, EOFError, OSError, RuntimeError, csv.Error),
    *(ValueError, TypeError, LookupError, AttributeError, ArithmeticError),
)
# A plan never changes, and autosave would otherwise spell out all its numbers every few seconds.
_packed_plans: WeakKeyDictionary[Plan, dict[str, bytes]] = WeakKeyDictionary()


def write_project(project: Project, path: Path) -> None:
    """Atomic. Raises `WriteError`."""
    write_file(path, packed_project(project, path))


def read_project(path: Path) -> Project:
    """Raises `InputError` if the file is damaged or too new, or a saved plan fails its audit."""
    project, left_out = unpacked_project(path.name, limits.read_bytes(path))
    if left_out:
        raise InputError(left_out)
    return project


def fingerprint(path: Path) -> str:
    """Changes whenever the file's content does, whatever its time stamp says. Empty if it cannot be read."""
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return ""


def packed_project(project: Project, path: Path) -> bytes:
    """Raises `WriteError`, naming `path`, rather than make a file that is too large to be opened again."""
    folders = {"case": packed_case(project.case)}
    folder_of: dict[Plan, str] = {}
    for number, saved in enumerate(project.plans, start=1):
        folder_of[saved.plan] = f"plans/{number}"
        folders[f"plans/{number}"] = _packed_plan(saved.plan)
    unsaved = [plan for plan in project.answers.plans if plan not in folder_of] if project.answers else []
    for number, plan in enumerate(unsaved, start=1):
        folder_of[plan] = f"answers/{number}"
        folders[f"answers/{number}"] = _packed_plan(plan)
    if project.mapping:
        folders["imported"] = packed_case(project.mapping.imported)
    members = {f"{folder}/{name}": data for folder, files in folders.items() for name, data in files.items()}
    entries = list(map(saved_entry, project.plans))
    # Listing the members lets a reader tell a table that was lost from one that was never used.
    manifest = {"format": FORMAT, "version": VERSION, "plans": entries, "files": list(members)}
    if project.mapping:
        manifest["mapping"] = mapping_entry(project.mapping)
    if project.answers:
        manifest["answers"] = answers_entry(project.answers, folder_of) | {"plans": list(map(plan_entry, unsaved))}
    if project.former_names:
        manifest["former_plan_names"] = sorted(project.former_names)

    buffer = io.BytesIO()
    with ZipFile(buffer, "w") as archive:
        for name, data in {_MANIFEST: json.dumps(manifest, indent=1, default=float).encode(), **members}.items():
            member = ZipInfo(name)
            member.external_attr = 0o644 << 16
            archive.writestr(member, data, ZIP_DEFLATED, compresslevel=3)
    try:
        limits.check_model_size(path.name, project.case.names, [name.removesuffix(".csv") for name in folders["case"]])
        limits.check_unpacked_size(path.name, archive)
        limits.check_file_size(path.name, buffer.tell())
    except InputError as error:
        raise WriteError(path, f"{error.problems[0].cause} {error.problems[0].remedy}") from None
    return buffer.getvalue()


def _packed_plan(plan: Plan) -> dict[str, bytes]:
    if plan not in _packed_plans:
        inputs = {f"inputs/{name}": data for name, data in packed_case(plan.case).items()}
        _packed_plans[plan] = packed_schedules(plan) | inputs
    return _packed_plans[plan]


def unpacked_project(file: str, data: bytes) -> tuple[Project, list[Problem]]:
    """The project, and a warning for each saved plan that failed its audit and was left out. Raises `InputError`."""
    if not data.startswith(b"PK"):
        cause = "The file is not a Firstmove project, or is damaged." if data else "The file is empty."
        raise refusal(file, cause, "Open another copy of it.")
    try:
        with ZipFile(io.BytesIO(data)) as archive:
            limits.check_unpacked_size(file, archive)
            return _project_in(file, archive, _manifest(file, archive))
    except _DAMAGE as error:
        detail = f"{error.args[0]} is missing or unknown" if isinstance(error, KeyError) else error
        raise refusal(file, f"The project file is damaged ({detail}).", "Open a backup of it.") from error


def _manifest(file: str, archive: ZipFile) -> dict[str, Any]:
    manifest = json.loads(archive.read(_MANIFEST)) if _MANIFEST in archive.namelist() else {}
    if manifest.get("format") != FORMAT:
        raise refusal(file, "The file is not a Firstmove project, or is damaged.", "Open another copy of it.")
    if manifest["version"] > VERSION:
        cause = (
            f"A newer Firstmove saved this, in format version {manifest['version']}; this one reads up to {VERSION}."
        )
        raise refusal(file, cause, "Install the newer Firstmove to open it.")
    if missing := set(manifest["files"]) - set(archive.namelist()):
        raise KeyError(min(missing))
    return migrated(manifest)


def _project_in(file: str, archive: ZipFile, manifest: dict[str, Any]) -> tuple[Project, list[Problem]]:
    def members(folder: str) -> dict[str, Callable[[], bytes]]:
        inside = (name for name in manifest["files"] if name.rpartition("/")[0] == folder)
        return {name.rpartition("/")[2]: partial(archive.read, name) for name in inside}

    cases: dict[bytes, Case] = {}

    def case_in(folder: str) -> Case:
        """Plans of the same inputs share one Case, as they did when they were saved."""
        content = hashlib.sha256(b"\0".join(name.encode() + read() for name, read in members(folder).items())).digest()
        if content not in cases:
            cases[content] = unpacked_case(file, members(folder))
        return cases[content]

    sound: dict[str, Plan] = {}

    def fault_in(folder: str, entry: Mapping[str, Any]) -> str | None:
        plan = unpacked_plan(entry, case_in(f"{folder}/inputs"), members(folder))
        if not (fault := fault_of(plan)):
            sound[folder] = plan
        return fault

    plans, left_out, answers = [], [], None
    for number, entry in enumerate(manifest["plans"], start=1):
        if fault := fault_in(f"plans/{number}", entry):
            cause = f"The saved plan “{entry['name']}” fails its audit and was left out. {fault}"
            left_out.append(Problem(cause=cause, remedy="Solve again.", severity=Severity.WARNING, file=file))
        else:
            plans.append(saved_as(entry, sound[f"plans/{number}"]))
    if stored := manifest.get("answers"):
        for number, entry in enumerate(stored["plans"], start=1):
            fault_in(f"answers/{number}", entry)
        try:
            answers = unpacked_answers(stored, sound.__getitem__)
        except KeyError:
            cause = "The answers to the what-ifs rest on a plan that fails its audit, and were left out."
            left_out.append(Problem(cause=cause, remedy="Run them again.", severity=Severity.WARNING, file=file))
    mapping = unpacked_mapping(manifest["mapping"], case_in("imported")) if "mapping" in manifest else None
    former_names = frozenset(map(str, manifest.get("former_plan_names", ())))
    return Project(case_in("case"), tuple(plans), mapping, answers, former_names), left_out
