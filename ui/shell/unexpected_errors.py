"""What happens on an error that nothing handled: it is logged, the work is kept and the planner is told."""

import faulthandler
import logging
import sys
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from PySide6.QtCore import QDir, QObject, Qt, Signal
from PySide6.QtWidgets import QMessageBox, QWidget

from ui.shell.about import versions
from ui.shell.user_folder import user_folder
from ui.widgets.questions import message_box

_LARGEST_LOG = 1_000_000
# An error in drawing recurs as soon as its dialog closes, and would leave no time to save.
_QUIET_SECONDS = 20


def log_path() -> Path:
    return user_folder() / "firstmove.log"


@contextmanager
def errors_reported(window: QWidget, keep_work: Callable[[], bool]) -> Iterator[None]:
    """`keep_work` puts unsaved work on disk and says whether it could."""
    reporter = _Reporter(window, keep_work)
    hooks = sys.excepthook, threading.excepthook
    with ExitStack() as undo:
        # A folder that cannot be written to must not keep the window from opening.
        with suppress(OSError):
            undo.enter_context(_logging_to(log_path()))
        sys.excepthook = lambda _kind, error, _trace: reporter.report(error)
        threading.excepthook = lambda failure: reporter.report(failure.exc_value or failure.exc_type())
        try:
            yield
        finally:
            sys.excepthook, threading.excepthook = hooks


@contextmanager
def _logging_to(path: Path) -> Iterator[None]:
    path.parent.mkdir(parents=True, exist_ok=True)
    # Windows refuses the renaming while another window has the log open.
    with suppress(OSError):
        if path.stat().st_size > _LARGEST_LOG:
            path.replace(path.with_suffix(".old.log"))
    with path.open("a", encoding="utf-8", errors="backslashreplace") as file:
        handler = logging.StreamHandler(file)
        handler.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(message)s"))
        logging.root.addHandler(handler)
        # A solver's crash is logged only at this level.
        solver = logging.getLogger("model.solve")
        level = solver.level
        solver.setLevel(logging.INFO)
        # A crash inside a library leaves no time for more than this.
        takes_crashes = not faulthandler.is_enabled()
        if takes_crashes:
            # Windows also calls this for errors that its file dialogs go on to handle. The other threads are then
            # still running, and reading their stacks could cause a real crash.
            faulthandler.enable(file, all_threads=False)
        try:
            yield
        finally:
            if takes_crashes:
                faulthandler.disable()
            solver.setLevel(level)
            logging.root.removeHandler(handler)


class _Reporter(QObject):
    _raised = Signal(str)

    def __init__(self, window: QWidget, keep_work: Callable[[], bool]) -> None:
        super().__init__(window)
        self._window, self._keep_work = window, keep_work
        self._is_telling = False
        self._told: dict[str, float] = {}
        # Queued, because the error may come from another thread or from the middle of painting.
        self._raised.connect(self._tell, Qt.ConnectionType.QueuedConnection)

    def report(self, error: BaseException) -> None:
        if isinstance(error, KeyboardInterrupt):
            self._window.close()
            return
        details = "".join(traceback.format_exception(error))
        with suppress(Exception):
            details += ", ".join(f"{name} {version}" for name, version in versions().items())
        logging.getLogger(__name__).error("Unexpected error\n%s", details)
        self._raised.emit(details)

    def _tell(self, details: str) -> None:
        if self._is_telling or time.monotonic() < self._told.get(details, 0):
            return
        self._is_telling = True
        try:
            self._show(details)
        finally:
            self._is_telling = False
            self._told[details] = time.monotonic() + _QUIET_SECONDS

    def _show(self, details: str) -> None:
        if self._keep_work():
            advice = self.tr("Your work is still open, and it is safe on disk. You can carry on.")
        else:
            advice = self.tr("Your work is still open, but no recovery copy could be written. Save it now.")
        where = self.tr("If you report this, please send the log:\n{path}")
        box = message_box(
            self._window,
            QMessageBox.Icon.Critical,
            self.tr("Something went wrong inside Firstmove."),
            f"{advice}\n\n{where.format(path=QDir.toNativeSeparators(str(log_path())))}",
        )
        box.setDetailedText(details)
        box.setEscapeButton(box.addButton(QMessageBox.StandardButton.Ok))
        box.exec()
        box.deleteLater()
