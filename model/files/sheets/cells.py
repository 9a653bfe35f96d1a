"""A sheet: the cells of one CSV file or worksheet, before anything is made of them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import Self

from model.case.problems import InputError, Problem
from model.text.numbers import NotAShare, NumberError, format_number, hours_in, parse_number
from model.text.units import Unit

Position = tuple[int, int]
"""Row and column, counted from 0."""

_UNSEEN = " \t\r\n\0\x1a\xa0\u2007\u2009\u200b\u200e\u200f\u202a\u202b\u202c\u202f\u3000\ufeff"


@dataclass(frozen=True)
class Fault:
    """A cell that has no value although it is not empty."""

    shown: str
    cause: str
    remedy: str

    @classmethod
    def error(cls, shown: str) -> Self:
        return cls(shown, f"The cell shows the spreadsheet error {shown}.", "Repair its formula, or type the value.")


class Percent(float):
    """A number that its cell shows as a percentage."""


UNCALCULATED = Fault(
    "=…",
    "The cell holds a formula whose result was never stored.",
    "Open the workbook in a spreadsheet program, recalculate it and save it.",
)

Cell = str | float | date | Fault
"""An empty cell is "". Text is `trimmed`. A CSV file holds only text and faults."""


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """The planner's answers to what files leave open."""

    decimal_mark: str | None = None
    """For numbers such as 1,000 that neither their file nor its siblings decide."""
    encoding: str | None = None
    """For text files that are not Unicode."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Sheet:
    name: str
    """Of the worksheet, or of the file without its extension."""
    file: str
    """How messages cite it."""
    rows: list[list[Cell]]
    """From the first row of the file, empty ones too. They may differ in length."""
    separator: str | None = None
    """None in a workbook; empty in a text file of one column."""
    merged: Mapping[Position, Position] = field(default_factory=dict)
    """The first cell of its range, for each cell that is merged into another. `rows` repeats the value in each."""
    hidden_rows: frozenset[int] = frozenset()
    problems: tuple[Problem, ...] = ()
    """Warnings, such as the code page that was assumed."""

    @cached_property
    def width(self) -> int:
        return max(map(len, self.rows), default=0)

    def cell(self, row: int, column: int) -> Cell:
        cells = self.rows[row]
        return cells[column] if column < len(cells) else ""


def trimmed(text: str) -> str:
    return text.strip(_UNSEEN)


def text_of(cell: Cell) -> str:
    if isinstance(cell, str):
        return cell
    if isinstance(cell, Fault):
        return cell.shown
    if isinstance(cell, Percent):
        return f"{100 * cell:.12g}%"
    return str(cell) if isinstance(cell, date) else format_number(cell)


def number_in(cell: Cell, decimal_mark: str | None, *, allow_percent: bool = False) -> float:
    """Raises `NumberError`."""
    if isinstance(cell, str):
        return parse_number(cell, decimal_mark, allow_percent=allow_percent)
    if isinstance(cell, Fault):
        raise NumberError(cell.cause, cell.remedy)
    if isinstance(cell, date):
        raise NumberError(f"The cell holds a date ({cell}).", "Format it as a number and enter the figure again.")
    if isinstance(cell, Percent) and not allow_percent:
        raise NotAShare(text_of(cell))
    return float(cell)


def is_number(cell: Cell) -> bool:
    if not isinstance(cell, str):
        return isinstance(cell, float)
    try:
        parse_number(cell, ".", allow_percent=True)
    except NumberError:
        return hours_in(cell) is not None
    return True


def figure_in(cell: Cell, decimal_mark: str | None, unit: Unit) -> float:
    """As `number_in`, with a percentage for a share and a time for hours."""
    if unit.takes_time and isinstance(cell, str) and (hours := hours_in(cell)) is not None:
        return hours
    return number_in(cell, decimal_mark, allow_percent=unit.takes_percent)


def column_letters(column: int) -> str:
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def address(row: int, column: int) -> str:
    return f"{column_letters(column)}{row + 1}"


def refusal(file: str, cause: str, remedy: str, row: int | None = None) -> InputError:
    """The error for a file that cannot be read at all."""
    return InputError([Problem(cause=cause, remedy=remedy, file=file, row=row)])
