"""Pricing for the search: given prices, or a linear model of the prices near them. Neither proves anything."""

import numpy as np
from pyomo.core import ConcreteModel

from model.arrays import Floats, Ints
from model.formulation.components import Expression, Terms, add_constraints, add_variables, total
from model.formulation.operations import Operations
from model.market.rivals import Rivals, answer_to, curve_demand


def given_prices(o: Operations, price: Floats) -> ConcreteModel:
    """The exact model at these prices [i,j,t]."""
    answer = answer_to(o.inputs, price)
    reach, rival_sales = curve_demand(o.inputs, price, answer.lowest_price), answer.total_sales
    block = ConcreteModel()
    add_constraints(block, "reach", reach.shape, lambda *cell: o.reach[cell] == reach.item(cell))
    add_constraints(block, "rivals", rival_sales.shape, lambda *cell: o.rival_sales[cell] == rival_sales.item(cell))
    add_constraints(block, "revenue", o.revenue.shape, lambda s: o.revenue[s] == total((price, o.sales[..., s])))
    add_constraints(block, "price", o.own_prices.shape, lambda *cell: o.own_prices[cell] == price.item(cell))
    return block


def nearby_prices(
    o: Operations, price: Floats, sales: Floats, options: Floats, leader: Ints
) -> tuple[ConcreteModel, Terms]:
    """Let each price be a blend of its `options` [i,g,t,n]; returns the block and the blend's weights.

    A group g is all plants if they share a price, else one plant. The rivals follow the `leader` group [i,t].
    Revenue is today's `price` times the new sales, plus each option's change of price times the sales expected at
    that option, going by today's `sales`. So the model is exact at today's prices, and curves as real revenue does.
    """
    inputs = o.inputs
    products, sellers, periods = o.reach.shape
    group = np.zeros(sellers, dtype=int) if inputs.has_common_price else np.arange(sellers)
    leads = group[:, None] == leader[:, None]
    today = answer_to(inputs, price)
    answer = Rivals.of(inputs)[:, :, None].answer(np.take_along_axis(options, leader[:, None, :, None], axis=1)[:, 0])

    rival_change = (answer.lowest_price - today.lowest_price[..., None])[:, None]
    pull = inputs.cross_slope[..., None] * rival_change
    alone = (inputs.base_demand + inputs.cross_slope * today.lowest_price[:, None])[..., None]
    reach = np.maximum(alone - inputs.own_slope[..., None] * options + leads[..., None] * pull, 0)
    reach_today = curve_demand(inputs, price, today.lowest_price)
    pull_on_others = (~leads & (reach_today > 0))[..., None] * pull

    expected = _expected_sales(o, inputs.by_seller(sales), reach_today, reach, today.total_sales, answer.total_sales)
    extra_revenue = (options - price[:, :sellers, :, None])[..., None] * expected
    if inputs.has_common_price:
        extra_revenue = extra_revenue.sum(axis=1, keepdims=True)

    block = ConcreteModel()
    weight = add_variables(block, "weight", options.shape, upper=1)
    led = np.take_along_axis(weight, leader[:, None, :, None], axis=1)[:, 0]
    rival_sales = answer.total_sales

    def reach_rule(i: int, j: int, t: int) -> Expression:
        own, pulled = (reach[i, j, t], weight[i, group[j], t]), (pull_on_others[i, j, t], led[i, t])
        return total(own, pulled, (-1, o.reach[i, j, t])) == 0

    def rivals_rule(i: int, t: int) -> Expression:
        return total((rival_sales[i, t], led[i, t]), (-1, o.rival_sales[i, t])) == 0

    def revenue_rule(s: int) -> Expression:
        return total((price, o.sales[..., s]), (extra_revenue[..., s], weight), (-1, o.revenue[s])) == 0

    def price_rule(*cell: int) -> Expression:
        return total((options[cell], weight[cell]), (-1, o.own_prices[cell])) == 0

    def leader_rule(i: int, n: int, t: int) -> Expression:
        g = n + (n >= leader[i, t])
        return total((options[i, g, t], weight[i, g, t]), (-options[i, leader[i, t], t], led[i, t])) >= 0

    # The first four match `given_prices` row for row, so that its basis can be carried over.
    add_constraints(block, "reach", o.reach.shape, reach_rule)
    add_constraints(block, "rivals", (products, periods), rivals_rule)
    add_constraints(block, "revenue", o.revenue.shape, revenue_rule)
    add_constraints(block, "price", o.own_prices.shape, price_rule)
    add_constraints(block, "blend", options.shape[:3], lambda *cell: total((1, weight[cell])) == 1)
    add_constraints(block, "leader_is_cheapest", (products, options.shape[1] - 1, periods), leader_rule)
    return block, weight


def _expected_sales(
    o: Operations, sales: Floats, reach_today: Floats, reach: Floats, rivals_today: Floats, rivals: Floats
) -> Floats:
    """Sales [i,j,t,n,s] at each option: on the demand curve where they are today, and within the market's room."""
    demand, factor = o.inputs.demand, o.inputs.demand_factor[:, None]
    most = np.minimum(reach[..., None] * factor[..., None, :], o.inputs.most_sold[:, None, :, None])
    on_curve = sales >= reach_today[..., None] * factor * (1 - 1e-6)
    expected = np.where(on_curve[..., None, :], most, np.minimum(most, sales[..., None, :]))
    if not o.inputs.has_common_price:
        return expected
    oversupply = np.maximum(sales.sum(axis=1) + rivals_today[..., None] - demand, 0)
    room = np.maximum((demand + oversupply)[..., None, :] - rivals[..., None], 0)
    wanted = expected.sum(axis=1)
    fits = np.divide(room, wanted, out=np.ones_like(wanted), where=(wanted > room) & (oversupply < 1e-6)[..., None, :])
    return expected * fits[:, None]
