import math
import random

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtWidgets import QApplication, QMenu

from model.case.case import Case
from model.case.dimensions import Dimension
from model.case.edits.figures import EnteredFigures
from model.case.edits.values import set_values
from model.case.resolution import ALL
from model.case.schema import TABLES
from model.plan.project import Project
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
    select,
    shown,
    type_text,
    watch_model,
)

pytestmark = FAIL_ON_QT_WARNINGS

BY_PLANT = {("product 1", "plant 1", ALL, ALL, ALL): 3, ("product 1", "plant 2", ALL, ALL, ALL): 4}


def headings(page):
    return [page.sheet.headerData(row, Qt.Orientation.Vertical) for row in range(page.sheet.rowCount())]


def marked(page):
    rows, columns = range(page.sheet.rowCount()), range(page.sheet.columnCount())
    return [(row, column) for row in rows for column in columns if page.sheet.cell(row, column).problem]


@pytest.mark.parametrize("name", [name for name, table in TABLES.items() if table.columns])
def test_every_figure_of_every_table_can_be_reached_and_typed(qtbot, name):
    page, table = open_page(qtbot, Case(), name), TABLES[name]
    watch_model(page.sheet)
    sizes = {"products": 2, "plants": 2, "rivals": 1, "machines": 2, "periods": 2, "scenarios": 2}
    page.document.load(Project(small_case(**sizes, kinds=("sold", table.kinds[0]), volume=1)))
    key = tuple(page.document.case.names[key][-1] for key in table.keys)
    for column in table.columns:
        page.reveal(column.name, key)
        type_text("0.25\n")
        assert page.document.case.values(column.parameter).flat[-1] == 0.25
    with qtbot.waitSignal(page.import_requested) as requested:
        click(page.import_button)
    assert requested.args == [name]


@pytest.mark.parametrize(("name", "fitted"), [("curves",) * 2, ("rival_curves",) * 2, ("forecast", "elasticities")])
def test_demand_can_be_fitted(qtbot, name, fitted):
    page = open_page(qtbot, small_case(), name)
    with qtbot.waitSignal(page.fit_requested) as requested:
        click(page.fit_button)
    assert requested.args == [fitted]


def test_a_five_key_table_can_be_one_cell_and_opens_up_without_changing(qtbot):
    page = open_page(qtbot, small_case(plants=2, periods=2, unit_cost=3), "production_costs")
    assert shown(page) == [["3.00"]]
    click(page.key_bar.boxes["plant"])
    click(page.key_bar.boxes["period"])
    assert headings(page) == ["Each plant", "plant 1", "plant 2"]
    assert shown(page) == [["3.00", "(3.00)", "(3.00)"], ["(3.00)"] * 3, ["(3.00)"] * 3]
    click(page.key_bar.boxes["plant"])
    assert (page.sheet.rowCount(), page.document.undo_stack.count()) == (1, 0)


def test_dropping_a_key_says_what_would_be_lost_and_can_be_declined(qtbot):
    page = open_page(qtbot, small_case(plants=2, unit_cost=BY_PLANT), "production_costs")
    said = in_next_dialog(lambda dialog: dialog.consequence.text())
    click(page.key_bar.boxes["plant"])
    assert "Unit cost (product 1, plant 2): 4.00 → 3.00" in said[0]
    assert (page.key_bar.boxes["plant"].isChecked(), page.document.undo_stack.count()) == (True, 0)

    in_next_dialog(lambda dialog: (dialog.kept.setCurrentText("plant 2"), click(dialog.replace_button)))
    click(page.key_bar.boxes["plant"])
    assert shown(page) == [["(4.00)"], ["4.00"]]
    page.document.undo_stack.undo()
    assert page.key_bar.boxes["plant"].isChecked()
    assert shown(page)[-2:] == [["3.00"], ["4.00"]]


def test_dropping_a_key_along_which_nothing_differs_asks_nothing(qtbot):
    page = open_page(qtbot, small_case(plants=2, unit_cost=dict.fromkeys(BY_PLANT, 3)), "production_costs")
    click(page.key_bar.boxes["plant"])
    assert page.document.case.entries["unit_cost"] == {("product 1", ALL, ALL, ALL, ALL): 3}


@pytest.mark.parametrize("seed", range(5))
def test_every_entry_has_a_cell_and_no_cell_hides_a_difference(qtbot, seed):
    rng, table = random.Random(seed), TABLES["wages"]
    case = small_case(plants=2, levels=2, periods=2, scenarios=2)
    for _ in range(5):
        key = tuple(rng.choice([ALL, ALL, *case.names[key]]) for key in table.keys)
        case = case.with_entries("wage", {key: rng.randrange(1, 4)})
    sheet, figures = open_page(qtbot, case, "wages").sheet, EnteredFigures(case, "wage")
    cells = [(row, column) for row in range(sheet.rowCount()) for column in range(sheet.columnCount())]
    assert {sheet.address(*cell)[1] for cell in cells if sheet.cell(*cell).is_typed} == set(case.entries["wage"])
    for cell in cells:
        text, values = sheet.cell(*cell).text, case.values("wage")[figures.region(sheet.address(*cell)[1])]
        assert text == "varies" or text.endswith("*") or (values == float(text)).all()


def test_a_filtered_grid_changes_only_what_it_shows(qtbot):
    page = open_page(qtbot, small_case(products=2, plants=2, unit_cost=BY_PLANT), "production_costs")
    page.key_bar.filters["product"].setFocus()
    press("Down", "Down")
    assert headings(page) == ["product 2, plant 1", "product 2, plant 2"]
    click_cell(page, 0, 0)
    press("Ctrl+A")
    type_text("9")
    press("Ctrl+Return")
    assert page.document.case.values("unit_cost").ravel().tolist() == [3, 4, 9, 9]
    page.reveal("unit_cost", ("product 1", "plant 2", "level 1", "period 1", "scenario 1"))
    assert headings(page)[cursor(page)[0]] == "product 1, plant 2"


def test_a_row_for_some_of_the_keys_is_added_from_the_menu(qtbot):
    page = open_page(qtbot, small_case(products=2, plants=2, unit_cost=BY_PLANT), "production_costs")
    click_cell(page, 4, 0)
    QApplication.sendEvent(page.grid.viewport(), QContextMenuEvent(QContextMenuEvent.Reason.Mouse, QPoint(), QPoint()))
    menu = page.grid.findChild(QMenu)
    offers = {action.text(): action for action in menu.findChild(QMenu).actions()}
    offers["product 2, each plant"].trigger()
    menu.close()
    type_text("8\n")
    assert page.document.case.values("unit_cost").ravel().tolist() == [3, 4, 8, 8]


def test_the_cell_that_was_typed_is_marked_whichever_end_of_the_range_it_is(qtbot):
    page = open_page(qtbot, small_case(min_price=10), "price_bounds")
    click_cell(page, 0, 1)
    type_text("5\n")
    assert marked(page) == [(0, 0), (0, 1)]
    assert "above highest price" in page.sheet.index(0, 1).data(Qt.ItemDataRole.ToolTipRole)
    type_text("15\n")
    assert marked(page) == []


def test_negative_and_missing_figures_are_marked(qtbot):
    page = open_page(qtbot, small_case(products=3, base_demand={("product 1", ALL, ALL): 5}), "curves")
    click_cell(page, 2, 0)
    type_text("-4\n")
    assert marked(page) == [(2, 0), (3, 0)]


def test_advanced_figures_stay_out_of_the_way_until_they_are_wanted_or_used(qtbot):
    page = open_page(qtbot, small_case(setup_cost=5), "setups")
    assert shown(page) == [["5"]]
    click(page.key_bar.more)
    click_cell(page, 0, 2)
    type_text("unlimited\n")
    click(page.key_bar.more)
    assert shown(page) == [["5", "unlimited"]]


def test_an_optional_table_says_whether_it_is_in_use(qtbot):
    page = open_page(qtbot, small_case(), "stock_targets")
    assert "not in use" in page.usage.text()
    type_text("5\n")
    assert page.usage.text() == "Optional · in use"
    click(page.clear_button)
    assert page.document.case == small_case()


def test_a_hidden_page_catches_up_when_it_is_shown(qtbot):
    page = open_page(qtbot, small_case(demand=1), "market")
    page.hide()
    with qtbot.assertNotEmitted(page.sheet.refreshed):
        page.document.edit("", set_values(page.document.case, "demand", {(ALL, ALL, ALL): 2}))
    page.show()
    assert shown(page) == [["2"]]


@pytest.mark.parametrize("name", ["price_bounds", "products"])
def test_what_was_being_typed_does_not_leak_into_the_next_project(qtbot, name):
    page = open_page(qtbot, small_case(), name)
    type_text("7")
    page.document.load(Project(small_case(products=2)))
    assert page.commit_pending_edit()
    assert page.document.case == small_case(products=2)


def test_the_selected_rows_are_plotted(qtbot):
    demand = {(ALL, ALL, ALL): 1, ("product 2", "period 2", ALL): 5}
    page = open_page(qtbot, small_case(products=2, periods=2, demand=demand), "market")
    with qtbot.waitSignal(page.grid.selection_rested):
        select(page, (1, 1), (2, 1))
    chart = page.plots.rows.chart
    assert {series.label: list(series.y) for series in chart.series} == {"product 1": [1, 1], "product 2": [1, 5]}
    assert chart.categories == page.document.case.names[Dimension.PERIOD]


def test_a_row_for_all_that_varies_is_plotted_as_the_rows_below_it(qtbot):
    demand = {("product 1", "period 1", ALL): 1, ("product 2", "period 1", ALL): 5}
    page = open_page(qtbot, small_case(products=2, demand=demand), "market")
    qtbot.waitUntil(lambda: bool(page.plots.rows.chart.series))
    assert {series.label: list(series.y) for series in page.plots.rows.chart.series} == {
        "product 1": [1],
        "product 2": [5],
    }


def test_the_price_editor_draws_demand_and_the_rivals_answer(qtbot):
    case = small_case(rivals=1, cross_slope=1, rival_cross_slope=1, min_price=20, max_price=40, working_hours={})
    market = open_page(qtbot, case, "price_bounds").plots.market
    qtbot.waitUntil(lambda: bool(market.demand.chart.series))
    price, demand = market.demand.chart.series[0].points()
    answer = (60 + price) / 4
    assert market.rivals.chart.series[0].y == pytest.approx(answer)
    assert demand == pytest.approx(100 - 2 * price + answer)
    assert [x for x, _ in market.demand.chart.marks] == [20, 40]
    assert not market.warning.isVisible()


def test_the_price_editor_warns_of_a_range_where_nothing_sells(qtbot):
    page = open_page(qtbot, small_case(), "price_bounds")
    with qtbot.waitSignal(page.grid.selection_rested):
        type_text("20000\t40000\n")
    warning = page.plots.market.warning.label.text()
    assert "Nothing sells between 20,000 and 40,000" in warning
    assert "Demand ends near 49" in warning
    assert marked(page) == [(0, 0)]


def test_the_plots_give_way_to_the_grid_unless_they_are_asked_for(qtbot):
    page = open_page(qtbot, small_case(), "price_bounds")
    assert page.plots.isVisible()
    page.resize(1150, 440)
    assert not page.plots.isVisible()
    click(page.plot_switch)
    assert page.plots.isVisible()


@pytest.mark.parametrize("name", ["market", "price_bounds"])
def test_an_absurd_figure_is_marked_and_not_plotted(qtbot, name):
    page = open_page(qtbot, small_case(), name)
    click(page.key_bar.boxes["period"])
    click_cell(page, page.sheet.rowCount() - 1, 1)
    with qtbot.waitSignal(page.grid.selection_rested):
        type_text("1.7e308\n")
    assert "too large" in page.sheet.cell(*cursor(page)).problem.cause
    assert math.isnan(page.plots.rows.chart.series[0].y[0])


def test_a_block_too_wide_for_the_table_says_how_to_make_room(qtbot):
    page = open_page(qtbot, small_case(periods=3), "market")
    select(page, (0, 0), (0, 0))
    paste("1\t2\t3\n")
    assert "tick Period under “Varies by”" in notice(page)
