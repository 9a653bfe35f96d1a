"""Asks in which form and where to export, and stays open until that has worked."""

from collections.abc import Callable
from os.path import lexists
from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QPushButton,
    QRadioButton,
    QVBoxLayout,
    QWidget,
)

from model.files.exporting.writing import WORKBOOK_SUFFIX
from model.files.tables.grids import CsvStyle
from model.text.names import file_name
from ui.text import plain_label
from ui.theme import colour_text
from ui.widgets.csv_style import CsvStyleForm, remember_style, remembered_style
from ui.widgets.saving import last_folder, may_replace, remember_folder, written_with_retry

_FORM_KEY = "transfer/form"


class ExportDialog(QDialog):
    def __init__(
        self,
        parent: QWidget,
        title: str,
        name: str,
        workbook_hint: str,
        marker: str,
        write: Callable[[Path, CsvStyle], object],
    ) -> None:
        """A folder that has a file called `marker` holds an earlier export, which `write` would replace."""
        super().__init__(parent)
        self.setWindowTitle(title)
        self._marker, self._write = marker, write
        self.as_workbook = QRadioButton(self.tr("One Excel &workbook"))
        self.as_csv = QRadioButton(self.tr("A folder of &CSV files, one for each table"))
        self.csv_style = CsvStyleForm(remembered_style())
        self.place = QLineEdit(str(last_folder() / file_name(name)))
        self._place_label = QLabel()
        self._place_label.setBuddy(self.place)
        self.browse = QPushButton(self.tr("&Browse…"), autoDefault=False)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.export = buttons.addButton(self.tr("&Export"), QDialogButtonBox.ButtonRole.AcceptRole)
        self._lay_out(workbook_hint, buttons)
        self.export.setDefault(True)

        buttons.accepted.connect(self._export)
        buttons.rejected.connect(self.reject)
        self.browse.clicked.connect(self._choose_place)
        self.place.textChanged.connect(lambda text: self.export.setEnabled(bool(text.strip())))
        (self.as_workbook if QSettings().value(_FORM_KEY) == "workbook" else self.as_csv).setChecked(True)
        self.as_workbook.toggled.connect(self._follow_form)
        self._follow_form()

    @property
    def destination(self) -> Path:
        # Explorer's “Copy as path” adds quotation marks.
        text = self.place.text().strip().strip('"')
        stem = text[: -len(WORKBOOK_SUFFIX)] if text.lower().endswith(WORKBOOK_SUFFIX) else text
        return last_folder() / (stem + WORKBOOK_SUFFIX if self.as_workbook.isChecked() else stem)

    def _lay_out(self, workbook_hint: str, buttons: QDialogButtonBox) -> None:
        hint = plain_label(workbook_hint)
        hint.setIndent(24)
        colour_text(hint)
        place = QHBoxLayout()
        place.addWidget(self._place_label)
        place.addWidget(self.place, 1)
        place.addWidget(self.browse)
        layout = QVBoxLayout(self)
        layout.addWidget(self.as_csv)
        layout.addWidget(self.csv_style)
        layout.addSpacing(8)
        layout.addWidget(self.as_workbook)
        layout.addWidget(hint)
        layout.addSpacing(12)
        layout.addLayout(place)
        layout.addStretch()
        layout.addSpacing(8)
        layout.addWidget(buttons)
        self.setMinimumWidth(600)

    def _follow_form(self) -> None:
        self.csv_style.setEnabled(self.as_csv.isChecked())
        self._place_label.setText(self.tr("&Folder") if self.as_csv.isChecked() else self.tr("&File"))
        self.place.setText(str(self.destination))

    def _choose_place(self) -> None:
        if self.as_workbook.isChecked():
            kind, options = self.tr("Excel workbook (*.xlsx)"), QFileDialog.Option.DontConfirmOverwrite
            chosen, _ = QFileDialog.getSaveFileName(
                self, self.windowTitle(), str(self.destination), kind, options=options
            )
        else:
            chosen = QFileDialog.getExistingDirectory(self, self.windowTitle(), str(self.destination.parent))
        if chosen:
            self.place.setText(chosen)
            self._follow_form()

    def _export(self) -> None:
        destination, style = self.destination, self.csv_style.chosen
        if self.as_workbook.isChecked():
            if lexists(destination) and not may_replace(self, destination):
                return
        elif lexists(destination / self._marker):
            explanation = self.tr("The tables in it are replaced. Other files stay as they are.")
            if not may_replace(self, destination, explanation):
                return
        if written_with_retry(self, lambda: self._write(destination, style)):
            remember_style(style)
            remember_folder(destination.parent)
            QSettings().setValue(_FORM_KEY, "workbook" if self.as_workbook.isChecked() else "csv")
            self.accept()
