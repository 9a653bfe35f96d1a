"""A keyed table as a grid."""

from PySide6.QtCore import QObject, Qt

from model.case.declarations import Column, Table
from model.case.dimensions import Dimension
from model.case.resolution import ALL, Key
from ui.document import Document
from ui.editors.layout import Arrangement, TableLayout
from ui.text import translated
from ui.widgets.entry_text import all_of, title_of, unit_of
from ui.widgets.grid.model import NO_PARENT, GridModel, Index


class TableModel(GridModel):
    def __init__(self, document: Document, table: Table, parent: QObject | None = None) -> None:
        super().__init__(document, table, parent)
        self.layout = TableLayout(table)
        self._arrangement: Arrangement | None = None
        self._rows_for_all: frozenset[int] = frozenset()

    @property
    def arrangement(self) -> Arrangement:
        """Call `refresh` after changing it."""
        if self._arrangement is None:
            self._arrangement = Arrangement.first(self.document.case, self.table)
        return self._arrangement

    def keys_left_out(self) -> list[Dimension]:
        return [key for key in self.table.keys if key not in self.arrangement.varying and len(self.case.names[key]) > 1]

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
        self._announce_values()

    def address(self, row: int, column: int) -> tuple[Column, Key]:
        return self.layout.address(row, column)

    def heading_titles(self) -> list[str]:
        titles = [title_of(key) for key in self.layout.row_keys]
        return [self.tr("Figure"), *titles] if self._rows_name_figure else titles or [""]

    def row_heading(self, row: int) -> list[str]:
        line = self.layout.rows[row]
        names = zip(self.table.keys, line.key, strict=True)
        parts = [all_of(key) if name == ALL else name for key, name in names if key in self.layout.row_keys]
        if line.column and self._rows_name_figure:
            return [translated(line.column.label), *parts]
        return parts or [self.tr("For all")]

    def column_heading(self, column: int) -> list[str]:
        if figure := self.layout.columns[column].column:
            return [translated(figure.label), unit_of(figure, self.case.settings.currency)]
        return [self.layout.period(column) if column else all_of(Dimension.PERIOD)]

    def lines_for_all(self, orientation: Qt.Orientation) -> frozenset[int]:
        if orientation == Qt.Orientation.Vertical:
            return self._rows_for_all
        return frozenset([0] if self.layout.has_periods else [])

    def rowCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.layout.rows)

    def columnCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.layout.columns)

    @property
    def _rows_name_figure(self) -> bool:
        return self.layout.has_periods and (len(self.table.columns) > 1 or not self.layout.row_keys)

    def _column_of_line(self, section: int, orientation: Qt.Orientation) -> Column | None:
        return (self.layout.rows if orientation == Qt.Orientation.Vertical else self.layout.columns)[section].column

    def _projected(self, key: Key) -> Key:
        return self.layout.projected(key)
