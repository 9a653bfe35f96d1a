"""The Edit menu's commands, which act on whatever has the focus."""

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QApplication, QMenu, QMenuBar, QWidget

from ui.widgets.grid.commands import COMMANDS, Command
from ui.widgets.grid.view import GridView

_CLIPBOARD = ("cut", "copy", "paste")
"""Text boxes and read-only tables have methods of these names too."""


class EditActions(QObject):
    """`actions` holds them by name, in menu order."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.actions: dict[str, QAction] = {}
        self._target: QWidget | None = None
        for command in COMMANDS:
            action = self.actions[command.name] = command.action(self)
            action.triggered.connect(lambda _=False, command=command: self._run(command))
        self.actions["select_all"] = QAction(self.tr("Select &all"), self)
        self.actions["select_all"].setShortcut(QKeySequence.StandardKey.SelectAll)
        self.actions["select_all"].triggered.connect(lambda: self._call("selectAll"))
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._follow_focus)
        self._follow_focus(None, application.focusWidget())

    def add_to(self, menu: QMenu) -> None:
        for name, action in self.actions.items():
            if name in ("fill_down", "select_all"):
                menu.addSeparator()
            menu.addAction(action)

    def _follow_focus(self, _: QWidget | None, focused: QWidget | None) -> None:
        if isinstance(focused, QMenu | QMenuBar):
            return
        self._target = focused
        for name, action in self.actions.items():
            action.setEnabled(isinstance(focused, GridView) or (name in _CLIPBOARD and hasattr(focused, name)))
        self.actions["select_all"].setEnabled(hasattr(focused, "selectAll"))

    def _run(self, command: Command) -> None:
        if isinstance(self._target, GridView):
            self._target.run(command)
        else:
            self._call(command.name)

    def _call(self, method: str) -> None:
        getattr(self._target, method)()
