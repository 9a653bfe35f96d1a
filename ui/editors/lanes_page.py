"""Shipping between plants, as a list of the lanes in use."""

from PySide6.QtWidgets import QHBoxLayout, QWidget

from model.case.declarations import UNLIMITED, Table
from model.case.dimensions import PLANT, PRODUCT, TO_PLANT
from model.case.edits.values import EditError, set_values
from model.case.resolution import ALL, Key
from ui.document import Document
from ui.editors.page import button
from ui.editors.table_page import TablePage
from ui.text import plain_label
from ui.widgets.entry_text import all_of, scope_of, title_of
from ui.widgets.notice import Notice
from ui.widgets.parts import chooser

_LANE = (PRODUCT, PLANT, TO_PLANT)


class LanesPage(TablePage):
    def __init__(self, document: Document, table: Table) -> None:
        super().__init__(document, table)
        self.ends = {key: chooser(title_of(key), 14) for key in _LANE}
        attempt = self.grid.selection.attempt
        self.add_button = button(
            self.tr("Add lane"), "", lambda: self.commit_pending_edit() and attempt(lambda _: self._add())
        )
        self.remove_button = button(self.tr("Remove lane"), self.tr("Remove the selected lanes."), self._remove)
        tools = QWidget()
        row = QHBoxLayout(tools)
        row.setContentsMargins(0, 0, 0, 0)
        for label, key in zip((self.tr("Ship"), self.tr("from"), self.tr("to")), _LANE, strict=True):
            row.addWidget(plain_label(label))
            row.addWidget(self.ends[key])
        row.addWidget(self.add_button)
        row.addStretch()
        row.addWidget(self.remove_button)
        self._add_tools(tools)

    def reveal(self, column: str, key: Key) -> None:
        if key:
            self.sheet.arrangement.empty_rows = {(*key[: len(_LANE)], ALL)}
            self.sheet.arrangement.shared_rows |= self.sheet.arrangement.empty_rows
            self._rearrange()
        super().reveal(column, key)

    def _refresh(self) -> None:
        super()._refresh()
        for key, box in self.ends.items():
            chosen = box.currentData()
            box.clear()
            box.addItem(all_of(key), ALL)
            for name in self.document.case.names[key]:
                box.addItem(name, name)
            box.setCurrentIndex(max(box.findData(chosen), 0))
        self.remove_button.setEnabled(bool(self.sheet.rowCount()))

    def _add(self) -> None:
        key = (*(box.currentData() for box in self.ends.values()), ALL)
        if key[1] == key[2] != ALL:
            raise EditError(self.tr("A lane runs between two different plants."))
        if key in self.document.case.entries["max_shipped"]:
            raise EditError(self.tr("That lane is in the list already."))
        label = self.tr("Add the lane for {lane}").format(lane=scope_of(self._table, key, among=_LANE))
        self.document.edit(label, set_values(self.document.case, "max_shipped", {key: UNLIMITED}))
        self.reveal("unit_cost", key)
        self.notice.show_notice(Notice(self.tr("The lane is open, with no limit. Now type its cost.")))

    def _remove(self) -> None:
        self.grid.drop_pending_edit()
        lanes = {self.sheet.layout.rows[row].key[: len(_LANE)] for row in self.grid.selection.rows()}
        self.sheet.arrangement.empty_rows = set()
        case = self.document.case
        for column in self._table.columns:
            keys = [key for key in case.entries[column.parameter] if key[: len(_LANE)] in lanes]
            case = set_values(case, column.parameter, dict.fromkeys(keys))
        self.document.edit(self.tr("Remove lanes"), case)
        self._rearrange()
