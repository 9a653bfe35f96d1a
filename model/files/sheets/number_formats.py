"""The number formats that change what a cell means: a percentage, and a code with leading zeros."""

import re
from collections.abc import Iterable, Mapping

from model.files.sheets.cells import Cell, Percent

PERCENT = "%"
_BUILT_IN = {9: "0%", 10: "0.00%"}
_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[[^]]*\]')


def telling_formats(format_numbers: Iterable[int], custom: Mapping[int, str]) -> dict[int, str]:
    """By cell style, given the format that each uses: `PERCENT`, or a pattern of zeros."""
    found = {}
    for style, number in enumerate(format_numbers):
        code = custom.get(number, _BUILT_IN.get(number, "")).partition(";")[0]
        if PERCENT in _LITERAL.sub("", code):
            found[style] = PERCENT
        elif re.fullmatch(r"00+(?:-0+)*", pattern := re.sub(r'[\\"]', "", code)):
            found[style] = pattern
    return found


def as_shown(cell: Cell, pattern: str) -> Cell:
    if not isinstance(cell, float):
        return cell
    if pattern == PERCENT:
        return Percent(cell)
    if not cell.is_integer() or not 0 <= cell < 10 ** pattern.count("0"):
        return cell
    digits = iter(f"{cell:0{pattern.count('0')}.0f}")
    return re.sub("0", lambda _: next(digits), pattern)
