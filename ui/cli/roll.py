"""firstmove roll: moves a project on by one period."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace, _SubParsersAction
from dataclasses import replace

from model.case.dimensions import PERIOD, SCENARIO
from model.case.edits.values import EditError
from model.checks.checking import check
from model.files.exporting.case_export import write_case
from model.files.sheets.cells import refusal
from model.files.sheets.name_index import NameIndex
from model.plan.presentation.figures import figures_of
from model.studies.rolling import opening_of, rolled
from ui.cli import console, options
from ui.cli.console import Exit


def add_parser(subparsers: _SubParsersAction[ArgumentParser]) -> None:
    summary = "drop the first period and add the next, starting from where the last plan then stands"
    parser = subparsers.add_parser("roll", help=summary, description=f"{summary.capitalize()}.")
    parser.add_argument("case", metavar="PROJECT", help="a project with a saved plan")
    parser.add_argument(
        "--out", required=True, type=options.destination, metavar="DEST", help="a folder, .xlsx or .firstmove"
    )
    parser.add_argument("--scenario", metavar="NAME", help="the one that came about (default: the likeliest)")
    options.add_read_options(parser)
    options.add_style_options(parser)
    parser.set_defaults(handler=_roll, settings=[])


def _roll(arguments: Namespace) -> int:
    reading = options.reading(arguments)
    console.report(reading.file_problems)
    project = reading.project
    if not project.plans:
        remedy = "Make one with: firstmove solve CASE --out PROJECT.firstmove"
        raise refusal(arguments.case, "There is no saved plan to roll forward from.", remedy)
    case = project.case
    saved = next((each for each in project.plans[::-1] if each.plan.case.has_inputs_of(case)), project.plans[-1])
    scenarios = saved.plan.case.names[SCENARIO]
    wanted = scenarios[figures_of(saved.plan).likeliest_scenario] if arguments.scenario is None else arguments.scenario
    if (scenario := NameIndex(SCENARIO, scenarios).spelled(wanted)) is None:
        raise refusal(arguments.case, f"“{wanted}” is an unknown scenario.", f"Use one of: {', '.join(scenarios)}.")
    try:
        moved = rolled(case, opening_of(case, saved.plan, scenario))
    except EditError as error:
        raise refusal(arguments.case, str(error), "Nothing was written.") from error
    if not saved.plan.case.has_inputs_of(case):
        console.remark(f"note: The inputs have changed since “{saved.name}” was made.")
    console.report(check(moved))
    console.report(write_case(replace(project, case=moved), arguments.out, options.csv_style(arguments)))
    first, last = moved.names[PERIOD][0], moved.names[PERIOD][-1]
    console.say(f"The case now runs from {first} to {last}. It starts from “{saved.name}” in the scenario {scenario}.")
    console.say(f"It is in {arguments.out}")
    return Exit.DONE
