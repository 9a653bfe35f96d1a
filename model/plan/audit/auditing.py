"""The audit: every rule checked and the objective recomputed, by code that the solver does not share."""

from dataclasses import dataclass

import numpy as np

from model.case.inputs import Inputs
from model.plan.audit.accounts import Accounts, accounts_of
from model.plan.audit.rules import broken_rules
from model.plan.schedules import SCHEDULES, Schedules


@dataclass(frozen=True, eq=False, kw_only=True)
class Audit(Accounts):
    violations: tuple[str, ...]
    """A line for each broken rule, which names its worst place. Empty if the schedules pass."""


def audit(inputs: Inputs, schedules: Schedules) -> Audit:
    """Raises ValueError if the schedules are not of the case's size, since nothing can then be recomputed."""
    _require_shapes(inputs, schedules)
    # NaN and infinity are reported as violations, so numpy need not warn of them too.
    with np.errstate(invalid="ignore", over="ignore"):
        accounts = accounts_of(inputs, schedules)
        violations = tuple(broken_rules(inputs, schedules))
    if not violations and not np.isfinite(accounts.objective):
        violations = ("The objective is not a finite number.",)
    return Audit(**vars(accounts), violations=violations)


def _require_shapes(inputs: Inputs, schedules: Schedules) -> None:
    for name, values in schedules.arrays().items():
        if values.shape != (shape := inputs.shape(SCHEDULES[name].keys)):
            raise ValueError(f"The schedule {name} has the shape {values.shape}, but the case needs {shape}.")
