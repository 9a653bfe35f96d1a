"""The first rows of a sheet, with a choice above each column of what it holds."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QAbstractItemView, QComboBox, QTableWidget, QTableWidgetItem

from model.case.case import Case
from model.case.dimensions import Dimension
from model.case.resolution import ALL
from model.case.schema import TABLES
from model.files.sheets.cells import Fault, Sheet, column_letters, text_of
from model.files.tables.layout import Holds, Role, SheetLayout, may_be_wide, roles_of
from ui.text import translated
from ui.theme import Status, follow_theme, muted_colour, palette_colour, status_colour

_ROWS_SHOWN = 100
_COLUMNS_SHOWN = 200
_WIDEST_COLUMN = 240


class SheetPreview(QTableWidget):
    roles_changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName(self.tr("Preview of the file"))
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.role_boxes: list[QComboBox] = []
        self._roles: list[Role | None] = []
        self._sheet = Sheet(name="", file="", rows=[])
        self._proposed = SheetLayout(0, ())
        follow_theme(self, self._mark_what_is_read)

    @property
    def chosen(self) -> SheetLayout:
        roles = [self._roles[box.currentIndex()] for box in self.role_boxes]
        return SheetLayout(self._proposed.header_row, (*roles, *self._proposed.roles[len(roles) :]))

    def show_sheet(self, sheet: Sheet, layout: SheetLayout, case: Case, table: str) -> None:
        self._sheet, self._proposed = sheet, layout
        labels = self._role_labels(case, table)
        if (across := layout.across) is not None:
            text = self.tr("Values for {name}")
            labels |= {Role(Holds.ACROSS, name, across): text.format(name=name) for name in case.names[across]}
            labels.setdefault(Role(Holds.ACROSS, ALL, across), text.format(name=ALL))
        self._roles = list(labels)
        rows, columns = min(len(sheet.rows), layout.header_row + _ROWS_SHOWN), min(sheet.width, _COLUMNS_SHOWN)
        self.setRowCount(0)
        self.setRowCount(rows + 1)
        self.setColumnCount(columns)
        self.setHorizontalHeaderLabels([column_letters(at) for at in range(columns)])
        self.setVerticalHeaderLabels([self.tr("Read as"), *(str(row + 1) for row in range(rows))])
        self.role_boxes = []
        for at in range(columns):
            for row in range(rows):
                self.setItem(row + 1, at, QTableWidgetItem(text_of(sheet.cell(row, at))))
            self._add_role_box(at, list(labels.values()), layout.roles[at] if at < len(layout.roles) else None)
        self._mark_what_is_read()
        self.resizeRowToContents(0)
        self.resizeColumnsToContents()
        for at in range(columns):
            self.setColumnWidth(at, min(self.columnWidth(at), _WIDEST_COLUMN))

    def _role_labels(self, case: Case, table: str) -> dict[Role | None, str]:
        values = {column.name: column.label for column in TABLES[table].columns} if table in TABLES else {}
        labels: dict[Role | None, str] = {None: self.tr("Leave out")}
        for role in roles_of(table):
            is_measure = role.holds is Holds.MEASURE
            labels[role] = (
                self.tr("Which value") if is_measure else translated(values.get(role.name, role.name.title()))
            )
        if may_be_wide(table):
            for period in case.names[Dimension.PERIOD]:
                labels[Role(Holds.ACROSS, period)] = self.tr("Values for {period}").format(period=period)
            labels[Role(Holds.ACROSS, ALL)] = self.tr("Values for all periods")
        return labels

    def _add_role_box(self, at: int, labels: list[str], role: Role | None) -> None:
        box = QComboBox()
        box.setAccessibleName(self.tr("What column {letter} holds").format(letter=column_letters(at)))
        box.addItems(labels)
        box.setCurrentIndex(self._roles.index(role))
        box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        box.setMinimumContentsLength(max(len(box.currentText()) - 4, 8))
        box.view().setMinimumWidth(box.view().sizeHintForColumn(0) + 30)
        box.currentIndexChanged.connect(self._follow_choice)
        self.setCellWidget(0, at, box)
        self.role_boxes.append(box)

    def _follow_choice(self) -> None:
        self._mark_what_is_read()
        self.roles_changed.emit()

    def _mark_what_is_read(self) -> None:
        layout, muted, ordinary = self.chosen, muted_colour(), palette_colour(QPalette.ColorRole.Text)
        for at, role in enumerate(layout.roles[: len(self.role_boxes)]):
            is_number = role is not None and role.holds in (Holds.VALUE, Holds.ACROSS)
            side = Qt.AlignmentFlag.AlignRight if is_number else Qt.AlignmentFlag.AlignLeft
            for row in range(self.rowCount() - 1):
                item, font = self.item(row + 1, at), self.font()
                assert item is not None
                is_read = role is not None and row >= layout.header_row
                font.setBold(row == layout.header_row)
                font.setItalic(not is_read)
                item.setFont(font)
                item.setTextAlignment(side | Qt.AlignmentFlag.AlignVCenter)
                is_fault = isinstance(self._sheet.cell(row, at), Fault)
                item.setForeground(muted if not is_read else status_colour(Status.ERROR) if is_fault else ordinary)
