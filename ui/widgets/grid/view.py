"""The spreadsheet grid, which answers to the keys that Excel does."""

from collections.abc import Iterator
from contextlib import contextmanager

from PySide6.QtCore import (
    QEvent,
    QItemSelection,
    QItemSelectionModel,
    QModelIndex,
    QPersistentModelIndex,
    Qt,
    QTimer,
    Signal,
)
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QKeySequence, QMouseEvent
from PySide6.QtWidgets import QAbstractItemDelegate, QAbstractItemView, QMenu, QTableView, QWidget

from ui.widgets.entry_text import tick_text
from ui.widgets.grid.cells import CellDelegate, CellEditor, tick_box
from ui.widgets.grid.commands import COMMANDS, Command, Selection
from ui.widgets.grid.headers import ColumnHeader, Corner, RowHeader
from ui.widgets.grid.model import GridModel, Index, Position
from ui.widgets.notice import Notice

_Key, _Modifier = Qt.Key, Qt.KeyboardModifier
_Flag = QItemSelectionModel.SelectionFlag
_ARROWS = {_Key.Key_Up: (-1, 0), _Key.Key_Down: (1, 0), _Key.Key_Left: (0, -1), _Key.Key_Right: (0, 1)}
_ENTER = (_Key.Key_Return, _Key.Key_Enter)
_TAB = (_Key.Key_Tab, _Key.Key_Backtab)
_MOVES = (*_ARROWS, _Key.Key_Home, _Key.Key_End, _Key.Key_PageUp, _Key.Key_PageDown)
_MODIFIER_KEYS = (_Key.Key_Shift, _Key.Key_Control, _Key.Key_Alt, _Key.Key_Meta)


class GridView(QTableView):
    status_changed = Signal(str)
    """The sum and average of the selection."""
    selection_rested = Signal()
    """The selection or its figures changed. One signal stands for a burst of changes."""
    menu_opening = Signal(QMenu)

    def __init__(self, sheet: GridModel) -> None:
        super().__init__()
        self.sheet = sheet
        self._anchor = QPersistentModelIndex()
        self._rows, self._columns = RowHeader(self), ColumnHeader(self)
        self._corner = Corner(self, self._rows)
        self.setVerticalHeader(self._rows)
        self.setHorizontalHeader(self._columns)
        self.setCornerButtonEnabled(False)
        # The cells draw their own lines, since the style's cannot be seen in the dark theme.
        self.setShowGrid(False)
        self.setModel(sheet)
        self.setItemDelegate(CellDelegate(self, self._key_while_editing))
        self.setAccessibleName(sheet.title)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        triggers = QAbstractItemView.EditTrigger
        self.setEditTriggers(triggers.DoubleClicked | triggers.EditKeyPressed | triggers.AnyKeyPressed)
        self.selection = Selection(self, sheet)
        self._tab_origin: int | None = None
        self._is_committing = self._is_extending = False
        self._settling = QTimer(self, singleShot=True, interval=30)
        self._settling.timeout.connect(self._announce_selection)
        self.selectionModel().selectionChanged.connect(lambda: self._settling.start())
        self.selectionModel().currentChanged.connect(self._follow_cursor)
        sheet.refreshed.connect(self._fit_contents)

    @property
    def editor(self) -> CellEditor | None:
        """The cell that is being typed in."""
        editor = self.indexWidget(self.currentIndex())
        return editor if isinstance(editor, CellEditor) else None

    @property
    def active_cell(self) -> Position:
        """Where typing goes: the cell from which the selection grew."""
        is_anchored = self._anchor.isValid() and self.selectionModel().isSelected(self._anchor)
        index = self._anchor if is_anchored else self.currentIndex()
        return index.row(), index.column()

    def go_to(self, row: int, column: int) -> None:
        self.selectionModel().setCurrentIndex(self.sheet.index(row, column), _Flag.ClearAndSelect)
        self._follow_cursor(self.currentIndex())
        self.scrollTo(self.currentIndex())

    def commit_pending_edit(self) -> bool:
        """Enter what is being typed. If it is refused the cell stays open, and the answer is False."""
        if editor := self.editor:
            self.commitData(editor)
            if editor.is_changed:
                editor.selectAll()
                return False
            self._close_editor()
        return True

    def commitData(self, editor: QWidget) -> None:
        self._is_committing = True
        super().commitData(editor)
        self._is_committing = False

    def drop_pending_edit(self) -> None:
        """For when the case changes in some other way, such as Undo: the open cell may now be another."""
        if not self._is_committing:
            self._close_editor()

    def run(self, command: Command) -> None:
        if self.commit_pending_edit() and self.selection.areas():
            self.selection.attempt(command.run)

    def edit(  # type: ignore[override]
        self, index: Index, trigger: QAbstractItemView.EditTrigger | None = None, event: QEvent | None = None
    ) -> bool:
        triggers = QAbstractItemView.EditTrigger
        was_open = self.editor is not None
        is_open = super().edit(index, triggers.AllEditTriggers if trigger is None else trigger, event)  # type: ignore[arg-type]
        if is_open and not was_open and (editor := self.editor):
            editor.is_replacing = trigger == triggers.AnyKeyPressed
            if trigger in (triggers.EditKeyPressed, triggers.DoubleClicked):
                editor.end(False)
        return is_open

    def event(self, event: QEvent) -> bool:
        # Tab would otherwise move the focus before any key handler saw it.
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress and event.key() in _TAB:
            if event.modifiers() & _Modifier.ControlModifier or not self._advance(event):
                self.setTabKeyNavigation(False)
                self.focusNextPrevChild(not self._is_backwards(event))
                self.setTabKeyNavigation(True)
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        modifiers = event.modifiers() & ~_Modifier.KeypadModifier
        pressed = QKeySequence(modifiers.value | event.key())
        command = next((command for command in COMMANDS if pressed in command.shortcuts), None)
        if self.editor or not self.currentIndex().isValid() or event.key() in _MODIFIER_KEYS:
            super().keyPressEvent(event)
        elif command:
            self.run(command)
        elif event.key() in _MOVES and modifiers & _Modifier.ShiftModifier:
            with self._extending():
                super().keyPressEvent(event)
            self._select_from_active_cell()
        else:
            self._return_to_active_cell()
            self._key_in_active_cell(event, modifiers)

    def moveCursor(self, action: QAbstractItemView.CursorAction, modifiers: Qt.KeyboardModifier) -> QModelIndex:
        actions, current = QAbstractItemView.CursorAction, self.currentIndex()
        edges = {
            actions.MoveUp: (0, current.column()),
            actions.MoveDown: (self.sheet.rowCount() - 1, current.column()),
            actions.MoveLeft: (current.row(), 0),
            actions.MoveRight: (current.row(), self.sheet.columnCount() - 1),
            actions.MoveHome: (0, 0),
            actions.MoveEnd: (self.sheet.rowCount() - 1, self.sheet.columnCount() - 1),
        }
        if modifiers & _Modifier.ControlModifier and action in edges:
            return self.sheet.index(*edges[action])
        return super().moveCursor(action, modifiers)

    def selectionCommand(self, index: Index, event: QEvent | None = None) -> QItemSelectionModel.SelectionFlag:
        # With Ctrl, Qt would move the cursor and leave the selection behind.
        return _Flag.ClearAndSelect if isinstance(event, QKeyEvent) else super().selectionCommand(index, event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._tab_origin = None
        if event.modifiers() & _Modifier.ShiftModifier:
            with self._extending():
                super().mousePressEvent(event)
            self._select_from_active_cell()
        else:
            super().mousePressEvent(event)
            if event.button() == Qt.MouseButton.LeftButton:
                self._follow_cursor(self.currentIndex())
                if tick_box(self.visualRect(self.currentIndex())).contains(event.position().toPoint()):
                    self._toggle()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if not self._is_on_tick_box:
            super().mouseDoubleClickEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        with self._extending():
            super().mouseMoveEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for command in COMMANDS:
            action = command.action(menu)
            action.triggered.connect(lambda _=False, command=command: self.run(command))
            menu.addAction(action)
        self.menu_opening.emit(menu)
        menu.popup(event.globalPos())

    def updateGeometries(self) -> None:
        super().updateGeometries()
        if corner := self.findChild(Corner):
            rows, columns = self.verticalHeader().geometry(), self.horizontalHeader().geometry()
            corner.setGeometry(rows.left(), columns.top(), rows.width(), columns.height())

    def _key_in_active_cell(self, event: QKeyEvent, modifiers: Qt.KeyboardModifier) -> None:
        row, column = self.active_cell
        if event.key() in _ENTER:
            self._advance(event)
        elif event.key() == _Key.Key_Backspace:
            self._start_afresh()
        elif event.key() == _Key.Key_Space and modifiers == _Modifier.ShiftModifier:
            self.selection.select(range(row, row + 1), range(self.sheet.columnCount()))
        elif event.key() == _Key.Key_Space and modifiers == _Modifier.ControlModifier:
            self.selection.select(range(self.sheet.rowCount()), range(column, column + 1))
        elif event.key() == _Key.Key_Space and self._is_on_tick_box:
            self._toggle()
        elif event.key() == _Key.Key_Escape:
            self.sheet.noticed.emit(Notice(""))
        else:
            if event.key() in _MOVES:
                self._tab_origin = None
            super().keyPressEvent(event)

    @property
    def _is_on_tick_box(self) -> bool:
        return self.currentIndex().isValid() and self.sheet.cell(*self.active_cell).is_ticked is not None

    def _toggle(self) -> None:
        if self._is_on_tick_box:
            is_ticked = self.sheet.cell(*self.active_cell).is_ticked
            self.sheet.setData(self.sheet.index(*self.active_cell), tick_text(not is_ticked))

    def _key_while_editing(self, event: QKeyEvent) -> bool:
        editor, key = self.editor, _Key(event.key())
        if editor is None:
            return False
        if key == _Key.Key_F2:
            editor.is_replacing = not editor.is_replacing
        elif key in _ENTER and event.modifiers() & _Modifier.ControlModifier:
            self._enter_everywhere(editor)
        elif key in (*_ENTER, *_TAB):
            if self.commit_pending_edit():
                self._advance(event)
        elif key in _ARROWS and editor.is_replacing:
            if self.commit_pending_edit():
                self._tab_origin = None
                self._step(*_ARROWS[key])
        else:
            if key == _Key.Key_Escape:
                editor.mark_entered()
                self.sheet.noticed.emit(Notice(""))
            return False
        return True

    def _enter_everywhere(self, editor: CellEditor) -> None:
        if self.selection.attempt(lambda selection: selection.fill_with(editor.text())):
            self._close_editor()

    def _start_afresh(self) -> None:
        self.edit(self.currentIndex())
        if editor := self.editor:
            editor.clear()
            editor.is_replacing = True

    def _close_editor(self) -> None:
        if editor := self.editor:
            editor.mark_entered()
            self.closeEditor(editor, QAbstractItemDelegate.EndEditHint.NoHint)

    @staticmethod
    def _is_backwards(event: QKeyEvent) -> bool:
        return event.key() == _Key.Key_Backtab or bool(event.modifiers() & _Modifier.ShiftModifier)

    def _advance(self, event: QKeyEvent) -> bool:
        """Move on after Enter or Tab. False if there is no further cell."""
        step, is_tab = -1 if self._is_backwards(event) else 1, event.key() in _TAB
        self._return_to_active_cell()
        row, column = self.active_cell
        cells = self.selection.cells()
        if len(cells) > 1 and (row, column) in cells:
            order = cells if is_tab else sorted(cells, key=lambda cell: cell[::-1])
            following = order[(order.index((row, column)) + step) % len(order)]
            self.selectionModel().setCurrentIndex(self.sheet.index(*following), _Flag.NoUpdate)
            return True
        if not is_tab:
            # After a run of tabs, Enter returns to the column where the run began.
            origin, self._tab_origin = column if self._tab_origin is None else self._tab_origin, None
            return self._step(step, origin - column)
        if self._tab_origin is None:
            self._tab_origin = column
        if self._step(0, step):
            return True
        self._tab_origin = None
        return self._step(step, -step * (self.sheet.columnCount() - 1))

    def _step(self, down: int, across: int) -> bool:
        row, column = self.currentIndex().row() + down, self.currentIndex().column() + across
        if exists := self.sheet.hasIndex(row, column):
            self.go_to(row, column)
        return exists

    def _follow_cursor(self, current: QModelIndex) -> None:
        if not self._is_extending:
            self._anchor = QPersistentModelIndex(current)
        self._repaint_cursor()

    def _repaint_cursor(self) -> None:
        for part in (self, self._rows, self._columns):
            part.viewport().update()
        self._settling.start()

    @contextmanager
    def _extending(self) -> Iterator[None]:
        """Qt moves its current cell to the far end of a growing selection; the active cell stays, as in Excel."""
        self._is_extending = True
        try:
            yield
        finally:
            self._is_extending = False

    def _select_from_active_cell(self) -> None:
        if self._anchor.isValid():
            start = self.sheet.index(self._anchor.row(), self._anchor.column())
            self.selectionModel().select(QItemSelection(start, self.currentIndex()), _Flag.ClearAndSelect)

    def _return_to_active_cell(self) -> None:
        if self.active_cell != (self.currentIndex().row(), self.currentIndex().column()):
            self.selectionModel().setCurrentIndex(self.sheet.index(*self.active_cell), _Flag.NoUpdate)

    def _announce_selection(self) -> None:
        if self.isVisible():
            self.status_changed.emit(self.selection.summary())
            self.selection_rested.emit()

    def _fit_contents(self) -> None:
        self._rows.measure()
        self._columns.measure()
        self.updateGeometries()
        self._corner.update()
        self._repaint_cursor()
