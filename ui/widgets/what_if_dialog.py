"""Makes a what-if of some cells of the case."""

from collections.abc import Sequence

from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QWidget

from model.case.edits.values import EditError
from model.case.edits.what_ifs import with_what_if
from model.case.resolution import Key
from model.case.schema import COLUMNS
from model.case.what_ifs import Change
from model.studies.usual_what_ifs import cells_to_change, described
from ui.document import Document
from ui.text import translated
from ui.theme import Status
from ui.widgets.entry_text import read_number, read_value
from ui.widgets.notice import StatusLabel
from ui.widgets.parts import paragraph


class WhatIfDialog(QDialog):
    def __init__(self, parent: QWidget, document: Document, cells: Sequence[tuple[str, Key]]) -> None:
        super().__init__(parent)
        self._document, self._cells = document, cells_to_change(document.case, cells)
        self.setWindowTitle(self.tr("New what-if"))
        self.setMinimumWidth(460)
        self.kind, self.amount, self.name = QComboBox(), QLineEdit(), QLineEdit()
        self.kind.addItems([self.tr("Change by this percentage"), self.tr("Become this figure")])
        self.kind.setAccessibleName(self.tr("Kind of change"))
        self.amount.setAccessibleName(self.tr("Amount"))
        self.amount.setPlaceholderText(self.tr("such as 10 or -5"))
        self.fault = StatusLabel(wrap=True)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        form = QFormLayout(self)
        text = self.tr("The case stays as it is. Use the name of another what-if to add this change to it.")
        form.addRow(paragraph(text, muted=True))
        form.addRow(self.kind, self.amount)
        form.addRow(self.tr("&Name"), self.name)
        form.addRow(self.fault)
        form.addRow(buttons)
        self.amount.setFocus()
        self.amount.textChanged.connect(self._suggest_name)
        self.kind.currentIndexChanged.connect(self._suggest_name)

    def accept(self) -> None:
        try:
            name = self.name.text().strip() or self.name.placeholderText()
            case = with_what_if(self._document.case, self._changes(name))
        except EditError as error:
            self.fault.show_status(translated(str(error)), Status.ERROR)
            return
        self._document.edit(self.tr("Add the what-if “{name}”").format(name=name), case)
        super().accept()

    def _changes(self, name: str) -> tuple[Change, ...]:
        text, is_percent = self.amount.text().strip(), self.kind.currentIndex() == 0
        changes = []
        for parameter, key in self._cells:
            amount = read_number(text.rstrip("% ")) if text and is_percent else read_value(text, COLUMNS[parameter])
            if amount is None:
                raise EditError(self.tr("Enter a number."))
            changes.append(Change(name, parameter, key, amount, is_percent))
        return tuple(changes)

    def _suggest_name(self) -> None:
        try:
            self.name.setPlaceholderText(described(self._changes("")))
        except EditError:
            self.name.setPlaceholderText("")
