import random

import numpy as np
import pytest

from model.case.dimensions import Dimension, keys_of
from model.case.edits.values import EditError
from model.case.settings import Settings
from model.case.wizard import Typical, new_case
from model.checks.checking import check, checked_inputs
from model.market.rivals import curve_demand


def names(*counts):
    return {key: [f"{key} {n}" for n in range(count)] for key, count in zip(keys_of("ijrkts"), counts, strict=True)}


@pytest.mark.parametrize("seed", range(30))
def test_any_answers_give_a_case_without_problems_that_sells_the_typical_quantity(seed):
    rng = random.Random(seed)
    counts = [rng.randint(key is not Dimension.RIVAL, 7) for key in keys_of("ijrkts")]
    typical = Typical(
        price=10 ** rng.uniform(-3, 9),
        sales=10 ** rng.uniform(-3, 7),
        rival_sales=10 ** rng.uniform(-3, 7),
        sales_lost_percent=rng.uniform(0.1, 100),
        scenario_spread_percent=rng.uniform(0, 100),
    )
    case = new_case(names(*counts), typical, Settings())
    assert check(case) == []
    inputs = checked_inputs(case)
    price = np.full(inputs.min_price.shape, typical.price)
    assert curve_demand(inputs, price, price[:, 0]).sum(axis=1) == pytest.approx(typical.sales)


@pytest.mark.parametrize("bad", [{"price": 0}, {"wage": -1}, {"scenario_spread_percent": 101}, {"sales": 1e20}])
def test_an_impossible_figure_is_refused(bad):
    with pytest.raises(EditError):
        new_case(names(1, 1, 1, 1, 1, 1), Typical(**bad), Settings())


def test_only_the_rivals_may_be_absent():
    with pytest.raises(EditError, match="at least one plant"):
        new_case(names(1, 0, 0, 1, 1, 1), Typical(), Settings())
