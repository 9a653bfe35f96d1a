"""Asks where a file should go, and writes it there until it works or the planner gives up."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from os.path import lexists
from pathlib import Path

from PySide6.QtCore import QCoreApplication, QSettings, QStandardPaths, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QFileDialog, QWidget

from model.files.atomic import WriteError
from ui.widgets.questions import ask

_FOLDER_KEY = "transfer/folder"


@contextmanager
def busy_cursor() -> Iterator[None]:
    QGuiApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
    try:
        yield
    finally:
        QGuiApplication.restoreOverrideCursor()


def last_folder() -> Path:
    """Where the planner last imported from or exported to."""
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    return Path(str(QSettings().value(_FOLDER_KEY, documents)))


def remember_folder(folder: Path) -> None:
    QSettings().setValue(_FOLDER_KEY, str(folder))


def ask_where_to_save(parent: QWidget, caption: str, suggestion: Path, kinds: Mapping[str, str]) -> Path | None:
    """`kinds` gives the suffix of each file filter. The path that is returned ends in one of them."""
    chosen, kind = QFileDialog.getSaveFileName(parent, caption, str(suggestion), ";;".join(kinds))
    if not chosen:
        return None
    if Path(chosen).suffix.lower() in kinds.values():
        return Path(chosen)
    # The dialog asked about replacing the name as it was typed, not this one.
    path = Path(chosen + kinds.get(kind, next(iter(kinds.values()))))
    return path if not lexists(path) or may_replace(parent, path) else None


def may_replace(parent: QWidget, path: Path, explanation: str = "") -> bool:
    question = QCoreApplication.translate("Saving", "“{name}” already exists. Replace it?").format(name=path.name)
    return ask(parent, question, explanation, drastic=QCoreApplication.translate("Saving", "&Replace")) is not None


def written_with_retry(parent: QWidget, write: Callable[[], object]) -> bool:
    """Whether `write` succeeded. A file that Excel holds open can be closed there, and tried again."""
    while True:
        try:
            with busy_cursor():
                write()
        except WriteError as error:
            heading = QCoreApplication.translate("Saving", "Nothing was written, and your earlier files are unchanged.")
            if ask(parent, heading, str(error), safe=QCoreApplication.translate("Saving", "&Try again")) is None:
                return False
        else:
            return True
