import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from model.case.case import Case
from model.case.resolution import ALL
from tests.support.cases import small_case
from tests.support.editing import FAIL_ON_QT_WARNINGS, cursor, document_of, show, watch_model
from ui.editors.pages import editor_page
from ui.editors.problems_panel import ProblemsPanel

pytestmark = FAIL_ON_QT_WARNINGS


@pytest.mark.parametrize(
    "faults",
    [
        {"demand": {(ALL, ALL, ALL): 5, ("product 2", "period 3", ALL): -1}},
        {"base_demand": {("product 1", ALL, ALL): 100}},
        {"max_price": {(ALL, "plant 1", "period 1"): 50}},
        {"max_make": {(ALL, "plant 2", ALL): -1, ("product 1", "plant 1", ALL): 1}},
        {"demand": {(ALL, ALL, ALL): 5, ("product 2", ALL, ALL): 1, (ALL, "period 2", ALL): 2}},
        {"probability": 0.4},
        {"overtime_cost": 3},
    ],
)
def test_a_click_on_a_problem_leads_to_a_marked_cell(qtbot, faults):
    document = document_of(small_case(products=2, plants=2, periods=3, **faults))
    panel = show(qtbot, ProblemsPanel(document))
    assert panel.view.model().rowCount() == len(document.problems) > 0
    for row in range(len(document.problems)):
        with qtbot.waitSignal(panel.cell_requested) as requested:
            spot = panel.view.visualRect(panel.view.model().index(row, 1)).center()
            QTest.mouseClick(panel.view.viewport(), Qt.MouseButton.LeftButton, pos=spot)
        table, column, key = requested.args
        page = editor_page(document, table)
        qtbot.addWidget(page)
        page.reveal(column, key)
        assert page.sheet.cell(*cursor(page)).problem


def test_the_list_follows_the_case(qtbot):
    document = document_of(Case().with_settings(risk_weight=-1))
    panel = show(qtbot, ProblemsPanel(document))
    model = panel.view.model()
    watch_model(model)
    places = [model.index(row, 1).data() for row in range(model.rowCount())]
    assert places == ["Products", "Plants", "Workforce levels", "Periods", "Scenarios", "Settings › Caution"]
    document.edit("", small_case())
    assert panel.all_clear.isVisible()
