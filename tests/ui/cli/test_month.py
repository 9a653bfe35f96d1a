import csv
from dataclasses import replace

import pytest

from model.case.dimensions import PERIOD
from model.case.resolution import ALL
from model.case.what_ifs import Change
from model.files.exporting.case_export import write_case
from model.files.project.project_file import read_project
from model.plan.project import Project
from tests.support.cases import small_case
from ui.cli.commands import run


def test_solve_into_a_project_ask_what_if_and_roll(tmp_path, capsys):
    case = replace(
        small_case(periods=2, forecast=100, unit_cost=4), what_ifs=(Change("Up", "unit_cost", (ALL,) * 5, 25),)
    )
    source, project, later = (str(tmp_path / name) for name in ("case", "a.firstmove", "b.firstmove"))
    write_case(Project(case), tmp_path / "case")
    assert run(["roll", source, "--out", later]) == 2
    assert run(["solve", source, "--out", project]) == 0
    assert run(["study", "what-if", project, "--out", str(tmp_path)]) == 0
    with (tmp_path / "study_what-if.csv").open(encoding="utf-8-sig") as file:
        profits = {row["value"]: float(row["expected_profit"]) for row in csv.DictReader(file)}
    assert profits == pytest.approx({"base": 1200, "Up": 1000})
    assert run(["roll", project, "--out", later, "--scenario", "nope"]) == 2
    assert "unknown scenario" in capsys.readouterr().err
    assert run(["roll", project, "--out", later]) == 0
    moved = read_project(tmp_path / "b.firstmove")
    assert (moved.case.names[PERIOD], [saved.name for saved in moved.plans]) == (("period 2", "period 3"), ["Plan 1"])


def test_an_unreadable_what_if_blocks_only_the_what_ifs(tmp_path, capsys):
    case, out = tmp_path / "case", str(tmp_path / "out")
    write_case(Project(small_case(forecast=100)), case)
    (case / "what_ifs.csv").write_text("what_if,figure,percent\nA,wages.wag,5\n", encoding="utf-8")
    assert run(["solve", str(case), "--out", out]) == 0
    assert "warning: what_ifs.csv, row 2" in capsys.readouterr().err
    assert run(["study", "what-if", str(case), "--out", out]) == 2
    assert "error: what_ifs.csv, row 2" in capsys.readouterr().err
