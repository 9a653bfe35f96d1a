"""What a set of schedules earns and costs, from its numbers alone. Part of the audit."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from model.arrays import Floats
from model.case.inputs import Inputs
from model.case.settings import RiskMeasure, Settings
from model.plan.plan import Schedules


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
    return Accounts(
        revenue=revenue,
        costs=costs,
        profit=profit,
        rival_revenue=np.full_like(profit, (schedules.rival_price * schedules.rival_sales).sum()),
        oversupply=oversupply,
        expected_profit=expected_profit,
        risk=risk,
        expected_oversupply=expected_oversupply,
        objective=expected_profit - settings.risk_weight * risk - penalty * expected_oversupply,
    )


def costs_by_period(inputs: Inputs, schedules: Schedules) -> dict[str, Floats]:
    """Each cost [t,s]."""
    every_scenario = np.ones_like(inputs.probability)
    return {
        "production_cost": np.einsum("ijkts,ijkts->ts", inputs.unit_cost, schedules.make),
        "setup_cost": np.einsum("ijt,ijt,s->ts", inputs.setup_cost, schedules.setup, every_scenario),
        "hire_cost": np.einsum("jkt,jkt,s->ts", inputs.hire_cost, schedules.hired, every_scenario),
        "fire_cost": np.einsum("jkt,jkt,s->ts", inputs.fire_cost, schedules.fired, every_scenario),
        "holding_cost": np.einsum("ijts,ijts->ts", inputs.holding_cost, schedules.stock),
        "wage_cost": np.einsum("jkts,jkt->ts", inputs.wage, schedules.workers),
        "overtime_cost": np.einsum("jkt,jkts->ts", inputs.overtime_cost, schedules.overtime),
        "backlog_cost": np.einsum("ijt,ijts->ts", inputs.backlog_cost, schedules.backlog),
        "subcontracting_cost": np.einsum("ijt,ijts->ts", inputs.bought_cost, schedules.bought),
    }


def _risk(profit: Floats, probability: Floats, settings: Settings) -> float:
    shortfall = probability @ profit - profit
    if settings.risk_measure == RiskMeasure.DEVIATION:
        return float(probability @ np.abs(shortfall))
    # Take probability from the worst scenario upwards until the tail is full; the last one taken may be split.
    worst_first = np.argsort(profit)
    tail = 1 - settings.cvar_level
    taken = np.diff(np.minimum(probability[worst_first].cumsum(), tail), prepend=0)
    return float(np.maximum(taken @ shortfall[worst_first] / tail, 0))
