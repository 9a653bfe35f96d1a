"""The edits that stand for a whole table: price bounds and lists, ticks, shutdowns and conversions."""

import math
import random

import numpy as np
import pytest

from model.case.declarations import DemandForm
from model.case.dimensions import MACHINE, PERIOD, PLANT, PRODUCT
from model.case.edits.demand import split_by_plant, to_curves
from model.case.edits.following import with_followers
from model.case.edits.names import add_names, delete, duplicate, rename
from model.case.edits.plants import set_made_at, set_shut
from model.case.edits.prices import Band, band_of, price_list_of, with_band, with_price_list
from model.case.edits.values import EditError, set_values
from model.case.inputs import Inputs
from model.case.recipe_costs import recipe_costs
from model.case.resolution import ALL
from model.checks.checking import check
from tests.support.cases import known_case, small_case

P1, P2, P3 = "product 1", "product 2", "product 3"


def test_bounds_that_are_a_share_of_the_list_price_move_with_it():
    case = with_band(small_case(products=2, forecast=5), Band(0.1, 0.2))
    assert band_of(case) == (0.1, 0.2)
    moved = with_followers(case, set_values(case, "list_price", {(P2, ALL): 50}))
    assert [moved.values(name).ravel().tolist() for name in ("min_price", "max_price")] == [[9, 45], [12, 60]]


def test_bounds_that_were_typed_stay_when_the_list_price_changes():
    case = small_case(products=2, forecast=5, min_price=8, max_price={(P1, ALL, ALL): 11, (P2, ALL, ALL): 15})
    edited = set_values(case, "list_price", {(P2, ALL): 12})
    assert with_followers(case, edited) == edited


@pytest.mark.parametrize("limits", [{(ALL, ALL): 0.05}, {(P1, ALL): 0.05, (P2, ALL): 0.1}])
def test_a_price_list_keeps_the_limit_on_each_change_and_runs_on_into_new_periods(limits):
    start = small_case(products=2, periods=4, forecast=5, max_rise=limits)
    case = with_price_list(start, 3)
    longer = with_followers(case, add_names(case, PERIOD, ["a", "b", "c"]))
    assert longer.values("max_rise")[0].tolist() == [0.05, 0, 0, 0.05, 0, 0, 0.05]
    assert (price_list_of(longer), check(longer)) == (3, [])
    assert with_price_list(case, 1) == start


def test_a_fixed_crew_is_held_at_its_new_head_count():
    case = small_case(plants=2, initial_workers=3, min_workers=3, max_workers=3)
    edited = with_followers(case, set_values(case, "initial_workers", {("plant 2", "level 1"): 5}))
    assert [edited.values(name).ravel().tolist() for name in ("min_workers", "max_workers")] == [[3, 5], [3, 5]]


@pytest.mark.parametrize("seed", range(10))
def test_ticks_and_shutdowns_in_any_order_make_just_what_they_say(seed):
    rng = random.Random(seed)
    given = {"max_make": {(ALL, "plant 2", ALL): 0}} if seed % 2 else {}
    case = small_case(products=3, plants=2, periods=3, kinds=("sold", "sold", "material"), purchase_price=1, **given)
    made, shut = case.values("max_make")[:2, :, 0] > 0, np.zeros((2, 3), dtype=bool)
    for _ in range(12):
        i, j = rng.randrange(2), rng.randrange(2)
        if rng.random() < 0.5:
            made[i, j] = rng.random() < 0.5
            case = set_made_at(case, f"product {i + 1}", f"plant {j + 1}", is_made=made[i, j])
        else:
            shut[j, 1:] = [rng.random() < 0.5, rng.random() < 0.5]
            case = set_shut(case, f"plant {j + 1}", [f"period {t + 1}" for t in np.flatnonzero(shut[j])])
        assert np.array_equal(case.values("max_make")[:2] > 0, made[..., None] & ~shut)
        assert check(case) == []


def test_crossing_figures_never_name_a_product_that_the_table_is_not_for():
    costs = {(ALL, ALL, ALL): 0, (ALL, "plant 1", ALL): 1, (P1, ALL, "period 1"): 7, (P2, "plant 1", ALL): 8}
    case = small_case(
        products=3, plants=2, periods=2, kinds=("sold", "sold", "material"), purchase_price=1, setup_cost=costs
    )
    case = set_values(case, "setup_cost", {(ALL, ALL, "period 2"): 2})
    assert case.values("setup_cost")[:2, 0].tolist() == [[7, 2], [8, 8]]
    assert check(case) == []


def test_curves_say_what_the_forecast_said():
    case = known_case("paint-tiny")
    conversion = to_curves(case)
    before, after = Inputs.of(case), Inputs.of(conversion.case)
    assert (conversion.case.demand_form, check(conversion.case)) == (DemandForm.CURVES, [])
    for name in ("base_demand", "own_slope", "cross_slope"):
        assert after.arrays[name].sum(axis=1) == pytest.approx(before.arrays[name].sum(axis=1))
    for name in (
        "min_price",
        "max_price",
        "rival_base_demand",
        "rival_own_slope",
        "rival_cross_slope",
        "rival_max_price",
    ):
        assert after.arrays[name][before.is_sold] == pytest.approx(before.arrays[name][before.is_sold])
    assert after.min_stock.sum(axis=1) == pytest.approx(before.cover)
    assert any("Stock cover" in change for change in conversion.changes)


def test_a_forecast_is_split_equally():
    case = split_by_plant(small_case(plants=2, forecast=10)).case
    assert (case.values("plant_forecast").ravel().tolist(), check(case)) == ([5, 5], [])


def nested(**more):
    figures = {"recipe": {(P1, P2): 2, (P2, P3): 3, (P1, P3): 1}, "unit_cost": 1, "purchase_price": 5} | more
    return small_case(products=3, kinds=("sold", "component", "material"), **figures)


def test_costs_roll_up_through_components():
    assert recipe_costs(nested()).rolled_up.tolist() == [38, 16, 5]
    assert recipe_costs(nested(max_make={(P2, ALL, ALL): 0}, max_bought=9, bought_cost=4)).rolled_up[0] == 14
    assert math.isnan(recipe_costs(nested(purchase_price={})).rolled_up[0])
    assert recipe_costs(nested(recipe={(P1, P2): 1, (P2, P1): 1})).has_cycle


def test_a_copy_has_the_recipe_and_texts_of_the_original_but_goes_into_nothing():
    case = duplicate(nested().with_texts("description", {(P2,): "Base"}), PRODUCT, P2, "Copy")
    assert case.entries["recipe"] == {**nested().entries["recipe"], ("Copy", P3): 3}
    assert (case.texts["kind"]["Copy",], case.texts["description"]["Copy",]) == ("component", "Base")


def test_renaming_and_deleting_reach_both_uses_of_a_list_and_the_texts():
    case = rename(nested(), PRODUCT, {P2: "Base"})
    assert case.entries["recipe"] == {(P1, "Base"): 2, ("Base", P3): 3, (P1, P3): 1}
    case = delete(case, PRODUCT, {"Base"})
    assert (case.entries["recipe"], list(case.texts["kind"])) == ({(P1, P3): 1}, [(P1,), (P3,)])


def test_a_copied_plant_has_the_lanes_of_the_original_but_none_to_it():
    lanes = {(ALL, "plant 1", to, ALL): 5 for to in ("plant 1", "plant 2")}
    shipped = Inputs.of(duplicate(small_case(plants=2, max_shipped=lanes), PLANT, "plant 1", "Copy")).max_shipped
    assert shipped[0, :, :, 0].tolist() == [[0, 0, 5], [0, 0, 5], [0, 0, 0]]


def test_a_machine_is_called_a_line():
    with pytest.raises(EditError, match="already a line called"):
        add_names(small_case(machines=1), MACHINE, ["machine 1"])
