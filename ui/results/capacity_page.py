"""Every line, crew and store as a heat map, with their hours and space behind it."""

from PySide6.QtCore import QModelIndex, QRectF
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QHBoxLayout, QStyledItemDelegate, QStyleOptionViewItem, QTabWidget, QVBoxLayout, QWidget

from model.case.dimensions import SCENARIO
from model.plan.presentation.figures import PlanFigures, figures_of
from model.plan.presentation.loads import loads_listing, loads_of, loads_remark
from model.plan.presentation.measures import Pick
from model.plan.project import SavedPlan
from ui.results.schedule_page import SchedulePage
from ui.widgets.load_bars import draw_load
from ui.widgets.parts import chooser, paragraph
from ui.widgets.sharing import sharing_button
from ui.widgets.table_view import Index, TableView
from ui.widgets.words import WORDS


class _LoadBars(QStyledItemDelegate):
    def __init__(self, table: TableView) -> None:
        super().__init__(table)
        self._table = table

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        listing = self._table.listing
        percent = float(listing.rows[index.row()][index.column() + listing.frozen])
        draw_load(painter, QRectF(self._table.visualRect(index)), percent / 100)
        super().paint(painter, option, index)


class CapacityPage(SchedulePage):
    _figures: PlanFigures

    def _content(self) -> QWidget:
        self.heat_map, self.scenario_chooser = TableView(), chooser(self.tr("Scenario"), 16)
        self.heat_map.setAlternatingRowColors(False)
        self.heat_map.setItemDelegate(_LoadBars(self.heat_map))
        self.heat_map.activated.connect(self._follow)
        self.scenario_chooser.activated.connect(self._show_loads)
        remark = f"{loads_remark(WORDS)} {self.tr('Double-click a cell to change the capacity.')}"
        controls = QHBoxLayout()
        controls.addWidget(self.scenario_chooser)
        controls.addWidget(paragraph(remark, muted=True), 1)
        controls.addWidget(sharing_button(self.heat_map))
        loads, details = QWidget(), QWidget()
        column = QVBoxLayout(loads)
        column.addLayout(controls)
        column.addWidget(self.heat_map, 1)
        QVBoxLayout(details).addWidget(self.browser)
        self.tabs = QTabWidget()
        self.tabs.addTab(loads, self.tr("Bottlenecks"))
        self.tabs.addTab(details, self.tr("Hours and space"))
        return self.tabs

    def show_plan(self, saved: SavedPlan) -> None:
        super().show_plan(saved)
        self._figures, box = figures_of(saved.plan), self.scenario_chooser
        scenarios, shown = saved.plan.case.names[SCENARIO], box.currentText()
        box.clear()
        box.addItems([self.tr("Busiest scenario"), self.tr("Expected"), *scenarios])
        box.setCurrentIndex(max(box.findText(shown), 0))
        box.setVisible(len(scenarios) > 1)
        self.tabs.setTabVisible(0, bool(loads_of(self._figures)))
        self._show_loads()

    def _show_loads(self) -> None:
        choices: list[str | Pick] = [Pick.ALL, Pick.EXPECTED, *self._figures.case.names[SCENARIO]]
        listing = loads_listing(self._figures, choices[self.scenario_chooser.currentIndex()], WORDS)
        self.heat_map.show_listing(listing, self.tr("Load"))

    def _follow(self, index: QModelIndex) -> None:
        self.go_to(loads_of(self._figures)[index.row()].cell(index.column()))
