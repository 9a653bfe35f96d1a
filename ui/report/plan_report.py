"""A plan as a PDF for a reader who will not open the app."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QBuffer, QDateTime, QIODevice, QLocale
from PySide6.QtGui import QPainter, QPdfWriter

from model.case.dimensions import (
    PERIOD,
    PLANT,
    PRODUCT,
    SCENARIO,
)
from model.files.atomic import write_file
from model.plan.plan import Plan
from model.plan.presentation.attention import concerns
from model.plan.presentation.figures import figures_of
from model.plan.presentation.measures import Filters, Pick, View
from model.plan.presentation.overview import claim_listing, claim_remark, ending_sentence, headlines, score_sentence
from model.plan.presentation.views import Views
from model.plan.presentation.worth import limit_lines, limits_listing, limits_remark
from model.plan.project import SavedPlan
from ui.report.pdf_pages import PdfPages, set_up
from ui.widgets.plots.schedule_chart import chart_of, profit_chart
from ui.widgets.words import WORDS

_EXPECTED: Filters = {SCENARIO: Pick.EXPECTED}
_MOST_PRICE_CHARTS = 4
_LIMITS_OF_A_KIND = 3


def write_report(saved_plan: SavedPlan, path: Path) -> None:
    """Raises `WriteError`, and then leaves any earlier file as it was."""
    write_file(path, report_pdf(saved_plan))


def report_pdf(saved: SavedPlan) -> bytes:
    name = WORDS.names((saved.plan.case.settings.name, saved.name), " · ")
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setTitle(name)
    writer.setCreator("Firstmove")
    set_up(writer)
    with QPainter(writer) as painter:
        pages = PdfPages(writer, painter, name)
        _summary(pages, saved)
        _prices(pages, saved.plan)
        _operations(pages, saved.plan)
    return bytes(buffer.data().data())


def _summary(pages: PdfPages, saved: SavedPlan) -> None:
    plan, names, currency = saved.plan, saved.plan.case.names, saved.plan.case.settings.currency
    made = QLocale().toString(QDateTime.fromSecsSinceEpoch(int(saved.created.timestamp())).date(), "d MMMM yyyy")
    pages.title(WORDS.name(plan.case.settings.name) or WORDS.say("Production and price plan"))
    first, last = (WORDS.name(names[PERIOD][n]) for n in (0, -1))
    periods = first if first == last else WORDS.say("{first} to {last}", first=first, last=last)
    pages.paragraph(" · ".join((WORDS.name(saved.name), periods, WORDS.say("made on {date}", date=made))), muted=True)
    pages.cards(headlines(plan, WORDS))
    pages.paragraph(f"{ending_sentence(plan, WORDS)} {score_sentence(plan, WORDS)}")
    if plan.claim is not None:
        pages.heading(WORDS.say("What the published model claimed"), claim_remark(WORDS))
        pages.table(claim_listing(plan, WORDS))
    if found := concerns(plan, WORDS):
        pages.heading(WORDS.say("What deserves attention"))
        for concern in found:
            pages.concern(concern.text, is_warning=concern.is_warning)

    statement = Views(figures_of(plan), WORDS).financials()[0]
    pages.heading(_with_unit(statement))
    if len(names[SCENARIO]) > 1:
        pages.chart(replace(profit_chart(plan), title=""))
    pages.table(statement.listing({}, WORDS))

    lines, remark = limit_lines(plan, WORDS, most_of_a_kind=_LIMITS_OF_A_KIND), limits_remark(plan, WORDS)
    pages.heading(WORDS.say("What holds the plan back"), remark if lines else "")
    if lines:
        pages.table(limits_listing(lines, currency, WORDS))
    else:
        pages.paragraph(remark)
    if len(plan.binding_limits or ()) > len(lines):
        pages.paragraph(WORDS.say("These are the most valuable of each kind."), muted=True)


def _prices(pages: PdfPages, plan: Plan) -> None:
    figures = figures_of(plan)
    (view,) = Views(figures, WORDS).prices()
    pages.heading(_with_unit(view))
    pages.table(replace(view, measures=view.measures[:1]).listing({}, WORDS))
    revenue = figures.revenue.sum(axis=(1, 2)) @ figures.inputs.probability
    if not revenue.any():
        return
    if len(revenue) > _MOST_PRICE_CHARTS:
        text = "The charts are of the {count} products that bring the most revenue."
        pages.paragraph(WORDS.say(text, count=_MOST_PRICE_CHARTS), muted=True)
    for product in (-revenue).argsort(kind="stable")[:_MOST_PRICE_CHARTS]:
        pages.chart(chart_of(view, {PRODUCT: plan.case.names[PRODUCT][product]}))


def _operations(pages: PdfPages, plan: Plan) -> None:
    views = Views(figures_of(plan), WORDS)
    in_use = [
        view
        for view in (*views.inventory(), *views.workforce())
        if any(m.values.any() for m in view.measures if not m.is_limit)
    ]
    for view in (views.sales()[1], views.production()[0], *in_use):
        pages.heading(_with_unit(view), _remark_on(view))
        listing = view.totals(WORDS)
        pages.chart(replace(chart_of(view, _EXPECTED), title=""), rows_below=len(listing.rows) + 1)
        pages.table(listing)
    for view in views.capacity():
        if view.measures[0].values.any():
            pages.heading(WORDS.say("Capacity use: {resource}", resource=_with_unit(view)), _remark_on(view))
            pages.table(view.totals(WORDS, by=PLANT))


def _with_unit(view: View) -> str:
    return f"{view.label} ({view.unit})"


def _remark_on(view: View) -> str:
    is_expected = SCENARIO in view.keys and len(view.names(SCENARIO)) > 1
    return WORDS.say("Totals, averaged over the scenarios by their probability.") if is_expected else ""
