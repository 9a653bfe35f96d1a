"""The safety stock at the end of the plan."""

import numpy as np

from model.case.case import Case
from model.case.dimensions import PERIOD, PRODUCT
from model.case.edits.values import Changes, set_values


def with_closing_cover(case: Case) -> Case:
    """Make a dip in the last period cost the list price. Any less than the unit cost, and the plan ends empty."""
    if not case.names[PERIOD]:
        return case
    price, usual = case.values("list_price")[:, -1], case.values("shortfall_cost")[:, -1]
    covered = np.flatnonzero((case.values("cover_periods")[:, -1] > 0) & (price > usual))
    costs: Changes = {(case.names[PRODUCT][i], case.names[PERIOD][-1]): float(price[i]) for i in covered}
    return set_values(case, "shortfall_cost", costs)
