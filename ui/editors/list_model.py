"""A sheet whose rows are a list of names, with an empty last row in which to type the next one."""

import math
from collections.abc import Collection, Iterable, Mapping, Sequence

from PySide6.QtCore import Qt, Signal

from model.case.case import Case
from model.case.declarations import Table, TextColumn
from model.case.edits.names import NameCheck, add_names, rename, tidy_name
from model.case.edits.values import EditError, misplaced
from model.case.resolution import Key
from model.text.names import name_key
from model.text.wording import isolated
from ui.document import Document
from ui.editors.sheet_model import Row, SheetModel
from ui.text import figure, translated
from ui.theme import Status
from ui.widgets.entry_text import word_for
from ui.widgets.grid.model import NO_PARENT, GridCell, Position
from ui.widgets.notice import Notice

NAME = 0
"""The column of the names."""
_ROOM_FOR_TEXT = "n" * 16


class ListModel(SheetModel):
    deletion_requested = Signal(list)

    def __init__(self, document: Document, table: Table) -> None:
        super().__init__(document, translated(table.label), table.keys)
        self.table, self.dimension = table, table.keys[0]
        self.columns = [self.dimension]
        self._texts: dict[str, list[str]] = {}

    @property
    def names(self) -> tuple[str, ...]:
        return self.case.names[self.dimension]

    def shape(self) -> tuple[int, int]:
        return len(self.rows) + 1, len(self.columns)

    def heading_titles(self) -> list[str]:
        return [""]

    def row_heading(self, row: int) -> list[str]:
        return [figure(row + 1) if row < len(self.rows) else "+"]

    def room(self) -> tuple[float, float]:
        return math.inf, self.columnCount()

    def holds_names(self, column: int) -> bool:
        return column == NAME or isinstance(self.columns[column], TextColumn)

    def widest_texts(self, column: int) -> Iterable[str]:
        declared = self.columns[column]
        if isinstance(declared, TextColumn):
            return self.choices(0, column) or [_ROOM_FOR_TEXT, *self._texts[declared.parameter]]
        return [self._prompt, *self.names] if column == NAME else super().widest_texts(column)

    def choices(self, row: int, column: int) -> Sequence[str]:
        declared = self.columns[column]
        return [translated(word) for word in declared.choices.values()] if isinstance(declared, TextColumn) else ()

    def make_cell(self, row: int, column: int) -> GridCell:
        if row >= len(self.names):
            return GridCell(self._prompt if column == NAME else "", is_typed=column != NAME, is_name=True)
        if self.holds_names(column):
            return GridCell(self.exact_text(row, column), is_typed=True, is_name=True)
        return super().make_cell(row, column)

    def exact_text(self, row: int, column: int) -> str:
        declared = self.columns[column]
        if row >= len(self.names):
            return ""
        if isinstance(declared, TextColumn):
            text = self._texts[declared.parameter][row]
            return translated(declared.choices[text]) if text in declared.choices else text
        return self.names[row] if column == NAME else super().exact_text(row, column)

    def enter(self, texts: Mapping[Position, str], label: str = "") -> None:
        filled = {row for (row, _), text in texts.items() if text.strip()}
        texts = {(row, column): text for (row, column), text in texts.items() if row < len(self.names) or row in filled}
        renamed, added = self._read_names(texts)
        case = self.document.case
        case = rename(case, self.dimension, renamed) if renamed else case
        case = add_names(case, self.dimension, list(added.values())) if added else case
        names = {row: renamed.get(name, name) for row, name in enumerate(self.names)} | added
        kinds = case.texts["kind"]
        case, text_label = self._with_texts(case, names, texts)
        rows = {row: {self.dimension: name} for row, name in names.items()}
        case, entered, figure_label = self._with_fields(case, rows, texts)
        self._edit(label or figure_label or text_label or self._label_for_names(renamed, added), case, entered)
        if case.texts["kind"] != kinds and (count := sum(map(len, misplaced(case).values()))):
            text = self.tr("Figures that a product of its kind cannot have: {count}.").format(count=figure(count))
            self.noticed.emit(Notice(text, Status.WARNING, self.tr("Remove them"), self._remove_misplaced))

    def clear(self, cells: Collection[Position], label: str) -> None:
        if names := [self.names[row] for row, column in sorted(cells) if column == NAME and row < len(self.names)]:
            self.deletion_requested.emit(names)
        else:
            super().clear(cells, label)

    @property
    def _prompt(self) -> str:
        return self.tr("Type or paste a {kind}").format(kind=word_for(self.dimension))

    def _remove_misplaced(self) -> None:
        case = self.document.case
        for parameter, keys in misplaced(case).items():
            case = case.with_entries(parameter, dict.fromkeys(keys))
        self.document.edit(self.tr("Remove the figures of another kind of product"), case)

    def _take_case(self) -> None:
        super()._take_case()
        self._texts = {each.parameter: self.case.text_values(each.parameter).tolist() for each in self.table.texts}

    def _take_rows(self, rows: list[Row]) -> None:
        old, new = len(self.rows), len(rows)
        # The row that was typed into must stay where it is, so the empty one after it is what comes and goes.
        if new > old:
            self.beginInsertRows(NO_PARENT, old + 1, new)
            self.rows = rows
            self.endInsertRows()
        elif new < old:
            self.beginRemoveRows(NO_PARENT, new + 1, old)
            self.rows = rows
            self.endRemoveRows()
        self.rows, self._cells = rows, {}
        self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, new)

    def _with_texts(self, case: Case, names: Mapping[int, str], texts: Mapping[Position, str]) -> tuple[Case, str]:
        label = ""
        for number, declared in enumerate(self.columns):
            if isinstance(declared, TextColumn):
                given = {names[row]: text for (row, column), text in texts.items() if column == number}
                for name in given:
                    label = self.tr("Change “{column}” of {name}").format(
                        column=translated(declared.label), name=isolated(name)
                    )
                changes: dict[Key, str] = {
                    (name,): self._read_text(declared, name, text) for name, text in given.items()
                }
                case = case.with_texts(declared.parameter, changes) if changes else case
        return case, label

    def _read_text(self, declared: TextColumn, name: str, text: str) -> str:
        if not (declared.choices and text.strip()):
            return tidy_name(text)
        for choice, wording in declared.choices.items():
            if any(name_key(word).startswith(name_key(text)) for word in (choice, translated(wording))):
                return str(choice)
        cause = self.tr("{name}: “{text}” is not a choice here. Use one of: {choices}.")
        choices = ", ".join(map(translated, declared.choices.values()))
        raise EditError(cause.format(name=isolated(name), text=text.strip(), choices=choices))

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
        kind = word_for(self.dimension)
        labels = [
            self.tr("Rename {kind} “{old}” to “{new}”").format(kind=kind, old=a, new=b) for a, b in renamed.items()
        ]
        labels += [self.tr("Add {kind} “{name}”").format(kind=kind, name=name) for name in added.values()]
        return ", ".join(labels)
