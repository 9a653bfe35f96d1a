"""Any one table as a CSV file or a workbook."""

from __future__ import annotations

import math
from numbers import Real
from pathlib import Path
from typing import TYPE_CHECKING

from model.case.dimensions import Dimension
from model.files.atomic import write_file
from model.files.exporting.workbook_writer import WorkbookWriter
from model.files.tables.grids import CsvStyle, OutputGrid, csv_bytes

if TYPE_CHECKING:
    from pandas import DataFrame

WORKBOOK_SUFFIX = ".xlsx"


def write_table(path: Path, frame: DataFrame, style: CsvStyle | None = None) -> None:
    """A workbook if `path` ends in .xlsx, and otherwise CSV. The index is left out. Raises `WriteError`."""
    style = style or CsvStyle()
    grid = grid_of(frame, wide=style.wide)
    if path.suffix.lower() == WORKBOOK_SUFFIX:
        workbook = WorkbookWriter(path)
        workbook.add_table("table", grid, is_result=True)
        write_file(path, workbook.finish())
    else:
        write_file(path, csv_bytes(grid, style))


def grid_of(frame: DataFrame, *, wide: bool = False) -> OutputGrid:
    """With `wide`, periods run across if the frame has one row for each combination of its keys."""
    rows = [[_cell(value) for value in row] for row in frame.itertuples(index=False, name=None)]
    columns = zip(*rows, strict=True)
    key_count = next((at for at, cells in enumerate(columns) if not all(isinstance(c, str) for c in cells)), 0)
    grid = OutputGrid([str(heading) for heading in frame.columns], rows, key_count)
    if not wide or Dimension.PERIOD not in grid.headings[:key_count]:
        return grid
    keys = {tuple(row[:key_count]) for row in rows}
    if len(keys) < len(rows) or any("" in key for key in keys):
        return grid
    axis = grid.headings.index(Dimension.PERIOD)
    return grid.widened(list(dict.fromkeys(str(row[axis]) for row in rows)))


def _cell(value: object) -> str | float:
    if isinstance(value, str):
        return value
    if isinstance(value, float | Real) and not isinstance(value, bool):
        return "" if math.isnan(value) else float(value)
    return "" if value is None else str(value)
