import pickle
from itertools import permutations

import numpy as np
import pytest

from model.case.case import Case
from model.case.inputs import Inputs
from model.case.schema import COLUMNS, TABLES
from tests.support.cases import small_case


def test_the_entry_that_names_more_keys_wins_in_any_order():
    entries = [(("*", "*"), 1.0), (("plant 2", "*"), 2.0), (("plant 2", "period 1"), 3.0)]
    for order in permutations(entries):
        case = small_case(plants=2, periods=2, storage=dict(order))
        assert case.values("storage").tolist() == [[1, 1], [3, 2]]
        assert case.resolved("storage").entry_at((1, 1)) == ("plant 2", "*")


def test_a_cell_without_an_entry_has_the_default_or_is_missing():
    case = small_case(periods=2, working_hours={("*", "period 1"): 8})
    assert np.isnan(case.values("working_hours")[0, 1])
    assert case.values("storage").tolist() == [[np.inf, np.inf]]
    assert case.resolved("storage").entry_at((0, 0)) is None


def test_an_edit_leaves_the_original_and_its_values_alone():
    case = small_case(wage=5)
    assert case.values("wage").item() == 5
    edited = case.with_entries("wage", {("plant 1", "*", "*", "*"): 7})
    assert (case.values("wage").item(), edited.values("wage").item()) == (5, 7)
    assert edited.with_entries("wage", {("plant 1", "*", "*", "*"): None}) == case
    assert pickle.loads(pickle.dumps(edited)) == edited


def test_an_unknown_parameter_is_refused():
    with pytest.raises(ValueError, match="wages"):
        Case(entries={"wages": {}})


def test_parameter_names_are_unique():
    assert len(COLUMNS) == sum(len(table.columns) for table in TABLES.values())


def test_the_price_range_is_what_all_plants_and_the_step_allow():
    lowest = {("*", "plant 1", "*"): 0.21, ("*", "plant 2", "*"): 0.3}
    case = small_case(plants=2, min_price=lowest, max_price=0.7, settings={"price_step": 0.1})
    assert np.ravel(Inputs.of(case).price_range) == pytest.approx([0.3, 0.3, 0.7, 0.7])


def test_the_automatic_penalty_is_twice_the_highest_price_in_any_units():
    inputs = Inputs.of(small_case(max_price=50))
    assert inputs.penalty == 100
    assert inputs.rescaled(money=1000, quantity=10).penalty == pytest.approx(10_000)
