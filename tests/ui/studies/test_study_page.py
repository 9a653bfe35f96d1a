import pytest
from PySide6.QtCore import QLocale, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLabel

from model.plan.project import Project
from model.solve.outcomes import SolveOptions
from tests.support.case_files import csv_rows
from tests.support.cases import small_case
from tests.support.dialogs import answering, press_button
from tests.support.editing import click, document_of, show
from tests.support.window import PATIENCE
from ui.studies.pages import STUDY_PAGES
from ui.worker import Worker

CROWDED = small_case(plants=2, base_demand=80, min_price=30, max_price=30, demand=25)


@pytest.fixture
def open_study(qtbot):
    worker = Worker()

    def opened(name, case):
        document = document_of(case)
        (create,) = (factory for each, _, factory in STUDY_PAGES if each == name)
        page = create(document, worker, lambda: SolveOptions(time_limit=300))
        show(qtbot, page)
        return page, document, worker

    yield opened
    worker.abandon()


def wait(qtbot, worker):
    qtbot.waitUntil(lambda: not worker.is_running, timeout=PATIENCE)


def test_run_read_open_a_point_and_export(qtbot, open_study, tmp_path):
    QLocale.setDefault(QLocale("de_DE"))
    page, document, worker = open_study("oversupply", CROWDED)
    assert page.values.placeholderText().startswith("0;  3;  6")
    QTest.keyClicks(page.values, "0,5; 40\r")
    assert not page.run_button.isEnabled()
    wait(qtbot, worker)
    view = page.view
    assert [row[:3] for row in view.runs.listing.rows] == [("Penalty 0,5", 1200, 15), ("Penalty 40", 750, 0)]
    assert view.plots[1].chart.marks == [(40, "Stops falling")]
    assert "stops falling at a penalty of 40" in view.answers.label.text()

    spot = view.plots[1].position_of(0, 1)
    canvas = view.plots[1].childAt(spot)
    QTest.mouseClick(canvas, Qt.MouseButton.LeftButton, pos=canvas.mapFrom(view.plots[1], spot))
    for _ in range(2):
        with qtbot.waitSignal(page.plan_opened):
            click(view.open_button)
    assert [(saved.name, saved.plan.objective) for saved in document.plans] == [("Penalty 40", pytest.approx(750))]
    assert document.case == CROWDED

    def export(dialog):
        dialog.place.setText(str(tmp_path / "out"))
        press_button(dialog, "Export")

    with answering(export):
        click(page.export_button)
    assert len(csv_rows(tmp_path / "out" / "study_oversupply.csv")) == 3

    document.edit("Adopt", document.case.with_settings(oversupply_penalty=40))
    assert not page.out_of_date.isVisible()
    document.edit("Other", document.case.with_settings(risk_weight=0.1))
    assert page.out_of_date.isVisible()
    document.load(Project(small_case()))
    assert page.study is None
    assert not page.export_button.isEnabled()


def test_a_study_that_does_not_apply_says_why_before_it_is_run(open_study):
    page, _, _ = open_study("oversupply", small_case(forecast=5))
    assert any("no market size" in label.text() for label in page.findChildren(QLabel) if label.isVisible())


def test_stop_keeps_the_points_that_are_done(qtbot, open_study):
    page, _, worker = open_study("risk", CROWDED)
    QTest.keyClicks(page.values, " ".join(map(str, range(100))))
    click(page.run_button)
    qtbot.waitUntil(lambda: page.study is not None, timeout=PATIENCE)
    assert "of 100" in page.progress_text.text()
    click(page.stop_button)
    wait(qtbot, worker)
    assert 1 <= len(page.view.runs.listing.rows) < 100
    assert "Stopped after" in page.view.warnings.label.text()


def test_a_plan_that_cannot_be_settled_has_a_row_but_does_not_open(qtbot, open_study):
    page, _, worker = open_study("competition", small_case(rivals=1, cross_slope=1, rival_cross_slope=2, min_sales=102))
    click(page.run_button)
    wait(qtbot, worker)
    assert page.view.open_button.isEnabled()
    QTest.keyClick(page.view.runs, Qt.Key.Key_Down)
    assert not page.view.open_button.isEnabled()
    assert "cannot keep the committed sales" in page.view.warnings.label.text()
    assert [len(plot.chart.categories) for plot in page.view.plots] == [3, 3, 3]


@pytest.mark.parametrize(
    ("case", "typed", "message"), [(CROWDED, "1; x", "not a number"), (small_case(min_price=99), "1", "under Problems")]
)
def test_bad_input_starts_nothing(open_study, case, typed, message):
    page, _, worker = open_study("risk", case)
    QTest.keyClicks(page.values, typed)
    click(page.run_button)
    assert message in page.message.label.text()
    assert not worker.is_running
