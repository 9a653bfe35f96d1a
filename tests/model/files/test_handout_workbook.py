from dataclasses import replace

from openpyxl import load_workbook

from model.files.exporting.handout_workbook import write_handouts
from tests.support.cases import small_case
from tests.support.plans import factory_case, factory_schedules, forecast_plan, idle_schedules, plan_of, renamed


def workbook_of(plan, folder, scenario=0):
    write_handouts(plan, scenario, folder / "plan.xlsx")
    return load_workbook(folder / "plan.xlsx")


def rows_in(sheet):
    return [cells for row in sheet.values if (cells := [cell for cell in row if cell is not None])]


def test_each_plant_has_a_sheet_for_one_scenario_beside_the_lists(tmp_path):
    workbook = workbook_of(forecast_plan(), tmp_path, scenario=1)
    assert workbook.sheetnames == ["plant 1", "plant 2", "Price list", "Purchase list"]
    assert rows_in(workbook["plant 1"])[1:4] == [
        ["Scenario: scenario 2"],
        ["Make", "period 1", "period 2", "period 3", "Total"],
        ["product 1", "Wall white", 60, 60, 16, 136],
    ]
    assert rows_in(workbook["Price list"])[3:] == [["product 1", "Wall white", 11, 11, 11]]
    assert ["product 3", 240, 0, 32, 272] in rows_in(workbook["Purchase list"])
    assert all(sheet.sheet_properties.pageSetUpPr.fitToPage for sheet in workbook)


def test_units_are_whole_and_the_totals_are_theirs(tmp_path):
    case = small_case(products=2, periods=2)
    idle = idle_schedules(case)
    rows = rows_in(workbook_of(plan_of(case, replace(idle, make=idle.make + 955.68)), tmp_path)["plant 1"])
    assert rows[2:5] == [["product 1", 956, 956, 1912], ["product 2", 956, 956, 1912], ["Total", 1912, 1912, 3824]]


def test_any_name_makes_a_sheet_and_stays_text(tmp_path):
    case = renamed(factory_case(), plant=("price list", "'A/B: [north]" + "x" * 40), product=("=1+1",))
    workbook = workbook_of(plan_of(case, factory_schedules(), owes_unsold_units=True), tmp_path)
    assert workbook.sheetnames[2] == "Price list 2"
    assert {cell.data_type for sheet in workbook for row in sheet for cell in row if cell.value == "=1+1"} == {"s"}
    assert all("old rule" in sheet["A3"].value for sheet in workbook)
