"""What can be done to the selected cells of a grid."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import product

from PySide6.QtCore import QT_TRANSLATE_NOOP, QCoreApplication, QItemSelection, QItemSelectionModel, QObject, Qt
from PySide6.QtGui import QAction, QGuiApplication, QKeySequence
from PySide6.QtWidgets import QInputDialog, QTableView

from model.case.edits.values import EditError
from ui.text import figure, translated
from ui.theme import Status
from ui.widgets.copying import copy_cells
from ui.widgets.entry_text import read_number, shown_text
from ui.widgets.grid.model import GridModel, Position
from ui.widgets.grid.pasting import PastedBlock, read_block, span
from ui.widgets.notice import Notice

_DOWN, _ACROSS = Qt.Orientation.Vertical, Qt.Orientation.Horizontal


class Selection(QObject):
    """The selected cells of a grid. An operation that raises `EditError` has changed nothing."""

    def __init__(self, grid: QTableView, sheet: GridModel) -> None:
        super().__init__(grid)
        self._grid, self._sheet = grid, sheet

    def areas(self) -> list[tuple[range, range]]:
        selected = self._grid.selectionModel().selection()
        areas = [
            (range(area.top(), area.bottom() + 1), range(area.left(), area.right() + 1))
            for area in map(selected.at, range(selected.size()))
        ]
        current = self._grid.currentIndex()
        if not areas and current.isValid():
            return [(range(current.row(), current.row() + 1), range(current.column(), current.column() + 1))]
        return areas

    def cells(self) -> list[Position]:
        return sorted({cell for rows, columns in self.areas() for cell in product(rows, columns)})

    def rows(self) -> list[int]:
        return sorted({row for rows, _ in self.areas() for row in rows})

    def columns(self) -> list[int]:
        return sorted({column for _, columns in self.areas() for column in columns})

    def select(self, rows: range, columns: range) -> None:
        first, last = self._sheet.index(rows[0], columns[0]), self._sheet.index(rows[-1], columns[-1])
        flags = QItemSelectionModel.SelectionFlag
        self._grid.selectionModel().setCurrentIndex(first, flags.NoUpdate)
        self._grid.selectionModel().select(QItemSelection(first, last), flags.ClearAndSelect)

    def summary(self) -> str:
        """Sum and average. A figure for all is left out beside single ones, or it would count twice."""
        cells = self.cells()
        broad_rows, broad_columns = self._sheet.lines_for_all(_DOWN), self._sheet.lines_for_all(_ACROSS)
        cells = [cell for cell in cells if cell[0] not in broad_rows] or cells
        cells = [cell for cell in cells if cell[1] not in broad_columns] or cells
        values = [value for cell in cells if not math.isnan(value := self._sheet.value(*cell))]
        if len(values) < 2:
            return ""
        total = sum(values)
        text = self.tr("Sum: {sum}    Average: {average}    Count: {count}")
        return text.format(sum=shown_text(total), average=shown_text(total / len(values)), count=figure(len(values)))

    def attempt(self, operation: Callable[["Selection"], None]) -> bool:
        """Run an operation, and show why if it is refused."""
        self._sheet.noticed.emit(Notice(""))
        try:
            operation(self)
        except EditError as error:
            text = self.tr("Nothing was changed. {reason}").format(reason=translated(str(error)))
            self._sheet.noticed.emit(Notice(text, Status.ERROR))
            return False
        return True

    def copy(self) -> None:
        copy_cells(self._texts())

    def copy_with_headings(self) -> None:
        top = self._sheet.heading_titles() + [self._sheet.column_heading(column)[0] for column in self.columns()]
        rows = [self._sheet.row_heading(row) + texts for row, texts in zip(self.rows(), self._texts(), strict=True)]
        copy_cells([top, *rows])

    def cut(self) -> None:
        self.copy()
        self._sheet.clear(self.cells(), self._label(self.tr("Cut {cells} from {table}"), len(self.cells())))

    def clear(self) -> None:
        cells = self.cells()
        self._sheet.clear(cells, self._label(self.tr("Clear {cells} in {table}"), len(cells)) if cells[1:] else "")

    def paste(self) -> None:
        block = read_block(QGuiApplication.clipboard().mimeData())
        if not block.texts:
            raise EditError(self.tr("There are no cells on the clipboard."))
        if self._sheet.take_block(block, (self.rows()[0], self.columns()[0])):
            return
        label = self.tr("Paste {cells} into {table}")
        if block.shape == (1, 1):
            cells = self.cells()
            self._sheet.enter(
                {cell: self._pasted(block, (0, 0), cell) for cell in cells}, self._label(label, len(cells))
            )
            return
        start = self.rows()[0], self.columns()[0]
        rows, columns = self._target(block)
        height, width = block.shape
        texts = {
            (row, column): self._pasted(block, (down % height, across % width), (row, column))
            for down, row in enumerate(rows)
            for across, column in enumerate(columns)
        }
        self._sheet.enter(texts, self._label(label, len(texts)))
        self.select(range(rows.start, min(rows.stop, self._sheet.rowCount())), columns)
        if (rows.start, columns.start) != start:
            self._sheet.noticed.emit(
                Notice(self.tr("The block went into the single cells, past the “All” row or column."))
            )

    def fill_down(self) -> None:
        self._fill(0, self.tr("Fill down {cells} in {table}"))

    def fill_right(self) -> None:
        self._fill(1, self.tr("Fill right {cells} in {table}"))

    def fill_with(self, text: str) -> None:
        cells = self.cells()
        self._sheet.enter(dict.fromkeys(cells, text), self._label(self.tr("Fill {cells} in {table}"), len(cells)))

    def change_by_percentage(self) -> None:
        prompt = self.tr("Change the selected figures by this percentage, such as 5 or -10:")
        text, is_accepted = QInputDialog.getText(self._grid, self.tr("Change by a percentage"), prompt)
        if is_accepted:
            percent = read_number(text.replace("%", "").replace("٪", ""))
            if percent < -100:
                raise EditError(self.tr("A figure cannot fall by more than 100%."))
            cells = self.cells()
            label = self.tr("Change {cells} in {table} by {percent}%").replace("{percent}", shown_text(percent))
            self._sheet.scale(cells, percent, self._label(label, len(cells)))

    def _texts(self) -> list[list[str]]:
        rows, columns = self.rows(), self.columns()
        if len(self.cells()) != len(rows) * len(columns):
            raise EditError(self.tr("To copy several areas, select the same rows or the same columns in each."))
        return [[self._sheet.exact_text(row, column) for column in columns] for row in rows]

    def _target(self, block: PastedBlock) -> tuple[range, range]:
        rows, columns = self.rows(), self.columns()
        down, across = range(rows[0], rows[-1] + 1), range(columns[0], columns[-1] + 1)
        if len(self.cells()) != len(down) * len(across):
            raise EditError(self.tr("A block cannot be pasted into several areas. Select one."))
        height, width = block.shape
        down = span(down, height, self._sheet.rowCount(), self._sheet.lines_for_all(_DOWN))
        across = span(across, width, self._sheet.columnCount(), self._sheet.lines_for_all(_ACROSS))
        most_rows, most_columns = self._sheet.room()
        if down.stop > most_rows:
            text = self.tr("The copied block has {size} rows, but from here there is room for {room}.")
            raise self._no_room(text.format(size=figure(height), room=figure(most_rows - down.start)))
        if across.stop > most_columns:
            text = self.tr("The copied block has {size} columns, but from here there is room for {room}.")
            raise self._no_room(text.format(size=figure(width), room=figure(most_columns - across.start)))
        return down, across

    def _no_room(self, text: str) -> EditError:
        return EditError(f"{text} {self._sheet.how_to_make_room()}".rstrip())

    def _pasted(self, block: PastedBlock, source: Position, cell: Position) -> str:
        row, column = source
        return block.texts[row][column] if self._sheet.holds_names(cell[1]) else block.exact_text(row, column)

    def _fill(self, axis: int, label: str) -> None:
        """Repeat the first line of each area; an area of one line takes the line before it."""
        texts = {}
        for area in self.areas():
            first = area[axis].start - (len(area[axis]) == 1)
            for cell in product(*area):
                source = (first, cell[1]) if axis == 0 else (cell[0], first)
                if first >= 0 and source != cell:
                    if self._sheet.varies(*source) and not self._sheet.is_for_all(*cell):
                        raise EditError(self.tr("Start from a cell that holds one figure, not one that varies."))
                    texts[cell] = self._sheet.exact_text(*source)
        self._sheet.enter(texts, self._label(label, len(texts)))

    def _label(self, template: str, count: int) -> str:
        cells = self.tr("1 cell") if count == 1 else self.tr("{count} cells").format(count=figure(count))
        return template.format(cells=cells, table=self._sheet.title)


@dataclass(frozen=True)
class Command:
    name: str
    label: object
    keys: QKeySequence.StandardKey | str
    run: Callable[[Selection], None]

    @property
    def shortcuts(self) -> list[QKeySequence]:
        return [QKeySequence(self.keys)] if isinstance(self.keys, str) else QKeySequence.keyBindings(self.keys)

    def action(self, parent: QObject) -> QAction:
        action = QAction(QCoreApplication.translate("editors", str(self.label)), parent)
        action.setShortcuts(self.shortcuts)
        return action


_STANDARD = QKeySequence.StandardKey
COMMANDS = (
    Command("cut", QT_TRANSLATE_NOOP("editors", "Cu&t"), _STANDARD.Cut, Selection.cut),
    Command("copy", QT_TRANSLATE_NOOP("editors", "&Copy"), _STANDARD.Copy, Selection.copy),
    Command(
        "copy_with_headings",
        QT_TRANSLATE_NOOP("editors", "Copy with &headings"),
        "Ctrl+Shift+C",
        Selection.copy_with_headings,
    ),
    Command("paste", QT_TRANSLATE_NOOP("editors", "&Paste"), _STANDARD.Paste, Selection.paste),
    Command("clear", QT_TRANSLATE_NOOP("editors", "C&lear"), "Del", Selection.clear),
    Command("fill_down", QT_TRANSLATE_NOOP("editors", "Fill &down"), "Ctrl+D", Selection.fill_down),
    Command("fill_right", QT_TRANSLATE_NOOP("editors", "Fill r&ight"), "Ctrl+R", Selection.fill_right),
    Command(
        "change_by_percentage",
        QT_TRANSLATE_NOOP("editors", "Change by a p&ercentage…"),
        "Ctrl+Shift+P",
        Selection.change_by_percentage,
    ),
)
