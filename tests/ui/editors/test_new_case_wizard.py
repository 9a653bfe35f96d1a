from PySide6.QtTest import QTest
from PySide6.QtWidgets import QWizard

from model.case.dimensions import Dimension
from model.solve.outcomes import SolveOptions
from model.solve.solving import solve
from tests.support.editing import click, in_next_dialog, show
from ui.editors.wizard import NewCaseWizard, ask_for_new_case

NEXT, FINISH = QWizard.WizardButton.NextButton, QWizard.WizardButton.FinishButton


def retype(box, text):
    box.selectAll()
    QTest.keyClicks(box, text)


def test_the_wizard_ends_in_a_case_that_solves_at_a_profit(qtbot):
    def answer(wizard):
        wizard.company.lists[Dimension.PRODUCT].setPlainText("Pens\tدفتر\n\n")
        click(wizard.button(NEXT))
        retype(wizard.horizon.count, "2")
        wizard.horizon.length.setCurrentText("weeks")
        click(wizard.button(NEXT))
        retype(wizard.figures.boxes["price"], "60")
        click(wizard.button(FINISH))

    in_next_dialog(answer)
    case = ask_for_new_case(None)
    assert (case.names[Dimension.PRODUCT], case.names[Dimension.PERIOD]) == (("Pens", "دفتر"), ("Week 1", "Week 2"))
    assert case.values("working_hours").max() == 40
    assert solve(case, SolveOptions(time_limit=60, gap=0.2)).objective > 0


def test_cancelling_gives_no_case(qtbot):
    in_next_dialog(lambda wizard: click(wizard.button(QWizard.WizardButton.CancelButton)))
    assert ask_for_new_case(None) is None


def test_a_step_with_a_mistake_says_which_and_stays(qtbot):
    wizard = show(qtbot, NewCaseWizard())
    wizard.company.lists[Dimension.PLANT].setPlainText("North\nnorth ")
    click(wizard.button(NEXT))
    assert wizard.currentPage() is wizard.company
    assert wizard.company.notice.label.text() == "There is already a plant called “North”."
    wizard.company.lists[Dimension.PLANT].setPlainText("North")
    wizard.company.lists[Dimension.RIVAL].clear()
    click(wizard.button(NEXT))
    click(wizard.button(NEXT))
    assert not wizard.figures.boxes["rival_sales"].isVisible()
    retype(wizard.figures.boxes["price"], "25")
    assert "costs 27.81 to make. That leaves no profit" in wizard.figures.margin.text()
    retype(wizard.figures.boxes["price"], "0")
    click(wizard.button(FINISH))
    assert wizard.isVisible()
    assert wizard.figures.notice.label.text() == "Usual price of a unit: Enter a figure above 0."
