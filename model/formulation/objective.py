"""Profit by scenario, risk, and the objective [7–14, 30]."""

import numpy as np
from pyomo.core import Objective, maximize

from model.case.settings import RiskMeasure
from model.formulation.components import (
    Expression,
    Product,
    Terms,
    add_constraints,
    add_rows,
    add_variables,
    by_scenario,
    total,
)
from model.formulation.operations import Operations


def add_objective(o: Operations) -> Terms:
    """Maximise mean − risk_weight·risk − the expected penalties. Returns the profit variables [s]."""
    inputs = o.inputs
    profit = add_variables(o.model, "profit", o.revenue.shape, lower=-np.inf)
    add_rows(o.model, "accounts", profit.shape, (1, profit), (-1, o.revenue), *_costs(o), equal_to=0)

    objective = total((inputs.probability, profit), (-inputs.penalty * inputs.probability, o.oversupply))
    dip_cost = np.where(np.isfinite(inputs.shortfall_cost), inputs.shortfall_cost, 0)
    objective -= total((dip_cost[..., None] * inputs.probability, o.dip))
    if inputs.settings.risk_weight > 0:
        risk = _cvar_risk if inputs.settings.risk_measure == RiskMeasure.CVAR else _deviation_risk
        objective -= inputs.settings.risk_weight * risk(o, profit)
    o.model.objective = Objective(expr=objective, sense=maximize)
    return profit


def _costs(o: Operations) -> list[Product]:
    inputs = o.inputs
    products = (
        (inputs.unit_cost, o.make),
        (inputs.setup_cost[..., None], o.setup[..., None]),
        (inputs.hire_cost[..., None], o.hired[..., None]),
        (inputs.fire_cost[..., None], o.fired[..., None]),
        (inputs.holding_cost, o.stock),
        (inputs.wage, o.workers[..., None]),
        (inputs.overtime_cost[..., None], o.overtime),
        (inputs.backlog_cost[..., None], o.backlog),
        (inputs.bought_cost[..., None] + inputs.purchase_price, o.bought),
        (inputs.shipping_cost[..., None], o.shipped),
    )
    return [by_scenario(*product) for product in products]


def _deviation_risk(o: Operations, profit: Terms) -> Expression:
    """Σ π·|profit − mean|, which is twice the expected shortfall below the mean."""
    probability = o.inputs.probability
    mean = add_variables(o.model, "mean_profit", (1,), lower=-np.inf)[0]
    add_constraints(o.model, "mean_of_profits", (1,), lambda _: mean == total((probability, profit)))
    return total((2 * probability, _shortfall_below(mean, o, profit)))


def _cvar_risk(o: Operations, profit: Terms) -> Expression:
    """The mean less the average of the worst tail, after Rockafellar and Uryasev."""
    probability, tail = o.inputs.probability, 1 - o.inputs.settings.cvar_level
    threshold = add_variables(o.model, "tail_threshold", (1,), lower=-np.inf)[0]
    return total((probability, profit), (-1, threshold), (probability / tail, _shortfall_below(threshold, o, profit)))


def _shortfall_below(level: Expression, o: Operations, profit: Terms) -> Terms:
    shortfall = add_variables(o.model, "shortfall", profit.shape)
    add_constraints(o.model, "shortfall_of_profit", profit.shape, lambda s: shortfall[s] >= level - profit[s])
    return shortfall
