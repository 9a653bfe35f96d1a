import numpy as np
import pytest

from model.case.inputs import Inputs
from model.solve.clock import Clock
from model.solve.feasibility.existence import any_plan
from model.solve.jobs import refuse_with_reasons
from model.solve.outcomes import NoPlanExists, SolveOptions
from model.solve.solving import solve
from tests.support.cases import known_case, small_case
from tests.support.in_process import Recorder, solved
from tests.support.random_cases import FEATURES, random_case

LATE = ("*", "period 2", "*")


def refusal(case):
    recorder = Recorder(case)
    model = recorder.board().model
    if any_plan(model, Clock()) is not None:
        return None
    refuse_with_reasons(case, model, recorder.channel, Clock())
    return recorder.refusal


def eased(case, changes):
    for change in changes:
        *others, last = change.key
        # A commitment that is short in every scenario is named once.
        for name in case.names["scenario"] if last == "*" else [last]:
            case = case.with_entries(change.parameter, {(*others, name): change.needed})
    return case


@pytest.mark.parametrize(
    ("figures", "parameter", "needed", "words"),
    [
        (
            {"machine_hours": 2, "machine_capacity": 50, "min_sales": {LATE: 80}},
            "machine_capacity",
            110,
            "plant 1 is 60 machine hours short in period 2 to meet the committed sales of product 1 in period 2",
        ),
        (
            {"labour_hours": 1, "working_hours": 10, "max_workers": 2, "min_sales": {LATE: 50}},
            "overtime_limit",
            5,
            "level 1 at plant 1 is 10 hours short in period 2",
        ),
        (
            {"labour_hours": 1, "working_hours": 10, "max_workers": 0, "min_sales": {LATE: 25}},
            "max_workers",
            3,
            "25 hours short",
        ),
        ({"max_make": 10, "min_stock": {("*", "*", "period 2"): 50}}, "max_make", 40, "the minimum stock of product 1"),
        ({"initial_stock": 130, "storage": 20}, "storage", 30, "10 units of storage space short in period 1"),
        ({"min_price": 30, "min_sales": {LATE: 60}}, "min_price", 20, "from 30 to 20"),
        (
            {"scenarios": 3, "min_sales": {LATE: 120}},
            "min_sales",
            100,
            "20 units of the committed sales of product 1 in period 2 cannot",
        ),
    ],
)
def test_one_shortage_is_one_change_of_just_enough(figures, parameter, needed, words):
    case = small_case(periods=2, **figures)
    (change,) = refusal(case).changes
    assert (change.parameter, change.needed) == (parameter, needed)
    assert words in change.explanation
    assert refusal(eased(case, [change])) is None


def test_when_promising_less_is_the_fewest_the_way_to_keep_the_promise_is_the_alternative():
    error = refusal(small_case(min_price=30, max_make=50, min_sales=60))
    assert [(change.parameter, change.needed) for change in error.changes] == [("min_sales", 40)]
    assert {(change.parameter, change.needed) for change in error.alternatives} == {("max_make", 60), ("min_price", 20)}


def test_the_overcommitted_steel_mill_is_explained():
    with pytest.raises(NoPlanExists) as caught:
        solve(known_case("steel-overcommitted"), SolveOptions(time_limit=300))
    (hours,), (promise,) = caught.value.changes, caught.value.alternatives
    assert "21.0215 hours short in P2 to meet the committed sales of bands in P2" in hours.explanation
    assert promise.parameter == "min_sales"


@pytest.mark.parametrize("seed", range(12))
def test_either_set_of_changes_lets_a_plan_exist(seed):
    case = random_case(
        seed,
        [
            feature
            for n, feature in enumerate(FEATURES)
            if feature == "commitments" or np.random.default_rng([seed, n]).random() < 0.3
        ],
    )
    case = case.with_entries(
        "min_sales", dict.fromkeys(case.entries["min_sales"], 1.2 * Inputs.of(case).base_demand.sum(axis=1).max())
    )
    error = refusal(case)
    assert error.changes
    assert len(error.changes) <= len(error.alternatives or error.changes)
    for changes in filter(None, (error.changes, error.alternatives)):
        assert refusal(eased(case, changes)) is None


@pytest.mark.parametrize(("committed", "price"), [(70, 30), (69.99, 30.01)])
def test_a_plan_is_found_when_a_commitment_leaves_a_narrow_range_of_prices(committed, price):
    # Our demand is 40 + P while the rival can follow us up, and 100 − P once it is stuck at 60: it peaks at 30.
    rival = {"rivals": 1, "rival_base_demand": 0, "rival_own_slope": 1, "rival_cross_slope": 4, "rival_max_price": 60}
    case = small_case(**rival, base_demand=40, own_slope=1, cross_slope=1, max_price=90, min_sales=committed)
    assert solved(case).objective == pytest.approx(committed * price)
    assert refusal(case.with_entries("min_sales", {("*", "*", "*"): 70.001})) is not None
