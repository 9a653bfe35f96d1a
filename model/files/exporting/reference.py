"""The tables and settings of a case in words, for the help sheet of a workbook and for docs/files.md."""

from model.case.declarations import DemandForm, ProductKind, Table
from model.case.schema import TABLES
from model.case.settings import SETTINGS, SettingKind, Settings
from model.files.sheets.cells import text_of
from model.files.tables.grids import OutputGrid, Row
from model.files.tables.settings_table import AUTO, setting_cells
from model.text.numbers import format_number

_ACCEPTED = {
    SettingKind.TEXT: "text",
    SettingKind.NUMBER: "a number",
    SettingKind.NUMBER_OR_AUTO: f"a number or {AUTO}",
    SettingKind.YES_NO: "yes or no",
}


def table_reference(currency: str = "") -> OutputGrid:
    """A row for each table, followed by one for each of its values."""
    rows: list[Row] = []
    for table in TABLES.values():
        rows.append([table.name, ", ".join(table.keys), "", "", f"{table.label}. {table.help}{_scope(table)}"])
        for column in table.columns:
            default = (column.otherwise or "required") if column.default is None else format_number(column.default)
            rows.append(["", column.name, column.unit.wording(currency), default, column.help])
        for text in table.texts:
            rows.append(["", text.name, " or ".join(text.choices) or "text", text.default or "empty", text.help])
    return OutputGrid(["Table", "Columns", "Unit", "Default", "Meaning"], rows)


def _scope(table: Table) -> str:
    kinds = f" For the kinds: {', '.join(table.kinds)}." if len(table.kinds) < len(ProductKind) else ""
    is_for_some = len(table.used_with) < len(DemandForm) and table.name not in table.used_with
    return kinds + (f" Goes with {' or '.join(table.used_with)}." if is_for_some else "")


def settings_reference() -> OutputGrid:
    rows: list[Row] = []
    for name, default in setting_cells(Settings()):
        setting = SETTINGS[name]
        accepted = " or ".join(setting.choices) or _ACCEPTED[setting.kind]
        rows.append([name, setting.label, accepted, text_of(default) or "empty", setting.help])
    return OutputGrid(["Setting", "In the window", "Value", "Default", "Meaning"], rows)
