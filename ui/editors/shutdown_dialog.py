"""Asks in which periods a plant is shut."""

from collections.abc import Collection, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QListWidget, QListWidgetItem, QVBoxLayout, QWidget

from model.text.wording import isolated
from ui.text import plain_label


class ShutdownDialog(QDialog):
    def __init__(self, parent: QWidget, plant: str, periods: Sequence[str], shut: Collection[str]) -> None:
        super().__init__(parent)
        self.setWindowTitle(self.tr("Shut a plant"))
        text = self.tr("Tick the periods in which {plant} makes nothing. It still stores, sells and pays its crews.")
        self.periods = QListWidget()
        self.periods.setAccessibleName(self.tr("Periods"))
        for period in periods:
            item = QListWidgetItem(period, self.periods)
            item.setCheckState(Qt.CheckState.Checked if period in shut else Qt.CheckState.Unchecked)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.addWidget(plain_label(text.format(plant=isolated(plant)), wrap=True))
        layout.addWidget(self.periods)
        layout.addWidget(buttons)
        self.resize(360, 400)

    def chosen(self) -> list[str]:
        items = map(self.periods.item, range(self.periods.count()))
        return [item.text() for item in items if item.checkState() == Qt.CheckState.Checked]
