"""firstmove study what-if: runs the case's what-ifs and writes their answers."""

from argparse import Namespace
from pathlib import Path

from model.case.problems import InputError, Problem
from model.case.what_ifs import WHAT_IFS_TABLE
from model.files.atomic import WriteError
from model.files.exporting.plan_export import write_plan
from model.files.exporting.study_export import WHAT_IF, write_answers
from model.files.exporting.writing import WORKBOOK_SUFFIX
from model.plan.answers import WhatIfAnswers
from model.plan.project import Project
from model.studies.answer_listings import brief_listing
from model.studies.what_if import WhatIfProgress, WhatIfRunner
from model.text.wording import PLAIN
from ui.cli import console, options
from ui.cli.console import Exit
from ui.cli.progress import ProgressLine
from ui.cli.refuge import write_to_refuge


def run_what_ifs(project: Project, arguments: Namespace) -> int:
    case = project.case
    if not case.what_ifs:
        remedy = "List them in this table, or add them in the window."
        raise InputError([Problem(cause="The case has no what-ifs.", remedy=remedy, table=WHAT_IFS_TABLE)])
    with console.stop_requests() as is_stopped:
        with ProgressLine() as line:

            def show(progress: WhatIfProgress) -> None:
                line.show(progress.progress, f"{progress.name or 'As planned'}  ")

            runner = WhatIfRunner(options.solve_options(arguments), show, is_stopped)
            answers = runner.answer(case, runner.begin(case, project.plans[-1].plan if project.plans else None))
        console.say_table(brief_listing(answers, PLAIN))
        for setback in answers.setbacks(PLAIN):
            console.say(setback)
        try:
            _write(answers, arguments.out, arguments)
        except WriteError:
            write_to_refuge(lambda out: _write(answers, out, arguments))
            raise
    return Exit.DONE


def _write(answers: WhatIfAnswers, out: Path, arguments: Namespace) -> None:
    style = options.csv_style(arguments)
    write_answers(answers, out, style)
    # Numbered, since a what-if's name may be none that a file can have.
    for number, plan in enumerate([answers.base, *(answer.plan for answer in answers.what_ifs)]):
        if arguments.plans and plan is not None:
            name = f"study_{WHAT_IF}_{number or 'base'}"
            write_plan(plan, out.with_stem(name) if out.suffix.lower() == WORKBOOK_SUFFIX else out / name, style)
    console.say(f"The study is in {out}")
