from dataclasses import replace

import numpy as np
import pytest

from model.case.settings import Pricing
from model.plan.plan import Ending
from model.solve.outcomes import SolveOptions
from model.studies.price_trial import PriceList, PriceNotAllowed, Trial, try_prices, verdict
from tests.support.cases import small_case
from tests.support.plans import factory_case, factory_plan, factory_schedules, idle_schedules, plan_of


def price_list(**settings):
    return PriceList.of(plan_of(factory_case().with_settings(**settings), factory_schedules()))


def test_a_common_price_changes_at_every_plant():
    assert price_list().with_prices({(0, 1): 35}).array().tolist() == [[[30, 35], [30, 35]]]


def test_a_plant_with_its_own_price_changes_alone():
    prices = price_list(pricing=Pricing.PER_PLANT).with_prices({(1, 0): 35})
    assert prices.array().tolist() == [[[30, 30], [35, 30]]]
    assert prices.listing().rows[1] == ["product 1", "plant 2", 35, 30]


@pytest.mark.parametrize("price", [50.1, -1, 30.05, np.inf, np.nan])
def test_a_price_that_the_case_does_not_allow_is_refused(price):
    with pytest.raises(PriceNotAllowed, match=r"product 1, period 2: .* from 0 to 50 in steps of 0.1"):
        price_list(price_step=0.1).with_prices({(0, 0): 0.3, (0, 1): price})


def test_the_verdict_says_what_is_lost_and_how_sure_that_is():
    dearer = factory_case().with_entries("wage", {("*", "*", "*", "*"): 60.0})
    plan, worse = factory_plan(), plan_of(dearer, factory_schedules())
    assert verdict(Trial(plan, worse, plan)) == "These prices cost 100 of expected profit."
    assert verdict(Trial(worse, plan, worse)) == "These prices add 100 of expected profit."
    assert verdict(Trial(plan, plan, plan)) == "These prices leave the expected profit as it is."
    assert "A longer solve" in verdict(Trial(plan, replace(worse, ending=Ending.TIME_LIMIT), plan))
    assert "not from the prices" in verdict(Trial(plan, worse, plan, is_cross_checked=False))


def test_a_gain_from_planning_again_is_not_credited_to_the_prices():
    # The plan sells 50 at the best price, 25, but pays 300 to a worker whom it does not need.
    case = small_case(wage=300)
    idle = idle_schedules(case)
    figures = {"price": 25, "setup": 1, "make": 50, "sales": 50, "workers": 1, "hired": 1}
    schedules = replace(idle, **{name: np.full_like(getattr(idle, name), n) for name, n in figures.items()})
    prices = PriceList.of(plan_of(case, schedules, seconds=60)).with_prices({(0, 0): 30})

    trial = try_prices(prices, SolveOptions())
    assert [each.objective for each in (trial.plan, trial.baseline, trial.tried)] == pytest.approx([950, 1250, 1200])
    assert verdict(trial).startswith("These prices cost 50 of expected profit. Planning again also found 300 more")
