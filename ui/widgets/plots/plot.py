"""The one plot widget: themed, with a legend, hover values, and copy and save."""

from typing import TYPE_CHECKING, cast

from PySide6.QtCore import QBuffer, QEvent, QObject, QPoint, QSize, Qt, Signal
from PySide6.QtGui import QGuiApplication, QHelpEvent, QImage, QMouseEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QFrame, QSizePolicy, QToolTip, QVBoxLayout, QWidget

from model.text.wording import decimals_for, isolated, without_isolation
from ui import theme
from ui.text import figure, plain_tooltip
from ui.widgets.plots.chart import Chart, Ink
from ui.widgets.plots.legend import Legend
from ui.widgets.sharing import Sharing, save_as

if TYPE_CHECKING:
    from ui.widgets.plots.canvas import Canvas


class Plot(QFrame):
    """Does no drawing, and does not import pyqtgraph, until it is on screen."""

    point_clicked = Signal(int, int)
    """The number of the series, and of the point in it."""

    def __init__(self, parent: QWidget | None = None, *, paper_sharpness: int = 0) -> None:
        """A plot with a `paper_sharpness` is for `picture_of`."""
        super().__init__(parent)
        self._chart, self._paper_sharpness, self._is_drawn = Chart(), paper_sharpness, False
        self._parts: tuple[Legend, Canvas] | None = None
        self._layout = QVBoxLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.setSpacing(0)
        self.setFrameShape(QFrame.Shape.NoFrame if paper_sharpness else QFrame.Shape.StyledPanel)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.sharing = Sharing(self, self.tr("Copy picture"), self.copy, self.tr("Save picture…"), self.save)
        theme.follow_theme(self, self._invalidate)

    @property
    def chart(self) -> Chart:
        return self._chart

    def show_chart(self, chart: Chart) -> None:
        self._chart = chart
        self.setAccessibleName(chart.title or chart.y_label)
        self._invalidate()

    def copy(self) -> None:
        QGuiApplication.clipboard().setImage(self._picture())

    def save(self) -> None:
        save_as(self, without_isolation(self._chart.title) or self.tr("Plot"), self.tr("Picture"), ".png", self._png)

    def position_of(self, series: int, point: int) -> QPoint:
        """Where a point is drawn in this widget."""
        canvas = self._draw()
        return canvas.view.viewport().mapTo(self, canvas.position_of(series, point))

    def sizeHint(self) -> QSize:
        return QSize(480, 260)

    def minimumSizeHint(self) -> QSize:
        return QSize(200, 140)

    def showEvent(self, event: QShowEvent) -> None:
        self._draw()

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self._parts is not None:
            self._parts[0].fit(self.contentsRect().width())

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip:
            hover = cast(QHelpEvent, event)
            QToolTip.showText(hover.globalPos(), plain_tooltip(self._hover_text(hover.pos())), self)
            return True
        if event.type() == QEvent.Type.MouseMove:
            move = cast(QMouseEvent, event)
            text = self._hover_text(move.position().toPoint())
            QToolTip.showText(move.globalPosition().toPoint(), plain_tooltip(text), self)
            return True
        if event.type() == QEvent.Type.MouseButtonRelease:
            click = cast(QMouseEvent, event)
            points = self._draw().points_near(click.position().toPoint())
            if points and click.button() == Qt.MouseButton.LeftButton:
                self.point_clicked.emit(*points[0])
            return True
        if event.type() == QEvent.Type.Wheel:
            # Ignored here, the wheel goes on to scroll the page.
            event.ignore()
            return True
        return event.type() in (QEvent.Type.MouseButtonPress, QEvent.Type.MouseButtonDblClick)

    def _invalidate(self) -> None:
        self._is_drawn = False
        if self.isVisible():
            self._draw()

    def prepare(self) -> tuple[Legend, "Canvas"]:
        """Do now the slow part of the first drawing, for a plot that will be wanted at a busy moment."""
        if self._parts is None:
            from ui.widgets.plots.canvas import Canvas

            ink = Ink(on_paper=self._paper_sharpness > 0)
            self._parts = legend, canvas = Legend(ink), Canvas(ink)
            canvas.view.viewport().installEventFilter(self)
            canvas.view.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
            for part in (legend, canvas.view):
                self._layout.addWidget(part)
                part.show()
        return self._parts

    def _draw(self) -> "Canvas":
        legend, canvas = self.prepare()
        if not self._is_drawn:
            self._is_drawn = True
            legend.show_chart(self._chart)
            legend.fit(self.contentsRect().width())
            canvas.draw(self._chart, self._paper_sharpness or self.devicePixelRatioF())
            self._layout.activate()
        return canvas

    def _hover_text(self, position: QPoint) -> str:
        chart = self._chart
        lines: list[str] = []
        for number, point in self._draw().points_near(position):
            series = chart.series[number]
            x, y = (float(values[point]) for values in series.points())
            if chart.categories:
                lines += map(isolated, chart.categories[min(max(round(x), 0), len(chart.categories) - 1)].splitlines())
            else:
                lines.append(f"{chart.x_label}: {figure(x, decimals_for(x, 6))}".removeprefix(": "))
            lines.append(f"{isolated(series.label) or chart.y_label}: {figure(y, decimals_for(y, 6))}")
            lines += series.notes[point : point + 1]
        return "\n".join(dict.fromkeys(lines))

    def _picture(self) -> QImage:
        return picture_of(self._chart, self.size().expandedTo(QSize(640, 320)))

    def _png(self) -> bytes:
        buffer = QBuffer()
        self._picture().save(buffer, "PNG")  # type: ignore[call-overload]
        return bytes(buffer.data().data())


def picture_of(chart: Chart, size: QSize, sharpness: int = 2) -> QImage:
    """The chart on white, whatever the theme, with `sharpness` pixels for each of the screen's."""
    plot = Plot(paper_sharpness=sharpness)
    plot.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
    plot.setFixedSize(size)
    plot.show_chart(chart)
    plot.show()
    image = QImage(size * sharpness, QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(sharpness)
    # The first pass lets the scene lay itself out.
    for _ in range(2):
        plot.render(image)
    plot.hide()
    plot.deleteLater()
    return image
