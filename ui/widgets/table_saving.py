"""Saves the table on show."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QCoreApplication
from PySide6.QtWidgets import QWidget

from model.files.exporting.writing import WORKBOOK_SUFFIX, write_table
from model.text.names import file_name
from ui.widgets.csv_style import remembered_style
from ui.widgets.saving import ask_where_to_save, last_folder, remember_folder, written_with_retry

if TYPE_CHECKING:
    from pandas import DataFrame


def save_table(parent: QWidget, frame: DataFrame, suggested_name: str) -> Path | None:
    """The table as it is shown; as CSV, with the separator and decimal mark of the last export."""
    kinds = {
        QCoreApplication.translate("Export", "Excel workbook (*.xlsx)"): WORKBOOK_SUFFIX,
        QCoreApplication.translate("Export", "CSV file (*.csv)"): ".csv",
    }
    suggestion = last_folder() / (file_name(suggested_name) + WORKBOOK_SUFFIX)
    path = ask_where_to_save(parent, QCoreApplication.translate("Export", "Save the table"), suggestion, kinds)
    style = replace(remembered_style(), wide=False)
    if path is None or not written_with_retry(parent, partial(write_table, path, frame, style)):
        return None
    remember_folder(path.parent)
    return path
