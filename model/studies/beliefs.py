"""The case as it looks to a planner who does not foresee the rivals' answer."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

import numpy as np

from model.arrays import Floats
from model.case.case import Case
from model.case.declarations import DemandForm
from model.case.dimensions import Dimension
from model.case.edits.names import delete
from model.case.inputs import Inputs
from model.case.schema import TABLE_OF
from model.market.rivals import answer_to

_NEXT_TO_NOTHING = 1e-6


def with_rivals_standing_still(case: Case) -> Case:
    """Rivals who keep the prices and sales with which they answer the middle of the company's price range."""
    inputs = Inputs.of(case)
    lowest, highest = inputs.price_range
    answer = answer_to(inputs, (lowest + highest) / 2)
    price, sales = answer.price.swapaxes(1, 2), answer.sales.swapaxes(1, 2)
    if case.demand_form is not DemandForm.CURVES:
        sells = ~np.isnan(inputs.rival_list_price)
        given = {
            "rival_expected_price": np.where(sells & (price > 0), price, np.nan),
            "rival_units": np.where(np.isnan(inputs.rival_units) | ~sells, np.nan, np.maximum(sales, _NEXT_TO_NOTHING)),
        }
        cleared = ("rival_follows", "rival_capacity", "rival_min_price", "rival_max_price")
        return _with_figures(case, given, cleared)
    # A fixed price, on a curve that gives just those sales there and takes no notice of ours.
    frozen = {
        "rival_min_price": price,
        "rival_max_price": price,
        "rival_base_demand": sales + inputs.rival_own_slope * price,
    }
    return _with_figures(case, frozen, ("rival_cross_slope", "rival_capacity"))


def _with_figures(case: Case, figures: Mapping[str, Floats], cleared: Iterable[str]) -> Case:
    """NaN gives no entry."""
    entries = {**case.entries, **{parameter: {} for parameter in cleared}}
    for parameter, values in figures.items():
        table = TABLE_OF[parameter]
        cells = np.argwhere(~np.isnan(values) & case.applies(table)).tolist()
        entries[parameter] = {case.key_at(table.keys, cell): float(values[*cell]) for cell in cells}
    return replace(case, entries=entries)


def without_rivals(case: Case) -> Case:
    return delete(case, Dimension.RIVAL, case.names[Dimension.RIVAL])
