"""The pages that say what to do: the overview's lead, the next period and the bottlenecks."""

import pytest
from openpyxl import load_workbook
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel

from model.case.dimensions import Dimension
from model.plan.presentation.listing import Tone
from tests.support.plans import factory_plan, forecast_case, forecast_plan, list_price_plan
from ui.results.pages import PLAN_PAGES
from ui.theme import Status
from ui.widgets.table_view import TableView
from ui.widgets.tones import tone_colour

LEFT = Qt.MouseButton.LeftButton


def texts(page):
    return [label.text() for label in page.findChildren(QLabel) if label.isVisible()]


@pytest.mark.parametrize("name", [name for name, _, _ in PLAN_PAGES])
def test_every_page_fits_and_marks_a_plan_made_under_the_old_backlog_rule(open_page, document, name):
    page = open_page(name, forecast_plan(owes_unsold_units=True))
    assert sum("under an old rule" in text for text in texts(page)) == 1
    assert page.minimumSizeHint().width() <= 1100
    document.add_plan(forecast_plan())
    assert not page.old_rule.isVisible()


def test_the_saved_plans_mark_it_while_another_is_on_screen(open_page):
    rows = open_page("saved", factory_plan(owes_unsold_units=True), factory_plan()).table.listing.rows
    assert ["old rule" in row[2] for row in rows] == [True, False]


def test_the_overview_leads_with_the_gain(open_page):
    page = open_page("overview", forecast_plan(at_list_prices=list_price_plan(bound=1230.0)))
    labels = [card.label.text() for card in page.cards.cards if card.isVisible()]
    assert labels == ["Expected profit", "Gain over today's prices", "Range across scenarios", "Not proven"]
    assert [row[1] for row in page.findChild(TableView).listing.rows] == [153, -50, 15, 118]


def test_a_reason_leads_to_its_cell_and_names_stay_text(qtbot, open_page):
    page = open_page("next_period", forecast_plan(forecast_case().with_texts("description", {("product 1",): "<b>&x"})))
    assert "product 1 – <b>&x" in page.text.toPlainText()
    page.text.setFocus()
    with qtbot.waitSignal(page.cell_requested) as request:
        qtbot.keyClick(page.text, Qt.Key.Key_Tab)
        qtbot.keyClick(page.text, Qt.Key.Key_Return)
    assert request.args == ["price_bounds", "max_price", ("product 1", "plant 1", "period 1")]


def test_the_heat_map_shows_a_full_line_in_red_and_leads_to_its_hours(qtbot, open_page):
    page = open_page("capacity", forecast_plan())
    table = page.heat_map
    last = table.model().index(0, 2)

    def colour():
        return table.viewport().grab(table.visualRect(last)).toImage().pixelColor(4, 4)

    assert colour().red() > colour().blue()
    page.scenario_chooser.setFocus()
    qtbot.keyClick(page.scenario_chooser, Qt.Key.Key_End)
    assert last.siblingAtRow(0).data() == "32"
    assert colour().red() < colour().blue()
    table.setCurrentIndex(table.model().index(0, 2))
    with qtbot.waitSignal(page.cell_requested) as request:
        qtbot.keyClick(table, Qt.Key.Key_Return)
    assert request.args == ["machine_capacity", "hours", ("plant 1", "machine 1", "period 3")]


def test_lay_offs_are_red(open_page):
    browser = open_page("workforce", factory_plan()).browser
    assert {series.label: series.colour for series in browser.plot.chart.series}["Laid off"] is Status.ERROR
    assert browser.table.model().index(2, 1).data(Qt.ItemDataRole.ForegroundRole) == tone_colour(Tone.BAD)


def test_row_headings_leave_out_what_a_filter_names_but_a_copy_keeps_it(open_page):
    table = open_page("sales", forecast_plan()).browser.table
    assert table.model().row_heading(0) == "Our sales"
    assert table.listing.exported()[1][:2] == ["Expected", "Our sales"]


def test_filters_say_total(open_page):
    assert open_page("production", factory_plan()).browser.filters[Dimension.PLANT].currentText() == "Plant: total"


def test_export_offers_the_workbook_to_print(qtbot, open_page, answer, tmp_path):
    def respond(dialog):
        dialog.to_print.click()
        qtbot.keyClick(dialog.scenario, Qt.Key.Key_Down)
        dialog.place.setText(str(tmp_path / "March"))
        qtbot.mouseClick(dialog.export, LEFT)

    answer(respond)
    qtbot.mouseClick(open_page("overview", forecast_plan()).export_button, LEFT)
    assert load_workbook(tmp_path / "March.xlsx")["plant 1"]["A2"].value == "Scenario: scenario 2"
