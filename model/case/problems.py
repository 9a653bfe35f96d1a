"""What is wrong with an input, where, and what to do about it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from enum import StrEnum

from model.case.resolution import ALL, Key

Rows = Mapping[tuple[str, Key], int]
"""The row of its file that each entry was read from, by parameter and key. For a setting: its name and ()."""


class Severity(StrEnum):
    ERROR = "error"
    WARNING = "warning"


@dataclass(frozen=True, kw_only=True)
class Problem:
    cause: str
    remedy: str
    severity: Severity = Severity.ERROR
    table: str = ""
    column: str = ""
    """A column of the table, or the name of a setting."""
    key: Key = ()
    """A name or `ALL` for each key of the table; empty if the problem is not in one cell."""
    file: str = ""
    """The file, or the workbook and sheet, if the case was read from one."""
    row: int | None = None
    """Counted from 1, as a spreadsheet shows it."""

    @property
    def place(self) -> str:
        parts = [self.file or self.table, self.row and f"row {self.row}", self.column and f"column {self.column}"]
        names = ", ".join(name for name in self.key if name != ALL)
        return ", ".join(part for part in parts if part) + (f" ({names})" if names else "")

    def __str__(self) -> str:
        return ": ".join(part for part in (self.severity, self.place, f"{self.cause} {self.remedy}") if part)


class InputError(Exception):
    """Bad input. `problems` lists all that was found, warnings too."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def errors_in(problems: Iterable[Problem]) -> list[Problem]:
    return [problem for problem in problems if problem.severity is Severity.ERROR]
