"""Chooses the command, and turns whatever it raises into a message and an exit status."""

import traceback
from argparse import ArgumentParser
from collections.abc import Sequence
from difflib import get_close_matches
from os.path import lexists
from pathlib import Path

from resources.version import VERSION

_COMMANDS = ("solve", "check", "convert", "study", "fit", "refresh", "roll")
# What a shell reports for a program that Ctrl+C ended.
_INTERRUPTED = 130


def run(argv: Sequence[str]) -> int:
    if not argv or (len(argv) == 1 and _is_case(argv[0])):
        from ui.app import open_window

        return open_window(argv[0] if argv else None)
    try:
        return int(_run_command(argv))
    except KeyboardInterrupt:
        return _INTERRUPTED


def _is_case(word: str) -> bool:
    """A slip for a command is better answered with the list of commands than with a window."""
    if word in _COMMANDS or word.startswith("-"):
        return False
    return lexists(word) or not get_close_matches(word, (*_COMMANDS, "help", "version"), cutoff=0.75)


def _run_command(argv: Sequence[str]) -> int:
    from model.case.problems import InputError, errors_in
    from model.files.atomic import WriteError
    from model.solve.outcomes import NoPlanExists, NoPlanFound, SolverFailure
    from ui.cli import console
    from ui.cli.console import Exit

    console.prepare_streams()
    parser = _parser()
    try:
        arguments = parser.parse_args(argv)
        if arguments.self_test:
            from ui.cli import self_test

            return self_test.run(arguments.self_test)
        if "handler" not in arguments:
            parser.error("name a command, or one case to open")
        return arguments.handler(arguments)
    except SystemExit as ending:
        return ending.code if isinstance(ending.code, int) else Exit.BAD_INPUT
    except InputError as error:
        console.report(error.problems)
        if (count := len(errors_in(error.problems))) > 1:
            console.remark(f"{count} errors in all.")
        return Exit.BAD_INPUT
    except WriteError as error:
        console.remark(f"error: {error}")
        return Exit.BAD_INPUT
    except NoPlanExists as error:
        console.remark(str(error))
        return Exit.NO_PLAN_EXISTS
    except NoPlanFound:
        console.remark("No plan was found before the solve ended. One may exist: allow more time with --time-limit.")
        return Exit.NO_PLAN_FOUND
    except SolverFailure as error:
        console.remark(f"error: The solver failed. This is Firstmove's fault, not the case's. {error}")
        return Exit.OWN_FAULT
    except Exception:
        console.remark(f"{traceback.format_exc()}error: This is a fault in Firstmove {VERSION}, not in your input.")
        return Exit.OWN_FAULT


def _parser() -> ArgumentParser:
    from ui.cli import check, convert, fit, refresh, roll, solve, study

    parser = ArgumentParser(
        prog="firstmove",
        usage="firstmove [CASE]\n       firstmove COMMAND ...",
        description="Plans prices, production, stock and staffing. Without a command, opens the window.",
        epilog="Exit status: 0 done, 1 our own fault, 2 bad input, 3 no plan exists, 4 none found in the time.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"firstmove {VERSION}")
    parser.add_argument("--self-test", type=Path, metavar="DIR", help="try out this installation, and report in DIR")
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND", prog="firstmove")
    for command in (solve, check, convert, study, fit, refresh, roll):
        command.add_parser(subparsers)
    # An abbreviation that works today would stop working when an option is added.
    for subparser in subparsers.choices.values():
        subparser.allow_abbrev = False
    return parser
