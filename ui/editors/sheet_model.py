"""A sheet by subject as a grid: a row for each name, and figures of several tables across."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import product

from PySide6.QtCore import Qt

from model.case.case import Case
from model.case.declarations import Column, TextColumn
from model.case.dimensions import PRODUCT, Dimension, Keys
from model.case.edits.figures import FigureOrigin
from model.case.edits.plants import is_made_at, set_made_at
from model.case.edits.values import EditError
from model.case.resolution import ALL, Key
from model.case.schema import TABLE_OF, TEXT_COLUMNS
from model.case.sheets import MADE_AT, SheetField
from model.text.wording import isolated
from ui.document import Document
from ui.editors.case_model import Address, CaseModel, Entered
from ui.text import translated
from ui.widgets.entry_text import read_tick, tick_text, title_of, unit_of
from ui.widgets.grid.model import GridCell, Position

SheetColumn = SheetField | TextColumn | Dimension
"""A dimension stands for the column of its names."""
Row = Mapping[Dimension, str]


class SheetModel(CaseModel):
    def __init__(self, document: Document, title: str, keys: Keys) -> None:
        super().__init__(document, title)
        self.keys = keys
        self.rows: list[Row] = []
        self.columns: list[SheetColumn] = []
        self._kinds: dict[str, str] = {}

    def show_columns(self, columns: Sequence[SheetColumn]) -> None:
        """Brings the rows and figures up to date too."""
        if list(columns) != self.columns:
            with self.reshaping():
                self._take_case()
                self.columns, self.rows = list(columns), self._rows_of(self.case)
        self.refresh()

    def refresh(self) -> None:
        self._take_case()
        self._take_rows(self._rows_of(self.case))
        self.announce_values()

    def shape(self) -> tuple[int, int]:
        return len(self.rows), len(self.columns)

    def address(self, row: int, column: int) -> Address | None:
        field = self._field_at(row, column)
        return (field.column, field.key(self.rows[row])) if field and field.parameter != MADE_AT else None

    def find(self, parameter: str, names: Row) -> Position | None:
        """The first cell of this parameter that has these names."""

        def fits(key: Dimension | None, name: str) -> bool:
            return key is None or names.get(key, ALL) in (ALL, name)

        fields = ((n, each) for n, each in enumerate(self.columns) if isinstance(each, SheetField))
        columns = [n for n, field in fields if field.parameter == parameter and fits(field.across, field.name)]
        rows = [n for n, row in enumerate(self.rows) if all(fits(*named) for named in row.items())]
        return next((cell for cell in product(rows, columns) if self._field_at(*cell)), None)

    def heading_titles(self) -> list[str]:
        return [title_of(key) for key in self.keys]

    def row_heading(self, row: int) -> list[str]:
        return list(self.rows[row].values())

    def column_heading(self, column: int) -> list[str]:
        field = self.columns[column]
        if not isinstance(field, SheetField):
            return [translated(field.label)]
        if field.parameter == MADE_AT:
            return [self.tr("Made at"), field.name]
        label, unit = translated(field.column.label), unit_of(field.column, self.case.settings.currency)
        return [label, field.name, unit] if field.across else [label, unit]

    def widest_texts(self, column: int) -> Iterable[str]:
        field = self.columns[column]
        return self._widest_of(field.column) if isinstance(field, SheetField) else ()

    def make_cell(self, row: int, column: int) -> GridCell:
        if (is_ticked := self._tick(row, column)) is not None:
            return GridCell(tick_text(is_ticked), is_typed=True, is_ticked=is_ticked)
        cell, address = super().make_cell(row, column), self.address(row, column)
        if address and not cell.problem and (figure := self.figure(row, column)).source:
            # A sheet has no row for all, so a wrong figure for all is marked wherever it holds.
            marks, figures = self._marks_of(address[0]), self._figures_of(address[0])
            return cell._replace(problem=marks.at(address[0], figure.source, figures, FigureOrigin.TYPED))
        return cell

    def exact_text(self, row: int, column: int) -> str:
        is_ticked = self._tick(row, column)
        return super().exact_text(row, column) if is_ticked is None else tick_text(is_ticked)

    def enter(self, texts: Mapping[Position, str], label: str = "") -> None:
        case, entered, own_label = self._with_fields(self.document.case, dict(enumerate(self.rows)), texts)
        self._edit(label or own_label, case, entered)

    def _with_fields(
        self, case: Case, rows: Mapping[int, Row], texts: Mapping[Position, str]
    ) -> tuple[Case, Entered, str]:
        """The edited case, the figures that were entered, and a label for that."""
        kinds, figures, label = _kinds_of(case), [], ""
        for (row, column), text in texts.items():
            field = self.columns[column]
            if not isinstance(field, SheetField):
                continue
            key = field.key(rows[row])
            if not _has_cell(case, kinds, field, rows[row]):
                if text.strip():
                    raise EditError(self._why_no_cell(field, key[0], kinds[key[0]]))
            elif field.parameter == MADE_AT:
                is_made = read_tick(text)
                case = set_made_at(case, key[0], key[1], is_made=is_made)
                label = self.tr("Make {product} at {plant}") if is_made else self.tr("Stop making {product} at {plant}")
                label = label.format(product=isolated(key[0]), plant=isolated(key[1]))
            else:
                figures.append(((field.column, key), text))
        entered = self._read(figures)
        return self._with_entered(case, entered), entered, self._label_for(entered) or label

    def _why_no_cell(self, field: SheetField, name: str, kind: str) -> str:
        return self.tr("“{figure}” is not for {product}, whose kind is “{kind}”.").format(
            figure=self.column_heading(self.columns.index(field))[0],
            product=isolated(name),
            kind=translated(TEXT_COLUMNS["kind"].choices.get(kind, kind)),
        )

    def _rows_of(self, case: Case) -> list[Row]:
        return [dict(zip(self.keys, names, strict=True)) for names in product(*(case.names[key] for key in self.keys))]

    def _take_rows(self, rows: list[Row]) -> None:
        if rows != self.rows:
            with self.reshaping():
                self.rows = rows

    def _field_at(self, row: int, column: int) -> SheetField | None:
        field = self.columns[column]
        if not isinstance(field, SheetField) or row >= len(self.rows):
            return None
        return field if _has_cell(self.case, self._kinds, field, self.rows[row]) else None

    def _tick(self, row: int, column: int) -> bool | None:
        field = self._field_at(row, column)
        if field is None or field.parameter != MADE_AT:
            return None
        return is_made_at(self.case, self.rows[row][PRODUCT], field.name)

    def _take_case(self) -> None:
        super()._take_case()
        self._kinds = _kinds_of(self.case)

    def _column_of_line(self, section: int, orientation: Qt.Orientation) -> Column | None:
        field = self.columns[section] if orientation == Qt.Orientation.Horizontal else None
        return field.column if isinstance(field, SheetField) and field.parameter != MADE_AT else None

    def _projected(self, column: Column, key: Key) -> Key:
        fields = (each for each in self.columns if isinstance(each, SheetField) and each.column is column)
        shown = {*self.keys, *(field.across for field in fields)}
        return tuple(
            name if each in shown else ALL for each, name in zip(TABLE_OF[column.parameter].keys, key, strict=True)
        )


def _kinds_of(case: Case) -> dict[str, str]:
    return dict(zip(case.names[PRODUCT], case.text_values("kind").tolist(), strict=True))


def _has_cell(case: Case, kinds: Mapping[str, str], field: SheetField, row: Row) -> bool:
    """A figure that a product of this kind cannot have shows only until it is removed."""
    if PRODUCT not in row or kinds.get(row[PRODUCT]) in TABLE_OF[field.parameter].kinds:
        return True
    return field.parameter != MADE_AT and field.key(row) in case.entries[field.parameter]
