"""The status bar: news on the left; the selection, the running job and the problems on the right."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QProgressBar, QStatusBar, QToolButton

from model.case.problems import errors_in
from ui.document import Document
from ui.shell.icons import icon
from ui.text import plain_label
from ui.theme import Status, follow_theme
from ui.worker import Worker


class StatusBar(QStatusBar):
    problems_requested = Signal()

    def __init__(self, document: Document, worker: Worker) -> None:
        super().__init__()
        self._document = document
        self.selection = plain_label()
        self.activity = plain_label()
        busy = QProgressBar(maximum=0, textVisible=False)
        busy.setFixedSize(90, 10)
        busy.setAccessibleName(self.tr("Working"))
        self.problems = QToolButton(autoRaise=True, toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.problems.setToolTip(self.tr("Show or hide the list of problems"))
        for widget in (self.selection, self.activity, busy, self.problems):
            self.addPermanentWidget(widget)
        self.selection.setContentsMargins(0, 0, 12, 0)
        busy.hide()
        self.problems.hide()

        self.problems.clicked.connect(self.problems_requested)
        worker.running_changed.connect(busy.setVisible)
        document.replaced.connect(self.problems.show)
        document.case_changed.connect(self._count_problems)
        follow_theme(self, self._count_problems)

    def _count_problems(self) -> None:
        errors = len(errors_in(self._document.problems))
        warnings = len(self._document.problems) - errors
        counts = []
        if errors:
            counts.append(self.tr("1 error") if errors == 1 else self.tr("{count} errors").format(count=errors))
        if warnings:
            counts.append(self.tr("1 warning") if warnings == 1 else self.tr("{count} warnings").format(count=warnings))
        self.problems.setText(", ".join(counts) or self.tr("No problems"))
        mark = icon("error", Status.ERROR) if errors else icon("warning", Status.WARNING)
        self.problems.setIcon(mark if counts else QIcon())
