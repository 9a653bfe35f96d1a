import ast
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import model.plan.audit
from model.case.inputs import Inputs
from model.case.schema import COLUMNS, TABLES
from model.case.settings import Pricing, RiskMeasure
from model.market.rivals import answer_to
from model.plan.audit.auditing import audit
from model.plan.schedules import SCHEDULES
from tests.support.cases import small_case
from tests.support.plans import factory_case, factory_schedules, idle_schedules

SCALES = [(1, 1), (1e6, 1), (1, 1e-3), (1e-6, 1e4)]


def changed(values, index, amount):
    values = np.array(values)
    values[index] += amount
    return values


def test_the_accounts_match_a_hand_calculation():
    result = audit(Inputs.of(factory_case()), factory_schedules())

    assert result.violations == ()
    assert result.revenue.tolist() == [3600, 4800]
    assert {name: cost.round(9).tolist() for name, cost in result.costs.items()} == {
        "production_cost": [440, 640],
        "setup_cost": [80, 80],
        "hire_cost": [60, 60],
        "fire_cost": [80, 80],
        "holding_cost": [20, 20],
        "wage_cost": [500, 500],
        "overtime_cost": [0, 60],
        "backlog_cost": [0, 30],
        "subcontracting_cost": [90, 0],
        "purchase_cost": [0, 0],
        "transfer_cost": [0, 0],
    }
    assert result.profit.tolist() == [2330, 3330]
    assert result.rival_revenue.tolist() == [1800, 1800]
    assert result.expected_profit == 3080
    assert result.risk == 375
    assert result.expected_oversupply == 0.75 * 20
    assert result.objective == 3080 - 100 * 15


@pytest.mark.parametrize(("level", "risk"), [(0.9, 750), (0.75, 750), (0.5, 250), (0, 0)])
def test_cvar_splits_the_scenario_at_the_edge_of_the_tail(level, risk):
    case = factory_case().with_settings(
        risk_measure=RiskMeasure.CVAR, cvar_level=level, risk_weight=2, oversupply_penalty=4
    )
    result = audit(Inputs.of(case), factory_schedules())
    assert result.risk == pytest.approx(risk)
    assert result.objective == pytest.approx(3080 - 2 * risk - 4 * 15)


def limit(parameter, value):
    return lambda inputs, plan: (inputs.with_arrays(**{parameter: np.full_like(inputs.arrays[parameter], value)}), plan)


def setting(**changes):
    return lambda inputs, plan: (replace(inputs, settings=replace(inputs.settings, **changes)), plan)


def shift(**changes):
    def apply(inputs, plan):
        return inputs, replace(plan, **{name: changed(getattr(plan, name), *how) for name, how in changes.items()})

    return apply


FIRST, LAST = (0, 0, 0, 0), (0, 0, 1, 0)
BREACHES = {
    "A price is below min_price": [limit("min_price", 30.001)],
    "A price is above max_price": [limit("max_price", 29.999)],
    "The plants' prices differ": [shift(price=((0, 1, 0), 0.001)), limit("base_demand", 200)],
    "A price is off the price step": [setting(price_step=4)],
    "A rival's price is not": [shift(rival_price=((0, 0, 1), 0.001))],
    "A rival's sales are not": [shift(rival_sales=((0, 0, 1), -0.001))],
    "Sales exceed the demand curve": [limit("base_demand", 84.99)],
    "Sales exceed the market's demand": [limit("demand", 39.99)],
    "Sales fall short of min_sales": [limit("min_sales", 60.01)],
    "Stock does not balance": [limit("initial_stock", 5.01)],
    "Stock is below min_stock": [limit("min_stock", 0.01)],
    "Backlog exceeds its limit": [limit("max_backlog", 4.99)],
    "Backlog is left after": [shift(backlog=(LAST, 0.01), stock=(LAST, 0.01))],
    "Buying in exceeds its limit": [limit("max_bought", 4.99)],
    "Stock exceeds the storage": [limit("storage", 19.99)],
    "A set-up is neither": [shift(setup=((0, 0, 0), -0.001))],
    "Units are made without a set-up": [shift(setup=((0, 0, 0), -1))],
    "Production exceeds its limit": [limit("max_make", 49.99)],
    "Machine time exceeds": [limit("setup_hours", 10.01)],
    "The workforce does not balance": [shift(hired=((0, 0, 0), 0.001))],
    "The workforce is below min_workers": [limit("min_workers", 2.001)],
    "The workforce is above max_workers": [limit("max_workers", 2.999)],
    "The workforce is not whole": [shift(workers=((0, 0, 1), 0.01), fired=((0, 0, 1), -0.01))],
    "Labour exceeds the crew's hours": [limit("working_hours", 19.99)],
    "Overtime exceeds its limit": [limit("overtime_limit", 4.99)],
    "The schedule hired is negative": [shift(hired=((0, 0, 1), -0.01), fired=((0, 0, 1), -0.01))],
    "The schedule fired is negative": [shift(hired=((0, 0, 0), -0.01), fired=((0, 0, 0), -0.01))],
    "The schedule overtime is negative": [shift(overtime=(FIRST, -0.01))],
    "The schedule backlog is negative": [shift(backlog=(FIRST, -0.01), stock=(FIRST, -0.01))],
    "A price rises too far": [limit("initial_price", 20), limit("max_rise", 0.499)],
    "A price falls too far": [limit("initial_price", 40), limit("max_cut", 0.249)],
    "Stock is above max_stock": [limit("max_stock", 4.99)],
    "Stock is below its cover": [limit("forecast", 1), limit("cover_periods", 0.01)],
    "More is owed than was sold": [
        shift(backlog=(FIRST, 30.01), stock=(FIRST, 30.01)),
        limit("storage", np.inf),
        limit("max_backlog", np.inf),
    ],
    "Purchases exceed the supply": [limit("max_purchase", 4.99)],
    "Shipping exceeds its limit": [shift(shipped=((0, 0, 1, 0, 0), 0.01)), shift(shipped=((0, 1, 0, 0, 0), 0.01))],
    "Production is below its minimum": [limit("min_make", 25.01)],
    "A batch is too small": [limit("min_batch", 25.01)],
    "A line's time exceeds": [limit("line_hours", 1), limit("line_setup_hours", 2), limit("line_capacity", 51.99)],
    "The schedule bought is negative": [shift(bought=(LAST, -0.01), sales=(LAST, -0.01))],
    "The schedule sales is negative": [
        shift(sales=((0, 0, 1, 1), -40.01), stock=((0, 0, 1, 1), 40.01)),
        limit("storage", np.inf),
    ],
    "The schedule make is negative": [
        shift(make=((0, 0, 0, 1, 0), -25.01), bought=(LAST, 25.01)),
        limit("max_bought", np.inf),
    ],
}


@pytest.mark.parametrize(("money", "quantity"), SCALES)
@pytest.mark.parametrize("breach", BREACHES)
def test_each_rule_is_broken_alone_in_any_units(breach, money, quantity):
    inputs, plan = Inputs.of(factory_case()), factory_schedules()
    for change in BREACHES[breach]:
        inputs, plan = change(inputs, plan)
    (violation,) = audit(inputs.rescaled(money, quantity), plan.rescaled(money, quantity)).violations
    assert violation.startswith(breach)


def test_firm_periods_forbid_knowing_the_scenario():
    violations = audit(*setting(firm_periods=1)(Inputs.of(factory_case()), factory_schedules())).violations
    assert [each.split(" too early")[0] for each in violations] == [
        f"The schedule {name} tells scenario 1 from 2" for name in ("make", "bought")
    ]


def test_a_violation_names_its_worst_place():
    inputs, plan = shift(hired=((1, 0, 1), 2))(Inputs.of(factory_case()), factory_schedules())
    assert audit(inputs, plan).violations == ("The workforce does not balance: by 2 at plant 2, level 1, period 2.",)


@pytest.mark.parametrize(
    ("breach", "allowance"),
    [
        ("The plants' prices differ", setting(pricing=Pricing.PER_PLANT)),
        ("The workforce is not whole", setting(whole_workers=False)),
        ("Overtime exceeds its limit", limit("overtime_limit", np.inf)),
    ],
)
def test_a_rule_that_is_switched_off_does_not_bite(breach, allowance):
    inputs, plan = Inputs.of(factory_case()), factory_schedules()
    for change in (*BREACHES[breach], allowance):
        inputs, plan = change(inputs, plan)
    assert audit(inputs, plan).violations == ()


@pytest.mark.parametrize(("money", "quantity"), SCALES)
def test_solver_dust_passes_in_any_units(money, quantity):
    random = np.random.default_rng(1)
    for case, plan in ((factory_case(), factory_schedules()), (small_case(), idle_schedules(small_case()))):
        dusty = {name: values + random.uniform(-1e-8, 1e-8, values.shape) for name, values in plan.arrays().items()}
        inputs = Inputs.of(case.with_settings(price_step=0.1)).rescaled(money, quantity)
        assert audit(inputs, replace(plan, **dusty).rescaled(money, quantity)).violations == ()


@pytest.mark.parametrize("bad", [np.nan, np.inf, -np.inf])
@pytest.mark.parametrize("name", SCHEDULES)
def test_what_is_not_a_number_never_passes(name, bad):
    inputs, plan = shift(**{name: ((0,) * len(SCHEDULES[name].keys), bad)})(
        Inputs.of(factory_case()), factory_schedules()
    )
    assert audit(inputs, plan).violations == (f"The schedule {name} holds a value that is not a finite number.",)


# These reach the audit only as the curves or limits that they give, or mean something by being absent.
INDIRECT = {
    column.parameter
    for name in ("list_prices", "elasticities", "rival_prices", "initial_prices", "price_pins")
    for column in TABLES[name].columns
}


@pytest.mark.parametrize("parameter", [parameter for parameter in COLUMNS if parameter not in INDIRECT])
def test_a_missing_input_never_passes(parameter):
    assert audit(*limit(parameter, np.nan)(Inputs.of(factory_case()), factory_schedules())).violations


def test_unlimited_overtime_needs_a_worker():
    case = small_case(overtime_limit=np.inf)
    inputs, plan = shift(overtime=(FIRST, 1))(Inputs.of(case), idle_schedules(case))
    assert audit(inputs, plan).violations[0].startswith("Overtime exceeds its limit")


def test_a_fine_price_step_is_checked_on_a_large_price():
    case = small_case(min_price=1e6 + 0.004, max_price=2e6, settings={"price_step": 0.01})
    assert audit(Inputs.of(case), idle_schedules(case)).violations[0].startswith("A price is off the price step")


def test_schedules_of_another_size_are_refused():
    with pytest.raises(ValueError, match="shape"):
        audit(Inputs.of(small_case()), factory_schedules())


def test_rivals_tied_at_their_highest_price_share_capacity_in_proportion():
    bases = {("*", "rival 1", "*"): 60.0, ("*", "rival 2", "*"): 100.0}
    case = small_case(rivals=2, rival_base_demand=bases, rival_max_price=10, rival_capacity=30)
    plan = replace(idle_schedules(case), rival_price=np.full((1, 2, 1), 10.0))

    assert audit(Inputs.of(case), replace(plan, rival_sales=np.array([[[10.0], [20.0]]]))).violations == ()
    assert audit(Inputs.of(case), replace(plan, rival_sales=np.array([[[15.0], [15.0]]]))).violations


@pytest.mark.parametrize("seed", range(10))
def test_bisection_agrees_with_the_closed_form(seed):
    random = np.random.default_rng(seed)
    case = small_case(products=30, rivals=4, periods=10)
    shape, lowest = (30, 4, 10), random.choice([0.0, 5, 10, 40], (30, 4, 10))
    inputs = Inputs.of(case).with_arrays(
        rival_base_demand=random.choice([0.0, 20, 60, 150], shape),
        rival_own_slope=random.uniform(0.5, 3, shape),
        rival_cross_slope=random.choice([0, 0.7], shape),
        rival_min_price=lowest,
        rival_max_price=lowest + random.choice([0, 5, 10, 1e9], shape),
        rival_capacity=random.choice([0, 5, 40, 120, np.inf], (30, 10)),
    )
    price = random.uniform(0, 50, (30, 1, 10))
    answer = answer_to(inputs, price)
    rivals = {"rival_price": answer.price.swapaxes(1, 2), "rival_sales": answer.sales.swapaxes(1, 2)}
    assert audit(inputs, replace(idle_schedules(case), price=price, **rivals)).violations == ()


@pytest.mark.parametrize("module", sorted(Path(model.plan.audit.__file__).parent.glob("*.py")), ids=lambda p: p.stem)
def test_the_audit_takes_no_working_from_the_solver(module):
    nodes = ast.walk(ast.parse(module.read_text(encoding="utf-8")))
    attributes = {node.attr for node in nodes if isinstance(node, ast.Attribute)}
    assert not attributes & {"price_range", "worker_range", "has_common_price", "penalty"}
