import unicodedata

import pytest

from model.text.names import file_name, guarded, name_key, unguarded
from tests.support.case_files import AWKWARD_NAMES


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("Plant 1", " PLANT\xa0 1 "),
        ("Köln", unicodedata.normalize("NFD", "köln")),
        ("کیک ۱", "كيك 1"),
        ("İzmir", "IZMIR"),
        ("Low", "\u200eＬｏｗ"),
    ],
)
def test_spellings_of_one_name_match(one, other):
    assert name_key(one) == name_key(other)


@pytest.mark.parametrize(("one", "other"), [("001", "1"), ("1E3", "1000"), ("A 1", "A1"), ("Köln", "Koln")])
def test_different_names_do_not(one, other):
    assert name_key(one) != name_key(other)


@pytest.mark.parametrize("name", [*AWKWARD_NAMES, "''-", " =1", "\t@x", "'"])
def test_a_guarded_name_is_no_formula_and_comes_back(name):
    assert not guarded(name).lstrip().startswith(("=", "+", "-", "@"))
    assert unguarded(guarded(name)) == name


def test_file_names_suit_windows():
    assert [file_name(text) for text in ("Q1/Q2: <plan>?", "con", "...", "یزد")] == ["Q1 Q2 plan", "_con", "_", "یزد"]
