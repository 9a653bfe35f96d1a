"""A product's inputs, beside the tree that they open into and what a unit costs in all."""

import math

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QHeaderView, QTreeWidget, QTreeWidgetItem

from model.case.declarations import Table
from model.case.dimensions import PRODUCT
from model.case.edits.figures import names_for
from model.case.recipe_costs import RecipeCosts, recipe_costs
from model.case.resolution import ALL, Key
from model.text.wording import price_decimals
from ui.document import Document
from ui.editors.page import GridPage
from ui.editors.recipe_model import NAME, UNITS, RecipeModel
from ui.text import figure, plain_label, translated
from ui.theme import Status
from ui.widgets.entry_text import all_of, shown_text
from ui.widgets.notice import StatusLabel
from ui.widgets.parts import chooser

_NODE = Qt.ItemDataRole.UserRole


class RecipeTree(QTreeWidget):
    """A branch is filled when it is opened, since a component may stand in it many times."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName(self.tr("What goes into one unit"))
        self.setHeaderLabels([self.tr("In one unit"), self.tr("Units"), self.tr("Cost")])
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.itemExpanded.connect(self._fill)

    def show_product(self, product: int, costs: RecipeCosts, labels: list[str]) -> None:
        self._costs, self._labels = costs, labels
        self._decimals = max(price_decimals(np.nan_to_num(costs.rolled_up[product])), 2)
        self.clear()
        top = self._add_input(self.invisibleRootItem(), product, 1)
        top.setExpanded(True)

    def cost_text(self, cost: float) -> str:
        return self.tr("no price") if math.isnan(cost) else figure(cost, self._decimals)

    def _add_input(self, parent: QTreeWidgetItem, product: int, units: float) -> QTreeWidgetItem:
        item = self._add(parent, self._labels[product], shown_text(units), units * self._costs.rolled_up[product])
        item.setData(0, _NODE, (product, units))
        if (self._costs.recipe[product] > 0).any():
            item.setChildIndicatorPolicy(QTreeWidgetItem.ChildIndicatorPolicy.ShowIndicator)
        return item

    def _add(self, parent: QTreeWidgetItem, label: str, units: str, cost: float) -> QTreeWidgetItem:
        item = QTreeWidgetItem(parent, [label, units, self.cost_text(cost)])
        for column in (1, 2):
            item.setTextAlignment(column, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        return item

    def _fill(self, item: QTreeWidgetItem) -> None:
        if item.childCount():
            return
        product, units = item.data(0, _NODE)
        for used in np.flatnonzero(self._costs.recipe[product] > 0).tolist():
            self._add_input(item, used, units * self._costs.recipe[product, used])
        if item.childCount() and self._costs.own[product]:
            self._add(item, self.tr("Its own unit cost"), "", units * self._costs.own[product])


class RecipesPage(GridPage):
    def __init__(self, document: Document, table: Table) -> None:
        self.sheet = RecipeModel(document, translated(table.label))
        super().__init__(self.sheet, table.name, translated(table.help))
        self._table = table
        self.products = chooser(self.tr("Product"), 34)
        self.products.activated.connect(self._choose)
        self.tree, self.total = RecipeTree(), StatusLabel(wrap=True)
        choice, parts = QHBoxLayout(), QHBoxLayout()
        choice.addWidget(plain_label(self.tr("Recipe of")))
        choice.addWidget(self.products)
        choice.addStretch()
        parts.addWidget(self.grid, 1)
        parts.addWidget(self.tree, 1)
        self.body.addLayout(choice)
        self.body.addWidget(self.total)
        self.body.addLayout(parts, 1)
        self.body.addWidget(self.notice)
        self.body.addWidget(self.hint)

    def reveal(self, column: str, key: Key) -> None:
        if key:
            self.sheet.product, self.sheet.asked_for = key
        self._refresh()
        inputs = self.sheet.inputs
        self.grid.go_to(inputs.index(key[1]) if key and key[1] in inputs else 0, UNITS)
        self.grid.setFocus()

    def _choose(self) -> None:
        chosen = self.products.currentData()
        if not self.commit_pending_edit():
            self.grid.drop_pending_edit()
        self.sheet.product, self.sheet.asked_for = chosen, None
        self._refresh()
        self.grid.go_to(0, NAME)

    def _refresh(self) -> None:
        case = self.document.case
        described = zip(case.names[PRODUCT], case.text_values("description").tolist(), strict=True)
        labels = {name: f"{name} · {text}" if text else name for name, text in described}
        offered = {name: labels[name] for name in names_for(case, self._table, PRODUCT)}
        if any(made == ALL for made, _ in case.entries["recipe"]):
            offered[ALL] = all_of(PRODUCT)
        if self.sheet.product not in offered:
            self.sheet.product = next(iter(offered), None)
        self.products.clear()
        for name, label in offered.items():
            self.products.addItem(label, name)
        self.products.setCurrentIndex(self.products.findData(self.sheet.product))
        self.sheet.refresh()
        if not self.grid.currentIndex().isValid():
            self.grid.go_to(0, NAME)
        self._show_tree(labels)

    def _show_tree(self, labels: dict[str, str]) -> None:
        case = self.document.case
        self.tree.clear()
        if self.sheet.product not in labels:
            self.total.show_status("")
            return
        with np.errstate(all="ignore"):
            costs = recipe_costs(case)
        if costs.has_cycle:
            self.total.show_status(self.tr("The recipes go round in a circle, so they have no cost."), Status.ERROR)
            return
        product = list(labels).index(self.sheet.product)
        self.tree.show_product(product, costs, list(labels.values()))
        if not math.isfinite(costs.rolled_up[product]):
            self.total.show_status(self.tr("A material has no price, so the cost is not known yet."), Status.WARNING)
            return
        text = self.tr("One unit costs {cost} before wages: in the first period, averaged over plants and scenarios.")
        cost = f"{self.tree.cost_text(costs.rolled_up[product])} {case.settings.currency}".rstrip()
        self.total.show_status(text.format(cost=cost), Status.NOTE)
