"""The plan pages, in the order of the side bar. Each is imported when it is first opened."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QWidget

from model.plan.schedules import SCHEDULE_PAGES
from ui.document import Document
from ui.text import translated
from ui.worker import Worker

Factory = Callable[[Document, Worker], QWidget]


def _overview(document: Document, worker: Worker) -> QWidget:
    from ui.results.overview_page import OverviewPage

    return OverviewPage(document)


def _next_period(document: Document, worker: Worker) -> QWidget:
    from ui.results.next_period_page import NextPeriodPage

    return NextPeriodPage(document)


def _schedule(name: str, document: Document, worker: Worker) -> QWidget:
    from ui.results.capacity_page import CapacityPage
    from ui.results.schedule_page import SchedulePage

    page = CapacityPage if name == "capacity" else SchedulePage
    return page(document, name, translated(SCHEDULE_PAGES[name]))


def _what_if(document: Document, worker: Worker) -> QWidget:
    from ui.results.what_if_page import WhatIfPage

    return WhatIfPage(document, worker)


def _compare(document: Document, worker: Worker) -> QWidget:
    from ui.results.compare_page import ComparePage

    return ComparePage(document)


def _saved(document: Document, worker: Worker) -> QWidget:
    from ui.results.saved_plans_page import SavedPlansPage

    return SavedPlansPage(document)


PLAN_PAGES: tuple[tuple[str, str, Factory], ...] = (
    ("overview", translated("Overview"), _overview),
    ("next_period", translated("Next period"), _next_period),
    *((name, translated(label), partial(_schedule, name)) for name, label in SCHEDULE_PAGES.items()),
    ("what_if", translated("What if"), _what_if),
    ("compare", translated("Compare"), _compare),
    ("saved", translated("Saved plans"), _saved),
)
