import pytest

from model.case.edits.names import next_name
from model.text.periods import Span, in_date_order, span_of


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        ("2026-11,2026-12", "2027-01"),
        ("2026-09", "2026-10"),
        ("Nov,Dec", "Jan"),
        ("Dec-26", "Jan-27"),
        ("12/2026", "01/2027"),
        ("012.2026", "001.2027"),
        ("Feb 2027,Mär 2027,Apr 2027", "Mai 2027"),
        ("Q4 2026", "Q1 2027"),
        ("2026-W52", "2026-W53"),
        ("2027-W52", "2028-W01"),
        ("2027-01-31,2027-02-28", "2027-03-31"),
        ("M11,M12", "M13"),
    ],
)
def test_the_next_period_follows_the_calendar(names, expected):
    names = names.split(",")
    assert next_name(names, names[-1]) == expected


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        ("Apr,Feb,Jan,Mar", "Jan,Feb,Mar,Apr"),
        ("Jan,Nov,Dec,Feb", "Nov,Dec,Jan,Feb"),
        ("Jan 2027,Dec 2026", "Dec 2026,Jan 2027"),
        ("15.02.2027,15.01.2027", "15.01.2027,15.02.2027"),
        ("Nov,Dec,Jan", None),
        ("W52,W1,W2", None),
        ("01/02/2027,01/03/2027,02/01/2027", None),
        ("Peak,Jan", None),
    ],
)
def test_periods_are_sorted_only_where_their_names_leave_no_doubt(names, expected):
    assert in_date_order(names.split(",")) == (expected or names).split(",")


def test_names_tell_how_long_a_period_is():
    lists = (["KW 1", "KW 2"], ["2027-01-31", "2027-02-28"], ["Q1"], ["P1", "P2"])
    assert [span_of(names) for names in lists] == [Span.WEEK, Span.MONTH, Span.QUARTER, None]
