"""What the editors show of the open case: what it uses, and what the planner has asked for."""

from PySide6.QtCore import QObject, Signal

from model.case.case import Case
from model.case.outline import page_of, tables_in_view
from model.case.resolution import Key
from model.case.topics import TOPICS
from ui.document import Document

QUESTIONS = "questions"
"""The page on which topics are asked for."""


class Outline(QObject):
    changed = Signal()
    """A topic was asked for or dismissed. That is no edit, so it is not saved."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self._asked: set[str] = set()
        self._in_view: tuple[Case, set[str]] | None = None
        document.replaced.connect(self._forget)

    @property
    def topics(self) -> set[str]:
        return self._asked | {name for name, topic in TOPICS.items() if topic.is_in_use(self._document.case)}

    @property
    def tables(self) -> set[str]:
        case = self._document.case
        if self._in_view is None or self._in_view[0] is not case:
            self._in_view = case, tables_in_view(case, self.topics)
        return self._in_view[1]

    def page_of(self, table: str, column: str, key: Key) -> str:
        return page_of(self._document.case, self.tables, table, column, key)

    def ask_for(self, topic: str, is_wanted: bool = True) -> None:
        self._asked = self._asked | {topic} if is_wanted else self._asked - {topic}
        self._in_view = None
        self.changed.emit()

    def _forget(self) -> None:
        self._asked, self._in_view = set(), None
