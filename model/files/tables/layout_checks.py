"""What is wrong with a sheet's headings, and what of the sheet they leave unread."""

from collections.abc import Mapping

from model.case.dimensions import LISTS, Dimension
from model.case.schema import TABLES
from model.case.settings import SETTINGS_TABLE
from model.files.sheets.cells import Cell, column_letters, text_of
from model.files.sheets.findings import Findings
from model.files.sheets.name_index import NameIndex
from model.files.tables.layout import (
    MEASURE,
    Holds,
    Role,
    SheetLayout,
    filled_rows,
    find_layout,
    heading_at,
    may_be_wide,
    roles_of,
)
from model.text.names import nearest

Indexes = Mapping[Dimension, NameIndex]


def checked_layout(findings: Findings, indexes: Indexes, chosen: SheetLayout | None = None) -> SheetLayout | None:
    """The sheet's layout, or None if its rows cannot be read. What a `chosen` one leaves out draws no warning."""
    sheet, table = findings.sheet, findings.table
    first = next(filled_rows(sheet), None)
    if first is None:
        if table not in (key.list_name for key in LISTS if key.may_be_empty):
            findings.warn("The table is empty, without even headings.", "Fill it in, or remove it.", None)
        return None
    layout = chosen or find_layout(sheet, table, indexes[Dimension.PERIOD])
    if layout is None:
        expected = ", ".join(role.name for role in roles_of(table) if role.holds is not Holds.MEASURE)
        found = ", ".join(filter(None, map(text_of, sheet.rows[first])))[:80]
        findings.error(f"No row has this table's headings; the first has “{found}”.", f"Use: {expected}.", first)
    # Both run, so that everything is told at once.
    elif all([chosen or _unknown_columns_are_harmless(findings, layout, indexes), _roles_fit(findings, layout)]):
        return layout
    findings.doubt()
    return None


def _unknown_columns_are_harmless(findings: Findings, layout: SheetLayout, indexes: Indexes) -> bool:
    sheet, header = findings.sheet, layout.header_row
    unused = [role for role in roles_of(findings.table) if role not in layout.roles]
    candidates = [role.name for role in unused] or [role.name for role in roles_of(findings.table)]
    if may_be_wide(findings.table) and Role(Holds.KEY, Dimension.PERIOD) in unused:
        candidates += [name for name in indexes[Dimension.PERIOD].names if Role(Holds.PERIOD, name) not in layout.roles]

    harmless = True
    for at in range(sheet.width):
        if at < len(layout.roles) and layout.roles[at]:
            continue
        heading = heading_at(sheet, header, at)
        cells = {row: heading_at(sheet, row, at) for row in range(header + 1, len(sheet.rows))}
        cells = {row: cell for row, cell in cells.items() if cell != ""}
        title = f"“{text_of(heading)}”" if heading != "" else column_letters(at)
        if key := _key_held(list(cells.values()), layout, unused, indexes):
            # Leaving it out would apply each row to all names.
            findings.error(f"Column {title} is unknown, but holds {key.list_name}.", f"Head it {key}.", header, at)
            harmless = False
        elif layout.columns(Holds.PERIOD) and len(periods := indexes[Dimension.PERIOD].matches(heading)) > 1:
            cause = f"The heading {title} could be the period {' or '.join(periods)}."
            findings.error(cause, "Write it as in the list of periods.", header, at)
            harmless = False
        elif heading != "":
            close = nearest(text_of(heading), candidates)
            remedy = (
                f"Did you mean {close}?"
                if close
                else f"Known here: {', '.join(r.name for r in roles_of(findings.table))}."
            )
            findings.warn(f"Column {title} is unknown and was left out.", remedy, header, at)
        # Figures beyond the last heading of a CSV file are reported with their rows.
        elif cells and not (sheet.separator and at >= len(layout.roles) and text_of(cells[min(cells)])[0].isdigit()):
            findings.warn(f"Column {title} has no heading and was left out.", "Head it, or clear it.", min(cells), at)
    return harmless


def _key_held(cells: list[Cell], layout: SheetLayout, unused: list[Role], indexes: Indexes) -> Dimension | None:
    for key, index in indexes.items():
        is_missing = Role(Holds.KEY, key) in unused and not (key is Dimension.PERIOD and layout.columns(Holds.PERIOD))
        if is_missing and cells and index.names and all(index.matches(cell) for cell in cells):
            return key
    return None


def _roles_fit(findings: Findings, layout: SheetLayout) -> bool:
    header, possible = layout.header_row, roles_of(findings.table)
    faults: list[tuple[str, str, int | None]] = []
    for at, role in enumerate(layout.roles):
        if role and (first := layout.roles.index(role)) < at:
            cause = f"Columns {column_letters(first)} and {column_letters(at)} both hold {role.name}."
            faults.append((cause, "Keep one of them.", at))

    values = [role.name for role in possible if role.holds is Holds.VALUE]
    if layout.columns(Holds.PERIOD):
        clashing = [*layout.columns(Holds.VALUE), *(layout.columns(Holds.KEY).keys() & {Dimension.PERIOD})]
        if clashing:
            cause = f"The table has a column for each period, and also a column {clashing[0]}."
            faults.append((cause, "Keep one layout or the other.", None))
        elif len(values) > 1 and not layout.columns(Holds.MEASURE):
            cause = "The table has a column for each period, but does not say which value a row holds."
            faults.append((cause, f"Add a column {MEASURE} with {' or '.join(values)}.", None))
    elif layout.columns(Holds.MEASURE):
        cause = f"The table has a column {MEASURE}, but no column is headed by a period."
        faults.append((cause, "Head the columns as in the list of periods.", None))

    required = possible if findings.table == SETTINGS_TABLE else possible[:1] if TABLES[findings.table].is_list else ()
    faults += [(f"There is no column {role.name}.", "Add it.", None) for role in required if role not in layout.roles]
    for cause, remedy, position in faults:
        findings.error(cause, remedy, header, position)
    return not faults
