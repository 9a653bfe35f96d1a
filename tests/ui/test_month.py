"""What-ifs, pins and rolling forward, in the window."""

from dataclasses import replace

import pytest

from model.case.dimensions import PERIOD
from model.case.edits.what_ifs import with_what_if
from model.case.pins import pin_count
from model.case.resolution import ALL
from model.case.what_ifs import Change
from model.files.project.project_file import read_project
from model.plan.answers import WhatIfAnswer, WhatIfAnswers, profit_of
from tests.support.cases import small_case
from tests.support.dialogs import choose
from tests.support.editing import paste, type_text
from tests.support.plans import forecast_plan, idle_schedules, plan_of
from tests.support.window import activate, click_on, go_to


@pytest.fixture
def window(desk):
    plan = forecast_plan()
    window = desk.window(plan.case)
    window.document.add_plan(plan)
    return window


def test_a_usual_what_if_is_run_and_leaves_the_plan_up_to_date(desk):
    window = desk.window(small_case(forecast=100, unit_cost=4))
    page = go_to(window, "study/what-ifs")
    page.add_menu.aboutToShow.emit()
    next(action for action in page.add_menu.actions() if action.text() == "Unit costs up 10%").trigger()
    click_on(page, "Run")
    desk.wait_until_idle(window)
    assert page.view.table.listing.rows[1][2:4] == pytest.approx([560, -40])
    assert [bar.name for bar in page.view.tornado.bars] == ["Unit costs up 10%"]
    page.view.table.selectRow(1)
    click_on(page, "Delete")
    assert (window.document.case.what_ifs, page.view.tornado.bars) == ((), [])
    assert len(window.document.plans) == 1
    assert not window.document.plan_is_out_of_date


def test_answers_are_unsaved_work_and_come_back_from_the_recovery_copy(qtbot, window, user_folder):
    document, change = window.document, Change("Dearer", "unit_cost", (ALL,) * 5, 10.0)
    document.edit("Ask", with_what_if(document.case, [change]))
    document.mark_saved()
    base = document.current_plan.plan
    document.keep_answers(WhatIfAnswers(base, (WhatIfAnswer("Dearer", base, forecast_plan(), "", (change,)),)))
    assert window.files.autosave.write_now()
    [copy] = user_folder.glob("recovery/*.firstmove")
    document.load(read_project(copy))
    page = go_to(window, "study/what-ifs")
    assert page.view.table.listing.rows[1][2] == pytest.approx(profit_of(base))
    assert document.answers.are_for(document.case, document.current_plan.plan)
    document.edit("Pay more", document.case.with_entries("wage", {(ALL,) * 4: 77.0}))
    qtbot.waitUntil(lambda: page.advice.label.text().startswith("Out of date"))


def test_deleting_a_name_lists_the_changes_that_go_from_the_what_ifs(desk):
    changes = [Change("Shut", "max_make", (ALL, plant, ALL), 0.0, is_percent=False) for plant in ("plant 1", "plant 2")]
    window = desk.window(with_what_if(small_case(plants=2), changes))
    page = go_to(window, "plants")
    page.grid.go_to(1, 0)
    desk.expect("Delete")
    click_on(page, "Delete")
    assert ("Shut" in desk.asked[0], "plant 1" in desk.asked[0]) == (True, False)
    assert window.document.case.what_ifs == (changes[0],)


def test_selected_cells_become_a_what_if(desk, window):
    def fill_in(dialog):
        dialog.amount.setText("-10%")
        click_on(dialog, "OK")

    page = go_to(window, "forecast")
    page.grid.selectAll()
    desk.expect(fill_in)
    page.make_what_if()
    assert {(change.parameter, change.amount) for change in window.document.case.what_ifs} == {("forecast", -10)}
    assert not window.document.plan_is_out_of_date


def test_typing_pins_a_figure_and_the_list_clears_it(window):
    page = go_to(window, "plan/product")
    activate(window)
    page.grid.setFocus()
    page.grid.go_to(1, 0)
    type_text("999\n")
    assert "above the most allowed" in page.notice.label.text()
    page.grid.drop_pending_edit()
    page.grid.setFocus()
    page.grid.go_to(1, 0)
    type_text("10\n")
    assert page.pins.listing.rows == [["Pinned price", "product 1, period 1", 10]]
    assert window.document.plan_is_out_of_date
    click_on(page, "Clear all")
    assert not pin_count(window.document.case)
    assert not window.document.plan_is_out_of_date


def test_a_quantity_is_pinned_in_the_scenario_on_screen_and_shown_in_those_that_share_it(desk):
    factors = {(ALL, ALL, "scenario 2"): 0.5}
    case = small_case(scenarios=2, forecast=100, demand_factor=factors, settings={"firm_periods": 1})
    window = desk.window(case)
    window.document.add_plan(plan_of(case, replace(idle_schedules(case), price=case.values("list_price")[:, None])))
    page, sales, production = go_to(window, "plan/product"), (2, 0), (4, 0)
    choose(page.scenario_chooser, "scenario 1")
    page.sheet.enter({sales: "80", production: "90"})
    choose(page.scenario_chooser, "scenario 2")
    assert [page.sheet.row_heading(row) for row in (2, 3, 5)] == [["Demand at our price"], ["Sales"], ["Production"]]
    assert [page.sheet.value(row, 0) for row in (2, 3, 5)] == [50, 0, 90]
    page.sheet.enter({(5, 0): "95"})
    assert page.pins.listing.rows == [
        ["Pinned sales", "product 1, period 1, scenario 1", 80],
        ["Pinned production", "product 1, plant 1, period 1, scenario 2", 95],
    ]


def test_rolling_takes_actuals_and_is_one_undo_step(desk, window):
    def enter_actuals(dialog):
        activate(dialog)
        dialog.grids["initial_stock"].setFocus()
        dialog.grids["initial_stock"].go_to(0, 0)
        paste("product 2\t7\t8")
        click_on(dialog, "Roll forward")

    document, before = window.document, window.document.case
    desk.expect(enter_actuals)
    window.commands.roll.trigger()
    assert document.case.names[PERIOD] == ("period 2", "period 3", "period 4")
    assert document.case.values("initial_stock")[1].tolist() == [7, 8]
    click_on(window.notices, "Mark as reviewed")
    assert "roll" not in window.notices.texts()
    for _ in range(2):
        document.undo_stack.undo()
    assert (document.case, len(document.plans)) == (before, 1)


def test_compare_solves_a_close_call_more_closely(desk):
    cases = [small_case(forecast=100, unit_cost=cost) for cost in (4, 5)]
    window = desk.window(cases[1])
    for number, case in enumerate(cases):
        idle = plan_of(case, replace(idle_schedules(case), price=case.values("list_price")[:, None]))
        window.document.add_plan(replace(idle, objective=float(-number), bound=1000.0))
    page = go_to(window, "plan/compare")
    click_on(page, "Solve more closely")
    desk.wait_until_idle(window)
    assert page.headlines.listing.rows[0][1:] == pytest.approx([600, 500, -100])
    assert not page.closer_button.isVisible()


def test_caution_is_chosen_in_words(window):
    field = go_to(window, "settings").fields["risk_weight"]
    choose(field.choice, field.choice.itemText(1))
    assert (window.document.case.settings.risk_weight, field.control.text()) == (0.2, "0.2")
