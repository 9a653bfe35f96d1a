import pytest

from model.case.problems import InputError
from model.solve.outcomes import SolveOptions
from model.studies.applicability import why_pointless
from model.studies.conclusions import conclusions
from model.studies.conduct import conduct
from model.studies.listings import runs_listing, scenarios_listing
from model.studies.price_trial import PriceList, PriceNotAllowed, try_prices
from model.studies.study import StudyKind
from model.studies.values import default_values
from model.text.wording import PLAIN
from tests.support.cases import small_case
from tests.support.plans import forecast_case, forecast_plan

OVERSUPPLY, COMPETITION = StudyKind.OVERSUPPLY, StudyKind.COMPETITION


def test_without_a_market_size_one_run_is_enough_to_say_so():
    study = conduct(OVERSUPPLY, small_case(forecast=5), SolveOptions())
    assert len(study.runs) == 1
    assert [each.text[:30] for each in conclusions(study)] == ["The case gives no market size,"]


def test_penalties_are_scaled_by_the_list_price_where_there_is_no_bound():
    assert default_values(OVERSUPPLY, small_case(forecast=5, demand=3))[-2:] == (10, 20)


def test_rivals_who_do_not_move_our_demand_need_no_foresight():
    case = small_case(rivals=1, forecast=5, rival_list_price=9)
    assert "cross elasticity" in why_pointless(COMPETITION, case)
    assert why_pointless(COMPETITION, case.with_entries("cross_elasticity", {("*", "*"): 0.5})) == ""


def test_foresight_is_valued_without_the_rivals_units():
    # The rival copies our price, so we sell 100·(2 − p/10), best at 10; ignoring it, 100·(3 − p/5), best at 7.5.
    rival = {"rival_list_price": 10, "rival_follows": 1, "cross_elasticity": 1}
    case = small_case(rivals=1, forecast=100, own_elasticity=2, min_price=5, max_price=15, **rival)
    study = conduct(COMPETITION, case, SolveOptions(gap=1e-6))
    assert [run.measures.expected_profit for run in study.runs] == pytest.approx([1000, 937.5, 937.5], rel=1e-3)
    headings = [*runs_listing(study, PLAIN).headings, *scenarios_listing(study, PLAIN).headings]
    assert not {"Rivals' revenue", "Oversupply (units)"} & set(headings)


def test_only_sold_products_have_prices_to_try():
    prices = PriceList.of(forecast_plan()).with_prices({(0, 1): 10.5})
    assert prices.listing().rows == [["product 1 – Wall white", 11, 10.5, 11]]
    assert prices.array()[:, 1].tolist() == [[11, 10.5, 11], [0, 0, 0], [0, 0, 0]]


def test_a_held_price_changes_in_all_its_periods():
    held = {("*", "period 2"): 0.0}
    prices = PriceList.of(forecast_plan(forecast_case(max_rise=held, max_cut=held)))
    assert prices.with_prices({(0, 1): 10.5}).prices.tolist() == [[10.5, 10.5, 11]]
    with pytest.raises(PriceNotAllowed, match="hold this price for 2 periods"):
        prices.with_prices({(0, 0): 10, (0, 1): 10.5})


def test_a_price_that_moves_too_far_names_the_rule():
    prices = PriceList.of(forecast_plan(forecast_case(max_cut=0.05))).with_prices({(0, 1): 10})
    with pytest.raises(InputError, match=r"price_rules, column max_cut \(product 1, period 2\).*about 10.45"):
        try_prices(prices, SolveOptions())
