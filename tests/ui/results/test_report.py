import shutil
import subprocess
from datetime import datetime

import pytest
from PySide6.QtCore import Qt

from model.files.atomic import WriteError
from model.plan.plan import BindingLimit
from model.plan.project import SavedPlan
from tests.support.cases import small_case
from tests.support.plans import (
    factory_case,
    factory_schedules,
    forecast_plan,
    idle_schedules,
    list_price_plan,
    plan_of,
    published_plan,
    renamed,
)
from ui.report.plan_report import write_report


def text_in(path):
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext (poppler-utils) is not installed")
    run = subprocess.run(["pdftotext", "-layout", str(path), "-"], capture_output=True, encoding="utf-8", check=True)
    return " ".join(run.stdout.split())


def saved(plan):
    return SavedPlan("Plan 1", plan, datetime(2027, 3, 4, 12).astimezone())


def test_the_button_writes_a_report_in_which_names_stay_text(qtbot, open_page, answer, save_to, tmp_path):
    case = renamed(factory_case(), plant=("R&D", "<b>x</b>")).with_settings(name="<i>Pens</i>", currency="EUR")
    limit = BindingLimit("storage", ("<b>x</b>", "period 1"), 2.0)
    page = open_page("overview", plan_of(case, factory_schedules(), bound=1585.0, binding_limits=(limit,)))
    answer(save_to(tmp_path / "report"))
    qtbot.mouseClick(page.report_button, Qt.MouseButton.LeftButton)

    text = text_in(tmp_path / "report.pdf")
    for expected in ("<i>Pens</i>", "3,080 EUR", "0.4%", "<b>x</b>, period 1", "R&D", "Our price 30 30", "Page 2"):
        assert expected in text


def test_a_published_plan_reports_its_claim(qapp, tmp_path):
    write_report(saved(published_plan()), tmp_path / "report.pdf")
    assert "Score 4,580 1,580 -3,000" in text_in(tmp_path / "report.pdf")


def test_no_row_or_column_falls_off_the_page(qapp, tmp_path):
    case = small_case(products=70, periods=30, min_price=1, max_price=2)
    write_report(saved(plan_of(case, idle_schedules(case))), tmp_path / "report.pdf")
    text = text_in(tmp_path / "report.pdf")
    assert all(f"product {n} " in text for n in range(1, 71))
    assert all(f"period {n} " in text for n in range(1, 31))


def test_the_first_page_is_the_recommendation(qapp, tmp_path):
    write_report(saved(forecast_plan(at_list_prices=list_price_plan(bound=1230.0))), tmp_path / "report.pdf")
    first, rest = text_in(tmp_path / "report.pdf").split("Page 1")
    assert all(text in first for text in ("+118", "Charge an average 10.0% above", "Gain 118", "The risk"))
    assert "The solve" not in first
    assert all(text in rest for text in ("The solve", "has no hours to spare", "Materials: Purchases", "Bottlenecks"))


def test_every_page_marks_the_old_backlog_rule(qapp, tmp_path):
    write_report(saved(forecast_plan(owes_unsold_units=True)), tmp_path / "report.pdf")
    text = text_in(tmp_path / "report.pdf")
    assert text.count("Old backlog rule") == text.count("Page ") > 1
    assert text.index("under an old rule") < text.index("Range across")


def test_a_long_name_leaves_the_labels_on_the_page(qapp, tmp_path):
    case = renamed(factory_case(), scenario=("dry", "wet summer " * 30))
    write_report(saved(plan_of(case, factory_schedules())), tmp_path / "report.pdf")
    assert "All costs 1,270 1,470 1,420" in text_in(tmp_path / "report.pdf")


def test_a_report_that_cannot_be_written_says_so(qapp, tmp_path):
    with pytest.raises(WriteError, match=r"report\.pdf"):
        write_report(saved(published_plan()), tmp_path / "missing" / "report.pdf")
