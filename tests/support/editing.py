"""Drives the editors as a planner does: with keys, clicks and the clipboard."""

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QGuiApplication, QKeySequence
from PySide6.QtTest import QAbstractItemModelTester, QTest
from PySide6.QtWidgets import QApplication

from model.plan.project import Project
from ui.document import Document
from ui.editors.pages import editor_page

# The offscreen platform warns of each thing that it cannot do with a window.
FAIL_ON_QT_WARNINGS = [pytest.mark.qt_log_level_fail("WARNING"), pytest.mark.qt_log_ignore("This plugin does not")]


def document_of(case):
    document = Document()
    document.load(Project(case))
    return document


def show(qtbot, widget, size=(1150, 640)):
    qtbot.addWidget(widget)
    widget.resize(*size)
    with qtbot.waitActive(widget):
        widget.show()
        widget.activateWindow()
    return widget


def open_page(qtbot, case, name):
    page = show(qtbot, editor_page(document_of(case), name))
    page.setFocus()
    return page


def watch_model(model):
    """Qt's model tester; what it finds fails a test that has the marks above."""
    return QAbstractItemModelTester(model, QAbstractItemModelTester.FailureReportingMode.Warning, model)


def press(*shortcuts):
    for shortcut in shortcuts:
        combination = QKeySequence(shortcut)[0]
        QTest.keyClick(QApplication.focusWidget(), combination.key(), combination.keyboardModifiers())


def type_text(text):
    """A newline is Enter. Each key goes to whatever has the focus by then."""
    for character in text:
        if character in "\n\t":
            press("Return" if character == "\n" else "Tab")
        else:
            QTest.keyClick(QApplication.focusWidget(), character)


def click(widget):
    spot = widget.rect().center()
    # A tick box answers only on its box and its words.
    spot.setX(min(spot.x(), 10))
    QTest.mouseClick(widget, Qt.MouseButton.LeftButton, pos=spot)


def click_cell(page, row, column, modifier=Qt.KeyboardModifier.NoModifier):
    index = page.sheet.index(row, column)
    page.grid.scrollTo(index)
    page.grid.setFocus()
    QTest.mouseClick(page.grid.viewport(), Qt.MouseButton.LeftButton, modifier, page.grid.visualRect(index).center())


def select(page, first, last):
    click_cell(page, *first)
    click_cell(page, *last, Qt.KeyboardModifier.ShiftModifier)


def paste(text):
    QGuiApplication.clipboard().setText(text)
    press("Ctrl+V")


def cursor(page):
    return page.grid.currentIndex().row(), page.grid.currentIndex().column()


def shown(page):
    """The grid as text, with what is not typed in brackets."""
    sheet = page.sheet
    rows = [[sheet.cell(row, column) for column in range(sheet.columnCount())] for row in range(sheet.rowCount())]
    return [[cell.text if cell.is_typed else f"({cell.text})" for cell in row] for row in rows]


def notice(page):
    return page.notice.label.text() if page.notice.isVisible() else ""


def in_next_dialog(respond):
    """Call `respond` with the next modal dialog. The list that is returned then holds its answer."""
    answers = []

    def run():
        if dialog := QApplication.activeModalWidget():
            try:
                answers.append(respond(dialog))
            finally:
                if dialog.isVisible():
                    dialog.reject()

    QTimer.singleShot(0, run)
    return answers


def regain_focus(page):
    """No window manager hands the focus back when a dialog closes."""
    page.activateWindow()
    assert QTest.qWaitForWindowActive(page)
    page.setFocus()
