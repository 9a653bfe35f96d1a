import pytest
from PySide6.QtCore import Qt

from model.case.schema import TABLES
from tests.support.cases import small_case
from tests.support.window import go_to, shortcut


def mark(entry):
    assert entry.icon(1).isNull() == (entry.toolTip(1) == "")
    return entry.toolTip(1)


def test_only_the_start_page_is_open_before_there_is_a_case(desk):
    entries = desk.window().side_bar.entries
    assert [name for name, entry in entries.items() if entry.flags() & Qt.ItemFlag.ItemIsEnabled] == ["start"]


def test_every_table_has_a_page_that_is_built_when_it_is_chosen(desk):
    window = desk.window(small_case())
    assert window.pages.count() == 2
    for name in (*TABLES, "settings"):
        assert go_to(window, name).isVisible()
    assert window.pages.count() == len(TABLES) + 2


def test_a_table_with_problems_is_marked_and_so_is_its_heading(desk):
    window = desk.window(small_case(wage=-1, bought_cost=5))
    entries = window.side_bar.entries
    assert [mark(entries[name]) for name in ("wages", "subcontracting", "market")] == ["Has errors", "Has warnings", ""]
    assert mark(entries["wages"].parent()) == "Has errors"
    assert window.status.problems.text() == "1 error, 1 warning"

    window.document.edit("Mend", small_case())
    assert {mark(entry) for entry in entries.values()} == {""}
    assert window.status.problems.text() == "No problems"


def test_optional_tables_show_whether_they_are_in_use(desk):
    entries = desk.window(small_case(initial_stock=5)).side_bar.entries
    assert (mark(entries["initial_stock"]), mark(entries["backlog"])) == ("In use", "")
    assert entries["backlog"].parent().text(0) == "Optional (1 in use)"


@pytest.mark.parametrize("fitting", [["Plan"], ["Market", "Plan"], ["Company", "Market", "Plan"]])
def test_a_section_that_opens_by_itself_makes_room(desk, fitting):
    window = desk.window(small_case())
    bar = window.side_bar
    # Measured, because the rows are as high as the system's font makes them.
    bar.set_open_sections(fitting)
    bar.setFixedHeight(bar.viewportSizeHint().height())
    bar.set_open_sections(["Company", "Market"])
    window.pages.show_page("plan/overview")
    assert bar.open_sections() == fitting


def test_the_keyboard_turns_pages_and_moves_between_side_bar_and_grid(desk):
    window = desk.window(small_case())
    go_to(window, "initial_workforce")
    shortcut(window, "Ctrl+PgDown")
    assert window.pages.current.id == "rivals"
    shortcut(window, "Down")
    assert window.pages.current.id == "market"
    shortcut(window, "F6")
    assert window.pages.currentWidget().grid.hasFocus()
    shortcut(window, "Ctrl+PgUp")
    assert window.pages.current.id == "rivals"
    assert window.pages.currentWidget().grid.hasFocus()
    shortcut(window, "F6")
    assert window.side_bar.hasFocus()
