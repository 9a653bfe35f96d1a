"""Loads a history, and lets the planner say which column is which."""

from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QFileDialog, QFormLayout, QPushButton, QWidget

from model.case.problems import InputError, Problem, errors_in
from model.files.importing.history import Columns, HistoryTable, history_tables
from model.files.sheets.cells import ReadOptions
from model.files.sheets.decimal_marks import DecimalMarkNeeded
from model.files.sheets.decoding import AssumedCodePage
from model.files.sheets.opening import read_sheets
from model.market.fit import History
from ui.text import plain_label
from ui.transfer.opening import show_refusal, table_kinds
from ui.transfer.questions import CodePageDialog, DecimalMarkDialog
from ui.widgets.parts import chooser
from ui.widgets.problem_list import is_accepted
from ui.widgets.saving import busy_cursor, last_folder, remember_folder


class HistoryForm(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.problems: list[Problem] = []
        self._tables: list[HistoryTable] = []
        self._histories: dict[str, History] = {}
        self._decimal_mark: str | None = None
        self.open_button = QPushButton(self.tr("&Open a file…"), autoDefault=False)
        self._file = plain_label(self.tr("CSV or Excel"))
        self._file.setMinimumWidth(1)
        self._form = QFormLayout(self)
        self._form.addRow(self.open_button, self._file)
        self.sheet = self._add_row(self.tr("Sheet"))
        self.sales = self._add_row(self.tr("Units sold"))
        self.price = self._add_row(self.tr("Our price"))
        self.other_price = self._add_row(self.tr("Rival's price"))
        self.product_column = self._add_row(self.tr("Product column"))
        self.product = self._add_row(self.tr("Product"))
        self.skips_hidden = QCheckBox()
        self._form.addRow(self.skips_hidden)

        self.skips_hidden.toggled.connect(self._read)
        self.open_button.clicked.connect(self._choose_file)
        self.sheet.activated.connect(self._list_columns)
        for box in (self.sales, self.price, self.other_price, self.product_column):
            box.activated.connect(self._read)
        self.product.activated.connect(self.changed)
        self._show_rows()

    @property
    def history(self) -> History | None:
        return self._histories.get(self.product_name)

    @property
    def product_name(self) -> str:
        """Empty if there is no product column."""
        return self.product.currentText()

    @property
    def has_file(self) -> bool:
        return bool(self._tables)

    def name_sides(self, *, is_ours: bool) -> None:
        ours, theirs = self.tr("Our price"), self.tr("Rival's price")
        for box, label in ((self.price, ours if is_ours else theirs), (self.other_price, theirs if is_ours else ours)):
            box.setAccessibleName(label)
            self._form.labelForField(box).setProperty("text", label)

    def load(self, path: Path) -> None:
        """A file that cannot be read leaves the one before it in place."""
        try:
            tables = self._tables_in(path, ReadOptions())
            assumed = [each for table in tables for each in table.sheet.problems if isinstance(each, AssumedCodePage)]
            if assumed:
                if not is_accepted(question := CodePageDialog(self, assumed)):
                    return
                tables = self._tables_in(path, ReadOptions(encoding=question.code_page.currentData()))
        except InputError as error:
            show_refusal(self, path.name, error.problems)
            return
        remember_folder(path.parent)
        self._tables, self._decimal_mark = tables, None
        self._file.setText(self.fontMetrics().elidedText(path.name, Qt.TextElideMode.ElideMiddle, 200))
        self.sheet.clear()
        self.sheet.addItems([table.sheet.name for table in tables])
        self._list_columns()

    def _tables_in(self, path: Path, options: ReadOptions) -> list[HistoryTable]:
        with busy_cursor():
            return history_tables(read_sheets(path, options))

    def _add_row(self, label: str) -> QComboBox:
        box = chooser(label, 22)
        self._form.addRow(label, box)
        return box

    def _choose_file(self) -> None:
        chosen, _ = QFileDialog.getOpenFileName(
            self, self.tr("Open a sales history"), str(last_folder()), table_kinds()
        )
        if chosen:
            self.load(Path(chosen))

    def _list_columns(self) -> None:
        table = self._tables[self.sheet.currentIndex()]
        numeric = {at: heading for at, heading in table.headings.items() if table.holds_numbers(at)}
        choose, none = self.tr("Choose a column"), self.tr("None")
        likely = table.likely_columns()
        for box, blank, headings, name in (
            (self.sales, choose, numeric, "sales"),
            (self.price, choose, numeric, "price"),
            (self.other_price, none, numeric, "other_price"),
            (self.product_column, none, table.headings, "product"),
        ):
            box.clear()
            box.addItem(blank, None)
            for at, heading in headings.items():
                box.addItem(heading, at)
            box.setCurrentIndex(box.findData(likely[name]) if name in likely else 0)
            box.view().setMinimumWidth(min(box.view().sizeHintForColumn(0) + 24, 600))
        self._read()

    def _read(self) -> None:
        self._histories, self.problems = {}, []
        chosen = [box.currentData() for box in (self.sales, self.price, self.other_price, self.product_column)]
        if None not in chosen[:2]:
            try:
                with busy_cursor():
                    reading = self._tables[self.sheet.currentIndex()].read(
                        Columns(*chosen), self._decimal_mark, skips_hidden=self.skips_hidden.isChecked()
                    )
                self._histories, self.problems = reading.histories, reading.warnings
            except InputError as error:
                self.problems = list(error.problems)
        ambiguous = [problem for problem in errors_in(self.problems) if isinstance(problem, DecimalMarkNeeded)]
        if ambiguous and is_accepted(question := DecimalMarkDialog(self, ambiguous[0])):
            self._decimal_mark = question.decimal_mark
            self._read()
            return
        shown = self.product_name
        self.product.clear()
        self.product.addItems([name for name in self._histories if name])
        self.product.setCurrentText(shown)
        self._show_rows()
        self.changed.emit()

    def _show_rows(self) -> None:
        self._form.setRowVisible(self.sheet, self.sheet.count() > 1)
        hidden = self._tables[self.sheet.currentIndex()].hidden_count if self._tables else 0
        self.skips_hidden.setText(self.tr("Leave out the &hidden rows ({count})").format(count=hidden))
        self._form.setRowVisible(self.skips_hidden, hidden > 0)
        self._form.setRowVisible(self.product, self.product.count() > 0)
        for box in (self.sales, self.price, self.other_price, self.product_column):
            box.setEnabled(self.has_file)
