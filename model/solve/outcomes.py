"""What a caller asks of a solve, hears while it runs, and gets when it ends without a plan."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from model.case.resolution import Key
from model.plan.plan import Formulation, relative_gap
from model.text.wording import without_isolation


@dataclass(frozen=True, kw_only=True)
class SolveOptions:
    formulation: Formulation = Formulation.EXACT
    time_limit: float = 60.0
    """Wall-clock seconds, model building included."""
    gap: float = 0.005

    def __post_init__(self) -> None:
        if not self.time_limit > 0:
            raise ValueError(f"The time limit must be above 0, not {self.time_limit}.")
        if not 0 <= self.gap < math.inf:
            raise ValueError(f"The gap must be 0 or more, not {self.gap}.")


@dataclass(frozen=True)
class Progress:
    seconds: float
    objective: float | None
    """Of the best audited plan so far."""
    bound: float | None

    @property
    def gap(self) -> float | None:
        return None if self.objective is None or self.bound is None else relative_gap(self.objective, self.bound)


@dataclass(frozen=True)
class CellChange:
    """A change to one cell of the case. Together, those of a `NoPlanExists` let a plan exist."""

    parameter: str
    key: Key
    current: float
    needed: float
    explanation: str


class NoPlanExists(Exception):
    """Proven: no plan keeps every rule, at any allowed price."""

    def __init__(self, changes: Iterable[CellChange] = (), alternatives: Iterable[CellChange] = ()) -> None:
        self.changes = tuple(changes)
        """The fewest changes found that let a plan exist; empty if time ran out before any were found."""
        self.alternatives = tuple(alternatives)
        """Another such set, if there is one: promising less instead of adding capacity, or the reverse."""
        super().__init__(self.changes, self.alternatives)

    def __str__(self) -> str:
        lines = ["No plan exists at any allowed price."]
        for heading, changes in (("One would exist with:", self.changes), ("Or instead:", self.alternatives)):
            if changes:
                lines += [heading, *(f"- {change.explanation}" for change in changes)]
        return without_isolation("\n".join(lines))


class NoPlanFound(Exception):
    """The solve was stopped or ran out of time before its first plan. One may still exist."""


class CannotSettle(NoPlanFound):
    """No plan keeps every rule with the given prices, set-ups and workers."""


class SolverFailure(Exception):
    """Our own fault: the solver crashed, or its answer failed the audit, before there was a plan to keep."""

    @property
    def reason(self) -> str:
        """Without the traceback that may follow it."""
        return str(self).partition("\n")[0]
