"""Rows that every plan keeps anyway, but that tighten the link between set-ups and sales for HiGHS."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from pyomo.core import ConcreteModel

from model.arrays import Flags, Floats
from model.formulation.components import add_rows, previous
from model.formulation.operations import Operations


def setup_cover(o: Operations, most_sales: Floats, where: Flags, span: int) -> ConcreteModel:
    """Sales from t to l come from earlier stock, elsewhere or backlog until the first set-up among those periods.

    These are the (l,S) inequalities of Barany, Van Roy and Wolsey, for each marked product, plant and first period
    [i,j,t], over up to `span` periods, when sales never exceed `most_sales` [i,j,t,s].
    """
    periods = o.inputs.sizes[3]
    block = ConcreteModel()
    has_rows = np.broadcast_to((where & o.inputs.is_sold[:, None, None])[..., None], o.sales.shape)
    initial_stock = o.inputs.initial_stock[..., None, None] * (np.arange(periods) == 0)[:, None]
    for length in range(1, min(span, periods) + 1):
        starts = np.s_[:, :, : periods - length + 1]
        most = sliding_window_view(most_sales, length, axis=2)
        sales, setup, *elsewhere = (
            sliding_window_view(each, length, axis=2)
            for each in (o.sales, o.setup[..., None], o.bought, o.received, o.backlog)
        )
        add_rows(
            block,
            f"setup_cover_{length}",
            has_rows[starts],
            (1, sales),
            (-most[..., ::-1].cumsum(axis=-1)[..., ::-1], setup),
            *((-1, terms) for terms in (*elsewhere, previous(o.stock)[starts])),
            at_most=initial_stock[starts],
        )
    return block
