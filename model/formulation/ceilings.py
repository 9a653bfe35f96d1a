"""Upper limits derived from the data: every big-M of the operations (docs/model.md).

Some optimal plan keeps them all, because any plan that does not can be cut down at no loss. That rests on what follows.
A new rule that breaks an assumption must widen the ceiling, or bounds are no proofs.

- sales: nothing. They follow from the demand curves.
- make, units, kept: making, buying or shipping less is allowed whenever stock stays at its minimum, pin and cover.
  Only `_forced` (batches, minimum and pinned production), firm periods and recipes say otherwise, and are allowed for.
  Inputs that a cut leaves over may stay in store, unless a declared limit on stock or their holding cost objects.
- borrowed: stock and backlog can be netted, unless a rule asks for stock or something leaves the store unsold.
- hours: nobody works except to make something.
- prices (`without_idle_prices`): only the price rules tie a price to anything but its own market.
"""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from model.arrays import Flags, Floats, any_along
from model.case.axes import aligned
from model.case.dimensions import PRODUCT
from model.case.inputs import Inputs
from model.case.recipes import inputs_first
from model.case.settings import RiskMeasure
from model.market.response import Response
from model.market.rivals import answer_to, curve_demand
from model.plan.limits import LIMITS, STORAGE
from model.plan.schedules import SCHEDULES


@dataclass(frozen=True)
class Ceilings:
    sold: Floats
    """By each seller [i,j,t,s]."""
    sales: Floats
    """[i,j,t,s]"""
    make: Floats
    """[i,j,t,s], for all levels together."""
    hours: Floats
    """What one crew works [j,k,t,s], overtime included."""
    units: Floats
    """All that the company ever has of a product [i], and so the most in one store or on one lane."""
    kept: Floats
    """Units made, bought or received that are still in store at the end [i,j,1]."""
    borrowed: Floats
    """Units that are both in stock and owed [i,j,t,s]."""
    are_proven: bool
    """If not, they are generous guesses: good for finding plans, but not for bounds."""

    @classmethod
    def of(cls, inputs: Inputs, response: Response, known_objective: float | None = None) -> Self:
        """Finite limits, which hold where wasting money cannot pay.

        Given the objective of some plan, they are proven in every case, and infinite where nothing less is.
        """
        return cls.for_reach(inputs, highest_reach(inputs, response), known_objective)

    @classmethod
    def for_reach(cls, inputs: Inputs, reach: Floats, known_objective: float | None = None) -> Self:
        """The limits when no seller's demand curve gives more than `reach` [i,j,t]."""
        sold = np.minimum(reach[..., None] * inputs.demand_factor[:, None], inputs.most_sold[:, None])
        sales = np.broadcast_to(np.minimum(sold, inputs.demand[:, None]), inputs.holding_cost.shape)
        spare_money, wastes = 0.0, known_objective is not None and waste_can_pay(inputs)
        if known_objective is not None and wastes:
            # An optimal plan's mean profit is at least its objective, which limits what it can waste.
            most_revenue = float((inputs.price_range[1][..., None] * sales * inputs.probability).sum())
            spare_money = max(most_revenue - known_objective, 0)
        lasting_cost = inputs.unit_cost + _to_the_end(inputs.holding_cost)[:, :, None]
        wanted = useful_output(inputs, sales) + _affordable(spare_money, lasting_cost * inputs.probability).max(axis=2)
        if inputs.shares_decisions:
            wanted = np.broadcast_to(wanted.max(axis=3, keepdims=True), wanted.shape)
        output = _Output(inputs, sales, wanted, wastes=wastes, must_be_proven=known_objective is not None)

        idle_overtime = _affordable(spare_money, inputs.overtime_cost[..., None] * inputs.probability)
        if inputs.shares_decisions:
            idle_overtime = idle_overtime.max(axis=3, keepdims=True)
        hours = _times(inputs.labour_hours[:, None, :, None, None], output.make[:, :, None]).sum(axis=0) + idle_overtime
        asked_for = _stock_asked_for(inputs).max(axis=2, keepdims=True)
        is_drawn_on = any_along(leaves_unsold(inputs), 1, 2)
        has_leftovers = is_drawn_on | output.is_linked | _forced(inputs).any(axis=(1, 2)) | inputs.shares_decisions
        kept = np.where(has_leftovers[:, None, None], output.units[:, None, None], asked_for)
        kept = np.minimum(kept, _fits(inputs.storage[:, -1:], inputs.volume[:, None, None]))
        can_borrow = (is_drawn_on | asked_for.any(axis=(1, 2)))[:, None, None, None]
        return cls(
            sold, sales, output.make, hours, output.units, kept, can_borrow * _owed(inputs, sales), output.are_proven
        )

    def of_schedule(self, name: str, inputs: Inputs) -> Floats:
        """A limit on each cell of a schedule that a `Limit` counts."""
        keys = SCHEDULES[name].keys
        units = aligned(self.units, (PRODUCT,), keys)
        known = {"make": self.make[:, :, None], "sales": self.sales, "setup": np.ones(1)}
        if name == "stock":
            units = units + self.borrowed
        elif name == "shipped":
            units = units * (inputs.max_shipped > 0)[..., None]
        return np.broadcast_to(known.get(name, units), inputs.shape(keys))


class _Output:
    """What is made of each product. One that lanes or recipes link to others is limited for the whole company."""

    def __init__(self, inputs: Inputs, sales: Floats, wanted: Floats, *, wastes: bool, must_be_proven: bool) -> None:
        """`wanted` [i,j,t,s] is what a product that stands alone could use."""
        self._inputs, self._sales = inputs, sales
        forced, self._possible = _forced(inputs), _possible_output(inputs)
        has_lanes = any_along(inputs.max_shipped, 1, 2, 3)
        self.is_linked = has_lanes | inputs.recipe.any(axis=0) | inputs.recipe.any(axis=1)
        self._owed = _owed_before(inputs, sales)
        by_store = _fits(inputs.storage, inputs.volume[:, None, None])[..., None] + sales + self._owed
        self.make = np.minimum(np.maximum(wanted, forced[..., None]), np.minimum(self._possible[..., None], by_store))
        self.are_proven = True

        asked_for = _least_stock(inputs).sum(axis=(1, 2)) + inputs.cover.sum(axis=1)
        needed = sales.max(axis=3).sum(axis=(1, 2)) + inputs.initial_owed.sum(axis=1) + asked_for
        # Units shipped for one scenario may stand in the wrong place for another, so each scenario may need its own.
        copies = np.where(has_lanes & inputs.shares_decisions, inputs.sizes[4], 1)
        stock, all_forced = inputs.initial_stock.sum(axis=1), forced.sum(axis=(1, 2))
        self.units = stock + needed + all_forced

        order = inputs_first(inputs.recipe) if inputs.has_recipes else []
        # Making a product may pay just to be rid of inputs that the plan cannot help having.
        unwanted, ridding = stock + all_forced + asked_for, np.zeros(len(stock))
        for i in order:
            ridding[i] = _fits(unwanted, inputs.recipe[i])[inputs.recipe[i] > 0].sum()
            unwanted[i] += ridding[i]
        made = np.zeros(len(stock))
        for i in [*reversed(order), *(i for i in np.flatnonzero(has_lanes).tolist() if i not in order)]:
            may_rid = bool(inputs.recipe[i].any()) and _ridding_may_pay(inputs, i, bool(has_lanes[i]))
            useful = copies[i] * (needed[i] + _times(inputs.recipe[:, i], made).sum()) + may_rid * ridding[i]
            most = self._fits_the_company(i)
            stands_alone = not (may_rid or has_lanes[i] or inputs.recipe[:, i].any())
            make = self.make[i] if stands_alone else np.minimum(most, np.maximum(useful, forced[i]))[..., None]
            total = useful + all_forced[i]
            if wastes or (may_rid and inputs.shares_decisions):
                # No argument limits what is of use here; only the plants themselves do.
                is_guess = np.isinf(most) & (not must_be_proven)
                self.are_proven &= not is_guess.any()
                make, total = np.where(is_guess[..., None], make, most[..., None]), np.inf
            self.make[i] = make
            made[i] = min(total, self.make[i].max(axis=2).sum())
            self.units[i] = np.inf if wastes else stock[i] + useful + made[i]

    def _fits_the_company(self, i: int) -> Floats:
        """[j,t]: all that is made in a period is stored, sold, delivered or used somewhere."""
        inputs = self._inputs
        space = _fits(inputs.storage, inputs.volume[i]).sum(axis=0)
        taken = (self._sales[i] + self._owed[i]).max(axis=2).sum(axis=0)
        used = _times(inputs.recipe[:, i, None], self.make.max(axis=3).sum(axis=1)).sum(axis=0)
        return np.minimum(self._possible[i], space + taken + used)


def _ridding_may_pay(inputs: Inputs, i: int, has_lanes: bool) -> bool:
    """Whether a unit of the product that is never needed may cost less, or take less room, than its inputs would."""
    recipe = inputs.recipe[i]
    holding = inputs.holding_cost[i].min(axis=0, keepdims=True) if has_lanes else inputs.holding_cost[i]
    cost = inputs.unit_cost[i].min(axis=1) + _to_the_end(holding[None])[0]
    saves_money = (cost < _to_the_end(np.einsum("n,njts->jts", recipe, inputs.holding_cost)[None])[0]).any()
    saves_space = recipe @ inputs.volume > (0 if has_lanes else inputs.volume[i])
    is_capped = any(
        (limit.applies(inputs)[recipe > 0] if PRODUCT in limit.keys else limit.applies(inputs)).any()
        for limit in LIMITS.values()
        if (limit.is_exact or not limit.is_minimum) and any(term.schedule == "stock" for term in limit.counts)
        if saves_space or limit is not STORAGE
    )
    return bool(saves_money or is_capped)


def _forced(inputs: Inputs) -> Floats:
    """[i,j,t]: production that cannot be cut, if there is any."""
    return np.max([inputs.min_make, inputs.min_batch, LIMITS["pinned_make"].figure(inputs).max(axis=3)], axis=0)


def _least_stock(inputs: Inputs) -> Floats:
    """[i,j,t], in the scenario that asks for the most."""
    return np.maximum(inputs.min_stock, LIMITS["pinned_stock"].figure(inputs).max(axis=3))


def leaves_unsold(inputs: Inputs) -> Flags:
    """Where [i,j,t] units may leave a store without being sold: shipped, used in a recipe, or owed from before."""
    leaves = inputs.max_shipped.any(axis=2) | any_along(inputs.recipe, 0)[:, None, None]
    leaves[..., 0] |= inputs.initial_owed > 0
    return leaves


def waste_can_pay(inputs: Inputs) -> bool:
    """Whether lowering one scenario's profit can raise the objective."""
    weight, probability = inputs.settings.risk_weight, inputs.probability
    if inputs.settings.risk_measure == RiskMeasure.CVAR:
        return weight > 1 and probability.max() < 1
    return bool(2 * weight * (1 - probability[probability > 0].min()) > 1)


def highest_reach(inputs: Inputs, response: Response) -> Floats:
    """The most that each seller's demand curve [i,j,t] gives at any allowed price."""
    lowest, highest = inputs.price_range
    if not inputs.has_common_price:
        return curve_demand(inputs, lowest, answer_to(inputs, highest).lowest_price)
    at_knots = (
        inputs.base_demand[..., None]
        - inputs.own_slope[..., None] * response.price[:, None]
        + inputs.cross_slope[..., None] * response.rival_price[:, None]
    )
    return np.maximum(at_knots.max(axis=-1), 0)


def _possible_output(inputs: Inputs) -> Floats:
    """[i,j,t]: what the production limit, machines, lines and crews each allow if one product has them to itself."""
    machine_time = np.maximum(inputs.machine_capacity - inputs.setup_hours, 0)
    by_machine = _fits(machine_time, inputs.machine_hours.min(axis=1)[:, None, None])
    line_time = np.maximum(inputs.line_capacity - inputs.line_setup_hours[..., None], 0)
    by_lines = _fits(line_time, inputs.line_hours[..., None]).min(axis=2, initial=np.inf)
    crew_time = _times(inputs.working_hours + inputs.overtime_limit, inputs.worker_range[1])
    by_crews = _fits(crew_time, inputs.labour_hours[:, None, :, None]).sum(axis=2)
    return np.min([inputs.max_make, by_machine, by_lines, by_crews], axis=0)


def _fits(available: Floats, each: Floats) -> Floats:
    available, each = np.broadcast_arrays(available, each)
    return np.divide(available, each, out=np.full(each.shape, np.inf), where=each > 0)


def _times(first: Floats, second: Floats) -> Floats:
    """0 times unlimited is 0."""
    first, second = np.broadcast_arrays(first, second)
    return np.multiply(first, second, out=np.zeros(first.shape), where=(first > 0) & (second > 0))


def _to_the_end(amounts: Floats) -> Floats:
    """The sum over this period and all later ones, for [i,j,t,s]."""
    return amounts[:, :, ::-1].cumsum(axis=2)[:, :, ::-1]


def _owed(inputs: Inputs, sales: Floats) -> Floats:
    """The most backlog at the end of each period."""
    owed = np.minimum(inputs.max_backlog[..., None], inputs.initial_owed[..., None, None] + sales.cumsum(axis=2))
    owed[:, :, -1] = 0
    return owed


def _owed_before(inputs: Inputs, sales: Floats) -> Floats:
    owed = np.roll(_owed(inputs, sales), 1, axis=2)
    owed[:, :, 0] = inputs.initial_owed[..., None]
    return owed


def _stock_asked_for(inputs: Inputs) -> Floats:
    """[i,j,t]. One plant may hold all of the company's cover."""
    return np.maximum(_least_stock(inputs), inputs.cover[:, None])


def useful_output(inputs: Inputs, sales: Floats) -> Floats:
    """For a product that stands alone: backlog to clear, all that can still be sold, and the most stock to come."""
    still_to_hold = np.maximum.accumulate(_stock_asked_for(inputs)[:, :, ::-1], axis=2)[:, :, ::-1]
    return _owed_before(inputs, sales) + _to_the_end(sales) + still_to_hold[..., None]


def _affordable(money: float, expected_cost: Floats) -> Floats:
    """Waste that costs nothing changes nothing, so some optimal plan has none."""
    return money / np.where(expected_cost > 0, expected_cost, np.inf)


def without_idle_prices(inputs: Inputs) -> Inputs:
    """The same problem without the prices above which no plant sells, since those only help the rivals."""
    lowest, highest = inputs.price_range
    intercept = inputs.base_demand + inputs.cross_slope * answer_to(inputs, highest).lowest_price[:, None]
    choke = _fits(intercept, inputs.own_slope).max(axis=1, keepdims=True)
    useful = inputs.on_price_step(np.clip(choke, lowest, highest), np.ceil)
    useful = np.where(any_along(inputs.price_rules.ties, 1)[:, None, None], inputs.max_price, useful)
    return replace(
        inputs.with_arrays(max_price=useful), settings=replace(inputs.settings, oversupply_penalty=inputs.penalty)
    )
