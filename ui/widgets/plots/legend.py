"""A plot's title and legend, which wrap above it and never cover its data."""

from collections.abc import Iterator

from PySide6.QtCore import QPoint, QRect, QSize, Qt
from PySide6.QtGui import QFont, QFontMetrics, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from model.text.wording import isolated
from ui.widgets.plots.chart import Chart, Ink, Series, Style

_MARGIN = 10
_SAMPLE = 24
_WIDEST_LABEL = 320


class Legend(QWidget):
    def __init__(self, ink: Ink) -> None:
        super().__init__()
        self._ink, self._chart = ink, Chart()

    def show_chart(self, chart: Chart) -> None:
        self._chart = chart
        self.update()

    def fit(self, width: int) -> None:
        bottoms = [place.bottom() for _, place in self._entries(width)]
        self.setFixedHeight(max(bottoms, default=self._top()) + 1)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.fillRect(self.rect(), self._ink.ground)
            for series, place in self._entries(self.width()):
                self._draw_sample(painter, series, QPoint(place.left(), place.center().y() + 1))
                self._draw_text(painter, isolated(series.label), place.adjusted(_SAMPLE + 6, 0, 0, 0), self.font())
            bold = self.font()
            bold.setWeight(QFont.Weight.DemiBold)
            place = QRect(_MARGIN, 6, self.width() - 2 * _MARGIN, self._line_height())
            self._draw_text(painter, self._chart.title, place, bold)

    def _line_height(self) -> int:
        return self.fontMetrics().height() + 3

    def _top(self) -> int:
        return 6 + (self._line_height() if self._chart.title else 0)

    def _entries(self, width: int) -> Iterator[tuple[Series, QRect]]:
        left, top = _MARGIN, self._top()
        for series in self._chart.series:
            if series.label and not series.bar_colours:
                text_width = min(self.fontMetrics().horizontalAdvance(isolated(series.label)), _WIDEST_LABEL)
                size = QSize(_SAMPLE + 9 + text_width, self._line_height())
                if left > _MARGIN and left + size.width() > width - _MARGIN:
                    left, top = _MARGIN, top + size.height()
                yield series, QRect(QPoint(left, top), size)
                left += size.width() + 14

    def _draw_text(self, painter: QPainter, text: str, place: QRect, font: QFont) -> None:
        painter.setFont(font)
        painter.setPen(self._ink.text)
        shown = QFontMetrics(font).elidedText(text, Qt.TextElideMode.ElideMiddle, place.width())
        painter.drawText(place, Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextSingleLine, shown)

    def _draw_sample(self, painter: QPainter, series: Series, start: QPoint) -> None:
        colour, middle = self._ink.series(series.colour), start + QPoint(_SAMPLE // 2, 0)
        if series.style is Style.BARS:
            painter.fillRect(QRect(middle + QPoint(-4, -6), QSize(16, 11)), colour)
        elif series.style is not Style.POINTS:
            painter.setPen(QPen(colour, series.style.pen_width, series.style.pen))
            painter.drawLine(start, start + QPoint(_SAMPLE, 0))
        if series.style in (Style.LINE, Style.POINTS):
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(colour)
            painter.drawEllipse(middle, 3, 3)
