"""Which tables need a page of their own in the side bar, and which page shows a given cell."""

from collections.abc import Collection

from model.case.case import Case
from model.case.declarations import DemandForm
from model.case.dimensions import PERIOD, RIVAL
from model.case.pins import PIN_TABLES
from model.case.resolution import ALL, Key
from model.case.schema import TABLES
from model.case.sheets import HOMES, MADE_AT, is_on_sheet, outgrows_sheets, shown_form
from model.case.topics import TOPICS

_EVERYDAY = ("products", "plants", "scenarios", "price_bounds")


def tables_in_view(case: Case, topics: Collection[str]) -> set[str]:
    """The everyday ones, those of these topics, those that are required, and those that say more than a sheet can."""
    form = shown_form(case)
    wanted = {*_EVERYDAY, form.value, *(name for topic in topics for name in TOPICS[topic].tables)}
    in_view = {name for name in wanted if form in TABLES[name].used_with}
    # The Forecast page leads to the periods, and rolling forward keeps them current.
    if form is DemandForm.CURVES or not case.names[PERIOD]:
        in_view.add(PERIOD.list_name)
    for table in TABLES.values():
        is_required = not table.is_list and case.needs(table) and (RIVAL not in table.keys or bool(case.names[RIVAL]))
        if (is_required and table.columns[0].parameter not in HOMES) or outgrows_sheets(case, table):
            in_view.add(table.name)
    # The Product sheet lists the pins.
    return in_view - PIN_TABLES


def page_of(case: Case, in_view: Collection[str], table: str, column: str, key: Key) -> str:
    """The table's own page, unless that is out of view and a sheet has the cell."""
    if table in in_view or table not in TABLES:
        return table
    parameter = next((each.parameter for each in TABLES[table].columns if each.name == column), "")
    if parameter == MADE_AT or not key or not is_on_sheet(parameter, key):
        return table
    sheet, _, gathered = HOMES[parameter]
    names = dict(zip(TABLES[table].keys, key, strict=True))
    # A sheet has no row for all, in which an entry for all could be changed.
    is_for_all = any(names.get(each) == ALL for each in (*sheet.rows, gathered.across) if each)
    has_rows = all(case.shape(sheet.rows))
    return sheet.name if has_rows and not (is_for_all and key in case.entries[parameter]) else table
