from dataclasses import replace

import numpy as np
import pytest

from model.case.dimensions import Dimension
from model.case.edits.values import EditError
from model.case.problems import errors_in
from model.checks.checking import check
from model.market.fit import Curve, History, fit_curve
from model.market.fit_doubts import DoubtReason
from model.market.fit_target import Target, doubts_about_target, with_curve
from tests.support.cases import small_case

TARGET = Target(seller=Dimension.PLANT, products=("product 1",), sellers=("plant 1",), periods=("period 1",))
PRICE, OTHER = np.array([10.0, 20, 10, 20]), np.array([10.0, 10, 30, 30])
FIT = fit_curve(History(200 - 4 * PRICE + 2 * OTHER, PRICE, OTHER))


@pytest.mark.parametrize("seed", range(30))
def test_just_the_chosen_cells_change_whatever_was_entered(seed):
    random = np.random.default_rng(seed)
    entered = {("*", "*", "*"): 100.0, ("*", "plant 2", "*"): 110.0, ("product 2", "*", "period 1"): 120.0}
    entered["product 1", "plant 1", "period 2"] = 130.0
    case = small_case(products=2, plants=2, periods=3, rivals=1, base_demand=entered)
    axes = [case.names[key] for key in TARGET.table.keys]
    chosen = [np.unique(random.integers(len(names), size=3)) for names in axes]
    products, plants, periods = (tuple(names[n] for n in some) for names, some in zip(axes, chosen, strict=True))
    target = replace(TARGET, products=products, sellers=plants, periods=periods, period_length=4, share=0.5)
    changed = with_curve(case, target, FIT)
    for parameter, value in (("base_demand", 400), ("own_slope", 8), ("cross_slope", 4)):
        expected = case.values(parameter).copy()
        expected[np.ix_(*chosen)] = value
        assert changed.values(parameter).tolist() == expected.tolist()
    assert not errors_in(check(changed))


def test_a_rivals_curve_goes_to_the_rivals_table():
    case = small_case(rivals=2)
    changed = with_curve(case, replace(TARGET, seller=Dimension.RIVAL, sellers=("rival 2",)), FIT)
    assert changed.values("rival_base_demand").ravel().tolist() == [60, 200]
    assert changed.entries["base_demand"] == case.entries["base_demand"]


def test_with_no_rivals_their_average_price_goes_into_the_base_demand():
    case = small_case(min_price=10, max_price=20)
    changed = with_curve(case, TARGET, FIT)
    assert (changed.values("base_demand").item(), changed.values("cross_slope").item()) == (240, 0)
    assert [doubt.reason for doubt in doubts_about_target(case, TARGET, FIT)] == [DoubtReason.NO_RIVALS]


def test_only_the_bounds_of_the_chosen_cells_are_doubted():
    highest = {("product 1", "*", "*"): 20.0, ("product 2", "*", "*"): 90.0}
    case = small_case(products=2, rivals=1, min_price=10, max_price=highest, rival_min_price=10, rival_max_price=30)
    assert doubts_about_target(case, TARGET, FIT) == []
    (doubt,) = doubts_about_target(case, replace(TARGET, products=("product 2",)), FIT)
    assert doubt.reason is DoubtReason.BOUNDS_OUTSIDE


@pytest.mark.parametrize(
    ("changes", "curve", "cause"),
    [
        ({}, Curve(100, -1), "wrong sign"),
        ({"periods": ()}, Curve(100, 1), "at least one period"),
        ({"share": 1.2}, Curve(100, 1), "share"),
        ({"period_length": 0}, Curve(100, 1), "length"),
        ({"seller": Dimension.RIVAL, "sellers": ("rival 1",)}, Curve(100, 0), "above 0"),
    ],
)
def test_what_cannot_be_applied(changes, curve, cause):
    with pytest.raises(EditError, match=cause):
        with_curve(small_case(rivals=1), replace(TARGET, **changes), curve)
