"""The editor for each table of a case, and for its settings."""

from model.case.schema import TABLES
from model.case.settings import SETTINGS_TABLE
from ui.document import Document
from ui.editors.list_page import ListPage, ScenariosPage
from ui.editors.page import EditorPage
from ui.editors.settings_page import SettingsPage
from ui.editors.table_page import TablePage


def editor_page(document: Document, table_name: str) -> EditorPage:
    if table_name == SETTINGS_TABLE:
        return SettingsPage(document)
    table = TABLES[table_name]
    if table_name == "scenarios":
        return ScenariosPage(document, table)
    return ListPage(document, table) if table.is_list else TablePage(document, table)
