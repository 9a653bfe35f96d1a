import math
from dataclasses import replace
from datetime import datetime

import openpyxl
import pytest

from model.case.case import Case
from model.case.dimensions import Dimension
from model.case.pins import PIN_TABLES
from model.case.schema import TABLES
from model.files.atomic import WriteError
from model.files.exporting.case_export import write_case
from model.files.importing.reading import read_case, read_source
from model.files.tables.grids import CsvStyle
from model.plan.project import Project, SavedPlan
from tests.support.case_files import AWKWARD_NAMES, CASE, contents, csv_rows, write_folder, write_workbook
from tests.support.cases import known_case, small_case
from tests.support.plans import factory_case, factory_plan

FORMS = {
    "project": ("case.firstmove", None),
    "workbook": ("case.xlsx", None),
    "folder": ("case", None),
    "wide": ("case", CsvStyle(wide=True)),
    "German": ("case", CsvStyle(wide=True, separator=";", decimal_mark=",")),
    "Swiss": ("case", CsvStyle(separator=";")),
    "tabs": ("case", CsvStyle(separator="\t", decimal_mark=",")),
    "all commas": ("case", CsvStyle(decimal_mark=",")),
}


def awkward_case():
    case = replace(CASE, names={**CASE.names, Dimension.LEVEL: AWKWARD_NAMES, Dimension.RIVAL: AWKWARD_NAMES[::-1]})
    return case.with_entries("wage", {("*", name, "M1", "*"): n / 7 for n, name in enumerate(AWKWARD_NAMES)})


def awkward_periods():
    names = tuple(name for name in AWKWARD_NAMES if name != "product")
    wages = {("*", "*", name, "*"): n for n, name in enumerate(names)}
    return Case({Dimension.PERIOD: (*names, "demand")}, {"wage": wages, "demand": {("*", "demand", "*"): 1}})


CASES = {
    "every table": factory_case,
    "small": lambda: known_case("small"),
    "empty": Case,
    "awkward names": awkward_case,
    "awkward periods": awkward_periods,
    "three decimals": lambda: small_case(
        wage=1.678, storage=math.inf, volume=2, settings={"name": "-5", "price_step": 1.125}
    ),
    "wrong": lambda: small_case(wage=-1, demand=math.inf, base_demand={}, min_price=0.1 + 0.2),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("name", CASES)
def test_a_case_reads_back_unchanged(tmp_path, form, name):
    case, (file, style) = CASES[name](), FORMS[form]
    assert write_case(Project(case), tmp_path / file, style) == []
    reading = read_source(tmp_path / file)
    assert (reading.project.case, reading.file_problems) == (case, ())


def planned():
    return Project(CASE, (SavedPlan("First", factory_plan(), datetime(2026, 1, 1)),))


def test_saved_plans_travel_through_every_form(tmp_path):
    project = planned()
    for name in ("first.firstmove", "folder", "book.xlsx", "last.firstmove"):
        write_case(project, tmp_path / name)
        project = read_source(tmp_path / name).project
    assert len(project.plans) == 1
    assert (tmp_path / "last.firstmove").read_bytes() == (tmp_path / "first.firstmove").read_bytes()


def test_a_damaged_archive_of_plans_does_not_cost_the_case(tmp_path):
    write_case(planned(), tmp_path)
    (tmp_path / "plan_archive.firstmove").write_bytes(b"PK")
    reading = read_source(tmp_path)
    assert (reading.project, reading.problems[0].cause[:29]) == (Project(CASE), "The saved plans were left out")


def test_tables_of_an_earlier_export_go_and_other_files_stay(tmp_path):
    write_case(Project(factory_case()), tmp_path)
    theirs = {"notes.txt": b"mine", "plan_prices.csv": b"a plan", "budget.xlsx": b"a budget"}
    for name, data in theirs.items():
        (tmp_path / name).write_bytes(data)
    assert write_case(Project(CASE), tmp_path) == []
    assert read_case(tmp_path) == CASE
    assert theirs.items() <= contents(tmp_path).items()


def test_a_planners_own_files_in_the_way_are_kept(tmp_path):
    write_folder(tmp_path, Wages="\ufeffemployee,iban\nA,1\n")
    before = contents(tmp_path)
    (warning,) = write_case(Project(small_case()), tmp_path)
    assert "Wages.csv.bak" in warning.cause
    assert {f"{name}.bak": data for name, data in before.items()}.items() <= contents(tmp_path).items()
    assert read_case(tmp_path) == small_case()


@pytest.mark.parametrize(("name", "backup"), [("a.firstmove",) * 2, ("a.xlsx",) * 2, ("a", "a/plan_archive.firstmove")])
def test_saved_plans_in_the_way_are_kept(tmp_path, name, backup):
    write_case(planned(), tmp_path / name)
    assert write_case(planned(), tmp_path / name) == []
    before = (tmp_path / backup).read_bytes()
    assert len(write_case(Project(CASE), tmp_path / name)) == 1
    assert read_source(tmp_path / name).project.plans == ()
    assert (tmp_path / f"{backup}.bak").read_bytes() == before


def test_a_planners_own_workbook_in_the_way_is_kept(tmp_path):
    before = write_workbook(tmp_path / "a.xlsx").read_bytes()
    write_case(Project(CASE), tmp_path / "a.xlsx")
    assert (tmp_path / "a.xlsx.bak").read_bytes() == before


@pytest.mark.parametrize("name", ["case", "case.xlsx"])
def test_names_that_only_a_project_can_keep_are_told_of(tmp_path, name):
    def with_levels(*levels):
        return Project(replace(CASE, names={**CASE.names, Dimension.LEVEL: levels}))

    with pytest.raises(WriteError, match="duplicate"):
        write_case(with_levels("crew", "Crew"), tmp_path / name)
    assert contents(tmp_path) == {}
    assert "“Crew ”" in write_case(with_levels("Crew "), tmp_path / name)[0].cause


@pytest.mark.parametrize("name", ["case.xls", "case.csv", "x" * 300])
def test_a_destination_that_cannot_be_written_is_refused(tmp_path, name):
    with pytest.raises(WriteError):
        write_case(Project(CASE), tmp_path / name)


def test_no_name_becomes_a_formula(tmp_path):
    write_case(Project(awkward_case()), tmp_path / "case.xlsx")
    write_case(Project(awkward_case()), tmp_path / "case")
    cells = [cell for sheet in openpyxl.load_workbook(tmp_path / "case.xlsx") for row in sheet.rows for cell in row]
    assert {cell.data_type for cell in cells} == {"s", "n"}
    assert "=1+1" in {cell.value for cell in cells}
    texts = [cell for path in (tmp_path / "case").iterdir() for row in csv_rows(path) for cell in row]
    assert not [text for text in texts if text.startswith(("=", "+", "-", "@"))]


def test_the_workbook_is_a_template_with_help_and_periods_across(tmp_path):
    write_case(Project(CASE), tmp_path / "case.xlsx")
    workbook = openpyxl.load_workbook(tmp_path / "case.xlsx")
    assert workbook.sheetnames == [
        "help",
        "settings",
        *(name for name, table in TABLES.items() if "curves" in table.used_with and name not in PIN_TABLES),
    ]
    assert set(TABLES) <= {cell.value for cell in workbook["help"]["A"]}
    assert list(workbook["market"].values)[:2] == [("product", "scenario", "M1", "M2"), ("Flour", "*", 1200, 1234.5)]
    workbook["overtime"].append(["North", "*", "*", 10, 25])
    workbook.save(tmp_path / "case.xlsx")
    assert read_case(tmp_path / "case.xlsx").entries["overtime_cost"] == {("North", "*", "*"): 25}
