"""The list of pages, which marks tables that have problems and optional tables that are in use."""

from collections.abc import Iterable, Sequence

from PySide6.QtCore import QSignalBlocker, QSize, Qt, Signal
from PySide6.QtGui import QBrush, QIcon, QPalette
from PySide6.QtWidgets import QFrame, QTreeWidget, QTreeWidgetItem

from model.case.case import Case
from model.case.declarations import Group, Table
from model.case.problems import Problem, errors_in
from model.case.schema import TABLES
from ui.document import Document
from ui.shell.icons import icon
from ui.shell.pages import NO_PLAN, SOLVING, START, Page
from ui.text import plain_tooltip, translated
from ui.theme import Status, follow_theme, muted_colour, status_background, status_colour

_LABEL, _MARK = 0, 1
_ID = Qt.ItemDataRole.UserRole
_OPTIONAL_TABLES = [table for table in TABLES.values() if table.group is Group.OPTIONAL]


class SideBar(QTreeWidget):
    page_chosen = Signal(str)

    def __init__(self, pages: Iterable[Page], document: Document) -> None:
        super().__init__()
        self._document = document
        self._is_unlocked = False
        self.entries: dict[str, QTreeWidgetItem] = {}
        self._sections: dict[str, QTreeWidgetItem] = {}
        self._shape()
        for page in pages:
            if page.section and page.section not in self._sections:
                self._sections[page.section] = self._add(self.invisibleRootItem(), page.section)
                self._sections[page.section].setFlags(Qt.ItemFlag.ItemIsEnabled)
            self.entries[page.id] = self._add(self._sections.get(page.section, self.invisibleRootItem()), page.label)
            self.entries[page.id].setData(_LABEL, _ID, page.id)
        for passing in (SOLVING, NO_PLAN):
            self.set_listed(passing, False)
        self._enable_entries()

        self.currentItemChanged.connect(self._choose)
        self.itemClicked.connect(self._fold)
        document.replaced.connect(self._unlock)
        document.case_changed.connect(self._mark)
        follow_theme(self, self._restyle)

    def sizeHint(self) -> QSize:
        return QSize(self.fontMetrics().averageCharWidth() * 32, super().sizeHint().height())

    def select(self, page_id: str) -> None:
        entry = self.entries[page_id]
        if (section := entry.parent()) and not section.isExpanded():
            self._open_within_view(section)
        with QSignalBlocker(self):
            self.setCurrentItem(entry)
        entry.setSelected(True)
        self.scrollToItem(entry)

    def step(self, direction: int) -> None:
        """Choose the next page (1) or the previous one (-1)."""
        listed = [entry for entry in self.entries.values() if not entry.isHidden() and not entry.isDisabled()]
        place = next((place for place, entry in enumerate(listed) if entry.isSelected()), 0)
        self._choose(listed[(place + direction) % len(listed)])

    def set_listed(self, page_id: str, listed: bool) -> None:
        # Hiding the current row would make its neighbour current, and so turn the page.
        with QSignalBlocker(self):
            self.entries[page_id].setHidden(not listed)

    def open_sections(self) -> list[str]:
        return [label for label, section in self._sections.items() if section.isExpanded()]

    def set_open_sections(self, labels: Sequence[str]) -> None:
        for label, section in self._sections.items():
            section.setExpanded(label in labels)

    def _open_within_view(self, section: QTreeWidgetItem) -> None:
        """Close others, from the top, until the whole list fits."""
        section.setExpanded(True)
        for other in self._sections.values():
            if other is not section and self.viewportSizeHint().height() > self.viewport().height():
                other.setExpanded(False)

    def _shape(self) -> None:
        self.setAccessibleName(self.tr("Pages"))
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setColumnCount(2)
        self.setHeaderHidden(True)
        self.setIndentation(16)
        self.setExpandsOnDoubleClick(False)
        self.setAllColumnsShowFocus(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        header = self.header()
        header.setStretchLastSection(False)
        header.setMinimumSectionSize(0)
        header.setSectionResizeMode(_LABEL, header.ResizeMode.Stretch)
        header.resizeSection(_MARK, 24)

    def _add(self, parent: QTreeWidgetItem, label: str) -> QTreeWidgetItem:
        entry = QTreeWidgetItem(parent, [label])
        at_top = entry.parent() is None
        font = self.font()
        font.setBold(at_top)
        entry.setFont(_LABEL, font)
        entry.setSizeHint(_LABEL, QSize(0, self.fontMetrics().height() + (9 if at_top else 4)))
        return entry

    def _choose(self, entry: QTreeWidgetItem | None) -> None:
        if entry is not None and (page_id := entry.data(_LABEL, _ID)):
            self.page_chosen.emit(page_id)

    def _fold(self, entry: QTreeWidgetItem) -> None:
        entry.setExpanded(not entry.isExpanded())

    def _unlock(self) -> None:
        self._is_unlocked = True
        self._enable_entries()

    def _enable_entries(self) -> None:
        for entry in (*self._sections.values(), *self.entries.values()):
            entry.setDisabled(not self._is_unlocked and entry is not self.entries[START])

    def _restyle(self) -> None:
        # A pale highlight, on which the marks keep their colours.
        palette = QPalette()
        palette.setColor(QPalette.ColorRole.Highlight, status_background(Status.NOTE))
        palette.setColor(QPalette.ColorRole.HighlightedText, status_colour(Status.NOTE))
        self.setPalette(palette)
        self._mark()

    def _mark(self) -> None:
        if not self._is_unlocked:
            return
        problems = self._document.problems
        for page_id, entry in self.entries.items():
            own = [problem for problem in problems if problem.table == page_id]
            self._mark_entry(entry, own, translated(TABLES[page_id].help) if page_id in TABLES else "")
        for section in self._sections.values():
            inside = {page_id for page_id, entry in self.entries.items() if entry.parent() is section}
            self._mark_entry(section, [problem for problem in problems if problem.table in inside], "")

        in_use = [table for table in _OPTIONAL_TABLES if _is_in_use(table, self._document.case)]
        for table in _OPTIONAL_TABLES:
            entry = self.entries[table.name]
            entry.setForeground(_LABEL, QBrush() if table in in_use else QBrush(muted_colour()))
            if table in in_use and entry.icon(_MARK).isNull():
                entry.setIcon(_MARK, icon("in_use", Status.NOTE))
                entry.setToolTip(_MARK, self.tr("In use"))
        label = translated(Group.OPTIONAL)
        counted = self.tr("{section} ({count} in use)").format(section=label, count=len(in_use))
        self._sections[label].setText(_LABEL, counted if in_use else label)

    def _mark_entry(self, entry: QTreeWidgetItem, problems: Sequence[Problem], description: str) -> None:
        if errors_in(problems):
            mark, meaning = icon("error", Status.ERROR), self.tr("Has errors")
        elif problems:
            mark, meaning = icon("warning", Status.WARNING), self.tr("Has warnings")
        else:
            mark, meaning = QIcon(), ""
        entry.setIcon(_MARK, mark)
        entry.setToolTip(_MARK, meaning)
        entry.setToolTip(_LABEL, plain_tooltip(description))
        entry.setData(_LABEL, Qt.ItemDataRole.AccessibleDescriptionRole, meaning)


def _is_in_use(table: Table, case: Case) -> bool:
    return any(case.entries[column.parameter] for column in table.columns)
