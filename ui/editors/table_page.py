"""The page for a table of figures."""

from functools import partial
from itertools import product

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QMenu, QSplitter, QVBoxLayout, QWidget

from model.case.declarations import Column, Group, Table
from model.case.dimensions import Dimension
from model.case.edits.figures import keys_in_use, names_for, rank
from model.case.edits.keys import losses, stop_varying
from model.case.edits.values import clear_table
from model.case.resolution import ALL, Key
from model.case.schema import TABLES
from ui.document import Document
from ui.editors.case_model import EXCEPTION_MARK
from ui.editors.key_bar import KeyBar
from ui.editors.layout import lists_rows_in_use
from ui.editors.merge_dialog import MergeDialog
from ui.editors.page import GridPage, button
from ui.editors.plots import Plots
from ui.editors.table_model import TableModel
from ui.text import plain_label, translated, without_mnemonic
from ui.theme import Status, colour_text
from ui.widgets.entry_text import scope_of, words_for
from ui.widgets.notice import Notice, StatusLabel

_FITTED_TABLES = ("curves", "rival_curves", "elasticities")
_LINES_BESIDE_PLOTS = 19
"""The height, in lines of text, of the page's heading and a grid worth working in."""


class TablePage(GridPage):
    def __init__(self, document: Document, table: Table) -> None:
        self.sheet = TableModel(document, table)
        super().__init__(self.sheet, table.name, translated(table.help))
        self._table = table
        self.usage = StatusLabel()
        self.title_row.insertSpacing(1, 8)
        self.title_row.insertWidget(2, self.usage)
        if table.name in _FITTED_TABLES:
            tip = self.tr("Estimate these figures from your past prices and sales.")
            self.fit_button = button(self.tr("Fit from history…"), tip, lambda: self.fit_requested.emit(table.name))
            self._add_title_button(self.fit_button)
        tip = self.tr("Remove every figure from this table. You can undo this.")
        self.clear_button = button(self.tr("Stop using"), tip, self._stop_using)
        self._add_title_button(self.clear_button)
        self.key_bar = KeyBar(self.sheet)
        self.plots = Plots(self.sheet)
        self.plot_switch = QCheckBox(self.tr("Plot"))
        self.plot_switch.clicked.connect(self._choose_plots)
        self._wants_plots: bool | None = None
        splitter = QSplitter(Qt.Orientation.Vertical)
        splitter.addWidget(self._grid_with_notes())
        splitter.addWidget(self.plots)
        splitter.setChildrenCollapsible(False)
        splitter.setStretchFactor(0, 1)
        self.body.addWidget(self.key_bar)
        self.body.addWidget(splitter, 1)
        self.key_bar.varying_toggled.connect(self._set_varying)
        self.key_bar.rearranged.connect(self._rearrange)
        self.grid.menu_opening.connect(self._extend_menu)
        document.replaced.connect(self.sheet.forget_arrangement)

    def reveal(self, column: str, key: Key) -> None:
        self._live.catch_up()
        figure = next((each for each in self._table.columns if each.name == column), self._table.columns[0])
        key = key or (ALL,) * len(self._table.keys)
        arrangement = self.sheet.arrangement
        if arrangement.filters or not self.sheet.layout.find(figure, key):
            arrangement.filters, arrangement.only_column = {}, None
            arrangement.advanced.add(figure)
            self._rearrange()
        self._go_to(figure, key)
        self.grid.setFocus()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._place_plots()

    def _choose_plots(self, is_wanted: bool) -> None:
        self._wants_plots = is_wanted
        self._place_plots()

    def _place_plots(self) -> None:
        """Until the planner says otherwise, the plots give way where they would squeeze the grid."""
        has_room = self.height() - self.plots.sizeHint().height() >= _LINES_BESIDE_PLOTS * self.fontMetrics().height()
        self.plot_switch.setChecked(has_room if self._wants_plots is None else self._wants_plots)
        self.plot_switch.setVisible(self.plots.has_content)
        self.plots.setVisible(self.plots.has_content and self.plot_switch.isChecked())

    def _grid_with_notes(self) -> QWidget:
        legend = plain_label(self.tr("Grey italics: inherited     {mark} has exceptions").format(mark=EXCEPTION_MARK))
        colour_text(legend)
        notes = QHBoxLayout()
        notes.addWidget(self.hint, 1)
        notes.addSpacing(16)
        notes.addWidget(legend)
        notes.addSpacing(16)
        notes.addWidget(self.plot_switch)
        holder = QWidget()
        layout = QVBoxLayout(holder)
        layout.setContentsMargins(0, 0, 0, 2)
        layout.addWidget(self.grid, 1)
        layout.addWidget(self.notice)
        if self.plots.market:
            layout.addWidget(self.plots.market.warning)
        layout.addLayout(notes)
        return holder

    def _refresh(self) -> None:
        address = self._current_address()
        self.sheet.refresh()
        self.key_bar.refresh()
        self._place_plots()
        if not self.grid.currentIndex().isValid():
            self._go_to(*address or (self._table.columns[0], (ALL,) * len(self._table.keys)))
        self._show_usage()

    def _rearrange(self) -> None:
        if not self.commit_pending_edit():
            self.grid.drop_pending_edit()
        self._refresh()

    def _current_address(self) -> tuple[Column, Key] | None:
        current = self.grid.currentIndex()
        return self.sheet.address(current.row(), current.column()) if current.isValid() else None

    def _go_to(self, column: Column, key: Key) -> None:
        self.grid.go_to(*self.sheet.layout.find(column, key) or (0, 0))

    def _follow_selection(self) -> None:
        super()._follow_selection()
        if address := self._current_address():
            self.plots.show_selection(address[1], self.grid.selection.rows())

    def _show_usage(self) -> None:
        case = self.document.case
        if case.demand_form not in self._table.used_with and case.has_entries(TABLES[case.demand_form]):
            text = self.tr("Not for a case that has “{table}”").format(table=translated(TABLES[case.demand_form].label))
            self.usage.show_status(text, Status.WARNING)
            self.clear_button.setVisible(case.has_entries(self._table))
            return
        self.clear_button.hide()
        self.usage.show_status("")
        if self._table.group is Group.OPTIONAL and not case.needs(self._table):
            is_used = any(case.entries[column.parameter] for column in self._table.columns)
            text = (
                self.tr("Optional · in use") if is_used else self.tr("Optional · not in use until you enter a figure")
            )
            self.usage.show_status(text, Status.GOOD if is_used else None)
            self.clear_button.setVisible(is_used)
        elif self._table.name.startswith(Dimension.RIVAL):
            text = "" if case.names[Dimension.RIVAL] else self.tr("Not needed while there are no rivals")
            self.usage.show_status(text)

    def _stop_using(self) -> None:
        label = self.tr("Stop using {table}").format(table=translated(self._table.label))
        self.document.edit(label, clear_table(self.document.case, self._table))
        self.grid.setFocus()

    def _set_varying(self, name: str, is_varying: bool) -> None:
        dimension = Dimension(name)
        if is_varying:
            self.sheet.arrangement.varying.add(dimension)
        else:
            self.grid.selection.attempt(lambda _: self._stop_varying(dimension))
        self._rearrange()
        if is_varying:
            self._show_single_rows()

    def _stop_varying(self, dimension: Dimension) -> None:
        case, table = self.document.case, self._table
        if dimension in keys_in_use(case, table):
            kept = names_for(case, table, dimension)[0]
            merged = stop_varying(case, table, dimension, kept)
            if losses(case, table, dimension, kept):
                dialog = MergeDialog(self, case, table, dimension)
                is_accepted, kept = dialog.exec(), dialog.kept.currentText()
                dialog.deleteLater()
                if not is_accepted:
                    return
                merged = stop_varying(case, table, dimension, kept)
            label = self.tr("Make {table} the same for all {kinds}")
            self.document.edit(label.format(table=translated(table.label), kinds=words_for(dimension)), merged)
        self.sheet.arrangement.varying.discard(dimension)

    def _show_single_rows(self) -> None:
        """In a large table the rows for all could fill the screen, and hide the ones that were just asked for."""
        rows = self.sheet.layout.rows
        first = next((row for row, line in enumerate(rows) if not line.is_for_all), 0)
        if self.grid.rowViewportPosition(first + 1) > self.grid.viewport().height():
            self.grid.go_to(first, 0)
            self.grid.scrollTo(self.grid.currentIndex(), self.grid.ScrollHint.PositionAtCenter)

    def _extend_menu(self, menu: QMenu) -> None:
        if lists_rows_in_use(self._table) or not (address := self._current_address()):
            return
        layout = self.sheet.layout
        row_key = layout.rows[self.grid.currentIndex().row()].key
        broader = set(product(*({name, ALL} for name in row_key))) - {row_key} - {line.key for line in layout.rows}
        if keys := sorted((key for key in broader if rank(key)), key=lambda key: (rank(key), key)):
            menu.addSeparator()
            rows = menu.addMenu(self.tr("Add a row for"))
            for key in keys:
                label = without_mnemonic(scope_of(self._table, key, among=layout.row_keys))
                rows.addAction(label, partial(self._add_shared_row, address[0], key))

    def _add_tools(self, tools: QWidget) -> None:
        self.body.insertWidget(self.body.indexOf(self.key_bar), tools)

    def _add_shared_row(self, column: Column, key: Key) -> None:
        arrangement = self.sheet.arrangement
        arrangement.shared_rows.add(key)
        names = dict(zip(self._table.keys, key, strict=True))
        arrangement.filters = {each: name for each, name in arrangement.filters.items() if names[each] == name}
        self._rearrange()
        self._go_to(column, key)
        self.notice.show_notice(Notice(self.tr("A figure in this row holds for all the rows that it covers.")))
