"""Any sequence of edits, made with keys and clicks on any pages, can be undone and redone step by step."""

import copy
import random

import pytest
from PySide6.QtWidgets import QApplication, QInputDialog, QMessageBox, QStackedWidget

from model.case.resolution import ALL
from model.case.schema import COLUMNS, TABLE_OF, TABLES
from tests.support.cases import small_case
from tests.support.editing import (
    FAIL_ON_QT_WARNINGS,
    click,
    document_of,
    in_next_dialog,
    paste,
    press,
    regain_focus,
    select,
    show,
    type_text,
    watch_model,
)
from ui.editors.pages import editor_page

pytestmark = FAIL_ON_QT_WARNINGS

LISTS = [name for name, table in TABLES.items() if table.is_list]
OTHERS = [name for name in TABLES if name not in (*LISTS, "recipes", "transfers")]
OF_THEIR_OWN = ["products", "crews", "recipes", "transfers"]


def agree(dialog):
    if isinstance(dialog, QMessageBox):
        click(next(each for each in dialog.buttons() if each.text() == "Delete"))
    else:
        if isinstance(dialog, QInputDialog):
            dialog.setTextValue("7.5")
        dialog.accept()


def edit_at_random(rng, page):
    def cell():
        return rng.randrange(page.sheet.rowCount()), rng.randrange(page.sheet.columnCount())

    def text():
        return rng.choice([str(rng.randrange(99)), str(rng.randrange(99)), "0.1", "-3", "x", ""])

    width = rng.randint(1, 2)
    controls = [
        *getattr(page, "buttons", {}).values(),
        *(page.key_bar.boxes.values() if hasattr(page, "key_bar") else ()),
    ]
    edits = [
        lambda: type_text(text() + "\n"),
        lambda: paste("".join("\t".join(text() for _ in range(width)) + "\n" for _ in range(rng.randint(1, 3)))),
        lambda: press(rng.choice(["Del", "Ctrl+X", "Ctrl+D", "Ctrl+R", "Ctrl+Shift+P"])),
    ]
    if controls:
        edits.append(lambda: click(rng.choice(controls)))
    if not page.sheet.rowCount():
        # No lane yet, or no crew left.
        click(getattr(page, "add_button", page.grid))
        return
    first = cell()
    select(page, first, rng.choice([first, cell()]))
    in_next_dialog(agree)
    rng.choice(edits)()
    QApplication.processEvents()
    regain_focus(page.window())
    page.setFocus()
    press("Esc")


@pytest.mark.parametrize("seed", range(4))
def test_any_edits_undone_restore_the_case(qtbot, seed):
    rng = random.Random(seed)
    document = document_of(small_case(products=2, plants=2, rivals=1, machines=1, levels=2, periods=3, scenarios=2))
    stack = QStackedWidget()
    for name in [*rng.sample(LISTS, 2), *rng.sample(OTHERS, 3), OF_THEIR_OWN[seed]]:
        stack.addWidget(page := editor_page(document, name))
        watch_model(page.sheet)
    show(qtbot, stack)
    history = [copy.deepcopy(document.case)]
    for _ in range(50):
        stack.setCurrentIndex(rng.randrange(stack.count()))
        edit_at_random(rng, stack.currentWidget())
        if document.case != history[-1]:
            history.append(copy.deepcopy(document.case))
            assert document.undo_stack.undoText()
        assert document.undo_stack.count() == len(history) - 1
        for parameter in COLUMNS:
            allowed = [{ALL, *document.case.names[key]} for key in TABLE_OF[parameter].keys]
            assert all(all(map(set.__contains__, allowed, key)) for key in document.case.entries[parameter])
            assert not document.case.resolved(parameter).conflicts

    assert len(history) > 10
    for expected in history[-2::-1]:
        document.undo_stack.undo()
        assert document.case == expected
    for expected in history[1:]:
        document.undo_stack.redo()
        assert document.case == expected
