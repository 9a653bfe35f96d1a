"""Profit by scenario, risk, and the objective [7–14, 30]."""

import numpy as np
from pyomo.core import Objective, maximize

from model.case.settings import RiskMeasure
from model.formulation.components import Expression, Terms, add_constraints, add_variables, total
from model.formulation.operations import Operations


def add_objective(o: Operations) -> Terms:
    """Maximise mean − risk_weight·risk − the expected penalties. Returns the profit variables [s]."""
    inputs = o.inputs
    profit = add_variables(o.model, "profit", o.revenue.shape, lower=-np.inf)
    add_constraints(o.model, "accounts", profit.shape, lambda s: profit[s] - o.revenue[s] + _cost(o, s) == 0)

    objective = total((inputs.probability, profit), (-inputs.penalty * inputs.probability, o.oversupply))
    dip_cost = np.where(np.isfinite(inputs.shortfall_cost), inputs.shortfall_cost, 0)
    objective -= total((dip_cost[..., None] * inputs.probability, o.dip))
    if inputs.settings.risk_weight > 0:
        risk = _cvar_risk if inputs.settings.risk_measure == RiskMeasure.CVAR else _deviation_risk
        objective -= inputs.settings.risk_weight * risk(o, profit)
    o.model.objective = Objective(expr=objective, sense=maximize)
    return profit


def _cost(o: Operations, s: int) -> Expression:
    inputs = o.inputs
    return total(
        (inputs.unit_cost[..., s], o.make[..., s]),
        (inputs.setup_cost, o.setup),
        (inputs.hire_cost, o.hired),
        (inputs.fire_cost, o.fired),
        (inputs.holding_cost[..., s], o.stock[..., s]),
        (inputs.wage[..., s], o.workers),
        (inputs.overtime_cost, o.overtime[..., s]),
        (inputs.backlog_cost, o.backlog[..., s]),
        (inputs.bought_cost + inputs.purchase_price[..., s], o.bought[..., s]),
        (inputs.shipping_cost, o.shipped[..., s]),
    )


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
