"""Runs one long job at a time off the window's thread."""

import gc
import threading
from collections.abc import Callable
from typing import ClassVar

from PySide6.QtCore import QObject, Qt, QTimer, Signal

Job = Callable[[Callable[[object], None], Callable[[], bool]], object]
"""Called as `job(on_progress, should_stop)`."""


class Worker(QObject):
    """Signals arrive on the window's thread, and `job` says whose they are.

    A job ends with `finished` or `failed` and then `running_changed(False)`; one that was superseded or abandoned
    with `running_changed(False)` alone.
    """

    progressed = Signal(object)
    finished = Signal(object)
    failed = Signal(object)
    running_changed = Signal(bool)

    _reported = Signal(object, object)
    _ended = Signal(object, object, bool)
    _with_threads: ClassVar[set["Worker"]] = set()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._job: Job | None = None
        self._thread: threading.Thread | None = None
        # Set to stop the running job. Its identity also tells that job's messages from an earlier one's.
        self._stop: threading.Event | None = None
        self._reported.connect(self._deliver_progress, Qt.ConnectionType.QueuedConnection)
        self._ended.connect(self._deliver_outcome, Qt.ConnectionType.QueuedConnection)
        self._collector = QTimer(self, interval=250)
        self._collector.timeout.connect(lambda: gc.collect(generation=1))

    @property
    def job(self) -> Job | None:
        """The job that was started last."""
        return self._job

    @property
    def is_running(self) -> bool:
        return self._stop is not None

    def start(self, job: Job) -> None:
        """Run `job`, in place of any that is running."""
        self._disown()
        self._job, self._stop = job, threading.Event()
        # A collection on the job's thread would destroy Qt objects there, so the window's thread does it instead.
        gc.disable()
        self._with_threads.add(self)
        self._collector.start()
        self._thread = threading.Thread(target=self._run, args=(job, self._stop, self._thread), daemon=True)
        self._thread.start()
        self.running_changed.emit(True)

    def stop(self) -> None:
        """Ask the job to end with what it has."""
        if self._stop is not None:
            self._stop.set()

    def abandon(self) -> None:
        """Stop the job, wait for it, and deliver nothing."""
        self._disown()
        if self._thread is not None:
            self._thread.join()
        self._resume_collection()

    def _disown(self) -> None:
        if self._stop is not None:
            self._stop.set()
            self._stop = None
            self.running_changed.emit(False)

    def _resume_collection(self) -> None:
        self._collector.stop()
        self._with_threads.discard(self)
        if not self._with_threads:
            gc.enable()

    def _run(self, job: Job, stop: threading.Event, predecessor: threading.Thread | None) -> None:
        if predecessor is not None:
            predecessor.join()
        try:
            outcome = job(lambda progress: self._reported.emit(stop, progress), stop.is_set)
        except BaseException as error:
            self._ended.emit(stop, error, False)
        else:
            self._ended.emit(stop, outcome, True)

    def _deliver_progress(self, stop: threading.Event, progress: object) -> None:
        if stop is self._stop:
            self.progressed.emit(progress)

    def _deliver_outcome(self, stop: threading.Event, outcome: object, succeeded: bool) -> None:
        if stop is not self._stop:
            return
        self._stop = None
        self._resume_collection()
        (self.finished if succeeded else self.failed).emit(outcome)
        # A receiver may have started the next job.
        if not self.is_running:
            self.running_changed.emit(False)
