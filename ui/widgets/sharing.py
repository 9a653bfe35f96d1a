"""Copy and save, offered in the same way by every table and plot."""

from collections.abc import Callable

from PySide6.QtCore import QCoreApplication, QEvent, QObject, Qt
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QMenu, QPushButton, QWidget

from model.files.atomic import write_file
from model.text.names import file_name
from ui.widgets.saving import ask_where_to_save, last_folder, remember_folder, written_with_retry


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
        is_copy = isinstance(event, QKeyEvent) and event.matches(QKeySequence.StandardKey.Copy)
        if is_copy and event.type() == QEvent.Type.KeyPress:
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


def save_as(parent: QWidget, name: str, kind: str, suffix: str, content: Callable[[], bytes]) -> None:
    """`kind` is what the file is called in words."""
    caption = QCoreApplication.translate("Sharing", "Save as")
    path = ask_where_to_save(
        parent, caption, last_folder() / (file_name(name) + suffix), {f"{kind} (*{suffix})": suffix}
    )
    if path is not None and written_with_retry(parent, lambda: write_file(path, content())):
        remember_folder(path.parent)
