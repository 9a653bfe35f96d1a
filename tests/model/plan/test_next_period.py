from dataclasses import replace

import pytest

from model.plan.presentation.next_period import NextPeriod
from tests.support.cases import small_case
from tests.support.plans import factory_plan, forecast_case, forecast_plan, idle_schedules, plan_of

PAINT = "product 1 – Wall white"


def lists_of(plan):
    return {each.title: each for each in NextPeriod(plan, 0).lists()}


def reasons_for(plan, title):
    return dict(lists_of(plan)[title].reasons[0])


def short_plan(**figures):
    """Makes and sells 60 of a forecast of 100."""
    case = small_case(machines=1, forecast=100, **figures)
    idle = idle_schedules(case)
    return plan_of(case, replace(idle, make=idle.make + 60, sales=idle.sales + 60, setup=idle.setup + 1))


def test_it_lists_what_to_charge_make_buy_and_ship():
    assert {title: each.listing.rows for title, each in lists_of(forecast_plan()).items()} == {
        "Prices to change": [[PAINT, 10, 11, pytest.approx(10)]],
        "Make": [[PAINT, "plant 1", 60, 20]],
        "Components: Make": [["product 2", "plant 2", 60]],
        "Buy": [["product 3", "plant 2", 240, 240]],
        "Ship": [["product 2", "plant 2", "plant 1", 60]],
    }


def test_a_price_that_stays_is_not_listed():
    assert "Prices to change" not in lists_of(forecast_plan(forecast_case(initial_price=11)))


def test_a_price_names_the_bound_or_rule_that_stops_it():
    assert list(reasons_for(forecast_plan(), "Prices to change")) == ["It is the highest price allowed."]
    ruled = forecast_plan(forecast_case(max_price=20, initial_price=10, max_rise=0.1))
    assert reasons_for(ruled, "Prices to change") == {
        "It is the largest rise allowed.": ("price_rules", "max_rise", ("product 1", "period 1"))
    }
    assert reasons_for(forecast_plan(forecast_case(max_price=20)), "Prices to change") == {}


def test_stock_built_ahead_names_its_periods_and_the_full_line():
    assert reasons_for(forecast_plan(), "Make") == {
        "The company's stock grows by 34 units that are used in period 2, period 3.": None,
        "Line machine 1 at plant 1 has no hours to spare in period 2, period 3.": (
            "machine_capacity",
            "hours",
            ("plant 1", "machine 1", "period 2"),
        ),
    }


def test_no_cause_is_given_where_the_plan_shows_none():
    assert list(reasons_for(forecast_plan(forecast_case(line_capacity=500)), "Make").values()) == [None]
    assert reasons_for(short_plan(), "Demand left unserved") == {}


def test_firm_production_may_be_explained_by_a_busier_scenario():
    case = forecast_case(line_capacity={("*", "*", "period 3"): 50.0}).with_settings(firm_periods=1)
    *_, reason = NextPeriod(forecast_plan(case), 1).lists()[1].reasons[0]
    assert reason.text == "If scenario 1 comes: Line machine 1 at plant 1 has no hours to spare in period 3."


def test_a_run_for_two_periods_names_the_set_up_that_it_saves():
    case = small_case(periods=2, forecast=10, setup_cost=70)
    plan = idle_schedules(case)
    plan.make[..., 0, :], plan.setup[..., 0], plan.stock[..., 0, :], plan.sales[:] = 20, 1, 10, 10
    assert (
        list(reasons_for(plan_of(case, plan), "Make"))[1]
        == "It is not made at plant 1 in period 2, which saves 70 in set-ups."
    )


def test_buying_ahead_names_the_rise_in_price():
    cell = reasons_for(forecast_plan(), "Buy")["Its price rises from 1 to 1.50 in period 2."]
    assert cell == ("purchases", "price", ("product 3", "plant 2", "period 2", "scenario 1"))


@pytest.mark.parametrize(
    ("figures", "table"),
    [
        ({"line_hours": 1, "line_capacity": 60}, "machine_capacity"),
        ({"machine_hours": 1, "machine_capacity": 60}, "plant_capacity"),
        ({"max_make": 60}, "setups"),
        ({"unit_cost": 12}, "production_costs"),
    ],
)
def test_unserved_demand_names_what_stopped_it(figures, table):
    plan = short_plan(**figures)
    assert lists_of(plan)["Demand left unserved"].listing.rows == [["product 1", "plant 1", 40, 100]]
    assert [cell.table for cell in reasons_for(plan, "Demand left unserved").values()] == [table]


def test_hiring_is_set_against_the_hours_of_todays_crew():
    assert lists_of(factory_plan())["Workforce"].listing.rows[0] == ["plant 1", "level 1", 1, 3]
    # Two workers give 40 hours, which is enough for scenario 1's 25: the hours explain nothing there.
    assert reasons_for(factory_plan(), "Workforce") == {}
    plan = short_plan(labour_hours=1)
    plan = replace(
        plan, schedules=replace(plan.schedules, hired=plan.schedules.hired + 1, workers=plan.schedules.workers + 1)
    )
    assert "60 hours of work for a crew that gives 0" in next(iter(reasons_for(plan, "Workforce")))


def test_it_says_whether_the_quantities_hold_in_every_scenario():
    assert "whichever scenario" in NextPeriod(forecast_plan(), 0).remark()
    assert "differ in other scenarios" in NextPeriod(factory_plan(), 0).remark()
