"""What a grid needs from the table or list behind it."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QFont

from model.case.case import Case
from model.case.declarations import Column, Table
from model.case.dimensions import Dimension
from model.case.edits.figures import EnteredFigures, Figure, FigureOrigin
from model.case.edits.values import EditError, left_unchanged, overwrite_exceptions, scale_values, set_values
from model.case.problems import Problem
from model.case.resolution import Key
from ui.document import Document
from ui.text import figure as rounded
from ui.text import plain_tooltip, translated
from ui.theme import Status, muted_colour
from ui.widgets.entry_text import exact_text, place_of, read_value, scope_of, shown_text, unit_of
from ui.widgets.grid.marks import Marks
from ui.widgets.notice import Notice

Index = QModelIndex | QPersistentModelIndex
Position = tuple[int, int]
"""A row and a column."""
Entered = Mapping[Column, Mapping[Key, float | None]]

NO_PARENT = QModelIndex()
EXCEPTION_MARK = "*"
_EDITABLE = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsEditable


class GridCell(NamedTuple):
    text: str
    is_typed: bool
    is_name: bool = False
    problem: Problem | None = None


class GridModel(QAbstractTableModel):
    """The figures of one table. Subclasses say where each stands; `refresh` brings them up to date."""

    noticed = Signal(Notice)
    refreshed = Signal()

    def __init__(self, document: Document, table: Table, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.document, self.table = document, table
        self.case = Case()
        self._figures: dict[str, EnteredFigures] = {}
        self._marks: Marks | None = None
        self._cells: dict[Position, GridCell] = {}

    def refresh(self) -> None:
        raise NotImplementedError

    def address(self, row: int, column: int) -> tuple[Column, Key] | None:
        """None for a cell that holds no figure."""
        raise NotImplementedError

    def heading_titles(self) -> list[str]:
        """What each part of a row's heading names."""
        raise NotImplementedError

    def row_heading(self, row: int) -> list[str]:
        raise NotImplementedError

    def column_heading(self, column: int) -> list[str]:
        """One or two lines."""
        raise NotImplementedError

    def lines_for_all(self, orientation: Qt.Orientation) -> frozenset[int]:
        """The rows or columns that others inherit from."""
        return frozenset()

    def is_for_all(self, row: int, column: int) -> bool:
        rows, columns = self.lines_for_all(Qt.Orientation.Vertical), self.lines_for_all(Qt.Orientation.Horizontal)
        return row in rows or column in columns

    def room(self) -> tuple[float, float]:
        """How many rows and columns a paste may fill."""
        return self.rowCount(), self.columnCount()

    def keys_left_out(self) -> list[Dimension]:
        """The keys that could give the grid more rows or columns."""
        return []

    def holds_names(self, column: int) -> bool:
        return False

    def cell(self, row: int, column: int) -> GridCell:
        if (row, column) not in self._cells:
            self._cells[row, column] = self._make_cell(row, column)
        return self._cells[row, column]

    def figure(self, row: int, column: int) -> Figure:
        address = self.address(row, column)
        return self._figures_of(address[0]).figure(address[1]) if address else Figure(math.nan, FigureOrigin.MISSING)

    def exact_text(self, row: int, column: int) -> str:
        return exact_text(self.figure(row, column).value)

    def enter(self, texts: Mapping[Position, str], label: str = "") -> None:
        """Enter all of these as one undo step, or raise `EditError` and enter none. Empty text clears a cell."""
        entered = self._read((self.address(*position), text) for position, text in texts.items())
        self.document.edit(label or self._label_for(entered), self._with_entered(self.document.case, entered))
        self._tell_what_did_not_follow(entered)

    def clear(self, cells: Collection[Position], label: str) -> None:
        self.enter(dict.fromkeys(cells, ""), label)

    def scale(self, cells: Collection[Position], percent: float, label: str) -> None:
        keys: dict[Column, list[Key]] = defaultdict(list)
        for column, key in filter(None, (self.address(*position) for position in cells)):
            keys[column].append(key)
        case = self.document.case
        for column, selected in keys.items():
            case = scale_values(case, column.parameter, selected, percent)
        if case == self.document.case:
            raise EditError(self.tr("Nothing changed: select the cells that hold the figures themselves."))
        is_partial = any(left_unchanged(self.case, case, column.parameter, keys[column]) for column in keys)
        self.document.edit(label, case)
        if is_partial:
            text = self.tr("Some cells under the selected ones have a figure of their own, and did not change.")
            self.noticed.emit(Notice(text, Status.WARNING))

    def rowCount(self, parent: Index = NO_PARENT) -> int:
        raise NotImplementedError

    def columnCount(self, parent: Index = NO_PARENT) -> int:
        raise NotImplementedError

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _EDITABLE if index.isValid() else Qt.ItemFlag.NoItemFlags

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if not index.isValid():
            return None
        row, column = index.row(), index.column()
        match role:
            case Qt.ItemDataRole.DisplayRole:
                return self.cell(row, column).text
            case Qt.ItemDataRole.EditRole:
                return self.exact_text(row, column)
            case Qt.ItemDataRole.ToolTipRole:
                return plain_tooltip(self._explanation(row, column))
            case Qt.ItemDataRole.AccessibleDescriptionRole:
                return self._explanation(row, column)
            case Qt.ItemDataRole.ForegroundRole if not self.cell(row, column).is_typed:
                return muted_colour()
            case Qt.ItemDataRole.FontRole if not self.cell(row, column).is_typed:
                font = QFont()
                font.setItalic(True)
                return font
        return None

    def setData(self, index: Index, value: Any, role: int = Qt.ItemDataRole.EditRole) -> bool:
        if not index.isValid() or role != Qt.ItemDataRole.EditRole:
            return False
        self.noticed.emit(Notice(""))
        try:
            self.enter({(index.row(), index.column()): str(value)})
        except EditError as error:
            self.noticed.emit(Notice(translated(str(error)), Status.ERROR))
            return False
        return True

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        is_row = orientation == Qt.Orientation.Vertical
        if not 0 <= section < (self.rowCount() if is_row else self.columnCount()):
            return None
        if role not in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.ToolTipRole):
            return None
        heading = ", ".join(self.row_heading(section) if is_row else self.column_heading(section))
        if role == Qt.ItemDataRole.DisplayRole:
            return heading
        column = self._column_of_line(section, orientation)
        return plain_tooltip(f"{heading}\n{self.help_for(column, with_symbol=True)}" if column else heading)

    def help_for(self, column: Column, *, with_symbol: bool = False) -> str:
        text = f"{translated(column.label)} ({unit_of(column, self.case.settings.currency)}): {translated(column.help)}"
        symbol = self.tr("In the paper: {symbol}").format(symbol=column.symbol)
        return f"{text}\n{symbol}" if with_symbol and column.symbol else text

    def _column_of_line(self, section: int, orientation: Qt.Orientation) -> Column | None:
        raise NotImplementedError

    def _projected(self, key: Key) -> Key:
        return key

    def _take_case(self) -> None:
        self.case = self.document.case
        self._figures, self._cells, self._marks = {}, {}, None

    def _announce_values(self) -> None:
        if self.rowCount() and self.columnCount():
            self.dataChanged.emit(self.index(0, 0), self.index(self.rowCount() - 1, self.columnCount() - 1))
        self.refreshed.emit()

    def _figures_of(self, column: Column) -> EnteredFigures:
        if column.parameter not in self._figures:
            self._figures[column.parameter] = EnteredFigures(self.case, column.parameter)
        return self._figures[column.parameter]

    def _make_cell(self, row: int, column: int) -> GridCell:
        if not (address := self.address(row, column)):
            return GridCell("", is_typed=True)
        figure = self.figure(row, column)
        text = self.tr("varies") if figure.origin is FigureOrigin.VARIES else shown_text(figure.value)
        if self._marks is None:
            problems = self.document.problems if self.case is self.document.case else []
            self._marks = Marks(self.case, self.table, problems, self._projected)
        return GridCell(
            f"{text} {EXCEPTION_MARK}" if figure.has_exceptions else text,
            is_typed=figure.origin is FigureOrigin.TYPED,
            problem=self._marks.at(*address, self._figures_of(address[0]), figure.origin),
        )

    def _explanation(self, row: int, column: int) -> str:
        if not (address := self.address(row, column)):
            return self.exact_text(row, column)
        figure, problem = self.figure(row, column), self.cell(row, column).problem
        lines = [f"{place_of(*address)}: {exact_text(figure.value)}".rstrip(": "), self._origin_of(figure)]
        if problem:
            lines.append(f"{translated(problem.cause)} {translated(problem.remedy)}")
        return "\n".join(filter(None, lines))

    def _origin_of(self, figure: Figure) -> str:
        if figure.has_exceptions:
            return self.tr("Some of the cells that this covers have a figure of their own.")
        if figure.origin is FigureOrigin.INHERITED and figure.source:
            return self.tr("From the figure for {scope}.").format(scope=scope_of(self.table, figure.source))
        return {
            FigureOrigin.INHERITED: self.tr("The same in all the cells that this covers."),
            FigureOrigin.DEFAULT: self.tr("Nothing is entered, so this is assumed."),
            FigureOrigin.VARIES: self.tr("The cells that this covers differ."),
        }.get(figure.origin, "")

    def _read(self, texts: Iterable[tuple[tuple[Column, Key] | None, str]]) -> Entered:
        entered: dict[Column, dict[Key, float | None]] = defaultdict(dict)
        faults = []
        for address, text in texts:
            if address:
                try:
                    entered[address[0]][address[1]] = read_value(text, address[0])
                except EditError as error:
                    faults.append(f"{place_of(*address)}: {error}")
        if len(faults) > 1:
            more = self.tr("Other cells that cannot be read: {count}.").format(count=rounded(len(faults) - 1))
            raise EditError(f"{faults[0]} {more}")
        if faults:
            raise EditError(faults[0])
        return entered

    def _with_entered(self, case: Case, entered: Entered) -> Case:
        for column, changes in entered.items():
            case = set_values(case, column.parameter, changes)
        return case

    def _label_for(self, entered: Entered) -> str:
        for column, changes in entered.items():
            for key, value in changes.items():
                label = self.tr("Clear {place}") if value is None else self.tr("Set {place} to {value}")
                return label.format(place=place_of(column, key), value=shown_text(value or 0))
        return ""

    def _tell_what_did_not_follow(self, entered: Entered) -> None:
        """Say so where a figure for all does not reach every cell, or a cell could not return to inheriting."""
        overridden: dict[Column, list[Key]] = defaultdict(list)
        for column, changes in entered.items():
            figures = EnteredFigures(self.document.case, column.parameter)
            broad = [key for key, value in changes.items() if value is not None and not figures.is_narrowest(key)]
            # Whoever enters single cells along with a figure for all means them to differ.
            if len(broad) == len(changes) and (keys := [key for key in broad if figures.exceptions(key)]):
                overridden[column] = keys
            if kept := next((key for key, value in changes.items() if value is None and key in figures.entries), None):
                text = self.tr(
                    "{place} keeps its figure, because it would inherit two that differ. Clear one of those."
                )
                self.noticed.emit(Notice(text.format(place=place_of(column, kept)), Status.WARNING))
        if overridden:
            column, keys = next(iter(overridden.items()))
            text = self.tr("Some cells keep a figure of their own, so {value} does not hold for all of {place}.")
            value = shown_text(self.document.case.entries[column.parameter][keys[0]])
            text = text.format(value=value, place=place_of(column, keys[0]))
            offer = self.tr("Use it for them too")
            self.noticed.emit(Notice(text, Status.WARNING, offer, lambda: self._overwrite(overridden)))

    def _overwrite(self, keys: Mapping[Column, list[Key]]) -> None:
        case = self.document.case
        for column, broad in keys.items():
            case = overwrite_exceptions(case, column.parameter, broad)
        self.document.edit(
            self.tr("Use one figure for all in {table}").format(table=translated(self.table.label)), case
        )
