"""Commitments rule out the prices at which too little sells, which their multipliers alone would not see."""

import numpy as np

from model.arrays import Flags, Floats
from model.case.inputs import Inputs
from model.formulation.price_pieces import linear_demand
from model.market.response import Response

_HALVINGS = 30


def shortfall(reach: Floats, most_sold: Floats, min_sales: Floats) -> Floats:
    """By how much the sellers' reach [...,j,s] misses the commitments [...,s], in the worst scenario."""
    most = np.minimum(np.maximum(reach, 0), most_sold[..., None, :]).sum(axis=-2)
    return np.maximum(min_sales - most, 0).max(axis=-1)


def low_enough(inputs: Inputs, response: Response, prices: Floats) -> Floats:
    """The prices [n,i,j,t], each market's cut as little as lets it sell what is committed, if a cut can."""
    if not inputs.min_sales.any():
        return prices

    def falls_short(listed: Floats) -> Flags:
        rival_price = response.at(listed.min(axis=1))[0]
        reach = np.moveaxis(linear_demand(inputs, listed, rival_price[:, None]), 1, -1)
        reach = reach[..., None] * inputs.demand_factor[:, :, None, None]
        return shortfall(reach, inputs.most_sold[:, :, None], inputs.min_sales[:, :, None])[:, None] > 0

    high = np.moveaxis(prices, 0, -1)
    lowest = inputs.price_range[0][..., None]
    low = np.where(falls_short(high) & ~falls_short(lowest), lowest, high)
    for _ in range(_HALVINGS if (low < high).any() else 0):
        middle = (low + high) / 2
        is_short = falls_short(middle)
        low, high = np.where(is_short, low, middle), np.where(is_short, middle, high)
    return np.moveaxis(inputs.on_price_step(low, np.floor), -1, 0)
