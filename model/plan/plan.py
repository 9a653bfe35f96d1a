"""The Plan: audited schedules, the case that they answer, and how far they are proven."""

from dataclasses import dataclass
from enum import StrEnum

from model.arrays import Floats
from model.case.case import Case
from model.case.resolution import Key
from model.plan.schedules import Schedules

_DUST = 1e-6


class Formulation(StrEnum):
    EXACT = "exact"
    PUBLISHED = "published"


class Ending(StrEnum):
    """Why a solve ended."""

    GAP_REACHED = "gap_reached"
    TIME_LIMIT = "time_limit"
    STOPPED = "stopped"
    NO_GAIN = "no_gain"
    """Neither the plan nor the bound was improving any more."""
    SOLVER_FAILED = "solver_failed"
    """A solver process died; this is the best plan that had been found."""

    @property
    def status(self) -> str:
        """The word in plan_summary.csv: optimal, time_limit or stopped."""
        return {Ending.GAP_REACHED: "optimal", Ending.TIME_LIMIT: "time_limit"}.get(self, "stopped")


@dataclass(frozen=True)
class BindingLimit:
    """A limit that holds the plan back, named by the cell that sets it."""

    parameter: str
    """That of a `Limit`, or min_price or max_price."""
    key: Key
    """By the limit's keys, with `ALL` for scenarios and for plants that share a price bound."""
    worth: float
    """The objective gained by easing it one unit, set-ups and workers as planned: one more machine hour, unit of
    space or hour of the whole crew, or a price bound moved outwards by 1. It is a rate, good for a small change."""


@dataclass(frozen=True, eq=False)
class Claim:
    """What the published formulation believed before its solution was settled. It is not a feasible plan."""

    objective: float
    revenue: Floats
    """The revenue that it booked [i,j,t,s]."""
    schedules: Schedules


@dataclass(frozen=True, eq=False, kw_only=True)
class Plan:
    case: Case
    schedules: Schedules
    objective: float
    """As the audit recomputed it."""
    bound: float | None
    """A proven upper limit on the objective of any plan for the case, if there is one."""
    ending: Ending
    seconds: float
    formulation: Formulation = Formulation.EXACT
    binding_limits: tuple[BindingLimit, ...] | None = None
    """The most valuable first; None if the solve ended before they were worked out."""
    forgone_profit: float | None = None
    """Expected profit that these prices, set-ups and workers could add with no scenario worse off, and which the
    plan gives up only to narrow the spread; None if the solve ended before it was worked out."""
    claim: Claim | None = None
    at_list_prices: "Plan | None" = None
    """The best plan found at today's prices, if one was sought. Its case has them fixed, and its bound is for that."""
    without_pins: "Plan | None" = None
    """The best plan found for the case without its pins, if it has any."""
    owes_unsold_units: bool = False
    """Whether it was saved before the rule that only what was sold can be owed, and breaks it."""

    @property
    def gap(self) -> float | None:
        return None if self.bound is None else relative_gap(self.objective, self.bound)


def relative_gap(objective: float, bound: float) -> float:
    return (bound - objective) / max(abs(objective), 1)


def is_within_margin(first: Plan, second: Plan) -> bool:
    """Whether a longer solve of the plan that is behind could put it ahead."""
    behind, ahead = sorted((first, second), key=lambda plan: plan.objective)
    return behind.bound is None or relative_gap(ahead.objective, behind.bound) > _DUST
