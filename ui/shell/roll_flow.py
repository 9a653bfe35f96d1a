"""Rolling forward, and the reminder to review the period that it copied."""

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from model.case.dimensions import PERIOD
from model.case.edits.values import EditError
from model.text.wording import isolated
from ui.document import Document
from ui.shell.notices import Notices
from ui.shell.pages import PageStack
from ui.text import translated
from ui.theme import Status

TOPIC = "roll"


class RollFlow(QObject):
    def __init__(self, window: QWidget, document: Document, pages: PageStack, notices: Notices) -> None:
        super().__init__(window)
        self._window, self._document, self._pages, self._notices = window, document, pages, notices
        self._copies: dict[tuple[str, ...], str] = {}
        document.case_changed.connect(self._remind)

    def roll(self) -> None:
        from ui.studies.roll_dialog import RollDialog

        document, saved = self._document, self._document.current_plan
        if saved is None or not self._pages.commit_pending_edit():
            return
        try:
            dialog = RollDialog(self._window, document.case, saved)
        except EditError as error:
            self._notices.post(f"{TOPIC}/refused", Status.ERROR, translated(str(error)))
            return
        self._notices.withdraw(f"{TOPIC}/refused")
        if dialog.exec():
            label = self.tr("Roll forward to {period}").format(period=dialog.rolled.names[PERIOD][0])
            document.edit(label, dialog.rolled)
            self._show_demand()
        dialog.deleteLater()

    def _show_demand(self) -> None:
        self._pages.show_page(self._document.case.demand_form.value)

    def _remind(self) -> None:
        if (copies := dict(self._document.case.texts["copied_from"])) == self._copies:
            return
        self._copies = copies
        self._notices.withdraw(TOPIC)
        if copies:
            text = self.tr("The figures of {period} are a copy of {source}. Check them, above all the forecast.")
            periods, sources = (", ".join(map(isolated, names)) for names in ([k[0] for k in copies], copies.values()))
            responses = {self.tr("Mark as reviewed"): self._mark_reviewed}
            self._notices.post(TOPIC, Status.WARNING, text.format(period=periods, source=sources), responses)

    def _mark_reviewed(self) -> None:
        case = self._document.case.with_texts("copied_from", dict.fromkeys(self._copies))
        self._document.edit(self.tr("Mark the new period as reviewed"), case)
