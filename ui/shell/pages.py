"""Which pages there are, and the stack that builds each when it is first wanted."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import QCoreApplication, QSize, Qt, Signal
from PySide6.QtWidgets import QApplication, QStackedWidget, QTableView, QWidget

from model.case.declarations import Group, Table
from model.case.schema import TABLES
from model.case.settings import SETTINGS_TABLE
from model.case.sheets import CREWS
from model.solve.outcomes import SolveOptions
from ui.document import Document
from ui.editors.outline import QUESTIONS, Outline
from ui.results.pages import PLAN_PAGES
from ui.studies.pages import STUDY_PAGES
from ui.text import translated
from ui.worker import Worker

# A table's page goes by the table's name.
START, SOLVING, NO_PLAN = "start", "solving", "no_plan"
OVERVIEW = f"plan/{PLAN_PAGES[0][0]}"

_FIRST = (
    "products",
    "plants",
    CREWS,
    "machines",
    "recipes",
    "periods",
    "forecast",
    "plant_forecast",
    "curves",
    "price_bounds",
    "price_rules",
)
"""These lead their sections."""
_REGROUPED = {
    **dict.fromkeys(("machines", "recipes"), Group.COMPANY),
    **dict.fromkeys(("price_rules", "initial_prices", "commitments", "backlog"), Group.MARKET),
    **dict.fromkeys(("purchases", "subcontracting", "overtime"), Group.COSTS),
}
"""Optional tables stand with their subject. Those not named here close the Company section."""
_SHEETS_TOPIC = "the-sheets"
_TABLE_TOPICS = {
    **dict.fromkeys(("products", "plants", "machines", "scenarios"), _SHEETS_TOPIC),
    **dict.fromkeys(("forecast", "plant_forecast", "curves", "rival_curves", "elasticities"), "forecast-and-curves"),
    **dict.fromkeys(("price_bounds", "price_rules", "rival_price_bounds", "list_prices"), "prices"),
    **dict.fromkeys(("recipes", "purchases", "transfers"), "recipes-and-shipping"),
}
_PLAN_TOPICS = {
    "overview": "plans#the-overview",
    "next_period": "plans#next-period",
    "product": "plans#the-product-sheet",
    "price_trial": "plans#try-prices",
    "compare": "plans#compare",
    "saved": "plans#saved-plans",
}


@dataclass(frozen=True)
class Page:
    id: str
    label: str
    section: str
    """The heading that it stands under in the side bar; empty if it stands alone."""
    guide: str
    """The page of the guide that explains it, and perhaps the section."""
    create: Callable[[], QWidget]


def list_pages(
    start_page: QWidget, document: Document, outline: Outline, worker: Worker, options: Callable[[], SolveOptions]
) -> list[Page]:
    """Every page, in the order of the work."""

    def editor(name: str, label: str, section: str, guide: str) -> Page:
        return Page(name, label, section, f"editing#{guide}", partial(_editor, document, name, outline))

    def editors(group: Group, section: str) -> list[Page]:
        tables = (table for table in TABLES.values() if _REGROUPED.get(table.name, table.group) is group)
        pages = [editor(table.name, translated(table.label), section, _table_topic(table)) for table in tables]
        if group is Group.COMPANY:
            pages.append(editor(CREWS, QCoreApplication.translate("Pages", "Crews"), section, _SHEETS_TOPIC))
        return sorted(pages, key=lambda page: _FIRST.index(page.id) if page.id in _FIRST else len(_FIRST))

    plan, studies = QCoreApplication.translate("Pages", "Plan"), QCoreApplication.translate("Pages", "Studies")
    return [
        Page(START, QCoreApplication.translate("Pages", "Start"), "", "start", lambda: start_page),
        *editors(Group.COMPANY, translated(Group.COMPANY)),
        *editors(Group.OPTIONAL, translated(Group.COMPANY)),
        *editors(Group.MARKET, translated(Group.MARKET)),
        *editors(Group.COSTS, translated(Group.COSTS)),
        *editors(Group.SCENARIOS, ""),
        editor(QUESTIONS, QCoreApplication.translate("Pages", "What else?"), "", "what-else"),
        editor(SETTINGS_TABLE, QCoreApplication.translate("Pages", "Settings"), "", "settings"),
        Page(SOLVING, QCoreApplication.translate("Pages", "Solving…"), plan, "start#solve", _solving_view),
        Page(
            NO_PLAN,
            QCoreApplication.translate("Pages", "Why there is no plan"),
            plan,
            "plans#when-no-plan-exists",
            _no_plan_view,
        ),
        *(
            Page(
                f"plan/{name}",
                label,
                plan,
                _PLAN_TOPICS.get(name, "plans#the-schedules"),
                partial(create, document, worker),
            )
            for name, label, create in PLAN_PAGES
        ),
        *(
            Page(f"study/{name}", label, studies, f"studies#{name}", partial(create, document, worker, options))
            for name, label, create in STUDY_PAGES
        ),
    ]


class PageStack(QStackedWidget):
    page_created = Signal(QWidget)
    page_changed = Signal(str)

    def __init__(self, pages: Iterable[Page]) -> None:
        super().__init__()
        self.catalogue = {page.id: page for page in pages}
        self._widgets: dict[str, QWidget] = {}
        self.current = self.catalogue[START]

    def minimumSizeHint(self) -> QSize:
        """That of the page on screen, where Qt would take the largest page's."""
        page = self.currentWidget()
        return page.minimumSizeHint() if page else QSize()

    def heightForWidth(self, _width: int) -> int:
        return self.minimumSizeHint().height()

    def page(self, page_id: str) -> QWidget:
        if page_id not in self._widgets:
            self._widgets[page_id] = widget = self.catalogue[page_id].create()
            self.addWidget(widget)
            self.page_created.emit(widget)
        return self._widgets[page_id]

    def show_page(self, page_id: str) -> QWidget:
        _commit(self.currentWidget())
        widget = self.page(page_id)
        had_focus = self.isAncestorOf(QApplication.focusWidget() or self.window())
        self.setCurrentWidget(widget)
        self.current = self.catalogue[page_id]
        self.updateGeometry()
        if had_focus:
            self.focus_page()
        self.page_changed.emit(page_id)
        return widget

    def focus_page(self) -> None:
        """Give the keyboard to the page's grid, or else to its first control."""
        page = self.page(self.current.id)
        controls: list[QWidget] = [*page.findChildren(QTableView), *page.findChildren(QWidget)]
        reachable = (each for each in controls if each.isVisible() and each.focusPolicy() & Qt.FocusPolicy.TabFocus)
        next(reachable, page).setFocus()

    def commit_pending_edit(self) -> bool:
        """Take in what is being typed. If it cannot be read, show the page that says so and return False."""
        unreadable = next((page_id for page_id, page in self._widgets.items() if not _commit(page)), None)
        if unreadable is not None and unreadable != self.current.id:
            self.show_page(unreadable)
        return unreadable is None


def _commit(page: QWidget | None) -> bool:
    commit = getattr(page, "commit_pending_edit", None)
    return commit is None or commit() is not False


def _table_topic(table: Table) -> str:
    return _TABLE_TOPICS.get(table.name, "names" if table.is_list else "one-figure-for-all-and-exceptions")


def _editor(document: Document, name: str, outline: Outline) -> QWidget:
    from ui.editors.pages import editor_page

    return editor_page(document, name, outline)


def _solving_view() -> QWidget:
    from ui.results.solving_view import SolvingView

    return SolvingView()


def _no_plan_view() -> QWidget:
    from ui.results.no_plan_view import NoPlanView

    return NoPlanView()
