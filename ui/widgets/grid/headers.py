"""The frozen headings of a grid: a row's heading has a part for each key."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QColor, QFontMetrics, QMouseEvent, QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import QHeaderView, QWidget

from ui.theme import line_colour, muted_colour, palette_colour

if TYPE_CHECKING:
    from ui.widgets.grid.view import GridView

PADDING = 7
_NAME_WIDTH = 40
"""At most, in average characters."""
_WIDEST_PART = 28
"""In average characters. Longer names are cut short, and stand in full in the tooltip."""
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignAbsolute | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignAbsolute | Qt.AlignmentFlag.AlignVCenter


def draw_text(painter: QPainter, box: QRect, text: str, *, at_left: bool) -> None:
    inner = box.adjusted(PADDING, 0, -PADDING + 1, 0)
    shortened = painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, inner.width())
    painter.drawText(inner, _LEFT if at_left else _RIGHT, shortened)


def draw_border(painter: QPainter, box: QRect, colour: QColor) -> None:
    painter.setPen(colour)
    painter.drawLine(box.topRight(), box.bottomRight())
    painter.drawLine(box.bottomLeft(), box.bottomRight())


def _draw_box(painter: QPainter, box: QRect, *, is_current: bool = False) -> None:
    painter.fillRect(box, palette_colour(QPalette.ColorRole.Window))
    if is_current:
        painter.fillRect(box, line_colour())
    draw_border(painter, box, line_colour())
    painter.setPen(palette_colour(QPalette.ColorRole.Text))


class _Header(QHeaderView):
    def __init__(self, orientation: Qt.Orientation, grid: "GridView") -> None:
        super().__init__(orientation, grid)
        self._grid, self._sheet = grid, grid.sheet
        self.setSectionsClickable(True)

    def _begin_section(self, painter: QPainter, section: int) -> None:
        font = self.font()
        font.setBold(section in self._sheet.lines_for_all(self.orientation()))
        painter.setFont(font)

    def text_width(self, text: str) -> int:
        font = self.font()
        font.setBold(True)
        metrics = QFontMetrics(font)
        return min(metrics.horizontalAdvance(text), _WIDEST_PART * metrics.averageCharWidth()) + 2 * PADDING + 2


class ColumnHeader(_Header):
    def __init__(self, grid: "GridView") -> None:
        super().__init__(Qt.Orientation.Horizontal, grid)
        self._widths: dict[int, int] = {}
        self._sheet.modelReset.connect(self._widths.clear)

    def measure(self) -> None:
        """Widen the columns to their figures. One that the planner has sized stays so until they grow."""
        metrics = self.fontMetrics()
        for column in range(self._sheet.columnCount()):
            heading = max(map(metrics.horizontalAdvance, self._sheet.column_heading(column))) + 2 * PADDING + 3
            cells = max(map(metrics.horizontalAdvance, self._sheet.widest_texts(column)), default=0) + 2 * PADDING + 3
            if self._sheet.holds_names(column):
                cells = min(cells, _NAME_WIDTH * metrics.averageCharWidth())
            width = max(heading, cells)
            if width > self._widths.get(column, 0):
                self._widths[column] = width
                self.resizeSection(column, width)

    def sizeHint(self) -> QSize:
        lines = max(map(len, map(self._sheet.column_heading, range(self._sheet.columnCount()))), default=1)
        return QSize(0, lines * self.fontMetrics().height() + 10)

    def paintSection(self, painter: QPainter, box: QRect, section: int) -> None:
        _draw_box(painter, box, is_current=section == self._grid.active_cell[1])
        self._begin_section(painter, section)
        lines = self._sheet.column_heading(section)
        height = (box.height() - 8) // len(lines)
        for number, line in enumerate(lines):
            part = QRect(box.left(), box.top() + 4 + number * height, box.width(), height)
            draw_text(painter, part, line, at_left=self._sheet.holds_names(section))
            painter.setPen(muted_colour())


class RowHeader(_Header):
    def __init__(self, grid: "GridView") -> None:
        super().__init__(Qt.Orientation.Vertical, grid)
        self.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.setDefaultSectionSize(self.fontMetrics().height() + 8)
        self._widths: list[int] = []

    def measure(self) -> None:
        headings = [self._sheet.heading_titles(), *map(self._sheet.row_heading, range(self._sheet.rowCount()))]
        self._widths = [max(map(self.text_width, set(part))) for part in zip(*headings, strict=True)]
        self.setFixedWidth(sum(self._widths))

    def sizeHint(self) -> QSize:
        return QSize(sum(self._widths), 0)

    def paintSection(self, painter: QPainter, box: QRect, section: int) -> None:
        self._begin_section(painter, section)
        is_current = section == self._grid.active_cell[0]
        self.draw_parts(painter, box, self._sheet.row_heading(section), is_current=is_current)

    def draw_parts(self, painter: QPainter, box: QRect, parts: list[str], *, is_current: bool = False) -> None:
        left = box.left()
        for text, width in zip(parts, self._widths, strict=False):
            part = QRect(left, box.top(), width, box.height())
            _draw_box(painter, part, is_current=is_current)
            draw_text(painter, part, text, at_left=True)
            left += width


class Corner(QWidget):
    """Titles the parts of the row headings. A click selects everything."""

    def __init__(self, grid: "GridView", rows: RowHeader) -> None:
        super().__init__(grid)
        self._grid, self._rows, self._sheet = grid, rows, grid.sheet

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            self._rows.draw_parts(painter, self.rect(), self._sheet.heading_titles())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._grid.setFocus()
        self._grid.selectAll()
