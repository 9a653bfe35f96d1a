"""The first page: begin a case, open one, or try an example."""

from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import QAbstractButton, QFrame, QHBoxLayout, QLabel, QScrollArea, QVBoxLayout, QWidget

from resources.examples import EXAMPLE_PREFIX, EXAMPLES
from ui.shell.icons import icon
from ui.shell.recent import RecentFiles
from ui.text import plain_label, plain_tooltip, translated
from ui.theme import Status, colour_text, heading_font, line_colour, palette_colour, status_colour, title_font

_RECENT_SHOWN = 6


class StartPage(QScrollArea):
    new_requested = Signal()
    file_requested = Signal()
    folder_requested = Signal()
    source_chosen = Signal(str)

    def __init__(self, recent: RecentFiles) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self._recent = recent
        self._recent_cards = QVBoxLayout()

        begin = QVBoxLayout()
        begin.addWidget(_heading(self.tr("Your own case")))
        for title, description, requested in (
            (
                self.tr("New case"),
                self.tr("Paste your price list and forecast, and answer a few questions."),
                self.new_requested,
            ),
            (self.tr("Open a file"), self.tr("A Firstmove project or an Excel workbook."), self.file_requested),
            (self.tr("Open a folder"), self.tr("A folder with a CSV file for each table."), self.folder_requested),
        ):
            card = Card(title, description)
            card.clicked.connect(requested)
            begin.addWidget(card)
        begin.addWidget(_heading(self.tr("Examples")))
        for example in EXAMPLES.values():
            card = Card(translated(example.title), translated(example.description))
            begin.addWidget(self._opening(card, EXAMPLE_PREFIX + example.name))
        begin.addStretch()

        again = QVBoxLayout()
        again.addWidget(_heading(self.tr("Recent")))
        again.addLayout(self._recent_cards)
        again.addStretch()

        columns = QHBoxLayout()
        columns.setSpacing(32)
        for column, share in ((begin, 3), (again, 2)):
            column.setSpacing(8)
            columns.addLayout(column, share)
        content = QWidget(maximumWidth=1150)
        layout = QVBoxLayout(content)
        layout.setContentsMargins(40, 22, 40, 16)
        layout.addLayout(self._masthead())
        layout.addLayout(columns, 1)
        self.setWidget(content)

        recent.changed.connect(self._list_recent)
        self._list_recent()

    def _masthead(self) -> QHBoxLayout:
        logo = QLabel()
        logo.setPixmap(icon("firstmove").pixmap(52))
        name = plain_label(self.tr("Firstmove"))
        name.setFont(title_font())
        purpose = plain_label(self.tr("Prices, production, stock and staffing that foresee your rivals."), wrap=True)
        colour_text(purpose)
        words = QVBoxLayout()
        words.setSpacing(0)
        words.addWidget(name)
        words.addWidget(purpose)
        masthead = QHBoxLayout()
        masthead.setSpacing(14)
        masthead.addWidget(logo)
        masthead.addLayout(words, 1)
        return masthead

    def _opening(self, card: "Card", source: str) -> "Card":
        card.clicked.connect(lambda: self.source_chosen.emit(source))
        return card

    def _list_recent(self) -> None:
        while item := self._recent_cards.takeAt(0):
            if widget := item.widget():
                widget.hide()
                widget.deleteLater()
        for path in self._recent.paths()[:_RECENT_SHOWN]:
            self._recent_cards.addWidget(self._opening(self._recent_card(path), str(path)))
        if self._recent_cards.isEmpty():
            hint = plain_label(
                self.tr("What you open or save is listed here. You can also drop a file here."), wrap=True
            )
            colour_text(hint)
            self._recent_cards.addWidget(hint)

    def _recent_card(self, path: Path) -> "Card":
        metrics = self.fontMetrics()
        name, folder = (
            metrics.elidedText(str(part), Qt.TextElideMode.ElideMiddle, 280) for part in (path.name, path.parent)
        )
        card = Card(name, folder)
        card.setToolTip(plain_tooltip(str(path)))
        return card


class Card(QAbstractButton):
    """A button with a title and a description that wraps."""

    def __init__(self, title: str, description: str) -> None:
        super().__init__()
        self.setAccessibleName(title)
        self.setAccessibleDescription(description)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        name, detail = plain_label(title), plain_label(description, wrap=True)
        name.setFont(heading_font())
        colour_text(name, lambda: status_colour(Status.NOTE))
        colour_text(detail)
        layout = QVBoxLayout(self)
        layout.setSpacing(1)
        layout.setContentsMargins(14, 9, 14, 10)
        for label in (name, detail):
            label.setAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignAbsolute)
            layout.addWidget(label)

    def paintEvent(self, _event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(status_colour(Status.NOTE) if self.hasFocus() or self.underMouse() else line_colour())
            painter.setBrush(palette_colour(QPalette.ColorRole.Base))
            painter.drawRoundedRect(self.rect().toRectF().adjusted(0.5, 0.5, -0.5, -0.5), 6, 6)


def _heading(text: str) -> QLabel:
    heading = plain_label(text)
    heading.setFont(heading_font())
    heading.setContentsMargins(0, 14, 0, 0)
    return heading
