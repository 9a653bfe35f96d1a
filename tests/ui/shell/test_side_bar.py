import pytest
from PySide6.QtCore import Qt

from model.case.schema import TABLES
from tests.support.cases import small_case
from tests.support.editing import click, cursor
from tests.support.window import go_to, shortcut


def mark(entry):
    assert entry.icon(1).isNull() == (entry.toolTip(1) == "")
    return entry.toolTip(1)


def test_only_the_start_page_is_open_before_there_is_a_case(desk):
    entries = desk.window().side_bar.entries
    assert [name for name, entry in entries.items() if entry.flags() & Qt.ItemFlag.ItemIsEnabled] == ["start"]


def listed(window):
    entries = window.side_bar.entries
    return [name for name, entry in entries.items() if not entry.isHidden() and "/" not in name][1:]


def test_a_simple_company_has_few_pages(desk):
    window = desk.window(small_case(forecast=5, wage=100, unit_cost=2, initial_stock=3))
    assert listed(window) == [
        "products",
        "plants",
        "crews",
        "forecast",
        "price_bounds",
        "scenarios",
        "questions",
        "settings",
    ]
    assert window.side_bar.entries["wages"].parent().isHidden()
    click(go_to(window, "forecast").periods_button)
    assert window.pages.current.id == "periods"


def test_every_table_has_a_page_that_is_built_when_it_is_chosen(desk):
    window = desk.window(small_case())
    assert window.pages.count() == 2
    for name in TABLES:
        tables = go_to(window, "questions").tables
        tables.setCurrentIndex(tables.findData(name))
        tables.activated.emit(tables.currentIndex())
        assert (window.pages.current.id, name in listed(window)) == (name, True)
    assert window.pages.count() == len(TABLES) + 2


def test_a_question_brings_in_its_pages_and_columns(desk):
    window = desk.window(small_case(forecast=5))
    before, width = listed(window), go_to(window, "crews").sheet.columnCount()
    boxes = go_to(window, "questions").boxes
    for topic in ("overtime", "materials"):
        click(boxes[topic])
    assert set(listed(window)) - set(before) == {"recipes", "purchases"}
    click(boxes["materials"])
    assert (listed(window), go_to(window, "crews").sheet.columnCount()) == (before, width + 2)


def test_a_table_that_says_more_than_its_sheet_is_listed(desk):
    window = desk.window(small_case(periods=2, wage={("*", "*", "period 2", "*"): 5}))
    assert "wages" in listed(window)


def test_a_page_with_problems_is_marked_and_so_is_its_heading(desk):
    window = desk.window(small_case(wage=-1, bought_cost=5, unit_cost={("product 1", "*", "*", "*", "*"): -1}))
    entries = window.side_bar.entries
    assert [mark(entries[name]) for name in ("wages", "subcontracting", "market")] == ["Has errors", "Has warnings", ""]
    assert [mark(entry) for entry in (entries["wages"].parent(), entries["products"])] == ["Has errors"] * 2
    assert {"wages", "subcontracting"} <= set(listed(window))
    assert window.status.problems.text() == "2 errors, 1 warning"

    window.document.edit("Mend", small_case())
    assert {mark(entry) for entry in entries.values()} == {""}
    assert window.status.problems.text() == "No problems"


def test_a_link_leads_to_the_sheet_that_has_the_cell_and_on_to_its_table(desk):
    window = desk.window(small_case(products=2, plants=2))
    key = ("product 2", "plant 2")
    window.reveal("initial_stock", "units", key)
    page = window.pages.currentWidget()
    assert (window.pages.current.id, page.sheet.address(*cursor(page))[1]) == ("products", key)
    click(page.detail_button)
    page = window.pages.currentWidget()
    assert (window.pages.current.id, page.sheet.address(*cursor(page))[1]) == ("initial_stock", key)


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
    go_to(window, "periods")
    shortcut(window, "Ctrl+PgDown")
    assert window.pages.current.id == "curves"
    shortcut(window, "Down")
    assert window.pages.current.id == "price_bounds"
    shortcut(window, "F6")
    assert window.pages.currentWidget().grid.hasFocus()
    shortcut(window, "Ctrl+PgUp")
    assert window.pages.current.id == "curves"
    assert window.pages.currentWidget().grid.hasFocus()
    shortcut(window, "F6")
    assert window.side_bar.hasFocus()
