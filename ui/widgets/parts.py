"""The small widgets that the plan pages are made of."""

import html
from collections.abc import Callable, Sequence

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QFontMetrics, QPainter, QPaintEvent, QPalette, QResizeEvent
from PySide6.QtWidgets import QComboBox, QFrame, QHBoxLayout, QLabel, QScrollArea, QSizePolicy, QVBoxLayout, QWidget

from model.plan.presentation.listing import Tone
from model.plan.presentation.overview import Headline
from ui import theme
from ui.text import plain_label
from ui.widgets.tones import tone_colour

PAGE_MARGINS = (16, 12, 16, 12)


def title(text: str) -> QLabel:
    label = plain_label(text)
    label.setFont(theme.title_font())
    return label


def heading(text: str) -> QLabel:
    label = plain_label(text)
    label.setFont(theme.heading_font())
    return label


def paragraph(text: str = "", *, muted: bool = False) -> QLabel:
    label = plain_label(text, wrap=True)
    label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    # Otherwise a sentence that starts with a Persian name would stand on the right.
    label.setAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignAbsolute | Qt.AlignmentFlag.AlignTop)
    if muted:
        theme.colour_text(label)
    return label


def link(text: str, follow: Callable[[], object]) -> QLabel:
    """Plain text that acts when it is clicked, or reached with Tab and entered."""
    label = QLabel()
    label.setTextFormat(Qt.TextFormat.RichText)
    flags = Qt.TextInteractionFlag
    label.setTextInteractionFlags(flags.LinksAccessibleByMouse | flags.LinksAccessibleByKeyboard)
    label.setAccessibleName(text)
    label.linkActivated.connect(lambda _: follow())

    def restyle() -> None:
        colour = theme.status_colour(theme.Status.NOTE).name()
        label.setText(f'<a href="#" style="color: {colour}">{html.escape(text)}</a>')

    theme.follow_theme(label, restyle)
    return label


def chooser(name: str, width: int = 12) -> QComboBox:
    """A list that does not grow to fit a long name. `width` is in characters."""
    box = QComboBox()
    box.setAccessibleName(name)
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    box.setMinimumContentsLength(width)
    box.setMaxVisibleItems(20)
    return box


def widen_list(box: QComboBox) -> None:
    """Let the open list show long names that the box has no room for."""
    widths = (box.fontMetrics().horizontalAdvance(box.itemText(n)) for n in range(box.count()))
    box.view().setMinimumWidth(min(max(widths, default=0) + 40, 480))


def scrolling() -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    return area


class Cards(QWidget):
    """A row of headline figures."""

    def __init__(self, count: int) -> None:
        super().__init__()
        self.cards = [_Card() for _ in range(count)]
        self._row = row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(10)
        for card in self.cards:
            row.addWidget(card, 1)

    def show_headlines(self, headlines: Sequence[Headline]) -> None:
        """There may be fewer than there are cards."""
        for number, card in enumerate(self.cards):
            card.setVisible(number < len(headlines))
        for card, headline in zip(self.cards[: len(headlines)], headlines, strict=True):
            card.show_headline(headline)
            self._row.setStretchFactor(card, max(len(headline.figure), 12))


class _Card(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.label, self.figure, self.caption = plain_label(), title(""), paragraph(muted=True)
        self.figure.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.figure.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.figure.setFixedHeight(self.figure.fontMetrics().height() + 4)
        column = QVBoxLayout(self)
        column.setContentsMargins(14, 10, 14, 10)
        column.setSpacing(1)
        column.addWidget(self.label)
        column.addWidget(self.figure)
        column.addWidget(self.caption, 1)
        self._tone: Tone | None = None
        theme.follow_theme(self, self._colour_figure)

    def show_headline(self, headline: Headline) -> None:
        self.label.setText(headline.label)
        self.figure.setText(headline.figure)
        self.caption.setText(headline.caption)
        self._tone = headline.tone
        self._colour_figure()
        self._fit_figure()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_figure()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(theme.line_colour())
            painter.setBrush(theme.palette_colour(QPalette.ColorRole.Base))
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), 6, 6)

    def _colour_figure(self) -> None:
        palette = QPalette()
        if self._tone is not None:
            palette.setColor(QPalette.ColorRole.WindowText, tone_colour(self._tone))
        self.figure.setPalette(palette)

    def _fit_figure(self) -> None:
        """A clipped figure would read as a smaller one, so a long one is set in smaller type."""
        font = theme.title_font()
        needed = QFontMetrics(font).horizontalAdvance(self.figure.text())
        font.setPointSizeF(font.pointSizeF() * min(1, max(self.width() - 36, 40) / max(needed, 1)))
        self.figure.setFont(font)
