"""A declared limit as rows of the model."""

from collections.abc import Callable

import numpy as np
from pyomo.core import Block

from model.case.axes import aligned, joined
from model.case.inputs import Inputs
from model.case.schema import TABLE_OF
from model.formulation.components import Product, Terms, add_rows, exists
from model.plan.limits import Limit, Term
from model.plan.schedules import SCHEDULES


def add_limit(
    block: Block, limit: Limit, inputs: Inputs, terms_of: Callable[[str], Terms], easing: Terms | None
) -> None:
    """Σ counts − Σ supplies ≤ figure + easing, where that can bind. A minimum has ≥ figure − easing, or = if exact."""
    keys, shape = limit.row_keys, inputs.shape(limit.row_keys)
    figure = np.broadcast_to(aligned(limit.figure(inputs), limit.keys, keys), shape)
    can_bind = np.broadcast_to(aligned(limit.applies(inputs), limit.keys, keys), shape)
    if can_bind.any() and not limit.is_minimum:
        can_bind = can_bind & (limit.counted(inputs, lambda name: exists(terms_of(name)).astype(float)) > 0)

    def by_row(term: Term, sign: int) -> Product:
        """With the row's keys first."""
        variables, own = terms_of(term.schedule), SCHEDULES[term.schedule].keys
        each, theirs = (inputs.arrays[term.each], TABLE_OF[term.each].keys) if term.each else (np.ones(()), ())
        among = joined(keys, own, theirs)
        places = [among.index(key) for key in keys], range(len(keys))
        coefficients, variables = aligned(sign * each, theirs, among), aligned(variables, own, among)
        return np.moveaxis(coefficients, *places), np.moveaxis(variables, *places)

    parts = [*(by_row(term, 1) for term in limit.counts), *(by_row(term, -1) for term in limit.supplies)]
    if easing is not None:
        parts.append((1 if limit.is_minimum else -1, aligned(easing, limit.keys, keys)))
    side = "equal_to" if limit.is_exact else "at_least" if limit.is_minimum else "at_most"
    add_rows(block, limit.name, can_bind, *parts, **{side: figure})
