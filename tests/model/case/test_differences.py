from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from model.case.differences import ListChange, SettingChange, ValueChange, differences
from model.case.dimensions import Dimension
from model.case.schema import TABLE_OF
from tests.support.cases import small_case


def test_the_same_values_entered_differently_are_no_difference():
    case = small_case(periods=2)
    assert differences(case, case.with_entries("demand", {("*", "period 2", "*"): 1000.0})) == []


def test_one_change_for_many_cells_is_one_difference():
    case = small_case(products=3, plants=2, periods=4)
    after = case.with_entries("max_price", {("product 2", "*", "*"): 60.0}).with_settings(risk_weight=1)
    assert differences(case, after) == [
        SettingChange("risk_weight", 0, 1),
        ValueChange("max_price", ("product 2", "*", "*"), 50, 60),
    ]


def test_values_are_matched_by_name_when_the_lists_differ():
    before = small_case(periods=3, demand={("*", f"period {n}", "*"): float(n) for n in (1, 2, 3)})
    demand = {("*", "period 3", "*"): 3.0, ("*", "period 1", "*"): 7.0}
    after = replace(
        before,
        names={**before.names, Dimension.PERIOD: ("period 3", "new", "period 1")},
        entries={**before.entries, "demand": demand},
    )
    assert differences(before, after) == [
        ListChange(Dimension.PERIOD, ("new",), ("period 2",), True),
        ValueChange("demand", ("product 1", "period 1", "scenario 1"), 1, 7),
    ]


def test_cases_with_no_rival_in_common_differ_only_in_the_list():
    assert differences(small_case(), small_case(rivals=1)) == [ListChange(Dimension.RIVAL, ("rival 1",), (), False)]


@pytest.mark.parametrize("seed", range(20))
def test_applying_the_differences_gives_the_other_case(seed):
    random, case = np.random.default_rng(seed), small_case(products=3, plants=2, levels=2, periods=3, scenarios=2)
    axes = [case.names[key] for key in TABLE_OF["unit_cost"].keys]

    def random_case():
        shape = [random.choice([1, len(names)]) for names in axes]
        values = np.broadcast_to(random.choice([1.0, 2.0, 3.0], shape), [len(names) for names in axes])
        return case.with_entries("unit_cost", dict(zip(product(*axes), values.ravel().tolist(), strict=True)))

    before, after = random_case(), random_case()
    patched = dict(before.entries["unit_cost"])
    for change in differences(before, after):
        for key in product(*(names if name == "*" else [name] for name, names in zip(change.key, axes, strict=True))):
            assert patched[key] == change.before != change.after
            patched[key] = change.after
    assert patched == after.entries["unit_cost"]
