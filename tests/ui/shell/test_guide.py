import re

import pytest
from PySide6.QtCore import QUrl

from tests.support.cases import small_case
from tests.support.window import go_to, shortcut
from ui.shell.guide import GUIDE_PAGES, anchor_of, guide_file


def anchors_in(file):
    return {"", *map(anchor_of, re.findall(r"(?m)^#+ (.+)", file.read_text(encoding="utf-8")))}


def test_f1_opens_the_guide_at_the_current_page(desk):
    window = desk.window(small_case())
    go_to(window, "plan/compare")
    shortcut(window, "F1")
    guide = window.guide
    assert guide.isVisible()
    assert guide.contents.currentRow() == GUIDE_PAGES.index("plans")
    assert guide.browser.textCursor().block().text() == "Compare"
    assert guide.browser.viewport().rect().contains(guide.browser.cursorRect())


def test_links_lead_within_the_docs_and_nowhere_else(desk):
    window = desk.window()
    shortcut(window, "F1")
    window.guide.browser.anchorClicked.emit(QUrl("projects.md#after-a-crash"))
    assert window.guide.browser.textCursor().block().text() == "After a crash"
    window.guide.browser.anchorClicked.emit(QUrl("other-scheme:start.md"))
    assert window.guide.shown_file.name == "projects.md"


def test_every_page_points_at_a_section_that_exists(desk):
    for page in desk.window().pages.catalogue.values():
        name, _, anchor = page.guide.partition("#")
        assert anchor in anchors_in(guide_file(name)), page.id


@pytest.mark.parametrize("name", GUIDE_PAGES)
def test_the_guide_has_no_broken_link(name):
    file = guide_file(name)
    for path, anchor in re.findall(r"\]\(([^):#]*\.md|)#?([\w-]*)\)", file.read_text(encoding="utf-8")):
        assert anchor in anchors_in(file.parent / path if path else file)
