"""Reads a copied block, and works out which cells it fills."""

import math
from collections.abc import Collection
from dataclasses import dataclass
from xml.etree import ElementTree

from PySide6.QtCore import QMimeData

from model.files.sheets.clipboard import parse_block
from ui.widgets.entry_text import exact_percent, exact_text

EXCEL_FORMAT = 'application/x-qt-windows-mime;value="XML Spreadsheet"'
_SPREADSHEET = "{urn:schemas-microsoft-com:office:spreadsheet}"


@dataclass(frozen=True)
class PastedBlock:
    texts: list[list[str]]
    """As the spreadsheet showed them."""
    numbers: dict[tuple[int, int], float]
    """As it held them, with the digits that its number format hid; where it says."""

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.texts), len(self.texts[0]) if self.texts else 0

    def exact_text(self, row: int, column: int) -> str:
        """With every digit. A percentage stays one, so that 5% is refused where it would pass for 0.05 units."""
        text = self.texts[row][column]
        if (row, column) not in self.numbers:
            return text
        return (exact_percent if "%" in text else exact_text)(self.numbers[row, column])


def read_block(clipboard: QMimeData | None) -> PastedBlock:
    if clipboard is None:
        return PastedBlock([], {})
    block = PastedBlock(parse_block(clipboard.text()), {})
    if clipboard.hasFormat(EXCEL_FORMAT):
        return PastedBlock(block.texts, _unrounded(bytes(clipboard.data(EXCEL_FORMAT).data()), block))
    return block


def span(selected: range, size: int, count: int, for_all: Collection[int]) -> range:
    """The rows or columns, out of `count`, that a block of `size` fills: as many whole copies as are selected.

    A block that has a line for each period, but was aimed at the column for all periods, would land one period
    early and look right. It goes under the periods instead; and likewise for rows.
    """
    if size > 1 and selected.start in for_all and len(selected) != size:
        first = next((n for n in range(selected.start, count) if n not in for_all), count)
        end = next((n for n in range(first, count) if n in for_all), count)
        fits_only_singles = selected.stop == end and len(selected) % size and (end - first) % size == 0
        if end > first and (size == end - first or fits_only_singles):
            return range(first, end)
    return range(selected.start, selected.start + size * max(1, len(selected) // size))


def _unrounded(xml: bytes, block: PastedBlock) -> dict[tuple[int, int], float]:
    """The numbers of Excel's own clipboard format, or none unless it plainly describes the same block."""
    numbers = {}
    try:
        table = ElementTree.fromstring(xml.rstrip(b"\0")).find(f".//{_SPREADSHEET}Table")
        if table is None or (_count(table, "ExpandedRowCount"), _count(table, "ExpandedColumnCount")) != block.shape:
            return {}
        row = 0
        for line in table.iter(f"{_SPREADSHEET}Row"):
            row, column = _count(line, "Index") or row + 1, 0
            for cell in line.iter(f"{_SPREADSHEET}Cell"):
                column = _count(cell, "Index") or column + 1
                data = cell.find(f"{_SPREADSHEET}Data")
                if data is not None and data.get(f"{_SPREADSHEET}Type") == "Number":
                    numbers[row - 1, column - 1] = float(data.text or "")
                column += _count(cell, "MergeAcross")
            row += _count(line, "Span")
    except (ElementTree.ParseError, ValueError):
        return {}
    return {
        (row, column): number
        for (row, column), number in numbers.items()
        if row < block.shape[0] and column < block.shape[1] and math.isfinite(number)
    }


def _count(element: ElementTree.Element, attribute: str) -> int:
    return int(element.get(f"{_SPREADSHEET}{attribute}", 0))
