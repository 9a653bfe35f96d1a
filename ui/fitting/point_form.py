"""A curve without a history: so many units at this price, with this elasticity."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFormLayout, QLineEdit, QWidget

from model.market.fit import Curve
from ui.widgets.entry_text import read_number
from ui.widgets.parts import paragraph


class PointForm(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.units, self.price, self.elasticity = self._fields = QLineEdit(), QLineEdit(), QLineEdit()
        form = QFormLayout(self)
        labels = self.tr("Units sold"), self.tr("At the price"), self.tr("With elasticity")
        for label, field in zip(labels, self._fields, strict=True):
            field.textChanged.connect(self.changed)
            form.addRow(label, field)
        hint = self.tr("An elasticity of 2 means that a price 1% higher sells 2% less. Its sign does not matter.")
        form.addRow(paragraph(hint, muted=True))

    def curve(self) -> Curve | None:
        """None until every field is filled. Raises `EditError` or `NoCurve`."""
        if not all(field.text().strip() for field in self._fields):
            return None
        return Curve.through(*(read_number(field.text()) for field in self._fields))
