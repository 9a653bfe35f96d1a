import csv

import pytest
from PySide6.QtCore import QSettings, qVersion
from PySide6.QtGui import QTextDocumentFragment

from resources.version import VERSION
from tests.support.cases import small_case
from tests.support.editing import click_cell, type_text
from tests.support.plans import factory_case, factory_plan
from tests.support.window import PATIENCE, click_on, go_to, shortcut, words_in

SCHEDULES = ("production", "inventory", "prices", "sales", "workforce")


def rows_of(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_the_planners_walk(qtbot, desk):
    window = desk.window()
    click_on(window, "School notebooks")
    assert "From the paper come only" in words_in(window.notices)

    page = go_to(window, "price_bounds")
    assert "assumed" in words_in(window.notices)
    case = window.document.case
    product, plant, period = key = case.key_at(page.sheet.table.keys, (0, 0, 0))
    cap = round(case.values("min_price")[0, :, 0].max() + 1)
    assert cap < case.values("max_price")[0, 0, 0]
    page.reveal("max_price", key)
    click_cell(page, page.grid.currentIndex().row(), page.grid.currentIndex().column())
    type_text(f"{cap}\n")
    assert window.document.case.values("max_price")[0, 0, 0] == cap

    # Any plan with a bound will do here.
    window.worker.progressed.connect(lambda progress: progress.gap is None or window.commands.stop.trigger())
    with qtbot.waitSignal(window.worker.progressed, timeout=PATIENCE):
        click_on(window, "Solve")
    assert "Best plan" in words_in(window.pages.currentWidget())
    desk.wait_until_idle(window)
    plan = window.document.current_plan.plan
    assert window.pages.current.id == "plan/overview"
    assert 0 < plan.objective <= plan.bound
    assert "Expected profit" in words_in(window.pages.currentWidget())

    for schedule in SCHEDULES:
        page = go_to(window, f"plan/{schedule}")
        if schedule == "capacity":
            page.tabs.setCurrentIndex(1)
        browser = page.browser
        assert browser.plot.isVisible()
        assert browser.table.model().rowCount() > 0

    def export(dialog):
        dialog.place.setText(str(desk.folder / "plan"))
        click_on(dialog, "Export")

    desk.expect(export)
    click_on(window, "Export plan")
    written = {file.stem for file in (desk.folder / "plan").glob("*.csv")}
    assert {f"plan_{name}" for name in SCHEDULES} <= written
    summary = {row["measure"]: row["value"] for row in rows_of(desk.folder / "plan" / "plan_summary.csv")}
    assert float(summary["objective"]) == pytest.approx(plan.objective)
    first_price = rows_of(desk.folder / "plan" / "plan_prices.csv")[0]
    assert (first_price["product"], first_price["plant"], first_price["period"]) == (product, plant, period)
    assert float(first_price["price"]) <= cap

    shortcut(window, "Ctrl+Z")
    assert (window.document.case, len(window.document.plans)) == (case, 1)


def test_exporting_a_plan_that_is_out_of_date_asks_first(desk):
    window = desk.window(factory_case())
    window.document.add_plan(factory_plan())
    window.document.edit("Raise wages", window.document.case.with_entries("wage", {("*",) * 4: 60.0}))
    desk.expect("Cancel")
    shortcut(window, "Ctrl+E")
    assert "“Plan 1” is out of date." in desk.asked[0]


def test_the_note_on_assumed_figures_goes_with_its_example(desk):
    window = desk.window()
    window.files.open("example:notebooks")
    go_to(window, "plants")
    click_on(window, "Which figures?")
    assert "From the paper come only" in words_in(window.notices)
    window.files.open("example:ice-cream")
    assert window.notices.texts() == {}


def test_the_layout_is_remembered(desk):
    window = desk.window(small_case())
    window.showNormal()
    window.resize(790, 560)
    window.side_bar.set_open_sections(["Company"])
    go_to(window, "plan/overview")
    window.close()

    later = desk.window(small_case())
    assert later.size() == window.size()
    assert later.side_bar.open_sections() == ["Company", "Plan"]


def test_damaged_settings_are_ignored(desk):
    for key in ("window/geometry", "window/state", "window/open_sections", "solve/time_limit", "solve/gap"):
        QSettings().setValue(key, "nonsense")
    QSettings().setValue("recent", 3)
    assert desk.window().commands.options.iconText() == "Up to 60 s, within 0.5%"


def test_the_title_shows_any_name_as_it_is(desk):
    window = desk.window(small_case(settings={"name": "<b>R&D</b> [*]"}))
    assert window.windowHandle().title() == "<b>R&D</b> [*] (work.firstmove) – Firstmove"


def test_undo_and_redo_name_their_step_as_text(desk):
    window = desk.window(small_case())
    undo, redo = window.commands.undo, window.commands.redo
    window.document.edit("Add <b>R&D</b>", small_case(plants=2))
    assert undo.text() == "&Undo Add <b>R&&D</b>"
    assert QTextDocumentFragment.fromHtml(undo.toolTip()).toPlainText() == "Undo Add <b>R&D</b>"
    shortcut(window, "Ctrl+Z")
    assert (undo.isEnabled(), redo.text()) == (False, "&Redo Add <b>R&&D</b>")
    shortcut(window, "Ctrl+Y")
    assert window.document.case == small_case(plants=2)


def test_about_shows_the_versions(desk):
    desk.expect("OK")
    desk.window().commands.about.trigger()
    for version in (f"Firstmove {VERSION}", f"Qt {qVersion()}", "HiGHS 1."):
        assert version in desk.asked[0]
