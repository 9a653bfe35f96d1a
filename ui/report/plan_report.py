"""A plan as a PDF for a reader who will not open the app."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QBuffer, QDateTime, QIODevice, QLocale
from PySide6.QtGui import QPainter, QPdfWriter

from model.case.dimensions import (
    LEVEL,
    PERIOD,
    PRODUCT,
    SCENARIO,
)
from model.files.atomic import write_file
from model.plan.answers import WhatIfAnswers
from model.plan.plan import Plan
from model.plan.presentation.attention import OLD_BACKLOG_RULE, Concern, concerns
from model.plan.presentation.figures import figures_of
from model.plan.presentation.gain import Gain
from model.plan.presentation.listing import Listing
from model.plan.presentation.loads import loads_listing, loads_of, loads_remark
from model.plan.presentation.measures import Filters, Pick, View
from model.plan.presentation.moves import main_moves
from model.plan.presentation.next_period import NextPeriod
from model.plan.presentation.overview import claim_listing, claim_remark, ending_sentence, headlines, score_sentence
from model.plan.presentation.views import Views
from model.plan.presentation.worth import limit_lines, limits_listing, limits_remark
from model.plan.project import SavedPlan
from model.studies.answer_listings import brief_listing, elasticity_listing
from model.text.wording import money_decimals
from ui.report.pdf_pages import PdfPages, set_up
from ui.theme import Status
from ui.widgets.plots.schedule_chart import chart_of, profit_chart
from ui.widgets.words import WORDS

_EXPECTED: Filters = {SCENARIO: Pick.EXPECTED}
_MOST_PRICE_CHARTS = 4
_LIMITS_OF_A_KIND = 3


def write_report(saved_plan: SavedPlan, path: Path) -> None:
    """Raises `WriteError`, and then leaves any earlier file as it was."""
    write_file(path, report_pdf(saved_plan))


def report_pdf(saved: SavedPlan, answers: WhatIfAnswers | None = None) -> bytes:
    """`answers` are left out unless they were measured from this plan."""
    name = WORDS.names((saved.plan.case.settings.name, saved.name), " · ")
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setTitle(name)
    writer.setCreator("Firstmove")
    set_up(writer)
    with QPainter(writer) as painter:
        warning = WORDS.say("Old backlog rule: cannot be carried out") if saved.plan.owes_unsold_units else ""
        pages = PdfPages(writer, painter, WORDS.names((warning, name), " · "))
        _recommendation(pages, saved, answers if answers and answers.base is saved.plan else None)
        for section in (_next_period, _prices, _operations, _accounts, _proof):
            section(pages, saved.plan)
    return bytes(buffer.data().data())


def _recommendation(pages: PdfPages, saved: SavedPlan, answers: WhatIfAnswers | None) -> None:
    """The first page: what the plan earns, what it does, and what could go wrong."""
    plan, names = saved.plan, saved.plan.case.names
    made = QLocale().toString(QDateTime.fromSecsSinceEpoch(int(saved.created.timestamp())).date(), "d MMMM yyyy")
    pages.title(WORDS.name(plan.case.settings.name) or WORDS.say("Production and price plan"))
    first, last = (WORDS.name(names[PERIOD][n]) for n in (0, -1))
    periods = first if first == last else WORDS.say("{first} to {last}", first=first, last=last)
    pages.paragraph(" · ".join((WORDS.name(saved.name), periods, WORDS.say("made on {date}", date=made))), muted=True)
    found = concerns(plan, WORDS)
    if plan.owes_unsold_units:
        found.remove(warning := Concern(WORDS.say(OLD_BACKLOG_RULE)))
        pages.concern(warning.text, Status.ERROR)
    pages.cards(headlines(plan, WORDS))
    if moves := main_moves(plan, WORDS):
        pages.heading(WORDS.say("The main moves"))
        for move in moves:
            pages.paragraph(f"•  {move}")
    if gain := Gain.of(plan):
        pages.heading(WORDS.say("Where the gain comes from"), gain.remark(WORDS))
        pages.table(gain.listing(WORDS))
    if answers and answers.what_ifs:
        pages.heading(WORDS.say("What-ifs"))
        pages.table(brief_listing(answers, WORDS))
        for setback in answers.setbacks(WORDS):
            pages.paragraph(setback, muted=True)
    if answers and answers.elasticities:
        pages.heading(WORDS.say("How wrong may the elasticity be?"))
        pages.table(elasticity_listing(answers, WORDS))
    if found:
        pages.heading(WORDS.say("What deserves attention"))
        for concern in found:
            pages.concern(concern.text, Status.WARNING if concern.is_warning else Status.NOTE)
    if len(names[SCENARIO]) > 1:
        pages.heading(WORDS.say("The risk: profit in each scenario"))
        if answers:
            # The chart would not fit on the page with the what-ifs.
            profits = figures_of(plan).accounts.profit.tolist()
            pages.table(
                Listing(
                    [WORDS.say("Scenario"), *names[SCENARIO]],
                    [[WORDS.say("Profit"), *profits]],
                    1,
                    [money_decimals(max(map(abs, profits)))],
                )
            )
        else:
            pages.chart(replace(profit_chart(plan), title=""))


def _next_period(pages: PdfPages, plan: Plan) -> None:
    period = NextPeriod(plan, figures_of(plan).likeliest_scenario, WORDS)
    for number, to_do in enumerate(period.lists()):
        if not number:
            pages.start_page()
        pages.heading(WORDS.say("Next period: {list}", list=to_do.title), "" if number else period.remark())
        pages.table(to_do.listing, notes=[" ".join(reason.text for reason in reasons) for reasons in to_do.reasons])


def _accounts(pages: PdfPages, plan: Plan) -> None:
    statement = Views(figures_of(plan), WORDS).financials()[0]
    pages.heading(_with_unit(statement))
    pages.table(statement.listing({}, WORDS))


def _proof(pages: PdfPages, plan: Plan) -> None:
    lines, remark = limit_lines(plan, WORDS, most_of_a_kind=_LIMITS_OF_A_KIND), limits_remark(plan, WORDS)
    pages.heading(WORDS.say("What holds the plan back"), remark if lines else "")
    if lines:
        pages.table(limits_listing(lines, plan.case.settings.currency, WORDS))
    else:
        pages.paragraph(remark)
    if len(plan.binding_limits or ()) > len(lines):
        pages.paragraph(WORDS.say("These are the most valuable of each kind."), muted=True)
    pages.heading(WORDS.say("How far the plan is proven"))
    pages.paragraph(f"{ending_sentence(plan, WORDS)} {score_sentence(plan, WORDS)}")
    if plan.claim is not None:
        pages.heading(WORDS.say("What the published model claimed"), claim_remark(WORDS))
        pages.table(claim_listing(plan, WORDS))


def _prices(pages: PdfPages, plan: Plan) -> None:
    figures = figures_of(plan)
    (view,) = Views(figures, WORDS).prices()
    pages.heading(_with_unit(view))
    pages.table(replace(view, measures=view.measures[:1]).listing({}, WORDS))
    revenue = figures.revenue.sum(axis=(1, 2)) @ figures.inputs.probability
    if not revenue.any():
        return
    best = [product for product in (-revenue).argsort(kind="stable") if revenue[product] > 0]
    if len(best) > _MOST_PRICE_CHARTS:
        text = "The charts are of the {count} products that bring the most revenue."
        pages.heading(WORDS.say("Prices beside their limits"), WORDS.say(text, count=_MOST_PRICE_CHARTS))
    for product in best[:_MOST_PRICE_CHARTS]:
        pages.chart(chart_of(view, {PRODUCT: plan.case.names[PRODUCT][product]}))


def _operations(pages: PdfPages, plan: Plan) -> None:
    figures = figures_of(plan)
    views = Views(figures, WORDS)
    for view in (views.sales()[0], views.production()[0], views.inventory()[0], *views.workforce()):
        if any(measure.says_something for measure in view.measures if not measure.is_limit):
            pages.heading(_with_unit(view), _remark_on(view))
            listing = view.totals(WORDS)
            pages.chart(replace(chart_of(view, _EXPECTED), title=""), rows_below=len(listing.rows) + 1)
            pages.table(listing)
    # Materials and lanes are not added up, so they have a row each and no chart.
    for view in views.page("production"):
        if view.measures[0].apart and LEVEL not in view.keys and view.measures[0].keys[-1] is SCENARIO:
            pages.heading(_with_unit(view), _remark_on(view))
            pages.table(view.totals(WORDS))
    if loads_of(figures):
        several = len(plan.case.names[SCENARIO]) > 1
        pages.heading(
            WORDS.say("Bottlenecks, in the busiest scenario" if several else "Bottlenecks"), loads_remark(WORDS)
        )
        pages.table(loads_listing(figures, Pick.ALL, WORDS), are_loads=True)


def _with_unit(view: View) -> str:
    return f"{view.label} ({view.unit})" if view.unit else view.label


def _remark_on(view: View) -> str:
    is_expected = SCENARIO in view.keys and len(view.names(SCENARIO)) > 1
    return WORDS.say("Totals, averaged over the scenarios by their probability.") if is_expected else ""
