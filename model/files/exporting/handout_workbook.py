"""A plan as a workbook for people, laid out to be printed."""

import math
import re
from pathlib import Path
from typing import Any

from model.files import atomic
from model.files.exporting.workbook_writer import HEADING, WorkbookWriter
from model.plan.plan import Plan
from model.plan.presentation.handouts import Handout, Handouts
from model.plan.presentation.listing import Listing
from model.text.wording import PLAIN, Wording

_A4 = 9
_LONGEST_SHEET_NAME = 31
_WIDEST_NAME = 40
_PERIODS_ON_A_PAGE = 14
_ROWS_ON_A_PAGE = 44
_RULE = {"bottom": 1, "bottom_color": "#d9d9d9"}


def write_handouts(plan: Plan, scenario: int, destination: Path, words: Wording = PLAIN) -> None:
    """Raises `WriteError`."""
    workbook = WorkbookWriter(destination)
    writer = _HandoutWriter(workbook)
    for handout in Handouts(plan, scenario, words).all():
        writer.add_handout(handout)
    atomic.make_folder(destination.parent)
    atomic.write_file(destination, workbook.finish())


class _HandoutWriter:
    def __init__(self, workbook: WorkbookWriter) -> None:
        self._workbook = workbook

    def add_handout(self, handout: Handout) -> None:
        sheet = self._workbook.add_sheet(self._sheet_name(handout.title))
        self._workbook.write_text(sheet, 0, 0, handout.title, self._workbook.style(bold=True, font_size=14))
        for number, note in enumerate(handout.notes, start=1):
            self._workbook.write_text(sheet, number, 0, note, self._workbook.style(font_color="#595959"))
        top = first = len(handout.notes) + 1
        breaks = [first]
        for block in handout.blocks:
            # A block that would run over the foot of a page starts the next.
            if top > breaks[-1] and top + len(block.rows) + 2 - breaks[-1] > _ROWS_ON_A_PAGE:
                breaks.append(top)
            self._write_block(sheet, top + 1, block)
            top += len(block.rows) + 2
        columns = self._size_columns(sheet, handout)
        sheet.hide_gridlines(2)
        sheet.freeze_panes(0, 2)
        sheet.set_paper(_A4)
        sheet.set_landscape()
        sheet.set_margins(0.4, 0.4, 0.4, 0.6)
        sheet.set_footer("&L&A&R&P / &N")
        sheet.repeat_rows(0, first - 1)
        sheet.repeat_columns(0, 1)
        sheet.fit_to_pages(math.ceil((columns - 2) / _PERIODS_ON_A_PAGE), 0)
        sheet.set_h_pagebreaks(breaks[1:])

    def _write_block(self, sheet: Any, top: int, block: Listing) -> None:
        headings, *rows = block.exported()
        for column, heading in enumerate(headings):
            self._write_cell(sheet, top, column, heading, **HEADING, align="left" if column < block.frozen else "right")
        for number, row in enumerate(rows):
            digits = "#,##0" + ("." + "0" * block.row_decimals[number]).rstrip(".")
            for column, cell in enumerate(row):
                shown = "@" if isinstance(cell, str) else f'{digits};-{digits};"–"'
                style = {**_RULE, "bold": number in block.strong_rows, "num_format": shown}
                self._write_cell(sheet, top + 1 + number, column, cell, **style)

    def _write_cell(self, sheet: Any, row: int, column: int, cell: str | float, **style: object) -> None:
        sheet.write_blank(row, column, None, self._workbook.style(**style))
        if isinstance(cell, str):
            self._workbook.write_text(sheet, row, column, cell, self._workbook.style(**style))
        elif math.isfinite(cell):
            sheet.write_number(row, column, cell, self._workbook.style(**style))

    def _size_columns(self, sheet: Any, handout: Handout) -> int:
        """Returns how many there are. A number that does not fit its column would show as ####."""
        widths: dict[int, int] = {}
        for block in handout.blocks:
            for column, heading in enumerate(block.headings):
                cells = [(row[column], n) for row, n in zip(block.rows, block.row_decimals, strict=True)]
                texts = [cell if isinstance(cell, str) else PLAIN.figure(cell, n) for cell, n in cells]
                widths[column] = max(widths.get(column, 0), len(heading) if column else 0, *map(len, texts))
        # A block's name runs on over the descriptions.
        widths[1] = max(widths[1], *(len(block.headings[0]) - widths[0] for block in handout.blocks))
        for column, width in widths.items():
            sheet.set_column(column, column, min(max(width, 0 if column < 2 else 7) + 2, _WIDEST_NAME))
        return len(widths)

    def _sheet_name(self, title: str) -> str:
        """As near to the title as Excel allows."""
        stem = re.sub(r"[\[\]:*?/\\\x00-\x1f]", " ", title)[:_LONGEST_SHEET_NAME].strip("' ") or "Sheet"
        taken = {"history", *map(str.lower, self._workbook.sheet_names)}
        name, number = stem, 1
        while name.lower() in taken:
            number += 1
            name = f"{stem[: _LONGEST_SHEET_NAME - 5]} {number}"
        return name
