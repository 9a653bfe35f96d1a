"""A case as grids: just what was entered, so that it reads back as the same case."""

from collections.abc import Mapping

from model.case.case import Case
from model.case.declarations import Table
from model.case.dimensions import Dimension
from model.case.pins import PIN_TABLES
from model.case.resolution import ALL, Key
from model.case.schema import TABLES
from model.case.settings import SETTINGS_TABLE
from model.case.what_ifs import WHAT_IFS_TABLE
from model.files.tables.grids import OutputGrid, Row
from model.files.tables.layout import SETTING, VALUE, may_be_wide, role_named
from model.files.tables.records import listed
from model.files.tables.settings_table import setting_cells
from model.files.tables.what_ifs_table import what_ifs_grid


def case_grids(case: Case, *, wide: bool = False, with_unused: bool = False) -> dict[str, OutputGrid]:
    """By table. Without `with_unused`, optional tables in which nothing was entered are left out."""
    grids = {SETTINGS_TABLE: OutputGrid([SETTING, VALUE], [list(cells) for cells in setting_cells(case.settings)], 1)}
    for table in TABLES.values():
        grid = _long(case, table, with_unused)
        if (
            grid.rows
            or table.name == Dimension.RIVAL.list_name
            or case.needs(table)
            or (with_unused and case.demand_form in table.used_with and table.name not in PIN_TABLES)
        ):
            grids[table.name] = _wide(case, table, grid) if wide and may_be_wide(table.name) else grid
    if case.what_ifs:
        grids[WHAT_IFS_TABLE] = what_ifs_grid(case.what_ifs)
    return grids


def _long(case: Case, table: Table, with_unused: bool) -> OutputGrid:
    entries: list[Mapping[Key, float | str]] = [case.entries[column.parameter] for column in table.columns]
    texts = [
        column
        for column in table.texts
        if (with_unused and table.keys[0] is Dimension.PRODUCT) or case.texts[column.parameter]
    ]
    entries += [case.texts[column.parameter] for column in texts]
    headings = [*table.keys, *(column.name for column in table.columns), *(column.name for column in texts)]
    rows: list[Row]
    if table.is_list:
        names = case.names[table.keys[0]]
        rows = [[listed(name), *(each.get((name,), "") for each in entries)] for name in names]
        if any((ALL,) in each for each in entries):
            rows.append([ALL, *(each.get((ALL,), "") for each in entries)])
    else:
        orders = [{name: n for n, name in enumerate((ALL, *case.names[key]))} for key in table.keys]
        keys = sorted(
            set().union(*entries), key=lambda key: [order[name] for order, name in zip(orders, key, strict=True)]
        )
        rows = [[*key, *(each.get(key, "") for each in entries)] for key in keys]
    return OutputGrid(headings, rows, len(table.keys))


def _wide(case: Case, table: Table, grid: OutputGrid) -> OutputGrid:
    """Stays long if nothing varies by period, or if a period would be taken for the heading of another column."""
    periods = case.names[Dimension.PERIOD]
    named = {row[table.keys.index(Dimension.PERIOD)] for row in grid.rows}
    if named <= {ALL} or any(role_named(table.name, period) for period in periods):
        return grid
    return grid.widened((ALL, *periods) if ALL in named else periods)
