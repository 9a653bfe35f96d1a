"""The files and folders that were opened last. All of a user's windows share the list."""

from pathlib import Path

from PySide6.QtCore import QObject, QSettings, Signal

_KEY = "recent"
_MOST = 8


class RecentFiles(QObject):
    changed = Signal()

    def paths(self) -> list[Path]:
        """Newest first. Whether they still exist is not asked, since a lost network drive can take long to say."""
        return [Path(text) for text in stored_list(_KEY)]

    def add(self, path: Path) -> None:
        self._store([path, *(other for other in self.paths() if other != path)][:_MOST])

    def clear(self) -> None:
        self._store([])

    def _store(self, paths: list[Path]) -> None:
        QSettings().setValue(_KEY, [str(path) for path in paths])
        self.changed.emit()


def stored_list(key: str) -> list[str]:
    """QSettings gives back a list of one as a string, and an empty one as None."""
    value = QSettings().value(key)
    return [text for text in (value if isinstance(value, list) else [value]) if isinstance(text, str) and text]
