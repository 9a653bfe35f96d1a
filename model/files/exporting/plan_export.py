"""A plan as a folder of CSV files, or as one workbook."""

from pathlib import Path

from model.case.problems import InputError
from model.files import atomic
from model.files.exporting.workbook_writer import WorkbookWriter
from model.files.exporting.writing import WORKBOOK_SUFFIX, grid_of
from model.files.sheets.limits import read_bytes
from model.files.sheets.workbook_sheets import sheet_names
from model.files.tables.grids import CsvStyle, csv_bytes
from model.plan.plan import Plan
from model.plan.schedules import SCHEDULES

_SCHEDULES = (*dict.fromkeys(schedule.file for schedule in SCHEDULES.values()), "market", "capacity", "financials")
PLAN_FILES = tuple(
    f"plan_{name}.csv" for name in ("summary", *_SCHEDULES, "limits", *(f"raw_{name}" for name in _SCHEDULES))
)
"""Every file that an export may write. It removes those that it does not write, since they tell of another plan."""
_RARE = {f"plan_{raw}{schedule.file}" for schedule in SCHEDULES.values() if schedule.is_rare for raw in ("", "raw_")}


def write_plan(plan: Plan, destination: Path, style: CsvStyle | None = None) -> None:
    """A workbook with periods across if `destination` ends in .xlsx, and otherwise a folder. Raises `WriteError`."""
    from model.plan.presentation.tables import plan_tables, raw_tables

    style = style or CsvStyle()
    tables = plan_tables(plan) | raw_tables(plan)
    is_workbook = destination.suffix.lower() == WORKBOOK_SUFFIX
    # The limits are a ranking, which periods across would scramble.
    wide = is_workbook or style.wide
    grids = {name: grid_of(frame, wide=wide and name != "plan_limits") for name, frame in tables.items()}
    if is_workbook:
        workbook = WorkbookWriter(destination)
        for name, grid in grids.items():
            if grid.rows or name not in _RARE:
                workbook.add_table(name, grid, is_result=True)
        atomic.make_folder(destination.parent)
        atomic.write_file(destination, workbook.finish())
    else:
        files = {f"{name}.csv": csv_bytes(grid, style) for name, grid in grids.items()}
        atomic.write_files(destination, files, remove=PLAN_FILES)


def check_destination(destination: Path) -> None:
    """Raise `WriteError` before a long solve if `write_plan` would fail after it, or replace another workbook."""
    if destination.suffix.lower() == WORKBOOK_SUFFIX:
        atomic.check_writable(destination.parent, [destination.name])
        if destination.exists() and not _holds_only_a_plan(destination):
            raise atomic.WriteError(
                destination, "It holds more than a plan, and that would be lost. Choose another name."
            )
    else:
        atomic.check_writable(destination, PLAN_FILES)


def _holds_only_a_plan(workbook: Path) -> bool:
    try:
        return all(f"{name}.csv" in PLAN_FILES for name in sheet_names(workbook.name, read_bytes(workbook)))
    except InputError:
        return False
