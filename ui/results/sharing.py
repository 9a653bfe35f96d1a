"""Copy and save, offered in the same way by every table and plot."""

import re
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QCoreApplication, QEvent, QObject, QSettings, Qt
from PySide6.QtGui import QAction, QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QFileDialog, QMenu, QMessageBox, QPushButton, QWidget

from model.files.atomic import WriteError, write_file
from ui.shell.questions import message_box

_FOLDER = "results/folder"


class Sharing(QObject):
    """Gives a widget a context menu and Ctrl+C."""

    def __init__(
        self, widget: QWidget, copy_label: str, copy: Callable[[], None], save_label: str, save: Callable[[], None]
    ) -> None:
        super().__init__(widget)
        self._widget = widget
        self._copy = self._action(copy_label, copy)
        self._save = self._action(save_label, save)
        widget.addActions([self._copy, self._save])
        widget.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        widget.installEventFilter(self)

    def add(self, label: str, command: Callable[[], None]) -> None:
        self._widget.insertAction(self._save, self._action(label, command))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        is_press = isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress
        if is_press and isinstance(event, QKeyEvent) and event.matches(QKeySequence.StandardKey.Copy):
            self._copy.trigger()
            return True
        return False

    def _action(self, label: str, command: Callable[[], None]) -> QAction:
        action = QAction(label, self)
        action.triggered.connect(command)
        return action


def sharing_button(*widgets: QWidget) -> QPushButton:
    """The context menus of these plots and tables, for a planner who does not think of a right click."""
    button = QPushButton(QCoreApplication.translate("Sharing", "Copy or save"))
    menu = QMenu(button)
    for widget in widgets:
        menu.addSeparator()
        menu.addActions(widget.actions())
    button.setMenu(menu)
    return button


def save_as(parent: QWidget, name: str, kind: str, suffix: str, content: Callable[[], bytes]) -> Path | None:
    """Ask where, and write. None if the planner gave up."""
    settings = QSettings()
    stem = re.sub(r'[\x00-\x1f<>:"/\\|?*\u200e\u2068\u2069]+', " ", name).strip(" .")[:100] or kind
    dialog = QFileDialog(parent, QCoreApplication.translate("Sharing", "Save as"), str(settings.value(_FOLDER, "")))
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setNameFilter(f"{kind} (*{suffix})")
    dialog.setDefaultSuffix(suffix)
    dialog.selectFile(stem + suffix)
    chosen = dialog.selectedFiles() if dialog.exec() else []
    dialog.deleteLater()
    if not chosen:
        return None
    path = Path(chosen[0])
    settings.setValue(_FOLDER, str(path.parent))
    QGuiApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
    try:
        data = content()
    finally:
        QGuiApplication.restoreOverrideCursor()
    while True:
        try:
            write_file(path, data)
        except WriteError as error:
            if not _wants_retry(parent, error):
                return None
        else:
            return path


def _wants_retry(parent: QWidget, error: WriteError) -> bool:
    box = message_box(parent, QMessageBox.Icon.Warning, str(error), "")
    box.setStandardButtons(QMessageBox.StandardButton.Retry | QMessageBox.StandardButton.Cancel)
    answer = box.exec()
    box.deleteLater()
    return answer == QMessageBox.StandardButton.Retry
