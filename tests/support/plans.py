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
    return replace(zeros, price=np.array(case.values("min_price")))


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


def renamed(case, **names):
    """With other names, position by position, for the dimensions given."""
    new_names = {key: names.get(key, old) for key, old in case.names.items()}
    lookup = {old: new for key in LISTS for old, new in zip(case.names[key], new_names[key], strict=True)}
    entries = {
        parameter: {tuple(lookup.get(name, name) for name in key): value for key, value in values.items()}
        for parameter, values in case.entries.items()
    }
    return replace(case, names=new_names, entries=entries)
