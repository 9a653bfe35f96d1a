"""Past prices and sales, from any table with a row for each period."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import Self

import numpy as np

from model.case.dimensions import Dimension
from model.case.problems import InputError, Problem, Severity, errors_in
from model.checks.entries import LARGEST_VALUE
from model.files.importing.guided.vocabulary import sense_of
from model.files.importing.history_rows import HistoryLine, summed_by_period, without_subtotals
from model.files.sheets.cells import Cell, Fault, Sheet, column_letters, number_in, refusal, text_of
from model.files.sheets.decimal_marks import decimal_marks
from model.files.sheets.findings import Findings
from model.files.sheets.name_index import NameIndex, is_total
from model.files.tables.layout import filled_rows, heading_at, key_named
from model.files.tables.values import report_number
from model.market.fit import History
from model.text.list_words import YEAR_WORDS, words_of
from model.text.names import heading_key, name_key, nearest, unguarded
from model.text.numbers import POINT, NumberError, currency_shown
from model.text.periods import is_period

_ROWS_SEARCHED = 100
_MOST_LISTED = 12
_NO_VALUE = {"", "-", "—", "na", "n/a", "nan", "null", "none"}
_AVERAGES = {"average", "mean", "avg"}


@dataclass(frozen=True, kw_only=True)
class HiddenRowsUsed(Problem):
    """The planner may want them left out."""


@dataclass(frozen=True, kw_only=True)
class SeveralProducts(Problem):
    """They must be fitted apart."""


@dataclass(frozen=True)
class Columns:
    """Positions in the sheet."""

    sales: int
    price: int
    other_price: int | None = None
    product: int | None = None

    @property
    def figures(self) -> list[int]:
        return [at for at in (self.sales, self.price, self.other_price) if at is not None]


@dataclass(frozen=True)
class HistoryReading:
    histories: dict[str, History]
    """By product, in the order of the file; under "" if there is no product column."""
    warnings: list[Problem]


@dataclass(frozen=True, eq=False)
class HistoryTable:
    sheet: Sheet
    header_row: int | None
    """None if the figures begin at once."""

    @classmethod
    def in_sheet(cls, sheet: Sheet, is_heading: Callable[[str], bool]) -> Self:
        """Unless some are known, the headings are the fullest row above the figures. Raises `InputError`."""
        rows = list(islice(filled_rows(sheet), _ROWS_SEARCHED))
        fullness = {row: len({cell for cell in sheet.rows[row] if cell != ""}) for row in rows}
        figures = {row: sum(map(_is_number, sheet.rows[row])) for row in rows}
        # A title may hold a year or two, but not as many numbers as the rows below.
        usual = Counter(count for count in figures.values() if count >= 2).most_common(1)
        if not usual:
            remedy = "A history has a row for each past period, with a column of sales and one of prices."
            raise refusal(sheet.file, "No row here has two numbers.", remedy)
        first = next(row for row in rows if figures[row] >= usual[0][0])
        above = [row for row in rows if row < first and sum(map(_is_label, sheet.rows[row])) >= 2]

        def likelihood(row: int) -> tuple[int, bool, int, int]:
            texts = [cell for cell in sheet.rows[row] if isinstance(cell, str) and cell]
            gives_units = row - 1 in above and any(text[0] in "([" or currency_shown(text) == text for text in texts)
            return sum(map(is_heading, texts)), not gives_units, fullness[row] - figures[row], row

        return cls(sheet, max(above, key=likelihood, default=None))

    @cached_property
    def headings(self) -> dict[int, str]:
        """For each column that holds anything, by position. They are all different."""
        used = {at for row in self._rows for at, cell in enumerate(self.sheet.rows[row]) if cell != ""}
        written = {at: self._written(at) for at in range(self.sheet.width) if at in used or self._written(at)}
        repeats = Counter(map(heading_key, written.values()))
        return {
            at: text if text and repeats[heading_key(text)] == 1 else f"{text or 'column'} ({column_letters(at)})"
            for at, text in written.items()
        }

    def holds_numbers(self, at: int) -> bool:
        return any(_is_number(self.sheet.cell(row, at)) for row in self._rows[:_ROWS_SEARCHED])

    def column_named(self, text: str) -> int:
        """Raises `InputError`."""
        for at, heading in self.headings.items():
            if heading_key(heading) == heading_key(text):
                return at
        if twins := [name for at, name in self.headings.items() if heading_key(self._written(at)) == heading_key(text)]:
            raise refusal(self.sheet.file, f"Several columns are headed “{text}”.", f"Ask for {_listed(twins)}.")
        close = nearest(text, self.headings.values())
        remedy = f"Did you mean “{close}”?" if close else f"Choose {_listed(list(self.headings.values()))}."
        raise refusal(self.sheet.file, f"There is no column “{text}”.", remedy)

    def read(self, columns: Columns, decimal_mark: str | None = None, *, skips_hidden: bool = False) -> HistoryReading:
        """Raises `InputError`. `decimal_mark` is the planner's answer, for numbers that the file does not decide."""
        chosen = [*columns.figures, *([] if columns.product is None else [columns.product])]
        if len(set(chosen)) < len(chosen):
            raise refusal(self.sheet.file, "The same column is chosen twice.", "Choose a different one for each.")
        findings = Findings(self.sheet, "")
        cells = (self.sheet.cell(row, at) for row in self._rows for at in columns.figures)
        mark = decimal_marks({self.sheet: cells}, decimal_mark)[self.sheet] or self._mark_of_other_columns

        lines = []
        for row in self._data_rows(findings, columns.figures, skips_hidden):
            figures = [self._figure(findings, row, at, mark, is_price=at != columns.sales) for at in columns.figures]
            name = "" if columns.product is None else unguarded(text_of(self.sheet.cell(row, columns.product)))
            if not any(map(math.isnan, figures)):
                period = tuple(text_of(self.sheet.cell(row, at)) for at in self._time_columns if at not in chosen)
                labels = tuple(
                    cell
                    for cell in self.sheet.rows[row]
                    if isinstance(cell, str) and cell[:1] and not cell.replace(".", "").isdecimal()
                )
                lines.append(HistoryLine(row, period, labels, name, figures))
        by_product: dict[str, list[HistoryLine]] = defaultdict(list)
        for line in without_subtotals(lines, findings):
            by_product[name_key(line.product)].append(line)
        self._check_products(findings, columns, [line.row for each in by_product.values() for line in each])
        self._warn_of_mixed_currencies(findings, columns)
        if errors_in(findings.problems):
            raise InputError(findings.problems)
        histories = {
            each[0].product: History(*np.array(summed_by_period(each, findings)).T) for each in by_product.values()
        }
        if not histories:
            findings.error("No row has a number in each of the chosen columns.", "Choose other columns.", None)
            raise InputError(findings.problems)
        return HistoryReading(histories, findings.problems)

    @property
    def hidden_count(self) -> int:
        return len(self.sheet.hidden_rows.intersection(self._rows))

    def likely_columns(self) -> dict[str, int]:
        """By the field of `Columns`, those that their headings leave in no doubt."""
        senses = {at: sense_of(text) for at, text in self.headings.items() if self.holds_numbers(at)}
        meanings = {at: sense.meanings for at, sense in senses.items()}
        counts = {
            at: each
            for at, each in meanings.items()
            if not each & {"price", "cost", "rival", "money", "value", "in money"}
        }
        sold = [at for at, text in self.headings.items() if at in counts and "sold" in words_of(text)]
        found = {
            # Sales is often money, so it is the last resort.
            "sales": sold
            or [at for at in counts if "quantity" in counts[at]]
            or [at for at in counts if counts[at] & {"sales", "forecast"}],
            "price": [at for at, each in meanings.items() if "price" in each and "rival" not in each],
            "other_price": [at for at, each in meanings.items() if {"price", "rival"} <= each],
        }
        sure = {name: positions[0] for name, positions in found.items() if len(positions) == 1}
        return sure | ({"product": self._product_columns[0]} if self._product_columns else {})

    @cached_property
    def _product_columns(self) -> list[int]:
        return [at for at in self.headings if key_named(self._written(at)) is Dimension.PRODUCT]

    @cached_property
    def _time_columns(self) -> list[int]:
        def tells_time(at: int) -> bool:
            cells = [text_of(self.sheet.cell(row, at)) for row in self._rows[:_ROWS_SEARCHED]]
            is_headed = key_named(self._written(at)) is Dimension.PERIOD or not YEAR_WORDS.isdisjoint(
                words_of(self._written(at))
            )
            return is_headed or sum(map(is_period, cells)) > 0.7 * len(cells)

        return list(filter(tells_time, self.headings))

    def _check_products(self, findings: Findings, columns: Columns, rows: list[int]) -> None:
        if (chosen := columns.product) is not None:
            for row in rows:
                if isinstance(cell := self.sheet.cell(row, chosen), Fault):
                    findings.error(cell.cause, cell.remedy, row, chosen, self.headings[chosen])
                elif cell == "":
                    findings.error(
                        "The product is empty.", "Name the product in every row.", row, chosen, self.headings[chosen]
                    )
            return
        for at in (at for at in self._product_columns if at not in columns.figures):
            names = list({name_key(text): text for row in rows if (text := text_of(self.sheet.cell(row, at)))}.values())
            if len(names) > 1:
                cause = f"Column “{self.headings[at]}” names several products: {', '.join(names[:3])}."
                findings.add(
                    SeveralProducts(cause=cause, remedy="Fit them apart, with it as the product column."),
                    self.header_row,
                    at,
                )
                return

    @cached_property
    def _rows(self) -> list[int]:
        return list(filled_rows(self.sheet, 0 if self.header_row is None else self.header_row + 1))

    @cached_property
    def _mark_of_other_columns(self) -> str | None:
        return decimal_marks({self.sheet: (cell for row in self._rows for cell in self.sheet.rows[row])})[self.sheet]

    def _written(self, at: int) -> str:
        if self.header_row is None:
            return ""
        return " ".join(unguarded(text_of(heading_at(self.sheet, self.header_row, at))).split())

    @cached_property
    def _labels(self) -> dict[int, NameIndex]:
        """What each column holds, by which “Berlin Total” is known for a subtotal and “Colgate Total” for a name."""
        texts = {at: {text_of(self.sheet.cell(row, at)) for row in self._rows} for at in self.headings}
        return {at: NameIndex(Dimension.PRODUCT, sorted(names)) for at, names in texts.items()}

    def _is_summary(self, cell: Cell, at: int) -> bool:
        if not isinstance(cell, str) or not cell.strip("0123456789.,-/ "):
            return False
        return is_total(cell) or heading_key(cell) in _AVERAGES or (" " in cell and self._labels[at].is_subtotal(cell))

    def _data_rows(self, findings: Findings, figures: list[int], skips_hidden: bool) -> Iterator[int]:
        if self.hidden_count and not skips_hidden:
            cause = f"Rows that are hidden in the sheet were used: {self.hidden_count:,}."
            findings.add(
                HiddenRowsUsed(cause=cause, remedy="Leave them out if they do not belong.", severity=Severity.WARNING),
                None,
            )
        header = None if self.header_row is None else self.sheet.rows[self.header_row]
        for row in self._rows:
            cells = self.sheet.rows[row]
            if (
                cells == header
                or (skips_hidden and row in self.sheet.hidden_rows)
                or all(self.sheet.cell(row, at) == "" for at in figures)
            ):
                continue
            if any(self._is_summary(cell, at) for at, cell in enumerate(cells)):
                findings.warn("This is a row of totals or averages, and was left out.", "Nothing need be done.", row)
            elif header and row == self._rows[0] and not any(map(_is_number, cells)):
                units = ", ".join(filter(None, (text_of(self.sheet.cell(row, at)) for at in figures)))
                cause = f"This row has no number, and was taken for the columns' units ({units})."
                findings.warn(cause, "Nothing is converted: the case must use the same units.", row)
            elif self.sheet.separator and header and any(text_of(c)[:1].isdigit() for c in cells[len(header) :]):
                cause = f"The row has more cells than headings, so a “{self.sheet.separator}” may have split one."
                findings.error(cause, "Put such a number or name in quotation marks, or remove the extra cell.", row)
            else:
                yield row

    def _figure(self, findings: Findings, row: int, at: int, mark: str | None, *, is_price: bool) -> float:
        """NaN if there is none."""
        cell, heading = self.sheet.cell(row, at), self.headings[at]
        if isinstance(cell, Fault) or (isinstance(cell, str) and cell.casefold() in _NO_VALUE):
            cause = cell.cause if isinstance(cell, Fault) else "The cell has no value."
            findings.warn(cause, "The row was left out.", row, at, heading)
            return math.nan
        try:
            value = number_in(cell, mark)
        except NumberError as error:
            report_number(findings, error, row, at, heading)
            return math.nan
        if not abs(value) <= LARGEST_VALUE:
            findings.error("This is too large to compute with.", "Enter the figure itself.", row, at, heading)
        elif is_price and value < 0:
            findings.error("A price cannot be negative.", "Correct it, or empty the cell.", row, at, heading)
        elif is_price and value == 0:
            findings.warn("The price is 0.", "If nothing was on sale then, empty the cell.", row, at, heading)
        elif value < 0:
            findings.warn("Sales are negative.", "They were used as they stand.", row, at, heading)
        elif not is_price and (row, at) in self.sheet.merged:
            findings.error("These sales are merged over several rows.", "Give each row its own.", row, at, heading)
        return value

    def _warn_of_mixed_currencies(self, findings: Findings, columns: Columns) -> None:
        for at in columns.figures[1:]:
            texts = {cell: row for row in self._rows if isinstance(cell := self.sheet.cell(row, at), str)}
            rows = {sign: row for text, row in texts.items() if (sign := currency_shown(text)) and _is_number(text)}
            if len(rows) > 1:
                cause, remedy = f"The prices mix currencies: {', '.join(rows)}.", "Nothing is converted: use one."
                findings.warn(cause, remedy, max(rows.values()), at, self.headings[at])


def history_tables(sheets: list[Sheet], is_heading: Callable[[str], bool] = lambda _: False) -> list[HistoryTable]:
    """The sheets that could hold a history. Raises `InputError` if none could."""
    tables, problems = [], list[Problem]()
    for sheet in sheets:
        try:
            tables.append(HistoryTable.in_sheet(sheet, is_heading))
        except InputError as error:
            problems += error.problems
    if not tables:
        raise InputError(problems or [Problem(cause="The workbook has no sheets.", remedy="Choose another file.")])
    return tables


def _is_number(cell: Cell) -> bool:
    try:
        number_in(cell, POINT, allow_percent=True)
    except NumberError:
        return False
    return True


def _is_label(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.casefold() not in _NO_VALUE and not _is_number(cell)


def _listed(names: list[str]) -> str:
    shown = " or ".join(f"“{name}”" for name in names[:_MOST_LISTED])
    return shown if len(names) <= _MOST_LISTED else f"{shown} or one of {len(names) - _MOST_LISTED} more"
