import numpy as np
import pytest

from model.case.dimensions import (
    PLANT,
    SCENARIO,
)
from model.plan.presentation.comparison import changes_listing, comparison_remarks, headline_listing, overlaid_views
from model.plan.presentation.figures import figures_of
from model.plan.presentation.measures import Pick
from model.plan.presentation.views import Views
from model.text.wording import PLAIN
from tests.support.cases import small_case
from tests.support.plans import factory_case, factory_plan, factory_schedules, idle_schedules, plan_of, renamed

NAMES = ("A", "B")


@pytest.fixture
def views():
    return Views(figures_of(factory_plan()), PLAIN)


def test_totals_come_first_and_flows_add_up_over_periods(views):
    listing = views.production()[0].listing({SCENARIO: Pick.EXPECTED}, PLAIN)
    assert listing.headings == ["Plant", "Scenario", "Figure", "period 1", "period 2", "Total"]
    assert listing.rows[:3] == [
        ["Total", "Expected", "Made", 57.5, 87.5, 145],
        ["Total", "Expected", "Bought in", 2.5, 0, 2.5],
        ["plant 1", "Expected", "Made", 28.75, 43.75, 72.5],
    ]
    assert listing.strong_rows == {0, 1}


def test_stock_workers_and_prices_are_never_added_up_over_periods(views):
    assert "Total" not in views.inventory()[0].listing({}, PLAIN).headings
    workers, hired, _ = views.workforce()[0].totals(PLAIN).rows
    assert np.isnan(workers[-1])
    assert hired == ["Hired", 2, 0, 2]
    assert views.prices()[0].listing({}, PLAIN).rows == [
        ["", "Our price", 30, 30],
        ["", "Highest allowed", 50, 50],
        ["", "Lowest allowed", 0, 0],
        ["rival 1", "Rival's price", 30, 30],
    ]


def test_the_statement_adds_up_to_the_profit(views):
    rows = {label: values for label, *values in views.financials()[0].listing({}, PLAIN).rows}
    assert rows["Profit"] == [2330, 3330, 3080]
    costs = list(rows.values())[3:]
    assert np.sum(costs, axis=0).tolist() == rows["All costs"] == [1270, 1470, 1420]


def test_what_a_plan_does_not_use_is_left_out():
    case = small_case()
    views = Views(figures_of(plan_of(case, idle_schedules(case))), PLAIN)
    assert [measure.label for measure in views.inventory()[0].measures] == ["Stock"]
    assert all(view.listing({}, PLAIN).rows for view in views.everything())


def test_plans_with_different_names_are_overlaid_by_name():
    other = renamed(factory_case(), period=("period 0", "period 1"), plant=("plant 1", "new"))
    other = other.with_entries("probability", {("scenario 1",): 0.5, ("scenario 2",): 0.5})
    views = {v.label: v for v in overlaid_views(factory_plan(), plan_of(other, factory_schedules()), NAMES)}
    listing = views["Made"].listing({PLANT: "plant 1", SCENARIO: Pick.EXPECTED}, PLAIN)
    assert listing.headings[3:] == ["period 0", "period 1", "period 2", "Total"]
    np.testing.assert_equal([row[3:] for row in listing.rows], [[np.nan, 28.75, 43.75, 72.5], [27.5, 37.5, np.nan, 65]])
    assert {row[2] for row in views["Made"].listing({PLANT: "new"}, PLAIN).rows} == {"B"}


def test_any_two_plans_can_be_overlaid():
    case = small_case(products=2, plants=3, levels=2, periods=4, settings={"pricing": "per_plant"})
    views = overlaid_views(plan_of(case, idle_schedules(case)), factory_plan(), NAMES)
    assert {"Our price", "Rival's price", "Stock", "Workers", "Profit"} <= {view.label for view in views}
    assert all(view.listing({}, PLAIN).rows for view in views)


def test_headlines_show_the_change_but_not_across_currencies():
    dearer = factory_case().with_entries("wage", {("*", "*", "*", "*"): 60.0})
    second = plan_of(dearer, factory_schedules())
    assert headline_listing(factory_plan(), second, NAMES).rows[0] == ["Expected profit", 3080, 2980, -100]
    foreign = plan_of(dearer.with_settings(currency="EUR"), factory_schedules())
    assert np.isnan(headline_listing(factory_plan(), foreign, NAMES).rows[0][3])
    assert "currencies" in comparison_remarks(factory_plan(), foreign)[0]


def test_a_difference_within_the_gap_is_not_a_finding():
    dearer = factory_case().with_entries("wage", {("*", "*", "*", "*"): 60.0})
    assert "margin" in comparison_remarks(factory_plan(), plan_of(dearer, factory_schedules(), bound=1600.0))[0]
    assert comparison_remarks(factory_plan(), plan_of(dearer, factory_schedules(), bound=1500.0)) == []


def test_changed_inputs_are_put_in_words():
    after = renamed(factory_case(), rival=("Acme",)).with_settings(oversupply_penalty=2.5, whole_workers=False)
    after = after.with_entries("max_price", {("*", "plant 2", "*"): 50.0001})
    listing = changes_listing(factory_case(), after, NAMES)
    assert [[listing.text(row, column, PLAIN) for column in range(4)] for row in range(len(listing.rows))] == [
        ["Rivals", "rival 1", "yes", "no"],
        ["Rivals", "Acme", "no", "yes"],
        ["Settings", "Penalty for each unit of oversupply", "auto", "2.5"],
        ["Settings", "Whole workers only", "yes", "no"],
        ["Our price bounds: Highest price", "plant 2", "50.0000", "50.0001"],
    ]


def test_changes_that_are_not_listed_are_counted():
    before = small_case(products=30, periods=20)
    demand = {(f"product {i}", f"period {t}", "*"): i + t / 100 for i in range(1, 31) for t in range(1, 21)}
    rows = changes_listing(before, before.with_entries("demand", demand), NAMES).rows
    assert (len(rows), rows[-1][1]) == (501, "and 100 more")
