"""Draws a Chart with pyqtgraph, which is slow to import: only `Plot` imports this, when it is first shown."""

import html
import math
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QFontMetrics, QGuiApplication, QPainter
from PySide6.QtWidgets import QGraphicsView

from model.arrays import Floats
from model.text.wording import decimals_for, isolated
from ui.text import figure
from ui.widgets.plots.chart import Chart, Ink, Series, Style
from ui.widgets.words import WORDS

_BARS_WIDTH = 0.72
_MOST_DOTS = 40
_REACH = 14
"""How near to a point, in pixels, the pointer must be."""


class _Axis(pg.AxisItem):  # type: ignore[misc]
    """Numbers in the locale's format, or as many names as fit."""

    categories: tuple[str, ...] = ()
    is_blank = False

    def boundingRect(self) -> Any:
        # A label is drawn only if it lies within this, which one at either end of the axis would not.
        return super().boundingRect().adjusted(0, -10, 0, 10)

    def paint(self, painter: QPainter, *_: object) -> None:
        # pyqtgraph would go through a QPicture, which turns round the brackets in right-to-left text.
        painter.setFont(QGuiApplication.font())
        if (parts := self.generateDrawSpecs(painter)) is not None:
            self.drawPicture(painter, *parts)

    def tickValues(self, lowest: float, highest: float, size: float) -> Any:
        if self.is_blank:
            return [(1, [0])]
        if not self.categories:
            return [self._round_ticks(lowest, highest, size)]
        return [(1, list(range(0, len(self.categories), self._stride())))]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        if not self.categories:
            return _tick_texts(values, spacing)
        metrics, room = QFontMetrics(QGuiApplication.font()), int(self._room() * self._stride()) - 6
        labels = (self.categories[int(n)].splitlines() for n in values)
        return [
            "\n".join(metrics.elidedText(line, Qt.TextElideMode.ElideRight, room) for line in each) for each in labels
        ]

    def _round_ticks(self, lowest: float, highest: float, size: float) -> tuple[float, list[float]]:
        least = (highest - lowest) / max(size / (32 if self.orientation == "left" else 90), 2)
        if not 0 < least < math.inf:
            return 1, []
        power = 10.0 ** math.floor(math.log10(least))
        step = next(power * n for n in (1, 2, 5, 10) if power * n >= least * (1 - 1e-9))
        return step, [n * step for n in range(math.ceil(lowest / step), math.floor(highest / step) + 1)]

    def _room(self) -> float:
        return max(self.width(), 1) / len(self.categories)

    def _stride(self) -> int:
        widest = max(
            map(QFontMetrics(QGuiApplication.font()).horizontalAdvance, "\n".join(self.categories).splitlines()),
            default=0,
        )
        return math.ceil((min(widest, 64) + 8) / self._room())


class Canvas:
    def __init__(self, ink: Ink) -> None:
        self._ink, self._sharpness = ink, 1.0
        self._axes = {side: _Axis(side) for side in ("left", "bottom")}
        self._widget = pg.PlotWidget(axisItems=self._axes, enableMenu=False)
        self._plot = self._widget.getPlotItem()
        self._plot.setMouseEnabled(x=False, y=False)
        self._plot.hideButtons()
        self._plot.disableAutoRange()
        self._plot.setContentsMargins(4, 10, 14, 4)
        self._axes["left"].setGrid(60)
        self._axes["left"].setZValue(-1000)
        self._plot.getViewBox().setZValue(0)
        self.view: QGraphicsView = self._widget
        self.view.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._points: list[tuple[Floats, Floats]] = []
        self._bar_widths: list[float] = []

    def draw(self, chart: Chart, sharpness: float) -> None:
        """pyqtgraph measures lines in the device's pixels, of which there are `sharpness` to one of Qt's."""
        self._sharpness = sharpness
        self._plot.clear()
        self._widget.setBackground(self._ink.ground)
        self._points, self._bar_widths = [], []
        bars = [series for series in chart.series if series.style is Style.BARS]
        for series in chart.series:
            (x, y), width = series.points(), 0.0
            if series.style is Style.BARS:
                width = _BARS_WIDTH / len(bars)
                x = x + (bars.index(series) - (len(bars) - 1) / 2) * width
            self._points.append((x, y))
            self._bar_widths.append(width)
            if np.isfinite(y).any():
                item = self._bars(series, x, y, width) if width else self._line(series, x, y, _covering(chart, series))
                item.setZValue(0 if width else len(self._points))
                self._plot.addItem(item)
        for position, label in chart.marks:
            self._plot.addItem(self._mark(position, label))
        self._set_ranges(chart, from_zero=chart.from_zero or bool(bars))
        self._label_axes(chart)
        if chart.is_blank and self._points and all(np.isfinite(y).all() for _, y in self._points):
            remark = pg.TextItem(WORDS.say("0 throughout"), self._ink.series(None), anchor=(0.5, 0.5))
            remark.setPos(*(sum(ends) / 2 for ends in self._plot.viewRange()))
            self._plot.addItem(remark)

    def points_near(self, position: QPoint) -> list[tuple[int, int]]:
        """The series and point numbers of the nearest point, and of any that it hides."""
        box = self._plot.getViewBox()
        pointer = box.mapSceneToView(self.view.mapToScene(position))
        pixel_x, pixel_y = box.viewPixelSize()
        found = []
        for number, ((x, y), width) in enumerate(zip(self._points, self._bar_widths, strict=True)):
            distance = np.hypot((x - pointer.x()) / pixel_x, (y - pointer.y()) / pixel_y)
            if width:
                on_bar = (abs(x - pointer.x()) <= width / 2) & (abs(pointer.y() - y / 2) <= abs(y) / 2)
                distance = np.where(on_bar, np.minimum(distance, _REACH), distance)
            if (distance <= _REACH).any():
                found.append((float(np.nanmin(distance)), number, int(np.nanargmin(distance))))
        return [(number, point) for distance, number, point in sorted(found) if distance <= min(found)[0] + 2]

    def position_of(self, series: int, point: int) -> QPoint:
        x, y = self._points[series]
        return self.view.mapFromScene(self._plot.getViewBox().mapViewToScene(pg.Point(x[point], y[point])))

    def _bars(self, series: Series, x: Floats, y: Floats, width: float) -> Any:
        brushes = [self._ink.series(colour) for colour in series.bar_colours or [series.colour] * len(y)]
        return pg.BarGraphItem(x=x, height=np.nan_to_num(y), width=width * 0.94, brushes=brushes, pen=pg.mkPen(None))

    def _line(self, series: Series, x: Floats, y: Floats, covering: Floats) -> Any:
        colour = self._ink.series(series.colour)
        pen = pg.mkPen(colour, width=series.style.pen_width * self._sharpness, style=series.style.pen)
        alone = np.isfinite(y).sum() == 1
        dotted = alone or series.style is Style.POINTS or (series.style is Style.LINE and len(y) <= _MOST_DOTS)
        if series.style is Style.STEPS:
            x, y = np.repeat(x, 2)[1:], np.repeat(y, 2)[:-1]
        return pg.PlotDataItem(
            x,
            y,
            pen=None if series.style is Style.POINTS else pen,
            connect="finite",
            antialias=True,
            symbol="o" if dotted else None,
            # A dot that others cover is larger, and shows as a ring around them.
            symbolSize=9 if alone or series.style is not Style.LINE else 6 + 4 * np.minimum(covering, 3),
            symbolBrush=colour,
            symbolPen=None,
        )

    def _mark(self, position: float, label: str) -> Any:
        pen = pg.mkPen(self._ink.series(None), width=self._sharpness, style=Qt.PenStyle.DashLine)
        line = pg.InfiniteLine(position, pen=pen)
        # The label is a template, in which braces would be fields.
        text = label.replace("{", "{{").replace("}", "}}")
        pg.InfLineLabel(line, text, position=0.95, color=self._ink.text, anchors=[(0, 0.5), (1, 0.5)])
        return line

    def _set_ranges(self, chart: Chart, *, from_zero: bool) -> None:
        across = np.concatenate([[mark for mark, _ in chart.marks], *(x for x, _ in self._points)])
        up = np.concatenate([[0.0] * from_zero, *(y for _, y in self._points)])
        x_range = (-0.5, len(chart.categories) - 0.5) if chart.categories else _span(across, 0.03)
        bottom, top = chart.y_range or _span(up, 0.07)
        if from_zero and not (up < 0).any():
            bottom = -0.02 * top
        self._plot.setRange(xRange=x_range, yRange=(bottom, top), padding=0)

    def _label_axes(self, chart: Chart) -> None:
        lines = [list(map(isolated, name.splitlines())) for name in chart.categories]
        self._axes["bottom"].categories = tuple(map("\n".join, lines))
        self._axes["left"].is_blank = chart.is_blank
        for side, label in (("left", chart.y_label), ("bottom", chart.x_label)):
            axis = self._axes[side]
            axis.enableAutoSIPrefix(False)
            axis.setPen(self._ink.series(None), width=self._sharpness)
            axis.setTextPen(self._ink.text)
            axis.setStyle(tickFont=QGuiApplication.font(), hideOverlappingLabels=False, textFillLimits=[(0, 2)])
            axis.setLabel(html.escape(label), color=self._ink.text.name())
        # Left to itself, an axis finds its size only while it is being painted, too late for a picture.
        bottom, top = self._plot.viewRange()[1]
        metrics, decimals = QFontMetrics(QGuiApplication.font()), max(0, -math.floor(math.log10((top - bottom) / 20)))
        widest = max(metrics.horizontalAdvance(figure(end, decimals)) for end in (bottom, top))
        self._axes["left"].setWidth(widest + 12 + (metrics.height() + 4 if chart.y_label else 0))
        line_count = max(map(len, lines), default=1) + bool(chart.x_label)
        self._axes["bottom"].setHeight(line_count * (metrics.height() + 2) + 6)


def _tick_texts(values: list[float], spacing: float) -> list[str]:
    """All in millions or billions, where the ticks are far enough apart for that to tell them from each other."""
    largest = max(map(abs, values), default=0)
    if largest < 1e6 or spacing < largest / 100:
        return [figure(value, decimals_for(spacing)) for value in values]
    return [WORDS.brief(value, like=largest) if value else figure(0) for value in values]


def _covering(chart: Chart, series: Series) -> Floats:
    """How many of the lines drawn later pass through each point of this one."""
    x, y = series.points()
    later = (each.points() for each in chart.series[chart.series.index(series) + 1 :] if each.style is Style.LINE)
    same = [np.isclose(y, other_y, rtol=1e-3, atol=0) for other_x, other_y in later if np.array_equal(x, other_x)]
    return np.sum([np.zeros(len(x)), *same], axis=0)


def _span(values: Floats, margin: float) -> tuple[float, float]:
    values = values[np.isfinite(values)]
    if not values.any():
        return -margin, 1
    lowest, highest = float(values.min()), float(values.max())
    size = max(abs(lowest), abs(highest))
    room = margin * (highest - lowest if highest - lowest > 1e-7 * size else size)
    return lowest - room, highest + room
