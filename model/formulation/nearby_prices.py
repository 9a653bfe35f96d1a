"""Pricing for the search: given prices, or a linear model of the prices near them. Neither proves anything."""

import numpy as np
from pyomo.core import ConcreteModel

from model.arrays import Floats, Ints
from model.formulation.components import Product, Terms, add_rows, add_variables, by_scenario
from model.formulation.operations import Operations
from model.market.rivals import Rivals, answer_to, curve_demand


def given_prices(o: Operations, price: Floats) -> ConcreteModel:
    """The exact model at these prices [i,j,t]."""
    answer = answer_to(o.inputs, price)
    reach, rival_sales = curve_demand(o.inputs, price, answer.lowest_price), answer.total_sales
    block = ConcreteModel()
    add_rows(block, "reach", reach.shape, (1, o.reach), equal_to=reach)
    add_rows(block, "rivals", rival_sales.shape, (1, o.rival_sales), equal_to=rival_sales)
    add_rows(block, "revenue", o.revenue.shape, *_revenue_at(o, price), equal_to=0)
    add_rows(block, "price", o.own_prices.shape, (1, o.own_prices), equal_to=price[:, : o.own_prices.shape[1]])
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
    sellers = inputs.sellers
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
    changes = by_scenario(extra_revenue, weight[..., None])
    pulled = pull_on_others, led[:, None]
    lowest = -np.take_along_axis(options, leader[:, None, :, None], axis=1), led[:, None]
    follows = np.arange(options.shape[1])[:, None] != leader[:, None]

    # The first four match `given_prices` row for row, so that its basis can be carried over.
    add_rows(block, "reach", o.reach.shape, (reach, weight), pulled, (-1, o.reach), equal_to=0)
    add_rows(block, "rivals", leader.shape, (answer.total_sales, led), (-1, o.rival_sales), equal_to=0)
    add_rows(block, "revenue", o.revenue.shape, *_revenue_at(o, price), changes, equal_to=0)
    add_rows(block, "price", o.own_prices.shape, (options, weight), (-1, o.own_prices), equal_to=0)
    add_rows(block, "blend", options.shape[:3], (1, weight), equal_to=1)
    add_rows(block, "leader_is_cheapest", follows, (options, weight), lowest, at_least=0)
    return block, weight


def _revenue_at(o: Operations, price: Floats) -> tuple[Product, Product]:
    return by_scenario(price[..., None], o.sales), (-1, o.revenue)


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
