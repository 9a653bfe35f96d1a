"""Asks whose figures to keep when a table is to stop varying by a key, and shows what would be lost."""

from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QFormLayout, QVBoxLayout, QWidget

from model.case.case import Case
from model.case.declarations import Table
from model.case.dimensions import Dimension
from model.case.edits.figures import names_for
from model.case.edits.keys import Loss, losses
from ui.text import figure, plain_label
from ui.theme import heading_font
from ui.widgets.entry_text import place_of, shown_value, word_for, words_for

_EXAMPLES = 6


class MergeDialog(QDialog):
    def __init__(self, parent: QWidget, case: Case, table: Table, dimension: Dimension) -> None:
        super().__init__(parent)
        self._case, self._table, self._dimension = case, table, dimension
        words = {"kind": word_for(dimension), "kinds": words_for(dimension)}
        self.setWindowTitle(self.tr("One figure for all {kinds}").format(**words))
        heading = plain_label(self.tr("These figures differ from {kind} to {kind}.").format(**words))
        heading.setFont(heading_font())
        self.kept = QComboBox()
        self.kept.addItems(names_for(case, table, dimension))
        self.consequence = plain_label()
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.replace_button = buttons.addButton(self.tr("Replace"), QDialogButtonBox.ButtonRole.AcceptRole)
        self.replace_button.setAutoDefault(False)
        buttons.button(QDialogButtonBox.StandardButton.Cancel).setDefault(True)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        choice = QFormLayout()
        choice.addRow(self.tr("For all {kinds}, use the figures of").format(**words), self.kept)
        layout = QVBoxLayout(self)
        layout.setSpacing(12)
        layout.addWidget(heading)
        layout.addLayout(choice)
        layout.addWidget(self.consequence, 1)
        layout.addWidget(buttons)
        self.kept.currentTextChanged.connect(self._describe)
        self._describe(self.kept.currentText())

    def _describe(self, kept: str) -> None:
        lost = losses(self._case, self._table, self._dimension, kept)
        lines = [self.tr("Figures that would be replaced: {count}").format(count=figure(len(lost))), ""]
        lines += map(self._example, lost[:_EXAMPLES])
        self.consequence.setText("\n".join(lines + ["…"] * (len(lost) > _EXAMPLES)))

    def _example(self, loss: Loss) -> str:
        before, after = (shown_value(value, loss.column) or self.tr("empty") for value in (loss.before, loss.after))
        return f"{place_of(loss.column, loss.key)}: {before} → {after}"
