"""firstmove study: solves a case several ways and writes the runs side by side."""

from __future__ import annotations

from argparse import ArgumentParser, ArgumentTypeError, Namespace, _SubParsersAction
from functools import partial
from pathlib import Path

from model.files.atomic import WriteError, check_writable
from model.files.exporting.plan_export import check_destination, write_plan
from model.files.exporting.study_export import WHAT_IF, study_files, write_study
from model.files.exporting.writing import WORKBOOK_SUFFIX
from model.plan.plan import Formulation
from model.studies.conclusions import conclusions
from model.studies.listings import runs_listing
from model.studies.study import Outlook, Study, StudyKind, StudyProgress
from model.studies.values import values_in
from model.text.numbers import format_number
from model.text.wording import PLAIN
from ui.cli import console, options
from ui.cli.console import Exit
from ui.cli.progress import ProgressLine
from ui.cli.refuge import write_to_refuge


def add_parser(subparsers: _SubParsersAction[ArgumentParser]) -> None:
    summary = "see what the what-ifs, the oversupply penalty, caution or foresight do to the plan"
    parser = subparsers.add_parser(
        "study", help=summary, description=f"{summary.capitalize()}. Ctrl+C stops early and keeps the finished runs."
    )
    parser.add_argument("kind", choices=[*(kind.value for kind in StudyKind), WHAT_IF], help="which study")
    options.add_case(parser)
    options.add_out(parser)
    parser.add_argument(
        "--values",
        type=_values,
        metavar="0,50,100",
        help="the penalties or risk weights to try (default: some that suit the case)",
    )
    parser.add_argument(
        "--plans", action="store_true", help="also write each run's plan, in a folder or workbook of its own"
    )
    options.add_solve_options(parser)
    options.add_style_options(parser)
    parser.set_defaults(handler=partial(_study, parser))


def _values(text: str) -> tuple[float, ...]:
    try:
        return values_in(text)
    except ValueError as error:
        raise ArgumentTypeError(str(error)) from None


def _study(parser: ArgumentParser, arguments: Namespace) -> int:
    from model.studies.conduct import conduct
    from ui.cli.what_if import run_what_ifs

    if arguments.kind == WHAT_IF and arguments.values:
        parser.error("the what-if study has no --values: it runs the case's table what_ifs")
    if arguments.kind == StudyKind.COMPETITION and arguments.values:
        parser.error("the competition study has no --values: it always compares the same three plans")
    project = options.solvable_project(arguments, needs_what_ifs=arguments.kind == WHAT_IF)
    if arguments.out.suffix.lower() == WORKBOOK_SUFFIX:
        check_destination(arguments.out)
    else:
        check_writable(arguments.out, study_files(arguments.kind))
    if arguments.kind == WHAT_IF:
        return run_what_ifs(project, arguments)
    kind, case, solve_options = StudyKind(arguments.kind), project.case, options.solve_options(arguments)
    if kind is StudyKind.COMPETITION and solve_options.formulation is not Formulation.EXACT:
        console.remark("note: The competition study always uses the exact formulation.")
    with console.stop_requests() as is_stopped:
        with ProgressLine() as line:

            def show(progress: StudyProgress) -> None:
                line.show(progress.progress, f"{progress.stage(PLAIN)}  ")

            study = conduct(kind, case, solve_options, arguments.values, on_progress=show, should_stop=is_stopped)
        _describe(study)
        try:
            _write(study, arguments.out, arguments)
        except WriteError:
            write_to_refuge(lambda out: _write(study, out, arguments))
            raise
    return Exit.DONE


def _describe(study: Study) -> None:
    console.say_table(runs_listing(study, PLAIN))
    for concern in conclusions(study):
        console.say(f"warning: {concern.text}" if concern.is_warning else concern.text)


def _write(study: Study, out: Path, arguments: Namespace) -> None:
    style = options.csv_style(arguments)
    write_study(study, out, style)
    for run in study.runs if arguments.plans else ():
        if run.plan is not None:
            value = run.value if isinstance(run.value, Outlook) else format_number(run.value)
            name = f"study_{study.kind}_{value}"
            write_plan(run.plan, out.with_stem(name) if out.suffix.lower() == WORKBOOK_SUFFIX else out / name, style)
    console.say(f"The study is in {out}")
