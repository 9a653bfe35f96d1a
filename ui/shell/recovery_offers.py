"""Offers back the work that a crash left behind."""

from datetime import datetime

from PySide6.QtCore import QDateTime, QLocale, QObject
from PySide6.QtWidgets import QWidget

from model.text.wording import isolated
from ui.shell.notices import Notices
from ui.shell.project_files import ProjectFiles
from ui.shell.recovery import RecoveryCopy, abandoned_copies
from ui.theme import Status
from ui.widgets.questions import ask

# More would crowd out the page. Older copies come up as these are dealt with.
_MOST_AT_ONCE = 3


class RecoveryOffers(QObject):
    """A copy stays, and is offered at every start, until it is recovered or deleted."""

    def __init__(self, window: QWidget, files: ProjectFiles, notices: Notices) -> None:
        super().__init__(window)
        self._window, self._files, self._notices = window, files, notices

    def offer(self) -> None:
        for copy, written in abandoned_copies()[:_MOST_AT_ONCE]:
            self._post(copy, written)

    def _post(self, copy: RecoveryCopy, written: datetime) -> None:
        when = QLocale().toString(
            QDateTime.fromSecsSinceEpoch(int(written.timestamp())), QLocale.FormatType.ShortFormat
        )
        text = self.tr("Firstmove did not close normally. Your unsaved work on “{name}” was kept at {when}.")
        self._notices.post(
            copy.path.name,
            Status.WARNING,
            text.format(name=isolated(copy.origin.title or self.tr("Untitled case")), when=when),
            {self.tr("Recover"): lambda: self._recover(copy), self.tr("Delete…"): lambda: self._delete(copy)},
        )

    def _claim(self, copy: RecoveryCopy) -> bool:
        if not (claimed := copy.claim()):
            self._notices.post(copy.path.name, Status.NOTE, self.tr("Another window has dealt with this work."))
        return claimed

    def _recover(self, copy: RecoveryCopy) -> None:
        if not self._claim(copy):
            return
        if self._files.recover(copy):
            self._close_offer(copy)
        else:
            copy.release()

    def _delete(self, copy: RecoveryCopy) -> None:
        question, warning = self.tr("Delete this unsaved work?"), self.tr("It cannot be brought back.")
        if ask(self._window, question, warning, drastic=self.tr("&Delete")) and self._claim(copy):
            copy.delete()
            self._close_offer(copy)

    def _close_offer(self, copy: RecoveryCopy) -> None:
        self._notices.withdraw(copy.path.name)
        self.offer()
