from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLabel

from ui.widgets.questions import ask


def test_neither_line_of_a_question_is_read_as_markup(desk):
    formats = []

    def look(box):
        formats.extend(label.textFormat() for label in box.findChildren(QLabel) if "<b>" in label.text())
        box.reject()

    desk.expect(look)
    assert ask(desk.window(), "<b>x</b>", "<b>y</b>", safe="Yes") is None
    assert formats == [Qt.TextFormat.PlainText] * 2


def test_enter_never_gives_the_drastic_answer(desk):
    desk.expect(*[lambda box: QTest.keyClick(box, Qt.Key.Key_Return)] * 2)
    window = desk.window()
    assert ask(window, "Sure?", "", drastic="Delete") is None
    assert ask(window, "Sure?", "", safe="Keep", drastic="Delete") == "Keep"
