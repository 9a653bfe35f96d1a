import numpy as np
import pytest

from model.case.settings import Pricing
from model.plan.plan import Ending
from model.plan.what_if import PriceList, PriceNotAllowed, verdict
from tests.support.plans import factory_case, factory_plan, factory_schedules, plan_of


def price_list(**settings):
    return PriceList.of(plan_of(factory_case().with_settings(**settings), factory_schedules()))


def test_a_common_price_changes_at_every_plant():
    assert price_list().with_prices({(0, 1): 35}).array().tolist() == [[[30, 35], [30, 35]]]


def test_a_plant_with_its_own_price_changes_alone():
    prices = price_list(pricing=Pricing.PER_PLANT).with_prices({(1, 0): 35})
    assert prices.array().tolist() == [[[30, 30], [35, 30]]]
    assert prices.sheet().rows[1] == ["product 1", "plant 2", 35, 30]


@pytest.mark.parametrize("price", [50.1, -1, 30.05, np.inf, np.nan])
def test_a_price_that_the_case_does_not_allow_is_refused(price):
    with pytest.raises(PriceNotAllowed, match=r"product 1, period 2: .* from 0 to 50 in steps of 0.1"):
        price_list(price_step=0.1).with_prices({(0, 0): 0.3, (0, 1): price})


def test_the_verdict_says_what_is_lost_and_how_sure_that_is():
    dearer = factory_case().with_entries("wage", {("*", "*", "*", "*"): 60.0})
    worse = plan_of(dearer, factory_schedules())
    assert verdict(factory_plan(), worse) == "These prices cost 100 of expected profit."
    assert "may be lower" in verdict(factory_plan(), plan_of(dearer, factory_schedules(), ending=Ending.STOPPED))
    assert verdict(worse, factory_plan()).startswith("These prices add 100")
    assert verdict(worse, worse) == "These prices leave the expected profit as it is."
