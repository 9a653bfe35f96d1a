"""Which bounds may be shown. One that a real plan beats is a false proof, and so a fault in Firstmove."""

import logging
import math
from dataclasses import replace
from enum import StrEnum

from model.plan.plan import Ending, Plan

_log = logging.getLogger(__name__)

SOLVER_TOLERANCE = 1e-6
"""The share by which HiGHS's tolerances may leave a bound below an audited plan."""


class BoundMethod(StrEnum):
    """A way to prove bounds. Those of one method share their code, and so their faults."""

    RELAXATION = "relaxation"
    MILP = "MILP"


class Bounds:
    """The bounds of one solve, held against its audited plans. A method that is beaten once is not believed again."""

    def __init__(self) -> None:
        self.refuted: frozenset[BoundMethod] = frozenset()
        self._lowest: dict[BoundMethod, float] = {}
        self._objective = -math.inf

    @property
    def best(self) -> float | None:
        return max(min(self._lowest.values()), self._objective) if self._lowest else None

    def add(self, bound: float, method: BoundMethod) -> None:
        if method not in self.refuted:
            self._lowest[method] = min(bound, self._lowest.get(method, math.inf))
            self._withdraw_beaten()

    def hold_against(self, objective: float) -> None:
        """Take note of a plan that has passed its audit."""
        self._objective = max(self._objective, objective)
        self._withdraw_beaten()

    def _withdraw_beaten(self) -> None:
        for method, bound in list(self._lowest.items()):
            if is_beaten(bound, self._objective):
                _log_false_proof(bound, self._objective, f"the {method}")
                self.refuted |= {method}
                del self._lowest[method]


def is_beaten(bound: float, objective: float) -> bool:
    return bound < objective - SOLVER_TOLERANCE * max(abs(objective), 1)


def held_against(plan: Plan, objective: float) -> Plan:
    """The plan, without its proof if another plan for the same case, with this objective, beats its bound."""
    if plan.bound is None or not is_beaten(plan.bound, objective):
        return plan
    _log_false_proof(plan.bound, objective, "an earlier solve")
    return replace(plan, bound=None, ending=without_proof(plan.ending))


def without_proof(ending: Ending) -> Ending:
    """A solve that ended on a false bound has not reached its gap."""
    return Ending.SOLVER_FAILED if ending is Ending.GAP_REACHED else ending


def _log_false_proof(bound: float, objective: float, source: str) -> None:
    _log.error(
        "False proof: an audited plan scores %(objective).10g, above the bound of %(bound).10g from %(source)s, "
        "so no bound from there is shown. The plan is valid. Please report this fault in Firstmove.",
        {"objective": objective, "bound": bound, "source": source},
    )
