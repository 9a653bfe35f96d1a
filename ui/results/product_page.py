"""One product's plan on one sheet, where typing over a figure pins it."""

import math
from collections.abc import Mapping, Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from model.case.dimensions import PERIOD, PRODUCT, SCENARIO
from model.case.edits.values import EditError
from model.case.pins import without_pins
from model.plan.presentation.figures import figures_of
from model.plan.presentation.pin_cost import pin_cost_remark
from model.plan.presentation.product_sheet import (
    Pin,
    SheetPins,
    SheetRow,
    pins_listing,
    pins_of,
    product_rows,
    with_pins,
)
from model.plan.project import SavedPlan
from ui.document import Document
from ui.results.plan_page import PlanPage
from ui.theme import Status
from ui.widgets.entry_text import read_number
from ui.widgets.grid.model import GridCell, GridModel, Position
from ui.widgets.grid.view import GridView
from ui.widgets.notice import NoticeBar
from ui.widgets.parts import chooser, heading, paragraph, widen_list
from ui.widgets.table_view import TableView
from ui.widgets.words import WORDS

_PINS_IN_VIEW = 4


class ProductSheet(GridModel):
    def __init__(self, document: Document) -> None:
        super().__init__(WORDS.say("Product sheet"))
        self._document = document
        self._rows: Sequence[SheetRow] = ()
        self._periods: Sequence[str] = ()
        self._scenario = ""
        self._pins = SheetPins(document.case, self._scenario)
        document.case_changed.connect(self._read_pins)

    def show_rows(self, rows: Sequence[SheetRow], periods: Sequence[str], scenario: str) -> None:
        with self.reshaping():
            self._rows, self._periods, self._scenario = rows, periods, scenario
            self._read_pins()
        self.announce_values()

    def shape(self) -> tuple[int, int]:
        return len(self._rows), len(self._periods)

    def heading_titles(self) -> list[str]:
        return [self.tr("Figure"), self.tr("Plant")][: 1 + any(row.plant for row in self._rows)]

    def row_heading(self, row: int) -> list[str]:
        return [self._rows[row].label, self._rows[row].plant][: len(self.heading_titles())]

    def column_heading(self, column: int) -> list[str]:
        return [self._periods[column]]

    def make_cell(self, row: int, column: int) -> GridCell:
        line, value = self._rows[row], self.value(row, column)
        tint = Status.WARNING if self._is_pinned(row, column) else Status.ERROR if line.is_bad and value else None
        is_locked = not self._behind(row, column)
        return GridCell(WORDS.figure(value, line.decimals), is_typed=True, tint=tint, is_locked=is_locked and not tint)

    def value(self, row: int, column: int) -> float:
        pinned = self._pinned(row, column)
        return float(self._rows[row].values[column]) if math.isnan(pinned) else pinned

    def explanation(self, row: int, column: int) -> str:
        if not self._behind(row, column):
            return ""
        if self._is_pinned(row, column):
            planned = WORDS.figure(self._rows[row].values[column], self._rows[row].decimals)
            return self.tr("Pinned. This plan has {figure}. Delete clears the pin.").format(figure=planned)
        return self.tr("Type to pin it.")

    def enter(self, texts: Mapping[Position, str], label: str = "") -> None:
        changes: dict[Pin, float | None] = {}
        for (row, column), text in texts.items():
            if pins := self._behind(row, column):
                # Scenarios that share a figure have one pin between them.
                changes |= dict.fromkeys(pins)
                changes[pins[0]] = read_number(text) if text.strip() else None
            elif text.strip():
                raise EditError(self.tr("Only a price, the sales, or a plant's production or stock can be pinned."))
        is_clearing = all(value is None for value in changes.values())
        label = label or (self.tr("Clear a pin") if is_clearing else self.tr("Pin a figure"))
        self._document.edit(label, with_pins(self._document.case, changes))

    def _read_pins(self) -> None:
        self._pins = SheetPins(self._document.case, self._scenario)

    def _behind(self, row: int, column: int) -> list[Pin]:
        return self._pins.behind(self._rows[row], self._periods[column])

    def _pinned(self, row: int, column: int) -> float:
        return self._pins.value(self._rows[row], self._periods[column])

    def _is_pinned(self, row: int, column: int) -> bool:
        return not math.isnan(self._pinned(row, column))


class ProductPage(PlanPage):
    status_changed = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__(document, self.tr("Product sheet"))
        self.product_chooser, self.scenario_chooser = chooser(self.tr("Product"), 30), chooser(self.tr("Scenario"), 16)
        self.sheet = ProductSheet(document)
        self.sheet.setParent(self)
        self.grid, self.notice, self.pins, self.cost = GridView(self.sheet), NoticeBar(), TableView(), paragraph()
        self.pins.setSelectionBehavior(TableView.SelectionBehavior.SelectRows)
        self.clear_button, self.clear_all_button = QPushButton(self.tr("Clear")), QPushButton(self.tr("Clear all"))
        self._pins_part = QWidget()
        self._lay_out()

        for box in (self.product_chooser, self.scenario_chooser):
            box.activated.connect(self.invalidate)
        self.grid.status_changed.connect(self.status_changed)
        self.sheet.noticed.connect(self.notice.show_notice)
        self.pins.selectionModel().selectionChanged.connect(self._enable)
        self.clear_button.clicked.connect(self._clear_selected)
        self.clear_all_button.clicked.connect(
            lambda: document.edit(self.tr("Clear all pins"), without_pins(document.case))
        )
        for change in (document.case_changed, document.plans_changed):
            change.connect(self.grid.drop_pending_edit)
        document.case_changed.connect(self._show_pins)

    def _lay_out(self) -> None:
        hint = self.tr("Type over a price or a quantity to pin it. Then press Solve (F5).")
        top = QHBoxLayout()
        top.addWidget(self.product_chooser)
        top.addWidget(self.scenario_chooser)
        top.addSpacing(8)
        top.addWidget(paragraph(hint, muted=True), 1)
        above_pins = QHBoxLayout()
        above_pins.addWidget(heading(self.tr("Pins")), 1)
        above_pins.addWidget(self.clear_button)
        above_pins.addWidget(self.clear_all_button)
        column = QVBoxLayout(self._pins_part)
        column.setContentsMargins(0, 0, 0, 0)
        column.addLayout(above_pins)
        column.addWidget(self.pins)
        layout = QVBoxLayout(self.body)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(top)
        layout.addWidget(self.notice)
        layout.addWidget(self.grid, 1)
        layout.addWidget(self.cost)
        layout.addWidget(self._pins_part)

    def commit_pending_edit(self) -> bool:
        return self.grid.commit_pending_edit()

    def show_plan(self, saved: SavedPlan) -> None:
        plan, figures = saved.plan, figures_of(saved.plan)
        made = [i for i, is_material in enumerate(figures.inputs.is_material) if not is_material]
        product = _offer(self.product_chooser, [figures.title_at(PRODUCT, i) for i in made], 0)
        scenario = _offer(self.scenario_chooser, plan.case.names[SCENARIO], figures.likeliest_scenario)
        rows, names = product_rows(plan, made[product], scenario, WORDS), plan.case.names
        self.sheet.show_rows(rows, names[PERIOD], names[SCENARIO][scenario])
        self.cost.setText(pin_cost_remark(plan, WORDS))
        self.cost.setVisible(bool(self.cost.text()))
        self._show_pins()

    def _show_pins(self) -> None:
        if not self.isVisible():
            self.invalidate()
            return
        self.notice.clear()
        self.sheet.announce_values()
        self.pins.show_listing(pins_listing(self.document.case, WORDS), self.tr("Pins"))
        self.pins.fit_height(_PINS_IN_VIEW)
        self._pins_part.setVisible(bool(self.pins.listing.rows))
        self._enable()

    def _enable(self) -> None:
        self.clear_button.setEnabled(self.pins.selectionModel().hasSelection())

    def _clear_selected(self) -> None:
        case = self.document.case
        pins = pins_of(case)
        chosen = (pins[index.row()] for index in self.pins.selectionModel().selectedRows())
        self.document.edit(self.tr("Clear pins"), with_pins(case, dict.fromkeys(chosen)))


def _offer(box: QComboBox, names: Sequence[str], otherwise: int) -> int:
    """Fill the list, and keep the choice if it is still there."""
    chosen = names.index(box.currentText()) if box.currentText() in names else otherwise
    box.clear()
    box.addItems(names)
    box.setCurrentIndex(chosen)
    box.setVisible(len(names) > 1)
    widen_list(box)
    return chosen
