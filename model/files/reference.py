"""The tables and settings of a case in words, for the help sheet of a workbook and for docs/files.md."""

from model.case.schema import TABLES
from model.case.settings import SETTINGS, Kind, Settings
from model.files.cells import text_of
from model.files.grids import Grid, Row
from model.files.numbers import format_number
from model.files.settings_table import AUTO, setting_cells

_ACCEPTED = {
    Kind.TEXT: "text",
    Kind.NUMBER: "a number",
    Kind.NUMBER_OR_AUTO: f"a number or {AUTO}",
    Kind.YES_NO: "yes or no",
}


def table_reference(currency: str = "") -> Grid:
    """A row for each table, followed by one for each of its values."""
    rows: list[Row] = []
    for table in TABLES.values():
        rows.append([table.name, ", ".join(table.keys), "", "", f"{table.label}. {table.help}"])
        for column in table.columns:
            default = "required" if column.default is None else format_number(column.default)
            rows.append(["", column.name, column.unit.wording(currency), default, column.help])
    return Grid(["Table", "Columns", "Unit", "Default", "Meaning"], rows)


def settings_reference() -> Grid:
    rows: list[Row] = []
    for name, default in setting_cells(Settings()):
        setting = SETTINGS[name]
        accepted = " or ".join(setting.choices) or _ACCEPTED[setting.kind]
        rows.append([name, setting.label, accepted, text_of(default) or "empty", setting.help])
    return Grid(["Setting", "In the window", "Value", "Default", "Meaning"], rows)
