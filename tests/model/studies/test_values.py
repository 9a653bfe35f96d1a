import pytest

from model.case.case import Case
from model.studies.study import StudyKind
from model.studies.values import default_values, values_in
from tests.support.cases import small_case


@pytest.mark.parametrize("price", [0.04, 50, 3e7])
def test_the_penalties_fit_the_cases_prices(price):
    values = default_values(StudyKind.OVERSUPPLY, small_case(max_price=price))
    assert [value / price for value in values] == pytest.approx([0, 0.1, 0.2, 0.35, 0.5, 0.75, 1, 2], rel=0.06)


def test_the_cases_own_value_is_among_them_and_an_empty_case_has_some():
    assert 0.3 in default_values(StudyKind.RISK, small_case(settings={"risk_weight": 0.3}))
    assert default_values(StudyKind.OVERSUPPLY, small_case(settings={"oversupply_penalty": 250}))[-2:] == (50, 250)
    assert default_values(StudyKind.OVERSUPPLY, Case()) == (0,)


@pytest.mark.parametrize(
    ("text", "mark"), [("50,0,0.5", "."), ("0; 0.5  50;50", "."), ("0; 0,5;50", ","), ("0, 0,5, 50", ",")]
)
def test_lists_as_they_are_typed(text, mark):
    assert values_in(text, mark) == (0, 0.5, 50)


@pytest.mark.parametrize("text", ["", "1,000", "-1", "nan", "inf", "ten", ",".join(map(str, range(101)))])
def test_bad_lists(text):
    with pytest.raises(ValueError, match=r"\w"):
        values_in(text)
