"""The exact model's prices as a MILP: each price lies in one piece of its range (docs/model.md).

Within a piece the rivals' answer and the demand curves are linear, so the rules hold exactly. Only revenue is
overestimated, by an amount that vanishes as pieces shrink; the MILP's bound is therefore a bound on the real model.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
from pyomo.core import Block, ConcreteModel

from model.arrays import Flags, Floats
from model.case.inputs import Inputs
from model.formulation.components import Expression, Terms, add_constraints, add_variables, total
from model.formulation.operations import Operations
from model.market.response import Response


@dataclass(frozen=True)
class Pieces:
    """Price intervals [i,g,t,n], with NaN in unused places. A group g is all plants, or one if each has its price."""

    left: Floats
    right: Floats

    @classmethod
    def coarsest(cls, inputs: Inputs, response: Response) -> Self:
        if not inputs.has_common_price:
            return cls.between(inputs, np.stack(inputs.price_range, axis=-1))
        knots = response.price[:, None]
        demand = linear_demand(inputs, knots, response.rival_price[:, None])
        before, after = demand[..., :-1], demand[..., 1:]
        share = np.divide(before, before - after, out=np.zeros_like(before), where=before * after < 0)
        priced_out = knots[..., :-1] + share * np.diff(knots)
        return cls.between(inputs, np.concatenate([knots, *np.split(priced_out, demand.shape[1], axis=1)], axis=-1))

    @classmethod
    def between(cls, inputs: Inputs, knots: Floats) -> Self:
        """The pieces between these knots, each shrunk to the price steps in it."""
        knots = np.sort(knots, axis=-1)
        is_real = knots[..., 1:] > knots[..., :-1]
        is_real[..., 0] |= ~is_real.any(axis=-1)
        left, right = inputs.on_price_step(knots[..., :-1], np.ceil), inputs.on_price_step(knots[..., 1:], np.floor)
        return cls._of(left, right, is_real & (left <= right))

    @classmethod
    def _of(cls, left: Floats, right: Floats, used: Flags) -> Self:
        order = np.argsort(np.where(used, left, np.inf), axis=-1, kind="stable")[..., : used.sum(axis=-1).max()]
        return cls(*(np.take_along_axis(np.where(used, end, np.nan), order, axis=-1) for end in (left, right)))

    @property
    def used(self) -> Flags:
        return ~np.isnan(self.left)

    @property
    def width(self) -> Floats:
        return np.nan_to_num(self.right - self.left)

    def split(self, inputs: Inputs, price: Floats) -> Self:
        """Cut the piece that holds each price [i,g,t] there. NaN cuts nothing."""
        below = inputs.on_price_step(price, np.floor)[..., None]
        above = below + inputs.settings.price_step
        margin = 1e-7 * self.right
        is_cut = (self.left + margin < above) & (below < self.right - margin)
        left = np.concatenate([self.left, np.where(is_cut, np.minimum(above, self.right), np.nan)], axis=-1)
        right = np.concatenate([np.where(is_cut, np.maximum(below, self.left), self.right), self.right], axis=-1)
        return self._of(left, right, ~np.isnan(left))


@dataclass(frozen=True)
class PieceChoice:
    """Which piece each price is in, and how far along it: 0 ≤ along ≤ chosen."""

    pieces: Pieces
    chosen: Terms
    along: Terms

    def line(self, at_left: Floats, at_right: Floats, cell: tuple[int, ...]) -> Expression:
        """A function that is linear in each piece, given its values at their ends."""
        at_left, at_right = np.nan_to_num(at_left), np.nan_to_num(at_right)
        return total((at_left, self.chosen[cell]), (at_right - at_left, self.along[cell]))

    def price(self, *cell: int) -> Expression:
        return self.line(self.pieces.left[cell], self.pieces.right[cell], cell)


@dataclass(frozen=True)
class PiecewisePrices:
    block: ConcreteModel
    choice: PieceChoice
    reach_ends: tuple[Floats, Floats]
    """At the left and right of each piece [i,j,t,n], a line that the seller's reach never exceeds."""
    rival_sales_ends: tuple[Floats, Floats] | None
    """Y at the ends of each piece [i,t,n], if the plants share a price."""


def linear_demand(inputs: Inputs, price: Floats, rival_price: Floats) -> Floats:
    """The demand curves [i,j,t,n], which may be negative."""
    base, own, cross = (values[..., None] for values in (inputs.base_demand, inputs.own_slope, inputs.cross_slope))
    return base - own * price + cross * rival_price


def piecewise_prices(o: Operations, response: Response, pieces: Pieces) -> PiecewisePrices:
    """Prices, the rivals' answer and the demand curves. Revenue is left free: feasibility does not depend on it."""
    block = ConcreteModel()
    choice = _add_choice(block, pieces)
    add_constraints(block, "price", o.own_prices.shape, lambda *cell: choice.price(*cell) == o.own_prices[cell])
    if (step := o.inputs.settings.price_step) > 0:
        has_steps = pieces.width.sum(axis=-1) > 0
        steps = add_variables(block, "steps", has_steps.shape, integer=True, where=has_steps)
        add_constraints(block, "price_step", has_steps, lambda *cell: choice.price(*cell) / step == steps[cell])
    add_market = _common_market if o.inputs.has_common_price else _per_plant_market
    return add_market(block, o, response, choice)


def _add_choice(block: Block, pieces: Pieces) -> PieceChoice:
    used = pieces.used
    is_only = used.sum(axis=-1, keepdims=True) == 1
    chosen = add_variables(block, "chosen", used.shape, lower=is_only * 1.0, upper=1, integer=~is_only, where=used)
    along = add_variables(block, "along", used.shape, upper=1, where=pieces.width > 0)
    add_constraints(block, "one_piece", ~is_only[..., 0], lambda *cell: total((1, chosen[cell])) == 1)
    add_constraints(block, "within_piece", (pieces.width > 0) & ~is_only, lambda *cell: along[cell] <= chosen[cell])
    return PieceChoice(pieces, chosen, along)


def _add_rival_sales(block: Block, o: Operations, lowest: PieceChoice, ends: tuple[Floats, Floats]) -> None:
    def rule(i: int, t: int) -> Expression:
        return o.rival_sales[i, t] == lowest.line(ends[0][i, t], ends[1][i, t], (i, 0, t))

    add_constraints(block, "rivals", o.rival_sales.shape, rule)


def _common_market(block: Block, o: Operations, response: Response, choice: PieceChoice) -> PiecewisePrices:
    left, right = choice.pieces.left, choice.pieces.right
    (q_left, y_left), (q_right, y_right) = response.at(left[:, 0]), response.at(right[:, 0])
    at_left = np.maximum(linear_demand(o.inputs, left, q_left[:, None]), 0)
    at_right = np.maximum(linear_demand(o.inputs, right, q_right[:, None]), 0)

    def reach_rule(i: int, j: int, t: int) -> Expression:
        return o.reach[i, j, t] == choice.line(at_left[i, j, t], at_right[i, j, t], (i, 0, t))

    add_constraints(block, "reach", o.reach.shape, reach_rule)
    _add_rival_sales(block, o, choice, (y_left, y_right))
    return PiecewisePrices(block, choice, (at_left, at_right), (y_left, y_right))


def _per_plant_market(block: Block, o: Operations, response: Response, choice: PieceChoice) -> PiecewisePrices:
    """The rivals answer P = min_j p_j, which has pieces of its own."""
    inputs = o.inputs
    lowest, highest = inputs.price_range
    block.lowest = Block()
    cheapest = _add_choice(block.lowest, Pieces.between(inputs, response.price[:, None]))
    (q_left, y_left), (q_right, y_right) = (response.at(end[:, 0]) for end in vars(cheapest.pieces).values())
    _add_rival_sales(block, o, cheapest, (y_left, y_right))

    leads = add_variables(block, "leads", lowest.shape, upper=1, integer=True)
    most_above = highest - lowest.min(axis=1, keepdims=True)

    def above_cheapest(i: int, j: int, t: int) -> Expression:
        return choice.price(i, j, t) - cheapest.price(i, 0, t)

    def leader_rule(*cell: int) -> Expression:
        return above_cheapest(*cell) <= most_above.item(cell) * (1 - leads[cell])

    add_constraints(block, "one_leader", o.rival_sales.shape, lambda i, t: total((1, leads[i, :, t])) == 1)
    add_constraints(block, "none_is_cheaper", lowest.shape, lambda *cell: above_cheapest(*cell) >= 0)
    add_constraints(block, "leader_is_cheapest", lowest.shape, leader_rule)

    # max(0, ·) needs a binary wherever the curve can fall below zero.
    deficit = np.maximum(-linear_demand(inputs, highest[..., None], response.rival_price[:, None, :, :1])[..., 0], 0)
    most = np.maximum(linear_demand(inputs, lowest[..., None], response.rival_price[:, None, :, -1:])[..., 0], 0)
    sells = add_variables(block, "sells", lowest.shape, lower=1.0 * (deficit == 0), upper=1, integer=deficit > 0)

    def reach_rule(i: int, j: int, t: int) -> Expression:
        cell = i, j, t
        pull = inputs.cross_slope.item(cell) * cheapest.line(q_left[i, t], q_right[i, t], (i, 0, t))
        curve = inputs.base_demand.item(cell) - inputs.own_slope.item(cell) * choice.price(*cell) + pull
        return o.reach[cell] <= curve + deficit.item(cell) * (1 - sells[cell])

    add_constraints(block, "reach", lowest.shape, reach_rule)
    add_constraints(block, "priced_out", deficit > 0, lambda *cell: o.reach[cell] <= most.item(cell) * sells[cell])

    left, right = choice.pieces.left, choice.pieces.right
    # Q rises with P, and P is at most this plant's price.
    most_q = np.stack([response.at(right[:, j])[0] for j in range(right.shape[1])], axis=1)
    at_left, at_right = (np.maximum(linear_demand(inputs, end, most_q), 0) for end in (left, right))
    return PiecewisePrices(block, choice, (at_left, at_right), None)
