"""A list of names as a grid, with an empty last row in which to type the next one."""

import math
from collections.abc import Collection, Mapping

from PySide6.QtCore import QObject, Qt, Signal

from model.case.declarations import Column, Table
from model.case.edits.names import NameCheck, add_names, rename
from model.case.edits.values import EditError
from model.case.resolution import Key
from ui.document import Document
from ui.text import figure, translated
from ui.widgets.entry_text import title_of, unit_of
from ui.widgets.grid.model import NO_PARENT, GridCell, GridModel, Index, Position

NAME = 0
"""The column of the names."""


class ListModel(GridModel):
    deletion_requested = Signal(list)

    def __init__(self, document: Document, table: Table, parent: QObject | None = None) -> None:
        super().__init__(document, table, parent)
        self.dimension = table.keys[0]
        self._last_row = 0

    @property
    def names(self) -> tuple[str, ...]:
        return self.case.names[self.dimension]

    def refresh(self) -> None:
        self._take_case()
        old, new = self._last_row, len(self.names)
        # The row that was typed into must stay where it is, so the empty one after it is what comes and goes.
        if new > old:
            self.beginInsertRows(NO_PARENT, old + 1, new)
            self._last_row = new
            self.endInsertRows()
        elif new < old:
            self.beginRemoveRows(NO_PARENT, new + 1, old)
            self._last_row = new
            self.endRemoveRows()
        self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, new)
        self._announce_values()

    def address(self, row: int, column: int) -> tuple[Column, Key] | None:
        return (
            (self.table.columns[column - 1], (self.names[row],)) if column != NAME and row < len(self.names) else None
        )

    def heading_titles(self) -> list[str]:
        return [""]

    def row_heading(self, row: int) -> list[str]:
        return [figure(row + 1) if row < len(self.names) else "+"]

    def column_heading(self, column: int) -> list[str]:
        if column == NAME:
            return [title_of(self.dimension)]
        declared = self.table.columns[column - 1]
        return [translated(declared.label), unit_of(declared, self.case.settings.currency)]

    def room(self) -> tuple[float, float]:
        return math.inf, self.columnCount()

    def holds_names(self, column: int) -> bool:
        return column == NAME

    def exact_text(self, row: int, column: int) -> str:
        return self.names[row] if column == NAME and row < len(self.names) else super().exact_text(row, column)

    def enter(self, texts: Mapping[Position, str], label: str = "") -> None:
        filled = {row for (row, _), text in texts.items() if text.strip()}
        texts = {(row, column): text for (row, column), text in texts.items() if row < len(self.names) or row in filled}
        renamed, added = self._read_names(texts)
        case = self.document.case
        case = rename(case, self.dimension, renamed) if renamed else case
        case = add_names(case, self.dimension, list(added.values())) if added else case
        by_row = {row: renamed.get(name, name) for row, name in enumerate(self.names)} | added
        entered = self._read(
            ((self.table.columns[column - 1], (by_row[row],)), text)
            for (row, column), text in texts.items()
            if column != NAME
        )
        label = label or self._label_for(entered) or self._label_for_names(renamed, added)
        self.document.edit(label, self._with_entered(case, entered))

    def clear(self, cells: Collection[Position], label: str) -> None:
        if names := [self.names[row] for row, column in sorted(cells) if column == NAME and row < len(self.names)]:
            self.deletion_requested.emit(names)
        else:
            super().clear(cells, label)

    def rowCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else self._last_row + 1

    def columnCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else 1 + len(self.table.columns)

    def _column_of_line(self, section: int, orientation: Qt.Orientation) -> Column | None:
        return self.table.columns[section - 1] if orientation == Qt.Orientation.Horizontal and section else None

    def _make_cell(self, row: int, column: int) -> GridCell:
        if column != NAME:
            return super()._make_cell(row, column)
        if row < len(self.names):
            return GridCell(self.names[row], is_typed=True, is_name=True)
        prompt = self.tr("Type or paste a new {kind}").format(kind=translated(self.dimension))
        return GridCell(prompt, is_typed=False, is_name=True)

    def _read_names(self, texts: Mapping[Position, str]) -> tuple[dict[str, str], dict[int, str]]:
        """New names by old name, and added names by row."""
        check = NameCheck(self.dimension, self.names)
        renamed, added = {}, {}
        for row in sorted({row for row, column in texts if column == NAME or row >= len(self.names)}):
            old = self.names[row] if row < len(self.names) else None
            try:
                name = check.admit(texts.get((row, NAME), ""), replacing=old)
            except EditError as error:
                place = self.tr("Row {number}").format(number=figure(row + 1))
                raise EditError(f"{place}: {translated(str(error))}") from error
            if old is None:
                added[row] = name
            elif name != old:
                renamed[old] = name
        return renamed, added

    def _label_for_names(self, renamed: Mapping[str, str], added: Mapping[int, str]) -> str:
        kind = translated(self.dimension)
        labels = [
            self.tr("Rename {kind} “{old}” to “{new}”").format(kind=kind, old=a, new=b) for a, b in renamed.items()
        ]
        labels += [self.tr("Add {kind} “{name}”").format(kind=kind, name=name) for name in added.values()]
        return ", ".join(labels)
