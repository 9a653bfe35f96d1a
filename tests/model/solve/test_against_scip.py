"""Seeded random cases, solved here and by SCIP. Every bound that any method reports is checked, not just the last."""

import numpy as np
import pytest

from model.solve.clock import Clock
from model.solve.relaxation.descent import Descent
from tests.support.in_process import Recorder, solved
from tests.support.random_cases import FEATURES, random_case
from tests.support.scip import solve_with_scip


def mixture(seed):
    return tuple(np.array(FEATURES)[np.random.default_rng(seed).random(len(FEATURES)) < 0.45].tolist())


ALONE = [(seed, features) for seed, features in enumerate([(), *((feature,) for feature in FEATURES)])]
COMBINED = [(seed, mixture(seed)) for seed in range(100, 116)] + [(116, FEATURES)]


@pytest.mark.parametrize(
    ("seed", "features"), ALONE + COMBINED, ids=lambda value: "+".join(value) if isinstance(value, tuple) else None
)
def test_plans_and_bounds_agree_with_scip(seed, features):
    case = random_case(seed, features)
    reference, ours = solve_with_scip(case, nodes=400, gap=1e-5), Recorder(case, gap=5e-4)
    assert ours.search() is not reference.is_infeasible
    if reference.is_infeasible:
        return
    ours.prove()
    model = ours.board().model
    descent = Descent(model)
    cold_bounds = [descent.cool(30, Clock()) / model.units.money for _ in range(10)]

    size = max(abs(reference.objective), 1)
    assert [audit.violations for audit in ours.audits if audit.violations] == []
    assert reference.objective - 5e-4 * size <= ours.objective <= reference.bound + 1e-5 * size
    # SCIP's plans keep the rules only to within its tolerance; ours are audited.
    assert min(ours.bounds + cold_bounds) >= max(reference.objective - 1e-5 * size, ours.objective - 1e-7 * size)


def test_a_milp_that_starts_from_a_poor_plan_reports_no_bound_of_that_plan_alone():
    features = ("initial_stock", "commitments", "buying_in", "backlog", "production_limits", "no_capacity")
    case = random_case(244, features, (1, 2, 0, 2, 2, 1))
    ours = solved(case, gap=1e-3)
    assert min(ours.bounds) >= solve_with_scip(case, nodes=400).objective * (1 - 1e-6)
