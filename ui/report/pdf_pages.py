"""Lays text, tables and charts down the pages of a PDF. Everything is drawn as plain text, never read as markup."""

from collections.abc import Iterator, Mapping, Sequence
from types import MappingProxyType
from typing import Any

from PySide6.QtCore import QMarginsF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QGuiApplication, QPageLayout, QPageSize, QPainter, QPdfWriter

from model.plan.presentation.listing import Listing, Tone
from model.plan.presentation.overview import Headline
from model.text.wording import isolated
from ui.theme import Status, status_colour
from ui.widgets.load_bars import draw_load
from ui.widgets.plots.chart import Chart
from ui.widgets.plots.plot import picture_of
from ui.widgets.tones import tone_colour
from ui.widgets.words import WORDS

# Lengths are in dots, 300 to the inch.
_RESOLUTION = 300
_FOOT, _GAP, _ROW, _PAD, _CHART, _HEADING = 90, 30, 52, 14, 680, 280
_INK, _MUTED, _RULE, _TINT = (QColor.fromHsl(0, 0, lightness) for lightness in (20, 95, 205, 244))
_FLAGS = Qt.AlignmentFlag
_LEFT, _RIGHT = (side | _FLAGS.AlignAbsolute for side in (_FLAGS.AlignLeft, _FLAGS.AlignRight))
_NONE: Mapping[int, Any] = MappingProxyType({})
_WRAP = Qt.TextFlag.TextWordWrap
_ROWS_KEPT_TOGETHER = 14
_NARROWEST_CARD = 22
"""In characters: room for its label and caption."""
_WIDEST_COLUMN = 0.42
"""As a share of the page, so that the row headings and any other column fit side by side."""


def _font(points: float, *, strong: bool = False) -> QFont:
    font = QGuiApplication.font()
    font.setPointSizeF(points)
    font.setWeight(QFont.Weight.DemiBold if strong else QFont.Weight.Normal)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return font


def _ink(tone: Tone | None) -> QColor:
    return _INK if tone is None else tone_colour(tone, dark=False)


def set_up(writer: QPdfWriter) -> None:
    writer.setResolution(_RESOLUTION)
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    writer.setPageMargins(QMarginsF(16, 16, 16, 10), QPageLayout.Unit.Millimeter)


class PdfPages:
    def __init__(self, writer: QPdfWriter, painter: QPainter, footer: str) -> None:
        self._writer, self._painter, self._footer = writer, painter, footer
        self._width, self._bottom = writer.width(), writer.height() - _FOOT
        self._top, self._page = 0.0, 1
        # A heading waits for what follows it, so that it is never left at the foot of a page.
        self._heading: tuple[str, str] | None = None
        painter.setLayoutDirection(Qt.LayoutDirection.LeftToRight)
        self._draw_footer()

    def start_page(self) -> None:
        if self._top:
            self._turn_page()

    def title(self, text: str) -> None:
        font = _font(18, strong=True)
        shown = QFontMetricsF(font, self._writer).elidedText(text, Qt.TextElideMode.ElideRight, 1.8 * self._width)
        self._flow(shown, font, _INK, after=6)

    def heading(self, text: str, remark: str = "") -> None:
        self._heading = text, remark

    def paragraph(self, text: str, *, muted: bool = False) -> None:
        self._flow(text, _font(8.5 if muted else 9), _MUTED if muted else _INK, after=_GAP)

    def concern(self, text: str, status: Status) -> None:
        place = self._flow(text, _font(9), _INK, after=_GAP * 0.7, indent=36)
        self._painter.fillRect(QRectF(0, place.top(), 9, place.height()), status_colour(status, dark=False))

    def cards(self, headlines: Sequence[Headline]) -> None:
        top, left = self._take(270, after=_GAP * 1.5), 0.0
        sizes = [max(len(each.figure), _NARROWEST_CARD) for each in headlines]
        for size, headline in zip(sizes, headlines, strict=True):
            width = (self._width + _GAP) * size / sum(sizes)
            card = QRectF(left, top, width - _GAP, 270)
            left += width
            self._painter.fillRect(card, _TINT)
            inside = card.adjusted(26, 20, -26, -8)
            fit = min(1, 0.97 * inside.width() / self._width_of(headline.figure, _font(14, strong=True)))
            self._write(inside, headline.label, _font(8.5), _INK, _LEFT)
            figure_place = QRectF(inside.left(), inside.top() + 50, inside.width(), 84)
            self._write(
                figure_place,
                headline.figure,
                _font(14 * fit, strong=True),
                _ink(headline.tone),
                _LEFT | _FLAGS.AlignVCenter,
            )
            self._write(inside.adjusted(0, 140, 0, 0), headline.caption, _font(7.5), _MUTED, _LEFT | _WRAP)

    def chart(self, chart: Chart, *, rows_below: int = 0) -> None:
        top = self._take(_CHART, after=_GAP / 2, then=min(rows_below, _ROWS_KEPT_TOGETHER) * _ROW + _GAP)
        # Sized by the screen's font, so that the chart's text comes out at 7.5 points wherever it is made.
        scale = QFontMetricsF(_font(7.5), self._writer).height() / QFontMetricsF(QGuiApplication.font()).height()
        picture = picture_of(chart, QSize(round(self._width / scale), round(_CHART / scale)), sharpness=3)
        self._painter.setRenderHint(QPainter.RenderHint.LosslessImageRendering)
        self._painter.drawImage(QRectF(0, top, self._width, _CHART), picture)

    def table(self, listing: Listing, *, notes: Sequence[str] = (), are_loads: bool = False) -> None:
        """Columns that do not fit go in a further table below, under the same row headings."""
        lines = [_joined(listing, [isolated(heading) for heading in listing.headings], is_heading=True)]
        for row in range(len(listing.rows)):
            lines.append(_joined(listing, [listing.text(row, n, WORDS) for n in range(len(listing.headings))]))
        is_number = [False, *listing.holds_numbers[max(listing.frozen, 1) :]]
        for points in (8, 7, 6.5):
            strong = _font(points, strong=True)
            widths = [max(self._width_of(line[n], strong) for line in lines) + 2 * _PAD for n in range(len(lines[0]))]
            widths = [min(width, self._width * _WIDEST_COLUMN) for width in widths]
            if sum(widths) <= self._width:
                break
        for columns in self._parts(widths):
            spare = (self._width - sum(widths[n] for n in columns)) / len(columns)
            layout = [(n, widths[n] + spare, _RIGHT if is_number[n] else _LEFT) for n in columns]
            for number, line in enumerate(lines):
                if number and self._top + _ROW > self._bottom:
                    self._turn_page()
                    self._table_row(lines[0], layout, strong, is_heading=True)
                if not number:
                    self._take(0, then=min(len(lines), _ROWS_KEPT_TOGETHER) * _ROW)
                font = strong if not number or number - 1 in listing.strong_rows else _font(points)
                cells = {n: (number - 1, n + max(listing.frozen, 1) - 1) for n in columns[1:] if number}
                tones = {n: listing.tones.get(cell) for n, cell in cells.items()}
                loads = {n: float(listing.rows[row][at]) / 100 for n, (row, at) in cells.items() if are_loads}
                self._table_row(line, layout, font, is_heading=not number, tones=tones, loads=loads)
                if number and notes and notes[number - 1] and columns[-1] == len(widths) - 1:
                    self._top += 6
                    self._flow(notes[number - 1], _font(7.5), _MUTED, after=12, indent=4 * _PAD)
            self._top += _GAP * 1.5

    def _parts(self, widths: list[float]) -> Iterator[list[int]]:
        count = len(widths) - 1
        for size in (-(-count // parts) for parts in range(1, count + 1)):
            parts = [[0, *range(first, min(first + size, count + 1))] for first in range(1, count + 1, size)]
            if size == 1 or all(sum(widths[n] for n in part) <= self._width for part in parts):
                yield from parts
                return

    def _table_row(
        self,
        line: list[str],
        layout: list[tuple[int, float, Qt.AlignmentFlag]],
        font: QFont,
        *,
        is_heading: bool,
        tones: Mapping[int, Tone | None] = _NONE,
        loads: Mapping[int, float] = _NONE,
    ) -> None:
        left, top, metrics = 0.0, self._take(_ROW), QFontMetricsF(font, self._writer)
        if is_heading:
            self._painter.fillRect(QRectF(0, top, self._width, _ROW), _TINT)
        self._painter.fillRect(QRectF(0, top + _ROW - 1.5, self._width, 1.5), _RULE)
        for column, width, side in layout:
            text = metrics.elidedText(line[column], Qt.TextElideMode.ElideMiddle, width - _PAD)
            place = QRectF(left + _PAD, top, width - 2 * _PAD, _ROW)
            flags = side | _FLAGS.AlignVCenter | Qt.TextFlag.TextSingleLine | Qt.TextFlag.TextDontClip
            draw_load(self._painter, QRectF(left + 2, top + 2, width - 4, _ROW - 5), loads.get(column, 0), dark=False)
            self._write(place, text, font, _ink(tones.get(column)), flags)
            left += width

    def _flow(self, text: str, font: QFont, colour: QColor, *, after: float, indent: float = 0) -> QRectF:
        room = QRectF(indent, 0, self._width - indent, self._bottom)
        height = QFontMetricsF(font, self._writer).boundingRect(room, _LEFT | _WRAP, text).height()
        place = QRectF(indent, self._take(height, after=after), room.width(), height)
        self._write(place, text, font, colour, _LEFT | _WRAP | Qt.TextFlag.TextDontClip)
        return place

    def _take(self, height: float, *, after: float = 0, then: float = 0) -> float:
        """The top of the next `height` dots, on a page that has `then` more below them."""
        heading, self._heading = self._heading, None
        if self._top and self._top + height + then + (_HEADING if heading else 0) > self._bottom:
            self._turn_page()
        if heading:
            self._top += _GAP if self._top else 0
            self._flow(heading[0], _font(12, strong=True), _INK, after=_GAP / 2)
            if heading[1]:
                self.paragraph(heading[1], muted=True)
        top, self._top = self._top, self._top + height + after
        return top

    def _turn_page(self) -> None:
        self._writer.newPage()
        self._top, self._page = 0, self._page + 1
        self._draw_footer()

    def _draw_footer(self) -> None:
        place, font = QRectF(0, self._bottom + _GAP, self._width, _FOOT - _GAP), _font(7.5)
        footer = QFontMetricsF(font, self._writer).elidedText(
            self._footer, Qt.TextElideMode.ElideRight, self._width * 0.8
        )
        self._write(place, footer, font, _MUTED, _LEFT)
        self._write(place, WORDS.say("Page {number}", number=self._page), font, _MUTED, _RIGHT)

    def _width_of(self, text: str, font: QFont) -> float:
        return QFontMetricsF(font, self._writer).horizontalAdvance(text)

    def _write(self, place: QRectF, text: str, font: QFont, colour: QColor, flags: int) -> None:
        self._painter.setFont(font)
        self._painter.setPen(colour)
        self._painter.drawText(place, flags, text)


def _joined(listing: Listing, cells: list[str], *, is_heading: bool = False) -> list[str]:
    """With the cells that name the row as one."""
    count = max(listing.frozen, 1)
    return ["" if is_heading and listing.frozen else WORDS.names(cells[:count], " · "), *cells[count:]]
