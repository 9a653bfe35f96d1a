"""The case as it looks to a planner who does not foresee the rivals' answer."""

from dataclasses import replace
from itertools import product

from model.case.case import Case
from model.case.declarations import Dimension
from model.case.edits.names import delete
from model.case.inputs import Inputs
from model.case.schema import TABLE_OF
from model.market.rivals import answer_to


def with_rivals_standing_still(case: Case) -> Case:
    """Rivals who keep the prices and sales with which they answer the middle of the company's price range."""
    inputs = Inputs.of(case)
    lowest, highest = inputs.price_range
    answer = answer_to(inputs, (lowest + highest) / 2)
    price, sales = answer.price.swapaxes(1, 2), answer.sales.swapaxes(1, 2)
    keys = list(product(*(case.names[key] for key in TABLE_OF["rival_base_demand"].keys)))
    # A fixed price, on a curve that gives just those sales there and takes no notice of ours.
    frozen = {
        "rival_min_price": price,
        "rival_max_price": price,
        "rival_base_demand": sales + inputs.rival_own_slope * price,
    }
    entries = {name: dict(zip(keys, values.ravel().tolist(), strict=True)) for name, values in frozen.items()}
    return replace(case, entries={**case.entries, **entries, "rival_cross_slope": {}, "rival_capacity": {}})


def without_rivals(case: Case) -> Case:
    return delete(case, Dimension.RIVAL, case.names[Dimension.RIVAL])
