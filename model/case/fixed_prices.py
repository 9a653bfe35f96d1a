"""A case in which the prices are given."""

from dataclasses import replace

import numpy as np

from model.arrays import Floats
from model.case.case import Case
from model.case.inputs import Inputs
from model.case.schema import TABLE_OF


def with_fixed_prices(case: Case, price: Floats) -> Case:
    """The same case at these prices [i,j,t], whatever its bounds, rules and price step say."""
    inputs, keys = Inputs.of(case), TABLE_OF["min_price"].keys
    fixed = {case.key_at(keys, cell): float(value) for cell, value in np.ndenumerate(price) if inputs.is_sold[cell[0]]}
    entries = {
        **case.entries,
        "min_price": fixed,
        "max_price": fixed,
        "max_rise": {},
        "max_cut": {},
        "pinned_price": {},
    }
    return replace(case, entries=entries).with_settings(oversupply_penalty=inputs.penalty, price_step=0.0)


def has_list_prices(case: Case) -> bool:
    """Whether every product that is sold has one in every period."""
    is_missing = np.isnan(case.values("list_price")) & case.applies(TABLE_OF["list_price"])
    return bool(case.entries["list_price"]) and not is_missing.any()


def at_list_prices(case: Case) -> Case:
    inputs = Inputs.of(case)
    return with_fixed_prices(case, np.broadcast_to(inputs.list_price[:, None], inputs.min_price.shape))
