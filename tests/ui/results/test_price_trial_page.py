from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QApplication

from tests.support.cases import small_case
from tests.support.plans import factory_plan, idle_schedules, plan_of

LEFT = Qt.MouseButton.LeftButton


def duopoly_plan(**parameters):
    """At a price p the rival asks 15 + p/4, and we sell 115 − 1.75p: 62.5 at 30, and 45 at 40."""
    case = small_case(rivals=1, cross_slope=1, rival_cross_slope=1, **parameters)
    idle = idle_schedules(case)
    figures = {"price": 30, "setup": 1, "make": 62.5, "sales": 62.5, "rival_price": 22.5, "rival_sales": 45}
    schedules = replace(idle, **{name: np.full_like(getattr(idle, name), n) for name, n in figures.items()})
    return plan_of(case, schedules, seconds=60)


def type_price(qtbot, page, text, column=0):
    page.grid.setFocus()
    page.grid.setCurrentIndex(page.grid.model().index(0, column))
    for key in text:
        qtbot.keyClicks(QApplication.focusWidget(), key)


def try_prices(qtbot, page, worker):
    qtbot.mouseClick(page.try_button, LEFT)
    qtbot.waitUntil(lambda: not worker.is_running, timeout=120_000)


def test_other_prices_bring_the_rivals_answer_and_their_cost(qtbot, open_page, document, worker):
    page = open_page("price_trial", duopoly_plan())
    type_price(qtbot, page, "40")
    try_prices(qtbot, page, worker)
    assert page.outcome.label.text() == "These prices cost 75 of expected profit."
    assert page.headlines.listing.rows[0] == ["Expected profit", 1875, pytest.approx(1800), pytest.approx(-75)]

    qtbot.mouseClick(page.tabs.tabBar(), LEFT, pos=page.tabs.tabBar().tabRect(1).center())
    assert page.browser.table.listing.rows == [["rival 1", "As planned", 22.5], ["rival 1", "Prices tried", 25]]
    assert len(document.plans) == 1
    qtbot.mouseClick(page.outcome.button, LEFT)
    assert (document.current_plan.name, document.current_plan.plan.schedules.price.item()) == ("Prices tried", 40)


def test_prices_at_which_a_commitment_cannot_be_kept_are_explained(qtbot, open_page, worker):
    page = open_page("price_trial", duopoly_plan(min_sales=60))
    type_price(qtbot, page, "40")
    try_prices(qtbot, page, worker)
    assert page.outcome.label.text().startswith("At these prices no plan")


@pytest.mark.parametrize(("text", "cause"), [("51", "from 0 to 50"), ("abc", "not a number")])
def test_a_bad_price_is_named_and_nothing_is_solved(qtbot, open_page, worker, text, cause):
    page = open_page("price_trial", factory_plan())
    type_price(qtbot, page, text, column=1)
    qtbot.mouseClick(page.try_button, LEFT)
    assert page.outcome.label.text().startswith("product 1, period 2: ")
    assert cause in page.outcome.label.text()
    assert page.grid.prices.prices.tolist() == [[30, 30]]
    assert not worker.is_running


def test_a_paste_goes_in_whole_or_not_at_all_and_delete_takes_it_back(qtbot, open_page, qtmodeltester):
    grid = open_page("price_trial", factory_plan()).grid
    qtmodeltester.check(grid.model())
    grid.setCurrentIndex(grid.model().index(0, 0))
    for block, prices in (("31\t99\n", [30, 30]), ("1\t2\t3\n", [30, 30]), ("31\t32.5\n", [31, 32.5])):
        QGuiApplication.clipboard().setText(block)
        qtbot.keyClick(grid, Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)
        assert grid.prices.prices.tolist() == [prices]
    grid.go_to(0, 0)
    qtbot.keyClick(grid, Qt.Key.Key_Delete)
    assert grid.prices.prices.tolist() == [[30, 32.5]]


def test_selected_prices_change_by_a_percentage(qtbot, open_page, answer):
    page = open_page("price_trial", factory_plan())
    page.grid.selectAll()
    answer(lambda dialog: (dialog.setTextValue("-10"), dialog.accept()))
    qtbot.mouseClick(page.percent_button, LEFT)
    assert page.grid.prices.prices.tolist() == [[27, 27]]


def test_the_result_of_another_job_is_not_taken(qtbot, open_page, worker):
    page = open_page("price_trial", factory_plan())
    with qtbot.waitSignal(worker.finished):
        worker.start(lambda on_progress, should_stop: duopoly_plan())
        assert not page.try_button.isEnabled()
    assert not page.headlines.isVisible()


def test_a_result_for_prices_that_were_changed_meanwhile_is_dropped(qtbot, open_page, worker):
    page = open_page("price_trial", duopoly_plan())
    type_price(qtbot, page, "40")
    qtbot.mouseClick(page.try_button, LEFT)
    qtbot.keyClick(page.grid, Qt.Key.Key_Delete)
    qtbot.waitUntil(lambda: not worker.is_running, timeout=120_000)
    assert not page.outcome.isVisible()
    assert page.try_button.isEnabled()
