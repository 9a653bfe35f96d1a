"""The rivals' LP of the paper [45–54], as its KKT conditions [55–91]."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from pyomo.core import Block

from model.case.inputs import Inputs
from model.formulation.components import Expression, Terms, add_constraints, add_variables, total
from model.formulation.published.limits import RivalLimits, RowLimits

ROW_NAMES = {
    1: "rival_curve",
    2: "rival_sales_within_demand",
    3: "rival_capacity",
    4: "rival_highest_price",
    5: "rival_lowest_price",
    6: "rival_booking_within_capacity",
    7: "rival_lowest_booking",
    8: "rival_highest_booking",
    9: "rival_sales_not_negative",
    10: "rival_demand_not_negative",
}
"""By the number of the paper's multiplier."""


@dataclass(frozen=True)
class RivalVariables:
    """Each is indexed [i,r,t]."""

    price: Terms
    demand: Terms
    units: Terms
    booked: Terms
    """The paper's O′, which stands in for price × units."""


def add_rivals(model: Block, inputs: Inputs, our_price: Terms) -> RivalVariables:
    """Variables that are optimal for the rivals' LP at the company's prices [i,j,t]."""
    limits = RivalLimits.of(inputs)
    shape, highest = limits.demand.shape, inputs.rival_max_price
    rivals = RivalVariables(
        price=add_variables(model, "rival_price", shape, lower=inputs.rival_min_price, upper=highest),
        demand=add_variables(model, "rival_demand", shape, upper=limits.demand),
        units=add_variables(model, "rival_units", shape, upper=limits.demand),
        booked=add_variables(model, "rival_booked", shape, upper=highest * limits.demand),
    )
    multipliers = {
        number: _add_row_and_multiplier(model, number, slack, limits.rows[number])
        for number, slack in _slacks(inputs, rivals, our_price).items()
    }
    _stationarity(model, inputs, multipliers)
    return rivals


def _slacks(inputs: Inputs, rivals: RivalVariables, our_price: Terms) -> dict[int, Callable[..., Expression]]:
    """The LP's rows, each as the expression that must be 0 or more."""
    q, d, y, booked = rivals.price, rivals.demand, rivals.units, rivals.booked
    lowest, highest, capacity = inputs.rival_min_price, inputs.rival_max_price, inputs.rival_capacity

    def curve(i: int, j: int, r: int, t: int) -> Expression:
        cell = i, r, t
        slopes = (-inputs.rival_own_slope[cell], q[cell]), (inputs.rival_cross_slope[cell], our_price[i, j, t])
        return inputs.rival_base_demand.item(cell) + total(*slopes, (-1, d[cell]))

    return {
        1: curve,
        2: lambda i, r, t: d[i, r, t] - y[i, r, t],
        3: lambda i, t: capacity.item(i, t) - total((1, d[i, :, t])),
        4: lambda i, r, t: highest.item(i, r, t) - q[i, r, t],
        5: lambda i, r, t: q[i, r, t] - lowest.item(i, r, t),
        6: lambda i, r, t: total((1, q[i, r, t]), (-_per_capacity(inputs, i, t), booked[i, r, t])),
        7: lambda i, r, t: total((1, booked[i, r, t]), (-lowest[i, r, t], y[i, r, t])),
        8: lambda i, r, t: total((highest[i, r, t], y[i, r, t]), (-1, booked[i, r, t])),
        9: lambda i, r, t: y[i, r, t],
        10: lambda i, r, t: d[i, r, t],
    }


def _per_capacity(inputs: Inputs, i: int, t: int) -> float:
    """Row 6 is divided by the capacity. Otherwise a vast one would magnify the solver's tolerance on u6."""
    capacity = inputs.rival_capacity.item(i, t)
    return 1 / capacity if capacity else 0.0


def _add_row_and_multiplier(model: Block, number: int, slack: Callable[..., Expression], limits: RowLimits) -> Terms:
    """slack ≥ 0, u ≥ 0, and one of them is 0: u ≤ M·z and slack ≤ M′·(1 − z)."""
    name, exists = ROW_NAMES[number], limits.exists
    most_slack, most_multiplier = (np.broadcast_to(most, exists.shape) for most in (limits.slack, limits.multiplier))
    u = add_variables(model, f"u{number}", exists.shape, upper=most_multiplier, where=exists)
    z = add_variables(model, f"z{number}", exists.shape, upper=1, integer=True, where=exists)
    add_constraints(model, name, exists, lambda *cell: slack(*cell) >= 0)
    add_constraints(
        model, f"{name}_multiplier", exists, lambda *cell: total((1, u[cell]), (-most_multiplier[cell], z[cell])) <= 0
    )
    add_constraints(
        model,
        f"{name}_slack",
        exists,
        lambda *cell: slack(*cell) + total((most_slack[cell], z[cell])) <= most_slack.item(cell),
    )
    return u


def _stationarity(model: Block, inputs: Inputs, u: dict[int, Terms]) -> None:
    """The gradient of the Lagrangian is 0 in each of the rivals' variables [55–57, 59, 60]."""

    def in_booked(i: int, r: int, t: int) -> Expression:
        return total((_per_capacity(inputs, i, t), u[6][i, r, t]), (-1, u[7][i, r, t]), (1, u[8][i, r, t])) == 1

    def in_units(*cell: int) -> Expression:
        bookings = (inputs.rival_min_price[cell], u[7][cell]), (-inputs.rival_max_price[cell], u[8][cell])
        return total((1, u[2][cell]), *bookings, (-1, u[9][cell])) == 0

    def in_demand(i: int, r: int, t: int) -> Expression:
        return total((1, u[1][i, :, r, t]), (-1, u[2][i, r, t]), (1, u[3][i, t]), (-1, u[10][i, r, t])) == 0

    def in_price(i: int, r: int, t: int) -> Expression:
        cell = i, r, t
        curve = inputs.rival_own_slope[cell], u[1][i, :, r, t]
        return total(curve, (1, u[4][cell]), (-1, u[5][cell]), (-1, u[6][cell])) == 0

    for rule in (in_booked, in_units, in_demand, in_price):
        add_constraints(model, f"stationary_{rule.__name__}", inputs.rival_max_price.shape, rule)
