"""One product's recipe as a list of inputs, with an empty last row in which to type the next one."""

import math
from collections.abc import Collection, Iterable, Mapping, Sequence

from PySide6.QtCore import Qt

from model.case.case import Case
from model.case.declarations import Column, ProductKind
from model.case.dimensions import INPUT, PRODUCT
from model.case.edits.names import add_names
from model.case.edits.values import EditError, set_values
from model.case.resolution import ALL
from model.case.schema import COLUMNS
from model.text.names import name_key
from model.text.wording import isolated
from ui.document import Document
from ui.editors.case_model import Address, CaseModel
from ui.text import figure, translated
from ui.widgets.entry_text import all_of, names_in, title_of, unit_of
from ui.widgets.grid.model import NO_PARENT, GridCell, Position
from ui.widgets.notice import Notice

NAME, UNITS, PRICE = range(3)
_FIGURES = {UNITS: COLUMNS["recipe"], PRICE: COLUMNS["purchase_price"]}


class RecipeModel(CaseModel):
    def __init__(self, document: Document, title: str) -> None:
        super().__init__(document, title)
        self.product: str | None = None
        self.inputs: list[str] = []
        self.asked_for: str | None = None
        """An input that has a row although it has no figure."""
        self._materials: set[str] = set()

    def refresh(self) -> None:
        self._take_case()
        self._materials = _materials_of(self.case)
        named = [used for made, used in self.case.entries["recipe"] if made in (self.product, ALL)]
        if self.asked_for in self.case.names[PRODUCT]:
            named.append(self.asked_for)
        inputs, old = list(dict.fromkeys(named)) if self.product else [], len(self.inputs)
        if len(inputs) > old:
            self.beginInsertRows(NO_PARENT, old + 1, len(inputs))
            self.inputs = inputs
            self.endInsertRows()
        elif len(inputs) < old:
            self.beginRemoveRows(NO_PARENT, len(inputs) + 1, old)
            self.inputs = inputs
            self.endRemoveRows()
        self.inputs = inputs
        self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, len(inputs))
        self.announce_values()

    def shape(self) -> tuple[int, int]:
        return len(self.inputs) + 1, 3

    def room(self) -> tuple[float, float]:
        return math.inf, self.columnCount()

    def address(self, row: int, column: int) -> Address | None:
        return self._address(self.inputs[row], column, self._materials) if row < len(self.inputs) else None

    def heading_titles(self) -> list[str]:
        return [""]

    def row_heading(self, row: int) -> list[str]:
        return [figure(row + 1) if row < len(self.inputs) else "+"]

    def column_heading(self, column: int) -> list[str]:
        if column == NAME:
            return [title_of(INPUT)]
        return [translated(_FIGURES[column].label), unit_of(_FIGURES[column], self.case.settings.currency)]

    def holds_names(self, column: int) -> bool:
        return column == NAME

    def widest_texts(self, column: int) -> Iterable[str]:
        return super().widest_texts(column) if column == NAME else self._widest_of(_FIGURES[column])

    def choices(self, row: int, column: int) -> Sequence[str]:
        return [name for name in self.case.names[PRODUCT] if name != self.product] if column == NAME else ()

    def make_cell(self, row: int, column: int) -> GridCell:
        if column != NAME:
            return super().make_cell(row, column)
        if row >= len(self.inputs):
            return GridCell(self.tr("Type or paste an input"), is_typed=False, is_name=True)
        return GridCell(all_of(INPUT) if self.inputs[row] == ALL else self.inputs[row], is_typed=True, is_name=True)

    def exact_text(self, row: int, column: int) -> str:
        return self.inputs[row] if column == NAME and row < len(self.inputs) else super().exact_text(row, column)

    def clear(self, cells: Collection[Position], label: str) -> None:
        """Clearing an input's name takes it out of the recipe, and leaves its price."""
        removed = {row for row, column in cells if column == NAME}
        super().clear([(row, column) for row, column in cells if column == NAME or row not in removed], label)

    def enter(self, texts: Mapping[Position, str], label: str = "") -> None:
        """A name that the case does not have becomes a new material."""
        if self.product is None:
            raise EditError(self.tr("Add a product first."))
        case, names = self.document.case, dict(enumerate(self.inputs))
        typed = {row: text for (row, column), text in sorted(texts.items()) if column == NAME}
        case, named, added = self._with_names(case, typed)
        names = {row: name for row, name in (names | named).items() if name}
        self._require_distinct(list(names.values()))
        case = self._with_inputs(case, self.product, names)
        materials, figures = _materials_of(case), []
        for (row, column), text in texts.items():
            address = self._address(names[row], column, materials) if row in names else None
            if column != NAME and text.strip() and address is None:
                raise EditError(
                    self.tr("Row {number} needs an input, and only a material has a price.").format(number=row + 1)
                )
            # A pasted recipe with no prices must not wipe those that other recipes rely on.
            if column != PRICE or text.strip() or row not in typed:
                figures.append((address, text))
        entered = self._read(figures)
        own_label = self.tr("Change the recipe of {product}").format(product=isolated(self.product))
        self._edit(label or self._label_for(entered) or own_label, self._with_entered(case, entered), entered)
        if added:
            self.noticed.emit(
                Notice(self.tr("New materials, now listed in Products: {names}.").format(names=names_in(tuple(added))))
            )

    def _address(self, name: str, column: int, materials: Collection[str]) -> Address | None:
        if column == UNITS and self.product:
            return _FIGURES[UNITS], (self.product, name)
        return (_FIGURES[PRICE], (name, ALL, ALL, ALL)) if column == PRICE and name in materials else None

    def _with_names(self, case: Case, typed: Mapping[int, str]) -> tuple[Case, dict[int, str], list[str]]:
        """The case with any new materials, the name for each row (empty to remove it), and those materials."""
        known = {name_key(name): name for name in case.names[PRODUCT]} | {"": ""}
        new = {name_key(text): text for text in typed.values() if name_key(text) not in known}
        added: list[str] = []
        if new:
            case = add_names(case, PRODUCT, list(new.values()))
            added = list(case.names[PRODUCT][-len(new) :])
            case = case.with_texts("kind", {(name,): ProductKind.MATERIAL.value for name in added})
            known |= dict(zip(new, added, strict=True))
        return case, {row: known[name_key(text)] for row, text in typed.items()}, added

    def _require_distinct(self, names: list[str]) -> None:
        for name in names:
            if names.count(name) > 1:
                raise EditError(self.tr("{input} is in this recipe already.").format(input=isolated(name)))
            if name == self.product and name not in self.inputs:
                raise EditError(self.tr("{product} cannot go into itself.").format(product=isolated(name)))

    def _with_inputs(self, case: Case, product: str, names: Mapping[int, str]) -> Case:
        """An input that replaces another takes over its row and its units."""
        if list(names.values()) == self.inputs:
            return case
        self.asked_for, entries = None, case.entries["recipe"]
        units = {name: entries.get((product, name)) for name in self.inputs}
        for row, name in names.items():
            if name not in units:
                units[name] = (units[self.inputs[row]] if row < len(self.inputs) else None) or 0.0
        case = set_values(case, "recipe", {(product, name): None for name in self.inputs})
        return set_values(case, "recipe", {(product, name): units[name] for name in names.values()})

    def _column_of_line(self, section: int, orientation: Qt.Orientation) -> Column | None:
        return _FIGURES.get(section) if orientation == Qt.Orientation.Horizontal else None


def _materials_of(case: Case) -> set[str]:
    is_material = case.is_of_kind(ProductKind.MATERIAL)
    return {name for name, is_one in zip(case.names[PRODUCT], is_material, strict=True) if is_one}
