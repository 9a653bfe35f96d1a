"""Which figure stands in which row and column of a table's grid."""

from dataclasses import dataclass, field
from itertools import product
from typing import NamedTuple, Self

from model.case.case import Case
from model.case.declarations import Column, Table
from model.case.dimensions import Dimension
from model.case.edits.figures import covers, keys_in_use, names_for, rank
from model.case.edits.plants import AMOUNTS
from model.case.resolution import ALL, Key


class GridLine(NamedTuple):
    """A row or a column of the grid. Either the row or the column of a cell says which figure it holds."""

    column: Column | None
    key: Key
    is_for_all: bool = False
    """Whether other lines inherit from this one."""


def is_advanced(table: Table, column: Column) -> bool:
    """Whether a beginner can do without this column of an everyday table: the paper's model does."""
    return not column.symbol and any(other.symbol for other in table.columns)


def lists_rows_in_use(table: Table) -> bool:
    """Most pairs of plants have no lane, so only those that do get a row."""
    return Dimension.TO_PLANT in table.keys


@dataclass
class Arrangement:
    """How the planner looks at a table. It only ever adds to what the entries need, so that none is out of sight."""

    varying: set[Dimension] = field(default_factory=set)
    shared_rows: set[Key] = field(default_factory=set)
    """The rows that name some of the keys and hold for all of the others."""
    empty_rows: set[Key] = field(default_factory=set)
    """In a list of the rows in use, those that were asked for although they have no figure."""
    advanced: set[Column] = field(default_factory=set)
    filters: dict[Dimension, str] = field(default_factory=dict)
    only_column: Column | None = None

    @classmethod
    def first(cls, case: Case, table: Table) -> Self:
        if lists_rows_in_use(table):
            return cls(set(table.keys) - {Dimension.PERIOD})
        if case.has_entries(table):
            return cls()
        # With a row for each plant, the company's total is not taken for each plant's.
        plants = {Dimension.PLANT} if table.columns[0].parameter in AMOUNTS else set()
        return cls({table.keys[0], Dimension.PERIOD, *plants} & set(table.keys))

    def follow(self, case: Case, table: Table) -> None:
        """Make room for every entry, and forget names that are gone."""
        self.varying |= keys_in_use(case, table)
        self.advanced |= {column for column in table.columns if case.entries[column.parameter]}
        self.filters = {
            key: name for key, name in self.filters.items() if key in self.varying and name in case.names[key]
        }
        if self.only_column not in self.columns(table) or Dimension.PERIOD not in self.varying:
            self.only_column = None
        # A row stays when its last figure is deleted, so that the grid does not move under the cursor.
        rows = {_in_period(table, key, ALL) for column in table.columns for key in case.entries[column.parameter]}
        if lists_rows_in_use(table):
            self.shared_rows = rows | self.shared_rows & self.empty_rows
        else:
            self.shared_rows |= {row for row in rows if rank(row) < len(self.varying - {Dimension.PERIOD})}
        allowed = [{ALL, *case.names[key]} if key in self.varying else {ALL} for key in table.keys]
        self.shared_rows = {
            row for row in self.shared_rows if all(name in names for name, names in zip(row, allowed, strict=True))
        }

    def columns(self, table: Table) -> list[Column]:
        return [column for column in table.columns if column in self.advanced or not is_advanced(table, column)]


@dataclass(frozen=True)
class TableLayout:
    """Periods run across if the table varies by them; otherwise its figures do.

    The rows for all come first, so that the others form one block into which a range from a spreadsheet fits.
    """

    table: Table
    row_keys: tuple[Dimension, ...] = ()
    has_periods: bool = False
    rows: tuple[GridLine, ...] = ()
    columns: tuple[GridLine, ...] = ()

    @classmethod
    def of(cls, case: Case, table: Table, arrangement: Arrangement) -> Self:
        row_keys = tuple(key for key in table.keys if key in arrangement.varying and key is not Dimension.PERIOD)
        figures = [arrangement.only_column] if arrangement.only_column else arrangement.columns(table)
        keys = _row_keys(case, table, arrangement, row_keys)
        everything = (ALL,) * len(table.keys)
        full_rank = 0 if lists_rows_in_use(table) else len(row_keys)
        if Dimension.PERIOD not in arrangement.varying:
            rows = [GridLine(None, key, rank(key) < full_rank) for key in keys]
            columns = [GridLine(figure, everything) for figure in figures]
        else:
            rows = [GridLine(figure, key, rank(key) < full_rank) for figure in figures for key in keys]
            columns = [GridLine(None, everything, is_for_all=True)]
            columns += [GridLine(None, _in_period(table, everything, name)) for name in case.names[Dimension.PERIOD]]
        return cls(table, row_keys, Dimension.PERIOD in arrangement.varying, tuple(rows), tuple(columns))

    def address(self, row: int, column: int) -> tuple[Column, Key]:
        down, across = self.rows[row], self.columns[column]
        figure = down.column or across.column
        assert figure is not None
        return figure, _in_period(self.table, down.key, self.period(column)) if self.has_periods else down.key

    def period(self, column: int) -> str:
        return self.columns[column].key[self.table.keys.index(Dimension.PERIOD)]

    def projected(self, key: Key) -> Key:
        """The key that stands for `key` in this grid."""
        shown = {*self.row_keys, Dimension.PERIOD} if self.has_periods else set(self.row_keys)
        return tuple(name if each in shown else ALL for each, name in zip(self.table.keys, key, strict=True))

    def find(self, figure: Column, key: Key) -> tuple[int, int] | None:
        """The cell of this key or, failing that, the first that it covers."""
        key = self.projected(key)
        row_key = _in_period(self.table, key, ALL)
        own = [n for n, line in enumerate(self.rows) if line.column in (None, figure)]
        rows = [n for n in own if self.rows[n].key == row_key] or [n for n in own if covers(row_key, self.rows[n].key)]
        columns = [n for n, line in enumerate(self.columns) if line.column in (None, figure) and covers(line.key, key)]
        return (rows[0], columns[-1]) if rows and columns else None


def _in_period(table: Table, key: Key, period: str) -> Key:
    if Dimension.PERIOD not in table.keys:
        return key
    axis = table.keys.index(Dimension.PERIOD)
    return (*key[:axis], period, *key[axis + 1 :])


def _row_keys(case: Case, table: Table, arrangement: Arrangement, row_keys: tuple[Dimension, ...]) -> list[Key]:
    shared = {key for key in (*arrangement.shared_rows, (ALL,) * len(table.keys)) if rank(key) < len(row_keys)}
    order = [{ALL: -1} | {name: n for n, name in enumerate(case.names[key])} for key in table.keys]

    def place(key: Key) -> tuple[object, ...]:
        return rank(key), [name == ALL for name in key], [each[name] for each, name in zip(order, key, strict=True)]

    single = product(*(names_for(case, table, key) if key in row_keys else (ALL,) for key in table.keys))
    # A filter also hides the rows for all, since typing there would change what is out of sight.
    wanted = tuple(arrangement.filters.get(key, ALL) for key in table.keys)
    rows = (
        sorted(arrangement.shared_rows, key=place)
        if lists_rows_in_use(table)
        else [*sorted(shared, key=place), *single]
    )
    return [key for key in rows if covers(wanted, key)] if arrangement.filters else rows
