"""A study as CSV files, or as a workbook."""

import math
from collections.abc import Sequence
from pathlib import Path

from model.case.case import Case
from model.case.dimensions import Dimension
from model.case.edits.what_ifs import BASE
from model.files import atomic
from model.files.exporting.workbook_writer import WorkbookWriter
from model.files.exporting.writing import WORKBOOK_SUFFIX
from model.files.tables.grids import CsvStyle, OutputGrid, Row, csv_bytes
from model.plan.answers import WhatIfAnswers
from model.studies.measures import Measures
from model.studies.study import Outlook, Run, Study
from model.text.wording import PLAIN

WHAT_IF = "what-if"

_MEASURES = (
    *("objective", "gap", "expected_profit", "risk", "expected_oversupply", "expected_revenue", "rival_revenue"),
    *("worst_profit", "forgone_profit"),
)
_Line = tuple[str | float, Measures, str]
"""What names a run, its measures, and a note."""


def study_files(kind: str) -> tuple[str, str]:
    return f"study_{kind}.csv", f"study_{kind}_scenarios.csv"


def write_study(study: Study, destination: Path, style: CsvStyle | None = None) -> None:
    """A workbook if `destination` ends in .xlsx, and otherwise two files in a folder. Raises `WriteError`."""
    rows = [(_value(run), run.measures, "" if run.setback is None else run.setback.value) for run in study.runs]
    _write(study.kind, (_runs(rows), _scenarios(study.case, rows)), destination, style)


def write_answers(answers: WhatIfAnswers, destination: Path, style: CsvStyle | None = None) -> None:
    """As `write_study`, with a row for the case itself and one for each what-if."""
    rows: list[_Line] = [(BASE, Measures.of(answers.base), "")]
    by_scenario = _scenarios(answers.base.case, rows)
    for answer in answers.what_ifs:
        rows.append((answer.name, Measures.of(answer.plan) if answer.plan else Measures(), answer.remark(PLAIN)))
        # A what-if may change the probabilities.
        by_scenario.rows.extend(_scenarios(answer.plan.case, rows[-1:]).rows if answer.plan else ())
    _write(WHAT_IF, (_runs(rows), by_scenario), destination, style)


def _write(kind: str, tables: tuple[OutputGrid, OutputGrid], destination: Path, style: CsvStyle | None) -> None:
    grids = dict(zip(study_files(kind), tables, strict=True))
    if destination.suffix.lower() == WORKBOOK_SUFFIX:
        workbook = WorkbookWriter(destination)
        for name, grid in grids.items():
            workbook.add_table(name.removesuffix(".csv"), grid, is_result=True)
        atomic.write_file(destination, workbook.finish())
    else:
        atomic.write_files(destination, {name: csv_bytes(grid, style or CsvStyle()) for name, grid in grids.items()})


def _runs(lines: Sequence[_Line]) -> OutputGrid:
    rows: list[Row] = []
    for value, measures, note in lines:
        figures: list[float] = [getattr(measures, name) for name in _MEASURES]
        rows.append([value, *("" if math.isnan(figure) else figure for figure in figures), note])
    return OutputGrid(["value", *_MEASURES, "note"], rows)


def _scenarios(case: Case, lines: Sequence[_Line]) -> OutputGrid:
    scenarios = list(zip(case.names[Dimension.SCENARIO], case.values("probability").tolist(), strict=True))
    rows: list[Row] = [
        [value, name, probability, measures.revenue[s], measures.rival_revenue, measures.profit[s]]
        for value, measures, _ in lines
        if measures.profit
        for s, (name, probability) in enumerate(scenarios)
    ]
    return OutputGrid(["value", "scenario", "probability", "revenue", "rival_revenue", "profit"], rows)


def _value(run: Run) -> str | float:
    return run.value.value if isinstance(run.value, Outlook) else run.value
