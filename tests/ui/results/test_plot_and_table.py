import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from PySide6.QtCore import QItemSelection, QItemSelectionModel, QLocale, Qt
from PySide6.QtGui import QGuiApplication, QImage, QTextDocumentFragment
from PySide6.QtWidgets import QToolTip

from model.plan.presentation.listing import Listing
from ui import theme
from ui.widgets.plots.chart import Chart, Series, Style
from ui.widgets.plots.plot import Plot
from ui.widgets.table_view import TableView
from ui.widgets.words import WORDS

FRAME = pd.DataFrame({"name": ["=1+1", "<b>x</b>"], "units": [1234.56789, np.inf], "gap": [None, 0.25]})
CHART = Chart([Series("<b>x</b>", [1, 1234.5, 3]), Series("b", [2, 2, np.inf], colour=1)], categories=["A", "R&D", "C"])


def press_copy(qtbot, widget):
    qtbot.keyClick(widget, Qt.Key.Key_C, Qt.KeyboardModifier.ControlModifier)


def action(widget, text):
    return next(each for each in widget.actions() if each.text().startswith(text))


@pytest.fixture
def table(shown):
    table = TableView()
    table.show_frame(FRAME, "Runs", frozen=1)
    return shown(table)


@pytest.fixture
def plot(shown):
    plot = Plot()
    plot.show_chart(CHART)
    return shown(plot)


def test_the_table_rounds_only_for_display(table, qtmodeltester):
    model = table.model()
    qtmodeltester.check(model)
    assert [model.index(r, c).data() for r in (0, 1) for c in (0, 1)] == ["1,235", "", "unlimited", "0.25"]
    assert "1,234.56789" in model.index(0, 0).data(Qt.ItemDataRole.ToolTipRole)
    tooltip = model.headerData(1, Qt.Orientation.Vertical, Qt.ItemDataRole.ToolTipRole)
    assert QTextDocumentFragment.fromHtml(tooltip).toPlainText() == "<b>x</b>"


def test_copying_takes_every_digit_and_makes_no_formula(qtbot, table):
    QLocale.setDefault(QLocale("de_DE"))
    press_copy(qtbot, table)
    assert QGuiApplication.clipboard().text() == "name\tunits\tgap\n'=1+1\t1234,56789\t\n<b>x</b>\tunlimited\t0,25\n"

    block = QItemSelection(table.model().index(1, 0), table.model().index(1, 1))
    table.selectionModel().select(block, QItemSelectionModel.SelectionFlag.Select)
    press_copy(qtbot, table)
    assert QGuiApplication.clipboard().text() == "unlimited\t0,25\n"


def test_right_to_left_names_are_copied_without_the_marks_that_order_them(qtbot, table):
    table.show_listing(Listing(["Where"], [[WORDS.names(["دفتر", "تیر"])]]))
    press_copy(qtbot, table)
    assert QGuiApplication.clipboard().text() == "Where\nدفتر, تیر\n"


def test_a_table_is_saved_with_every_digit(table, answer, save_to, tmp_path):
    answer(save_to(tmp_path / "runs.csv"))
    action(table, "Save").trigger()
    lines = (tmp_path / "runs.csv").read_text(encoding="utf-8-sig").splitlines()
    assert lines == ["name,units,gap", "'=1+1,1234.56789,", "<b>x</b>,unlimited,0.25"]


def test_pointing_at_a_plot_gives_its_value_as_plain_text(qtbot, plot):
    viewport = plot.childAt(plot.position_of(0, 1))
    point = viewport.mapFrom(plot, plot.position_of(0, 1))
    qtbot.mouseMove(viewport, point)
    qtbot.waitUntil(lambda: bool(QToolTip.text()))
    assert QTextDocumentFragment.fromHtml(QToolTip.text()).toPlainText() == "R&D\n<b>x</b>: 1,234.5"
    with qtbot.waitSignal(plot.point_clicked) as clicked:
        qtbot.mouseClick(viewport, Qt.MouseButton.LeftButton, pos=point)
    assert clicked.args == [0, 1]


def test_a_plot_is_drawn_in_its_series_colour(plot):
    assert plot.grab().toImage().pixelColor(plot.position_of(0, 1)) == theme.series_colour(0)


def test_a_plot_is_copied_and_saved_as_a_picture(qtbot, plot, answer, save_to, tmp_path):
    press_copy(qtbot, plot)
    assert QGuiApplication.clipboard().image().width() == 2 * plot.width()
    answer(save_to(tmp_path / "نمودار"))
    action(plot, "Save").trigger()
    assert QImage(str(tmp_path / "نمودار.png")).width() == 2 * plot.width()


def test_a_failed_save_names_the_file_and_can_be_tried_again(plot, answer, save_to, tmp_path):
    path, messages = tmp_path / "gone" / "plot.png", []

    def choose_then_lose_the_folder(dialog):
        path.parent.mkdir()
        save_to(path)(dialog)
        path.parent.rmdir()

    def retry(box):
        messages.append(box.informativeText())
        path.parent.mkdir()
        box.defaultButton().click()

    answer(choose_then_lose_the_folder, retry)
    action(plot, "Save").trigger()
    assert "plot.png could not be written" in messages[0]
    assert path.exists()


@pytest.mark.parametrize("style", Style)
@pytest.mark.parametrize("y", [[], [0], [5, 5], [np.nan, np.nan], [-3e15, 2], [1e-9, 2e-9]])
def test_awkward_values_can_be_drawn(plot, style, y):
    plot.show_chart(Chart([Series("{a}", y, style=style)], marks=[(0, "{0} <b>")]))
    assert plot.grab().toImage().pixelColor(plot.rect().center()).isValid()


def test_the_pages_import_neither_pandas_nor_pyqtgraph_until_needed():
    pages = "pages, overview_page, schedule_page, compare_page, price_trial_page, solving_view"
    code = f"import sys; from ui.results import {pages}; print({{'pandas', 'pyqtgraph', 'scipy'}} & set(sys.modules))"
    run = subprocess.run([sys.executable, "-c", code], cwd=Path(__file__).parents[3], capture_output=True, text=True)
    assert run.stdout.strip() == "set()", run.stderr
