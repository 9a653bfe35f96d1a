"""Linear limits on price × sales within each piece of the price range: McCormick's rows, and tighter ones.

In a piece from a to a + δ, revenue is a·x + δ·markup with markup = along·x. Each row below multiplies `along`, or
1 − along, by a limit that the sales x keep.
"""

from dataclasses import dataclass

import numpy as np

from model.arrays import Floats
from model.formulation.ceilings import waste_can_pay
from model.formulation.components import Expression, Terms, add_constraints, add_variables, exists, total
from model.formulation.operations import Operations
from model.formulation.price_pieces import PiecewisePrices

# Where, along a piece, a concave revenue curve is replaced by its tangent.
_TANGENTS = (0.0, 0.5, 1.0)


@dataclass(frozen=True)
class Envelope:
    """Variables [i,j,t,n,s] for each seller j, and the piece that each belongs to [i,j,t,n]."""

    sales: Terms
    markup: Terms
    chosen: Terms
    along: Terms


def add_revenue_envelope(o: Operations, prices: PiecewisePrices) -> Envelope:
    block, pieces = prices.block, prices.choice.pieces
    plant_shape = prices.reach_ends[0].shape
    shape = (*plant_shape, o.inputs.sizes[-1])
    chosen, along = (np.broadcast_to(terms, plant_shape) for terms in (prices.choice.chosen, prices.choice.along))
    at_left, at_right = (
        np.nan_to_num(end)[..., None] * o.inputs.demand_factor[:, None, :, None] for end in prices.reach_ends
    )
    most = np.minimum(np.maximum(at_left, at_right), o.ceilings.sold[:, :, :, None])
    is_open = (pieces.width[..., None] > 0) & (most > 0)

    # A price with a single piece needs no copy of the sales.
    is_split = np.broadcast_to(pieces.used.sum(axis=-1)[..., None] > 1, o.sold.shape) & exists(o.sold)
    is_copy = is_split[:, :, :, None] & (most > 0)
    sales = add_variables(block, "piece_sales", shape, where=is_copy)
    sales[:, :, :, 0] = np.where(is_split, sales[:, :, :, 0], o.sold)
    markup = add_variables(block, "markup", shape, where=is_open)

    def sum_rule(i: int, j: int, t: int, s: int) -> Expression:
        return total((1, sales[i, j, t, :, s]), (-1, o.sold[i, j, t, s])) == 0

    def curve_rule(*cell: int) -> Expression:
        piece = cell[:4]
        return (
            total((1, sales[cell]), (-at_left[cell], chosen[piece]), (at_left[cell] - at_right[cell], along[piece]))
            <= 0
        )

    def market_rule(*cell: int) -> Expression:
        return sales[cell] <= most.item(cell) * chosen[cell[:4]]

    def floor_rule(*cell: int) -> Expression:
        return markup[cell] >= sales[cell] - most.item(cell) * (chosen[cell[:4]] - along[cell[:4]])

    def tangent_rule(*cell: int) -> Expression:
        piece = cell[:4]
        on_along, on_chosen = _tangent(at_left[cell[:5]], at_right[cell[:5]], _TANGENTS[1 + cell[5]])
        return total((1, markup[cell[:5]]), (-on_along, along[piece]), (-on_chosen, chosen[piece])) <= 0

    def revenue_rule(s: int) -> Expression:
        booked = total((np.nan_to_num(pieces.left), sales[..., s]), (pieces.width, markup[..., s]))
        return o.revenue[s] == booked

    falls = is_open & (at_right < at_left)
    add_constraints(block, "sales_of_pieces", is_split, sum_rule)
    add_constraints(block, "piece_curve", is_copy, curve_rule)
    add_constraints(block, "piece_market", is_copy & (most < np.maximum(at_left, at_right)), market_rule)
    add_constraints(block, "markup_by_sales", is_open, lambda *cell: markup[cell] <= sales[cell])
    add_constraints(block, "markup_by_price", is_open, lambda *cell: markup[cell] <= most.item(cell) * along[cell[:4]])
    add_constraints(block, "markup_by_curve", np.stack([falls] * (len(_TANGENTS) - 1), axis=-1), tangent_rule)
    add_constraints(block, "markup_floor", is_open & waste_can_pay(o.inputs), floor_rule)
    add_constraints(block, "revenue", o.revenue.shape, revenue_rule)
    envelope = Envelope(sales, markup, chosen, along)
    if prices.rival_sales_ends is not None:
        _add_room(o, prices, envelope, most.sum(axis=1))
    return envelope


def _add_room(o: Operations, prices: PiecewisePrices, envelope: Envelope, most: Floats) -> None:
    """The same rows for the plants' sales together, whose limit is the room that the rivals leave, plus oversupply."""
    assert prices.rival_sales_ends is not None
    block, pieces = prices.block, prices.choice.pieces
    at_left, at_right = (o.inputs.demand[:, :, None] - end[..., None] for end in prices.rival_sales_ends)
    can_bind = (most > at_right) & (pieces.used.sum(axis=-1, keepdims=True) + (pieces.width > 0) > 1)[:, 0, ..., None]
    excess = add_variables(block, "piece_oversupply", can_bind.shape, where=can_bind)
    chosen, along = envelope.chosen[:, 0], envelope.along[:, 0]

    def within(terms: Terms, cell: tuple[int, ...], on_along: float, on_chosen: float) -> Expression:
        i, t, n, s = cell
        room = (-on_along, along[i, t, n]), (-on_chosen, chosen[i, t, n])
        return total((1, terms[i, :, t, n, s]), (-1, excess[cell]), *room) <= 0

    def sales_rule(*cell: int) -> Expression:
        return within(envelope.sales, cell, at_right[cell] - at_left[cell], at_left[cell])

    def markup_rule(*cell: int) -> Expression:
        return within(envelope.markup, cell[:4], *_tangent(at_left[cell[:4]], at_right[cell[:4]], _TANGENTS[cell[4]]))

    def sum_rule(i: int, t: int, s: int) -> Expression:
        return total((1, excess[i, t, :, s]), (-1, o.oversupply[i, t, s])) <= 0

    is_open = can_bind & (pieces.width > 0)[:, 0, ..., None]
    add_constraints(block, "piece_room", can_bind, sales_rule)
    add_constraints(block, "markup_by_room", np.stack([is_open] * len(_TANGENTS), axis=-1), markup_rule)
    add_constraints(block, "oversupply_of_pieces", can_bind.any(axis=2), sum_rule)


def _tangent(at_left: float, at_right: float, point: float) -> tuple[float, float]:
    """Slope and intercept of the tangent to along·limit(along), for a falling linear limit."""
    rise = at_right - at_left
    return at_left + 2 * rise * point, -rise * point**2
