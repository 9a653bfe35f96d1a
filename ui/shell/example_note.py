"""Says which of an example's figures are assumed, for as long as the example is open."""

from PySide6.QtCore import QObject

from resources.examples import example_at
from ui.shell.notices import Notices
from ui.text import translated
from ui.theme import Status

TOPIC = "example"


class ExampleNote(QObject):
    """In full at first; once the planner turns the page, as one line that leaves room for the work."""

    def __init__(self, notices: Notices) -> None:
        super().__init__(notices)
        self._notices = notices
        self._note = ""

    def show_for(self, source: str) -> None:
        example = example_at(source)
        self._note = translated(example.note) if example else ""
        self._notices.withdraw(TOPIC)
        if self._note:
            self._show_in_full()

    def shorten(self) -> None:
        if self._notices.texts().get(TOPIC) == self._note:
            first_sentence = "".join(self._note.partition(". ")[:2]).strip()
            self._notices.post(TOPIC, Status.NOTE, first_sentence, {self.tr("Which figures?"): self._show_in_full})

    def _show_in_full(self) -> None:
        self._notices.post(TOPIC, Status.NOTE, self._note)
