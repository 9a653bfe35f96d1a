"""Wording and figures as the window shows them."""

import html
import math

from PySide6.QtCore import QCoreApplication, QLocale, Qt
from PySide6.QtWidgets import QLabel


def translated(text: str) -> str:
    """Wording that `model` declares, which cannot call Qt itself."""
    return QCoreApplication.translate("model", text)


def plain_label(text: str = "", *, wrap: bool = False) -> QLabel:
    """A label that never reads a planner's text as markup."""
    label = QLabel()
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setWordWrap(wrap)
    label.setText(text)
    return label


def plain_tooltip(text: str) -> str:
    """Tooltips guess whether their text is markup, so it is made markup that shows as the text."""
    return f"<p style='white-space: pre-wrap'>{html.escape(text)}</p>" if text else ""


def without_mnemonic(text: str) -> str:
    """For menus, tabs and buttons, where & would vanish."""
    return text.replace("&", "&&")


def figure(value: float, decimals: int = 0) -> str:
    """A rounded number with the locale's separators, for display only."""
    if math.isnan(value):
        return ""
    if math.isinf(value):
        return translated("unlimited")
    return QLocale().toString(round(float(value), decimals) + 0.0, "f", decimals)


def percent(share: float, decimals: int = 1) -> str:
    return figure(100 * share, decimals) + QLocale().percent()
