"""Plays the planner's part in a series of modal dialogs."""

from contextlib import contextmanager

from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication


@contextmanager
def answering(*responses):
    """Calls each response with the next dialog to open. Fails if there are more dialogs, or fewer."""
    waiting, failures, answered = list(responses), [], []

    def look():
        dialog = QApplication.activeModalWidget()
        if dialog is None or any(dialog is each for each in answered):
            return
        answered.append(dialog)
        # From a timer of its own, since a response may open the next dialog, and this timer must then go on.
        QTimer.singleShot(0, lambda: respond(dialog))

    def respond(dialog):
        try:
            assert waiting, f"an unexpected {type(dialog).__name__}"
            waiting.pop(0)(dialog)
        except BaseException as failure:
            failures.append(failure)
        if dialog.isVisible():
            dialog.reject()

    timer = QTimer(interval=1)
    timer.timeout.connect(look)
    timer.start()
    try:
        yield
    finally:
        timer.stop()
    if failures:
        raise failures[0]
    assert not waiting, "a dialog did not open"


def press_button(dialog, label):
    (button,) = (
        each for each in dialog.findChildren(QAbstractButton) if each.text().replace("&", "").startswith(label)
    )
    assert button.isEnabled()
    spot = button.rect().center()
    spot.setX(min(spot.x(), 10))
    QTest.mouseClick(button, Qt.MouseButton.LeftButton, pos=spot)


def pressing(label):
    return lambda dialog: press_button(dialog, label)


def choose(box, label):
    """Picks from a drop-down list with the arrow keys."""
    wanted = box.findText(label, Qt.MatchFlag.MatchStartsWith)
    assert wanted >= 0
    for _ in range(abs(wanted - box.currentIndex())):
        QTest.keyClick(box, Qt.Key.Key_Down if wanted > box.currentIndex() else Qt.Key.Key_Up)
