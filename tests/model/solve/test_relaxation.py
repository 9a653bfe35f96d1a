from dataclasses import replace

import numpy as np
import pytest

from model.case.inputs import Inputs
from model.solve.clock import Clock
from model.solve.plan_model import PlanModel
from model.solve.proof import prove
from model.solve.relaxation.descent import Descent
from model.solve.relaxation.dual import Dual
from model.solve.relaxation.markets import Markets
from model.solve.relaxation.multipliers import Packing
from model.solve.relaxation.price_search import PriceSearch
from model.solve.relaxation.regional_search import RegionalSearch
from model.solve.relaxation.tree import Branch, Tree, halves
from model.solve.relaxation.weights import scenario_weights
from model.solve.search.diving import dive
from model.solve.search.rounding import completed
from tests.support.cases import known_case
from tests.support.in_process import Recorder
from tests.support.random_cases import FEATURES, random_case

SIZES = (2, 2, 2, 2, 5, 3)
OPERATIONS = FEATURES[: FEATURES.index("per_plant")]


def random_multipliers(dual, random):
    packing = Packing(dual.start(), dual.calibration.ranges(0.05, dual.setup))
    vector = packing.pack(dual.start()) + random.normal(0, 2, packing.lower.size)
    return packing, np.clip(vector, packing.lower + 1e-3, packing.upper - 1e-3)


def listed_markets(model, dual, multipliers, shares):
    lowest, highest = dual.market_inputs.price_range
    prices = model.inputs.on_price_step(lowest + shares * (highest - lowest), np.round)
    return Markets(
        dual.market_inputs, model.response, prices, dual.terms(multipliers).oversupply_never_pays(dual.market_inputs)
    )


@pytest.mark.parametrize(
    "setting",
    [
        "cvar",
        "high_caution",
        "per_plant",
        "low_penalty",
        "forecast held_prices dips demand_factors firm_periods",
        "recipes transfers batches lines owed",
    ],
)
def test_the_slopes_are_the_derivatives_of_the_smoothed_value(setting):
    model, random = (
        PlanModel(Inputs.of(random_case(1, (*OPERATIONS, *setting.split()), SIZES))),
        np.random.default_rng(1),
    )
    dual = Dual(model)
    packing, vector = random_multipliers(dual, random)
    markets = listed_markets(model, dual, packing.unpack(vector), np.linspace(0, 1, 4)[:, None, None, None])

    def at(point):
        return dual.smoothed(packing.unpack(point), markets, dual.calibration.temperatures(0.05), dual.crews.fewest + 2)

    slopes = packing.pack_slopes(at(vector).slopes)
    for direction in random.normal(0, 1e-5, (5, vector.size)):
        assert (at(vector + direction).value - at(vector - direction).value) / 2 == pytest.approx(
            slopes @ direction, rel=1e-3
        )


@pytest.mark.parametrize("seed", range(12))
def test_no_price_earns_more_than_the_price_search_proves(seed):
    settings = [feature for n, feature in enumerate(("per_plant", "price_step", "low_penalty")) if seed >> n & 1]
    settings += ["price_rules", "demand_factors", "plant_forecast" if seed % 2 else "forecast"] if seed > 7 else []
    model, random = PlanModel(Inputs.of(random_case(seed, settings, SIZES))), np.random.default_rng(seed)
    dual = Dual(model)
    packing, vector = random_multipliers(dual, random)
    multipliers, cold = packing.unpack(vector), dual.calibration.temperatures(1e-10)
    shares = random.random((2000, 2, 1 if model.inputs.has_common_price else 2, 5))
    tried = (
        listed_markets(model, dual, multipliers, shares)
        .trade(dual.terms(multipliers), model.inputs.by_seller(cold.sale), cold.price)
        .value
    )
    terms, seen = dual.terms(multipliers), (dual.market_inputs, model.response)
    searches = [
        [PriceSearch(*seen).run(terms, np.full((2, 5), 1e-3), boxes)[0].sum() for boxes in (0, 100, 50_000)],
    ]
    if not model.inputs.has_common_price:
        searches.append([RegionalSearch(*seen).run(terms, rounds)[0].sum() for rounds in (0, 3, 14)])
    for limits in searches:
        assert min(limits) >= tried - 1e-4
        assert limits[-1] <= tried + 0.02 * abs(tried)


def test_the_bound_stays_near_its_best_as_a_case_with_price_rules_gets_cold():
    descent = Descent(PlanModel(Inputs.of(known_case("paint"))))
    bounds = [descent.cool(30, Clock()) for _ in range(12)]
    assert max(bounds[-4:]) <= 1.005 * min(bounds)


def test_branching_lowers_the_bound_of_small_crews_and_dear_set_ups():
    model = PlanModel(Inputs.of(random_case(5, sizes=(2, 1, 1, 2, 4, 2))))
    descent = Descent(model)
    root = min(descent.cool(40, Clock()) for _ in range(8))
    tree, bounds = Tree(descent, root, model.inputs), []
    for _ in range(30):
        tree.grow(-np.inf, Clock())
        bounds.append(tree.bound)
    assert bounds == sorted(bounds, reverse=True)
    assert bounds[-1] < 0.998 * root


@pytest.mark.parametrize("branch", Branch)
def test_two_halves_share_out_the_choice_and_leave_their_parent_alone(branch):
    parent = Descent(PlanModel(Inputs.of(random_case(5, sizes=SIZES))))
    parent.cool(30, Clock())
    decided, (fewest, most), cell = parent.decided.copy(), map(np.copy, parent.crew_range), (0, 0, 1)
    down, up = halves(parent, branch, cell)
    if branch is Branch.SETUP:
        assert (down.decided[cell], up.decided[cell]) == (0, 1)
        assert np.isnan(down.decided).sum() == np.isnan(up.decided).sum() == np.isnan(decided).sum() - 1
    else:
        assert down.crew_range[1][cell] + 1 == up.crew_range[0][cell]
        assert ((down.crew_range[1] != most).sum(), (up.crew_range[0] != fewest).sum()) == (1, 1)
        np.testing.assert_array_equal((down.crew_range[0], up.crew_range[1]), (fewest, most))
    np.testing.assert_array_equal(parent.decided, decided)
    np.testing.assert_array_equal(parent.crew_range, (fewest, most))


@pytest.mark.parametrize("seed", range(6))
def test_the_bound_is_above_a_plan_and_near_it_when_only_some_routes_pay(seed, monkeypatch):
    monkeypatch.setattr("model.solve.relaxation.routes._FREE_CELLS", 0)
    features = [
        feature
        for n, feature in enumerate(FEATURES[: FEATURES.index("forecast")])
        if (n + seed) % 3 and feature not in ("commitments", "production_limits")
    ]
    model = PlanModel(Inputs.of(random_case(seed, [*features, "part_workers"], (4, 2, 2, 1, 7, 2))))
    descent = Descent(model)
    bound = min(descent.cool(60, Clock()) for _ in range(7))
    dived = dive(descent, model, Clock())
    setup = np.where(dived.setup == 1, 1, np.nan)
    plan = completed(model, replace(model.undecided(dived.price), setup=setup), Clock())
    assert plan.objective <= bound <= 1.1 * plan.objective


@pytest.mark.parametrize("measure", ["deviation", "cvar"])
@pytest.mark.parametrize("weight", [0, 0.3, 1, 4])
def test_any_weights_overestimate_the_mean_less_risk(measure, weight):
    inputs, random = Inputs.of(random_case(0, sizes=(1, 1, 0, 1, 1, 6))), np.random.default_rng(0)
    inputs = replace(
        inputs, settings=replace(inputs.settings, risk_measure=measure, risk_weight=weight, cvar_level=0.7)
    )
    chance = inputs.probability
    for leaning in np.clip(random.uniform(-0.5, 1.5, (200, 6)), 0, 1):
        profit = random.normal(0, 0.1, 6) - leaning
        tail = max(level - chance @ np.maximum(level - profit, 0) / 0.3 for level in profit)
        risk = chance @ np.abs(profit - chance @ profit) if measure == "deviation" else chance @ profit - tail
        weights = scenario_weights(inputs, leaning)[0]
        assert weights.min() >= 0
        assert weights.sum() == pytest.approx(1, abs=1e-12)
        assert weights @ profit >= chance @ profit - weight * risk - 1e-12


@pytest.mark.parametrize("offers_first_plan", [True, False])
def test_a_rough_first_plan_is_offered_only_if_asked_for(offers_first_plan):
    recorder = Recorder(known_case("medium"), gap=0.5)
    prove(recorder.board(), Clock(), offers_first_plan=offers_first_plan)
    assert recorder.bounds
    assert len(recorder.audits) == offers_first_plan
