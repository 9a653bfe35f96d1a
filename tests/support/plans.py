"""Plans worked out by hand, for tests that need no solver."""

from dataclasses import replace

import numpy as np

from model.case.dimensions import LISTS
from model.case.inputs import Inputs
from model.plan.audit.auditing import audit
from model.plan.plan import Claim, Ending, Formulation, Plan
from model.plan.schedules import SCHEDULES, Schedules
from tests.support.cases import small_case


def idle_schedules(case):
    """Nothing made and nobody employed, at the lowest prices."""
    zeros = Schedules(**{name: np.zeros(case.shape(each.keys)) for name, each in SCHEDULES.items()})
    return replace(zeros, price=np.array(Inputs.of(case).min_price))


def factory_case():
    """Two like plants, a rival, two periods and two scenarios, with most of the paper's optional tables in use."""
    return small_case(
        plants=2,
        rivals=1,
        machines=1,
        periods=2,
        scenarios=2,
        probability={("scenario 1",): 0.25, ("scenario 2",): 0.75},
        demand={("*", "*", "scenario 1"): 200.0, ("*", "*", "scenario 2"): 100.0},
        base_demand=85,
        cross_slope=0.5,
        rival_base_demand=45,
        rival_own_slope=1,
        rival_cross_slope=0.5,
        volume=4,
        labour_hours=1,
        machine_hours=1,
        working_hours=20,
        machine_capacity=60,
        storage=20,
        initial_workers=2,
        initial_stock=5,
        unit_cost=4.4,
        setup_cost=20,
        setup_hours=10,
        holding_cost=2,
        wage=50,
        hire_cost=30,
        fire_cost=40,
        overtime_limit=5,
        overtime_cost=3,
        max_bought=5,
        bought_cost=9,
        max_backlog=5,
        backlog_cost=3,
    ).with_entries("unit_cost", {("*", "*", "*", "*", "scenario 2"): 4.0})


def factory_schedules():
    """Feasible for `factory_case`. The rival answers a price of 30 with 30 units at 30."""

    def at_both_plants(values):
        return np.array([[values, values]], dtype=float)

    return replace(
        idle_schedules(factory_case()),
        price=at_both_plants([30, 30]),
        setup=at_both_plants([1, 1]),
        workers=at_both_plants([[3, 2]])[0],
        hired=at_both_plants([[1, 0]])[0],
        fired=at_both_plants([[0, 1]])[0],
        make=at_both_plants([[[25, 30], [25, 50]]]),
        sales=at_both_plants([[30, 40], [30, 40]]),
        stock=at_both_plants([[5, 0], [0, 5]]),
        backlog=at_both_plants([[0, 5], [0, 0]]),
        bought=at_both_plants([[5, 0], [0, 0]]),
        overtime=at_both_plants([[[0, 0], [0, 10]]])[0],
        rival_price=np.full((1, 1, 2), 30.0),
        rival_sales=np.full((1, 1, 2), 30.0),
    )


def plan_of(case, schedules, **changes):
    objective = audit(Inputs.of(case), schedules).objective
    plan = Plan(case=case, schedules=schedules, objective=objective, bound=None, ending=Ending.GAP_REACHED, seconds=1.5)
    return replace(plan, **changes)


def factory_plan(**changes):
    return plan_of(factory_case(), factory_schedules(), **changes)


def published_plan():
    """The factory's plan, for which the published model booked the highest price, 50, on every unit."""
    schedules = factory_schedules()
    return factory_plan(formulation=Formulation.PUBLISHED, claim=Claim(4580.0, 50 * schedules.sales, schedules))


def forecast_case(**changes):
    """Plant 1 fills a paint on a line that is too small. Plant 2 makes its base from a resin, and ships it."""
    periods = ("period 1", "period 2", "period 3")
    figures = {
        "forecast": {("*", t): units for t, units in zip(periods, (20.0, 100.0, 100.0), strict=True)},
        "own_elasticity": 2,
        "max_price": 11,
        "demand_factor": {("*", "period 3", "scenario 2"): 0.5},
        "max_make": {("product 1", "plant 2", "*"): 0.0},
        "line_hours": {("product 1", "*", "*"): 1.0},
        "line_capacity": {("*", "*", "*"): 60.0, ("*", "*", "period 3"): 50.0},
        "recipe": {("product 1", "product 2"): 1.0, ("product 2", "product 3"): 2.0},
        "purchase_price": {("*", "*", "*", "*"): 1.5, ("*", "*", "period 1", "*"): 1.0},
        "max_shipped": {("product 2", "*", "*", "*"): 60.0},
        "cover_periods": {("*", "period 1"): 0.1},
    }
    sizes = {"products": 3, "plants": 2, "machines": 1, "periods": 3, "scenarios": 2}
    case = small_case(**sizes, kinds=("sold", "component", "material"), **figures | changes)
    return case.with_texts("description", {("product 1",): "Wall white"})


def forecast_schedules(case):
    """Feasible for `forecast_case`: at a price of 11, customers want 16, 80 and 80 or 40."""
    plan, made = idle_schedules(case), [[60, 60], [60, 60], [50, 16]]
    plan.price[0] = 11
    plan.setup[0, 0] = plan.setup[1, 1] = 1
    plan.make[0, 0, 0] = plan.make[1, 1, 0] = plan.shipped[1, 1, 0] = made
    plan.sales[0, 0], plan.stock[0, 0] = [[16, 16], [80, 80], [74, 40]], [[44, 44], [24, 24], [0, 0]]
    plan.bought[2, 1], plan.stock[2, 1, 0] = [[240, 240], [0, 0], [100, 32]], 120
    return plan


def forecast_plan(case=None, **changes):
    case = case or forecast_case()
    return plan_of(case, forecast_schedules(case), **changes)


def list_price_plan(**changes):
    """For `forecast_case` at 10, where scenario 2 takes 10 more units in the last period."""
    case = forecast_case()
    plan = forecast_schedules(case)
    plan.price[0] = 10
    plan.make[0, 0, 0, 2, 1] = plan.make[1, 1, 0, 2, 1] = plan.shipped[1, 1, 0, 2, 1] = 26
    plan.sales[0, 0, 2, 1], plan.bought[2, 1, 2, 1] = 50, 52
    return plan_of(case, plan, **changes)


def renamed(case, **names):
    """With other names, position by position, for the dimensions given."""
    new_names = {key: names.get(key, old) for key, old in case.names.items()}
    lookup = {old: new for key in LISTS for old, new in zip(case.names[key], new_names[key], strict=True)}
    entries = {
        parameter: {tuple(lookup.get(name, name) for name in key): value for key, value in values.items()}
        for parameter, values in case.entries.items()
    }
    return replace(case, names=new_names, entries=entries)
