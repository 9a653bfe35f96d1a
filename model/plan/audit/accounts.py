"""What a set of schedules earns and costs, from its numbers alone. Part of the audit."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from model.arrays import Floats
from model.case.axes import summed
from model.case.dimensions import PERIOD, SCENARIO
from model.case.inputs import Inputs
from model.case.schema import TABLE_OF
from model.case.settings import RiskMeasure, Settings
from model.plan.schedules import COST_LINES, SCHEDULES, CostLine, Schedules


@dataclass(frozen=True, eq=False, kw_only=True)
class Accounts:
    """Arrays are by scenario [s] unless they say otherwise."""

    revenue: Floats
    costs: Mapping[str, Floats]
    """By the name of the cost's column in plan_financials."""
    profit: Floats
    rival_revenue: Floats
    oversupply: Floats
    """[i,t,s]"""
    expected_profit: float
    risk: float
    expected_oversupply: float
    dip_penalty: float
    """Expected, for stock that dips below its cover."""
    objective: float


def accounts_of(inputs: Inputs, schedules: Schedules) -> Accounts:
    probability, settings = inputs.probability, inputs.settings
    revenue = np.einsum("ijt,ijts->s", schedules.price, schedules.sales)
    costs = {name: cost.sum(axis=0) for name, cost in costs_by_period(inputs, schedules).items()}
    profit = revenue - sum(costs.values())
    supply = schedules.sales.sum(axis=1) + schedules.rival_sales.sum(axis=1)[..., None]
    oversupply = np.maximum(supply - inputs.demand, 0)

    expected_profit = float(probability @ profit)
    expected_oversupply = float(probability @ oversupply.sum(axis=(0, 1)))
    risk = _risk(profit, probability, settings)
    penalty = 2 * float(inputs.max_price.max()) if settings.oversupply_penalty is None else settings.oversupply_penalty
    dip_cost = np.where(np.isinf(inputs.shortfall_cost), 0, inputs.shortfall_cost)
    dip_penalty = float(np.einsum("it,its,s", dip_cost, schedules.dip, probability))
    return Accounts(
        revenue=revenue,
        costs=costs,
        profit=profit,
        rival_revenue=np.full_like(profit, (schedules.rival_price * schedules.rival_sales).sum()),
        oversupply=oversupply,
        expected_profit=expected_profit,
        risk=risk,
        expected_oversupply=expected_oversupply,
        dip_penalty=dip_penalty,
        objective=expected_profit - settings.risk_weight * risk - penalty * expected_oversupply - dip_penalty,
    )


def costs_by_period(inputs: Inputs, schedules: Schedules) -> dict[str, Floats]:
    """Each cost [t,s]."""
    shape = inputs.shape((PERIOD, SCENARIO))

    def cost(line: CostLine) -> Floats:
        each = inputs.arrays[line.parameter], TABLE_OF[line.parameter].keys
        return summed((PERIOD, SCENARIO), each, (getattr(schedules, line.schedule), SCHEDULES[line.schedule].keys))

    return {line.name: np.broadcast_to(cost(line), shape) for line in COST_LINES}


def _risk(profit: Floats, probability: Floats, settings: Settings) -> float:
    shortfall = probability @ profit - profit
    if settings.risk_measure == RiskMeasure.DEVIATION:
        return float(probability @ np.abs(shortfall))
    # Take probability from the worst scenario upwards until the tail is full; the last one taken may be split.
    worst_first = np.argsort(profit)
    tail = 1 - settings.cvar_level
    taken = np.diff(np.minimum(probability[worst_first].cumsum(), tail), prepend=0)
    return float(np.maximum(taken @ shortfall[worst_first] / tail, 0))
