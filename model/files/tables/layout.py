"""Where a sheet's headings are, and what each of its columns holds."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from functools import cache
from itertools import islice

from model.case.dimensions import Dimension
from model.case.schema import TABLES
from model.case.settings import SETTINGS_TABLE
from model.case.what_ifs import WHAT_IFS_TABLE
from model.files.sheets.cells import Cell, Sheet, is_number, text_of
from model.files.sheets.name_index import Indexes, is_total
from model.text.dates import month_number
from model.text.list_words import list_named
from model.text.names import heading_key, name_key
from model.text.numbers import currency_shown
from model.text.periods import month_name, place_of

MEASURE = "measure"
SETTING, VALUE = "setting", "value"
TABLE_NAMES = (SETTINGS_TABLE, *TABLES)

WHAT_IF_HEADINGS = {heading_key(each): str(each) for each in ("what_if", "figure", *Dimension, "percent", VALUE)}

_ROWS_SEARCHED = 100
_WITH_UNIT = re.compile(r"(.+?)\s*[(\[]([^()\[\]]*)[)\]]", re.DOTALL)


class Holds(Enum):
    KEY = auto()
    VALUE = auto()
    TEXT = auto()
    MEASURE = auto()
    """In a wide table, the name of the value that each row gives."""
    ACROSS = auto()
    """In a wide table, the values of one period, or of one name of another list."""


@dataclass(frozen=True)
class Role:
    holds: Holds
    name: str
    of: Dimension = Dimension.PERIOD
    """The list that runs across."""


@dataclass(frozen=True)
class SheetLayout:
    header_row: int
    roles: tuple[Role | None, ...]
    """For each column of the sheet; None if it is left out."""
    scopes: Mapping[int, Mapping[Dimension, str]] = field(default_factory=dict)
    """The names above the headings that each column of figures is for."""

    @property
    def figure_columns(self) -> list[int]:
        return [at for at, role in enumerate(self.roles) if role and role.holds in (Holds.VALUE, Holds.ACROSS)]

    @property
    def across(self) -> Dimension | None:
        return next((role.of for role in self.roles if role and role.holds is Holds.ACROSS), None)

    def columns(self, holds: Holds) -> dict[str, int]:
        """The position of each column of this kind, by name."""
        return {role.name: at for at, role in enumerate(self.roles) if role and role.holds is holds}


def table_named(text: str) -> str | None:
    """The table that a file or sheet of this name holds."""
    return _tables_by_key().get(heading_key(text))


@cache
def _tables_by_key() -> dict[str, str]:
    by_label = {heading_key(table.label): name for name, table in TABLES.items()}
    return by_label | {heading_key(name): name for name in TABLE_NAMES}


@cache
def roles_of(table_name: str) -> tuple[Role, ...]:
    """What a column of this table can hold, apart from a period."""
    if table_name == SETTINGS_TABLE:
        return Role(Holds.KEY, SETTING), Role(Holds.VALUE, VALUE)
    table = TABLES[table_name]
    roles = [Role(Holds.KEY, key) for key in table.keys] + [Role(Holds.VALUE, column.name) for column in table.columns]
    roles += [Role(Holds.TEXT, column.name) for column in table.texts]
    return (*roles, Role(Holds.MEASURE, MEASURE)) if not table.is_list else tuple(roles)


def may_be_wide(table_name: str) -> bool:
    table = TABLES.get(table_name)
    return table is not None and Dimension.PERIOD in table.keys and not table.is_list


def role_named(table_name: str, heading: str) -> Role | None:
    """The role that a heading names, by the column's name or by its label in the window."""
    roles = _roles_by_key(table_name)
    if role := roles.get(heading_key(heading)):
        return role
    if (split := _WITH_UNIT.fullmatch(heading)) and (role := roles.get(heading_key(split[1]))):
        return role if _is_unit_of(table_name, role, split[2]) else None
    return None


def key_named(heading: str) -> Dimension | None:
    """The list that a heading names, in any of the usual words for it."""
    return Dimension(key) if (key := list_named(heading)) else None


def is_heading(table_name: str, text: str) -> bool:
    if table_name == WHAT_IFS_TABLE:
        return heading_key(text) in WHAT_IF_HEADINGS
    return role_named(table_name, text) is not None


@cache
def _roles_by_key(table_name: str) -> dict[str, Role]:
    columns = TABLES[table_name].columns if table_name in TABLES else ()
    by_label = {heading_key(column.label): Role(Holds.VALUE, column.name) for column in columns}
    by_name = {heading_key(role.name): role for role in roles_of(table_name)}
    return by_label | by_name | {key.replace("labour", "labor"): role for key, role in by_name.items()}


def _is_unit_of(table_name: str, role: Role, unit: str) -> bool:
    """Only the column's own unit is passed over: “(thousands)” changes what its numbers mean."""
    if table_name not in TABLES or role.holds is not Holds.VALUE:
        return False
    declared, currency = TABLES[table_name].column(role.name).unit, currency_shown(unit)
    return name_key(unit) in (name_key(declared.wording(currency)), declared.money_power == 1 and name_key(currency))


def heading_at(sheet: Sheet, row: int, column: int) -> Cell:
    """A heading that is merged across several columns heads only the first."""
    return sheet.cell(row, column) if sheet.merged.get((row, column), (row, column))[1] == column else ""


def filled_rows(sheet: Sheet, start: int = 0) -> Iterator[int]:
    return (row for row in range(start, len(sheet.rows)) if any(cell != "" for cell in sheet.rows[row]))


def with_year(period: Cell, year: Cell) -> Cell:
    """A month, quarter or week in a year that stands apart from it."""
    text = text_of(period)
    if month := month_number(name_key(text).rstrip(".")):
        return month_name(int(text_of(year)), month)
    return f"{text} {text_of(year)}" if (place := place_of(text)) and place.year is None else period


def is_year(cell: Cell) -> bool:
    return re.fullmatch("20[0-9]{2}", text_of(cell)) is not None


def headings_in(sheet: Sheet, row: int) -> list[Cell]:
    """The row's headings, with what the row above adds: a month's year, or the label of a list over a blank."""
    headings = [heading_at(sheet, row, at) for at in range(len(sheet.rows[row]))]
    upper = [sheet.cell(row - 1, at) if row else "" for at in range(len(headings))]
    year: Cell = ""
    for at, (heading, above) in enumerate(zip(headings, upper, strict=True)):
        year = above if is_year(above) else year if above == "" else ""
        if heading == "" and (key_named(text_of(above)) or is_total(text_of(above))) and not is_year(upper[at - 1]):
            headings[at] = (
                above if not any(each != "" for each in headings[:at] if not key_named(text_of(each))) else ""
            )
        elif year != "":
            headings[at] = with_year(heading, year)
    return headings


def layout_at(sheet: Sheet, row: int, table_name: str, indexes: Indexes) -> SheetLayout:
    """The layout if the headings are in this row."""
    headings = headings_in(sheet, row)
    roles = [role_named(table_name, text_of(heading)) for heading in headings]
    table = TABLES.get(table_name)
    unknown = {at: heading for at, heading in enumerate(headings) if roles[at] is None and heading != ""}
    across: list[dict[int, Role]] = [{}]
    for key in table.keys[::-1] if table and not table.is_list else ():
        named = {at: found[0] for at, cell in unknown.items() if len(found := indexes[key].matches(cell)) == 1}
        # Names beside figures are a row of data, and names beside a value's heading are not its figures.
        is_data = any(is_number(cell) for at, cell in unknown.items() if at not in named)
        has_value = any(role and role.holds is Holds.VALUE for role in roles)
        if Role(Holds.KEY, key) not in roles and (key is Dimension.PERIOD or not (is_data or has_value)):
            across.append({at: Role(Holds.ACROSS, name, key) for at, name in named.items()})
    best = max(across, key=lambda named: (len(named), any(role.of is Dimension.PERIOD for role in named.values())))
    return SheetLayout(row, tuple(best.get(at, role) for at, role in enumerate(roles)))


def find_layout(sheet: Sheet, table_name: str, indexes: Indexes) -> SheetLayout | None:
    """The layout under the row that has the most known headings, below any titles. None if no row has one."""
    best, best_score = None, (0, False, 0)
    for row in islice(filled_rows(sheet), _ROWS_SEARCHED):
        layout = layout_at(sheet, row, table_name, indexes)
        roles = set(filter(None, layout.roles))
        # Where periods are called 1, 2, 3, a row of figures can name more of them than the headings do.
        naming = sum(role.holds in (Holds.KEY, Holds.MEASURE) for role in roles)
        has_values = len(roles) > naming
        score = naming + has_values, has_values, len(roles)
        if score > best_score or (best and _is_above_headings(sheet, best, layout, is_tie=score == best_score)):
            best, best_score = layout, max(score, best_score)
    return best and with_keys_by_content(sheet, best, table_name, indexes)


def with_keys_by_content(sheet: Sheet, layout: SheetLayout, table_name: str, indexes: Indexes) -> SheetLayout:
    """A column that holds a list's names is that key, whatever its heading."""
    if table_name not in TABLES or TABLES[table_name].is_list:
        return layout
    roles = [*layout.roles, *[None] * (sheet.width - len(layout.roles))]
    for at in [at for at, role in enumerate(roles) if role is None]:
        now = replace(layout, roles=tuple(roles))
        cells = cells_below(sheet, layout.header_row, at)
        named = key_named(text_of(sheet.cell(layout.header_row, at)))
        shares = {key: share_of_names(cells, key, indexes) for key in missing_keys(table_name, now)}
        # Figures can spell names such as 1 and 2 by chance.
        is_text = not all(map(is_number, cells))
        held = [key for key, share in shares.items() if (share >= 0.5 and is_text) or (share and key is named)]
        if len(held) == 1 or named in held:
            roles[at] = Role(Holds.KEY, named if named in held and named else held[0])
    while len(roles) > len(layout.roles) and roles[-1] is None:
        roles.pop()
    return replace(layout, roles=tuple(roles))


def missing_keys(table_name: str, layout: SheetLayout) -> list[Dimension]:
    keys = TABLES[table_name].keys if table_name in TABLES else ()
    return [key for key in keys if key not in layout.columns(Holds.KEY) and key is not layout.across]


def cells_below(sheet: Sheet, header_row: int, at: int) -> list[Cell]:
    return [cell for row in range(header_row + 1, len(sheet.rows)) if (cell := heading_at(sheet, row, at)) != ""]


def share_of_names(cells: list[Cell], key: Dimension, indexes: Indexes) -> float:
    index = indexes[key]
    return sum(bool(index.matches(cell)) for cell in cells) / len(cells) if cells and index.names else 0


def _is_above_headings(sheet: Sheet, upper: SheetLayout, lower: SheetLayout, *, is_tie: bool) -> bool:
    """Whether the upper row is a title, or holds only the names that the lower row's headings stand under."""
    if is_tie and _is_title(sheet, upper.header_row, lower.header_row):
        return True
    figures = lower.figure_columns
    return (
        bool(upper.across and figures)
        and upper.across is not lower.across
        and next(filled_rows(sheet, upper.header_row + 1)) == lower.header_row
        and not any(is_number(cell) for cell in sheet.rows[lower.header_row])
        and figures[-1] >= upper.figure_columns[0]
    )


def _is_title(sheet: Sheet, row: int, next_candidate: int) -> bool:
    """Whether a row such as “Plant” is a title: it stands alone, and an empty row parts it from the real headings."""
    is_alone = len({cell for cell in sheet.rows[row] if cell != ""}) == 1
    return is_alone and next_candidate > row + 1 and next(filled_rows(sheet, row + 1)) == next_candidate
