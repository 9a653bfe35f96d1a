"""Workbooks as openpyxl, xlsxwriter and LibreOffice save them."""

from dataclasses import replace
from datetime import date, datetime

import pytest
import xlsxwriter

from model.case.dimensions import Dimension
from model.files.exporting.case_export import write_case
from model.files.importing.reading import read_case, read_source
from model.files.sheets import limits
from model.files.sheets.cells import UNCALCULATED
from model.files.sheets.decimal_marks import DecimalMarkNeeded
from model.files.sheets.opening import read_sheets
from model.plan.project import Project, SavedPlan
from tests.support.case_files import (
    AWKWARD_NAMES,
    CASE,
    only_error,
    problems_of,
    saved_by_libreoffice,
    write_folder,
    write_workbook,
)
from tests.support.plans import factory_plan

HEADINGS = ["product", "period", "demand"]
MERGED_MARKET = [
    ["Demand, in sacks"],
    [],
    HEADINGS,
    ["Flour", "M1", 1200],
    [None, "M2", 1234.5],
    ["Bran", "M1", "800"],
    [None, "M2", 900],
]


def merging(*ranges):
    return lambda workbook: [workbook["market"].merge_cells(cells) for cells in ranges]


def setting(sheet, cell, value):
    return lambda workbook: workbook[sheet].__setitem__(cell, value)


def test_a_workbook_gives_the_same_case_as_a_folder(tmp_path):
    def untidy(workbook):
        workbook["price_bounds"].title = " Price Bounds"
        workbook["curves"].move_range("A1:C3", rows=3, cols=2)
        workbook.create_sheet("plan_prices")["XFD1048576"] = 1

    reading = read_source(write_workbook(tmp_path / "case.XLSX", untidy))
    assert (reading.project.case, reading.problems) == (CASE, ())


def test_an_unknown_sheet_is_named(tmp_path):
    (warning,) = problems_of(write_workbook(tmp_path / "case.xlsx", wage=[["wage"], [1]]))
    assert (warning.file, warning.remedy) == ("case.xlsx, sheet wage", "Did you mean wages?")


def test_a_workbook_in_a_folder_can_hold_one_table(tmp_path):
    workbook = xlsxwriter.Workbook(write_folder(tmp_path) / "Wages.xlsx")
    workbook.add_worksheet().write_column("A1", ["wage", 7])
    workbook.close()
    assert read_case(tmp_path).entries["wage"] == {("*", "*", "*", "*"): 7}


def test_merged_keys_and_headings_are_read_as_they_look(tmp_path):
    long = write_workbook(tmp_path / "long.xlsx", merging("A1:C1", "A4:A5", "A6:A7"), market=MERGED_MARKET)
    rows = [["product", "Demand"], [None, "M1", "M2"], ["Flour", 1200, 1234.5], ["Bran", 800, 900]]
    wide = write_workbook(tmp_path / "wide.xlsx", merging("A1:A2", "B1:C1"), market=rows)
    assert read_case(long) == read_case(wide) == CASE


def test_a_merged_value_is_not_guessed_at(tmp_path):
    problem = only_error(write_workbook(tmp_path / "case.xlsx", merging("C2:C3")))
    assert (problem.row, problem.cause[:12]) == (3, "C2 is merged")


@pytest.mark.parametrize(
    ("value", "words"),
    [("#N/A", "error #N/A"), ("=1+1", "never stored"), (date(2025, 5, 1), "holds a date"), (True, "“TRUE” is not")],
)
def test_a_cell_with_no_number_is_never_taken_for_empty(tmp_path, value, words):
    problem = only_error(write_workbook(tmp_path / "case.xlsx", setting("products", "B3", value)))
    assert (problem.file, problem.row, problem.column) == ("case.xlsx, sheet products", 3, "volume")
    assert words in problem.cause


def test_the_zero_that_a_program_stores_for_an_uncalculated_formula_is_not_a_value(tmp_path):
    workbook = xlsxwriter.Workbook(tmp_path / "a.xlsx")
    sheet = workbook.add_worksheet()
    sheet.write_row("A1", ["=1+1", 0])
    sheet.write_formula("C1", "=1+2", value=3)
    workbook.close()
    assert read_sheets(tmp_path / "a.xlsx")[0].rows == [[UNCALCULATED, 0, 3]]


def test_text_numbers_in_a_workbook_need_evidence(tmp_path):
    path = write_workbook(tmp_path / "case.xlsx", setting("market", "C2", "1.200"))
    assert isinstance(only_error(path), DecimalMarkNeeded)


def test_names_that_became_numbers_or_dates_still_match(tmp_path):
    path = write_workbook(
        tmp_path / "case.xlsx",
        levels=[["level"], ["001"], ["1E3"], [7]],
        periods=[["period"], ["M1"], ["M2"], ["Jan-25"], [datetime(2025, 2, 1)], ["Mar-25"]],
        wages=[
            ["level", datetime(2025, 1, 1), "Feb 2025", date(2031, 3, 25)],
            *([level, 1, 2, 3] for level in (1, 1000, "7")),
        ],
    )
    case = read_case(path)
    assert case.names[Dimension.PERIOD][2:] == ("Jan-25", "2025-02-01", "Mar-25")
    assert case.values("wage")[0, :, 2:, 0].tolist() == [[1, 2, 3]] * 3


def test_a_stray_far_cell_is_named_before_its_rectangle_is_allocated(tmp_path):
    problem = only_error(write_workbook(tmp_path / "case.xlsx", setting("market", "XFD1048576", "x")))
    assert (problem.file, problem.cause[:20]) == ("case.xlsx, sheet market", "With cell XFD1048576")


def test_a_workbook_that_unpacks_too_far_is_refused(tmp_path, monkeypatch):
    path = write_workbook(tmp_path / "case.xlsx")
    monkeypatch.setattr(limits, "UNPACKED_BYTES", path.stat().st_size)
    assert "unpacks to" in only_error(path).cause


@pytest.mark.parametrize(("length", "words"), [(0, "empty"), (3000, "damaged")])
def test_a_workbook_that_was_cut_short_is_refused(tmp_path, length, words):
    path = write_workbook(tmp_path / "case.xlsx")
    path.write_bytes(path.read_bytes()[:length])
    assert words in only_error(path).cause


@pytest.fixture(scope="module")
def originals(tmp_path_factory):
    folder = tmp_path_factory.mktemp("originals")
    awkward = replace(CASE, names={**CASE.names, Dimension.LEVEL: AWKWARD_NAMES})
    awkward = awkward.with_entries("wage", {("*", name, "M1", "*"): n for n, name in enumerate(AWKWARD_NAMES)})
    plan = factory_plan()
    projects = {
        "awkward": Project(awkward.with_settings(name="=1+1")),
        "planned": Project(plan.case, (SavedPlan("First", plan, datetime(2026, 1, 1)),)),
    }
    for name, project in projects.items():
        write_case(project, folder / f"{name}.xlsx")

    def faults(workbook):
        workbook["products"]["B2"], workbook["products"]["B3"] = "=1/0", "=NA()"

    def untidy(workbook):
        merging("A1:C1", "A4:A5", "A6:A7")(workbook)
        workbook["market"]["C7"], workbook["price_bounds"]["C3"] = "=C4-300", '=""'

    write_workbook(folder / "faults.xlsx", faults)
    write_workbook(folder / "untidy.xlsx", untidy, market=MERGED_MARKET)
    write_workbook(folder / "far.xlsx", setting("market", "IV65000", 1))
    return folder, projects


@pytest.fixture(scope="module", params=["xlsx", "ods", "xls"])
def saved_again(request, originals):
    paths = sorted(originals[0].glob("*.xlsx"))
    return {path.stem: path for path in saved_by_libreoffice(paths, request.param, originals[0])}


@pytest.mark.parametrize("name", ["awkward", "planned"])
def test_our_workbooks_give_the_same_case_after_libreoffice_saved_them(originals, saved_again, name):
    reading, project = read_source(saved_again[name]), originals[1][name]
    assert (reading.project.case, reading.file_problems) == (project.case, ())
    assert [saved.name for saved in reading.project.plans] == [saved.name for saved in project.plans]


def test_formulas_and_merged_cells_as_libreoffice_saves_them(saved_again):
    assert read_case(saved_again["untidy"]) == CASE


def test_errors_as_libreoffice_saves_them(saved_again):
    causes = [problem.cause for problem in problems_of(saved_again["faults"])]
    assert [cause.split()[6] for cause in causes] == ["#DIV/0!.", "#N/A."]


def test_a_far_cell_as_libreoffice_saves_it(saved_again):
    assert "IV65000" in only_error(saved_again["far"]).cause
