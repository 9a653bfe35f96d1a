"""The table what_ifs, whose rows name a figure of another table."""

from collections.abc import Mapping, Sequence

from model.case.case import Case
from model.case.dimensions import Dimension
from model.case.edits.values import EditError
from model.case.edits.what_ifs import check_amount, checked_name
from model.case.resolution import ALL
from model.case.schema import COLUMNS, TABLE_OF
from model.case.what_ifs import Change
from model.files.sheets.cells import Cell, Percent, figure_in, number_in, text_of
from model.files.sheets.decimal_marks import decimal_marks
from model.files.sheets.findings import Findings
from model.files.sheets.name_index import NameIndex
from model.files.tables.grids import OutputGrid, Row
from model.files.tables.layout import WHAT_IF_HEADINGS
from model.text.names import heading_key, name_key, nearest, unguarded
from model.text.numbers import POINT, NumberError, parse_number

NAME, FIGURE, PERCENT, VALUE = "what_if", "figure", "percent", "value"
_FIGURE_OF = {parameter: f"{TABLE_OF[parameter].name}.{column.name}" for parameter, column in COLUMNS.items()}
_PARAMETER_OF = {figure: parameter for parameter, figure in _FIGURE_OF.items()}


def what_ifs_grid(changes: Sequence[Change]) -> OutputGrid:
    named = [dict(zip(TABLE_OF[change.parameter].keys, change.key, strict=True)) for change in changes]
    keys = [key for key in Dimension if any(names.get(key, ALL) != ALL for names in named)]
    rows: list[Row] = []
    for change, names in zip(changes, named, strict=True):
        amounts: Row = [change.amount, ""] if change.is_percent else ["", change.amount]
        rows.append([change.what_if, _FIGURE_OF[change.parameter], *(names.get(key, ALL) for key in keys), *amounts])
    return OutputGrid([NAME, FIGURE, *keys, PERCENT, VALUE], rows, 2 + len(keys))


def stored_change(cells: Mapping[str, str], case: Case) -> Change:
    """A row of `what_ifs_grid`, to the letter. Raises `ValueError` or `LookupError`."""
    parameter = _PARAMETER_OF[cells[FIGURE]]
    keys = TABLE_OF[parameter].keys
    names = tuple(unguarded(cells.get(key, ALL)) for key in keys)
    if any(name not in (ALL, *case.names[key]) for key, name in zip(keys, names, strict=True)):
        raise ValueError(f"the what-if {cells[NAME]} has an unknown name")
    amount = parse_number(cells[PERCENT] or cells[VALUE], POINT)
    return Change(unguarded(cells[NAME]), parameter, names, amount, bool(cells[PERCENT]))


def read_what_ifs(findings: Findings, case: Case, decimal_mark: str | None) -> tuple[Change, ...]:
    """The rows that can be read. `findings` gets an error for each of the others."""
    sheet = findings.sheet
    filled = [row for row, cells in enumerate(sheet.rows) if any(cell != "" for cell in cells)]
    tops = (row for row in filled if {NAME, FIGURE} <= {_heading(cell) for cell in sheet.rows[row]})
    if (top := next(tops, None)) is None:
        if filled:
            cause = f"This has no columns {NAME} and {FIGURE}, and was left out."
            findings.warn(cause, "If it holds what-ifs, give it those headings.", filled[0])
        return ()
    rows, columns = [row for row in filled if row > top], {}
    for at in range(sheet.width):
        if (heading := _heading(sheet.cell(top, at))) and heading not in columns:
            columns[heading] = at
        elif any(sheet.cell(row, at) != "" for row in rows):
            # A misspelt key would widen a change to all names, so this is no mere warning.
            cause = f"The column “{text_of(sheet.cell(top, at))}” is unknown, or is there twice."
            findings.error(cause, f"The columns are: {', '.join(WHAT_IF_HEADINGS.values())}.", top, at)
    amounts = [sheet.cell(row, columns[each]) for row in rows for each in (PERCENT, VALUE) if each in columns]
    reader = _RowReader(findings, case, columns, decimal_marks({sheet: amounts}, decimal_mark)[sheet])
    return tuple(change for row in rows if (change := reader.read(row)))


def _heading(cell: Cell) -> str | None:
    return WHAT_IF_HEADINGS.get(heading_key(text_of(cell)))


class _BadCell(Exception):
    def __init__(self, column: str, cause: str, remedy: str) -> None:
        self.column, self.cause, self.remedy = column, cause, remedy


class _RowReader:
    def __init__(self, findings: Findings, case: Case, columns: Mapping[str, int], mark: str | None) -> None:
        self._findings, self._case, self._columns, self._mark = findings, case, columns, mark
        self._indexes = {key: NameIndex(key, case.names[key]) for key in Dimension}
        self._spellings: dict[str, str] = {}

    def read(self, row: int) -> Change | None:
        cells = {heading: self._findings.sheet.cell(row, at) for heading, at in self._columns.items()}
        try:
            parameter = self._parameter(text_of(cells[FIGURE]))
            names = {key: self._name(parameter, key, cells.get(key, "")) for key in Dimension}
            key = tuple(names[each] for each in TABLE_OF[parameter].keys)
            return self._with_amount(self._what_if(cells[NAME]), parameter, key, cells)
        except _BadCell as bad:
            self._findings.error(bad.cause, bad.remedy, row, self._columns.get(bad.column), bad.column)
            return None

    def _what_if(self, cell: Cell) -> str:
        try:
            name = checked_name(unguarded(text_of(cell)))
        except EditError as error:
            raise _BadCell(NAME, str(error), "Give the row a name of its own.") from error
        return self._spellings.setdefault(name_key(name), name)

    @staticmethod
    def _parameter(figure: str) -> str:
        if parameter := _PARAMETER_OF.get(figure.casefold()):
            return parameter
        close = nearest(figure, _PARAMETER_OF)
        remedy = f"Did you mean {close}?" if close else "Write it as TABLE.COLUMN, such as wages.wage."
        raise _BadCell(FIGURE, f"“{figure}” is an unknown figure.", remedy)

    def _name(self, parameter: str, key: Dimension, cell: Cell) -> str:
        table, text = TABLE_OF[parameter], text_of(cell)
        if text in ("", ALL):
            return ALL
        if key not in table.keys:
            raise _BadCell(key, f"{_FIGURE_OF[parameter]} does not vary by {key}.", "Leave the cell empty.")
        if len(found := self._indexes[key].matches(cell)) != 1:
            close = self._indexes[key].nearest(text)
            remedy = f"Did you mean “{close}”?" if close else f"Use a name from {key.list_name}."
            raise _BadCell(key, f"“{text}” is an unknown {key}.", remedy)
        return found[0]

    def _with_amount(self, name: str, parameter: str, key: tuple[str, ...], cells: Mapping[str, Cell]) -> Change:
        given = [column for column in (PERCENT, VALUE) if cells.get(column, "") != ""]
        if len(given) != 1:
            raise _BadCell(PERCENT, "A change has either a percent or a value.", "Fill in just one of them.")
        column, cell = given[0], cells[given[0]]
        try:
            amount = self._percent(cell) if column == PERCENT else figure_in(cell, self._mark, COLUMNS[parameter].unit)
            check_amount(change := Change(name, parameter, key, amount, column == PERCENT))
        except NumberError as error:
            raise _BadCell(column, str(error), error.remedy) from error
        except EditError as error:
            raise _BadCell(column, str(error), "Correct it.") from error
        return change

    def _percent(self, cell: Cell) -> float:
        """8 and 8% are the same, though a spreadsheet stores the second as 0.08."""
        if isinstance(cell, Percent):
            return round(100 * cell, 10)
        return number_in(cell.removesuffix("%").strip() if isinstance(cell, str) else cell, self._mark)
