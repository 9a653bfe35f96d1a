"""Shows how a file would be read into a table, lets the planner correct that, and says what would change."""

from pathlib import Path

from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QHBoxLayout,
    QRadioButton,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from model.case.case import Case
from model.case.problems import InputError
from model.case.schema import TABLES
from model.case.settings import SETTINGS_TABLE
from model.files.importing.table_import import (
    ImportChoices,
    Imported,
    import_sheets,
    imported_table,
    likeliest_table,
    proposed_layout,
)
from model.files.sheets.cells import ReadOptions, Sheet
from model.files.sheets.decimal_marks import DecimalMarkNeeded
from model.files.sheets.decoding import AssumedCodePage
from model.files.tables.layout import table_named
from model.text.numbers import COMMA, POINT
from ui.text import figure, plain_label, translated
from ui.transfer.preview import SheetPreview
from ui.transfer.questions import CodePageBox
from ui.widgets.problem_list import ProblemList
from ui.widgets.saving import busy_cursor

_NAMES_SHOWN = 5


class ImportDialog(QDialog):
    def __init__(self, parent: QWidget, case: Case, path: Path, sheets: list[Sheet], table: str | None) -> None:
        super().__init__(parent)
        self.setWindowTitle(self.tr("Import from {file}").format(file=path.name))
        self._case, self._path, self._sheets, self._table_is_given = case, path, sheets, table is not None
        self.imported = Imported(None, [])
        self._create_choices(table)
        self.preview = SheetPreview()
        self.problems = ProblemList()
        self.summary = plain_label(wrap=True)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.proceed = buttons.addButton(self.tr("&Import"), QDialogButtonBox.ButtonRole.AcceptRole)
        self._lay_out(buttons)
        self.proceed.setDefault(True)
        # Or Enter would cancel for as long as it cannot proceed.
        buttons.button(QDialogButtonBox.StandardButton.Cancel).setAutoDefault(False)

        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.sheet.activated.connect(self._follow_sheet)
        self.table.activated.connect(lambda: self._propose())
        self.header_row.valueChanged.connect(lambda row: self._propose(row - 1))
        self.code_page.activated.connect(self._decode_again)
        for changed in (
            self.preview.roles_changed,
            self.decimal_mark.activated,
            self.replaces.toggled,
            self.adds_names.toggled,
        ):
            changed.connect(self._try_out)
        self._follow_sheet()

    def _create_choices(self, table: str | None) -> None:
        self.sheet = QComboBox()
        self.sheet.addItems([sheet.name for sheet in self._sheets])
        named = [
            n
            for n, sheet in enumerate(self._sheets)
            if table_named(sheet.name) and table in (None, table_named(sheet.name))
        ]
        self.sheet.setCurrentIndex(named[0] if named else 0)
        self.table = QComboBox(maxVisibleItems=len(TABLES) + 1)
        for name, each in TABLES.items():
            self.table.addItem(translated(each.label), name)
        self.table.addItem(self.tr("Settings"), SETTINGS_TABLE)
        self.table.setCurrentIndex(self.table.findData(table))
        self.header_row = QSpinBox(minimum=1)
        self.header_row.setKeyboardTracking(False)
        self.code_page = CodePageBox()
        self.decimal_mark = QComboBox()
        self.decimal_mark.addItem(self.tr("Choose…"), None)
        self.decimal_mark.addItem(self.tr("Point: 1,000 is a thousand"), POINT)
        self.decimal_mark.addItem(self.tr("Comma: 1.000 is a thousand"), COMMA)
        self.replaces = QRadioButton(self.tr("&Replace what is entered now"))
        self.replaces.setChecked(True)
        self.merges = QRadioButton(self.tr("Change &only what the file gives"))
        self.adds_names = QCheckBox(self.tr("Add &unknown names to the case"))

    def _lay_out(self, buttons: QDialogButtonBox) -> None:
        self._form = QFormLayout()
        self._form.addRow(self.tr("&Sheet"), self.sheet)
        self._form.addRow(self.tr("Into the &table"), self.table)
        self._form.addRow(self.tr("&Headings are in row"), self.header_row)
        self._form.addRow(self.tr("&Alphabet (code page)"), self.code_page)
        self._form.addRow(self.tr("&Decimal mark"), self.decimal_mark)
        assumed = [problem for problem in self._sheets[0].problems if isinstance(problem, AssumedCodePage)]
        for each in assumed:
            self.code_page.choose(each.encoding)
        self._form.setRowVisible(self.sheet, len(self._sheets) > 1)
        self._form.setRowVisible(self.code_page, bool(assumed))
        self._form.setRowVisible(self.decimal_mark, False)

        manner = QVBoxLayout()
        for widget in (self.replaces, self.merges, self.adds_names):
            manner.addWidget(widget)
        manner.addStretch()
        choices = QHBoxLayout()
        choices.setSpacing(32)
        choices.addLayout(self._form)
        choices.addLayout(manner)
        choices.addStretch()
        self._form.setSpacing(6)
        manner.setSpacing(6)
        self.problems.setMaximumHeight(130)
        layout = QVBoxLayout(self)
        layout.setSpacing(10)
        layout.addLayout(choices)
        layout.addWidget(self.preview, 1)
        for part in (self.problems, self.summary, buttons):
            layout.addWidget(part)
        self.resize(900, 620)

    @property
    def _current_sheet(self) -> Sheet:
        return self._sheets[self.sheet.currentIndex()]

    def _follow_sheet(self) -> None:
        if not self._table_is_given:
            self.table.setCurrentIndex(self.table.findData(likeliest_table(self._case, self._current_sheet)))
        self._propose()

    def _decode_again(self) -> None:
        try:
            self._sheets = import_sheets(self._path, ReadOptions(encoding=self.code_page.currentData()))
        except InputError as error:
            self._show(Imported(None, list(error.problems)))
        else:
            self._propose()

    def _propose(self, header_row: int | None = None) -> None:
        sheet, table = self._current_sheet, self.table.currentData()
        layout = proposed_layout(self._case, sheet, table, header_row)
        self.header_row.blockSignals(True)
        self.header_row.setMaximum(len(sheet.rows))
        self.header_row.setValue(layout.header_row + 1)
        self.header_row.blockSignals(False)
        for widget in (self.replaces, self.merges, self.adds_names):
            widget.setVisible(table in TABLES and not TABLES[table].is_list)
        self.preview.show_sheet(sheet, layout, self._case, table)
        self._try_out()

    def _try_out(self) -> None:
        choices = ImportChoices(
            table=self.table.currentData(),
            layout=self.preview.chosen,
            replaces=self.replaces.isChecked(),
            adds_names=self.adds_names.isChecked(),
            decimal_mark=self.decimal_mark.currentData(),
        )
        with busy_cursor():
            self._show(imported_table(self._case, self._current_sheet, choices))

    def _show(self, imported: Imported) -> None:
        self.imported = imported
        if any(isinstance(problem, DecimalMarkNeeded) for problem in imported.problems):
            self._form.setRowVisible(self.decimal_mark, True)
        self.problems.show_problems(imported.problems)
        self.problems.setVisible(bool(imported.problems))
        self.proceed.setEnabled(imported.case is not None and imported.case != self._case)
        self.summary.setText(self._summary(imported))

    def _summary(self, imported: Imported) -> str:
        if imported.case is None:
            return self.tr("The table cannot be imported like this. Change a choice above, or correct the file.")
        if imported.case == self._case:
            return self.tr("The file holds nothing that the case does not have already.")
        parts = [self.tr("Values to import: {count}.").format(count=figure(imported.value_count))] * bool(
            imported.value_count
        )
        if imported.removed_count:
            parts.append(
                self.tr("Earlier entries to be removed: {count}.").format(count=figure(imported.removed_count))
            )
        for key, names in imported.new_names.items():
            shown = ", ".join(names[:_NAMES_SHOWN]) + (", …" if len(names) > _NAMES_SHOWN else "")
            table = translated(TABLES[key.list_name].label)
            parts.append(
                self.tr("{table} to be added ({count}): {names}.").format(table=table, count=len(names), names=shown)
            )
        return " ".join(parts)
