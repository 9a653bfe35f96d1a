"""What a planner keeps: a case, the plans saved from it, and the answers to its what-ifs."""

from dataclasses import dataclass
from datetime import datetime

from model.case.case import Case
from model.plan.answers import WhatIfAnswers
from model.plan.import_mapping import ImportMapping
from model.plan.plan import Plan
from model.plan.plan_names import PlanNames


@dataclass(frozen=True, eq=False)
class SavedPlan:
    """A plan under a name. `plan.case` holds the inputs that produced it."""

    name: str
    plan: Plan
    created: datetime


@dataclass(frozen=True)
class Project:
    case: Case
    plans: tuple[SavedPlan, ...] = ()
    mapping: ImportMapping | None = None
    """How it was imported from the planner's own files, if it was."""
    answers: WhatIfAnswers | None = None
    """To the what-ifs, as last run."""
    former_names: frozenset[str] = frozenset()
    """Of plans that were deleted or renamed."""

    def plan_names(self) -> PlanNames:
        return PlanNames((saved.name for saved in self.plans), self.former_names)
