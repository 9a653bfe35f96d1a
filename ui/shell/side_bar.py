"""The list of pages, which leaves out the tables that a case does not use, and marks those that have problems."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from PySide6.QtCore import QSignalBlocker, QSize, Qt, Signal
from PySide6.QtGui import QIcon, QPalette
from PySide6.QtWidgets import QFrame, QTreeWidget, QTreeWidgetItem

from model.case.problems import Problem, errors_in
from model.case.schema import TABLES
from ui.document import Document
from ui.editors.outline import Outline
from ui.shell.icons import icon
from ui.shell.pages import NO_PLAN, SOLVING, START, Page
from ui.text import plain_tooltip, translated
from ui.theme import Status, follow_theme, status_background, status_colour

_LABEL, _MARK = 0, 1
_ID = Qt.ItemDataRole.UserRole


class SideBar(QTreeWidget):
    page_chosen = Signal(str)

    def __init__(self, pages: Iterable[Page], document: Document, outline: Outline) -> None:
        super().__init__()
        self._document, self._outline = document, outline
        self._wanted: set[str] = set()
        self._current = START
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
        outline.changed.connect(self._mark)
        follow_theme(self, self._restyle)

    def sizeHint(self) -> QSize:
        return QSize(self.fontMetrics().averageCharWidth() * 32, super().sizeHint().height())

    def select(self, page_id: str) -> None:
        self._current = page_id
        self._list_tables()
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
        by_page: dict[str, list[Problem]] = defaultdict(list)
        for problem in self._document.problems if self._is_unlocked else ():
            by_page[self._outline.page_of(problem.table, problem.column, problem.key)].append(problem)
        self._wanted = self._outline.tables | by_page.keys()
        self._list_tables()
        for page_id, entry in self.entries.items():
            self._mark_entry(entry, by_page[page_id], translated(TABLES[page_id].help) if page_id in TABLES else "")
        for section in self._sections.values():
            inside = [page_id for page_id, entry in self.entries.items() if entry.parent() is section]
            self._mark_entry(section, [problem for page_id in inside for problem in by_page[page_id]], "")

    def _list_tables(self) -> None:
        """The page on screen is listed, used or not."""
        for name in TABLES:
            self.set_listed(name, name in self._wanted or name == self._current)
        with QSignalBlocker(self):
            for section in self._sections.values():
                section.setHidden(all(entry.isHidden() for entry in self.entries.values() if entry.parent() is section))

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
