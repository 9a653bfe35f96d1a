"""firstmove convert: writes a case, with its saved plans, as a folder, a workbook or a project file."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace, _SubParsersAction

from model.case.problems import errors_in
from model.files.exporting.case_export import write_case
from ui.cli import console, options
from ui.cli.console import Exit


def add_parser(subparsers: _SubParsersAction[ArgumentParser]) -> None:
    summary = "write a case as a folder, a workbook or a project file"
    parser = subparsers.add_parser(
        "convert", help=summary, description=f"{summary.capitalize()}, with its saved plans."
    )
    options.add_case(parser, with_set=False)
    parser.add_argument("destination", type=options.destination, metavar="DEST", help="a folder, .xlsx or .firstmove")
    options.add_style_options(parser)
    parser.set_defaults(handler=_convert)


def _convert(arguments: Namespace) -> int:
    reading = options.reading(arguments)
    console.report(reading.file_problems)
    console.report(write_case(reading.project, arguments.destination, options.csv_style(arguments)))
    plans = len(reading.project.plans)
    with_plans = f", with {plans} saved plan{'s' if plans > 1 else ''}," if plans else ""
    console.say(f"The case{with_plans} is in {arguments.destination}")
    if errors_in(reading.case_problems):
        console.remark("note: It cannot be solved yet; firstmove check says why.")
    return Exit.DONE
