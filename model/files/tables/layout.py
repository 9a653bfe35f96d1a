"""Where a sheet's headings are, and what each of its columns holds."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto
from functools import cache
from itertools import islice

from model.case.dimensions import Dimension
from model.case.schema import TABLES
from model.case.settings import SETTINGS_TABLE
from model.files.sheets.cells import Cell, Sheet, text_of
from model.files.sheets.name_index import NameIndex
from model.text.names import heading_key, name_key
from model.text.numbers import currency_shown

MEASURE = "measure"
SETTING, VALUE = "setting", "value"
TABLE_NAMES = (SETTINGS_TABLE, *TABLES)

_ROWS_SEARCHED = 100
_WITH_UNIT = re.compile(r"(.+?)\s*[(\[]([^()\[\]]*)[)\]]", re.DOTALL)


class Holds(Enum):
    KEY = auto()
    VALUE = auto()
    TEXT = auto()
    MEASURE = auto()
    """In a wide table, the name of the value that each row gives."""
    PERIOD = auto()
    """In a wide table, the values of one period."""


@dataclass(frozen=True)
class Role:
    holds: Holds
    name: str


@dataclass(frozen=True)
class SheetLayout:
    header_row: int
    roles: tuple[Role | None, ...]
    """For each column of the sheet; None if it is left out."""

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
    return (*roles, Role(Holds.MEASURE, MEASURE)) if may_be_wide(table_name) else tuple(roles)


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


def is_heading(table_name: str, text: str) -> bool:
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


def layout_at(sheet: Sheet, row: int, table_name: str, periods: NameIndex) -> SheetLayout:
    """The layout if the headings are in this row."""
    headings = [heading_at(sheet, row, column) for column in range(len(sheet.rows[row]))]
    roles = [role_named(table_name, text_of(heading)) for heading in headings]
    if may_be_wide(table_name) and Role(Holds.KEY, Dimension.PERIOD) not in roles:
        for at, heading in enumerate(headings):
            if roles[at] is None and len(named := periods.matches(heading)) == 1:
                roles[at] = Role(Holds.PERIOD, named[0])
    return SheetLayout(row, tuple(roles))


def find_layout(sheet: Sheet, table_name: str, periods: NameIndex) -> SheetLayout | None:
    """The layout under the row that has the most known headings, below any titles. None if no row has one."""
    best, best_score = None, (0, False, 0)
    for row in islice(filled_rows(sheet), _ROWS_SEARCHED):
        layout = layout_at(sheet, row, table_name, periods)
        roles = set(filter(None, layout.roles))
        # Where periods are called 1, 2, 3, a row of figures can name more of them than the headings do.
        naming = sum(role.holds in (Holds.KEY, Holds.MEASURE) for role in roles)
        has_values = len(roles) > naming
        score = naming + has_values, has_values, len(roles)
        if score > best_score or (score == best_score and best and _is_title(sheet, best.header_row, row)):
            best, best_score = layout, score
    return best


def _is_title(sheet: Sheet, row: int, next_candidate: int) -> bool:
    """Whether a row such as “Plant” is a title: it stands alone, and an empty row parts it from the real headings."""
    is_alone = len({cell for cell in sheet.rows[row] if cell != ""}) == 1
    return is_alone and next_candidate > row + 1 and next(filled_rows(sheet, row + 1)) == next_candidate
