"""Keeps a copy of unsaved work, and finds the copies that a crash left behind."""

import json
import logging
import uuid
from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict, dataclass
from datetime import datetime
from pathlib import Path
from typing import Self

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from model.files.project.project_file import write_project
from model.plan.project import Project
from ui.document import Document
from ui.shell.user_folder import user_folder
from ui.worker import Worker

AUTOSAVE_SECONDS = 5


@dataclass(frozen=True)
class Origin:
    """Where the open project came from."""

    title: str = ""
    source: str = ""
    """The path or example that was opened; empty for a new case."""
    fingerprint: str = ""
    """Of the project file as it was last read or written; empty if `source` is not a project file."""


class RecoveryCopy:
    """A project file and a note of its origin, locked for as long as the window that writes them lives."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._note = path.with_suffix(".json")
        self._lock = QLockFile(str(path.with_suffix(".lock")))
        # A lock is stale only when its process has ended, however old it is.
        self._lock.setStaleLockTime(0)

    @classmethod
    def new(cls) -> Self:
        return cls(_folder() / f"{uuid.uuid4().hex}.firstmove")

    @property
    def origin(self) -> Origin:
        try:
            return Origin(**json.loads(self._note.read_text(encoding="utf-8")))
        except (OSError, ValueError, TypeError):
            return Origin()

    def claim(self) -> bool:
        """Take a copy that no living window holds."""
        if self._lock.tryLock(0) and not self.path.exists():
            self.release()
        return self._lock.isLocked()

    def release(self) -> None:
        self._lock.unlock()

    def write(self, project: Project, origin: Origin) -> None:
        self.path.parent.mkdir(parents=True, exist_ok=True)
        if not self._lock.isLocked():
            self._lock.tryLock(0)
        self._note.write_text(json.dumps(asdict(origin)), encoding="utf-8")
        write_project(project, self.path)

    def delete(self) -> None:
        # With whatever an interrupted write left beside it.
        for file in self.path.parent.glob(f"*{self.path.stem}*"):
            if file.suffix != ".lock":
                with suppress(OSError):
                    file.unlink()
        self.release()


def abandoned_copies() -> list[tuple[RecoveryCopy, datetime]]:
    """The copies of windows that are gone and when each was written, newest first."""
    found = []
    for copy in map(RecoveryCopy, _folder().glob("[!.~]*.firstmove")):
        if copy.claim():
            found.append((copy, datetime.fromtimestamp(copy.path.stat().st_mtime)))
            copy.release()
    return sorted(found, key=lambda pair: pair[1], reverse=True)


class Autosave(QObject):
    """Writes the copy a few seconds after a change, and deletes it when nothing is unsaved."""

    failed = Signal(str)
    written = Signal()

    def __init__(self, document: Document, origin: Callable[[], Origin], parent: QObject) -> None:
        super().__init__(parent)
        self._document, self._origin = document, origin
        self._copy = RecoveryCopy.new()
        self._writer = Worker(self)
        self._writer.finished.connect(self.written)
        self._writer.failed.connect(self._report)
        self.timer = QTimer(self, singleShot=True, interval=AUTOSAVE_SECONDS * 1000)
        self.timer.timeout.connect(self._write_in_background)
        document.case_changed.connect(self._schedule)
        document.plans_changed.connect(self._schedule)

    def write_now(self) -> bool:
        """Whether all work is now on disk."""
        self._wait()
        try:
            if self._document.is_modified:
                self._copy.write(self._document.project, self._origin())
        except Exception as error:
            self._report(error)
            return False
        return True

    def continue_in(self, copy: RecoveryCopy) -> None:
        """Go on writing to a claimed copy, so that recovered work is never without one."""
        self.discard()
        self._copy = copy

    def discard(self) -> None:
        self._wait()
        self._copy.delete()

    def _wait(self) -> None:
        self.timer.stop()
        self._writer.abandon()

    def _schedule(self) -> None:
        # Not restarted, or steady typing would put the copy off for ever.
        if not self.timer.isActive():
            self.timer.start()

    def _write_in_background(self) -> None:
        if not self._document.is_modified:
            self.discard()
            return
        copy, project, origin = self._copy, self._document.project, self._origin()
        self._writer.start(lambda _on_progress, _should_stop: copy.write(project, origin))

    def _report(self, error: BaseException) -> None:
        logging.getLogger(__name__).error("The recovery copy was not written", exc_info=error)
        self.failed.emit(str(error))


def _folder() -> Path:
    return user_folder() / "recovery"
