"""Lists what is wrong with the case. Choosing a problem leads to its cell."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt, Signal
from PySide6.QtWidgets import QHeaderView, QStackedWidget, QTreeView, QWidget

from model.case.problems import Problem, Severity
from model.case.schema import TABLES
from model.case.settings import SETTINGS, SETTINGS_TABLE
from ui.document import Document
from ui.text import plain_label, plain_tooltip, translated
from ui.theme import colour_text, status_colour
from ui.widgets.entry_text import place_of
from ui.widgets.grid.cells import status_of
from ui.widgets.grid.model import NO_PARENT, Index
from ui.widgets.live import LiveUpdate

_KIND, _PLACE, _TEXT = range(3)
_PLACE_WIDTH = 50
"""At most, in average characters."""


class ProblemsModel(QAbstractTableModel):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.problems: list[Problem] = []

    def show_problems(self, problems: list[Problem]) -> None:
        if problems != self.problems:
            self.beginResetModel()
            self.problems = problems
            self.endResetModel()

    def rowCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.problems)

    def columnCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else 3

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if not index.isValid():
            return None
        problem = self.problems[index.row()]
        match role:
            case Qt.ItemDataRole.DisplayRole:
                return self._texts(problem)[index.column()]
            case Qt.ItemDataRole.ToolTipRole:
                return plain_tooltip("\n".join(self._texts(problem)[_PLACE:]))
            case Qt.ItemDataRole.ForegroundRole if index.column() == _KIND:
                return status_colour(status_of(problem))
        return None

    def _texts(self, problem: Problem) -> tuple[str, str, str]:
        kind = self.tr("Error") if problem.severity is Severity.ERROR else self.tr("Warning")
        return kind, self._place(problem), f"{translated(problem.cause)} {translated(problem.remedy)}"

    def _place(self, problem: Problem) -> str:
        if problem.table == SETTINGS_TABLE:
            return f"{self.tr('Settings')} › {translated(SETTINGS[problem.column].label)}"
        table = TABLES[problem.table]
        places = [place_of(column, problem.key) for column in table.columns if column.name == problem.column]
        return " › ".join([translated(table.label), *places])


class ProblemsPanel(QStackedWidget):
    cell_requested = Signal(str, str, object)
    """A table, a column and a key."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._model = document, ProblemsModel(self)
        self.view = QTreeView(rootIsDecorated=False, uniformRowHeights=True, headerHidden=True)
        self.view.setAccessibleName(self.tr("Problems"))
        self.view.setAllColumnsShowFocus(True)
        self.view.setModel(self._model)
        self.view.header().setResizeContentsPrecision(50)
        self.view.header().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.view.clicked.connect(self._request_cell)
        self.view.activated.connect(self._request_cell)
        self.all_clear = plain_label(self.tr("No problems. The case is ready to solve."))
        self.all_clear.setAlignment(Qt.AlignmentFlag.AlignCenter)
        colour_text(self.all_clear)
        self.addWidget(self.view)
        self.addWidget(self.all_clear)
        self.setFocusProxy(self.view)
        document.case_changed.connect(LiveUpdate(self, self._refresh).request)

    def _refresh(self) -> None:
        self._model.show_problems(self._document.problems)
        self.setCurrentWidget(self.view if self._model.problems else self.all_clear)
        character = self.fontMetrics().averageCharWidth()
        self.view.setColumnWidth(_KIND, self.fontMetrics().horizontalAdvance(self.tr("Warning")) + 3 * character)
        self.view.setColumnWidth(
            _PLACE, min(self.view.sizeHintForColumn(_PLACE) + 3 * character, _PLACE_WIDTH * character)
        )

    def _request_cell(self, index: QModelIndex) -> None:
        problem = self._model.problems[index.row()]
        self.cell_requested.emit(problem.table, str(problem.column), problem.key)
