"""A keyed table as a grid."""

from collections.abc import Iterable

from PySide6.QtCore import QObject, Qt

from model.case.declarations import Column, Table
from model.case.dimensions import Dimension
from model.case.edits.values import EditError
from model.case.pasted import LabelledRows
from model.case.resolution import ALL, Key
from model.text.names import name_key
from ui.document import Document
from ui.editors.case_model import CaseModel
from ui.editors.labelled_paste import labelled_rows
from ui.editors.layout import Arrangement, TableLayout
from ui.text import translated
from ui.widgets.entry_text import all_of, title_of, unit_of
from ui.widgets.grid.model import Position
from ui.widgets.grid.pasting import PastedBlock
from ui.widgets.notice import Notice


class TableModel(CaseModel):
    def __init__(self, document: Document, table: Table, parent: QObject | None = None) -> None:
        super().__init__(document, translated(table.label), parent)
        self.table = table
        self._descriptions: dict[str, str] = {}
        self.layout = TableLayout(table)
        self._arrangement: Arrangement | None = None
        self._rows_for_all: frozenset[int] = frozenset()

    @property
    def arrangement(self) -> Arrangement:
        """Call `refresh` after changing it."""
        if self._arrangement is None:
            self._arrangement = Arrangement.first(self.document.case, self.table)
        return self._arrangement

    def how_to_make_room(self) -> str:
        hidden = [
            key for key in self.table.keys if key not in self.arrangement.varying and len(self.case.names[key]) > 1
        ]
        text = self.tr("For more, tick {keys} under “Varies by”.")
        return text.format(keys=self.tr(" or ").join(map(title_of, hidden))) if hidden else ""

    def forget_arrangement(self) -> None:
        self.beginResetModel()
        self._arrangement, self.layout = None, TableLayout(self.table)
        self.endResetModel()

    def refresh(self) -> None:
        self.arrangement.follow(self.document.case, self.table)
        layout = TableLayout.of(self.document.case, self.table, self.arrangement)
        if layout == self.layout:
            self._take_case()
        else:
            self.beginResetModel()
            self._take_case()
            self.layout = layout
            self._rows_for_all = frozenset(row for row, line in enumerate(layout.rows) if line.is_for_all)
            self.endResetModel()
        self.announce_values()

    def address(self, row: int, column: int) -> tuple[Column, Key]:
        return self.layout.address(row, column)

    def heading_titles(self) -> list[str]:
        titles = [title_of(key) for key in self.layout.row_keys]
        if self._is_described:
            titles.insert(1, self.tr("Description"))
        return [self.tr("Figure"), *titles] if self._rows_name_figure else titles or [""]

    def row_heading(self, row: int) -> list[str]:
        parts = self.row_names(row)
        if self._is_described:
            parts.insert(1 + self._rows_name_figure, self._descriptions.get(self.layout.rows[row].key[0], ""))
        return parts

    def row_names(self, row: int) -> list[str]:
        line = self.layout.rows[row]
        names = zip(self.table.keys, line.key, strict=True)
        parts = [all_of(key) if name == ALL else name for key, name in names if key in self.layout.row_keys]
        if line.column and self._rows_name_figure:
            return [translated(line.column.label), *parts]
        return parts or [all_of(Dimension.PLANT) if Dimension.PLANT in self.table.keys else self.tr("For all")]

    def column_heading(self, column: int) -> list[str]:
        if figure := self.layout.columns[column].column:
            return [translated(figure.label), unit_of(figure, self.case.settings.currency)]
        return [self.layout.period(column) if column else all_of(Dimension.PERIOD)]

    def lines_for_all(self, orientation: Qt.Orientation) -> frozenset[int]:
        if orientation == Qt.Orientation.Vertical:
            return self._rows_for_all
        return frozenset([0] if self.layout.has_periods else [])

    def shape(self) -> tuple[int, int]:
        return len(self.layout.rows), len(self.layout.columns)

    def widest_texts(self, column: int) -> Iterable[str]:
        own = self.layout.columns[column].column
        return [text for figure in ([own] if own else self.table.columns) for text in self._widest_of(figure)]

    def take_block(self, block: PastedBlock, start: Position) -> bool:
        """A block that begins with the products' codes goes to their rows, in whatever order it has them."""
        if self.layout.row_keys != (Dimension.PRODUCT,) or not self.layout.has_periods or self._rows_name_figure:
            return False
        rows = {line.key[0]: row for row, line in enumerate(self.layout.rows) if not line.is_for_all}
        if (found := labelled_rows(block, list(rows))) is None:
            return False
        columns = self._columns_for(found, max(start[1], 1))
        texts = {
            (rows[name], column): block.exact_text(row, source)
            for name, row in found.rows.items()
            for source, column in zip(found.columns, columns, strict=True)
        }
        self.enter(texts, self.tr("Paste into {table}").format(table=self.title))
        first, last = (self.layout.period(column) for column in (min(columns), max(columns)))
        text = self.tr("The rows were matched by their codes, and went under {first} to {last}.")
        self.noticed.emit(Notice(text.format(first=first, last=last)))
        return True

    def _columns_for(self, found: LabelledRows, first: int) -> list[int]:
        periods = {name_key(name): column for column, name in enumerate(self.case.names[Dimension.PERIOD], 1)}
        named = [periods[key] for key in map(name_key, found.headings) if key in periods]
        if len(set(named)) == len(found.columns):
            return named
        if named:
            unknown = next((text for text in found.headings if name_key(text) not in periods), None)
            cause = (
                self.tr("There is no period called “{name}”.")
                if unknown is not None
                else self.tr("A period heads two columns.")
            )
            raise EditError(cause.format(name=unknown))
        if first + len(found.columns) > self.columnCount():
            cause = self.tr("The copied block has figures for {size} periods, but from here there are {room}.")
            raise EditError(cause.format(size=len(found.columns), room=self.columnCount() - first))
        return list(range(first, first + len(found.columns)))

    def _take_case(self) -> None:
        super()._take_case()
        described = zip(self.case.names[Dimension.PRODUCT], self.case.text_values("description").tolist(), strict=True)
        self._descriptions = {name: text for name, text in described if text}

    @property
    def _is_described(self) -> bool:
        return Dimension.PRODUCT in self.layout.row_keys and bool(self._descriptions)

    @property
    def _rows_name_figure(self) -> bool:
        return self.layout.has_periods and (len(self.table.columns) > 1 or not self.layout.row_keys)

    def _column_of_line(self, section: int, orientation: Qt.Orientation) -> Column | None:
        return (self.layout.rows if orientation == Qt.Orientation.Vertical else self.layout.columns)[section].column

    def _projected(self, column: Column, key: Key) -> Key:
        return self.layout.projected(key)
