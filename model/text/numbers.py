"""Numbers as people type them and spreadsheets save them: one parser for files, the clipboard and the keyboard."""

import math
import re
import unicodedata
from decimal import Decimal

from model.text.names import plain_characters

POINT = "."
COMMA = ","
UNLIMITED_WORD = "unlimited"

_UNLIMITED_WORDS = {UNLIMITED_WORD, "inf", "infinity", "∞"}
_ARABIC_DECIMAL = "٫"
_SIGNS = str.maketrans({"−": "-", "–": "-", "٪": "%", "،": ",", "٬": "'", "’": "'", "ʼ": "'"})
# Listed one by one, because other letters beside a number may change its size: 5 MIO, 5 k.
_CURRENCY_WORDS = (
    "AED AFN ARS AUD BDT BGN BRL CAD CHF CLP CNY COP CZK DKK EGP EUR GBP HKD HUF IDR ILS INR IQD IRR JPY KES KRW KWD "
    "MAD MXN MYR NGN NOK NZD OMR PEN PHP PKR PLN QAR RMB RON RUB SAR SEK SGD THB TRY TWD UAH USD VND ZAR "
    "US$ A$ C$ HK$ NT$ NZ$ R$ S$ Fr. Ft Kč kr kr. lei Rp Rs Rs. TL zł руб руб. грн 元 円 "
    "rial rials toman ریال ريال تومان درهم دينار ر.س. د.إ."
)
_CURRENCY = "|".join(map(re.escape, sorted(_CURRENCY_WORDS.split(), key=len, reverse=True))) + "|[$£¤¥֏؋฿₠-⃀]"
_WRITTEN = re.compile(
    rf"(?P<before>(?:{_CURRENCY}|[-+(% ])*)"
    r"(?P<digits>[.,٫]?[0-9](?:[0-9.,٫/' ]*[0-9])?[.,]?)(?:e(?P<exponent>[-+]?[0-9]{1,4}))?"
    rf"(?P<after>(?:{_CURRENCY}|[-)% ])*)",
    re.IGNORECASE,
)
_IS_NEGATIVE = {("", ""): False, ("+", ""): False, ("-", ""): True, ("", "-"): True, ("(", ")"): True}
# Groups of three, or India's lakhs and crores.
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([.,' ])[0-9]{3}(?:\1[0-9]{3})*|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3}")
_PLAIN = re.compile(r"[0-9]{1,20}(?:\.[0-9]+)?")
_WHOLE = re.compile(r"[0-9]*")
_LONGEST = 400


class NumberError(ValueError):
    """Text that is not a number. The message says why, and `remedy` what to do."""

    def __init__(self, cause: str, remedy: str = "Enter a number.") -> None:
        super().__init__(cause)
        self.remedy = remedy


class AmbiguousNumber(NumberError):
    """A number such as 1,000 that is another number if the decimal mark is another."""


class NotAShare(NumberError):
    def __init__(self, shown: str) -> None:
        super().__init__(f"“{shown}” is a percentage, but this value is not a share.", "Enter the number itself.")


def parse_number(text: str, decimal_mark: str | None = None, *, allow_percent: bool = False) -> float:
    """The number that `text` spells; infinity for the word unlimited, and never NaN. Raises `NumberError`.

    `decimal_mark` decides only text that can be read both ways: 1,5 and 1.5 are always one and a half.
    """
    if _PLAIN.fullmatch(text) and (decimal_mark == POINT or POINT not in text):
        return float(text)
    readings, is_percent = _readings(text, slash_is_decimal=decimal_mark == "/")
    if is_percent and not allow_percent:
        raise NotAShare(text.strip())
    if len(set(readings.values())) == 1:
        return next(iter(readings.values()))
    if decimal_mark is None:
        low, high = sorted(readings.values(), key=abs)
        cause = f"“{text.strip()}” could mean {format_number(high)} or {format_number(low)}."
        raise AmbiguousNumber(cause, "Say whether the decimal mark is a point or a comma.")
    return readings[COMMA if decimal_mark == COMMA else POINT]


def hours_in(text: str) -> float | None:
    """The hours in a time such as 160:00 or 0:12:30; None for any other text."""
    found = re.fullmatch(r"([0-9]{1,6}):([0-5][0-9])(?::([0-5][0-9](?:\.[0-9]+)?))?", plain_characters(text))
    return (3600 * int(found[1]) + 60 * int(found[2]) + float(found[3] or 0)) / 3600 if found else None


def decimal_mark_shown(text: str) -> str | None:
    """The decimal mark that `text` proves its writer used: a comma for 1,5 and for 1.000.000, none for 1,000."""
    if POINT not in text and COMMA not in text:
        return None
    if _PLAIN.fullmatch(text) and not _GROUPED.fullmatch(text):
        return POINT
    try:
        readings, _ = _readings(text)
    except NumberError:
        return None
    return next(iter(readings)) if len(readings) == 1 else None


def is_ambiguous(text: str) -> bool:
    """Whether `text` is one number with a decimal point and another with a decimal comma."""
    try:
        return len(set(_readings(text)[0].values())) > 1
    except NumberError:
        return False


def currency_shown(text: str) -> str:
    """The currency sign or code that stands beside a number, if any."""
    found = re.search(_CURRENCY, plain_characters(text), re.IGNORECASE)
    return found[0] if found else ""


def format_number(value: float, decimal_mark: str = POINT) -> str:
    """The shortest text that `parse_number` reads back as exactly `value`, given the same decimal mark."""
    if math.isnan(value):
        return ""
    if math.isinf(value):
        return UNLIMITED_WORD if value > 0 else f"-{UNLIMITED_WORD}"
    return repr(float(value) + 0.0).removesuffix(".0").replace(POINT, decimal_mark)


def _readings(text: str, *, slash_is_decimal: bool = False) -> tuple[dict[str, float], bool]:
    """The value under each decimal mark that makes sense of the text, and whether it is a percentage."""
    shown = text.strip()
    # Normalising would turn 10² into 102 and 1½ into 11⁄2.
    if len(text) > _LONGEST or (not text.isascii() and any(unicodedata.category(c) == "No" for c in text)):
        raise NumberError(f"“{shown[:40]}” is not a number.")
    plain = plain_characters(text).translate(_SIGNS)
    if plain.casefold().removeprefix("-") in _UNLIMITED_WORDS:
        return dict.fromkeys((POINT, COMMA), -math.inf if plain.startswith("-") else math.inf), False
    written = _WRITTEN.fullmatch(plain)
    if not written:
        if re.fullmatch(rf"(?:{_CURRENCY}| )*[-—]+(?:{_CURRENCY}| )*", plain):
            raise NumberError("A dash could mean 0 or no value.", "Enter 0, or leave the cell empty.")
        raise NumberError(f"“{shown}” is not a number." if shown else "There is no number.")

    before, after = (re.sub(r"[^-+()]", "", written[side]) for side in ("before", "after"))
    percent_signs = plain.count("%")
    digits = written["digits"]
    # Persian is written with a slash for the decimal mark; beside Latin digits a slash is a date or a fraction.
    if slash_is_decimal or any("۰" <= character <= "۹" for character in text):
        digits = digits.replace("/", _ARABIC_DECIMAL)
    exponent = int(written["exponent"] or 0) - 2 * percent_signs

    readings = {}
    for mark in (POINT, COMMA):
        if (bare := _without_grouping(digits, mark, may_group=not written["exponent"])) is not None:
            readings[mark] = float(Decimal(f"{bare}e{exponent}"))
    if not readings or percent_signs > 1 or (before, after) not in _IS_NEGATIVE:
        raise NumberError(f"“{shown}” is not a number.")
    if math.inf in readings.values():
        raise NumberError(f"“{shown}” is too large to compute with.", "Enter a smaller number.")
    sign = -1 if _IS_NEGATIVE[before, after] else 1
    return {mark: sign * value + 0.0 for mark, value in readings.items()}, percent_signs == 1


def _without_grouping(digits: str, mark: str, *, may_group: bool) -> str | None:
    """`digits` as Python writes a number, if they are well formed with this decimal mark."""
    whole, _, fraction = digits.partition(_ARABIC_DECIMAL if _ARABIC_DECIMAL in digits else mark)
    if may_group and mark not in whole and _GROUPED.fullmatch(whole):
        whole = re.sub(r"[^0-9]", "", whole)
    return f"{whole}.{fraction}" if _WHOLE.fullmatch(whole) and _WHOLE.fullmatch(fraction) else None
