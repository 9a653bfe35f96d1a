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


def _product(document: Document, worker: Worker) -> QWidget:
    from ui.results.product_page import ProductPage

    return ProductPage(document)


def _price_trial(document: Document, worker: Worker) -> QWidget:
    from ui.results.price_trial_page import PriceTrialPage

    return PriceTrialPage(document, worker)


def _compare(document: Document, worker: Worker) -> QWidget:
    from ui.results.compare_page import ComparePage

    return ComparePage(document, worker)


def _saved(document: Document, worker: Worker) -> QWidget:
    from ui.results.saved_plans_page import SavedPlansPage

    return SavedPlansPage(document)


PLAN_PAGES: tuple[tuple[str, str, Factory], ...] = (
    ("overview", translated("Overview"), _overview),
    ("next_period", translated("Next period"), _next_period),
    ("product", translated("Product sheet"), _product),
    *((name, translated(label), partial(_schedule, name)) for name, label in SCHEDULE_PAGES.items()),
    ("price_trial", translated("Try prices"), _price_trial),
    ("compare", translated("Compare"), _compare),
    ("saved", translated("Saved plans"), _saved),
)
