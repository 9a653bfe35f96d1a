import math
import random
import struct

import pytest

from model.text.numbers import AmbiguousNumber, NumberError, decimal_mark_shown, format_number, parse_number

# fmt: off
CLEAR = {
    "0": 0, "007": 7, " 12 ": 12, "1.5": 1.5, "1,5": 1.5, ".5": 0.5, ",5": 0.5, "5.": 5, "+5": 5, "0.625": 0.625,
    "0,625": 0.625, "1234.567": 1234.567, "1234,567": 1234.567, "1,234.5": 1234.5, "1.234,5": 1234.5,
    "1.000.000": 1e6, "1,000,000": 1e6, "1 234,5": 1234.5, "1\xa0234": 1234, "1\u202f234,567": 1234.567,
    "1'234.50": 1234.5, "1’234": 1234, "12,34,567": 1234567, "1e3": 1000, "1.234E+03": 1234, "1,5E-2": 0.015,
    "€1,234.50": 1234.5, "1.234,50 €": 1234.5, "$ 5": 5, "5 EUR": 5, "R$ 5,50": 5.5, "kr. 5": 5, "£.50": 0.5,
    "-5": -5, "−5": -5, "(5)": -5, "5-": -5, "-$5": -5, "($5.50)": -5.5, "１２３": 123, "\u200f۱۲۳": 123,
    "۱۲٫۵": 12.5, "۱٫۰۰۰": 1, "۱٬۰۰۰": 1000, "١٬٢٣٤٫٥": 1234.5, "۱۲/۵": 12.5, "۵۰۰ ریال": 500,
    "unlimited": math.inf, "Unlimited": math.inf, "∞": math.inf,
}
NOT_NUMBERS = [
    "", "abc", "NaN", "n/a", "#N/A", "-", "$ -", "1,2,3", "1.2.3", "1,23.5", "12 34", "1 2", "1/3", "01.02.2025",
    "5k", "5 MIO", "50¢", "10²", "1½", "1_000", "0x10", "--5", "(5", "1e", "1e999", "5-6", "=1+1", "9" * 500, "20%",
]
# fmt: on


@pytest.mark.parametrize(("text", "value"), CLEAR.items())
@pytest.mark.parametrize("mark", [None, ".", ","])
def test_a_number_with_one_reading_needs_no_decimal_mark(text, value, mark):
    assert parse_number(text, mark) == value


@pytest.mark.parametrize("text", NOT_NUMBERS, ids=lambda text: text[:12])
def test_anything_else_is_refused(text):
    with pytest.raises(NumberError):
        parse_number(text, ".")


@pytest.mark.parametrize(("text", "with_point", "with_comma"), [("1,000", 1000, 1), ("€12.345", 12.345, 12345)])
def test_only_the_decimal_mark_decides_three_digits_after_a_separator(text, with_point, with_comma):
    assert (parse_number(text, "."), parse_number(text, ",")) == (with_point, with_comma)
    assert decimal_mark_shown(text) is None
    with pytest.raises(AmbiguousNumber, match="could mean"):
        parse_number(text)


@pytest.mark.parametrize(
    ("text", "share"), [("20%", 0.2), ("7 %", 0.07), ("%57", 0.57), ("۲۰٪", 0.2), ("12,5%", 0.125)]
)
def test_a_percentage_is_exactly_the_share(text, share):
    assert parse_number(text, allow_percent=True) == share


def test_numbers_show_their_writers_decimal_mark():
    shown = {text: decimal_mark_shown(text) for text in ("1,5", "1.000.000", "0.625", "1,000,000", "12", "a,b")}
    assert shown == {"1,5": ",", "1.000.000": ",", "0.625": ".", "1,000,000": ".", "12": None, "a,b": None}


@pytest.mark.parametrize("mark", [".", ",", "٫"])
def test_every_float_survives_being_written(mark):
    chance = random.Random(1)
    values = [struct.unpack("d", chance.randbytes(8))[0] for _ in range(500)]
    values += [round(chance.uniform(0, 999), 3) for _ in range(500)] + [math.inf, -math.inf, 1e16]
    for value in values:
        assert math.isnan(value) or parse_number(format_number(value, mark), mark) == value
