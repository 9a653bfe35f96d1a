import openpyxl
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLineEdit

from model.case.case import Case
from tests.support.cases import small_case
from tests.support.dialogs import answering, choose, press_button
from tests.support.editing import click, document_of, show
from ui.fitting.dialog import FitDialog, fit_curves

CASE = small_case(products=2, plants=2, rivals=1, periods=2)


@pytest.fixture
def past(tmp_path):
    rows = [
        f"{name},{base - slope * price + other},{price},{other}\n"
        for name, base, slope in (("Product 2", 200, 4), ("<b>x</b>", 100, -1))
        for price in range(10, 20)
        for other in (5, 9, 30)
    ]
    (tmp_path / "past.csv").write_text("Product,Units sold,Price,Rival price\n" + "".join(rows), encoding="utf-8")
    return tmp_path / "past.csv"


def opened(qtbot, table="curves"):
    document = document_of(CASE)
    dialog = FitDialog(None, document, table)
    show(qtbot, dialog)
    return dialog, document


def test_from_a_file_to_the_case_in_one_undo_step(qtbot, past):
    dialog, document = opened(qtbot)
    assert not dialog.apply_button.isEnabled()

    def pick(files):
        files.findChild(QLineEdit, "fileNameEdit").setText(str(past))
        files.accept()

    with answering(pick):
        click(dialog.history.open_button)
    assert dialog.view.terms.listing.rows[0][1:6] == pytest.approx([200, 4, 1, 1, 30])
    assert len(dialog.view.plot.chart.series[1].y) == 30
    assert "(0 to 50) reach outside the prices seen (10 to 19)" in dialog.warnings.label.text()

    QTest.keyClicks(dialog.target.period_length, "4\r")
    periods = dialog.target.periods.list
    periods.setCurrentRow(0)
    QTest.keyClick(periods, Qt.Key.Key_Space)
    assert dialog.isVisible()
    assert document.case == CASE
    click(dialog.apply_button)
    assert document.case.values("base_demand").tolist() == [[[100, 100]] * 2, [[100, 400]] * 2]
    assert document.case.values("own_slope")[1, :, 1].tolist() == [8, 8]
    assert document.undo_stack.undoText() == "Set the demand curve of product 2"
    document.undo_stack.undo()
    assert document.case == CASE


def test_a_wrong_sign_is_told_and_cannot_be_applied(qtbot, past):
    dialog, _ = opened(qtbot)
    dialog.history.load(past)
    choose(dialog.history.product, "<b>x</b>")
    assert dialog.target.products.chosen == ()
    press_button(dialog, "All products")
    assert "wrong sign" in dialog.warnings.label.text()
    assert not dialog.apply_button.isEnabled()


def test_a_rivals_curve_from_an_elasticity(qtbot):
    dialog, document = opened(qtbot, "rival_curves")
    dialog.sources.setCurrentWidget(dialog.point)
    for field, text in ((dialog.point.units, "100"), (dialog.point.price, "20"), (dialog.point.elasticity, "x")):
        QTest.keyClicks(field, text)
    assert "“x” is not a number" in dialog.warnings.label.text()
    dialog.point.elasticity.selectAll()
    QTest.keyClicks(dialog.point.elasticity, "-1.5")
    QTest.keyClicks(dialog.target.share, "50%")
    press_button(dialog, "All products")
    click(dialog.apply_button)
    assert set(document.case.values("rival_base_demand").flat) == {125}
    assert document.case.entries["base_demand"] == CASE.entries["base_demand"]


def test_an_ambiguous_number_is_asked_about(qtbot, tmp_path):
    (tmp_path / "past.tsv").write_text("units\tprice\n1.200\t2\n900\t3\n", encoding="utf-8")
    dialog, _ = opened(qtbot)

    def thousands(question):
        press_button(question, "1200")
        press_button(question, "Continue")

    with answering(thousands):
        dialog.history.load(tmp_path / "past.tsv")
    assert dialog.history.history.sales.tolist() == [1200, 900]


def test_closing_changes_nothing(qtbot):
    parent, document = opened(qtbot)
    with answering(lambda dialog: press_button(dialog, "Close")):
        fit_curves(parent, document, "curves")
    assert document.undo_stack.count() == 0


def test_a_case_with_a_forecast_gets_the_elasticities(qtbot, past):
    document = document_of(Case(CASE.names, {"forecast": {("*", "*"): 100}, "list_price": {("*", "*"): 15}}))
    show(qtbot, dialog := FitDialog(None, document, "elasticities"))
    dialog.history.load(past)
    click(dialog.apply_button)
    sales = 200 - 4 * 14.5 + 44 / 3
    assert document.case.entries["own_elasticity"] == {("product 2", "*"): pytest.approx(4 * 14.5 / sales, rel=1e-3)}
    assert document.case.values("cross_elasticity")[1, 0] == pytest.approx(44 / 3 / sales, rel=1e-3)
    assert not document.case.entries["own_slope"]


def test_hidden_rows_can_be_left_out(qtbot, tmp_path):
    book = openpyxl.Workbook()
    for row in (["Units", "Price"], [5000, 9], [800, 10], [600, 20]):
        book.active.append(row)
    book.active.row_dimensions[2].hidden = True
    book.save(tmp_path / "past.xlsx")
    dialog, _ = opened(qtbot)
    dialog.history.load(tmp_path / "past.xlsx")
    assert "hidden in the sheet were used: 1" in dialog.warnings.label.text()
    press_button(dialog, "Leave out the hidden rows (1)")
    assert dialog.view.terms.listing.rows[0][1:3] == pytest.approx([1000, 20])
