"""The sheets by subject, and the pages for prices, recipes and lanes."""

import math

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication

from model.case.declarations import DemandForm
from model.case.dimensions import PLANT, PRODUCT, TO_PLANT
from model.case.edits.names import delete
from model.case.resolution import ALL
from tests.support.cases import small_case
from tests.support.editing import (
    FAIL_ON_QT_WARNINGS,
    click,
    click_cell,
    in_next_dialog,
    notice,
    open_page,
    paste,
    press,
    shown,
    type_text,
    watch_model,
)

pytestmark = FAIL_ON_QT_WARNINGS

P1, P2 = "product 1", "product 2"


def headings(page):
    return [page.sheet.column_heading(column)[0] for column in range(page.sheet.columnCount())]


def rows(page):
    return [page.sheet.row_heading(row) for row in range(page.sheet.rowCount())]


def with_material(**more):
    return small_case(products=2, kinds=("sold", "material"), **{"forecast": 5, "purchase_price": 3} | more)


def test_a_price_list_is_pasted_into_products_in_one_step(qtbot):
    page = open_page(qtbot, small_case(forecast=5), "products")
    assert headings(page) == ["Product", "Description", "List price", "Unit cost", "Elasticity"]
    paste("A-1\tPens\t20\t8\nA-2\tInk\t30\t12\n")
    case = page.document.case
    assert [case.values(name).ravel().tolist() for name in ("list_price", "unit_cost")] == [[20, 30], [8, 12]]
    assert (case.text_values("description").tolist(), page.document.undo_stack.count()) == (["Pens", "Ink"], 1)


def test_products_that_replace_all_the_others_still_get_a_list_price(qtbot):
    page = open_page(qtbot, small_case(forecast={(P1, ALL): 5}, list_price={(P1, ALL): 9}), "products")
    page.document.edit("Delete", delete(page.document.case, PRODUCT, {P1}))
    paste("A-1\tPens\t20\t8\n")
    assert [problem.table for problem in page.document.problems] == ["forecast"]


def test_a_material_has_no_list_price_and_one_pasted_for_it_is_refused(qtbot):
    page = open_page(qtbot, with_material(), "products")
    assert shown(page)[1] == [P2, "", "", "", "", "(3.00)", "Material"]
    click_cell(page, 0, 2)
    paste("4\n5\n")
    assert "“List price” is not for product 2" in notice(page)
    click_cell(page, 1, 6)
    paste("comp")
    assert page.document.case.text_values("kind").tolist() == ["sold", "component"]


def test_a_change_of_kind_offers_to_remove_the_figures_that_no_longer_apply(qtbot):
    page = open_page(qtbot, with_material(purchase_price={(P2, ALL, ALL, ALL): 3}), "products")
    click_cell(page, 1, 6)
    paste("Sold")
    assert page.sheet.cell(1, 5).problem
    click(page.notice.button)
    assert (page.document.case.entries["purchase_price"], page.document.problems) == ({}, [])


def test_made_at_is_a_tick_that_also_takes_a_pasted_yes_or_no(qtbot):
    page = open_page(qtbot, small_case(products=2, plants=2), "products")
    page.tabs.setCurrentIndex(1)
    column = headings(page).index("Made at")

    def made():
        return (page.document.case.values("max_make")[..., 0] > 0).tolist()

    click_cell(page, 0, column)
    assert (made(), page.document.undo_stack.undoText()) == (
        [[False, True], [True, True]],
        "Stop making product 1 at plant 1",
    )
    press("Space")
    assert page.document.case == small_case(products=2, plants=2)
    paste("Y\tN\nN\tY\n")
    assert made() == [[True, False], [False, True]]


def test_a_plant_is_shut_in_one_action(qtbot):
    page = open_page(qtbot, small_case(plants=2, periods=2), "plants")
    click_cell(page, 1, 0)
    in_next_dialog(lambda dialog: (dialog.periods.item(1).setCheckState(Qt.CheckState.Checked), dialog.accept()))
    click(page.shut_button)
    assert page.document.case.entries["max_make"] == {(ALL, "plant 2", "period 2"): 0}
    assert page.shutdowns.text() == "plant 2 is shut in period 2."


def test_crews_that_share_their_hours_cannot_be_given_different_ones(qtbot):
    page = open_page(qtbot, small_case(plants=2), "crews")
    paste("5\t160\t2400\n3\t150\t2300\n")
    assert "Several rows share this figure" in notice(page)
    paste("5\t150\t2400\n3\t150\t2300\n")
    assert [page.document.case.values(name).ravel().tolist() for name in ("initial_workers", "wage")] == [
        [5, 3],
        [2400, 2300],
    ]


def test_the_lines_sheet_has_hours_at_each_plant(qtbot):
    page = open_page(qtbot, small_case(plants=2), "machines")
    paste("Mixing\t120\t60\n")
    assert page.document.case.values("line_capacity").ravel().tolist() == [120, 60]


def test_stock_for_all_plants_says_that_it_is_for_each_and_can_be_shared(qtbot):
    page = open_page(qtbot, small_case(plants=2, initial_stock=1), "initial_stock")
    assert rows(page) == [["Each plant"]]
    paste("900")
    assert "2 times as much" in notice(page)
    click(page.notice.button)
    assert page.document.case.values("initial_stock").sum() == 900


def test_a_table_has_rows_only_for_its_kinds_with_their_descriptions(qtbot):
    case = with_material(forecast={(P1, ALL): 5}).with_texts("description", {(P1,): "Pens"})
    page = open_page(qtbot, case, "forecast")
    assert (rows(page), shown(page)) == ([["All products", ""], [P1, "Pens"]], [["(5)"], ["5"]])


@pytest.mark.parametrize(
    ("block", "expected"),
    [
        (f"{P2}\tInk\t3\t4\n{P1}\tPens\t1\t2\n", [[1, 2], [3, 4]]),
        (f"\tperiod 2\tperiod 1\n{P2}\t4\t3\n", [[9, 9], [3, 4]]),
        (f"\tperiod 2\tperiod 3\n{P2}\t4\t3\n", [[9, 9], [9, 9]]),
    ],
)
def test_a_forecast_with_its_codes_is_matched_by_them(qtbot, block, expected):
    page = open_page(
        qtbot, small_case(products=2, periods=2, forecast={(ALL, ALL): 9, (P1, "period 1"): 9}), "forecast"
    )
    paste(block)
    assert page.document.case.values("forecast").tolist() == expected


def test_shares_are_shown_typed_and_copied_as_percentages(qtbot):
    page = open_page(qtbot, small_case(max_rise=0.07), "price_rules")
    assert shown(page) == [["7%", "(unlimited)"]]
    press("Ctrl+C")
    assert QGuiApplication.clipboard().text() == "7%\n"
    type_text("5\n")
    assert "as 5%" in notice(page)
    type_text("5%\n")
    assert page.document.case.values("max_rise").item() == 0.05


def test_bounds_and_the_price_list_are_each_one_choice(qtbot):
    page = open_page(qtbot, small_case(periods=4, forecast=5), "price_bounds")
    page.below.setValue(5)
    page.above.setValue(20)
    click(page.band_button)
    page.price_list.setFocus()
    press("Down")
    case = page.document.case
    assert (case.values("min_price").max(), case.values("max_price").max()) == (9.5, 12)
    assert (case.values("max_cut").tolist(), page.document.undo_stack.count()) == ([[math.inf, 0, 0, math.inf]], 2)


def test_the_demand_of_a_forecast_is_plotted_for_the_whole_company(qtbot):
    case = small_case(
        plants=2,
        rivals=1,
        forecast=100,
        own_elasticity=2,
        min_price=8,
        max_price=12,
        rival_list_price=9,
        rival_follows=0.5,
    )
    market = open_page(qtbot, case, "price_bounds").plots.market
    qtbot.waitUntil(lambda: bool(market.demand.chart.series))
    [ours] = market.demand.chart.series
    price, demand = ours.points()
    assert demand == pytest.approx(300 - 20 * price)
    assert market.rivals.chart.series[0].y == pytest.approx(4.5 + 0.45 * price)


def test_a_forecast_becomes_curves_in_one_step_after_saying_what_changes(qtbot):
    page = open_page(qtbot, small_case(plants=2, forecast=10, own_elasticity=1), "forecast")
    said = in_next_dialog(
        lambda box: (box.informativeText(), click(next(b for b in box.buttons() if "curves" in b.text())))
    )
    click(page.curves_button)
    assert "shared equally among the plants" in said[0][0]
    assert (page.document.case.demand_form, page.document.undo_stack.count()) == (DemandForm.CURVES, 1)


def test_a_recipe_is_a_list_that_adds_its_materials_and_rolls_up_the_cost(qtbot):
    page = open_page(qtbot, with_material(unit_cost=1), "recipes")
    watch_model(page.sheet)
    paste(f"{P2}\t2\t\nResin\t0.5\t4\n")
    assert (page.document.case.names[PRODUCT][-1], page.document.problems) == ("Resin", [])
    assert page.total.text().startswith("One unit costs 9.00 ")
    top = page.tree.topLevelItem(0)
    assert [top.child(n).text(2) for n in range(top.childCount())] == ["6.00", "2.00", "1.00"]
    click_cell(page, 0, 0)
    press("Del")
    assert page.document.case.entries["recipe"] == {(P1, "Resin"): 0.5}
    paste(P1)
    assert "cannot go into itself" in notice(page)


def test_lanes_are_a_list_of_those_in_use(qtbot):
    page = open_page(qtbot, small_case(plants=3), "transfers")
    assert rows(page) == []
    page.ends[PLANT].setCurrentText("plant 1")
    page.ends[TO_PLANT].setCurrentText("plant 3")
    click(page.add_button)
    type_text("2\n")
    assert (rows(page), shown(page)) == ([["All products", "plant 1", "plant 3"]], [["unlimited", "2.00"]])
    click(page.remove_button)
    assert (rows(page), page.document.case) == ([], small_case(plants=3))
