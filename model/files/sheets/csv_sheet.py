"""A text file as a sheet, whatever its separator and line ends."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterable
from itertools import islice
from pathlib import PurePath

from model.case.problems import Problem, Severity
from model.files.sheets import limits
from model.files.sheets.cells import Cell, Fault, Sheet, refusal, trimmed
from model.files.sheets.decoding import decoded
from model.files.sheets.html_sheet import html_rows, is_html
from model.text.names import SPREADSHEET_ERROR

_SEPARATORS = "\t;,|؛"
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[,;\t ]*(?:\r\n|\r|\n|\Z)', re.IGNORECASE)
_KEPT_AS_TEXT = re.compile(r'="([^"]*)"')
# A line that is only drawn. A single dash between separators is a figure.
_RULE = re.compile(r"^[|+ \t]*[-=_]{3}[-=_|+:,; \t]*(?=\r?$)", re.MULTILINE)
_NO_SEPARATOR = "\x1f"
_SAMPLE_ROWS = 200


def read_csv(
    file: str,
    data: bytes,
    encoding: str | None = None,
    is_heading: Callable[[str], bool] = lambda _: False,
    siblings: Iterable[bytes] = (),
) -> Sheet:
    """Raises `InputError`. Knowing some headings helps to tell the separator from a comma in a name or number."""
    text, problems = decoded(file, data, encoding, siblings)
    text = text.lstrip("\ufeff")
    if is_html(text):
        records, merged = html_rows(text)
        rows = _cells(file, records)
        return Sheet(name=PurePath(file).stem, file=file, rows=rows, merged=merged, problems=tuple(problems))
    text = _RULE.sub("", text)
    if declared := _SEPARATOR_LINE.match(text):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = _likeliest_separator(text[:100_000], is_heading)
    if text.count(separator or "\n") + max(text.count("\n"), text.count("\r")) > limits.SHEET_CELLS:
        raise refusal(file, f"The file has more than {limits.SHEET_CELLS:,} cells.", "Remove what is not needed.")

    records = _records(file, text, separator)
    if separator:
        problems += _swallowed_rows(file, records, separator)
    else:
        quoted = {found.replace('""', '"') for found in re.findall(r'"((?:[^"]|"")*+)"', text)}
        records = [[cell if cell in quoted else cell.rstrip(";, ") for cell in record] for record in records]
    rows = _cells(file, records)
    return Sheet(name=PurePath(file).stem, file=file, rows=rows, separator=separator, problems=tuple(problems))


def _cells(file: str, records: list[list[str]]) -> list[list[Cell]]:
    if len(records) * max(map(len, records), default=0) > limits.SHEET_CELLS:
        records = [record[: max((at + 1 for at, text in enumerate(record) if text), default=0)] for record in records]
        width = 0
        for row, record in enumerate(records):
            width = max(width, len(record))
            if record:
                limits.check_sheet_span(file, row, len(record) - 1, (row + 1) * width)
    return [[_cell(text) for text in record] for record in records]


def _reader(text: str, separator: str, *, strict: bool = False) -> Iterable[list[str]]:
    delimiter = separator or _NO_SEPARATOR
    return csv.reader(
        io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=delimiter != " ", strict=strict
    )


def _likeliest_separator(text: str, is_heading: Callable[[str], bool]) -> str:
    def fit(separator: str) -> tuple[int, int, int]:
        rows = list(islice(_reader(text, separator), _SAMPLE_ROWS))
        found = ((sum(is_heading(trimmed(cell)) for cell in row), len(row)) for row in rows)
        known, width = max(found, default=(0, 0))
        # Headings that fill a whole line show that the file has one column, whatever commas its names hold.
        is_one_column = known > 0 and width == 1
        if not separator or is_one_column:
            return known, 0, 0 if not separator else -1
        alike = Counter(len(row) for row in rows if len(row) > 1)
        return known, max(alike.values(), default=0), -1

    return max(("", *_SEPARATORS), key=fit)


def _records(file: str, text: str, separator: str) -> list[list[str]]:
    records: list[list[str]] = []
    try:
        records.extend(_reader(text, separator, strict=True))
    except csv.Error:
        # Text after a closing quote does no harm. A quote that never closes would swallow the rows below it.
        lines = re.split(r"\r\n|\r|\n", text)
        if any(line.count('"') % 2 for line in lines) or max(map(len, lines)) > csv.field_size_limit():
            cause = "A quotation mark opens a cell here and is not closed where the cell ends, or this is not text."
            raise refusal(file, cause, "Close or remove the quotation mark.", len(records) + 1) from None
        return [next(iter(_reader(line, separator)), []) for line in lines]
    return records


def _swallowed_rows(file: str, records: list[list[str]], separator: str) -> list[Problem]:
    """Two stray quotes, such as ditto marks, make one well-formed cell of all the rows between them."""
    return [
        Problem(
            cause="A cell in quotation marks runs over several lines that look like rows of their own.",
            remedy="If they are rows, remove the quotation marks.",
            severity=Severity.WARNING,
            file=file,
            row=number,
        )
        for number, record in enumerate(records, start=1)
        for cell in record
        if "\n" in cell and cell.partition("\n")[2].count(separator) >= max(len(record) - 1, 1)
    ]


def _cell(text: str) -> Cell:
    text = trimmed(text)
    if text.startswith(("#", "Err:")) and SPREADSHEET_ERROR.fullmatch(text):
        return Fault.error(text)
    if text.startswith('="') and (kept := _KEPT_AS_TEXT.fullmatch(text)):
        return kept[1]
    return text
