"""The controls above a table: which keys it varies by, and filters."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QHBoxLayout, QWidget

from model.case.dimensions import Dimension
from model.case.edits.figures import names_for
from ui.editors.layout import is_advanced, lists_rows_in_use
from ui.editors.table_model import TableModel
from ui.text import plain_label, plain_tooltip, translated
from ui.widgets.entry_text import title_of, word_for

_FILTER_WIDTH = 11
"""In characters, however long the names are."""


class KeyBar(QWidget):
    varying_toggled = Signal(str, bool)
    """A dimension, and whether the table is to vary by it."""
    rearranged = Signal()

    def __init__(self, sheet: TableModel) -> None:
        super().__init__()
        self._sheet = sheet
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(plain_label(self.tr("Varies by")))
        keys = (Dimension.PERIOD,) if lists_rows_in_use(sheet.table) else sheet.table.keys
        self.boxes = {key: self._box(key) for key in keys}
        for box in self.boxes.values():
            layout.addWidget(box)
        layout.addStretch()

        self._advanced = {column for column in sheet.table.columns if is_advanced(sheet.table, column)}
        self.more = QCheckBox(self.tr("More figures"), self)
        labels = [translated(column.label) for column in sheet.table.columns if column in self._advanced]
        self.more.setToolTip(plain_tooltip("\n".join(labels)))
        self.more.setVisible(bool(self._advanced))
        self.more.clicked.connect(self._show_advanced)
        self._caption = plain_label(self.tr("Show"))
        self.figure_filter = self._filter(self.tr("Figure"))
        self.filters = {key: self._filter(title_of(key)) for key in keys if key is not Dimension.PERIOD}
        for control in (self.more, self._caption, self.figure_filter, *self.filters.values()):
            layout.addWidget(control)

    def refresh(self) -> None:
        sheet, arrangement = self._sheet, self._sheet.arrangement
        for key, box in self.boxes.items():
            box.setChecked(key in arrangement.varying)
        self.more.setChecked(self._advanced <= arrangement.advanced)
        self.more.setEnabled(not self._advanced or not all(sheet.case.entries[c.parameter] for c in self._advanced))

        columns = arrangement.columns(sheet.table)
        labels = [translated(column.label) for column in columns] if sheet.layout.has_periods else []
        chosen = translated(arrangement.only_column.label) if arrangement.only_column else None
        _offer(self.figure_filter, self.tr("Every figure"), labels, chosen)
        for key, combo in self.filters.items():
            names = names_for(sheet.case, sheet.table, key) if key in arrangement.varying else []
            _offer(combo, self.tr("Every {kind}").format(kind=word_for(key)), names, arrangement.filters.get(key))
        self._caption.setVisible(not all(each.isHidden() for each in (self.figure_filter, *self.filters.values())))

    def _box(self, key: Dimension) -> QCheckBox:
        box = QCheckBox(title_of(key))
        tip = self.tr("Tick to give each {kind} figures of its own. Untick to enter one figure for all.")
        box.setToolTip(plain_tooltip(tip.format(kind=word_for(key))))
        box.clicked.connect(lambda is_checked: self.varying_toggled.emit(key.value, is_checked))
        return box

    def _filter(self, name: str) -> QComboBox:
        combo = QComboBox(self)
        combo.setAccessibleName(self.tr("Filter: {name}").format(name=name))
        combo.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        combo.setMinimumContentsLength(_FILTER_WIDTH)
        combo.activated.connect(self._apply_filters)
        return combo

    def _apply_filters(self) -> None:
        arrangement, position = self._sheet.arrangement, self.figure_filter.currentIndex()
        arrangement.filters = {key: box.currentText() for key, box in self.filters.items() if box.currentIndex() > 0}
        arrangement.only_column = arrangement.columns(self._sheet.table)[position - 1] if position > 0 else None
        self.rearranged.emit()

    def _show_advanced(self, is_shown: bool) -> None:
        self._sheet.arrangement.advanced = set(self._advanced) if is_shown else set()
        self.rearranged.emit()


def _offer(combo: QComboBox, everything: str, names: list[str], chosen: str | None) -> None:
    items = [everything, *names]
    if items != [combo.itemText(n) for n in range(combo.count())]:
        combo.clear()
        combo.addItems(items)
        combo.view().setMinimumWidth(combo.view().sizeHintForColumn(0) + 30)
    combo.setCurrentIndex(names.index(chosen) + 1 if chosen in names else 0)
    combo.setVisible(len(names) > 1 or chosen is not None)
