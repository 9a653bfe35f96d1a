"""Finds the figures in a block that was copied together with its codes, names, headings and totals."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from model.case.edits.values import EditError
from model.text.names import name_key

Texts = Sequence[Sequence[str]]
IsNumber = Callable[[str], bool]

PRICE_LIST = ("product", "description", "list_price", "unit_cost", "labour_hours", "rival_list_price")
"""The columns of a price list, in their usual order."""
_HEADINGS = (
    ("rival_list_price", r"rival|competit"),
    ("unit_cost", r"(unit|total|variable) cost"),
    ("unit_cost", r"cost"),
    ("list_price", r"(list|selling|sales) price"),
    ("list_price", r"^(?!.*cost).*price"),
    ("labour_hours", r"labou?r (h|time)"),
)
"""What they may be headed, the surest first."""
_TOTALS = ("total", "totals", "sum", "grand total")


@dataclass(frozen=True)
class LabelledRows:
    rows: dict[str, int]
    """The block's row for each name that it has."""
    columns: list[int]
    """Those that hold figures."""
    headings: list[str]
    """Of those columns; empty if the block has none."""


def is_total(text: str) -> bool:
    return name_key(text) in _TOTALS


def find_labelled_rows(texts: Texts, names: Sequence[str], is_number: IsNumber) -> LabelledRows | None:
    """None unless the first column holds these names. Raises `EditError` for a row that would be left out."""
    known = {name_key(name): name for name in names}
    matched = [row for row, cells in enumerate(texts) if name_key(cells[0]) in known]
    is_figures = any(is_number(cells[0]) and name_key(cells[0]) not in known for cells in texts)
    if not matched or (is_figures and all(is_number(texts[row][0]) for row in matched)):
        return None
    width = len(texts[0])
    filled = [column for column in range(1, width) if any(is_number(texts[row][column]) for row in matched)]
    if not filled:
        return None
    # An empty column after the names is a period with no figures, and must not shift the others.
    named = [column for column in range(1, filled[0]) if any(texts[row][column].strip() for row in matched)]
    columns = list(range(max(named, default=0) + 1, filled[-1] + 1))
    rows: dict[str, int] = {}
    headings: Sequence[str] = ()
    for row, cells in enumerate(texts):
        figures = [cells[column] for column in columns if cells[column].strip()]
        if row in matched:
            if rows.setdefault(known[name_key(cells[0])], row) != row:
                raise EditError(f"The block has “{cells[0].strip()}” twice.")
        elif row < matched[0] and figures and not (cells[0].strip() and all(map(is_number, figures))):
            headings = cells
        elif figures and not any(map(is_total, cells[: columns[0]])):
            raise EditError(f"Row {row + 1} of the block: there is no product called “{cells[0].strip()}”.")
    if headings:
        columns = [column for column in columns if not is_total(headings[column])]
    return LabelledRows(rows, columns, [headings[column] for column in columns if headings]) if columns else None


@dataclass(frozen=True)
class ProductRows:
    rows: list[int]
    """Those that are not titles, headings or totals."""
    columns: dict[str, int]
    """The block's column for each of `PRICE_LIST` that it has."""
    headings: Sequence[str]
    """Of all its columns; empty if it has none."""


def find_product_rows(texts: Texts, is_number: IsNumber) -> ProductRows:
    """Figures go by their headings if these name a price and a cost, and otherwise in the order of `PRICE_LIST`."""
    width = len(texts[0])
    first = next((row for row, cells in enumerate(texts) if any(map(is_number, cells[1:]))), 0)
    rows = [
        row
        for row in range(first, len(texts))
        if any(cell.strip() for cell in texts[row]) and not is_total(texts[row][0])
    ]
    # A row above the first figures is no heading unless it fills their columns: it is a product that has none yet.
    figures = [column for column in range(1, width) if is_number(texts[first][column])]
    top = next((row for row in range(first) if all(texts[row][column].strip() for column in figures)), None)
    headings = () if top is None else texts[top]
    rows[:0] = [row for row in range(0 if top is None else top + 1, first) if texts[row][0].strip()]
    seconds = [texts[row][1] for row in rows if texts[row][1].strip()]
    names = PRICE_LIST[: 2 if 2 * sum(map(is_number, seconds)) <= len(seconds) else 1]
    headed = _headed_columns(headings, len(names))
    if {"list_price", "unit_cost"} <= headed.keys():
        return ProductRows(rows, {name: column for column, name in enumerate(names)} | headed, headings)
    order = (*names, *PRICE_LIST[2:])
    if width > len(order):
        raise EditError(f"The copied block has {width} columns, but there is room for {len(order)}.")
    return ProductRows(rows, dict(zip(order, range(width), strict=False)), headings)


def _headed_columns(headings: Sequence[str], first: int) -> dict[str, int]:
    found: dict[str, int] = {}
    for parameter, pattern in _HEADINGS:
        free = (column for column in range(first, len(headings)) if column not in found.values())
        column = next((column for column in free if re.search(pattern, name_key(headings[column]))), None)
        if column is not None:
            found.setdefault(parameter, column)
    return found
