"""The plots of each study. In every series the nth point is the nth run, so a click on one names its run."""

from collections.abc import Callable
from math import nan

from model.case.dimensions import Dimension
from model.studies.conclusions import plateau
from model.studies.measures import Measures
from model.studies.study import Outlook, Study, StudyKind
from ui.text import translated
from ui.widgets.plots.chart import Chart, Series, Style
from ui.widgets.words import WORDS

CHART_COUNT = {StudyKind.OVERSUPPLY: 2, StudyKind.RISK: 2, StudyKind.COMPETITION: 3}

_SHORT_NAMES = {Outlook.ANTICIPATING: "Foreseen", Outlook.STAND_STILL: "Stand still", Outlook.IGNORED: "Ignored"}


def charts_of(study: Study) -> list[Chart]:
    drawers = {StudyKind.OVERSUPPLY: _oversupply, StudyKind.RISK: _risk, StudyKind.COMPETITION: _competition}
    return drawers[study.kind](study)


def _oversupply(study: Study) -> list[Chart]:
    stop, label = plateau(study), translated("Stops falling")
    units = translated("Expected oversupply (units)")
    trade_off = Chart(
        [_line(study, "Expected profit", "expected_profit", against="expected_oversupply")],
        translated("Expected profit against oversupply"),
        units,
        _in_money("Expected profit", study),
        marks=[(stop.measures.expected_oversupply, label)] if stop else (),
    )
    by_penalty = Chart(
        [_line(study, "Expected oversupply", "expected_oversupply")],
        translated("Oversupply as the penalty grows"),
        _in_money("Penalty for each unit", study),
        units,
        marks=[(float(stop.value), label)] if stop else (),
        from_zero=True,
    )
    return [trade_off, by_penalty]


def _risk(study: Study) -> list[Chart]:
    trade_off = Chart(
        [_line(study, "Expected profit", "expected_profit", against="risk")],
        translated("Expected profit against risk"),
        _in_money("Risk", study),
        _in_money("Expected profit", study),
    )
    by_caution = Chart(
        [_line(study, "Expected profit", "expected_profit"), _line(study, "Worst scenario", "worst_profit", colour=1)],
        translated("Profit as caution grows"),
        translated("Caution"),
        _in_money("Profit", study),
    )
    return [trade_off, by_caution]


def _competition(study: Study) -> list[Chart]:
    def bars(label: str, figure: Callable[[Measures, int], float]) -> Chart:
        series = [
            Series(name, [figure(run.measures, s) if run.plan else nan for run in study.runs], None, s, Style.BARS)
            for s, name in enumerate(study.case.names[Dimension.SCENARIO])
        ]
        plans = [translated(_SHORT_NAMES[Outlook(str(run.value))]) for run in study.runs]
        return Chart(series, translated(label), translated("The plan's view of rivals"), _in_money(label, study), plans)

    ours = [bars("Our profit", lambda each, s: each.profit[s]), bars("Our revenue", lambda each, s: each.revenue[s])]
    return [*ours, bars("Rivals' revenue", lambda each, _: each.rival_revenue)] if study.knows_rivals_sales else ours


def _line(study: Study, label: str, measure: str, *, against: str = "", colour: int = 0) -> Series:
    """A measure of each run, against another or else against the run's value."""
    x = [getattr(run.measures, against) if against else float(run.value) for run in study.runs]
    notes = [study.title_of(run, words=WORDS) for run in study.runs] if against else ()
    return Series(translated(label), [getattr(run.measures, measure) for run in study.runs], x, colour, notes=notes)


def _in_money(label: str, study: Study) -> str:
    currency = WORDS.name(study.case.settings.currency)
    return f"{translated(label)} ({currency})" if currency else translated(label)
