import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from model.case.dimensions import Dimension
from tests.support.case_files import CASE, write_folder
from tests.support.dialogs import answering, choose, press_button, pressing
from ui.transfer.opening import open_source

AMBIGUOUS = "plant;wage\n*;2.500\n"


def test_a_clean_case_opens_without_a_word_even_from_one_of_its_tables(parent, tmp_path):
    write_folder(tmp_path)
    with answering():
        assert open_source(parent, str(tmp_path)).project.case == CASE
        assert open_source(parent, str(tmp_path / "market.csv")).project.case == CASE


@pytest.mark.parametrize(("answer", "wage"), [("2500", 2500), ("Between 2 and 3", 2.5)])
def test_the_planner_says_what_a_number_means(parent, tmp_path, answer, wage):
    def respond(dialog):
        assert not dialog.proceed.isEnabled()
        press_button(dialog, answer)
        press_button(dialog, "Continue")

    with answering(respond):
        reading = open_source(parent, write_folder(tmp_path, wages=AMBIGUOUS))
    assert reading.project.case.values("wage").max() == wage


def test_cancelling_a_question_opens_nothing(parent, tmp_path):
    with answering(pressing("Cancel")):
        assert open_source(parent, write_folder(tmp_path, wages=AMBIGUOUS)) is None


def test_the_planner_corrects_the_code_page(parent, tmp_path):
    def respond(dialog):
        assert "Kaunas ė" not in dialog.sample.toPlainText()
        choose(dialog.code_page, "Baltic")
        assert "Kaunas ė" in dialog.sample.toPlainText()
        QTest.keyClick(dialog, Qt.Key.Key_Return)

    with answering(respond):
        reading = open_source(parent, write_folder(tmp_path, levels="level\nKaunas ė\n".encode("cp1257")))
    assert reading.project.case.names[Dimension.LEVEL] == ("Kaunas ė",)


def test_errors_are_listed_as_text(parent, tmp_path):
    def respond(dialog):
        text = dialog.problems.toPlainText()
        assert "wages.csv, row 2, column plant" in text
        assert "“<b>x</b>” is an unknown plant" in text
        assert "“lots” is not a number" in text
        press_button(dialog, "Close")

    with answering(respond):
        assert open_source(parent, write_folder(tmp_path, wages="plant,wage\n<b>x</b>,1\nNorth,lots\n")) is None


@pytest.mark.parametrize(("button", "opens"), [("Open", True), ("Cancel", False)])
def test_what_was_left_out_is_shown_before_the_case_opens(parent, tmp_path, button, opens):
    with answering(pressing(button)):
        assert (open_source(parent, write_folder(tmp_path, wagse="wage\n1\n")) is not None) == opens


@pytest.mark.parametrize(("button", "periods"), [("Sort them", ("M1", "M2", "M3")), ("Keep", ("M2", "M1", "M3"))])
def test_periods_out_of_order_can_be_sorted(parent, tmp_path, button, periods):
    with answering(pressing(button)):
        reading = open_source(parent, write_folder(tmp_path, periods="period\nM2\nM1\nM3\n"))
    assert reading.project.case.names[Dimension.PERIOD] == periods
