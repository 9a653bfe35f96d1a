"""Drives the main window as a planner does."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QFileDialog, QLabel, QLineEdit, QWidget

from model.files.project.project_file import write_project
from model.plan.project import Project
from tests.support.editing import press
from ui.window import MainWindow

# Only ever reached by a test that fails.
PATIENCE = 180_000


class Desk:
    """Opens windows and answers their dialogs. A dialog that no test expects is cancelled, and fails the test."""

    def __init__(self, qtbot, folder):
        self._qtbot, self.folder = qtbot, folder
        self._windows, self._answers, self._faults, self._answering = [], [], [], set()
        self.asked = []
        """The words of each dialog that was answered."""
        self._timer = QTimer(interval=5)
        self._timer.timeout.connect(self._answer)
        self._timer.start()

    def window(self, case=None):
        """With `case`, it has that open from work.firstmove."""
        window = MainWindow()
        self._windows.append(window)
        window.show()
        activate(window)
        if case is not None:
            write_project(Project(case), self.folder / "work.firstmove")
            assert window.files.open(str(self.folder / "work.firstmove"))
        return window

    def expect(self, *answers):
        """For each coming dialog: the label of a button, a path to type, or a function of the dialog."""
        self._answers += answers

    def wait_for_answers(self):
        self._qtbot.waitUntil(lambda: not self._answers, timeout=PATIENCE)

    def wait_until_idle(self, window):
        self._qtbot.waitUntil(lambda: not window.worker.is_running, timeout=PATIENCE)

    def clear_away(self):
        self._timer.stop()
        for window in self._windows:
            window.worker.abandon()
            window.files.autosave.discard()
            window.hide()
            window.deleteLater()
        assert not self._faults
        assert not self._answers, "a dialog that was expected never came"

    def _answer(self):
        dialog = QApplication.activeModalWidget()
        if dialog is not None and dialog not in self._answering:
            self._answering.add(dialog)
            # Apart from this timer, which must go on running if the answer opens another dialog.
            QTimer.singleShot(0, lambda: self._respond(dialog))

    def _respond(self, dialog):
        self.asked.append(words_in(dialog))
        try:
            assert self._answers, f"unexpected dialog: {self.asked[-1]}"
            answer = self._answers.pop(0)
            if callable(answer):
                answer(dialog)
            elif isinstance(dialog, QFileDialog) and answer != "Cancel":
                dialog.findChild(QLineEdit, "fileNameEdit").setText(str(answer))
                dialog.accept()
            else:
                click_on(dialog, answer)
        except Exception as fault:
            self._faults.append(fault)
            dialog.reject()


def activate(window):
    """No window manager hands the focus back when a dialog closes."""
    window.activateWindow()
    assert QTest.qWaitForWindowActive(window)


def shortcut(window, keys):
    activate(window)
    if QApplication.focusWidget() is None:
        window.side_bar.setFocus()
    press(keys)


def click_on(parent, label):
    """Click the one visible button that reads `label`."""
    QApplication.processEvents()
    [button] = [
        button
        for button in parent.findChildren(QAbstractButton)
        if button.isVisible() and label in (button.text().replace("&", ""), button.accessibleName())
    ]
    assert button.isEnabled()
    QTest.mouseClick(button, Qt.MouseButton.LeftButton)


def go_to(window, page_id):
    """Click the page in the side bar, and first its heading if that is closed."""
    bar, entry = window.side_bar, window.side_bar.entries[page_id]
    closed = [entry.parent()] if entry.parent() and not entry.parent().isExpanded() else []
    for item in (*closed, entry):
        bar.scrollToItem(item)
        QTest.mouseClick(bar.viewport(), Qt.MouseButton.LeftButton, pos=bar.visualItemRect(item).center())
    assert window.pages.current.id == page_id
    return window.pages.currentWidget()


def words_in(widget: QWidget):
    return "\n".join(label.text() for label in widget.findChildren(QLabel) if label.isVisible())


def rename(window, name):
    """An edit that is easy to recognise."""
    window.document.edit("Rename", window.document.case.with_settings(name=name))
