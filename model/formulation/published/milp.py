"""The paper's single-level MILP (docs/published-model.md). Numbers in brackets are its equations."""

from dataclasses import dataclass

import numpy as np

from model.case.inputs import Inputs
from model.formulation.ceilings import Ceilings
from model.formulation.components import Expression, Terms, add_constraints, add_variables, exists, total
from model.formulation.objective import add_objective
from model.formulation.operations import Operations, build_operations, has_own_price
from model.formulation.published.limits import company_room
from model.formulation.published.rivals import RivalVariables, add_rivals


@dataclass(frozen=True)
class Published:
    operations: Operations
    booked: Terms
    """The paper's O [i,j,t,s], which stands in for price × sales."""
    rivals: RivalVariables


def build_published(inputs: Inputs) -> Published:
    operations = build_operations(inputs, Ceilings.for_reach(inputs, np.maximum(company_room(inputs), 0)))
    _bound_prices(operations)
    booked = add_variables(operations.model, "booked", operations.sales.shape, where=exists(operations.sales))
    published = Published(operations, booked, add_rivals(operations.model, inputs, operations.price))
    for add_family in (_linearised_revenue, _demand_lines, _rivals_supply):
        add_family(published)
    add_objective(operations)
    return published


def _bound_prices(o: Operations) -> None:
    """min_price ≤ price ≤ max_price [23], and price = step·(a whole number)."""
    (lowest, highest), own = o.inputs.price_range, has_own_price(o.inputs)
    for variable, least, most in zip(o.price[own], lowest[own].tolist(), highest[own].tolist(), strict=True):
        variable.bounds = least, most
    if (step := o.inputs.settings.price_step) > 0:
        fewest, most_steps = np.round(lowest / step), np.round(highest / step)
        steps = add_variables(
            o.model, "price_steps", own.shape, lower=fewest, upper=most_steps, integer=True, where=own
        )
        add_constraints(o.model, "whole_price_steps", own, lambda *cell: o.price[cell] == step * steps[cell])


def _linearised_revenue(p: Published) -> None:
    """O ≤ demand·price, and min_price·sales ≤ O ≤ max_price·sales [38, 39]."""
    o, inputs = p.operations, p.operations.inputs

    def booking_within_market(i: int, j: int, t: int, s: int) -> Expression:
        return total((1, p.booked[i, j, t, s]), (-inputs.demand[i, t, s], o.price[i, j, t])) <= 0

    def lowest_booking(i: int, j: int, t: int, s: int) -> Expression:
        return total((1, p.booked[i, j, t, s]), (-inputs.min_price[i, j, t], o.sales[i, j, t, s])) >= 0

    def highest_booking(i: int, j: int, t: int, s: int) -> Expression:
        return total((1, p.booked[i, j, t, s]), (-inputs.max_price[i, j, t], o.sales[i, j, t, s])) <= 0

    has_market = np.isfinite(inputs.demand)[:, None]
    add_constraints(o.model, "booking_within_market", exists(p.booked) & has_market, booking_within_market)
    for rule in (lowest_booking, highest_booking):
        add_constraints(o.model, rule.__name__, exists(p.booked), rule)
    add_constraints(o.model, "booked_revenue", o.revenue.shape, lambda s: o.revenue[s] == total((1, p.booked[..., s])))


def _demand_lines(p: Published) -> None:
    """0 ≤ reach ≤ base_demand − own_slope·price + cross_slope·(each rival's price) [18]."""
    o, inputs = p.operations, p.operations.inputs

    def line(i: int, j: int, t: int, rival_price: Expression) -> Expression:
        cell = i, j, t
        slopes = (inputs.own_slope[cell], o.price[cell]), (-inputs.cross_slope[cell], rival_price)
        return total((1, o.reach[cell]), *slopes) <= inputs.base_demand.item(cell)

    products, plants, periods = o.reach.shape
    if rivals := p.rivals.price.shape[1]:
        shape = products, plants, rivals, periods
        add_constraints(o.model, "demand_against", shape, lambda i, j, r, t: line(i, j, t, p.rivals.price[i, r, t]))
    else:
        add_constraints(o.model, "demand_alone", o.reach.shape, lambda i, j, t: line(i, j, t, None))


def _rivals_supply(p: Published) -> None:
    """Y = Σ_r y [17]."""
    o = p.operations
    add_constraints(
        o.model,
        "rivals_supply",
        o.rival_sales.shape,
        lambda i, t: total((1, o.rival_sales[i, t]), (-1, p.rivals.units[i, :, t])) == 0,
    )
