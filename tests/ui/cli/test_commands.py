import os
import signal
import subprocess
import sys

import pytest

from model.files.importing.reading import read_case
from resources.version import VERSION
from tests.support.case_files import CASE, contents, csv_rows, write_folder, write_workbook
from tests.support.cases import case_folder
from tests.support.programs import ROOT, assert_no_false_proof, run_python
from ui.cli import run

DUOPOLY = case_folder("duopoly")


@pytest.fixture
def firstmove(capsys):
    def command(*arguments):
        status = run([str(argument) for argument in arguments])
        return status, "".join(capsys.readouterr())

    return command


def summary_in(folder):
    return dict(csv_rows(folder / "plan_summary.csv"))


def test_version(firstmove):
    assert firstmove("--version") == (0, f"firstmove {VERSION}\n")


@pytest.mark.parametrize(("arguments", "source"), [([], None), (["Q1 plan.firstmove"], "Q1 plan.firstmove")])
def test_without_a_command_the_window_opens(monkeypatch, arguments, source):
    monkeypatch.setattr("ui.app.open_window", lambda opened: 0 if opened == source else 1)
    assert run(arguments) == 0


def test_check_passes_a_sound_case_and_shows_its_warnings(firstmove, tmp_path):
    status, text = firstmove("check", write_folder(tmp_path, wagse="wage\n1\n"))
    assert status == 0
    assert "Did you mean wages?" in text
    assert "2 products, 2 plants, 0 rivals, 1 level" in text


def test_check_lists_every_error(firstmove, tmp_path):
    status, text = firstmove("check", write_folder(tmp_path, wages="wage\nlots\n", working_hours="hours\n-1\n"))
    assert status == 2
    assert "error: wages.csv, row 2, column wage" in text
    assert "error: working_hours.csv, row 2, column hours" in text


def test_an_open_question_names_the_option_that_answers_it(firstmove, tmp_path):
    write_folder(tmp_path, wages="plant;wage\n*;2.500\n", levels="level\nGrün\n".encode("cp1252"))
    status, text = firstmove("check", tmp_path)
    assert (status, "--input-decimal" in text, "--encoding" in text) == (2, True, True)
    status, text = firstmove("check", tmp_path, "--input-decimal", "comma", "--encoding", "cp1252")
    assert (status, "warning" in text) == (0, False)


def test_the_notebooks_example_says_what_is_assumed(firstmove):
    assert "assumed" in firstmove("check", "example:notebooks")[1]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("chek", "invalid choice"),
        ("check example:nothing", "example:notebooks"),
        ("check no-such-folder", "no such file"),
        ("solve CASE", "--out"),
        ("solve CASE --out OUT --time-limit 0", "above 0"),
        ("solve CASE --out OUT --time-limit nan", "not a number"),
        ("solve CASE --out OUT --gap -1", "0 or more"),
        ("solve CASE --out OUT --set risk_wieght=1", "Did you mean risk_weight?"),
        ("solve CASE --out OUT --set risk_weight", "NAME=VALUE"),
        ("solve CASE --out OUT --set risk_weight=-1", "negative"),
        ("solve CASE --out OUT --set oversupply_penalty=1,000", "could mean"),
        ("solve CASE --out OUT --set pricing=each", "common or per_plant"),
        ("solve CASE --out OUT --encoding klingon", "not a known code page"),
        ("solve CASE --out OUT --save-milp model.txt", ".lp or .mps"),
        ("solve CASE --out OUT --time 5", "unrecognized"),
    ],
)
def test_bad_input_is_status_2_with_the_cause(firstmove, tmp_path, arguments, words):
    status, text = firstmove(
        *({"CASE": DUOPOLY, "OUT": tmp_path / "out"}.get(word, word) for word in arguments.split())
    )
    assert (status, "Traceback" in text, contents(tmp_path)) == (2, False, {})
    assert words in text


def test_set_overrides_a_setting_before_the_case_is_checked(firstmove, tmp_path):
    write_folder(tmp_path, price_bounds="plant,min_price,max_price\nNorth,1,2\nSouth,3,4\n")
    assert firstmove("check", tmp_path)[0] == 2
    assert firstmove("check", tmp_path, "--set", "pricing=per_plant")[0] == 0


def test_convert_goes_round_all_three_forms(firstmove, tmp_path):
    source = write_workbook(tmp_path / "theirs.xlsx")
    for name, options in (
        ("a.firstmove", ()),
        ("folder", ("--layout=wide", "--separator=semicolon", "--decimal=comma")),
        ("b.xlsx", ()),
    ):
        assert firstmove("convert", source, tmp_path / name, *options)[0] == 0
        source = tmp_path / name
    assert read_case(source) == CASE
    assert csv_rows(tmp_path / "folder" / "market.csv", ";")[1] == ["Flour", "*", "1200", "1234,5"]


def test_the_destination_is_checked_before_solving(firstmove, tmp_path, monkeypatch):
    monkeypatch.setattr("model.studies.pin_cost.solve", lambda *_, **__: pytest.fail("solved first"))
    (tmp_path / "file").touch()
    status, text = firstmove("solve", DUOPOLY, "--out", tmp_path / "file" / "plan")
    assert (status, "is a file, not a folder" in text) == (2, True)


def test_a_fault_of_our_own_is_status_1(firstmove, tmp_path, monkeypatch):
    monkeypatch.setattr("model.studies.pin_cost.solve", lambda *_, **__: 1 / 0)
    status, text = firstmove("solve", DUOPOLY, "--out", tmp_path)
    assert (status, "a fault in Firstmove" in text) == (1, True)


def test_solve_writes_the_plan_without_qt_and_on_an_old_console(tmp_path):
    case = write_folder(tmp_path / "case", یزد="a\n1\n")
    script = "import sys, main; status = main.main(); assert 'PySide6' not in sys.modules; sys.exit(status)"
    command = ["solve", case, "--out", tmp_path / "برنامه", "--gap", "5%"]
    done = run_python("-c", script, *command, env=os.environ | {"PYTHONIOENCODING": "cp1252"})
    assert done.returncode == 0, done.stderr
    assert "objective" in done.stdout
    assert r"\u06cc\u0632\u062f.csv" in done.stderr
    assert summary_in(tmp_path / "برنامه")["status"] == "optimal"


def test_solve_needs_no_console(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "stdout", None)
    monkeypatch.setattr(sys, "stderr", None)
    assert run(["solve", str(DUOPOLY), "--out", str(tmp_path)]) == 0
    assert float(summary_in(tmp_path)["objective"]) == pytest.approx(450, rel=0.005)


def test_a_published_run_adds_its_raw_schedules_and_its_model(firstmove, tmp_path):
    arguments = ("--formulation", "published", "--save-milp", tmp_path / "model.lp")
    assert firstmove("solve", DUOPOLY, "--out", tmp_path, *arguments)[0] == 0
    assert (summary_in(tmp_path)["formulation"], summary_in(tmp_path)["bound"]) == ("published", "")
    assert {"plan_raw_prices.csv", "model.lp"} <= set(contents(tmp_path))


def test_no_plan_exists_is_status_3(firstmove, tmp_path):
    status, text = firstmove("solve", write_folder(tmp_path, commitments="min_sales\n1e6\n"), "--out", tmp_path / "out")
    assert (status, "No plan exists" in text, (tmp_path / "out").exists()) == (3, True, False)


def test_none_found_in_the_time_is_status_4(firstmove, tmp_path):
    assert firstmove("solve", case_folder("small"), "--out", tmp_path, "--time-limit", "1e-6")[0] == 4


def test_a_plan_that_cannot_be_written_after_all_is_kept_elsewhere(firstmove, tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    monkeypatch.setattr("ui.cli.solve.check_destination", lambda out: (out / "plan_sales.csv").mkdir(parents=True))
    status, text = firstmove("solve", DUOPOLY, "--out", tmp_path / "out")
    (refuge,) = tmp_path.glob("firstmove-*/out")
    assert (status, str(refuge) in text, summary_in(refuge)["status"]) == (2, True, "optimal")


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal; test_console.py presses Ctrl+C there")
def test_a_terminal_shows_progress_and_ctrl_c_keeps_the_best_plan(tmp_path):
    screen, terminal = os.openpty()
    command = [
        sys.executable,
        "main.py",
        "solve",
        case_folder("small"),
        "--out",
        tmp_path,
        "--gap=0",
        "--time-limit=600",
    ]
    with subprocess.Popen(command, cwd=ROOT, stdout=terminal, stderr=terminal, start_new_session=True) as process:
        os.close(terminal)
        shown = b""
        while b" s  best " not in shown:
            shown += os.read(screen, 1000)
        os.killpg(process.pid, signal.SIGINT)
        assert process.wait() == 0
    shown += os.read(screen, 100_000)
    os.close(screen)
    assert shown.startswith(b"\r")
    assert b"Traceback" not in shown
    assert_no_false_proof(shown.decode(errors="replace"))
    assert summary_in(tmp_path)["status"] == "stopped"
