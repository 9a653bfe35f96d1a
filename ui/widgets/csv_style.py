"""The CSV that the planner's Excel reads: guessed from the computer's region at first, and then remembered."""

import sys
from contextlib import suppress

from PySide6.QtCore import QLocale, QSettings
from PySide6.QtWidgets import QComboBox, QFormLayout, QWidget

from model.files.tables.grids import CsvStyle
from model.text.numbers import COMMA, POINT

_SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t"}
_MARKS = {"point": POINT, "comma": COMMA}


def remembered_style() -> CsvStyle:
    settings, regional = QSettings(), _regional_style()
    return CsvStyle(
        wide=settings.value("transfer/layout") == "wide",
        separator=_SEPARATORS.get(str(settings.value("transfer/separator")), regional.separator),
        decimal_mark=_MARKS.get(str(settings.value("transfer/decimal_mark")), regional.decimal_mark),
    )


def remember_style(style: CsvStyle) -> None:
    settings = QSettings()
    settings.setValue("transfer/layout", "wide" if style.wide else "long")
    settings.setValue("transfer/separator", next(word for word, each in _SEPARATORS.items() if each == style.separator))
    settings.setValue("transfer/decimal_mark", "comma" if style.decimal_mark == COMMA else "point")


def _regional_style() -> CsvStyle:
    mark = COMMA if QLocale().decimalPoint() == COMMA else POINT
    separator = ";" if mark == COMMA else ","
    if sys.platform == "win32" and QLocale() == QLocale.system():
        import winreg

        # Excel splits at Windows' list separator, which Qt does not tell.
        with suppress(OSError), winreg.OpenKey(winreg.HKEY_CURRENT_USER, r"Control Panel\International") as key:
            listed = winreg.QueryValueEx(key, "sList")[0]
            separator = listed if listed in _SEPARATORS.values() and listed != mark else separator
    return CsvStyle(separator=separator, decimal_mark=mark)


class CsvStyleForm(QWidget):
    def __init__(self, style: CsvStyle) -> None:
        super().__init__()
        layouts = {False: self.tr("Long: a row for each period"), True: self.tr("Wide: a column for each period")}
        self.wide = _box(layouts, style.wide)
        self.separator = _box({",": self.tr("Comma"), ";": self.tr("Semicolon"), "\t": self.tr("Tab")}, style.separator)
        self.decimal_mark = _box({POINT: self.tr("Point: 1234.5"), COMMA: self.tr("Comma: 1234,5")}, style.decimal_mark)
        self.decimal_mark.activated.connect(self._keep_marks_apart)
        form = QFormLayout(self)
        form.setContentsMargins(24, 0, 0, 0)
        form.addRow(self.tr("&Layout"), self.wide)
        form.addRow(self.tr("&Separator"), self.separator)
        form.addRow(self.tr("&Decimal mark"), self.decimal_mark)

    @property
    def chosen(self) -> CsvStyle:
        return CsvStyle(
            wide=self.wide.currentData(),
            separator=self.separator.currentData(),
            decimal_mark=self.decimal_mark.currentData(),
        )

    def _keep_marks_apart(self) -> None:
        if self.separator.currentData() == self.decimal_mark.currentData():
            self.separator.setCurrentIndex(self.separator.findData(";"))


def _box(choices: dict[bool, str] | dict[str, str], current: bool | str) -> QComboBox:
    box = QComboBox()
    for value, label in choices.items():
        box.addItem(label, value)
    box.setCurrentIndex(box.findData(current))
    return box
