"""What a study shows, in sentences, and how far its runs support that."""

from collections.abc import Iterator
from typing import cast

from model.plan.plan import Plan
from model.plan.presentation.attention import Concern
from model.studies.applicability import why_pointless
from model.studies.study import Outlook, Run, Study, StudyKind
from model.text.wording import PLAIN, Wording

_FLAT = 0.002
"""Oversupply that is this near its last value, as a share of its highest, has stopped falling."""
_SAME = 1e-6


def conclusions(study: Study, words: Wording = PLAIN) -> list[Concern]:
    """The answer first, then the warnings."""
    if reason := why_pointless(study.kind, study.case, words):
        return [_answer(reason), *_missing_runs(study, words)]
    finders = {
        StudyKind.OVERSUPPLY: (_oversupply, _forgone_profit, _loose_proof),
        StudyKind.RISK: (_caution, _forgone_profit, _overselling, _loose_proof),
        StudyKind.COMPETITION: (_foresight,),
    }[study.kind]
    found = [concern for find in finders for concern in find(study, words)] if study.results else []
    return [*found, *_missing_runs(study, words)]


def plateau(study: Study) -> Run | None:
    """The first run after which oversupply falls no further; None if it never fell or may still be falling."""
    runs = study.results
    units = [run.measures.expected_oversupply for run in runs]
    flat = [abs(each - units[-1]) <= _FLAT * max(units) for each in units]
    first = max((n + 1 for n, is_flat in enumerate(flat) if not is_flat), default=0)
    if first == 0 or (first == len(runs) - 1 and runs[-1].measures.oversold > 0):
        return None
    return runs[first]


def _answer(text: str) -> Concern:
    return Concern(text, is_warning=False)


def _oversupply(study: Study, words: Wording) -> Iterator[Concern]:
    first, last = study.results[0].measures, study.results[-1].measures
    if (stop := plateau(study)) is not None:
        text = (
            "Oversupply stops falling at a penalty of {penalty}: from an expected {before} units to {after}. "
            "Expected profit goes from {profit_before} to {profit_after}."
        )
        yield _answer(
            words.say(
                text,
                penalty=stop.name(words),
                before=words.number(first.expected_oversupply),
                after=words.number(stop.measures.expected_oversupply),
                profit_before=words.money(first.expected_profit, study.case.settings.currency),
                profit_after=words.money(stop.measures.expected_profit, study.case.settings.currency),
            )
        )
        if last.expected_oversupply > 0 and last.oversold == 0:
            yield _answer(words.say("What is left is the rivals' doing: they alone sell more than the market takes."))
    elif first.expected_oversupply == last.expected_oversupply == 0:
        yield _answer(words.say("There is no oversupply at any penalty tried: the market takes all that is sold."))
    elif first.expected_oversupply - last.expected_oversupply > _FLAT * first.expected_oversupply:
        yield _answer(words.say("Oversupply is still falling at the highest penalty tried."))
    elif len(study.results) > 1:
        text = "Oversupply stays at an expected {units} units at every penalty tried."
        yield _answer(words.say(text, units=words.number(last.expected_oversupply)))


def _caution(study: Study, words: Wording) -> Iterator[Concern]:
    first, last, currency = study.results[0], study.results[-1], study.case.settings.currency
    if first is last:
        return
    if abs(first.measures.risk - last.measures.risk) <= _SAME * abs(first.measures.expected_profit):
        yield _answer(words.say("Caution makes no difference here: no steadier plan was found that is worth its cost."))
    else:
        gain = last.measures.worst_profit - first.measures.worst_profit
        text = (
            "Raising caution from {lowest} to {highest} cuts risk by {risk} and expected profit by {profit}."
            if last.measures.expected_profit <= first.measures.expected_profit
            else "Raising caution from {lowest} to {highest} cuts risk by {risk} and adds {profit} of expected profit."
        )
        worst = "The worst scenario gains {amount}." if gain >= 0 else "The worst scenario loses {amount}."
        if abs(gain) <= _SAME * abs(first.measures.worst_profit):
            worst = "The worst scenario is no better for it."
        summary = words.say(
            text,
            lowest=first.name(words),
            highest=last.name(words),
            risk=words.money(first.measures.risk - last.measures.risk, currency),
            profit=words.money(abs(first.measures.expected_profit - last.measures.expected_profit), currency),
        )
        yield _answer(f"{summary} {words.say(worst, amount=words.money(abs(gain), currency))}")


def _forgone_profit(study: Study, words: Wording) -> Iterator[Concern]:
    if runs := [run for run in study.results if run.measures.forgone_profit > 0]:
        text = (
            "{values}: the plan throws away up to {amount} of expected profit only to narrow the spread. It could "
            "earn that with no scenario worse off."
        )
        amount = words.money(max(run.measures.forgone_profit for run in runs), study.case.settings.currency)
        yield Concern(words.say(text, values=study.title_of(*runs, words=words), amount=amount))


def _overselling(study: Study, words: Wording) -> Iterator[Concern]:
    if runs := [run for run in study.results if run.measures.oversold > 0]:
        text = "{values}: the plan counts on sales that the market cannot take, up to an expected {units} units."
        units = words.number(max(run.measures.oversold for run in runs))
        yield Concern(words.say(text, values=study.title_of(*runs, words=words), units=units))


def _loose_proof(study: Study, words: Wording) -> Iterator[Concern]:
    measures = [run.measures for run in study.results]
    profits = [each.expected_profit for each in measures]
    if any(run.plan is not None and run.plan.bound is None for run in study.results):
        yield Concern(words.say("Some runs have no proven gap, so better plans may exist for their values."))
    elif _SAME * abs(profits[0]) < max(profits) - min(profits) < max(m.gap * abs(m.objective) for m in measures):
        text = (
            "The runs differ in expected profit by less than their gaps (up to {gap}). Each plan earns what is shown, "
            "but better plans may exist: ask for a smaller gap or allow more time."
        )
        yield Concern(words.say(text, gap=words.gap(max(each.gap for each in measures))))


def _foresight(study: Study, words: Wording) -> Iterator[Concern]:
    best, *naive = study.results
    currency = study.case.settings.currency
    for run in naive:
        against = words.say(_AGAINST[cast(Outlook, run.value)])
        score = best.measures.objective - run.measures.objective
        profit = best.measures.expected_profit - run.measures.expected_profit
        parts = {"against": against, "score": words.money(score, currency), "profit": words.money(profit, currency)}
        dust = _SAME * abs(best.measures.objective)
        if score <= dust:
            template = "{against}, foresight was found to gain nothing."
        elif abs(score - profit) <= dust:
            template = "{against}, foresight is worth {profit} of expected profit."
        else:
            template = (
                "{against}, foresight is worth {score} once risk and penalties are counted, and {profit} in "
                "expected profit alone."
            )
        text = words.say(template, **parts)
        if max(score, dust) < _margin(best.plan) + _margin(run.believed):
            text += " " + words.say("That is within the solver's margin: ask for a smaller gap or allow more time.")
        yield _answer(text)


_AGAINST = {
    Outlook.STAND_STILL: "Against planning as if rivals stood still",
    Outlook.IGNORED: "Against planning as if there were no rivals",
}


def _margin(plan: Plan | None) -> float:
    return float("inf") if plan is None or plan.bound is None else plan.bound - plan.objective


def _missing_runs(study: Study, words: Wording) -> Iterator[Concern]:
    for run in study.runs:
        if run.setback is not None:
            yield Concern(f"{study.title_of(run, words=words)}: {words.say(run.setback.value)}")
    if study.stopped and len(study.runs) < study.planned:
        yield Concern(words.say("Stopped after {done} of {planned} runs.", done=len(study.runs), planned=study.planned))
