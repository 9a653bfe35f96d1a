"""Rows that every plan keeps anyway, but that tighten the link between set-ups and sales for HiGHS."""

import numpy as np
from pyomo.core import ConcreteModel

from model.arrays import Flags, Floats
from model.formulation.components import Expression, add_constraints, total
from model.formulation.operations import Operations


def setup_cover(o: Operations, most_sales: Floats, where: Flags, span: int) -> ConcreteModel:
    """Sales from t to l come from earlier stock, elsewhere or backlog until the first set-up among those periods.

    These are the (l,S) inequalities of Barany, Van Roy and Wolsey, for each marked product, plant and first period
    [i,j,t], over up to `span` periods, when sales never exceed `most_sales` [i,j,t,s].
    """
    periods, scenarios = o.inputs.sizes[3:]
    fits = np.arange(periods)[:, None] + np.arange(span) < periods

    def rule(i: int, j: int, t: int, further: int, s: int) -> Expression:
        run = i, j, slice(t, t + further + 1)
        still_to_sell = most_sales[*run, s][::-1].cumsum()[::-1]
        uncovered = total(
            (1, o.sales[*run, s]),
            (-still_to_sell, o.setup[run]),
            (-1, o.bought[*run, s]),
            (-1, o.received[*run, s]),
            (-1, o.backlog[*run, s]),
            (-1, o.stock[i, j, t - 1, s] if t else None),
        )
        return uncovered <= (0 if t else o.inputs.initial_stock.item(i, j))

    block = ConcreteModel()
    add_constraints(
        block,
        "setup_cover",
        np.stack([(where & o.inputs.is_sold[:, None, None])[..., None] & fits] * scenarios, axis=-1),
        rule,
    )
    return block
