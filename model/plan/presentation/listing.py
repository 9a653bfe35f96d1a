"""A table to be read by a person, which needs neither pandas nor Qt."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from functools import cached_property
from numbers import Real
from typing import TYPE_CHECKING, Self

from model.text.wording import TEN_DIGITS, Wording, decimals_for, without_isolation

if TYPE_CHECKING:
    import pandas as pd


class Tone(Enum):
    """What a figure means for the company."""

    GOOD = auto()
    BAD = auto()

    @classmethod
    def of(cls, gain: float) -> "Tone | None":
        return cls.GOOD if gain > 0 else cls.BAD if gain < 0 else None


@dataclass(frozen=True, eq=False)
class Listing:
    """A cell is text or a number at full precision; NaN is an empty cell."""

    headings: Sequence[str] = ()
    rows: Sequence[Sequence[str | float]] = ()
    frozen: int = 0
    """How many leading columns name the row."""
    row_decimals: Sequence[int] = ()
    """For a table whose rows differ in kind. Without them each column has decimals to suit its figures."""
    strong_rows: frozenset[int] = frozenset()
    tones: Mapping[tuple[int, int], Tone | None] = field(default_factory=dict)
    """By row and column."""
    implied: frozenset[int] = frozenset()
    """Frozen columns that a filter on screen already names. They are still copied and saved."""
    keeps_digits: bool = False
    """Whether even a figure of ten digits is shown in full, as a price or an input must be."""

    @classmethod
    def of_frame(cls, frame: "pd.DataFrame", frozen: int = 0) -> Self:
        cells = frame.astype(object).where(frame.notna(), float("nan")).to_numpy().tolist()
        rows = [[float(cell) if isinstance(cell, Real) else str(cell) for cell in row] for row in cells]
        return cls([str(heading) for heading in frame.columns], rows, frozen)

    def without_empty_columns(self) -> Self:
        """Those of text in which no row has any."""
        kept = [at for at in range(len(self.headings)) if at < self.frozen or any(row[at] != "" for row in self.rows)]
        return replace(
            self,
            headings=[self.headings[at] for at in kept],
            rows=[[row[at] for at in kept] for row in self.rows],
            tones={(row, kept.index(at)): tone for (row, at), tone in self.tones.items() if at in kept},
        )

    def frame(self) -> "pd.DataFrame":
        import pandas as pd

        headings, *rows = self.exported()
        return pd.DataFrame(rows, columns=headings, dtype=object)

    def exported(self) -> list[list[str | float]]:
        """The headings and then the rows, as they go to a file or the clipboard."""
        lines = (self.headings, *self.rows)
        return [[without_isolation(cell) if isinstance(cell, str) else cell for cell in line] for line in lines]

    def text(self, row: int, column: int, words: Wording) -> str:
        cell = self.rows[row][column]
        if isinstance(cell, str):
            return cell
        if abs(cell) >= TEN_DIGITS and not self.keeps_digits:
            return words.brief(cell, 3)
        return words.figure(cell, self.row_decimals[row] if self.row_decimals else self._column_decimals[column])

    @cached_property
    def holds_numbers(self) -> list[bool]:
        return [any(not isinstance(row[n], str) for row in self.rows) for n in range(len(self.headings))]

    @cached_property
    def _column_decimals(self) -> list[int]:
        columns = zip(*self.rows, strict=True)
        return [decimals_for([cell for cell in column if not isinstance(cell, str)]) for column in columns]
