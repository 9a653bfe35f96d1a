"""Numbers and keys as the editors show them and read them."""

import math
from collections.abc import Collection

from PySide6.QtCore import QCoreApplication, QLocale

from model.case.declarations import Column, Table
from model.case.dimensions import Dimension
from model.case.edits.values import EditError
from model.case.resolution import ALL, Key
from model.text.numbers import NumberError, format_number, parse_number
from model.text.units import Unit
from model.text.wording import isolated
from ui.text import figure, translated

SHOWN_DIGITS = 10


def read_number(text: str, *, is_limit: bool = False, allow_percent: bool = False) -> float:
    """What the planner typed or pasted, in the system's locale. Raises `EditError`."""
    if is_limit and text.strip().casefold() == figure(math.inf).casefold():
        return math.inf
    try:
        value = parse_number(text, QLocale().decimalPoint(), allow_percent=allow_percent)
    except NumberError as error:
        raise EditError(f"{translated(str(error))} {translated(error.remedy)}") from error
    if math.isinf(value) and not (is_limit and value > 0):
        raise EditError(QCoreApplication.translate("editors", "This figure cannot be unlimited. Enter a number."))
    return value


def read_value(text: str, column: Column) -> float | None:
    """None for an empty cell."""
    if not text.strip():
        return None
    return read_number(text, is_limit=column.is_limit, allow_percent=column.unit is Unit.SHARE)


def exact_text(value: float) -> str:
    """Every digit and no grouping, for editing and copying."""
    return format_number(value, QLocale().decimalPoint())


def shown_text(value: float) -> str:
    """With the locale's separators, and no more digits than the figure has or a cell can hold."""
    if not math.isfinite(value):
        return figure(value)
    whole_digits = len(f"{abs(value):.0f}")
    if whole_digits > 16 or 0 < abs(value) < 1e-6:
        return QLocale().toString(value, "g", SHOWN_DIGITS)
    decimals = max(SHOWN_DIGITS - whole_digits, 2) if abs(value) >= 1 else SHOWN_DIGITS
    return figure(value, len(f"{value:.{decimals}f}".rstrip("0").partition(".")[2]))


def all_of(dimension: Dimension) -> str:
    return QCoreApplication.translate("editors", "All {names}").format(names=translated(dimension.list_name))


def title_of(dimension: Dimension) -> str:
    return translated(dimension.value).capitalize()


def unit_of(column: Column, currency: str) -> str:
    return translated(column.unit.template).format(currency=isolated(currency) or translated("money"))


def names_in(key: Key) -> str:
    return ", ".join(isolated(name) for name in key if name != ALL)


def scope_of(table: Table, key: Key, among: Collection[Dimension] = tuple(Dimension)) -> str:
    """Such as "Pens, all plants, March"."""
    names = [(dimension, name) for dimension, name in zip(table.keys, key, strict=True) if dimension in among]
    return ", ".join(all_of(dimension).lower() if name == ALL else isolated(name) for dimension, name in names)


def place_of(column: Column, key: Key) -> str:
    """Such as "Base demand (Pens, March)"."""
    label = translated(column.label)
    return f"{label} ({names})" if (names := names_in(key)) else label
