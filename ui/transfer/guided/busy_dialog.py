"""A dialog whose slow work runs off the window's thread."""

from collections.abc import Callable
from typing import Any, TypeVar

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QHBoxLayout, QProgressBar, QPushButton, QVBoxLayout, QWidget

from model.case.problems import InputError
from ui.widgets.parts import heading, paragraph
from ui.worker import Worker

_Result = TypeVar("_Result")


class BusyDialog(QDialog):
    def __init__(self, parent: QWidget, body: QWidget) -> None:
        super().__init__(parent)
        self.worker = Worker(self)
        self.heading, self.explanation = heading(""), paragraph(muted=True)
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.buttons.button(QDialogButtonBox.StandardButton.Cancel).setAutoDefault(False)
        self._receive: Callable[[Any], None] = lambda _: None
        progress = QProgressBar(maximum=0, textVisible=False)
        progress.hide()
        progress.setFixedWidth(160)
        bottom, layout = QHBoxLayout(), QVBoxLayout(self)
        bottom.addWidget(progress)
        bottom.addWidget(self.buttons, 1)
        layout.addWidget(self.heading)
        layout.addWidget(self.explanation)
        layout.addWidget(body, 1)
        layout.addLayout(bottom)
        self.buttons.rejected.connect(self.reject)
        self.worker.running_changed.connect(progress.setVisible)
        self.worker.finished.connect(lambda result: self._receive(result))
        self.worker.failed.connect(self._fail)

    def add_button(self, text: str, run: Callable[[], object]) -> QPushButton:
        button = QPushButton(text, autoDefault=False)
        self.buttons.addButton(button, QDialogButtonBox.ButtonRole.ActionRole)
        button.clicked.connect(lambda: run())
        return button

    def work(self, job: Callable[[], _Result], receive: Callable[[_Result], None]) -> None:
        """In place of any job that is running."""
        self._receive = receive
        self.worker.start(lambda _on_progress, _should_stop: job())

    def refuse(self, error: InputError) -> None:
        raise NotImplementedError

    def done(self, result: int) -> None:
        super().done(result)
        self.worker.abandon()

    def _fail(self, error: BaseException) -> None:
        if not isinstance(error, InputError):
            raise error
        self.refuse(error)
