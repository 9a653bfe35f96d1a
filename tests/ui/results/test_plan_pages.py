from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QTextDocumentFragment
from PySide6.QtWidgets import QDialog, QLabel, QLineEdit, QPushButton

from model.case.dimensions import Dimension
from model.plan.plan import BindingLimit
from model.plan.schedules import SCHEDULE_PAGES
from model.solve.outcomes import CellChange, NoPlanExists, Progress, SolveOptions
from tests.support.cases import small_case
from tests.support.plans import (
    factory_case,
    factory_plan,
    factory_schedules,
    idle_schedules,
    plan_of,
    published_plan,
    renamed,
)
from ui.results.no_plan_view import NoPlanView
from ui.results.pages import PLAN_PAGES
from ui.results.solving_view import SolvingView

PAGES = [name for name, _, _ in PLAN_PAGES]
LEFT = Qt.MouseButton.LeftButton
MACHINES = BindingLimit("machine_capacity", ("plant 2", "period 2"), 12.5)


def text_of(label):
    is_plain = label.textFormat() == Qt.TextFormat.PlainText
    return label.text() if is_plain else QTextDocumentFragment.fromHtml(label.text()).toPlainText()


def texts(widget):
    return [text_of(label) for label in widget.findChildren(QLabel) if label.isVisible()]


def click(qtbot, widget, text):
    """A button or a link, by its wording."""
    qtbot.wait(1)
    for button in widget.findChildren(QPushButton):
        if button.isVisible() and button.text().startswith(text):
            qtbot.mouseClick(button, LEFT)
            return
    link = next(label for label in widget.findChildren(QLabel) if label.isVisible() and text_of(label) == text)
    qtbot.mouseClick(link, LEFT, pos=QPoint(8, link.height() // 2))


def choose(qtbot, box, text):
    while (distance := box.findText(text) - box.currentIndex()) != 0:
        assert box.findText(text) >= 0
        qtbot.keyClick(box, Qt.Key.Key_Down if distance > 0 else Qt.Key.Key_Up)


def dearer_plan():
    return plan_of(factory_case().with_entries("wage", {("*", "*", "*", "*"): 60.0}), factory_schedules())


@pytest.mark.parametrize("name", PAGES)
def test_every_page_follows_the_plan_and_marks_it_out_of_date(qtbot, open_page, document, name):
    page = open_page(name)
    assert "There is no plan yet. Press Solve (F5) to make one." in texts(page)
    assert not page.export_button.isEnabled()

    document.edit("Load", factory_case())
    document.add_plan(factory_plan())
    assert page.body.isVisible()
    assert not page.out_of_date.isVisible()

    document.edit("Edit", small_case())
    assert page.out_of_date.isVisible()
    click(qtbot, page.out_of_date, "Restore its inputs")
    assert document.case == factory_case()
    assert not page.out_of_date.isVisible()


@pytest.mark.parametrize("name", SCHEDULE_PAGES)
@pytest.mark.parametrize("sizes", [{}, {"products": 14, "plants": 2, "rivals": 2, "levels": 2, "scenarios": 3}])
def test_every_view_and_filter_of_a_schedule_has_a_plot_and_a_table(qtbot, open_page, name, sizes):
    case = small_case(**sizes)
    browser = open_page(name, plan_of(case, idle_schedules(case))).browser
    assert browser.isVisible()
    for _ in range(browser.view_chooser.count()):
        for box in filter(lambda box: box.isVisible(), browser.filters.values()):
            qtbot.keyClick(box, Qt.Key.Key_Up if box.currentIndex() else Qt.Key.Key_Down)
        assert 0 < len(browser.plot.chart.series) <= 12
        assert browser.table.model().rowCount() > 0
        qtbot.keyClick(browser.view_chooser, Qt.Key.Key_Down)


def test_filters_narrow_both_plot_and_table_and_outlast_a_new_plan(qtbot, open_page, document):
    browser = open_page("sales", factory_plan()).browser
    assert [(s.label, list(s.y), s.colour) for s in browser.plot.chart.series] == [
        ("scenario 1", [60, 60], 0),
        ("scenario 2", [80, 80], 1),
    ]
    choose(qtbot, browser.filters[Dimension.PLANT], "plant 2")
    choose(qtbot, browser.filters[Dimension.SCENARIO], "scenario 2")
    document.add_plan(dearer_plan())
    assert [(list(s.y), s.colour) for s in browser.plot.chart.series] == [([40, 40], 1)]
    assert browser.table.listing.rows == [["plant 2", "scenario 2", 40, 40, 80]]


def test_prices_are_drawn_beside_their_bounds_and_the_rivals(open_page):
    assert {s.label: list(s.y) for s in open_page("prices", factory_plan()).browser.plot.chart.series} == {
        "Our price": [30, 30],
        "Highest allowed": [50, 50],
        "Lowest allowed": [0, 0],
        "Rival's price · rival 1": [30, 30],
    }


def test_export_offers_the_plan_on_screen(qtbot, open_page, answer):
    titles = []
    answer(lambda dialog: (titles.append(dialog.windowTitle()), dialog.reject()))
    qtbot.mouseClick(open_page("prices", factory_plan()).export_button, LEFT)
    assert titles == ["Export the plan"]


def test_a_hidden_page_does_no_work_until_it_is_shown(open_page, document):
    page = open_page("financials", factory_plan())
    page.hide()
    document.add_plan(dearer_plan())
    assert page.browser.table.listing.rows[0][-1] == 3080
    page.show()
    assert page.browser.table.listing.rows[0][-1] == 2980


def test_the_overview_leads_to_the_cells_that_matter(qtbot, open_page, document):
    page = open_page("overview", factory_plan(bound=1585.0, binding_limits=(MACHINES,)))
    assert {"3,080", "2,330 to 3,330", "71.4%", "0.4%", "+12.50", "for one more machine hour"} <= set(texts(page))
    with qtbot.waitSignal(page.cell_requested) as request:
        click(qtbot, page, "plant 2, period 2")
    assert request.args == ["plant_capacity", "machine_hours", ("plant 2", "period 2")]
    with qtbot.waitSignal(page.cell_requested) as request:
        click(qtbot, page, "Go to input")
    assert request.args[:2] == ["market", "demand"]

    document.edit("Rename", renamed(document.case, plant=("North", "South")))
    click(qtbot, page, "List all 1")
    table = page.findChild(QDialog).table
    table.selectRow(0)
    with qtbot.waitSignal(page.cell_requested) as request:
        qtbot.keyClick(table, Qt.Key.Key_Return)
    assert request.args == ["plant_capacity", "machine_hours", ()]


def test_names_stay_text_on_the_overview(open_page):
    case = renamed(factory_case(), plant=("R&D", "<b>x</b>"), scenario=("<i>low</i>", "{0}"))
    limit = replace(MACHINES, key=("<b>x</b>", "period 2"))
    shown = texts(open_page("overview", plan_of(case, factory_schedules(), binding_limits=(limit,))))
    assert {"<b>x</b>, period 2", "lowest in <i>low</i>, 25% likely"} <= set(shown)


def test_a_published_plan_shows_its_claim_and_raw_schedules(qtbot, open_page):
    page = open_page("overview", published_plan())
    assert "What the published model claimed" in texts(page)
    click(qtbot, page, "Show its raw schedules")
    browser = page.findChild(QDialog).browser
    choose(qtbot, browser.view_chooser, "Profit by scenario")
    assert browser.table.listing.rows[1] == ["Revenue", 6000, 8000, 7500]


def test_saved_plans_are_chosen_renamed_restored_and_deleted(qtbot, open_page, document, answer):
    page = open_page("saved", factory_plan(), dearer_plan())
    assert [(row[0], row[-3], row[3]) for row in page.table.listing.rows] == [
        ("Plan 1", 3080, "differ"),
        ("Plan 2", 2980, "as now"),
    ]
    page.table.setFocus()
    qtbot.keyClick(page.table, Qt.Key.Key_Up)
    assert document.current_plan.name == "Plan 1"

    def type_name(dialog):
        qtbot.keyClicks(dialog.findChild(QLineEdit), "<b>Base</b>")
        qtbot.keyClick(dialog, Qt.Key.Key_Return)

    answer(type_name)
    qtbot.mouseClick(page.rename_button, LEFT)
    qtbot.mouseClick(page.restore_button, LEFT)
    assert document.case == factory_case()
    assert [(row[0], row[3]) for row in page.table.listing.rows] == [("<b>Base</b>", "as now"), ("Plan 2", "differ")]

    qtbot.mouseClick(page.delete_button, LEFT)
    assert [row[0] for row in page.table.listing.rows] == ["Plan 2"]
    document.undo_stack.undo()
    assert page.table.listing.rows[page.table.currentIndex().row()][0] == "<b>Base</b>"


def test_any_two_plans_are_compared(qtbot, open_page):
    case = small_case(products=2, periods=3)
    page = open_page("compare", plan_of(case, idle_schedules(case)), factory_plan(), dearer_plan())
    assert page.headlines.listing.rows[0] == ["Expected profit", 3080, 2980, -100]
    assert page.changes.listing.rows == [["Wages: Wage", "all", 50, 60]]

    choose(qtbot, page.other_chooser, "Plan 1")
    assert ["Products", "product 2", "yes", "no"] in page.changes.listing.rows
    qtbot.mouseClick(page.tabs.tabBar(), LEFT, pos=page.tabs.tabBar().tabRect(1).center())
    assert [series.label for series in page.browser.plot.chart.series] == ["Plan 1", "Plan 3"]
    assert page.browser.plot.chart.categories == ("period 1", "period 2", "period 3")


def test_the_solving_view_shows_the_plan_and_the_bound_closing(shown):
    view = shown(SolvingView())
    view.begin(SolveOptions(time_limit=20))
    for progress in (Progress(0.1, None, None), Progress(1, 900.0, None), Progress(2.5, 1000.0, 1031.0)):
        view.show_progress(progress)
    assert {"2.5 s", "of at most 20 s", "1,000", "1,031", "3.1%"} <= set(texts(view))
    assert list(view.plot.chart.series[0].y[:2]) == [900, 1000]
    view.begin(SolveOptions())
    assert "1,000" not in texts(view)
    assert not view.plot.isVisible()


@pytest.mark.parametrize("left", [None, 1200.0])
def test_the_solving_view_erases_a_bound_that_was_withdrawn(shown, left):
    view = shown(SolvingView())
    for progress in (Progress(1, 900.0, 1100.0), Progress(2, 900.0, 950.0), Progress(3, 1000.0, left)):
        view.show_progress(progress)
    assert not {1100, 950} & set(view.plot.chart.series[1].y)
    assert list(view.plot.chart.series[0].y[:3]) == [900, 900, 1000]


def test_each_relaxation_leads_to_its_cell(qtbot, shown):
    view = shown(NoPlanView())
    view.show_error(
        NoPlanExists(
            [CellChange("machine_capacity", ("<b>x</b>", "May"), 40, 52.5, "<b>x</b> is 12.5 hours short in May.")],
            [CellChange("min_sales", ("Pens", "May", "*"), 1000, 750, "Promise 250 fewer.")],
        )
    )
    with qtbot.waitSignal(view.cell_requested) as request:
        click(qtbot, view, "Committed sales: from 1,000 to 750")
    assert request.args == ["commitments", "min_sales", ("Pens", "May", "*")]
    assert "<b>x</b> is 12.5 hours short in May." in texts(view)
