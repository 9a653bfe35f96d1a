"""Paints the cells of a grid, and opens one for typing."""

from collections.abc import Callable

from PySide6.QtCore import QAbstractItemModel, QEvent, QObject, QPoint, QRect, Qt
from PySide6.QtGui import QColor, QKeyEvent, QPainter, QPalette, QPen
from PySide6.QtWidgets import QLineEdit, QStyle, QStyledItemDelegate, QStyleOptionViewItem, QTableView, QWidget

from model.case.problems import Problem, Severity
from ui.editors.grid_model import GridModel, Index
from ui.editors.headers import PADDING, draw_text
from ui.theme import Status, follow_theme, muted_colour, palette_colour, status_background, status_colour

_MARK_SIZE = 7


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
    def __init__(self, grid: QTableView, sheet: GridModel, handle_key: Callable[[QKeyEvent], bool]) -> None:
        super().__init__(grid)
        self._grid, self._sheet, self._handle_key = grid, sheet, handle_key
        follow_theme(grid, self._pick_colours)

    def _pick_colours(self) -> None:
        self._typed, self._inherited = palette_colour(QPalette.ColorRole.Text), muted_colour()
        self._accent = palette_colour(QPalette.ColorRole.Highlight)
        self._selection, self._band = QColor(self._accent), QColor(self._typed)
        self._selection.setAlpha(60)
        self._band.setAlpha(12)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        row, column, box = index.row(), index.column(), option.rect
        cell = self._sheet.cell(row, column)
        if cell.problem:
            self._mark(painter, box, status_of(cell.problem))
        elif row in self._sheet.lines_for_all(Qt.Orientation.Vertical) or column in self._sheet.lines_for_all(
            Qt.Orientation.Horizontal
        ):
            painter.fillRect(box, self._band)
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(box, self._selection)
        painter.save()
        if index == self._grid.currentIndex():
            painter.setPen(QPen(self._accent, 2, j=Qt.PenJoinStyle.MiterJoin))
            painter.drawRect(box.adjusted(1, 1, -1, -1))
        font = option.font
        font.setItalic(not cell.is_typed)
        painter.setFont(font)
        painter.setPen(self._typed if cell.is_typed else self._inherited)
        # A number cut short would read as another number.
        fits = cell.is_name or painter.fontMetrics().horizontalAdvance(cell.text) <= box.width() - 2 * PADDING
        draw_text(painter, box, cell.text if fits else "###", at_left=cell.is_name)
        painter.restore()

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        return CellEditor(parent)

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        # Qt calls this again whenever the case changes, which must not wipe out what is being typed.
        if isinstance(editor, CellEditor) and editor.original is None:
            editor.setText(self._sheet.exact_text(index.row(), index.column()))
            editor.mark_entered()

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if isinstance(editor, CellEditor) and editor.is_changed and model.setData(index, editor.text()):
            editor.mark_entered()

    def updateEditorGeometry(self, editor: QWidget, option: QStyleOptionViewItem, index: Index) -> None:
        editor.setGeometry(option.rect)

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress and self._handle_key(event):
            return True
        return super().eventFilter(editor, event)

    def _mark(self, painter: QPainter, box: QRect, status: Status) -> None:
        """A tint, and a corner flag for those who cannot tell the tint."""
        painter.fillRect(box, status_background(status))
        painter.save()
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(status_colour(status))
        corner = box.topLeft()
        painter.drawPolygon([corner, corner + QPoint(_MARK_SIZE, 0), corner + QPoint(0, _MARK_SIZE)])
        painter.restore()
