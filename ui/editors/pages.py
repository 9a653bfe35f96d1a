"""The editor for each table and sheet of a case, and for its settings."""

from collections.abc import Callable

from model.case.declarations import Table
from model.case.schema import TABLES
from model.case.settings import SETTINGS_TABLE
from model.case.sheets import CREWS
from ui.document import Document
from ui.editors.lanes_page import LanesPage
from ui.editors.list_page import ListPage, PlantsPage, ScenariosPage
from ui.editors.market_pages import ForecastPage, PricesPage
from ui.editors.outline import QUESTIONS, Outline
from ui.editors.page import EditorPage
from ui.editors.questions_page import QuestionsPage
from ui.editors.recipes_page import RecipesPage
from ui.editors.settings_page import SettingsPage
from ui.editors.sheet_page import CrewsPage
from ui.editors.table_page import TablePage

_LIST_PAGES: dict[str, type[ListPage]] = {"plants": PlantsPage, "scenarios": ScenariosPage}
_TABLE_PAGES: dict[str, Callable[[Document, Table], EditorPage]] = {
    "forecast": ForecastPage,
    "plant_forecast": ForecastPage,
    "price_bounds": PricesPage,
    "price_rules": PricesPage,
    "recipes": RecipesPage,
    "transfers": LanesPage,
}


def editor_page(document: Document, name: str, outline: Outline | None = None) -> EditorPage:
    """The pages of one window share an outline."""
    outline = outline or Outline(document)
    if name == SETTINGS_TABLE:
        return SettingsPage(document)
    if name == CREWS:
        return CrewsPage(document, outline)
    if name == QUESTIONS:
        return QuestionsPage(document, outline)
    if (table := TABLES[name]).is_list:
        return _LIST_PAGES.get(name, ListPage)(document, outline, table)
    return _TABLE_PAGES.get(name, TablePage)(document, table)
