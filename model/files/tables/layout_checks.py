"""What is wrong with a sheet's headings, and what of the sheet they leave unread."""

from dataclasses import replace

from model.case.dimensions import LISTS, Dimension
from model.case.schema import TABLES
from model.case.settings import SETTINGS_TABLE
from model.files.sheets.cells import Cell, column_letters, is_number, text_of
from model.files.sheets.findings import Findings
from model.files.sheets.name_index import Indexes, is_total
from model.files.tables.layout import (
    MEASURE,
    Holds,
    Role,
    SheetLayout,
    filled_rows,
    find_layout,
    heading_at,
    headings_in,
    key_named,
    may_be_wide,
    missing_keys,
    roles_of,
    share_of_names,
)
from model.files.tables.names_above import names_above
from model.files.tables.pivots import fill_down
from model.text.names import nearest


def checked_layout(findings: Findings, indexes: Indexes, chosen: SheetLayout | None = None) -> SheetLayout | None:
    """The sheet's layout, or None if its rows cannot be read. A `chosen` one may leave out text without a warning."""
    sheet, table = findings.sheet, findings.table
    first = next(filled_rows(sheet), None)
    if first is None:
        if table not in (key.list_name for key in LISTS if key.may_be_empty):
            findings.warn("The table is empty, without even headings.", "Fill it in, or remove it.", None)
        return None
    layout = chosen or find_layout(sheet, table, indexes)
    if layout is None:
        expected = ", ".join(role.name for role in roles_of(table) if role.holds is not Holds.MEASURE)
        found = ", ".join(filter(None, map(text_of, sheet.rows[first])))[:80]
        findings.error(f"No row has this table's headings; the first has “{found}”.", f"Use: {expected}.", first)
    elif (scopes := names_above(findings, layout, indexes) if table in TABLES else {}) is not None:
        layout = replace(layout, scopes=scopes)
        # Both run, so that everything is told at once.
        if all([_unknown_columns_are_harmless(findings, layout, indexes, bool(chosen)), _roles_fit(findings, layout)]):
            rows = list(filled_rows(sheet, layout.header_row + 1))
            fill_down(findings, rows, [*layout.columns(Holds.KEY).values(), *layout.columns(Holds.MEASURE).values()])
            return layout
    findings.doubt()
    return None


def _unknown_columns_are_harmless(findings: Findings, layout: SheetLayout, indexes: Indexes, is_chosen: bool) -> bool:
    sheet, header = findings.sheet, layout.header_row
    unused = [role for role in roles_of(findings.table) if role not in layout.roles]
    candidates = [role.name for role in unused] or [role.name for role in roles_of(findings.table)]
    if may_be_wide(findings.table) and Role(Holds.KEY, Dimension.PERIOD) in unused:
        candidates += [name for name in indexes[Dimension.PERIOD].names if Role(Holds.ACROSS, name) not in layout.roles]

    harmless, headings = True, headings_in(sheet, header)
    for at in range(sheet.width):
        if at < len(layout.roles) and layout.roles[at]:
            continue
        heading = headings[at] if at < len(headings) else ""
        cells = {row: heading_at(sheet, row, at) for row in range(header + 1, len(sheet.rows))}
        cells = {row: cell for row, cell in cells.items() if cell != ""}
        title = f"“{text_of(heading)}”" if heading != "" else column_letters(at)
        if key := _key_held(findings.table, heading, list(cells.values()), layout, indexes):
            # Leaving it out would apply each row to all names.
            if is_chosen:
                cause = f"Column {title} holds {key.list_name}, so without it each figure would go to all of them."
                findings.error(cause, f"Read it as {key.label}.", header, at)
            else:
                findings.error(f"Column {title} is unknown, but holds {key.list_name}.", f"Head it {key}.", header, at)
            harmless = False
        elif layout.across is Dimension.PERIOD and len(periods := indexes[Dimension.PERIOD].matches(heading)) > 1:
            cause = f"The heading {title} could be the period {' or '.join(periods)}."
            findings.error(cause, "Write it as in the list of periods.", header, at)
            harmless = False
        elif is_chosen or is_total(text_of(heading)):
            if any(map(is_number, cells.values())):
                findings.warn(
                    f"Column {title} holds figures, and was left out.", "Check that it is not needed.", header, at
                )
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


def _key_held(table: str, heading: Cell, cells: list[Cell], layout: SheetLayout, indexes: Indexes) -> Dimension | None:
    named = {key for names in layout.scopes.values() for key in names}
    for key in missing_keys(table, layout):
        share = 0 if key in named else share_of_names(cells, key, indexes)
        is_headed = key_named(text_of(heading)) is key and key not in named and len(indexes[key].names) > 1
        if share == 1 or (share and not all(map(is_number, cells))) or (cells and is_headed):
            return key
    return None


def _roles_fit(findings: Findings, layout: SheetLayout) -> bool:
    header, possible = layout.header_row, roles_of(findings.table)
    faults: list[tuple[str, str, int | None]] = []
    firsts: dict[object, int] = {}
    for at, role in enumerate(layout.roles):
        if role and (first := firsts.setdefault((role, *layout.scopes.get(at, {}).values()), at)) < at:
            cause = f"Columns {column_letters(first)} and {column_letters(at)} both hold {role.name}."
            faults.append((cause, "Keep one of them.", at))

    values = [role.name for role in possible if role.holds is Holds.VALUE]
    if across := layout.across:
        clashing = [*layout.columns(Holds.VALUE), *(layout.columns(Holds.KEY).keys() & {across})]
        if clashing:
            cause = f"The table has a column for each {across}, and also a column {clashing[0]}."
            faults.append((cause, "Keep one layout or the other.", None))
        elif len(values) > 1 and not layout.columns(Holds.MEASURE):
            cause = f"The table has a column for each {across}, but does not say which value a row holds."
            faults.append((cause, f"Add a column {MEASURE} with {' or '.join(values)}.", None))
    elif layout.columns(Holds.MEASURE):
        cause = f"The table has a column {MEASURE}, but no column is headed by a period."
        faults.append((cause, "Head the columns as in the list of periods.", None))

    required = possible if findings.table == SETTINGS_TABLE else possible[:1] if TABLES[findings.table].is_list else ()
    faults += [(f"There is no column {role.name}.", "Add it.", None) for role in required if role not in layout.roles]
    for cause, remedy, position in faults:
        findings.error(cause, remedy, header, position)
    return not faults
