"""A study's tables as a planner reads them."""

import math

from model.case.declarations import Dimension
from model.plan.sheet import Sheet
from model.plan.wording import Wording
from model.studies.study import Run, Study, StudyKind

VALUE_LABELS = {StudyKind.OVERSUPPLY: "Penalty", StudyKind.RISK: "Caution", StudyKind.COMPETITION: "Plan"}

_LABELS = {
    "expected_profit": "Expected profit",
    "expected_oversupply": "Oversupply (units)",
    "expected_revenue": "Our revenue",
    "rival_revenue": "Rivals' revenue",
    "risk": "Risk",
    "worst_profit": "Worst scenario",
    "forgone_profit": "Thrown away",
    "objective": "Score",
}
_SHOWN = {
    StudyKind.OVERSUPPLY: ("expected_profit", "expected_oversupply", "expected_revenue", "risk"),
    StudyKind.RISK: ("expected_profit", "risk", "worst_profit", "forgone_profit", "expected_oversupply"),
    StudyKind.COMPETITION: ("expected_profit", "expected_revenue", "rival_revenue", "risk", "expected_oversupply"),
}


def runs_sheet(study: Study, words: Wording) -> Sheet:
    """A row for each run."""
    names = (*_SHOWN[study.kind], "objective")
    headings = (VALUE_LABELS[study.kind], *(_LABELS[name] for name in names), "Gap (%)")
    rows = [(run.name(words), *(getattr(run.measures, name) for name in names), _gap(run)) for run in study.runs]
    return Sheet([words.say(heading) for heading in headings], rows, frozen=1)


def scenarios_sheet(study: Study, words: Wording) -> Sheet:
    """A row for each scenario of each run."""
    headings = (VALUE_LABELS[study.kind], "Scenario", "Our revenue", "Rivals' revenue", "Our profit")
    rows = [
        (run.name(words), scenario, run.measures.revenue[s], run.measures.rival_revenue, run.measures.profit[s])
        for run in study.results
        for s, scenario in enumerate(study.case.names[Dimension.SCENARIO])
    ]
    return Sheet([words.say(heading) for heading in headings], rows, frozen=2)


def _gap(run: Run) -> float:
    """In percent, rounded up so that it never claims more than was proven."""
    gap = run.measures.gap
    return gap if math.isnan(gap) else math.ceil(round(gap * 1e4, 6)) / 100
