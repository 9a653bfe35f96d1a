import pytest

from model.case.dimensions import PERIOD
from model.case.edits.closing import with_closing_cover
from model.case.edits.prices import with_price_list
from model.case.edits.values import EditError
from model.case.problems import errors_in
from model.case.resolution import ALL
from model.checks.checking import check
from model.files.importing.guided.merging import merged
from model.files.importing.reading import read_case
from model.studies.rolling import opening_of, rolled
from tests.support.cases import small_case
from tests.support.plans import forecast_plan, renamed

MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def by_period(*values, key=("product 1",)):
    return {(*key, f"period {t}"): float(value) for t, value in enumerate(values, 1) if value is not None}


@pytest.mark.parametrize(
    ("names", "new", "forecast"),
    [(MONTHS, "Jan", 1), ([f"2027-{n:02}" for n in range(1, 13)], "2028-01", 1), (("M1", "M2", "M3"), "M4", 3)],
)
def test_the_new_period_copies_a_year_before_or_else_the_last(names, new, forecast):
    case = renamed(small_case(periods=len(names), forecast=by_period(*range(1, len(names) + 1))), period=names)
    moved = rolled(case, {})
    assert moved.names[PERIOD] == (*names[1:], new)
    assert moved.values("forecast")[0].tolist() == [*range(2, len(names) + 1), forecast]
    assert any("not been reviewed" in problem.cause for problem in check(moved))


def test_closing_targets_move_and_pins_and_shutdowns_are_not_copied():
    case = small_case(
        periods=3,
        forecast=10,
        cover_periods=1,
        shortfall_cost=1,
        min_stock=by_period(5, 5, 50, key=(ALL, ALL)),
        max_make=by_period(None, None, 0, key=(ALL, "plant 1")),
        machine_capacity=by_period(70, 80, 0, key=("plant 1",)),
        pinned_price=by_period(None, None, 10),
    )
    moved = rolled(with_closing_cover(case), {})
    assert moved.values("min_stock").ravel().tolist() == [5, 5, 50]
    assert moved.values("shortfall_cost").ravel().tolist() == [1, 1, 10]
    assert moved.entries["max_make"] == case.entries["max_make"]
    assert moved.values("machine_capacity").ravel().tolist() == [80, 0, 80]
    assert moved.entries["pinned_price"] == case.entries["pinned_price"]


def test_a_quarterly_price_list_stays_quarterly():
    case, free = with_price_list(small_case(periods=6, forecast=10), 3), []
    for _ in range(4):
        case = rolled(case, {})
        free.append(bool(case.values("max_rise")[0, -1]))
    assert free == [True, False, False, True]


def test_refreshing_after_a_roll_does_not_start_the_quarter_again():
    old = with_price_list(small_case(periods=6, forecast=10), 3)
    moved = rolled(old, {})
    new = renamed(old, period=moved.names[PERIOD])
    assert merged(moved, old, new).entries["max_rise"] == moved.entries["max_rise"]


def test_the_example_stays_sound_for_a_year():
    case = start = read_case("example:paint")
    for _ in range(12):
        case = rolled(case, {})
        assert not errors_in(check(case))
    for parameter in ("forecast", "max_rise", "shortfall_cost"):
        assert case.values(parameter)[0].tolist() == start.values(parameter)[0].tolist()


def test_the_case_starts_where_the_plan_stands_and_only_once():
    plan = forecast_plan()
    moved = rolled(plan.case, opening_of(plan.case, plan, "scenario 2"))
    assert moved.values("initial_stock").tolist() == plan.schedules.stock[:, :, 0, 1].tolist()
    assert moved.values("initial_stock").any()
    assert moved.values("initial_price")[0] == 11
    with pytest.raises(EditError, match="Solve first"):
        opening_of(moved, plan, "scenario 2")
