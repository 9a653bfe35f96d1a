"""Keeps a widget up to date while it is on screen, and idle while it is not."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QWidget


class LiveUpdate(QObject):
    """Calls `refresh` after each `request`: at once if the widget is visible, otherwise when it is next shown."""

    def __init__(self, widget: QWidget, refresh: Callable[[], None]) -> None:
        super().__init__(widget)
        self._widget, self._refresh = widget, refresh
        self._is_stale = True
        widget.installEventFilter(self)

    def request(self) -> None:
        self._is_stale = True
        if self._widget.isVisible():
            self.catch_up()

    def catch_up(self) -> None:
        if self._is_stale:
            self._is_stale = False
            self._refresh()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Show:
            self.catch_up()
        return False
