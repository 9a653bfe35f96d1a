"""Forecasts, firm periods, price rules and the factory: cases worked by hand, and properties of the optimum."""

import math

import numpy as np
import pytest

from model.case.inputs import Inputs
from model.formulation.ceilings import Ceilings
from model.market.response import Response
from model.market.rivals import answer_to
from model.plan.presentation.tables import plan_tables
from model.solve.outcomes import NoPlanExists, SolveOptions
from model.solve.solving import solve
from tests.support.cases import known_case, small_case
from tests.support.in_process import solved
from tests.support.random_cases import random_case

P1, P2, T1, T2 = "product 1", "product 2", "period 1", "period 2"
EXACTLY = SolveOptions(time_limit=120, gap=1e-6)


def best(case, gap=1e-7):
    """The schedules of the optimum, which must be proven, and its objective."""
    ours = solved(case, gap)
    assert min(ours.bounds) == pytest.approx(ours.objective, rel=max(2 * gap, 1e-6), abs=1e-5)
    return ours.channel.standing.schedules, ours.objective


@pytest.mark.parametrize("table", ["forecast", "plant_forecast"])
def test_at_list_prices_and_with_ample_capacity_sales_equal_the_forecast(table):
    anywhere = ("*",) * (table == "plant_forecast")
    forecast = {("*", *anywhere, T1): 70, ("*", *anywhere, T2): 130}
    rivals = {"rivals": 2, "rival_list_price": {("*", "rival 1", "*"): 9}, "rival_follows": 0.4}
    case = small_case(plants=2, periods=2, own_elasticity=2, cross_elasticity=0.5, **rivals, **{table: forecast})
    sales = best(case)[0].sales[0, :, :, 0]
    assert sales.sum(axis=0) == pytest.approx(np.array([70, 130]) * (1 + len(anywhere)))


def test_a_rival_copies_its_share_of_our_change():
    rivals = {"rivals": 1, "rival_list_price": 9, "rival_expected_price": 8, "rival_follows": 0.25}
    inputs = Inputs.of(small_case(forecast=100, min_price=5, max_price=20, **rivals))
    assert [answer_to(inputs, np.full((1, 1, 1), price)).price.item() for price in (5, 10, 20)] == pytest.approx(
        [7, 8, 10]
    )


def test_a_smallest_batch_is_made_although_part_of_it_never_sells():
    schedules, objective = best(small_case(forecast=40, list_price=43, unit_cost=10, min_batch=60))
    assert (schedules.make.sum(), objective) == pytest.approx((60, 1120))


def test_a_product_is_made_just_to_be_rid_of_an_input_that_is_dear_to_hold():
    holding, stock = {(P2, "*", "*", "*"): 5}, {(P2, "*"): 300}
    factory = {"products": 2, "kinds": ("sold", "material"), "recipe": {(P1, P2): 1}, "purchase_price": 1}
    schedules, objective = best(
        small_case(forecast=10, setup_cost=7, holding_cost=holding, initial_stock=stock, **factory)
    )
    assert (schedules.make.sum(), objective) == pytest.approx((300, 100 - 7))


def test_no_bound_rests_on_a_ceiling_that_is_a_guess():
    factory = {"products": 2, "kinds": ("sold", "material"), "recipe": {(P1, P2): 1}, "purchase_price": 1}
    figures = {"forecast": 10, "setup_cost": 7, "holding_cost": {(P2, "*", "*", "*"): 5}, "scenarios": 2}
    inputs = Inputs.of(small_case(**figures, **factory, settings={"firm_periods": 1}))
    assert not Ceilings.of(inputs, Response.of(inputs)).are_proven
    assert np.isinf(Ceilings.of(inputs, Response.of(inputs), known_objective=0).make[0]).all()


def test_a_price_that_sells_nothing_is_kept_so_that_the_next_can_be_high():
    curves = {"base_demand": {("*", "*", T1): 0.001, ("*", "*", T2): 100}, "own_slope": 1}
    schedules, objective = best(small_case(periods=2, max_rise=0, **curves), gap=1e-5)
    assert schedules.price.ravel() == pytest.approx([50, 50])
    assert objective == pytest.approx(2500)


def test_a_held_price_at_its_bound_is_valued_as_a_whole():
    (limit,) = solve(small_case(periods=3, max_price=20, max_rise=0, max_cut=0), EXACTLY).binding_limits
    assert (limit.parameter, limit.worth) == ("max_price", pytest.approx(3 * (100 - 4 * 20), rel=0.01))


@pytest.mark.parametrize("seed", range(3))
def test_free_lanes_carry_nothing_both_ways_or_in_a_circle(seed):
    recorder = solved(random_case(seed, ("free_lanes", "forecast", "part_workers"), (1, 3, 0, 1, 2, 1)), gap=0.05)
    is_used = np.moveaxis(recorder.channel.standing.schedules.shipped[0, ..., 0], -1, 0) > 0
    assert not np.linalg.matrix_power(is_used.astype(int), 3).any()


@pytest.mark.parametrize("seed", [0, 2])
def test_more_capacity_never_lowers_the_optimum_and_more_firm_periods_never_raise_it(seed):
    case = random_case(seed, ("forecast", "demand_factors", "lines", "part_workers"), (1, 2, 0, 1, 2, 2))
    case = case.with_entries("min_price", dict.fromkeys(case.entries["min_price"]))
    case = case.with_entries("max_price", dict.fromkeys(case.entries["max_price"]))
    by_firmness = [best(case.with_settings(firm_periods=n))[1] for n in range(3)]
    roomier = case.with_entries(
        "line_capacity", {key: 1.3 * hours for key, hours in case.entries["line_capacity"].items()}
    )
    assert np.diff([best(roomier)[1], *by_firmness]).max() <= 1e-6 * abs(by_firmness[0])
    assert by_firmness[-1] < by_firmness[0]


MATERIAL = {"products": 2, "kinds": ("sold", "material"), "recipe": {(P1, P2): 2}, "purchase_price": 1}


@pytest.mark.parametrize(
    ("figures", "parameter", "needed", "words"),
    [
        (
            {"machines": 1, "line_hours": 2, "line_capacity": 150},
            "line_capacity",
            200,
            "machine 1 at plant 1 is 50 hours",
        ),
        (MATERIAL | {"max_purchase": 150}, "max_purchase", 200, "50 units of product 2 short"),
        ({"min_batch": 130, "max_stock": 10}, "max_stock", 30, "Maximum stock"),
    ],
)
def test_a_shortage_names_its_cause(figures, parameter, needed, words):
    with pytest.raises(NoPlanExists) as caught:
        solve(small_case(forecast=100, min_sales=100, **figures), EXACTLY)
    (change,) = caught.value.changes
    assert (change.parameter, change.needed) == (parameter, pytest.approx(needed))
    assert words in change.explanation


def test_cover_that_cannot_be_held_is_lowered_in_periods():
    with pytest.raises(NoPlanExists) as caught:
        solve(small_case(forecast=100, cover_periods=0.5, storage=20), EXACTLY)
    assert [(each.parameter, each.needed) for each in caught.value.alternatives] == [
        ("cover_periods", pytest.approx(0.2))
    ]


def test_a_factory_is_exported_by_kind_with_the_worth_of_its_limits():
    made_at_one = {"plants": 2, "max_make": {("*", "plant 2", "*"): 0}, "max_shipped": {(P1, "*", "*", "*"): math.inf}}
    lines = {"machines": 1, "line_hours": 1, "line_capacity": 150, "shipping_cost": {(P1, "*", "*", "*"): 1}}
    rivals = {"rivals": 1, "rival_list_price": 9}
    tables = plan_tables(solve(small_case(plant_forecast=100, **MATERIAL, **made_at_one, **lines, **rivals), EXACTLY))
    assert tables["plan_transfers"].to_numpy().tolist() == [[P1, "plant 1", "plant 2", T1, "scenario 1", 50]]
    assert {name for name, table in tables.items() if P2 in table.to_numpy()} == {"plan_inventory"}
    assert tables["plan_financials"][["purchase_cost", "transfer_cost", "profit"]].to_numpy().tolist() == [
        [300, 50, 1150]
    ]
    assert tables["plan_rivals"]["units"].isna().all()
    assert tables["plan_limits"][["limit", "machine", "worth"]].to_numpy().tolist() == [
        ["line_capacity", "machine 1", pytest.approx(7)]
    ]


@pytest.mark.parametrize(
    ("name", "settings", "optimum"),
    [
        ("paint-tiny", {}, 329_589.72),
        ("paint-tiny", {"firm_periods": 0}, 336_947.19),
        ("paint-tiny", {"firm_periods": 3}, 309_982.26),
        ("paint-tiny", {"price_step": 0.5}, 329_552.11),
        ("paint-tiny", {"risk_measure": "cvar"}, 327_022.36),
        ("paint-tiny-dips", {}, 326_658.76),
        ("paint-tiny-regional", {}, 94_980.22),
        ("paint-tiny-regional", {"pricing": "per_plant"}, 94_980.22),
    ],
)
def test_the_small_paint_makers(name, settings, optimum):
    ours = solved(known_case(name, **settings), gap=0.01)
    # SCIP proved these to one part in a million.
    assert optimum * (1 - 0.0005) <= ours.objective <= optimum * (1 + 1e-6)
    assert min(ours.bounds) >= optimum - 0.01
