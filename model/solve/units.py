"""Working units, so that the solver's absolute tolerances mean the same for rial as for euros."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from model.arrays import Floats
from model.case.inputs import Inputs
from model.market.rivals import answer_to, curve_demand

_TYPICAL_SALES = 100.0
_TYPICAL_PRICE = 10.0


@dataclass(frozen=True)
class Units:
    """The factors that take money and quantities from the planner's units to the solver's."""

    money: float
    quantity: float

    @classmethod
    def for_solving(cls, inputs: Inputs) -> Self:
        lowest, highest = inputs.price_range
        reach = curve_demand(inputs, lowest, answer_to(inputs, lowest).lowest_price)
        sales = _typical(np.minimum(reach, inputs.demand.max(axis=2)[:, None]), inputs.min_stock, inputs.initial_stock)
        # A ceiling far above where anything sells says nothing about the size of prices.
        choke = lowest + np.divide(
            reach, inputs.own_slope, out=np.full(reach.shape, np.inf), where=inputs.own_slope > 0
        )
        per_unit = (
            inputs.unit_cost,
            inputs.holding_cost,
            inputs.bought_cost,
            inputs.backlog_cost,
            inputs.purchase_price,
        )
        lump_sums = (inputs.setup_cost, inputs.wage, inputs.overtime_cost, inputs.hire_cost, inputs.fire_cost)
        price = _typical(np.minimum(highest, choke), *per_unit, *(cost / sales for cost in lump_sums))
        quantity = _TYPICAL_SALES / sales
        return cls(_TYPICAL_PRICE / price * quantity, quantity)


def _typical(*candidates: Floats) -> float:
    """The median positive value of the first array that has any."""
    return next((float(np.median(values[values > 0])) for values in candidates if (values > 0).any()), 1.0)
