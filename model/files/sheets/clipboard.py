"""Blocks of cells as spreadsheets put them on the clipboard: tabs between cells, a line for each row."""

import re
from collections.abc import Iterable

from model.text.names import guarded, unguarded
from model.text.numbers import POINT

_CELL = re.compile(r'"(?P<quoted>(?:[^"]|"")*+)"(?=[\t\r\n]|\Z)|[^\t\r\n]*')
_SIGNED_NUMBER = re.compile(r"[-+][\d.,٫٬'\s]*\d(?:[eE][-+]?\d+)?\s?%?")


def parse_block(text: str) -> list[list[str]]:
    """The rows of a copied block, all equally long. Empty text is no rows; one empty line is one empty cell."""
    rows: list[list[str]] = []
    position = 0
    while position < len(text):
        row, separator = [], "\t"
        while separator == "\t":
            cell, position = _cell_at(text, position)
            row.append(unguarded(cell))
            separator = text[position : position + 1]
            position += 2 if text.startswith("\r\n", position) else 1
        rows.append(row)
    width = max(map(len, rows), default=0)
    return [row + [""] * (width - len(row)) for row in rows]


def format_block(rows: Iterable[Iterable[str]], decimal_mark: str = POINT) -> str:
    """Text that a spreadsheet with this decimal mark pastes as these cells, none of them as a formula."""
    return "".join("\t".join(_written(cell, decimal_mark) for cell in row) + "\n" for row in rows)


def _cell_at(text: str, position: int) -> tuple[str, int]:
    found = _CELL.match(text, position)
    assert found
    quoted = found["quoted"]
    # Excel quotes a cell only if it has to, so the quotes of "Deluxe" are part of the name.
    if quoted is not None and re.search(r'[\t\r\n"]', quoted):
        return quoted.replace('""', '"'), found.end()
    return found[0], found.end()


def _written(cell: str, decimal_mark: str) -> str:
    is_number = _SIGNED_NUMBER.fullmatch(cell[:1] + cell[1:].replace(decimal_mark, POINT, 1))
    text = cell if is_number else guarded(cell)
    return '"' + text.replace('"', '""') + '"' if re.search(r'^"|[\t\r\n]', text) else text
