import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication

from model.case.case import Case
from model.case.dimensions import LISTS, Dimension
from model.case.resolution import ALL
from tests.support.cases import small_case
from tests.support.editing import (
    FAIL_ON_QT_WARNINGS,
    click,
    click_cell,
    cursor,
    in_next_dialog,
    notice,
    open_page,
    paste,
    press,
    type_text,
    watch_model,
)

pytestmark = FAIL_ON_QT_WARNINGS


@pytest.fixture
def page(qtbot):
    case = small_case(products=2, demand={("product 1", ALL, ALL): 10, ("product 2", ALL, ALL): 20})
    page = open_page(qtbot, case, "products")
    watch_model(page.sheet)
    return page


def demand(page):
    case = page.document.case
    return list(zip(case.names[Dimension.PRODUCT], case.values("demand").ravel().tolist(), strict=True))


@pytest.mark.parametrize("dimension", LISTS)
def test_a_list_is_typed_from_nothing(qtbot, dimension):
    page = open_page(qtbot, Case(), dimension.list_name)
    watch_model(page.sheet)
    type_text("North\nSouth\n")
    assert page.document.case.names[dimension] == ("North", "South")
    assert page.document.undo_stack.undoText() == f"Add {dimension.label.lower()} “South”"


def test_typing_over_a_name_renames_it_everywhere(page):
    type_text("<b>R&D</b>\n")
    assert demand(page) == [("<b>R&D</b>", 10), ("product 2", 20)]
    assert "&lt;b&gt;" in page.sheet.index(0, 2).data(Qt.ItemDataRole.ToolTipRole)


def test_add_suggests_the_next_name_ready_to_be_typed_over(page):
    click(page.buttons["add"])
    assert page.grid.editor.selectedText() == "product 3"
    type_text("Pens\n")
    assert page.sheet.names == ("product 1", "product 2", "Pens")


def test_duplicating_copies_the_figures(page):
    click(page.buttons["duplicate"])
    type_text("Copy\n")
    assert demand(page) == [("product 1", 10), ("Copy", 10), ("product 2", 20)]


def test_undo_closes_the_cell_that_is_open_so_that_no_other_name_is_typed_over(page):
    click(page.buttons["duplicate"])
    type_text("Co")
    page.document.undo_stack.undo()
    assert page.commit_pending_edit()
    assert demand(page) == [("product 1", 10), ("product 2", 20)]


def test_moving_takes_the_figures_and_the_cursor_along(page):
    press("Alt+Down")
    assert (demand(page), cursor(page)) == ([("product 2", 20), ("product 1", 10)], (1, 0))
    click(page.buttons["up"])
    assert demand(page) == [("product 1", 10), ("product 2", 20)]


def test_a_deletion_says_what_goes_with_it(page):
    said = in_next_dialog(lambda box: box.text() + box.informativeText())
    click(page.buttons["delete"])
    assert "product “product 1”" in said[0]
    assert "Market size: 1" in said[0]
    assert len(demand(page)) == 2
    in_next_dialog(lambda box: click(next(each for each in box.buttons() if each.text() == "Delete")))
    click(page.buttons["delete"])
    assert demand(page) == [("product 2", 20)]


def test_the_delete_key_deletes_a_name_that_has_no_figures_at_once(qtbot):
    page = open_page(qtbot, small_case(plants=2), "plants")
    press("Del")
    assert (page.sheet.names, "No figures went with it" in notice(page)) == (("plant 2",), True)


def test_a_pasted_list_grows_the_table_in_one_step_and_copies_back_as_text(page):
    click_cell(page, 2, 0)
    paste("دفتر\tRuled\t2\r\n=1+1\t\t\r\n\t\t\r\n")
    assert page.sheet.names[2:] == ("دفتر", "=1+1")
    assert (page.document.case.values("unit_cost").ravel().tolist(), page.document.undo_stack.count()) == (
        [0, 0, 2, 0],
        1,
    )
    click_cell(page, 3, 0)
    press("Ctrl+C")
    assert QGuiApplication.clipboard().text() == "'=1+1\n"


@pytest.mark.parametrize(
    ("block", "reason"),
    [
        ("product 2\nproduct 1\n", "Row 1: There is already a product called “product 2”"),
        ("a\nb\nc\nC\n", "Row 4: There is already"),
        ("a\n*\n", "Row 2: * stands for all products"),
        ("a\t1\nb\t1\n\t1\n", "Row 3: A product needs a name"),
        ("a\t\t1\nb\t\t1\nc\t\tx\n", "Unit cost (c): “x” is not a number"),
    ],
)
def test_a_bad_list_changes_nothing(page, block, reason):
    paste(block)
    assert reason in notice(page)
    assert page.document.undo_stack.count() == 0


def test_probabilities_show_their_sum_and_can_be_normalised(qtbot):
    page = open_page(qtbot, small_case(scenarios=2), "scenarios")
    assert (page.total.text(), page.normalise_button.isEnabled()) == ("Sum of probabilities: 100%", False)
    type_text("\t30%\n")
    assert page.total.text() == "Sum of probabilities: 80% (must be 100%)"
    assert page.sheet.cell(0, 1).problem
    click(page.normalise_button)
    assert page.document.case.values("probability").tolist() == [0.375, 0.625]
