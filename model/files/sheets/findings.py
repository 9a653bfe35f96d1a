"""Collects what is wrong with one sheet, saying each thing once however many rows it is true of."""

from dataclasses import dataclass, field, replace

from model.case.problems import Problem, Severity
from model.case.resolution import ALL, Key
from model.files.sheets.cells import Sheet, address

_ROWS_CITED = 8


@dataclass
class Findings:
    sheet: Sheet
    table: str
    doubts: set[tuple[str, Key]] = field(default_factory=set)
    """Column and key of what could not be read. An empty column or key stands for all."""
    blanks: dict[tuple[str, Key], int] = field(default_factory=dict)
    """The row, counted from 1, of each empty cell of a required column."""
    _found: dict[object, tuple[Problem, str, list[int]]] = field(default_factory=dict)

    def error(
        self, cause: str, remedy: str, row: int | None, at: int | None = None, column: str = "", key: Key = ()
    ) -> None:
        """`row` and `at` are the position of the cell in the sheet; `column` and `key` its place in the table."""
        self.add(Problem(cause=cause, remedy=remedy, column=column, key=key), row, at)

    def warn(self, cause: str, remedy: str, row: int | None, at: int | None = None, column: str = "") -> None:
        self.add(Problem(cause=cause, remedy=remedy, column=column, severity=Severity.WARNING), row, at)

    def add(self, problem: Problem, row: int | None, at: int | None = None, kind: object = None) -> None:
        """Problems of one `kind` are told as one; by default, those with the same cause in the same column."""
        kind = kind or (problem.cause, problem.column)
        if kind not in self._found:
            placed = replace(problem, table=self.table, file=self.sheet.file, row=None if row is None else row + 1)
            self._found[kind] = placed, "" if row is None or at is None else address(row, at), []
        elif row is not None and row + 1 not in (self._found[kind][0].row, *self._found[kind][2][-1:]):
            self._found[kind][2].append(row + 1)

    def doubt(self, column: str = "", key: Key = ()) -> None:
        self.doubts.add((column, key))

    @property
    def problems(self) -> list[Problem]:
        found = sorted(self._found.values(), key=lambda each: each[0].row or 0)
        told = [replace(problem, cause=problem.cause + _where(cell, rows)) for problem, cell, rows in found]
        return [*self.sheet.problems, *told]

    def explains(self, problem: Problem) -> bool:
        """Whether a problem that the checks found may be only the echo of something that could not be read."""
        if problem.severity is Severity.WARNING:
            return bool(self.doubts)
        if problem.row is not None:
            return False
        # Looking the very cell up first keeps a table with thousands of bad cells from taking minutes.
        return (problem.column, problem.key) in self.doubts or (
            self.placed(problem).row is None and any(_concerns(problem, *doubt) for doubt in self.doubts)
        )

    def placed(self, problem: Problem) -> Problem:
        """A problem that the checks found, with this file, and with the row where a required value was left empty."""
        blank_rows = (row for blank, row in self.blanks.items() if _concerns(problem, *blank))
        row = problem.row or self.blanks.get((problem.column, problem.key)) or next(blank_rows, None)
        return replace(problem, file=self.sheet.file, row=row)


def _concerns(problem: Problem, column: str, key: Key) -> bool:
    pairs = zip(key, problem.key, strict=False)
    return column in ("", problem.column) and all(ALL in (one, other) or one == other for one, other in pairs)


def _where(cell: str, other_rows: list[int]) -> str:
    cited = ", ".join(map(str, other_rows[:_ROWS_CITED]))
    more = f" and {len(other_rows) - _ROWS_CITED:,} more" if len(other_rows) > _ROWS_CITED else ""
    others = f"also row{'s' if len(other_rows) > 1 else ''} {cited}{more}" if other_rows else ""
    places = ", and ".join(filter(None, (cell and f"cell {cell}", others)))
    return f" See {places}." if places else ""
