"""Puts cells on the clipboard, for a spreadsheet on this PC."""

from collections.abc import Iterable

from PySide6.QtCore import QLocale
from PySide6.QtGui import QGuiApplication

from model.files.sheets.clipboard import format_block


def copy_cells(rows: Iterable[Iterable[str]]) -> None:
    QGuiApplication.clipboard().setText(format_block(rows, QLocale().decimalPoint()))
