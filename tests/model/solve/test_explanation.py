import pytest

from model.solve.clock import Clock
from model.solve.explanation import explain
from tests.support.cases import small_case
from tests.support.in_process import solved

FIXED = {"own_slope": 0, "min_price": 10, "max_price": 10}


def explained(case, clock=None):
    recorder = solved(case)
    model = recorder.board().model
    point = model.settle(model.decisions_of(recorder.channel.standing.schedules), Clock())
    return explain(case, model, point, clock or Clock())


def worths(**figures):
    return {(limit.parameter, *limit.key): limit.worth for limit in explained(small_case(**figures)).binding_limits}


def test_a_machine_hour_is_worth_the_marginal_revenue_of_what_it_makes():
    # Twenty units sell at 40; one more brings 50 − 20 = 30 and takes two hours.
    assert worths(machine_hours=2, machine_capacity=40) == {
        ("machine_capacity", "plant 1", "period 1"): pytest.approx(15, rel=0.01)
    }


def test_a_crew_and_a_store():
    crew = {"labour_hours": 4, "working_hours": 100, "max_workers": 1, "unit_cost": 2}
    assert worths(**FIXED, **crew) == {("working_hours", "plant 1", "level 1", "period 1"): pytest.approx(2)}
    store = {"periods": 2, "max_make": {("*", "*", "period 2"): 0}, "volume": 5, "storage": 100, "holding_cost": 1}
    assert worths(**FIXED, **store) == {("storage", "plant 1", "period 1"): pytest.approx(9 / 5)}


def test_price_bounds_are_worth_the_slope_of_profit():
    assert worths(max_price=20) == {
        ("max_price", "product 1", "plant 1", "period 1"): pytest.approx(100 - 4 * 20, rel=0.001)
    }
    assert worths(plants=2, min_price=30) == {
        ("min_price", "product 1", "*", "period 1"): pytest.approx(2 * 20, rel=0.001)
    }


def test_of_two_limits_that_bind_together_neither_is_worth_easing_alone():
    both = {"machine_hours": 1, "machine_capacity": 50, "labour_hours": 1, "working_hours": 50, "max_workers": 1}
    assert worths(**FIXED, **both) == {}


def test_profit_given_up_to_narrow_the_spread_is_measured():
    uncertain = {"scenarios": 2, "demand": {("*", "*", "scenario 1"): 100, ("*", "*", "scenario 2"): 40}}
    assert explained(small_case(**FIXED, **uncertain, settings={"risk_weight": 3})).forgone_profit == pytest.approx(300)
    assert explained(small_case(**FIXED, **uncertain, settings={"risk_weight": 0.5})).forgone_profit == 0


def test_without_time_nothing_is_claimed():
    assert explained(small_case(max_price=20), Clock(0)).binding_limits is None
