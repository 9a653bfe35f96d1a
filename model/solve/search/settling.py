"""Settles the search's decisions: in one LP, or in a vast case for a group of products at a time."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from model.arrays import Floats
from model.case.dimensions import PRODUCT
from model.solve.clock import Clock
from model.solve.highs import Basis, Simplex
from model.solve.parts import Whole
from model.solve.plan_model import Decisions, PlanModel, Point
from model.solve.program import ABSENT
from model.solve.search.regions import product_groups
from model.solve.search.rounding import completed, fitting_setups, round_workers

_GROUP_COLUMNS = 10_000
# How far prices go towards the lowest when commitments cannot be met without.
_CAUTION = (0, 0.02, 0.1, 0.4, 1)


def settled(model: PlanModel, decisions: Decisions, before: Point, levels: Floats, clock: Clock) -> Point | None:
    """For the decisions of a solution near an earlier point, whose columns `levels` begin with the model's."""
    if model.is_vast:
        return in_groups(model, model.whole(decisions), levels[: len(model.program.gain)], clock)
    return model.settle_whole(decisions, clock, model.start_from(before, decisions))


def filled_in(
    model: PlanModel, decisions: Decisions, levels: Floats | None, clock: Clock, near: Basis | None = None
) -> Point | None:
    """For decisions of which some are open. `levels` are a guess at the columns, which need not keep the rules."""
    if model.is_vast and not np.isnan(decisions.setup).any():
        return in_groups(model, decisions, np.zeros(len(model.program.gain)) if levels is None else levels, clock)
    return completed(model, decisions, clock, near)


def any_completion(model: PlanModel, price: Floats, setup: Floats, levels: Floats | None, clock: Clock) -> Point | None:
    """A plan with these prices and set-ups if they allow one; else with other set-ups, and then at lower prices."""
    inputs = model.inputs
    for caution in _CAUTION if inputs.min_sales.any() else _CAUTION[:1]:
        lower = inputs.allowed_prices(inputs.on_price_step(price + caution * (inputs.price_range[0] - price), np.floor))
        for decisions in _with_other_setups(model, replace(model.undecided(lower), setup=setup), clock):
            if point := filled_in(model, decisions, levels, clock):
                return point
    return None


def _with_other_setups(model: PlanModel, decisions: Decisions, clock: Clock) -> Iterator[Decisions]:
    """As they are, then with fewer, with more, and with any."""
    yield decisions
    fewer = fitting_setups(model, decisions, clock)
    if fewer is not None:
        yield replace(decisions, setup=fewer)
    yield replace(decisions, setup=np.where(decisions.setup == 1, 1, np.nan))
    yield model.undecided(decisions.price)


def in_groups(model: PlanModel, decisions: Decisions, levels: Floats, clock: Clock) -> Point | None:
    """Good operations, though not the best. None does not mean that there are none.

    While one group is solved, those still to come stand at their `levels`. What these leave of a shared limit, or
    take beyond it, is shared out among the groups.
    """
    program, product = model.at(decisions), model.places(PRODUCT)
    whole = Whole(program, np.clip(levels, program.lower, program.upper))
    is_shared_limit, size = np.isinf(program.row_lower) & np.isfinite(program.row_upper), abs(program.matrix)
    groups = product_groups(model.inputs, len(program.gain) / _GROUP_COLUMNS, np.random.default_rng(0))
    is_to_come = product != ABSENT
    excess = np.where(is_shared_limit, whole.activity - program.row_upper, 0) / np.maximum(size @ is_to_come, 1e-30)
    for group in groups:
        is_free = np.append(group, True)[product]
        is_to_come &= ~is_free
        part = whole.part(is_free)
        credit = excess[part.rows] * (size[part.rows] @ is_to_come)
        for extra in (credit, np.maximum(credit, 0)):
            simplex = Simplex(replace(part.program, row_upper=part.program.row_upper + extra))
            if (solution := simplex.solve(clock)) is not None:
                break
        if solution is not None and group is groups[-1] and model.inputs.settings.whole_workers:
            workers = part.own_columns(model.columns["workers"]).ravel()
            solution = simplex.solve(clock) if round_workers(simplex, workers, clock) else None
        if solution is None:
            return None
        whole.take_over(part, solution.values)
    return model.point_at(decisions.price, whole.values, None)
