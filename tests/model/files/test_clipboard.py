import random

import pytest

from model.files.sheets.clipboard import format_block, parse_block


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("", []),
        ("5", [["5"]]),
        ("\r\n", [[""]]),
        ("1\t2\r\n3\t\r\n", [["1", "2"], ["3", ""]]),
        ("1\n\n3\t4", [["1", ""], ["", ""], ["3", "4"]]),
        ('"two\nlines"\t5" pipe\r\n', [["two\nlines", '5" pipe']]),
        ('"Deluxe"\t"open\r\nnext\t2\r\n', [['"Deluxe"', '"open'], ["next", "2"]]),
    ],
)
def test_blocks_as_excel_copies_them(text, rows):
    assert parse_block(text) == rows


def test_a_name_is_kept_from_becoming_a_formula_but_a_negative_number_is_left_alone():
    assert format_block([["=1+1", "-1,5", "-1+1"]]) == "'=1+1\t-1,5\t'-1+1\n"


def test_a_slash_makes_a_number_only_where_it_is_the_decimal_mark():
    assert format_block([["-1/5", "-1/5e-07", "-1/5/2"]], "/") == "-1/5\t-1/5e-07\t'-1/5/2\n"
    assert format_block([["-1/5"]]) == "'-1/5\n"


def test_any_block_comes_back():
    chance = random.Random(2)
    for _ in range(500):
        rows = [["".join(chance.choices("a1\"'=-\t\n\r ", k=chance.randrange(4))) for _ in range(2)] for _ in range(2)]
        assert parse_block(format_block(rows)) == rows
