"""firstmove solve: finds a plan and writes it."""

from __future__ import annotations

import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace, _SubParsersAction
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from model.case.fixed_prices import has_list_prices
from model.case.problems import InputError, Problem
from model.files.atomic import WriteError, check_writable
from model.files.exporting.case_export import write_case
from model.files.exporting.plan_export import check_destination, write_plan
from model.files.project.project_file import PROJECT_SUFFIX
from model.files.tables.grids import CsvStyle
from model.plan.plan import Plan
from model.plan.project import Project, SavedPlan
from ui.cli import console, options
from ui.cli.console import Exit
from ui.cli.progress import ProgressLine
from ui.cli.refuge import write_to_refuge


def add_parser(subparsers: _SubParsersAction[ArgumentParser]) -> None:
    summary = "find the best plan for a case and write it"
    parser = subparsers.add_parser(
        "solve", help=summary, description=f"{summary.capitalize()}. Ctrl+C stops early and keeps the best plan so far."
    )
    options.add_case(parser)
    options.add_out(parser, "a folder for CSV files, an .xlsx workbook, or a .firstmove project")
    parser.add_argument(
        "--save-milp", type=_milp_file, metavar="FILE", help="first save the paper's published model, as .lp or .mps"
    )
    parser.add_argument(
        "--list-prices", action="store_true", help="also find the best plan at the list prices, to compare with"
    )
    options.add_solve_options(parser)
    options.add_style_options(parser)
    parser.set_defaults(handler=_solve)


def _milp_file(text: str) -> Path:
    if Path(text).suffix.lower() not in (".lp", ".mps"):
        raise ArgumentTypeError("the name must end in .lp or .mps")
    return Path(text)


def _solve(arguments: Namespace) -> int:
    from model.solve.list_prices import compared_with_list_prices
    from model.studies.pin_cost import solve_and_cost_pins

    project = options.solvable_project(arguments)
    case, start = project.case, project.plans[-1].plan if project.plans else None
    if arguments.list_prices and not has_list_prices(case):
        cause = "The option --list-prices needs a list price for every product and period."
        raise InputError([Problem(cause=cause, remedy="Give them in this table.", table="list_prices")])
    if _is_project(arguments.out):
        check_writable(arguments.out.parent, [arguments.out.name])
    else:
        check_destination(arguments.out)
    if arguments.save_milp:
        from model.files.exporting.milp_file import save_milp

        console.remark(f"Saving the published model in {arguments.save_milp}. A large case takes minutes.")
        save_milp(case, arguments.save_milp)
    # Around the writing too, so that an impatient second Ctrl+C does not lose the plan.
    with console.stop_requests() as is_stopped:
        with ProgressLine() as line:
            chosen = options.solve_options(arguments)
            plan = solve_and_cost_pins(case, chosen, start, line.show, is_stopped)
            if arguments.list_prices:
                plan = compared_with_list_prices(plan, chosen, line.show, is_stopped)
        if arguments.list_prices and plan.at_list_prices is None:
            console.remark("note: No plan was found at the list prices, so there is nothing to compare with.")
        _describe(plan)
        return _write(project, plan, arguments.out, options.csv_style(arguments))


def _describe(plan: Plan) -> None:
    from model.plan.presentation.attention import concerns
    from model.plan.presentation.figures import figures_of
    from model.plan.presentation.overview import ending_sentence

    figures = {
        "objective": plan.objective,
        "bound": plan.bound,
        "expected profit": figures_of(plan).accounts.expected_profit,
        "at list prices": plan.at_list_prices.objective if plan.at_list_prices else None,
        "claimed objective": plan.claim.objective if plan.claim else None,
    }
    console.say(f"{'status':<18}{plan.ending.status}. {ending_sentence(plan)}")
    for label, value in figures.items():
        if value is not None:
            console.say(f"{label:<18}{round(value, 2) + 0.0:,.2f}")
    if plan.gap is not None:
        console.say(f"{'gap':<18}{max(plan.gap, 0):.3%}")
    for concern in concerns(plan):
        console.remark(f"note: {concern.text}")


def _is_project(destination: Path) -> bool:
    return destination.suffix.lower() == PROJECT_SUFFIX and not destination.is_dir()


def _save(project: Project, plan: Plan, destination: Path, style: CsvStyle) -> None:
    if not _is_project(destination):
        write_plan(plan, destination, style)
        return
    saved = SavedPlan(project.plan_names().numbered("Plan"), plan, datetime.now().astimezone())
    console.report(write_case(replace(project, plans=(*project.plans, saved)), destination))


def _write(project: Project, plan: Plan, destination: Path, style: CsvStyle) -> int:
    while True:
        try:
            _save(project, plan, destination, style)
        except WriteError as error:
            console.remark(f"error: {error}")
            if not _wants_retry():
                break
        else:
            console.say(f"The plan is in {destination}")
            return Exit.DONE
    if refuge := write_to_refuge(lambda place: _save(project, plan, place, style), destination.name or "plan"):
        console.remark(f"The plan was written to {refuge} instead.")
    else:
        console.remark("Nor could the plan be written to the temporary folder.")
    return Exit.BAD_INPUT


def _wants_retry() -> bool:
    if not (console.is_terminal(sys.stdin) and console.is_terminal(sys.stderr)):
        return False
    console.write(sys.stderr, "Try again? [Y/n] ")
    answer = sys.stdin.readline()
    return answer != "" and answer.strip().lower() in ("", "y", "yes")
