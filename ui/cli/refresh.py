"""firstmove refresh: reads a project's own files again, or newer ones, the way the guided import read them."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace, _SubParsersAction
from dataclasses import replace
from pathlib import Path

from model.case.problems import InputError, errors_in
from model.checks.checking import check
from model.files.exporting.case_export import write_case
from model.files.importing.guided.refreshing import refreshed
from model.files.project.project_file import read_project, write_project
from model.files.sheets.cells import refusal
from ui.cli import console, options
from ui.cli.console import Exit


def add_parser(subparsers: _SubParsersAction[ArgumentParser]) -> None:
    summary = "read an imported project's files again, or newer ones"
    parser = subparsers.add_parser(
        "refresh", help=summary, description=f"{summary.capitalize()}, and list what changes."
    )
    parser.add_argument("project", type=Path, metavar="PROJECT", help="a .firstmove project made by the guided import")
    parser.add_argument(
        "files", nargs="*", type=Path, metavar="FILE", help="a newer file, in place of the one of its shape"
    )
    outcome = parser.add_mutually_exclusive_group()
    outcome.add_argument("--dry-run", action="store_true", help="list the changes, and write nothing")
    outcome.add_argument(
        "--out", type=options.destination, metavar="DEST", help="write here, and leave PROJECT as it is"
    )
    options.add_read_options(parser)
    parser.set_defaults(handler=_refresh)


def _refresh(arguments: Namespace) -> int:
    path, answers = arguments.project, options.read_options(arguments)
    project = read_project(path)
    if (mapping := project.mapping) is None:
        cause = "The project was not imported from files of your own, so there is nothing to refresh."
        raise refusal(path.name, cause, "Open your workbook in the window, import it, and save the project.")
    mapping = replace(
        mapping,
        decimal_mark=answers.decimal_mark or mapping.decimal_mark,
        encoding=answers.encoding or mapping.encoding,
    )
    result = refreshed(project.case, mapping, arguments.files, path.absolute().parent)
    if errors_in(result.problems):
        raise InputError(result.problems)
    problems = result.case_problems
    console.report([*result.problems, *problems])
    for note in result.notes:
        console.remark(f"note: {note}")
    console.say("\n".join(result.changes) or "No figure changes.")
    if set(errors_in(problems)) - set(check(project.case)):
        console.remark("error: The refreshed case could not be solved, so nothing was written.")
        return Exit.BAD_INPUT
    changed = replace(project, case=result.case, mapping=result.mapping)
    if arguments.out:
        console.report(write_case(changed, arguments.out))
    elif not arguments.dry_run and changed != project:
        write_project(changed, path)
    console.remark("Nothing was written." if arguments.dry_run else f"The project is in {arguments.out or path}")
    return Exit.DONE
