"""Once a case is open, gets ready what a solve needs, so that Solve neither waits nor holds up the window."""

import gc
from collections.abc import Callable

from PySide6.QtCore import QObject, QTimer

from ui.document import Document
from ui.shell.pages import OVERVIEW, SOLVING, PageStack

_PAUSE_MILLISECONDS = 150


class Preparation(QObject):
    """One step at a time, with a pause between in which the window answers the planner."""

    def __init__(self, document: Document, pages: PageStack) -> None:
        super().__init__(pages)
        self._steps: list[Callable[[], object]] = [
            _start_solver_processes,
            lambda: pages.page(SOLVING),
            lambda: pages.page(OVERVIEW),
            # The libraries are loaded for good, so later collections need not pause the window to look through them.
            gc.freeze,
        ]
        self._timer = QTimer(self, singleShot=True, interval=_PAUSE_MILLISECONDS)
        self._timer.timeout.connect(self._take_step)
        document.replaced.connect(self._timer.start)

    @property
    def is_done(self) -> bool:
        return not self._steps

    def _take_step(self) -> None:
        if self._steps:
            self._steps.pop(0)()
            self._timer.start()


def _start_solver_processes() -> None:
    from model.solve.solving import warm_up

    warm_up()
