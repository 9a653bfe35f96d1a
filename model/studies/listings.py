"""A study's tables as a planner reads them."""

import numpy as np

from model.case.dimensions import Dimension
from model.plan.presentation.listing import Listing
from model.studies.study import Study, StudyKind
from model.text.wording import Wording, decimals_for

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


def runs_listing(study: Study, words: Wording) -> Listing:
    """A row for each run."""
    has = {"rival_revenue": study.knows_rivals_sales, "expected_oversupply": study.has_market_size}
    names = (*(name for name in _SHOWN[study.kind] if has.get(name, True)), "objective")
    headings = ("Run", *(_LABELS[name] for name in names), "Gap (%)")
    rows = [
        (study.title_of(run, words=words), *(getattr(run.measures, name) for name in names), gap)
        for run, gap in zip(study.runs, _gaps(study), strict=True)
    ]
    return Listing([words.say(heading) for heading in headings], rows, frozen=1)


def scenarios_listing(study: Study, words: Wording) -> Listing:
    """A row for each scenario of each run."""
    headings = ("Run", "Scenario", "Our revenue", "Our profit", "Rivals' revenue")[: 4 + study.knows_rivals_sales]
    rows = [
        (
            study.title_of(run, words=words),
            scenario,
            run.measures.revenue[s],
            run.measures.profit[s],
            run.measures.rival_revenue,
        )[: len(headings)]
        for run in study.results
        for s, scenario in enumerate(study.case.names[Dimension.SCENARIO])
    ]
    return Listing([words.say(heading) for heading in headings], rows, frozen=2)


def _gaps(study: Study) -> list[float]:
    """In percent, rounded up to the decimals that will be shown, so that none claims more than was proven."""
    gaps = 100 * np.array([run.measures.gap for run in study.runs])
    scale = 10 ** min(decimals_for(gaps), 2)
    return (np.ceil(np.round(gaps * scale, 6)) / scale).tolist()
