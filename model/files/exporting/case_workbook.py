"""A case as a workbook that reads back unchanged, and serves as a template for the next one."""

from pathlib import Path
from typing import Any

from model.case.case import Case
from model.case.declarations import Table
from model.case.dimensions import Dimension
from model.case.schema import TABLES
from model.files.exporting.reference import settings_reference, table_reference
from model.files.exporting.workbook_writer import WorkbookWriter
from model.files.importing.sources import ARCHIVE_SHEET, HELP_SHEET, archive_lines
from model.files.tables.case_grids import case_grids
from model.files.tables.grids import OutputGrid
from model.files.tables.layout import MEASURE

_RULES = (
    "How to fill in this workbook",
    "Each sheet is one table. Keep its name and its headings. A table with no required value may stay empty.",
    "First list the products, plants, levels, periods, rivals and scenarios. The other sheets use those names.",
    "A * in place of a name means all. Where rows overlap, the one with more names holds.",
    "An empty value leaves a broader row, or the default, in force. A limit may be the word unlimited.",
    "A table with periods has either a column period, or a column for each period.",
    "In the second form, a table with several values says in a column measure which of them a row gives.",
    "",
)
_SPARE_ROWS = 1000


def case_workbook(case: Case, archive: bytes | None, path: Path) -> bytes:
    """`archive` is a project file with the saved plans, and `path` is only named in errors."""
    workbook = WorkbookWriter(path)
    reference = (table_reference(case.settings.currency), "", settings_reference())
    plans = ("", f"The saved plans, with their inputs, are in the hidden sheet {ARCHIVE_SHEET}.") if archive else ()
    workbook.add_notes(HELP_SHEET, (20, 32, 26, 11, 90), (*_RULES, *reference, *plans))
    for name, grid in case_grids(case, wide=True, with_unused=True).items():
        sheet = workbook.add_table(name, grid)
        if name in TABLES:
            _add_hints(sheet, case, TABLES[name], grid)
    if archive:
        notes = ("Saved plans", "Firstmove reads these cells. Do not edit them; delete the sheet to drop the plans.")
        workbook.add_notes(ARCHIVE_SHEET, (100,), (*notes, *archive_lines(archive))).hide()
    return workbook.finish()


def _add_hints(sheet: Any, case: Case, table: Table, grid: OutputGrid) -> None:
    """Help on each value's heading, and a list to choose from in each key column."""
    last_row = min(len(grid.rows) + _SPARE_ROWS, sheet.xls_rowmax - 1)
    for at, heading in enumerate(grid.headings[: grid.key_count]):
        if heading == MEASURE:
            sheet.data_validation(1, at, last_row, at, {"validate": "list", "source": [c.name for c in table.columns]})
        elif not table.is_list:
            listed = Dimension(heading).list_name
            source = f"=OFFSET({listed}!$A$2,0,0,MAX(COUNTA({listed}!$A:$A)-1,1),1)"
            # No error for what is not in the list, since * is not.
            sheet.data_validation(1, at, last_row, at, {"validate": "list", "source": source, "show_error": False})
    for column in table.columns:
        if column.name in grid.headings:
            at, unit = grid.headings.index(column.name), column.unit.wording(case.settings.currency)
            hint = {"validate": "any", "input_title": column.label, "input_message": f"{column.help} In {unit}."[:255]}
            sheet.data_validation(0, at, 0, at, hint)
