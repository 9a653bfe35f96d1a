"""What all editor pages have in common, and what those with a grid do."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QHBoxLayout, QMenu, QPushButton, QVBoxLayout, QWidget

from model.case.resolution import Key
from ui.document import Document
from ui.editors.case_model import CaseModel
from ui.text import plain_label, plain_tooltip
from ui.theme import colour_text, title_font
from ui.widgets.grid.view import GridView
from ui.widgets.live import LiveUpdate
from ui.widgets.notice import Notice, NoticeBar


def button(label: str, tip: str, action: Callable[[], object]) -> QPushButton:
    made = QPushButton(label)
    made.setToolTip(plain_tooltip(tip))
    made.clicked.connect(lambda: action())
    return made


class EditorPage(QWidget):
    """Does nothing about a change to the case until it is on screen."""

    status_changed = Signal(str)
    import_requested = Signal(str)
    fit_requested = Signal(str)

    def __init__(self, document: Document, name: str, title: str, purpose: str) -> None:
        super().__init__()
        self.document = document
        heading = plain_label(title)
        heading.setFont(title_font())
        self.import_button = button(
            self.tr("Import…"),
            self.tr("Read this table from a workbook or a CSV file."),
            lambda: self.import_requested.emit(name),
        )
        self.title_row = QHBoxLayout()
        self.title_row.addWidget(heading)
        self.title_row.addStretch()
        self.title_row.addWidget(self.import_button)
        explanation = plain_label(purpose, wrap=True)
        colour_text(explanation)
        self.body = QVBoxLayout(self)
        self.body.setContentsMargins(16, 10, 16, 8)
        self.body.addLayout(self.title_row)
        self.body.addWidget(explanation)
        self._live = LiveUpdate(self, self._refresh)
        document.case_changed.connect(self._live.request)

    def reveal(self, column: str, key: Key) -> None:
        """Put the cursor on this column's cell. `key` may hold `ALL`, or be empty."""
        raise NotImplementedError

    def commit_pending_edit(self) -> bool:
        """Take in what is being typed. False if it cannot be read, which the page then says."""
        raise NotImplementedError

    def _refresh(self) -> None:
        raise NotImplementedError

    def _add_title_button(self, added: QPushButton) -> None:
        self.title_row.insertWidget(self.title_row.indexOf(self.import_button), added)


class GridPage(EditorPage):
    table_requested = Signal(str, str, object)
    """A table, a column and a key, to be shown on the table's own page."""
    page_requested = Signal(str)

    def __init__(self, sheet: CaseModel, name: str, purpose: str) -> None:
        super().__init__(sheet.document, name, sheet.title, purpose)
        self._sheet = sheet
        sheet.setParent(self)
        self.grid = GridView(sheet)
        self.notice = NoticeBar()
        self.hint = plain_label(wrap=True)
        colour_text(self.hint)
        self.setFocusProxy(self.grid)
        self.grid.status_changed.connect(self.status_changed)
        self.grid.selection_rested.connect(self._follow_selection)
        self.grid.menu_opening.connect(self._offer_what_if)
        sheet.noticed.connect(self.notice.show_notice)
        self.document.case_changed.connect(self.notice.clear)
        self.document.case_changed.connect(self.grid.drop_pending_edit)
        self.document.replaced.connect(self.grid.drop_pending_edit)

    def commit_pending_edit(self) -> bool:
        return self.grid.commit_pending_edit()

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():
            self.status_changed.emit("")

    def make_what_if(self) -> None:
        """Of the selected cells."""
        from ui.widgets.what_if_dialog import WhatIfDialog

        dialog = WhatIfDialog(self, self.document, self._selected_figures())
        if dialog.exec():
            show = partial(self.page_requested.emit, "study/what-ifs")
            text = self.tr("The what-if is kept with the case. These figures have not changed.")
            self.notice.show_notice(Notice(text, offer=self.tr("Go to the what-ifs"), accept=show))
        dialog.deleteLater()

    def _offer_what_if(self, menu: QMenu) -> None:
        menu.addSeparator()
        menu.addAction(self.tr("What if…"), self.make_what_if).setEnabled(bool(self._selected_figures()))

    def _selected_figures(self) -> list[tuple[str, Key]]:
        addresses = filter(None, (self._sheet.address(*cell) for cell in self.grid.selection.cells()))
        return [(column.parameter, key) for column, key in addresses]

    def _follow_selection(self) -> None:
        sheet, current = self._sheet, self.grid.currentIndex()
        address = sheet.address(current.row(), current.column()) if current.isValid() else None
        self.hint.setText(sheet.help_for(address[0]) if address else "")
