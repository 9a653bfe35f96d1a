"""Numbers and keys as the editors show them and read them."""

import math
from collections.abc import Collection
from decimal import Decimal

from PySide6.QtCore import QCoreApplication, QLocale

from model.case.declarations import Column, Table
from model.case.dimensions import Dimension
from model.case.edits.values import EditError
from model.case.resolution import ALL, Key
from model.text.numbers import NumberError, format_number, hours_in, parse_number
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


_WITHOUT_CENTS = 1000


def is_share(column: Column) -> bool:
    return column.unit is Unit.SHARE


def read_value(text: str, column: Column) -> float | None:
    """None for an empty cell."""
    if not text.strip():
        return None
    if column.unit.takes_time and (hours := hours_in(text.strip())) is not None:
        return hours
    value = read_number(text, is_limit=column.is_limit, allow_percent=column.unit.takes_percent)
    # Probabilities may be typed as weights, and normalised afterwards.
    if is_share(column) and column.parameter != "probability" and 1 < value < math.inf and not {"%", "٪"} & set(text):
        cause = QCoreApplication.translate("editors", "Type a percentage with its sign, as {number}%.")
        raise EditError(cause.format(number=text.strip()))
    return value


def tick_text(is_ticked: bool) -> str:
    return QCoreApplication.translate("editors", "yes") if is_ticked else QCoreApplication.translate("editors", "no")


def read_tick(text: str) -> bool:
    """As a spreadsheet says it. An empty cell is no."""
    word = text.strip().casefold()
    if word in (tick_text(True), "y", "x", "1", "true", "✓"):
        return True
    if word in (tick_text(False), "n", "-", "0", "false", ""):
        return False
    raise EditError(QCoreApplication.translate("editors", "“{text}” is neither yes nor no.").format(text=text.strip()))


def exact_percent(share: float) -> str:
    """In decimal arithmetic, where 0.07 is 7% and not 7.000000000000001%."""
    if not 1e-6 < abs(share) < 1e6:
        return exact_text(share)
    return f"{Decimal(repr(share)).scaleb(2):f}%".replace(".", QLocale().decimalPoint())


def exact_value(value: float, column: Column) -> str:
    return exact_percent(value) if is_share(column) else exact_text(value)


def shown_value(value: float, column: Column) -> str:
    if column.unit in (Unit.PRICE, Unit.MONEY_PER_HOUR) and 0 < value < _WITHOUT_CENTS and value == round(value, 2):
        return figure(value, 2)
    return f"{shown_text(100 * value)}%" if is_share(column) and abs(value) < 1e6 else shown_text(value)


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


def word_for(dimension: Dimension) -> str:
    """As the window calls one of these: a machine is a line."""
    return translated(dimension.base.label.lower())


def words_for(dimension: Dimension) -> str:
    return translated(f"{dimension.base.label.lower()}s")


def all_of(dimension: Dimension) -> str:
    if dimension.base is Dimension.PLANT:
        return QCoreApplication.translate("editors", "Each plant")
    return QCoreApplication.translate("editors", "All {names}").format(names=words_for(dimension))


def title_of(dimension: Dimension) -> str:
    return translated(dimension.label)


def unit_of(column: Column, currency: str) -> str:
    if is_share(column):
        return QCoreApplication.translate("editors", "such as 25%")
    return translated(column.unit.template).format(currency=isolated(currency) or translated("money"))


def names_in(key: Key) -> str:
    return ", ".join(isolated(name) for name in key if name != ALL)


def scope_of(table: Table, key: Key, among: Collection[Dimension] = tuple(Dimension)) -> str:
    """Such as "Pens, each plant, March"."""
    names = [(dimension, name) for dimension, name in zip(table.keys, key, strict=True) if dimension in among]
    return ", ".join(all_of(dimension).lower() if name == ALL else isolated(name) for dimension, name in names)


def place_of(column: Column, key: Key) -> str:
    """Such as "Base demand (Pens, March)"."""
    label = translated(column.label)
    return f"{label} ({names})" if (names := names_in(key)) else label
