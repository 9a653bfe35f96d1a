"""A study as CSV files, or as a workbook."""

import math
from pathlib import Path

from model.case.dimensions import Dimension
from model.files import atomic
from model.files.exporting.workbook_writer import WorkbookWriter
from model.files.exporting.writing import WORKBOOK_SUFFIX
from model.files.tables.grids import CsvStyle, OutputGrid, Row, csv_bytes
from model.studies.study import Outlook, Run, Study, StudyKind

_MEASURES = (
    *("objective", "gap", "expected_profit", "risk", "expected_oversupply", "expected_revenue", "rival_revenue"),
    *("worst_profit", "forgone_profit"),
)


def study_files(kind: StudyKind) -> tuple[str, str]:
    return f"study_{kind}.csv", f"study_{kind}_scenarios.csv"


def write_study(study: Study, destination: Path, style: CsvStyle | None = None) -> None:
    """A workbook if `destination` ends in .xlsx, and otherwise two files in a folder. Raises `WriteError`."""
    grids = dict(zip(study_files(study.kind), (_runs(study), _scenarios(study)), strict=True))
    if destination.suffix.lower() == WORKBOOK_SUFFIX:
        workbook = WorkbookWriter(destination)
        for name, grid in grids.items():
            workbook.add_table(name.removesuffix(".csv"), grid, rounded=True)
        atomic.write_file(destination, workbook.finish())
    else:
        atomic.write_files(destination, {name: csv_bytes(grid, style or CsvStyle()) for name, grid in grids.items()})


def _runs(study: Study) -> OutputGrid:
    rows: list[Row] = []
    for run in study.runs:
        figures: list[float] = [getattr(run.measures, name) for name in _MEASURES]
        note = "" if run.setback is None else run.setback.value
        rows.append([_value(run), *("" if math.isnan(figure) else figure for figure in figures), note])
    return OutputGrid(["value", *_MEASURES, "note"], rows)


def _scenarios(study: Study) -> OutputGrid:
    scenarios = list(zip(study.case.names[Dimension.SCENARIO], study.case.values("probability").tolist(), strict=True))
    rows: list[Row] = [
        [_value(run), name, probability, run.measures.revenue[s], run.measures.rival_revenue, run.measures.profit[s]]
        for run in study.results
        for s, (name, probability) in enumerate(scenarios)
    ]
    return OutputGrid(["value", "scenario", "probability", "revenue", "rival_revenue", "profit"], rows)


def _value(run: Run) -> str | float:
    return run.value.value if isinstance(run.value, Outlook) else run.value
