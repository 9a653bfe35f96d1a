"""Tables on their way out: headings and rows of text and numbers, long or wide, and as the bytes of a CSV file."""

import csv
import io
from collections.abc import Sequence
from dataclasses import dataclass

from model.case.dimensions import Dimension
from model.files.tables.layout import MEASURE
from model.text.names import guarded
from model.text.numbers import POINT, format_number, is_ambiguous

Row = list[str | float]
"""An empty cell is ""."""


@dataclass(frozen=True, kw_only=True)
class CsvStyle:
    wide: bool = False
    """Whether a table with periods has a column for each."""
    separator: str = ","
    decimal_mark: str = POINT


@dataclass(frozen=True)
class OutputGrid:
    headings: list[str]
    rows: list[Row]
    key_count: int = 0
    """How many columns, from the left, hold names."""

    def widened(self, periods: Sequence[str]) -> "OutputGrid":
        """With a column for each of `periods`, and a row for each value that has any."""
        axis = self.headings.index(Dimension.PERIOD)
        measures = self.headings[self.key_count :]
        lines: dict[tuple[str | float, ...], list[dict[str | float, str | float]]] = {}
        for row in self.rows:
            by_measure = lines.setdefault((*row[:axis], *row[axis + 1 : self.key_count]), [{} for _ in measures])
            for by_period, value in zip(by_measure, row[self.key_count :], strict=True):
                if value != "":
                    by_period[row[axis]] = value
        has_measure = len(measures) > 1
        keys = [*self.headings[:axis], *self.headings[axis + 1 : self.key_count], *[MEASURE] * has_measure]
        rows: list[Row] = [
            [*key, *[measure] * has_measure, *(by_period.get(period, "") for period in periods)]
            for key, by_measure in lines.items()
            for measure, by_period in zip(measures, by_measure, strict=True)
            if by_period
        ]
        return OutputGrid([*keys, *periods], rows, len(keys))


def csv_bytes(grid: OutputGrid, style: CsvStyle) -> bytes:
    """UTF-8 with a byte-order mark, by which Excel knows the encoding."""
    is_plain = (style.separator, style.decimal_mark) == (",", POINT)

    def written(cell: str | float) -> str:
        if isinstance(cell, str):
            return guarded(cell)
        text = format_number(cell, style.decimal_mark)
        # A fourth decimal shows any reader that 1,678 is not a thousand and more.
        return f"{text}0" if not is_plain and text[-4:-3] == style.decimal_mark and is_ambiguous(text) else text

    text = io.StringIO(newline="")
    # A file of one column does not show its separator, so none of them may stand outside quotes.
    is_unclear = len(grid.headings) == 1 and any({",", ";"} & set(str(row[0])) for row in grid.rows)
    writer = csv.writer(text, delimiter=style.separator, quoting=csv.QUOTE_ALL if is_unclear else csv.QUOTE_MINIMAL)
    writer.writerow(map(written, grid.headings))
    writer.writerows(map(written, row) for row in grid.rows)
    return text.getvalue().encode("utf-8-sig", "surrogatepass")
