"""Messages beside what they are about, which unlike a dialog do not interrupt typing."""

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import QHBoxLayout, QLabel, QPushButton, QWidget

from ui.text import plain_label, without_mnemonic
from ui.theme import Status, follow_theme, muted_colour, status_background, status_colour


@dataclass(frozen=True)
class Notice:
    text: str
    status: Status = Status.NOTE
    offer: str = ""
    """The wording of a button that calls `accept`."""
    accept: Callable[[], None] | None = None


class NoticeBar(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._notice = Notice("")
        self.label = plain_label(wrap=True)
        self.button = QPushButton()
        self.button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.button.clicked.connect(self._accept)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(12, 5, 6, 5)
        layout.addWidget(self.label, 1)
        layout.addWidget(self.button)
        self.hide()

    def show_notice(self, notice: Notice) -> None:
        self._notice = notice
        self.label.setText(notice.text)
        self.button.setText(without_mnemonic(notice.offer))
        self.button.setVisible(notice.accept is not None)
        self.setVisible(bool(notice.text))
        self.update()

    def clear(self) -> None:
        self.show_notice(Notice(""))

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), status_background(self._notice.status))
            painter.fillRect(0, 0, 3, self.height(), status_colour(self._notice.status))

    def _accept(self) -> None:
        if self._notice.accept:
            self._notice.accept()


class StatusLabel(QLabel):
    """Plain text in the colour of a status, or muted. It takes no room while it is empty."""

    def __init__(self, *, wrap: bool = False) -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
        self.status: Status | None = None
        self.hide()
        follow_theme(self, self._restyle)

    def show_status(self, text: str, status: Status | None = None) -> None:
        self.status = status
        self.setText(text)
        self.setVisible(bool(text))
        self._restyle()

    def _restyle(self) -> None:
        palette = QPalette()
        palette.setColor(QPalette.ColorRole.WindowText, status_colour(self.status) if self.status else muted_colour())
        self.setPalette(palette)
