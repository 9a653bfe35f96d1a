"""Upper limits derived from the data: every big-M of the operations (docs/model.md)."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from model.arrays import Floats
from model.case.inputs import Inputs
from model.case.settings import RiskMeasure
from model.market.response import Response
from model.market.rivals import answer_to, curve_demand


@dataclass(frozen=True)
class Ceilings:
    """Limits that some optimal plan keeps."""

    sales: Floats
    """[i,j,t,s]"""
    make: Floats
    """[i,j,t,s], for all levels together."""
    hours: Floats
    """What one crew works [j,k,t,s], overtime included."""

    @classmethod
    def of(cls, inputs: Inputs, response: Response, known_objective: float | None = None) -> Self:
        """Where wasting money can pay, the limits on work are proven only given the objective of some plan."""
        return cls.for_reach(inputs, highest_reach(inputs, response), known_objective)

    @classmethod
    def for_reach(cls, inputs: Inputs, reach: Floats, known_objective: float | None = None) -> Self:
        """The limits when no plant's demand curve gives more than `reach` [i,j,t]."""
        sales = np.minimum(reach[..., None], inputs.demand[:, None])
        spare_money = 0.0
        if known_objective is not None and waste_can_pay(inputs):
            # An optimal plan's mean profit is at least its objective, which limits what it can waste.
            most_revenue = float((inputs.price_range[1][..., None] * sales * inputs.probability).sum())
            spare_money = max(most_revenue - known_objective, 0)
        held_to_the_end = inputs.holding_cost[:, :, ::-1].cumsum(axis=2)[:, :, ::-1]
        surplus = _affordable(spare_money, (inputs.unit_cost + held_to_the_end[:, :, None]) * inputs.probability)
        make = np.minimum(useful_output(inputs, sales) + surplus.max(axis=2), possible_output(inputs, sales))
        idle_overtime = _affordable(spare_money, inputs.overtime_cost[..., None] * inputs.probability)
        return cls(sales, make, np.einsum("ik,ijts->jkts", inputs.labour_hours, make) + idle_overtime)


def waste_can_pay(inputs: Inputs) -> bool:
    """Whether lowering one scenario's profit can raise the objective."""
    weight, probability = inputs.settings.risk_weight, inputs.probability
    if inputs.settings.risk_measure == RiskMeasure.CVAR:
        return weight > 1 and probability.max() < 1
    return bool(2 * weight * (1 - probability[probability > 0].min()) > 1)


def highest_reach(inputs: Inputs, response: Response) -> Floats:
    """The most that each plant's demand curve [i,j,t] gives at any allowed price."""
    lowest, highest = inputs.price_range
    if not inputs.has_common_price:
        return curve_demand(inputs, lowest, answer_to(inputs, highest).lowest_price)
    at_knots = (
        inputs.base_demand[..., None]
        - inputs.own_slope[..., None] * response.price[:, None]
        + inputs.cross_slope[..., None] * response.rival_price[:, None]
    )
    return np.maximum(at_knots.max(axis=-1), 0)


def possible_output(inputs: Inputs, sales: Floats) -> Floats:
    """What the production limit, machines, crews and store each allow if one product has them to itself."""
    machine_time = np.maximum(inputs.machine_capacity - inputs.setup_hours, 0)
    by_machine = _fits(machine_time, inputs.machine_hours.min(axis=1)[:, None, None])
    hours, most_workers = inputs.working_hours + inputs.overtime_limit, inputs.worker_range[1]
    crew_time = np.multiply(hours, most_workers, out=np.zeros(hours.shape), where=(hours > 0) & (most_workers > 0))
    by_crews = _fits(crew_time, inputs.labour_hours[:, None, :, None]).sum(axis=2)
    by_store = _fits(inputs.storage, inputs.volume[:, None, None])[..., None] + sales + _owed(inputs, sales)
    return np.minimum(np.minimum(inputs.max_make, np.minimum(by_machine, by_crews))[..., None], by_store)


def _fits(available: Floats, each: Floats) -> Floats:
    available, each = np.broadcast_arrays(available, each)
    return np.divide(available, each, out=np.full(each.shape, np.inf), where=each > 0)


def _owed(inputs: Inputs, sales: Floats) -> Floats:
    """The most by which the backlog that a period inherits can exceed its stock."""
    owed = np.zeros_like(sales)
    owed[:, :, 1:] = np.minimum(inputs.max_backlog[..., None], sales.cumsum(axis=2))[:, :, :-1]
    return owed


def useful_output(inputs: Inputs, sales: Floats) -> Floats:
    """Backlog to clear, all that can still be sold, and the highest minimum stock to come."""
    still_to_sell = sales[:, :, ::-1].cumsum(axis=2)[:, :, ::-1]
    still_to_hold = np.maximum.accumulate(inputs.min_stock[:, :, ::-1], axis=2)[:, :, ::-1]
    return _owed(inputs, sales) + still_to_sell + still_to_hold[..., None]


def _affordable(money: float, expected_cost: Floats) -> Floats:
    """Waste that costs nothing changes nothing, so some optimal plan has none."""
    return money / np.where(expected_cost > 0, expected_cost, np.inf)


def without_idle_prices(inputs: Inputs) -> Inputs:
    """The same problem without the prices above which no plant sells, since those only help the rivals."""
    lowest, highest = inputs.price_range
    intercept = inputs.base_demand + inputs.cross_slope * answer_to(inputs, highest).lowest_price[:, None]
    choke = _fits(intercept, inputs.own_slope).max(axis=1, keepdims=True)
    useful = inputs.on_price_step(np.clip(choke, lowest, highest), np.ceil)
    return replace(
        inputs.with_arrays(max_price=useful), settings=replace(inputs.settings, oversupply_penalty=inputs.penalty)
    )
