"""firstmove check: lists every problem of a case without solving it."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace, _SubParsersAction

from model.case.dimensions import MACHINE
from ui.cli import console, options
from ui.cli.console import Exit


def add_parser(subparsers: _SubParsersAction[ArgumentParser]) -> None:
    summary = "list every problem of a case"
    parser = subparsers.add_parser("check", help=summary, description=f"{summary.capitalize()}, without solving it.")
    options.add_case(parser)
    parser.set_defaults(handler=_check)


def _check(arguments: Namespace) -> int:
    case = options.solvable_project(arguments).case
    sizes = (
        f"{len(names)} {key if len(names) == 1 else key.list_name}"
        for key, names in case.names.items()
        if names or key is not MACHINE
    )
    console.say(f"The case is ready to solve: {', '.join(sizes)}.")
    return Exit.DONE
