"""A pivot table writes a name once, and leaves the cells below it blank."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from model.files.sheets.cells import Sheet, text_of
from model.files.sheets.findings import Findings
from model.files.sheets.name_index import mentions_total

_PIVOT_WORDS = re.compile(r"(?:sum of|average of|row labels|summe von|somme de|suma de)\b", re.IGNORECASE)


def fill_down(findings: Findings, rows: Sequence[int], key_columns: Sequence[int]) -> None:
    """Give the findings a sheet in which blank names are the name above, if that is plainly what they mean."""
    sheet, columns = findings.sheet, sorted(key_columns)
    rows = [row for row in rows if columns and sheet.cell(row, columns[-1]) != ""]
    blanks = [(row, at) for row in rows for at in columns[:-1] if sheet.cell(row, at) == ""]
    if not blanks or not _is_outline(sheet, rows, columns) or not (len(blanks) > 1 or _has_pivot_words(sheet)):
        return
    cells, above = [list(each) for each in sheet.rows], dict(zip(rows[1:], rows, strict=False))
    for row, at in blanks:
        cells[row][at] = cells[above[row]][at]
        cause = "A blank name was read as the name above it, as in a pivot table."
        findings.warn(cause, "If it means something else, fill it in.", row, at)
    findings.sheet = replace(sheet, rows=cells)


def _is_outline(sheet: Sheet, rows: Sequence[int], columns: Sequence[int]) -> bool:
    """Blanks stand only on the left, and no name is written again in the next row."""
    names = [[sheet.cell(row, at) for at in columns[:-1]] for row in rows]
    has_inner_blank = any(outer != "" and inner == "" for each in names for outer, inner in pairwise(each))
    written = [each[0] for each in names if each[0] != ""]
    return "" not in names[0] and not has_inner_blank and all(a != b for a, b in pairwise(written))


def _has_pivot_words(sheet: Sheet) -> bool:
    texts = {text_of(cell) for cells in sheet.rows for cell in cells if isinstance(cell, str)}
    return any(_PIVOT_WORDS.match(text) or mentions_total(text) for text in texts)
