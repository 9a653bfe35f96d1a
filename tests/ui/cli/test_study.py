import pytest

from tests.support.case_files import csv_rows
from tests.support.cases import case_folder
from ui.cli import run

COLUMNS = "value objective gap expected_profit risk expected_oversupply expected_revenue rival_revenue"


def study(kind, out, *arguments):
    return run(["study", kind, str(case_folder("duopoly")), "--out", str(out), "--time-limit", "300", *arguments])


def test_a_sweep_writes_a_row_and_a_plan_for_each_value(tmp_path, capsys):
    assert study("oversupply", tmp_path, "--values", "50,0.5", "--plans", "--gap", "0.0001") == 0
    headings, *rows = csv_rows(tmp_path / "study_oversupply.csv")
    assert headings[:8] == COLUMNS.split()
    assert [row[0] for row in rows] == ["0.5", "50"]
    assert [float(row[1]) for row in rows] == pytest.approx([450, 450], rel=1e-4)
    assert dict(csv_rows(tmp_path / "study_oversupply_0.5" / "plan_summary.csv"))["objective"] == rows[0][1]
    assert "no oversupply at any penalty" in capsys.readouterr().out


def test_the_competition_study_names_its_plans_and_gives_each_scenario(tmp_path):
    assert study("competition", tmp_path) == 0
    names = ["anticipating", "rivals_stand_still", "rivals_ignored"]
    assert [row[0] for row in csv_rows(tmp_path / "study_competition.csv")[1:]] == names
    headings, *rows = csv_rows(tmp_path / "study_competition_scenarios.csv")
    assert headings == ["value", "scenario", "probability", "revenue", "rival_revenue", "profit"]
    assert [row[0] for row in rows] == names
    assert float(rows[0][5]) == pytest.approx(450, rel=0.005)


@pytest.mark.parametrize(
    ("kind", "values", "message"),
    [("risk", "0,x", "not a number"), ("risk", "0,-1", "from 0"), ("competition", "1", "has no --values")],
)
def test_bad_values(tmp_path, capsys, kind, values, message):
    assert study(kind, tmp_path, "--values", values) == 2
    assert message in capsys.readouterr().err
    assert not list(tmp_path.iterdir())


def test_a_study_whose_file_is_taken_meanwhile_goes_to_the_temporary_folder(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    taken = tmp_path / "out" / "study_risk.csv"
    monkeypatch.setattr("ui.cli.progress.ProgressLine.show", lambda *_: taken.mkdir(parents=True, exist_ok=True))
    assert study("risk", tmp_path / "out", "--values", "0") == 2
    (refuge,) = tmp_path.glob("firstmove-*")
    assert len(csv_rows(refuge / "study_risk.csv")) == 2
    assert str(refuge) in capsys.readouterr().out
