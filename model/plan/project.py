"""What a planner keeps: a case and the plans saved from it."""

from dataclasses import dataclass
from datetime import datetime

from model.case.case import Case
from model.plan.import_mapping import ImportMapping
from model.plan.plan import Plan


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
