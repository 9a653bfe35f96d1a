from datetime import datetime

import pytest

from model.case.dimensions import PERIOD, PRODUCT
from model.case.edits.names import rename
from model.files.importing.reading import read_source
from model.files.project.project_file import read_project, write_project
from model.plan.project import Project
from tests.support.case_files import CASE
from tests.support.planner_workbooks import imported, joinery, paint_maker, write_sheets
from ui.cli.commands import run


@pytest.fixture
def refresh(capsys, tmp_path):
    def refresh(*arguments):
        status = run(["refresh", str(tmp_path / "work.firstmove"), *map(str, arguments)])
        return status, "".join(capsys.readouterr()), read_project(tmp_path / "work.firstmove")

    return refresh


def project_of(folder, *paths, edit=lambda case: case):
    _, mapping = imported(*paths, own_elasticity=1)
    write_project(project := Project(edit(mapping.imported), (), mapping), folder / "work.firstmove")
    return project


def test_next_months_workbook_changes_what_it_changed_and_keeps_the_planners_edits(refresh, tmp_path):
    def edit(case):
        return case.with_entries("list_price", {("WD-G01", "*"): 13, ("INT-S05", "*"): 29})

    sheets = paint_maker()
    before = project_of(tmp_path, write_sheets(tmp_path / "december.xlsx", sheets), edit=edit)
    assert "No figure changes" in refresh()[1]
    forecast = sheets["Sales 2027-28"] = sheets.pop("Forecast")
    forecast[2][2], forecast[3][3], forecast[8][0] = datetime(2028, 1, 1), 3600, "FLR-E10"
    for name in ("Prices", "Routing", "Stock"):
        sheets[name][8][0] = "FLR-E10"
    sheets["Prices"][4][2] = 30
    sheets["Prices"][2].append("Margin"), sheets["Prices"][3].append(13.7)
    newer = write_sheets(tmp_path / "january.xlsx", sheets)

    status, said, unchanged = refresh(newer, "--dry-run")
    assert (status, unchanged) == (0, before)
    for words in (
        *("Products, new: FLR-E10", "Products, gone: FLR-E05", "Periods, new: Jan 2028", "Periods, gone: Jan 2027"),
        *("Forecast (INT-M05, Feb 2027): from 3,570 to 3,600", "new, and are not used: Margin"),
        "Your own List price gives way to the files for: INT-S05",
    ):
        assert words in said
    after = refresh(newer)[2]
    assert (after.case.names[PERIOD][-1], after.case.values("forecast")[0, [0, -1]].tolist()) == (
        "Jan 2028",
        [3600, 3360],
    )
    assert after.case.values("list_price")[:, 0].tolist() == [24.9, 30, 54, 13, 16.8, 68]
    assert after.mapping.files == [str(newer)]


def test_a_column_that_is_gone_stops_it(refresh, tmp_path):
    sheets = paint_maker()
    before = project_of(tmp_path, write_sheets(tmp_path / "plan.xlsx", sheets))
    sheets["Prices"][2][5] = "Kost"
    write_sheets(tmp_path / "plan.xlsx", sheets)
    status, said, after = refresh()
    assert (status, after) == (2, before)
    assert "are gone: Unit cost" in said


def test_a_new_product_across_is_read_and_a_renamed_one_is_named(refresh, tmp_path):
    sheets = joinery()
    path = write_sheets(tmp_path / "plan.xlsx", sheets)
    project_of(tmp_path, path, edit=lambda case: rename(case, PRODUCT, {"Bench": "Settle"}))
    for name in ("Demand", "Range"):
        for number, row in enumerate(sheets[name]):
            row.append(7 if number else "Desk")
    write_sheets(path, sheets)
    status, said, after = refresh()
    assert (
        status,
        after.case.entries["forecast"]["Desk", "2027-W03"],
        after.case.entries["list_price"]["Desk", "*"],
    ) == (0, 7, 7)
    assert "Bench, which you renamed or deleted" in said


def test_one_of_several_files_can_be_newer_and_the_mapping_survives_converting(refresh, tmp_path):
    texts = {
        "forecast": "SKU,Jan,Feb\nA,1,2\n",
        "prices": "SKU,Price,Cost\nA,5,2\n",
        "export 2": "SKU,Jan,Feb\nA,1,9\n",
    }
    for name, text in texts.items():
        (tmp_path / f"{name}.csv").write_text(text, encoding="utf-8")
    project_of(tmp_path, tmp_path / "forecast.csv", tmp_path / "prices.csv")
    after = refresh(tmp_path / "export 2.csv")[2]
    assert (after.case.values("forecast").tolist(), after.case.values("list_price").max()) == ([[1, 9]], 5)
    assert run(["convert", str(tmp_path / "work.firstmove"), str(tmp_path / "case.xlsx")]) == 0
    assert read_source(tmp_path / "case.xlsx").project.mapping == after.mapping


def test_a_project_that_was_not_imported_says_so(refresh, tmp_path):
    write_project(Project(CASE), tmp_path / "work.firstmove")
    status, said, _ = refresh()
    assert (status, "nothing to refresh" in said) == (2, True)
