"""The page for a sheet by subject."""

from PySide6.QtWidgets import QHBoxLayout, QMenu, QTabBar

from model.case.dimensions import Dimension
from model.case.resolution import Key
from model.case.schema import TABLE_OF, TABLES
from model.case.sheets import CREWS, HOMES, SHEETS, SubjectSheet
from ui.document import Document
from ui.editors.outline import Outline
from ui.editors.page import GridPage, button
from ui.editors.sheet_model import SheetColumn, SheetModel
from ui.text import translated


class SheetPage(GridPage):
    def __init__(self, sheet: SheetModel, outline: Outline, declared: SubjectSheet, table: str, purpose: str) -> None:
        """`table` is the one that Import suggests."""
        super().__init__(sheet, table, purpose)
        self.sheet, self._outline, self._declared = sheet, outline, declared
        self.tabs = QTabBar(self, drawBase=False, expanding=False, autoHide=True)
        for tab in declared.tabs:
            self.tabs.addTab(translated(tab))
        tip = self.tr("Open the table behind this figure, to vary it by period, plant or scenario.")
        self.detail_button = button(self.tr("In detail…"), tip, self._open_table)
        self._add_title_button(self.detail_button)
        self.tools = QHBoxLayout()
        self.tools.addWidget(self.tabs)
        self.body.addLayout(self.tools)
        self.body.addWidget(self.grid, 1)
        self.body.addWidget(self.notice)
        self.body.addWidget(self.hint)
        self.tabs.currentChanged.connect(self._turn_tab)
        self.grid.menu_opening.connect(self._extend_menu)
        self.grid.selectionModel().currentChanged.connect(self._enable_detail)
        outline.changed.connect(self._live.request)

    def reveal_figure(self, table: str, column: str, key: Key) -> bool:
        """False if the sheet has no cell for it."""
        self._live.catch_up()
        parameter = TABLES[table].column(column).parameter
        self.tabs.setCurrentIndex(list(self._declared.tabs).index(HOMES[parameter][1]))
        names: dict[Dimension, str] = dict(zip(TABLES[table].keys, key, strict=False))
        if cell := self.sheet.find(parameter, names):
            self.grid.go_to(*cell)
            self.grid.setFocus()
        return cell is not None

    def _columns(self) -> list[SheetColumn]:
        tab = list(self._declared.tabs)[self.tabs.currentIndex()]
        return list(self._declared.fields(tab, self.document.case, self._outline.topics))

    def _refresh(self) -> None:
        row, column = self.grid.active_cell
        self.sheet.show_columns(self._columns())
        if not self.grid.currentIndex().isValid():
            rows, columns = self.sheet.shape()
            self.grid.go_to(max(min(row, rows - 1), 0), max(min(column, columns - 1), 0))
        self.detail_button.setVisible(any(self._declared.tabs.values()))
        self._enable_detail()

    def _turn_tab(self) -> None:
        if not self.commit_pending_edit():
            self.grid.drop_pending_edit()
        self._refresh()
        self.grid.setFocus()

    def _detail(self) -> tuple[str, str, Key] | None:
        address = self.sheet.address(*self.grid.active_cell) if self.grid.currentIndex().isValid() else None
        if address is None or (table := TABLE_OF[address[0].parameter]).is_list:
            return None
        return table.name, address[0].name, address[1]

    def _enable_detail(self) -> None:
        self.detail_button.setEnabled(self._detail() is not None)

    def _open_table(self) -> None:
        if self.commit_pending_edit() and (detail := self._detail()):
            self.table_requested.emit(*detail)

    def _extend_menu(self, menu: QMenu) -> None:
        if self._detail():
            menu.addSeparator()
            menu.addAction(self.detail_button.text(), self._open_table)


class CrewsPage(SheetPage):
    def __init__(self, document: Document, outline: Outline) -> None:
        declared = SHEETS[CREWS]
        purpose = self.tr("Who works at each plant, for how long and at what cost. Hours and wages are for one period.")
        super().__init__(
            SheetModel(document, self.tr("Crews"), declared.rows), outline, declared, "initial_workforce", purpose
        )
