"""A planner's own sheet beside a case, whose name a later version gave to a table. The case must still open."""

from model.case.declarations import DemandForm
from model.case.problems import Problem, Severity, errors_in
from model.case.schema import TABLES
from model.files.sheets.cells import text_of
from model.files.sheets.findings import Findings
from model.files.sheets.name_index import Indexes
from model.files.tables.layout import Holds, find_layout, headings_in, role_named, roles_of

LATER_TABLES = frozenset(
    [
        "forecast",
        "plant_forecast",
        "list_prices",
        "elasticities",
        "rival_prices",
        "demand_factors",
        "price_rules",
        "initial_prices",
        "stock_cover",
        "machines",
        "machine_times",
        "machine_capacity",
        "recipes",
        "purchases",
        "transfers",
        "price_pins",
        "sales_pins",
        "plant_pins",
    ]
)
"""Those that the first release did not have. All its cases have curves."""


def is_own_sheet(findings: Findings, indexes: Indexes) -> bool:
    """In a case with curves: whether the headings are not the table's, so that reading it would do harm."""
    if findings.table not in LATER_TABLES:
        return False
    table, layout = TABLES[findings.table], find_layout(findings.sheet, findings.table, indexes)
    if layout is None or not (table.is_list or layout.figure_columns):
        return True
    headings = headings_in(findings.sheet, layout.header_row)
    has_foreign_heading = any(
        heading != "" and not role_named(table.name, text_of(heading)) and not (role and role.holds is Holds.ACROSS)
        for heading, role in zip(headings, layout.roles, strict=False)
    )
    lacks_key = table.keys[0] not in layout.columns(Holds.KEY) or not layout.columns(Holds.KEY).keys() >= {
        key for key in table.keys if key.base is not key
    }
    is_harmful = lacks_key or DemandForm.CURVES not in table.used_with or bool(errors_in(findings.problems))
    return has_foreign_heading and is_harmful


def left_out(findings: Findings) -> Problem:
    expected = ", ".join(role.name for role in roles_of(findings.table) if role.holds is not Holds.MEASURE)
    return Problem(
        cause=f"“{findings.sheet.name}” does not have the headings of the table {findings.table}, and was left out.",
        remedy=f"If it is meant as that table, use: {expected}.",
        severity=Severity.WARNING,
        file=findings.sheet.file,
    )
