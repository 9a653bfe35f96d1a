"""What results say of a case with a forecast, lines and recipes."""

from dataclasses import replace

import numpy as np
import pytest

from model.case.dimensions import PLANT, SCENARIO
from model.case.inputs import Inputs
from model.plan.audit.auditing import audit
from model.plan.presentation.attention import concerns
from model.plan.presentation.comparison import headline_listing, overlaid_views
from model.plan.presentation.figures import figures_of
from model.plan.presentation.gain import Gain
from model.plan.presentation.listing import Listing, Tone
from model.plan.presentation.loads import in_percent, loads_listing
from model.plan.presentation.measures import Pick
from model.plan.presentation.moves import main_moves
from model.plan.presentation.overview import headlines, score_sentence
from model.plan.presentation.tables import plan_tables
from model.plan.presentation.views import Views
from model.text.wording import PLAIN
from tests.support.cases import small_case
from tests.support.plans import factory_plan, forecast_case, forecast_plan, idle_schedules, list_price_plan, plan_of

FIRST = {SCENARIO: "scenario 1"}


def views_of(plan):
    return {view.label: view for view in Views(figures_of(plan), PLAIN).everything()}


def rows_of(plan, label, filters=FIRST):
    listing = views_of(plan)[label].listing(filters, PLAIN)
    return {" ".join(filter(None, row[: listing.frozen])): row[listing.frozen :] for row in listing.rows}


def concern_about(plan, words):
    return next((concern for concern in concerns(plan) if words in concern.text), None)


def plan_with_rivals(**figures):
    case = small_case(rivals=2, forecast=5, rival_list_price={("*", "rival 1", "*"): 9.0}, **figures)
    idle = idle_schedules(case)
    return plan_of(
        case,
        replace(idle, sales=idle.sales + 5, rival_price=idle.rival_price + 9, rival_sales=np.array([[[1.0], [0.0]]])),
    )


@pytest.mark.parametrize("make", [forecast_plan, list_price_plan])
def test_the_plans_of_these_tests_keep_every_rule(make):
    plan = make()
    assert audit(Inputs.of(plan.case), plan.schedules).violations == ()


def test_the_forecast_and_lost_sales_stand_beside_sales():
    assert rows_of(forecast_plan(), "Sales and the forecast") == {
        "scenario 1 Our sales": [16, 80, 74, 170],
        "scenario 1 Demand at our price": [16, 80, 80, 176],
        "scenario 1 Lost sales": [0, 0, 6, 6],
        "Forecast": [20, 100, 100, 220],
    }


def test_the_list_price_and_the_cover_stand_beside_ours():
    assert rows_of(forecast_plan(), "Prices")["List price"] == [10, 10, 10]
    stock = rows_of(forecast_plan(), "Stock and cover")
    assert (stock["Cover wanted"], stock["scenario 1 Cover in periods"]) == ([10, 0, 0], [0.44, 0.24, 0])


def test_kinds_of_product_are_never_added_together():
    plan = forecast_plan()
    assert rows_of(plan, "Production")["Total scenario 1"] == [60, 60, 50, 170]
    assert rows_of(plan, "Closing stock")["Total scenario 1"] == [44, 24, 0]
    assert rows_of(plan, "Materials: Purchases")["product 3 Total scenario 1"] == [240, 0, 100, 340]
    assert rows_of(plan, "Components: Shipped") == {"product 2 plant 2 to plant 1 scenario 1": [60, 60, 50, 170]}
    assert concern_about(plan, "never sells") is None


def test_a_company_without_a_factory_is_shown_none():
    labels = " ".join(views_of(factory_plan()))
    assert not any(word in labels for word in ("Line", "Materials", "Components", "Shipped", "forecast", "cover"))


def test_rivals_whose_units_are_not_given_have_no_sales_and_one_that_does_not_sell_has_no_price():
    plan = plan_with_rivals()
    assert [name for name in rows_of(plan, "Prices", {}) if "rival" in name] == ["rival 1 Rival's price"]
    shown = [
        *(measure.label for view in views_of(plan).values() for measure in view.measures),
        *(view.label for view in overlaid_views(plan, plan, "AB")),
        *(line.label for line in headlines(plan)),
        *(row[0] for row in headline_listing(plan, plan, "AB").rows),
    ]
    assert not [label for label in shown if label.startswith(("Rivals'", "Market")) or "versupply" in label]
    assert "Market share" in [line.label for line in headlines(plan_with_rivals(rival_units=1))]


def test_a_forecast_plan_can_be_laid_over_one_with_curves():
    views = overlaid_views(forecast_plan(), factory_plan(), "AB")
    assert {"Our price", "Made", "Components: Made", "Materials: Purchases"} <= {view.label for view in views}
    assert all(view.listing({}, PLAIN).rows for view in views)


def test_the_heat_map_has_what_is_both_limited_and_used():
    figures = figures_of(forecast_plan())
    assert loads_listing(figures, Pick.ALL, PLAIN).rows == [["plant 1", "Line machine 1", 100, 100, 100]]
    assert loads_listing(figures, "scenario 2", PLAIN).rows[0][-1] == 32
    assert in_percent(np.array([0.997, 0.99999])).tolist() == [99, 100]
    assert rows_of(forecast_plan(), "Line", {PLANT: "plant 1", **FIRST})["plant 1 machine 1 Available"][:3] == [
        60,
        60,
        50,
    ]


def test_scenarios_that_make_no_difference_are_told():
    case = small_case(scenarios=2, demand={("*", "*", "scenario 1"): 900.0, ("*", "*", "scenario 2"): 1200.0})
    idle = idle_schedules(case)
    concern = concern_about(plan_of(case, replace(idle, sales=idle.sales + 5)), "make no difference")
    assert "market's size does not move" in concern.text
    assert concern.cell.table == "demand_factors"
    assert concern_about(forecast_plan(), "make no difference") is None


def test_a_price_at_its_bound_is_told_only_if_demand_hardly_reacts():
    concern = concern_about(forecast_plan(forecast_case(own_elasticity=0.5)), "hardly reacts")
    assert "product 1 – Wall white" in concern.text
    assert concern.cell == ("elasticities", "own", ("product 1", "period 1"))
    assert concern_about(forecast_plan(), "hardly reacts") is None
    assert concern_about(forecast_plan(forecast_case(own_elasticity=0.5, max_price=12)), "hardly reacts") is None
    assert concern_about(forecast_plan(forecast_case(own_elasticity=0, min_price=11)), "hardly reacts") is None


def test_a_first_period_that_depends_on_the_scenario_is_told():
    assert concern_about(factory_plan(), "differs by scenario").cell == ("settings", "firm_periods", ())
    assert concern_about(forecast_plan(), "differs by scenario") is None


def test_the_main_moves():
    assert main_moves(forecast_plan()) == [
        "Charge an average 10.0% above the list price for product 1 – Wall white.",
        "Build stock from 0 to an expected 44 units by the end of period 1.",
        "Watch Line machine 1 at plant 1: it can be full in 3 of 3 periods.",
        "Leave an expected 1.9% of demand unserved, the most for product 1 – Wall white.",
    ]


def test_the_gain_is_split_into_parts_that_add_up():
    plan = forecast_plan(at_list_prices=list_price_plan(bound=1230.0))
    gain = Gain.of(plan)
    assert (gain.price, gain.volume, gain.cost) == (153, -50, 15)
    assert gain.total == plan.objective - plan.at_list_prices.objective
    assert (headlines(plan)[1].figure, headlines(plan)[1].tone) == ("+118", Tone.GOOD)
    rounded = [row[1] for row in replace(gain, price=1000.4, volume=1000.4, cost=1000.4).listing(PLAIN).rows]
    assert sum(rounded[:3]) == rounded[3] == 3001


@pytest.mark.parametrize("bound", [None, 1400.0])
def test_a_gain_that_a_longer_solve_could_close_is_marked(bound):
    line = headlines(forecast_plan(at_list_prices=list_price_plan(bound=bound)))[1]
    assert (line.caption, line.tone) == ("inside the solver's margin", None)


def test_ten_digits_are_shortened_and_a_bound_stays_a_bound():
    assert PLAIN.money(12_345_678_901, "IRR") == "12.346 bn IRR"
    assert Listing(["x"], [[12_345_678_901.0]]).text(0, 0, PLAIN) == "12.346 bn"
    assert score_sentence(factory_plan(bound=1_000_000_001.0)).endswith("more than 1.001 bn.")


def test_the_summary_warns_of_the_old_backlog_rule():
    def summary(plan):
        return dict(plan_tables(plan)["plan_summary"].to_numpy())

    assert "old rule" in summary(factory_plan(owes_unsold_units=True))["warning"]
    assert "warning" not in summary(factory_plan())
