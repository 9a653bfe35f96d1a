import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLineEdit

from model.case.case import Case
from model.case.dimensions import PERIOD, PRODUCT, SCENARIO
from model.files.importing.guided.refreshing import refreshed
from model.files.project.project_file import read_project
from model.solve.outcomes import SolveOptions
from tests.support.dialogs import answering, choose
from tests.support.planner_workbooks import PAINTS, paint_maker, write_sheets
from tests.support.window import PATIENCE, click_on
from ui.transfer.guided.dialog import ask_for_mapping


class Planner:
    """Counts every click and typed answer."""

    def __init__(self, qtbot):
        self.qtbot, self.steps = qtbot, 0

    def wait(self, dialog):
        self.qtbot.waitUntil(lambda: not dialog.worker.is_running, timeout=PATIENCE)

    def click(self, dialog, label):
        self.wait(dialog)
        self.steps += 1
        click_on(dialog, label)
        self.wait(dialog)

    def type(self, field: QLineEdit, text):
        self.steps += 2
        field.selectAll()
        QTest.keyClicks(field, text)

    def select(self, dialog, sheet, column):
        self.wait(dialog)
        self.steps += 2
        for view, text in ((dialog.columns.sheets, sheet), (dialog.columns.columns, column)):
            (item,) = view.findItems(text, Qt.MatchFlag.MatchStartsWith)
            QTest.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=view.visualItemRect(item).center())

    def choose(self, box, text):
        """As a click on the entry does. The arrow keys would choose every entry on the way."""
        self.steps += 2
        box.setCurrentIndex(box.findText(text, Qt.MatchFlag.MatchStartsWith))
        box.activated.emit(box.currentIndex())


@pytest.fixture
def planner(qtbot):
    return Planner(qtbot)


def opened(desk, planner, path, respond=lambda dialog: None):
    def guide(dialog):
        planner.click(dialog, "Next")
        respond(dialog)
        planner.click(dialog, "Import")

    window = desk.window()
    desk.expect(path, guide)
    planner.steps += 3
    window.commands.open.trigger()
    return window


def test_the_paint_makers_workbook_becomes_a_solved_case_in_a_few_steps(desk, planner):
    def answer(dialog):
        said = dialog.answers.summary.toPlainText()
        for words in ("Capacity: Max overtime h", "Prices: Raw materials, Packaging", "3 weeks is 0.6904 periods"):
            assert words in said
        assert "own_elasticity" not in dialog.answers.fields
        planner.type(dialog.answers.fields["max_price"], "8")

    window = opened(desk, planner, write_sheets(desk.folder / "paint-maker.xlsx", paint_maker()), answer)
    case = window.document.case
    assert list(zip(case.names[PRODUCT], case.text_values("description"), strict=True)) == list(PAINTS)
    assert case.values("forecast").tolist() == list(PAINTS.values())
    assert (case.names[PERIOD][0], case.names[SCENARIO]) == ("Jan 2027", ("Forecast", "Optimistic", "Pessimistic"))
    expected = {
        "list_price": {("EXT-M10", "*"): 54},
        "max_price": {("EXT-M10", "*", "*"): 54 * 1.08},
        "unit_cost": {("EXT-M10", "*", "*", "*", "*"): 26.49},
        "rival_list_price": {("EXT-M10", "ColourMax", "*"): 56},
        "line_hours": {("EXT-M10", "*", "Mixing"): 0.024, ("EXT-M10", "*", "Filling"): 0.018},
        "labour_hours": {("EXT-M10", "*"): 0.21},
        "line_capacity": {("Plant B", "Filling", "*"): 80},
        "initial_workers": {("Plant B", "Operator"): 3},
        "working_hours": {("Operator", "*"): 160},
        "wage": {("Plant B", "Operator", "*", "*"): 2300},
        "overtime_limit": {("Plant B", "Operator", "*"): 32},
        "overtime_cost": {("Plant B", "Operator", "*"): 21.6},
        "hire_cost": {("Plant A", "Technician", "*"): 2500},
        "fire_cost": {("Plant A", "Technician", "*"): 5000},
        "initial_stock": {("WD-G01", "Plant A"): 1740, ("WD-G01", "Plant B"): 1160},
        "cover_periods": {("EXT-M10", "*"): 4 * 7 * 12 / 365},
        "holding_cost": {("EXT-M10", "*", "*", "*"): 26.49 * 0.2 / 12},
        "own_elasticity": {("*", "*"): 1.5},
        "demand_factor": {("*", "*", "Optimistic"): 1.15, ("*", "*", "Pessimistic"): 0.85},
    }
    for parameter, entries in expected.items():
        assert {key: case.entries[parameter][key] for key in entries} == pytest.approx(entries), parameter
    assert case.entries["max_make"] == {("EXT-M10", "Plant B", "*"): 0, ("FLR-E05", "Plant B", "*"): 0}
    assert window.document.problems == []

    window.solving.options = SolveOptions(gap=0.3)
    planner.steps += 1
    window.commands.solve.trigger()
    desk.wait_until_idle(window)
    assert window.document.current_plan.plan.case == case
    assert planner.steps <= 25

    window.document.undo_stack.undo()
    assert (window.document.case, window.document.mapping) == (Case(), None)
    assert not window.commands.refresh.isEnabled()


def test_headings_that_are_not_understood_are_left_to_the_planner(parent, planner, tmp_path):
    sheets = {
        "Ennuste": [["Tuote", "2027-01", "2027-02"], ["Ruis", 10, 20], ["Kaura", 30, 40]],
        "Hinnat": [["Nimike", "Hinta", "Työ"], ["Ruis", 5, 30], ["Kaura", 6, 15]],
    }

    def respond(dialog):
        form = dialog.columns.form
        planner.click(dialog, "Next")
        assert "No column is read as a forecast" in dialog.answers.summary.toPlainText()
        assert not dialog.finish.isEnabled()
        planner.click(dialog, "Back")
        planner.select(dialog, "Ennuste", "Tuote")
        planner.choose(form.use, "Product")
        planner.select(dialog, "Ennuste", "Periods across")
        planner.click(dialog, "Yes: Forecast")
        for column, use in (("Hinta", "List price"), ("Työ", "Labour time")):
            planner.select(dialog, "Hinnat", column)
            planner.choose(form.use, use)
        choose(form.unit, "minutes")
        planner.click(dialog, "Next")
        planner.type(dialog.answers.fields["own_elasticity"], "x")
        assert not dialog.finish.isEnabled()
        planner.type(dialog.answers.fields["own_elasticity"], "2")
        click_on(dialog, "Import")
        planner.wait(dialog)

    with answering(respond):
        case = ask_for_mapping(parent, [write_sheets(tmp_path / "a.xlsx", sheets)]).imported
    assert (case.values("forecast")[1].tolist(), case.values("list_price")[:, 0].tolist()) == ([30, 40], [5, 6])
    assert (case.values("labour_hours").ravel().tolist(), case.values("own_elasticity").max()) == ([0.5, 0.25], 2)


def test_refresh_lists_the_changes_first_is_one_undo_step_and_reaches_the_recovery_copy(desk, planner, user_folder):
    sheets = paint_maker()
    window = opened(desk, planner, write_sheets(desk.folder / "plan.xlsx", sheets))
    before = window.document.project
    sheets["Forecast"][3][2] = 3400
    write_sheets(desk.folder / "plan.xlsx", sheets)

    def respond(dialog):
        planner.wait(dialog)
        assert "Forecast (INT-M05, Jan 2027): from 3,360 to 3,400." in dialog.summary.toPlainText()
        assert window.document.project is before
        planner.click(dialog, "Apply")

    desk.expect(respond)
    window.commands.refresh.trigger()
    assert window.document.case.values("forecast")[0, 0] == 3400
    assert window.files.autosave.write_now()
    assert read_project(next(user_folder.rglob("*.firstmove"))) == window.document.project
    window.document.undo_stack.undo()
    assert window.document.project == before


def test_files_can_be_added_and_the_row_of_headings_moved_without_losing_a_choice(parent, planner, tmp_path):
    (tmp_path / "a.csv").write_text("Product,Jan,Feb\nBolt,1,2\n", encoding="utf-8")
    (tmp_path / "b.csv").write_text("Draft,Sales office\nProduct,Price\nBolt,5\n", encoding="utf-8")

    def pick(files):
        files.findChild(QLineEdit, "fileNameEdit").setText(str(tmp_path / "b.csv"))
        files.accept()

    def respond(dialog):
        planner.select(dialog, "a", "Periods across")
        planner.click(dialog, "Yes: Forecast")
        planner.click(dialog, "Add files…")
        dialog.columns.sheets.setCurrentRow(1)
        dialog.columns.header_row.setValue(2)
        planner.select(dialog, "b", "Sales office Price")
        planner.choose(dialog.columns.form.use, "List price")
        planner.click(dialog, "Next")
        planner.type(dialog.answers.fields["own_elasticity"], "1")
        planner.click(dialog, "Import")

    with answering(respond, pick):
        mapping = ask_for_mapping(parent, [tmp_path / "a.csv"])
    assert (mapping.imported.values("forecast").tolist(), mapping.imported.values("list_price").max()) == ([[1, 2]], 5)
    assert refreshed(mapping.imported, mapping).case == mapping.imported


def test_a_renamed_column_is_chosen_again_from_refresh(desk, planner):
    sheets = paint_maker()
    window = opened(desk, planner, write_sheets(desk.folder / "plan.xlsx", sheets))
    sheets["Prices"][2][2], sheets["Prices"][3][2] = "Listenpreis", 26
    write_sheets(desk.folder / "plan.xlsx", sheets)

    def refresh(dialog):
        planner.wait(dialog)
        assert "are gone: List price" in dialog.summary.toPlainText()
        assert not dialog.apply.isEnabled()
        planner.click(dialog, "Choose the columns…")
        planner.click(dialog, "Apply")

    desk.expect(refresh, lambda dialog: [planner.click(dialog, label) for label in ("Next", "Import")])
    window.commands.refresh.trigger()
    assert window.document.case.values("list_price")[0, 0] == 26
