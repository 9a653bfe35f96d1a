"""Imports one table from a file into the open case, as one undo step."""

from pathlib import Path

from PySide6.QtCore import QCoreApplication
from PySide6.QtWidgets import QFileDialog, QWidget

from model.case.problems import InputError
from model.files.importing.table_import import import_sheets
from model.files.sheets.cells import ReadOptions
from ui.document import Document
from ui.transfer.import_dialog import ImportDialog
from ui.transfer.opening import show_refusal, table_kinds
from ui.widgets.problem_list import is_accepted
from ui.widgets.saving import busy_cursor, last_folder, remember_folder


def import_table(parent: QWidget, document: Document, table_name: str | None, path: Path | None = None) -> str | None:
    """Asks for the file unless `path` is given. Returns the name of the table that changed, if one did."""
    path = path or _ask_for_file(parent)
    if path is None:
        return None
    try:
        with busy_cursor():
            sheets = import_sheets(path, ReadOptions())
    except InputError as error:
        show_refusal(parent, path.name, error.problems)
        return None
    remember_folder(path.parent)
    dialog = ImportDialog(parent, document.case, path, sheets, table_name)
    if not is_accepted(dialog) or dialog.imported.case is None:
        return None
    label = QCoreApplication.translate("Import", "Import {table} from {file}")
    document.edit(label.format(table=dialog.table.currentText(), file=path.name), dialog.imported.case)
    return dialog.table.currentData()


def _ask_for_file(parent: QWidget) -> Path | None:
    caption = QCoreApplication.translate("Import", "Import a table")
    chosen, _ = QFileDialog.getOpenFileName(parent, caption, str(last_folder()), table_kinds())
    return Path(chosen) if chosen else None
