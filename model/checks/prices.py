"""Rules that leave some price to choose."""

import math
from collections.abc import Iterator

import numpy as np

from model.arrays import Floats
from model.case.declarations import DemandForm
from model.case.dimensions import Dimension
from model.case.inputs import Inputs
from model.case.problems import Problem, Severity
from model.case.schema import TABLES
from model.case.settings import Pricing
from model.checks.subject import Subject, figure
from model.market.rivals import answer_to


def _bounds_suit_the_list_price(subject: Subject) -> Iterator[Problem]:
    """With a forecast, a bound that is not given is the list price."""
    lowest, highest = subject.case.values("min_price"), subject.case.values("max_price")
    if subject.case.demand_form is not DemandForm.CURVES:
        listed = subject.case.values("list_price")[:, None]
        cause = "The lowest price ({value}) for {cell} is above the list price, which is the highest if none is given."
        yield from subject.problems("min_price", np.isnan(highest) & (lowest > listed), cause, "Enter a highest price.")
        cause = "The highest price ({value}) for {cell} is below the list price, which is the lowest if none is given."
        yield from subject.problems("max_price", np.isnan(lowest) & (highest < listed), cause, "Enter a lowest price.")


def _plants_share_a_price(subject: Subject) -> Iterator[Problem]:
    lowest, highest = subject.inputs.min_price, subject.inputs.max_price
    if subject.case.settings.pricing != Pricing.COMMON or not lowest.size:
        return
    each_is_sound = (lowest <= highest).all(axis=1, keepdims=True)
    above_another = each_is_sound & (lowest > highest.min(axis=1, keepdims=True))
    for key, (i, j, t) in subject.entries_behind("min_price", above_another):
        other = int(highest[i, :, t].argmin())
        cause = (
            f"The plants' price ranges share no common price: {subject.cell('min_price', (i, j, t))} starts at "
            f"{figure(lowest[i, j, t])}, but {subject.case.names[Dimension.PLANT][other]} ends at "
            f"{figure(highest[i, other, t])}."
        )
        remedy = "Make the ranges overlap, or give each plant its own price (pricing = per_plant)."
        yield subject.problem("min_price", key, cause, remedy)


def _ranges_hold_a_price_step(subject: Subject) -> Iterator[Problem]:
    case, step = subject.case, subject.case.settings.price_step
    if not 0 < step < math.inf or not case.values("min_price").size:
        return
    lowest, highest = Inputs.of(case.with_settings(price_step=0)).price_bounds
    lowest_step, highest_step = subject.inputs.price_bounds
    for key, index in subject.entries_behind("min_price", (lowest <= highest) & (lowest_step > highest_step)):
        cause = (
            f"No multiple of the price step ({figure(step)}) lies between {figure(lowest[index])} and "
            f"{figure(highest[index])} for {subject.cell('min_price', index)}."
        )
        yield subject.problem("min_price", key, cause, "Widen the range or change the price step.")


def _rules_can_be_kept(subject: Subject) -> Iterator[Problem]:
    inputs = subject.inputs
    if not (subject.case.has_entries(TABLES["price_rules"]) and inputs.min_price.size):
        return
    lowest, highest = inputs.price_bounds
    if not (lowest <= highest).all():
        return
    low, high = inputs.price_rules.reachable(lowest, highest)
    for i in np.flatnonzero((low > high).any(axis=(1, 2))).tolist():
        t, j = np.argwhere((low > high)[i].T)[0].tolist()
        is_too_low = high[i, j, t] < lowest[i, j, t]
        parameter, cell = "max_rise" if is_too_low else "max_cut", np.zeros(inputs.max_rise.shape, dtype=bool)
        cell[i, t] = True
        if is_too_low:
            cause = f"it can rise to {figure(high[i, j, t])} at most, but the lowest price is {figure(lowest[i, j, t])}"
        elif low[i, j, t] > highest[i, j, t]:
            cause = (
                f"it can fall to {figure(low[i, j, t])} at most, but the highest price is {figure(highest[i, j, t])}"
            )
        else:
            cause = "no multiple of the price step is within reach of the starting price"
        remedy = "Allow a larger change, or change the price bounds or the starting price."
        yield from subject.problems(parameter, cell, f"No price for {{cell}} keeps the price rules: {cause}.", remedy)


def _rules_are_shares(subject: Subject) -> Iterator[Problem]:
    for parameter in ("max_rise", "max_cut"):
        shares = subject.case.values(parameter)
        cause = "A change of {value} is more than 100% of the price."
        remedy = "For 5%, enter 0.05 or 5%. For no limit, enter unlimited."
        yield from subject.problems(parameter, np.isfinite(shares) & (shares > 1), cause, remedy, Severity.WARNING)


def something_sells(subject: Subject) -> Iterator[Problem]:
    """Runs only on a case with no errors, since it needs the rivals' answer."""
    inputs = subject.inputs
    lowest, highest = inputs.price_range
    # The rivals' price never falls as ours rises, so no allowed price sells more than this.
    rival_price: Floats = answer_to(inputs, highest).lowest_price[:, None]
    most = inputs.base_demand - inputs.own_slope * lowest + inputs.cross_slope * rival_price
    priced_out = (most <= 0) & (inputs.base_demand > 0) & (inputs.demand.max(axis=2)[:, None] > 0)
    for key, index in subject.entries_behind("min_price", priced_out):
        cause = f"Nothing sells at any price from {figure(lowest[index])} up for {subject.cell('min_price', index)}."
        remedy = "Check that the price bounds and the demand curve use the same units."
        yield subject.problem("min_price", key, cause, remedy, Severity.WARNING)


RULES = (
    _bounds_suit_the_list_price,
    _plants_share_a_price,
    _ranges_hold_a_price_step,
    _rules_can_be_kept,
    _rules_are_shares,
)
