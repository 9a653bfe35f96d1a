"""Excel's habits, on the market table: a row for all and two products, by a column for all and four periods."""

import pytest
from PySide6.QtCore import QLocale, QMimeData, QPoint, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLineEdit, QMainWindow

from model.case.resolution import ALL
from tests.support.cases import small_case
from tests.support.editing import (
    FAIL_ON_QT_WARNINGS,
    click,
    click_cell,
    cursor,
    document_of,
    in_next_dialog,
    notice,
    open_page,
    paste,
    press,
    select,
    show,
    shown,
    type_text,
    watch_model,
)
from ui.editors.pages import editor_page
from ui.widgets.grid.actions import EditActions
from ui.widgets.grid.pasting import EXCEL_FORMAT

pytestmark = FAIL_ON_QT_WARNINGS


@pytest.fixture
def page(qtbot):
    page = open_page(qtbot, small_case(products=2, periods=4, demand=100), "market")
    watch_model(page.sheet)
    for key in ("product", "period"):
        click(page.key_bar.boxes[key])
    click_cell(page, 1, 1)
    return page


def demand(page):
    return page.document.case.values("demand")[:, :, 0].tolist()


def clipboard():
    return QGuiApplication.clipboard().text()


def test_typing_replaces_and_enter_moves_down(page):
    type_text("12\n34\n")
    assert demand(page) == [[12, 100, 100, 100], [34, 100, 100, 100]]
    assert page.document.undo_stack.undoText() == "Set Market demand (product 2, period 1) to 34"


def test_enter_after_tabs_returns_to_where_they_began(page):
    type_text("1\t2\t3\n4\t")
    assert demand(page) == [[1, 2, 3, 100], [4, 100, 100, 100]]
    press("Shift+Backtab", "Shift+Return")
    assert cursor(page) == (1, 1)


def test_an_arrow_ends_typing_but_moves_the_caret_after_f2(page):
    type_text("5")
    press("Right", "F2", "Left")
    type_text("7\n")
    assert demand(page)[0] == [5, 1070, 100, 100]


def test_escape_or_an_untouched_cell_changes_nothing(page):
    type_text("5")
    press("Esc", "F2", "Return")
    assert page.document.undo_stack.count() == 0


def test_backspace_starts_an_empty_cell(page):
    press("Backspace")
    type_text("8\n")
    assert demand(page)[0][0] == 8


def test_enter_stays_within_a_selection_and_ctrl_enter_fills_it(page):
    select(page, (1, 1), (2, 2))
    type_text("1\n2\n3\n4\n")
    assert demand(page) == [[1, 3, 100, 100], [2, 4, 100, 100]]
    type_text("9")
    press("Ctrl+Return")
    assert demand(page) == [[9, 9, 100, 100]] * 2


def test_ctrl_and_an_arrow_reaches_the_edge(page):
    press("Ctrl+Shift+Right")
    assert page.grid.selection.cells() == [(1, 1), (1, 2), (1, 3), (1, 4)]
    press("Ctrl+Down")
    assert page.grid.selection.cells() == [(2, 1)]


def test_a_selection_grows_from_the_active_cell_and_typing_goes_there(page):
    type_text("1\t")
    press("Shift+Right", "Shift+Down")
    assert page.grid.selection.cells() == [(1, 2), (1, 3), (2, 2), (2, 3)]
    type_text("2\n")
    assert demand(page)[0] == [1, 2, 100, 100]


def test_typing_after_a_drag_starts_where_the_drag_began(page):
    view, button = page.grid.viewport(), Qt.MouseButton.LeftButton
    start, end = (page.grid.visualRect(page.sheet.index(*cell)).center() for cell in ((1, 2), (2, 3)))
    QTest.mousePress(view, button, pos=start)
    QTest.mouseMove(view, end)
    QTest.mouseRelease(view, button, pos=end)
    type_text("1\t2\t3\t4\n")
    assert demand(page) == [[100, 1, 2, 100], [100, 3, 4, 100]]


def test_a_heading_or_the_space_bar_selects_a_whole_line(page):
    header = page.grid.horizontalHeader()
    spot = QPoint(header.sectionViewportPosition(2) + 20, 10)
    QTest.mouseClick(header.viewport(), Qt.MouseButton.LeftButton, pos=spot)
    assert page.grid.selection.cells() == [(0, 2), (1, 2), (2, 2)]
    press("Down", "Shift+Space")
    assert (page.grid.selection.rows(), page.grid.selection.columns()) == ([1], [0, 1, 2, 3, 4])


@pytest.mark.parametrize(
    ("table", "parameter", "text", "value"),
    [("working_hours", "working_hours", "152:30", 152.5), ("demand_factors", "demand_factor", "115%", 1.15)],
)
def test_a_cell_reads_times_and_percentages_as_a_file_does(qtbot, table, parameter, text, value):
    page = open_page(qtbot, small_case(), table)
    type_text(text + "\n")
    assert page.document.case.values(parameter).item() == value


def test_only_a_limit_may_be_unlimited(qtbot):
    page = open_page(qtbot, small_case(), "wages")
    type_text("unlimited\n")
    assert "Wage" in notice(page)
    assert not page.document.case.entries["wage"]


@pytest.mark.parametrize("text", ["12x", "5%", "nan"])
def test_what_is_no_number_stays_open_to_be_corrected(page, text):
    type_text(text + "\n")
    assert "Market demand (product 1, period 1)" in notice(page)
    assert page.grid.editor.text() == text
    assert not page.commit_pending_edit()
    type_text("12\n")
    assert (demand(page)[0][0], notice(page), page.document.undo_stack.count()) == (12, "", 1)


def test_a_half_typed_figure_is_kept_on_saving_or_clicking_away(page):
    type_text("7")
    assert page.commit_pending_edit()
    press("Right")
    type_text("8")
    click_cell(page, 2, 4)
    assert demand(page)[0] == [7, 8, 100, 100]


def test_delete_returns_to_the_inherited_figure(page):
    type_text("7\n")
    assert shown(page)[:2] == [
        ["100 *", "(varies)", "(100)", "(100)", "(100)"],
        ["(varies)", "7", "(100)", "(100)", "(100)"],
    ]
    assert page.sheet.index(1, 2).data(Qt.ItemDataRole.FontRole).italic()
    press("Up", "Del")
    assert shown(page)[1] == ["(100)"] * 5


def test_a_figure_for_all_says_when_cells_keep_their_own_and_offers_to_overrule_them(page):
    type_text("7\n")
    click_cell(page, 1, 0)
    type_text("50\n")
    assert shown(page)[1] == ["50 *", "7", "(50)", "(50)", "(50)"]
    assert "keep a figure of their own" in notice(page)
    click(page.notice.button)
    assert (shown(page)[1], notice(page)) == (["50", "(50)", "(50)", "(50)", "(50)"], "")


def test_a_row_and_a_column_for_all_never_conflict(page):
    click_cell(page, 0, 2)
    type_text("5\n")
    click_cell(page, 1, 0)
    type_text("7\n")
    click_cell(page, 1, 2)
    press("Del")
    assert "would inherit two that differ" in notice(page)
    assert (demand(page), page.document.problems) == ([[7, 7, 7, 7], [100, 5, 100, 100]], [])


@pytest.mark.parametrize(
    ("locale", "copied", "displayed"),
    [("en_US", "1234.5678901234567", "1,234.56789"), ("de_DE", "1234,5678901234567", "1.234,56789")],
)
def test_copy_and_paste_keep_every_digit_in_the_systems_locale(page, locale, copied, displayed):
    QLocale.setDefault(QLocale(locale))
    paste(copied + "\r\n")
    press("Ctrl+C", "Right", "Ctrl+V")
    assert (clipboard(), shown(page)[1][1]) == (copied + "\n", displayed)
    assert demand(page)[0][:2] == [1234.5678901234567] * 2


@pytest.mark.parametrize(("locale", "expected"), [("de_DE", [1.5, 1500]), ("en_US", [1.5, 1.5])])
def test_the_locale_decides_what_could_be_read_two_ways(page, locale, expected):
    QLocale.setDefault(QLocale(locale))
    type_text("1,5\t1.500\n")
    assert demand(page)[0][:2] == expected


def test_persian_digits_are_shown_and_read(page):
    QLocale.setDefault(QLocale("fa_IR"))
    paste("۱۲۳۴٫۵")
    press("Right")
    paste(shown(page)[1][1])
    assert demand(page)[0][:2] == [1234.5, 1234.5]


def test_a_paste_is_one_step_and_an_empty_cell_clears(page):
    type_text("7\n")
    press("Up")
    paste("\t2\r\n3\t4\r\n")
    assert demand(page) == [[100, 2, 100, 100], [3, 4, 100, 100]]
    assert page.document.undo_stack.undoText() == "Paste 4 cells into Market size"
    page.document.undo_stack.undo()
    assert demand(page) == [[7, 100, 100, 100], [100] * 4]


def test_a_small_block_repeats_over_the_selection(page):
    select(page, (1, 1), (2, 4))
    paste("1\t2\n")
    assert demand(page) == [[1, 2, 1, 2]] * 2


@pytest.mark.parametrize("last", [(0, 0), (2, 4)])
def test_a_block_for_every_product_and_period_does_not_land_one_early(page, last):
    select(page, (0, 0), last)
    paste("1\t2\t3\t4\n5\t6\t7\t8\n")
    assert demand(page) == [[1, 2, 3, 4], [5, 6, 7, 8]]
    assert "past the “All” row or column" in notice(page)


def test_the_whole_grid_survives_a_round_trip(page):
    type_text("0.1\t0.2\n")
    before = demand(page)
    press("Ctrl+A", "Ctrl+X")
    assert not page.document.case.entries["demand"]
    press("Ctrl+Home", "Ctrl+V")
    assert demand(page) == before


@pytest.mark.parametrize(
    ("block", "reason"),
    [
        ("1\t2\n3\t#REF!\n", "Market demand (product 2, period 2): “#REF!” is not a number"),
        ("1\n2\n3\n", "3 rows, but from here there is room for 2"),
        ("1\t2\t3\t4\t5\n", "5 columns, but from here there is room for 4"),
        ("", "no cells on the clipboard"),
    ],
)
def test_a_bad_paste_says_why_and_changes_nothing(page, block, reason):
    paste(block)
    assert reason in notice(page)
    assert page.document.undo_stack.count() == 0


@pytest.mark.parametrize(("columns", "expected"), [(3, [3.14159, 100, 1234567.5]), (4, [3.14, 100, 1234568])])
def test_digits_that_excels_format_hides_are_taken_from_its_own_clipboard_data(page, columns, expected):
    space = "urn:schemas-microsoft-com:office:spreadsheet"
    xml = f"""<?xml version="1.0"?><Workbook xmlns="{space}" xmlns:ss="{space}"><Worksheet>
        <Table ss:ExpandedColumnCount="{columns}" ss:ExpandedRowCount="1"><Row>
        <Cell><Data ss:Type="Number">3.14159</Data></Cell>
        <Cell ss:Index="3"><Data ss:Type="Number">1234567.5</Data></Cell></Row></Table></Worksheet></Workbook>\0"""
    data = QMimeData()
    data.setText("3.14\t\t1,234,568\r\n")
    data.setData(EXCEL_FORMAT, xml.encode())
    QGuiApplication.clipboard().setMimeData(data)
    press("Ctrl+V")
    QGuiApplication.clipboard().clear()
    assert demand(page)[0][:3] == expected


@pytest.mark.parametrize("mark", ["/", "·"])
def test_a_negative_number_is_copied_as_a_number_whatever_the_decimal_mark(page, monkeypatch, mark):
    paste("-1.5\r\n")
    # Windows lets a user choose any.
    monkeypatch.setattr(QLocale, "decimalPoint", lambda _locale: mark)
    press("Ctrl+C")
    assert clipboard() == f"-1{mark}5\n"


def test_copy_with_headings(page):
    select(page, (1, 1), (1, 2))
    press("Ctrl+Shift+C")
    assert clipboard() == "Product\tperiod 1\tperiod 2\nproduct 1\t100\t100\n"


def test_scattered_cells_are_not_copied_as_a_block(page):
    click_cell(page, 2, 2, Qt.KeyboardModifier.ControlModifier)
    press("Ctrl+C")
    assert "several areas" in notice(page)


def test_fill_right_and_down(page):
    type_text("7\n")
    select(page, (1, 1), (1, 3))
    press("Ctrl+R")
    select(page, (2, 2), (2, 4))
    press("Ctrl+D")
    assert demand(page) == [[7, 7, 7, 100], [100, 7, 7, 100]]


def test_filling_from_a_cell_that_varies_does_not_wipe_the_row(page):
    type_text("7\n")
    select(page, (1, 0), (1, 4))
    press("Ctrl+R")
    assert (demand(page)[0][0], "varies" in notice(page)) == (7, True)


@pytest.mark.parametrize(("percent", "expected"), [("10%", 110), ("-2,5", 97.5), ("-120", 100), ("x", 100)])
def test_changing_the_selection_by_a_percentage(page, percent, expected):
    select(page, (1, 1), (1, 2))
    in_next_dialog(lambda dialog: (dialog.setTextValue(percent), dialog.accept()))
    press("Ctrl+Shift+P")
    assert demand(page) == [[expected, expected, 100, 100], [100] * 4]
    assert bool(notice(page)) == (expected == 100)


def test_a_percentage_says_when_it_does_not_reach_every_cell_of_a_row(page):
    type_text("7\n")
    select(page, (1, 0), (2, 0))
    in_next_dialog(lambda dialog: (dialog.setTextValue("10"), dialog.accept()))
    press("Ctrl+Shift+P")
    assert demand(page) == [[7, 100, 100, 100], [110] * 4]
    assert "did not change" in notice(page)


def test_the_status_sums_each_figure_once(page, qtbot):
    type_text("20\n")
    with qtbot.waitSignal(page.status_changed) as status:
        press("Ctrl+A")
    assert status.args == ["Sum: 720    Average: 90    Count: 8"]


def test_the_edit_menu_acts_on_what_has_the_focus(qtbot):
    window, line = QMainWindow(), QLineEdit("words")
    page = editor_page(document_of(small_case(demand=100)), "market")
    window.setCentralWidget(page)
    window.addToolBar("").addWidget(line)
    edit = EditActions(window)
    edit.add_to(window.menuBar().addMenu("Edit"))
    show(qtbot, window)
    click_cell(page, 0, 0)
    paste("5")
    type_text("12")
    press("Backspace", "Del", "Return")
    edit.actions["copy"].trigger()
    assert (page.document.case.entries["demand"], clipboard()) == ({(ALL, ALL, ALL): 1}, "1\n")
    line.setFocus()
    line.selectAll()
    edit.actions["copy"].trigger()
    assert (clipboard(), edit.actions["fill_down"].isEnabled()) == ("words", False)
