import codecs
import math
from dataclasses import replace

import openpyxl
import pandas as pd
import pytest

from model.files.atomic import WriteError
from model.files.exporting.plan_export import PLAN_FILES, check_destination, write_plan
from model.files.exporting.writing import write_table
from model.files.tables.grids import CsvStyle
from tests.support.case_files import contents, csv_rows, write_workbook
from tests.support.plans import factory_plan, published_plan, renamed

HEADINGS = {
    "summary": "measure value",
    "prices": "product plant period price",
    "sales": "product plant period scenario units revenue",
    "production": "product plant level period scenario units",
    "inventory": "product plant period scenario stock backlog bought",
    "setups": "product plant period setup",
    "workforce": "plant level period workers hired fired",
    "overtime": "plant level period scenario hours",
    "rivals": "product rival period price units",
    "market": "product period scenario demand own_sales rival_sales oversupply",
    "capacity": "plant resource period scenario used available",
}


def test_the_files_and_their_columns(tmp_path):
    write_plan(factory_plan(bound=1e4 / 3), tmp_path)
    assert all(data.startswith(codecs.BOM_UTF8) for data in contents(tmp_path).values())
    assert {name: " ".join(csv_rows(tmp_path / f"plan_{name}.csv")[0]) for name in HEADINGS} == HEADINGS
    assert csv_rows(tmp_path / "plan_sales.csv")[1] == ["product 1", "plant 1", "period 1", "scenario 1", "30", "900"]
    assert csv_rows(tmp_path / "plan_setups.csv")[1][-1] == "1"
    assert dict(csv_rows(tmp_path / "plan_summary.csv"))["bound"].startswith("3333.333333")


def test_a_published_plan_adds_its_raw_schedules_and_the_next_plan_removes_them(tmp_path):
    write_plan(published_plan(), tmp_path)
    summary = dict(csv_rows(tmp_path / "plan_summary.csv"))
    assert (summary["bound"], summary["gap"], summary["claimed_objective"]) == ("", "", "4580")
    assert set(contents(tmp_path)) == set(PLAN_FILES)
    (tmp_path / "plan_notes.csv").write_text("mine")
    write_plan(factory_plan(), tmp_path)
    assert set(contents(tmp_path)) == {name for name in PLAN_FILES if "raw" not in name} | {"plan_notes.csv"}


def test_wide_files_for_a_german_excel(tmp_path):
    write_plan(factory_plan(), tmp_path, CsvStyle(wide=True, separator=";", decimal_mark=","))
    assert csv_rows(tmp_path / "plan_workforce.csv", ";")[:3] == [
        ["plant", "level", "measure", "period 1", "period 2"],
        ["plant 1", "level 1", "workers", "3", "2"],
        ["plant 1", "level 1", "hired", "1", "0"],
    ]
    assert csv_rows(tmp_path / "plan_financials.csv", ";")[1][:2] == ["scenario 1", "0,25"]


def test_the_workbook_has_periods_across_and_names_as_text(tmp_path):
    plan = factory_plan()
    plan = replace(plan, case=renamed(plan.case, product=("=1+1",), period=("001", "-2")))
    write_plan(plan, tmp_path / "new" / "plan.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "new" / "plan.xlsx")["plan_prices"]
    assert list(sheet.values)[:2] == [("product", "plant", "001", "-2"), ("=1+1", "plant 1", 30, 30)]
    assert (sheet["A2"].data_type, sheet.freeze_panes) == ("s", "C2")


def test_a_failed_export_leaves_the_earlier_one_whole(tmp_path):
    write_plan(published_plan(), tmp_path)
    (tmp_path / "plan_market.csv").chmod(0o444)
    before = contents(tmp_path)
    with pytest.raises(WriteError, match=r"plan_market\.csv"):
        write_plan(factory_plan(), tmp_path)
    assert contents(tmp_path) == before


def test_only_a_workbook_of_a_plan_may_be_replaced_unasked(tmp_path):
    write_plan(published_plan(), tmp_path / "plan.xlsx")
    check_destination(tmp_path / "plan.xlsx")
    with pytest.raises(WriteError, match="holds more than a plan"):
        check_destination(write_workbook(tmp_path / "case.xlsx"))


def test_any_table_is_written_as_csv_or_as_a_workbook(tmp_path):
    frame = pd.DataFrame({"name": ["@a", "b", "c"], "value": [-1.5, math.nan, math.inf], "count": [1, 2, 3]})
    write_table(tmp_path / "a.csv", frame)
    write_table(tmp_path / "a.xlsx", frame)
    assert csv_rows(tmp_path / "a.csv")[1:] == [["'@a", "-1.5", "1"], ["b", "", "2"], ["c", "unlimited", "3"]]
    rows = list(openpyxl.load_workbook(tmp_path / "a.xlsx").active.values)
    assert rows[1:] == [("@a", -1.5, 1), ("b", None, 2), ("c", "unlimited", 3)]
