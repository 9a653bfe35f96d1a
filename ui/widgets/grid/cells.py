"""Paints the cells of a grid, and opens one for typing."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from PySide6.QtCore import QAbstractItemModel, QEvent, QObject, QPoint, QRect, Qt
from PySide6.QtGui import QColor, QKeyEvent, QPainter, QPalette, QPen
from PySide6.QtWidgets import QCompleter, QLineEdit, QStyle, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from model.case.problems import Problem, Severity
from ui.theme import Status, follow_theme, line_colour, muted_colour, palette_colour, status_background, status_colour
from ui.widgets.grid.headers import PADDING, draw_border, draw_text
from ui.widgets.grid.model import Index

if TYPE_CHECKING:
    from ui.widgets.grid.view import GridView

_MARK_SIZE, _TICK_SIZE = 9, 13


def status_of(problem: Problem) -> Status:
    return Status.ERROR if problem.severity is Severity.ERROR else Status.WARNING


class CellEditor(QLineEdit):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.original: str | None = None
        self.is_replacing = False
        """Whether typing opened it. The arrow keys then leave the cell, as in Excel."""

    @property
    def is_changed(self) -> bool:
        return self.isModified() or self.text() != self.original

    def mark_entered(self) -> None:
        self.original = self.text()
        self.setModified(False)


class CellDelegate(QStyledItemDelegate):
    def __init__(self, grid: "GridView", handle_key: Callable[[QKeyEvent], bool]) -> None:
        super().__init__(grid)
        self._grid, self._sheet, self._handle_key = grid, grid.sheet, handle_key
        follow_theme(grid, self._pick_colours)

    def _pick_colours(self) -> None:
        self._typed, self._inherited = palette_colour(QPalette.ColorRole.Text), muted_colour()
        self._ground, self._line = palette_colour(QPalette.ColorRole.Base), line_colour()
        self._accent = palette_colour(QPalette.ColorRole.Highlight)
        self._selection, self._band = QColor(self._accent), QColor(self._typed)
        self._selection.setAlpha(60)
        self._band.setAlpha(12)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        row, column, box = index.row(), index.column(), option.rect
        cell = self._sheet.cell(row, column)
        is_current = (row, column) == self._grid.active_cell
        painter.save()
        tint = status_of(cell.problem) if cell.problem else cell.tint
        painter.fillRect(box, status_background(tint) if tint else self._ground)
        if option.state & QStyle.StateFlag.State_Selected and not is_current:
            painter.fillRect(box, self._selection)
        elif cell.is_locked or self._sheet.is_for_all(row, column):
            painter.fillRect(box, self._band)
        draw_border(painter, box, self._line)
        if is_current:
            painter.setPen(QPen(self._accent, 2, j=Qt.PenJoinStyle.MiterJoin))
            painter.drawRect(box.adjusted(1, 1, -1, -1))
        if cell.problem:
            _draw_flag(painter, box.topLeft(), status_of(cell.problem))
        font = option.font
        font.setItalic(not cell.is_typed)
        painter.setFont(font)
        painter.setPen(self._typed if cell.is_typed else self._inherited)
        # A number cut short would read as another number.
        fits = cell.is_name or painter.fontMetrics().horizontalAdvance(cell.text) <= box.width() - 2 * PADDING
        if cell.is_ticked is None:
            draw_text(painter, box, cell.text if fits else "###", at_left=cell.is_name)
        else:
            _draw_tick_box(painter, tick_box(box), is_ticked=cell.is_ticked)
        painter.restore()

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        editor = CellEditor(parent)
        if choices := self._sheet.choices(index.row(), index.column()):
            completer = QCompleter(list(choices), editor)
            completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
            editor.setCompleter(completer)
        return editor

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        # Qt calls this again whenever the case changes, which must not wipe out what is being typed.
        if isinstance(editor, CellEditor) and editor.original is None:
            editor.setText(self._sheet.exact_text(index.row(), index.column()))
            editor.mark_entered()

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if isinstance(editor, CellEditor) and editor.is_changed and model.setData(index, editor.text()):
            editor.mark_entered()

    def updateEditorGeometry(self, editor: QWidget, option: QStyleOptionViewItem, index: Index) -> None:
        """A figure may have more digits than its cell shows."""
        text = self._sheet.exact_text(index.row(), index.column())
        box = QRect(option.rect)
        box.setWidth(max(box.width(), editor.fontMetrics().horizontalAdvance(text) + 3 * PADDING))
        box.moveRight(min(box.right(), max(self._grid.viewport().width() - 1, box.width())))
        editor.setGeometry(box)

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress and self._handle_key(event):
            return True
        return super().eventFilter(editor, event)


def tick_box(cell: QRect) -> QRect:
    box = QRect(0, 0, _TICK_SIZE, _TICK_SIZE)
    box.moveCenter(cell.center())
    return box


def _draw_tick_box(painter: QPainter, box: QRect, *, is_ticked: bool) -> None:
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.setPen(muted_colour())
    painter.drawRect(box)
    if is_ticked:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(palette_colour(QPalette.ColorRole.Text), 2))
        painter.drawPolyline([box.topLeft() + QPoint(x, y) for x, y in ((3, 7), (6, 10), (11, 4))])


def _draw_flag(painter: QPainter, corner: QPoint, status: Status) -> None:
    """For those who cannot tell the tint."""
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(status_colour(status))
    painter.drawPolygon([corner, corner + QPoint(_MARK_SIZE, 0), corner + QPoint(0, _MARK_SIZE)])
