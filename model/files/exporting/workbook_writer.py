"""Grids as the sheets of a formatted workbook, in which text is never a formula."""

import io
import math
from collections.abc import Sequence
from pathlib import Path
from textwrap import wrap
from typing import Any

from model.files.atomic import WriteError
from model.files.tables.grids import OutputGrid
from model.text.names import guarded
from model.text.numbers import format_number

_MOST_ROWS, _MOST_COLUMNS, _LONGEST_TEXT = 1_048_576, 16_384, 32_767
_LINE_HEIGHT = 15
HEADING = {"bold": True, "font_color": "#ffffff", "bg_color": "#1f4e79"}
_HEADING = {**HEADING, "num_format": "@"}


class _AllDigits(float):
    """xlsxwriter formats numbers to 16 digits, one short of what it takes to read every float back."""

    def __format__(self, _: str) -> str:
        return repr(float(self))


def _width(cell: str | float) -> int:
    """In characters. A number that does not fit its column shows as ####."""
    return len(cell if isinstance(cell, str) else f"{cell:,.2f}")


class WorkbookWriter:
    def __init__(self, path: Path) -> None:
        """`path` is only named in errors."""
        from xlsxwriter import Workbook

        self._path, self._buffer = path, io.BytesIO()
        self._workbook = Workbook(self._buffer, {"in_memory": True})
        self._formats: dict[str, Any] = {}

    @property
    def sheet_names(self) -> list[str]:
        return [sheet.get_name() for sheet in self._workbook.worksheets()]

    def add_sheet(self, name: str) -> Any:
        return self._workbook.add_worksheet(name)

    def add_table(self, name: str, grid: OutputGrid, *, is_result: bool = False) -> Any:
        """Returns the worksheet. A result's numbers show at most two decimals but keep them all."""
        if len(grid.rows) >= _MOST_ROWS or len(grid.headings) > _MOST_COLUMNS:
            raise WriteError(self._path, f"The table {name} is too large for a worksheet. Write CSV files instead.")
        sheet = self.add_sheet(name)
        text, figure = self.style(num_format="@", align="left"), self.style(align="right")
        whole, decimal = self.style(num_format="#,##0"), self.style(num_format="#,##0.00")
        for at, heading in enumerate(grid.headings):
            is_key = at < grid.key_count
            widest = max((_width(row[at]) for row in grid.rows), default=0)
            # Whole columns of text, so that 001 and Jan-25 also stay as they are in rows that are added later.
            sheet.set_column(at, at, min(max(len(heading) + 4, widest + 2, 12), 60), text if is_key else figure)
            self.write_text(sheet, 0, at, heading, self.style(**_HEADING, align="left" if is_key else "right"))
        is_whole = is_result and all(isinstance(cell, str) or cell % 1 == 0 for row in grid.rows for cell in row)
        for number, row in enumerate(grid.rows, start=1):
            for at, cell in enumerate(row):
                if isinstance(cell, str):
                    self.write_text(sheet, number, at, cell, text if at < grid.key_count else None)
                elif not math.isfinite(cell):
                    self.write_text(sheet, number, at, format_number(cell), figure)
                else:
                    shown = whole if is_whole else decimal if is_result and not 0 < abs(cell) < 0.1 else figure
                    sheet.write_number(number, at, _AllDigits(cell), shown)
        sheet.freeze_panes(1, grid.key_count)
        # With print titles on its forty sheets, a case takes LibreOffice several times as long to open.
        if is_result:
            sheet.repeat_rows(0)
            sheet.repeat_columns(0, max(grid.key_count - 1, 0))
        sheet.set_landscape()
        return sheet

    def add_notes(self, name: str, widths: Sequence[int], blocks: Sequence[str | OutputGrid]) -> Any:
        """A sheet to be read by people: lines of text, and grids whose cells wrap. Returns the worksheet."""
        sheet = self.add_sheet(name)
        sheet.hide_gridlines(2)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        for at, width in enumerate(widths):
            sheet.set_column(at, at, width)
        wrapped = self.style(text_wrap=True, valign="top", bottom=1, bottom_color="#d9d9d9")
        number = 0
        for block in blocks:
            if isinstance(block, str):
                self.write_text(sheet, number, 0, block, None if number else self.style(bold=True, font_size=14))
                number += 1
                continue
            lines: list[Sequence[str | float]] = [block.headings, *block.rows]
            for line, row in enumerate(lines):
                for at, cell in enumerate(row):
                    sheet.write_string(number, at, cell, wrapped if line else self.style(**_HEADING))
                # Not every spreadsheet program makes a row grow with its wrapped text.
                lines_needed = max(len(wrap(str(cell), width)) for cell, width in zip(row, widths, strict=True))
                sheet.set_row(number, _LINE_HEIGHT * lines_needed)
                number += 1
        return sheet

    def finish(self) -> bytes:
        self._workbook.close()
        return self._buffer.getvalue()

    def write_text(self, sheet: Any, row: int, column: int, text: str, style: Any) -> None:
        if len(text) > _LONGEST_TEXT:
            raise WriteError(self._path, f"“{text[:40]}…” is too long for a cell. Shorten it.")
        # A cell of text needs no apostrophe; but a name that has one of its own must not lose it on reading.
        text = guarded(text) if text.startswith("'") else text
        text = text.encode("utf-8", "replace").decode()
        if text.startswith("<r>") and text.endswith("</r>"):
            # xlsxwriter would take this for its own markup of rich text.
            sheet.write_rich_string(row, column, text[0], text[1], text[2:], *filter(None, [style]))
        elif text:
            sheet.write_string(row, column, text, style)

    def style(self, **properties: object) -> Any:
        if (key := repr(properties)) not in self._formats:
            self._formats[key] = self._workbook.add_format(properties)
        return self._formats[key]
