"""A grid whose cells are figures of the open case."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping

import numpy as np
from PySide6.QtCore import QObject, Qt

from model.case.case import Case
from model.case.declarations import Column
from model.case.dimensions import PLANT
from model.case.edits.figures import EnteredFigures, Figure, FigureOrigin
from model.case.edits.following import with_followers
from model.case.edits.plants import counted_at_each_plant, share_among_plants
from model.case.edits.values import EditError, left_unchanged, overwrite_exceptions, scale_values, set_values
from model.case.resolution import Key
from model.case.schema import TABLE_OF
from ui.document import Document
from ui.editors.marks import Marks
from ui.text import figure as rounded
from ui.text import translated
from ui.theme import Status
from ui.widgets.entry_text import (
    exact_value,
    place_of,
    read_value,
    scope_of,
    shown_value,
    unit_of,
)
from ui.widgets.grid.model import GridCell, GridModel, Position
from ui.widgets.notice import Notice

Address = tuple[Column, Key]
Entered = Mapping[Column, Mapping[Key, float | None]]

EXCEPTION_MARK = "*"


class CaseModel(GridModel):
    """Subclasses say where each figure stands; `refresh` brings them up to date."""

    def __init__(self, document: Document, title: str, parent: QObject | None = None) -> None:
        super().__init__(title, parent)
        self.document = document
        self.case = Case()
        self._figures: dict[str, EnteredFigures] = {}
        self._marks: dict[str, Marks] = {}
        self._widest: dict[str, list[str]] = {}

    def refresh(self) -> None:
        raise NotImplementedError

    def address(self, row: int, column: int) -> Address | None:
        """None for a cell that holds no figure."""
        raise NotImplementedError

    def figure(self, row: int, column: int) -> Figure:
        address = self.address(row, column)
        return self._figures_of(address[0]).figure(address[1]) if address else Figure(math.nan, FigureOrigin.MISSING)

    def value(self, row: int, column: int) -> float:
        return self.figure(row, column).value

    def varies(self, row: int, column: int) -> bool:
        return self.figure(row, column).origin is FigureOrigin.VARIES

    def exact_text(self, row: int, column: int) -> str:
        address = self.address(row, column)
        return exact_value(self.value(row, column), address[0]) if address else ""

    def enter(self, texts: Mapping[Position, str], label: str = "") -> None:
        entered = self._read((self.address(*position), text) for position, text in texts.items())
        self._edit(label or self._label_for(entered), self._with_entered(self.document.case, entered), entered)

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
        self._edit(label, case, {})
        if is_partial:
            text = self.tr("Some cells under the selected ones have a figure of their own, and did not change.")
            self.noticed.emit(Notice(text, Status.WARNING))

    def make_cell(self, row: int, column: int) -> GridCell:
        if not (address := self.address(row, column)):
            return GridCell("", is_typed=True, is_locked=True)
        figure = self.figure(row, column)
        text = self.tr("varies") if figure.origin is FigureOrigin.VARIES else shown_value(figure.value, address[0])
        return GridCell(
            f"{text} {EXCEPTION_MARK}" if figure.has_exceptions else text,
            is_typed=figure.origin is FigureOrigin.TYPED,
            problem=self._marks_of(address[0]).at(*address, self._figures_of(address[0]), figure.origin),
        )

    def explanation(self, row: int, column: int) -> str:
        if not (address := self.address(row, column)):
            return self.exact_text(row, column)
        problem = self.cell(row, column).problem
        lines = [
            f"{place_of(*address)}: {self.exact_text(row, column)}".rstrip(": "),
            self._origin_of(address[0], self.figure(row, column)),
        ]
        if problem:
            lines.append(f"{translated(problem.cause)} {translated(problem.remedy)}")
        return "\n".join(filter(None, lines))

    def heading_help(self, section: int, orientation: Qt.Orientation) -> str:
        column = self._column_of_line(section, orientation)
        return self.help_for(column, with_symbol=True) if column else ""

    def help_for(self, column: Column, *, with_symbol: bool = False) -> str:
        text = f"{translated(column.label)} ({unit_of(column, self.case.settings.currency)}): {translated(column.help)}"
        symbol = self.tr("In the paper: {symbol}").format(symbol=column.symbol)
        return f"{text}\n{symbol}" if with_symbol and column.symbol else text

    def _column_of_line(self, section: int, orientation: Qt.Orientation) -> Column | None:
        raise NotImplementedError

    def _projected(self, column: Column, key: Key) -> Key:
        """The key that stands for `key` in this grid."""
        return key

    def _take_case(self) -> None:
        self.case = self.document.case
        self._figures, self._cells, self._marks, self._widest = {}, {}, {}, {}

    def _edit(self, label: str, case: Case, entered: Entered) -> None:
        followed = with_followers(self.document.case, case)
        self.document.edit(label, followed)
        if case.entries["max_price"] and not followed.entries["max_price"]:
            self.noticed.emit(Notice(self.tr("The price bounds went with the list prices."), Status.WARNING))
        elif followed.entries["max_price"] != case.entries["max_price"]:
            self.noticed.emit(Notice(self.tr("The price bounds moved too, to stay the same share of the list price.")))
        self._tell_what_counts_at_each_plant(entered)
        self._tell_what_did_not_follow(entered)

    def _figures_of(self, column: Column) -> EnteredFigures:
        if column.parameter not in self._figures:
            self._figures[column.parameter] = EnteredFigures(self.case, column.parameter)
        return self._figures[column.parameter]

    def _marks_of(self, column: Column) -> Marks:
        if column.parameter not in self._marks:
            problems = self.document.problems if self.case is self.document.case else []
            self._marks[column.parameter] = Marks(
                self.case, TABLE_OF[column.parameter], problems, lambda key: self._projected(column, key)
            )
        return self._marks[column.parameter]

    def _widest_of(self, column: Column) -> list[str]:
        """Formatting every figure for the locale would be slow; the widest is among these."""
        if column.parameter not in self._widest:
            values = np.unique([*self.case.entries[column.parameter].values(), column.default or 0]).tolist()
            longest = max(values, key=lambda value: len(f"{value:,.10g}"))
            texts = [shown_value(value, column) for value in (longest, values[0], *values[-2:])]
            self._widest[column.parameter] = [self.tr("varies"), *(f"{text} {EXCEPTION_MARK}" for text in texts)]
        return self._widest[column.parameter]

    def _origin_of(self, column: Column, figure: Figure) -> str:
        if figure.has_exceptions:
            return self.tr("Some of the cells that this covers have a figure of their own.")
        if figure.origin is FigureOrigin.INHERITED and figure.source:
            return self.tr("From the figure for {scope}.").format(
                scope=scope_of(TABLE_OF[column.parameter], figure.source)
            )
        return {
            FigureOrigin.INHERITED: self.tr("The same in all the cells that this covers."),
            FigureOrigin.DEFAULT: self.tr("Nothing is entered, so this is assumed."),
            FigureOrigin.VARIES: self.tr("The cells that this covers differ."),
        }.get(figure.origin, "")

    def _read(self, texts: Iterable[tuple[Address | None, str]]) -> Entered:
        entered: dict[Column, dict[Key, float | None]] = defaultdict(dict)
        faults = []
        for address, text in texts:
            if address:
                try:
                    value = read_value(text, address[0])
                    if entered[address[0]].setdefault(address[1], value) != value:
                        raise EditError(self.tr("Several rows share this figure, so they cannot differ."))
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
                return label.format(place=place_of(column, key), value=shown_value(value or 0, column))
        return ""

    def _tell_what_counts_at_each_plant(self, entered: Entered) -> None:
        """The company's stock, entered for all plants, would be counted once for each."""
        case = self.document.case
        counted = {column: counted_at_each_plant(case, column.parameter, keys) for column, keys in entered.items()}
        if any(counted.values()):
            text = self.tr("A figure for all plants is for each of them, so the company has {count} times as much.")
            text = text.format(count=rounded(len(case.names[PLANT])))
            offer = self.tr("Share it among the plants")
            self.noticed.emit(Notice(text, Status.WARNING, offer, lambda: self._share(counted, offer)))

    def _share(self, keys: Mapping[Column, list[Key]], label: str) -> None:
        case = self.document.case
        for column, totals in keys.items():
            case = share_among_plants(case, column.parameter, totals)
        self.document.edit(label, case)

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
            value = shown_value(self.document.case.entries[column.parameter][keys[0]], column)
            text = text.format(value=value, place=place_of(column, keys[0]))
            offer = self.tr("Use it for them too")
            self.noticed.emit(Notice(text, Status.WARNING, offer, lambda: self._overwrite(overridden)))

    def _overwrite(self, keys: Mapping[Column, list[Key]]) -> None:
        case = self.document.case
        for column, broad in keys.items():
            case = overwrite_exceptions(case, column.parameter, broad)
        self._edit(self.tr("Use one figure for all in {table}").format(table=self.title), case, {})
