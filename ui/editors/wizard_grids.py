"""The wizard's steps into which a price list and a forecast are pasted."""

from collections.abc import Callable, Mapping, Sequence
from datetime import date

from PySide6.QtCore import QDate, QSignalBlocker, Qt, QTimer
from PySide6.QtGui import QKeySequence, QShortcut, QShowEvent
from PySide6.QtWidgets import QComboBox, QDateEdit, QHBoxLayout, QLineEdit, QSpinBox, QVBoxLayout, QWidget, QWizardPage

from model.case.dimensions import PERIOD, PRODUCT, RIVAL
from model.case.edits.names import delete, tidy_name
from model.case.edits.prices import periods_in_a_year
from model.case.edits.values import EditError
from model.case.pasted import PRICE_LIST, find_product_rows
from model.case.schema import TABLES, TEXT_COLUMNS
from model.case.sheets import SheetField
from model.case.wizard import MONTHS, QUARTERS, WEEKS, check_forecast, check_products, period_names, with_periods
from ui.document import Document
from ui.editors.case_model import CaseModel
from ui.editors.labelled_paste import is_number, labelled_rows
from ui.editors.list_model import NAME, ListModel
from ui.editors.table_model import TableModel
from ui.text import plain_label
from ui.theme import Status, colour_text, title_font
from ui.widgets.entry_text import names_in
from ui.widgets.grid.model import Position
from ui.widgets.grid.pasting import PastedBlock
from ui.widgets.grid.view import GridView
from ui.widgets.notice import Notice, NoticeBar

_MOST_PERIODS = 260


class Step(QWizardPage):
    """Stays on screen, saying why, for as long as `read` refuses it."""

    def __init__(self, title: str, explanation: str) -> None:
        super().__init__()
        heading, purpose = plain_label(title), plain_label(explanation, wrap=True)
        heading.setFont(title_font())
        colour_text(purpose)
        self.notice = NoticeBar()
        self.body = QVBoxLayout()
        layout = QVBoxLayout(self)
        layout.addWidget(heading)
        layout.addWidget(purpose)
        layout.addSpacing(6)
        layout.addLayout(self.body, 1)
        layout.addWidget(self.notice)

    def read(self) -> object:
        raise NotImplementedError

    def validatePage(self) -> bool:
        try:
            self.read()
        except EditError as error:
            self.notice.show_notice(Notice(str(error), Status.ERROR))
            return False
        self.notice.clear()
        return True


class _GridStep(Step):
    def __init__(self, title: str, explanation: str, sheet: CaseModel) -> None:
        super().__init__(title, explanation)
        sheet.setParent(self)
        self.draft, self.grid = sheet.document, GridView(sheet)
        self.body.addWidget(self.grid, 1)
        self.draft.case_changed.connect(self.grid.drop_pending_edit)
        self.draft.case_changed.connect(sheet.refresh)
        sheet.noticed.connect(self.notice.show_notice)
        stack = self.draft.undo_stack
        for keys, run in ((QKeySequence.StandardKey.Undo, stack.undo), (QKeySequence.StandardKey.Redo, stack.redo)):
            QShortcut(keys, self.grid, run, context=Qt.ShortcutContext.WidgetShortcut)

    def validatePage(self) -> bool:
        return self.grid.commit_pending_edit() and super().validatePage()

    def showEvent(self, event: QShowEvent) -> None:
        """The grid takes the keyboard, so that Ctrl+V is all that is needed."""
        QTimer.singleShot(0, self.grid, self.grid.setFocus)

    def _add_controls(self, *controls: QWidget) -> None:
        row = QHBoxLayout()
        for control in controls:
            row.addWidget(control)
        row.addStretch()
        self.body.insertLayout(0, row)


class _PriceList(ListModel):
    def take_block(self, block: PastedBlock, start: Position) -> bool:
        """Headings and totals are left out, and so may the names be."""
        if start[1] != NAME or block.shape[1] < 2:
            return False
        found = find_product_rows(block.texts, is_number)
        columns = {PRICE_LIST.index(name): source for name, source in found.columns.items()}
        texts = {
            (target, column): block.texts[row][source] if self.holds_names(column) else block.exact_text(row, source)
            for target, row in enumerate(found.rows, start[0])
            for column, source in columns.items()
        }
        self.enter(texts, self.tr("Paste the price list"))
        self.noticed.emit(Notice(self._account_of(found.headings, columns)))
        return True

    def _account_of(self, headings: Sequence[str], columns: Mapping[int, int]) -> str:
        """Where the block's figures went."""
        if not headings:
            return self.tr("Check that each column landed under the right heading.")
        sentences = [
            self.tr("{ours} is from “{theirs}”.").format(ours=self.column_heading(column)[0], theirs=headings[source])
            for column, source in sorted(columns.items())
            if not self.holds_names(column)
        ]
        if left_out := tuple(text for source, text in enumerate(headings) if source not in columns.values() and text):
            sentences.append(self.tr("Left out: {headings}.").format(headings=names_in(left_out)))
        return " ".join(sentences)

    def column_heading(self, column: int) -> list[str]:
        heading, field = super().column_heading(column), self.columns[column]
        if isinstance(field, SheetField) and field.parameter in ("labour_hours", "rival_list_price"):
            return [heading[0], self.tr("{unit}, optional").format(unit=heading[-1])]
        return heading


class ProductsStep(_GridStep):
    def __init__(self, draft: Document) -> None:
        explanation = self.tr(
            "Copy your products' codes, names, prices and costs in Excel, and paste them here with Ctrl+V. "
            "The unit cost leaves out wages if you give a labour time."
        )
        self.sheet = _PriceList(draft, TABLES["products"])
        super().__init__(self.tr("1 of 4: products"), explanation, self.sheet)
        self.name, self.currency = QLineEdit(self.tr("New case")), QLineEdit()
        self.name.setAccessibleName(self.tr("Name of the case"))
        self.currency.setAccessibleName(self.tr("Currency"))
        self.currency.setPlaceholderText(self.tr("such as EUR"))
        self._add_controls(
            plain_label(self.name.accessibleName()), self.name, plain_label(self.tr("Currency")), self.currency
        )
        figures = [SheetField("list_price"), SheetField("unit_cost"), SheetField("labour_hours")]
        rival = SheetField("rival_list_price", RIVAL, draft.case.names[RIVAL][0])
        self.sheet.show_columns([PRODUCT, TEXT_COLUMNS["description"], *figures, rival])
        self.sheet.deletion_requested.connect(self._delete)
        self.grid.go_to(0, NAME)

    def read(self) -> None:
        check_products(self.draft.case)

    def _delete(self, names: list[str]) -> None:
        self.draft.edit(self.tr("Delete products"), delete(self.draft.case, PRODUCT, set(names)))


class _Forecast(TableModel):
    """A pasted forecast brings its own periods."""

    def __init__(self, draft: Document, name_periods: Callable[[int], list[str]]) -> None:
        super().__init__(draft, TABLES["forecast"])
        self._name_periods = name_periods

    def take_block(self, block: PastedBlock, start: Position) -> bool:
        before = self.document.case
        found = labelled_rows(block, before.names[PRODUCT])
        is_whole = (
            not before.entries["forecast"]
            and start[1] <= 1
            and block.shape[0] == len(before.names[PRODUCT])
            and block.shape[1] > 1
        )
        if found is None and not is_whole:
            return False
        rows = found.rows if found else {name: row for row, name in enumerate(before.names[PRODUCT])}
        columns = found.columns if found else list(range(block.shape[1]))
        headings = list(map(tidy_name, found.headings)) if found else []
        case = with_periods(before, headings or self._name_periods(len(columns)))
        entered = self._read(
            ((self.table.columns[0], (name, period)), block.exact_text(row, column))
            for name, row in rows.items()
            for column, period in zip(columns, case.names[PERIOD], strict=True)
        )
        self.document.edit(self.tr("Paste the forecast"), self._with_entered(case, entered))
        return True


class ForecastStep(_GridStep):
    def __init__(self, draft: Document) -> None:
        explanation = self.tr(
            "Paste what the whole company would sell at those prices. "
            "If you copy the codes and the headings too, rows are matched by code and the periods take their names."
        )
        self.sheet = _Forecast(draft, self._names)
        super().__init__(self.tr("2 of 4: the forecast"), explanation, self.sheet)
        self.count, self.length = (
            QSpinBox(minimum=1, maximum=_MOST_PERIODS, value=12),
            QComboBox(),
        )
        for word, per_year in ((self.tr("months"), MONTHS), (self.tr("quarters"), QUARTERS), (self.tr("weeks"), WEEKS)):
            self.length.addItem(word, per_year)
        today = QDate.currentDate()
        self.first = QDateEdit(QDate(today.year(), today.month(), 1).addMonths(1))
        self.count.setKeyboardTracking(False)
        self.first.setCalendarPopup(True)
        self.count.setAccessibleName(self.tr("Number of periods"))
        self.length.setAccessibleName(self.tr("Length of a period"))
        self.first.setAccessibleName(self.tr("First day"))
        self._add_controls(
            plain_label(self.tr("Plan for")), self.count, self.length, plain_label(self.tr("from")), self.first
        )
        self.sheet.arrangement.varying |= {PRODUCT, PERIOD}
        self._generated = list(draft.case.names[PERIOD])
        self._rename_periods()
        draft.undo_stack.clear()
        self.count.valueChanged.connect(self._rename_periods)
        self.first.dateChanged.connect(self._rename_periods)
        self.length.activated.connect(self._change_length)
        draft.case_changed.connect(self._follow_periods)

    @property
    def per_year(self) -> int:
        return self.length.currentData()

    def initializePage(self) -> None:
        self.grid.go_to(1, 1)

    def read(self) -> None:
        check_forecast(self.draft.case)

    def _names(self, count: int) -> list[str]:
        first = self.first.date()
        self._generated = period_names(date(first.year(), first.month(), first.day()), count, self.per_year)
        return self._generated

    def _rename_periods(self) -> None:
        self.draft.edit(self.tr("Change the periods"), with_periods(self.draft.case, self._names(self.count.value())))

    def _change_length(self) -> None:
        """Names that came with the forecast stay."""
        if list(self.draft.case.names[PERIOD]) == self._generated:
            self._rename_periods()

    def _follow_periods(self) -> None:
        with QSignalBlocker(self.count):
            self.count.setValue(len(self.draft.case.names[PERIOD]))
        if (per_year := periods_in_a_year(self.draft.case)) != MONTHS:
            self.length.setCurrentIndex(self.length.findData(per_year))
