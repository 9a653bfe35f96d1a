"""The three choices about a column: what it holds, in which unit, and for whom."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QLabel, QPushButton, QWidget

from model.case.dimensions import PERIOD, Dimension
from model.files.importing.guided.fields import Field
from model.files.importing.guided.naming import Known, PlannerTable
from model.files.importing.guided.proposing import Proposal, unknown_part
from model.files.importing.guided.uses import FIGURE_USES, KEY_USES, TEXT_USES, keys_for, unit_label, units_for
from model.plan.import_mapping import OPEN, UNUSED, Names
from ui.text import translated
from ui.widgets.parts import chooser
from ui.widgets.words import WORDS

_MOST_NAMES = 20


def use_label(use: str) -> str:
    return translated((KEY_USES | TEXT_USES | FIGURE_USES | {OPEN: "Left open", UNUSED: "Not used"})[use])


def names_label(names: Names) -> str:
    return ", ".join(f"{translated(key.label)}: {WORDS.name(name)}" for key, name in names)


class ChoiceForm(QWidget):
    use_chosen = Signal(str)
    unit_chosen = Signal(str)
    names_chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.use, self.unit, self.names = (
            chooser(self.tr("Read as"), 26),
            chooser(self.tr("Unit"), 20),
            chooser(self.tr("For"), 20),
        )
        self._offered: list[Names] = []
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for text, box in (
            (self.tr("&Read as"), self.use),
            (self.tr("&Unit"), self.unit),
            (self.tr("F&or"), self.names),
        ):
            label = QLabel(text)
            label.setBuddy(box)
            layout.addWidget(label)
            layout.addWidget(box, 1)
            layout.addSpacing(8)
        self.confirm = QPushButton(autoDefault=False)
        self._guess = OPEN
        layout.addWidget(self.confirm)
        self.confirm.clicked.connect(lambda: self.use_chosen.emit(self._guess))
        self.use.activated.connect(lambda: self.use_chosen.emit(self.use.currentData()))
        self.unit.activated.connect(lambda: self.unit_chosen.emit(self.unit.currentData()))
        self.names.activated.connect(lambda position: self.names_chosen.emit(self._offered[position]))
        for group in ((OPEN, UNUSED), KEY_USES, sorted(FIGURE_USES, key=use_label), TEXT_USES):
            if self.use.count():
                self.use.insertSeparator(self.use.count())
            for use in group:
                self.use.addItem(use_label(use), str(use))
        _widen(self.use)

    def show_choice(self, table: PlannerTable, field: Field, proposal: Proposal, keys: set[str], known: Known) -> None:
        """`keys` are the lists that the table has columns for."""
        choice = proposal.choice
        self.use.setCurrentIndex(self.use.findData(str(choice.use)))
        self._guess = proposal.guess
        self.confirm.setText(self.tr("&Yes: {figure}").format(figure=use_label(proposal.guess)))
        self.confirm.setVisible(bool(proposal.guess))
        self.unit.clear()
        for unit in units_for(choice.use):
            self.unit.addItem(unit_label(choice.use, unit, WORDS), unit)
        self.unit.setCurrentIndex(self.unit.findData(choice.unit))

        offered: list[Names] = [(), choice.names]
        for key in (key for key in keys_for(choice.use) if key not in keys and key is not PERIOD):
            others = tuple(each for each in choice.names if each[0] is not key)
            written = (unknown_part(field.label), "" if field.is_line else field.label, table.block.sheet.name)
            listed = known[key.base].names if key.base is not Dimension.PRODUCT else ()
            offered += [(*others, (key, name)) for name in (*listed[:_MOST_NAMES], *written) if name]
        self._offered = list(dict.fromkeys(offered))
        self.names.clear()
        self.names.addItems([names_label(names) or self.tr("What each row names") for names in self._offered])
        self.names.setCurrentIndex(self._offered.index(choice.names))
        for box in (self.unit, self.names):
            box.setEnabled(box.count() > 1)
            if choice.use not in FIGURE_USES:
                box.setCurrentIndex(-1)
            _widen(box)


def _widen(box: QComboBox) -> None:
    box.view().setMinimumWidth(min(box.view().sizeHintForColumn(0) + 30, 600))
