import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QWizard

from model.case.dimensions import PERIOD, PLANT, PRODUCT
from model.solve.outcomes import SolveOptions
from model.solve.solving import solve
from tests.support.editing import click, in_next_dialog, paste, press, show, type_text
from tests.support.window import words_in
from ui.editors.wizard import NewCaseWizard, ask_for_new_case

NEXT, FINISH = QWizard.WizardButton.NextButton, QWizard.WizardButton.FinishButton
PRICES = "Price list\t\t\t\nSKU\tProduct\tPrice\tCost\nP-1\tPens\t20\t8\nP-2\tدفتر\t30\t12\n"
FORECAST = "SKU\tProduct\tJan-27\tFeb-27\tTotal\nP-2\tدفتر\t30\t40\t70\nP-1\tPens\t10\t20\t30\nTotal\t\t40\t60\t100\n"


@pytest.fixture
def wizard(qtbot):
    return show(qtbot, NewCaseWizard())


def paste_into(wizard, block):
    wizard.currentPage().grid.setFocus()
    paste(block)


def retype(box, text):
    box.selectAll()
    QTest.keyClicks(box, text)


def test_two_pastes_end_in_a_case_that_solves_at_a_profit(wizard):
    for block in (PRICES, FORECAST):
        paste_into(wizard, block)
        click(wizard.button(NEXT))
    retype(wizard.questions.plants, "North, South")
    click(wizard.button(NEXT))
    assert "There is no stock at the start." in words_in(wizard.assumed)
    click(wizard.button(FINISH))
    case = wizard.case()
    assert [case.names[key] for key in (PRODUCT, PLANT, PERIOD)] == [
        ("P-1", "P-2"),
        ("North", "South"),
        ("Jan-27", "Feb-27"),
    ]
    assert case.text_values("description").tolist() == ["Pens", "دفتر"]
    assert case.values("forecast").tolist() == [[10, 20], [30, 40]]
    assert solve(case, SolveOptions(time_limit=60, gap=0.2)).objective > 0


def test_names_may_be_left_out_and_bare_figures_bring_their_number_of_periods(wizard):
    paste_into(wizard, "Pens\t20\t8\nInk\t30\t12\n")
    click(wizard.button(NEXT))
    paste_into(wizard, "1\t2\t3\n4\t5\t6\n")
    draft = wizard.forecast.draft.case
    assert (draft.values("list_price")[:, 0].tolist(), wizard.forecast.count.value()) == ([20, 30], 3)
    wizard.forecast.count.setValue(2)
    assert wizard.forecast.draft.case.values("forecast").tolist() == [[1, 2], [4, 5]]


def test_columns_go_by_their_headings_and_no_product_is_dropped(wizard):
    paste_into(wizard, "SKU\tName\tPacking cost\tUnit cost\tList price\nP-0\tNew\t\t\t\nP-1\tPens\t1\t8\t20\n")
    draft = wizard.products.draft.case
    assert (draft.names[PRODUCT], draft.values("list_price")[1].max(), draft.values("unit_cost")[1].max()) == (
        ("P-0", "P-1"),
        20,
        8,
    )
    assert wizard.products.notice.label.text().endswith("Left out: Packing cost.")


def test_typing_and_its_keys_stay_within_the_step(wizard):
    wizard.products.grid.setFocus()
    type_text("Pens\t\t20\t8\n")
    press("Return", "Esc")
    assert (wizard.isVisible(), wizard.currentPage()) == (True, wizard.products)
    press("Ctrl+Z")
    assert not wizard.products.draft.case.entries["unit_cost"]


def test_cancelling_gives_no_case(qtbot):
    in_next_dialog(lambda wizard: click(wizard.button(QWizard.WizardButton.CancelButton)))
    assert ask_for_new_case(None) is None


def test_a_step_with_a_mistake_says_which_and_stays(wizard):
    def complaint():
        step = wizard.currentPage()
        click(wizard.button(NEXT))
        assert wizard.currentPage() is step
        return step.notice.label.text()

    paste_into(wizard, "P-1\tPens\nP-2\tInk\n")
    assert complaint() == "List price (P-1): a figure is required."
    paste_into(wizard, PRICES)
    click(wizard.button(NEXT))
    paste_into(wizard, FORECAST.replace("P-1", "P-9"))
    assert "no product called “P-9”" in wizard.forecast.notice.label.text()
    paste_into(wizard, FORECAST.replace("\t20\t", "\t\t"))
    assert complaint() == "Forecast (P-1, Feb-27): enter a figure of 0 or more."
    paste_into(wizard, FORECAST)
    click(wizard.button(NEXT))
    retype(wizard.questions.boxes["swing"], "120")
    assert complaint().endswith("Enter a figure from 0 to 100%.")
    retype(wizard.questions.plants, "North, north")
    assert complaint() == "There is already a plant called “North”."
