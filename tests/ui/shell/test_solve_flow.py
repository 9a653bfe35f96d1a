import multiprocessing

import highspy
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from model.plan.plan import Ending, Formulation
from model.solve import solving
from model.solve.outcomes import SolveOptions
from tests.support.cases import known_case, small_case
from tests.support.editing import click_cell, type_text
from tests.support.window import PATIENCE, click_on, go_to, shortcut, words_in

ENDLESS = SolveOptions(time_limit=600, gap=0)


@pytest.fixture(autouse=True)
def no_idle_solvers():
    solving.cool_down()


def solve(desk, window):
    shortcut(window, "F5")
    desk.wait_until_idle(window)


def solve_until_there_is_a_plan(qtbot, desk):
    window = desk.window(known_case("small"))
    window.solving.options = ENDLESS
    with qtbot.waitSignal(
        window.worker.progressed, timeout=PATIENCE, check_params_cb=lambda progress: progress.objective is not None
    ):
        click_on(window, "Solve")
    return window


def kill_solvers():
    assert multiprocessing.active_children()
    for process in multiprocessing.active_children():
        process.kill()


def test_a_case_with_errors_is_refused_and_the_problem_leads_to_its_cell(desk):
    window = desk.window(small_case())
    window.document.edit("Spoil", small_case(wage=-1))
    shortcut(window, "F5")
    assert not window.worker.is_running
    assert "cannot be solved yet" in window.notices.texts()["solve"]

    view = window.problems.view
    QTest.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=view.visualRect(view.model().index(0, 1)).center())
    assert window.pages.current.id == "wages"
    type_text("10\n")
    assert (window.document.problems, window.notices.texts()) == ([], {})


def test_undo_after_a_solve_takes_back_the_edit_and_keeps_the_plan(desk):
    case = small_case(base_demand=100, own_slope=2)
    window = desk.window(case)
    click_cell(go_to(window, "curves"), 0, 0)
    type_text("80\n")
    solve(desk, window)
    shortcut(window, "Ctrl+Z")
    document = window.document
    assert (document.case, document.plan_is_out_of_date, window.isWindowModified()) == (case, True, True)

    solve(desk, window)
    assert [(saved.name, saved.plan.objective) for saved in document.plans] == [
        ("Plan 1", pytest.approx(20 * 40, rel=0.005)),
        ("Plan 2", pytest.approx(25 * 50, rel=0.005)),
    ]


def test_solve_takes_in_the_cell_that_is_being_typed_and_starts_from_the_last_plan(desk, monkeypatch):
    starts, real_solve = [], solving.solve

    def watched(*arguments, start, **others):
        starts.append(start)
        return real_solve(*arguments, start=start, **others)

    monkeypatch.setattr("model.studies.pin_cost.solve", watched)
    window = desk.window(small_case(base_demand=100, own_slope=2))
    solve(desk, window)
    click_cell(go_to(window, "curves"), 0, 0)
    type_text("80")
    solve(desk, window)

    first, second = (saved.plan for saved in window.document.plans)
    assert [first.objective, second.objective] == pytest.approx([25 * 50, 20 * 40], rel=0.005)
    assert starts == [None, first]
    assert window.pages.current.id == "plan/overview"


def test_a_cell_that_cannot_be_read_holds_the_solve_back(desk):
    window = desk.window(small_case())
    click_cell(go_to(window, "market"), 0, 0)
    type_text("many")
    click_on(window, "Solve")
    assert (window.worker.is_running, window.pages.current.id) == (False, "market")


def test_stop_keeps_the_best_plan(qtbot, desk):
    window = solve_until_there_is_a_plan(qtbot, desk)
    assert window.pages.current.id == "solving"
    assert not window.commands.solve.isEnabled()
    click_on(window, "Stop")
    desk.wait_until_idle(window)
    assert window.document.current_plan.plan.ending is Ending.STOPPED
    assert window.side_bar.entries["solving"].isHidden()
    assert (window.commands.solve.isEnabled(), window.commands.stop.isEnabled()) == (True, False)


def test_a_planner_who_works_on_is_not_pulled_away_and_gets_a_plan_marked_out_of_date(desk):
    window = desk.window(small_case())
    shortcut(window, "F5")
    go_to(window, "market")
    window.document.edit("Shrink the market", small_case(demand=10))
    desk.wait_until_idle(window)
    assert (window.pages.current.id, window.notices.texts()["solve"]) == ("market", "“Plan 1” is ready.")
    click_on(window, "Show")
    assert "Out of date" in words_in(window.pages.currentWidget())


def test_a_stop_before_the_first_plan_says_so_and_goes_back(desk):
    window = desk.window(small_case())
    go_to(window, "market")
    window.solving.solve()
    window.worker.stop()
    desk.wait_until_idle(window)
    assert "before it found a plan" in window.notices.texts()["solve"]
    assert (window.pages.current.id, window.document.plans) == ("market", ())


def test_when_no_plan_exists_the_reason_is_shown(desk):
    window = desk.window(small_case(min_sales=50, machine_hours=1, machine_capacity=40))
    solve(desk, window)
    assert window.pages.current.id == "no_plan"
    assert "plant 1" in words_in(window.pages.currentWidget())
    assert "have changed" not in words_in(window.pages.currentWidget())
    window.document.edit("More machines", window.document.case.with_entries("machine_capacity", {("*", "*"): 50}))
    assert "The inputs have changed" in words_in(window.pages.currentWidget())
    window.document.undo_stack.undo()

    window.files.open("example:notebooks")
    assert window.side_bar.entries["no_plan"].isHidden()


def test_a_crash_keeps_the_plan_so_far(qtbot, desk):
    window = solve_until_there_is_a_plan(qtbot, desk)
    kill_solvers()
    desk.wait_until_idle(window)
    assert window.document.current_plan.plan.ending is Ending.SOLVER_FAILED
    assert "The solver failed part-way" in window.notices.texts()["solve"]


def test_a_crash_before_any_plan_is_explained_and_solve_works_again(qtbot, desk):
    window = desk.window(small_case())
    window.solving.solve()
    while len(multiprocessing.active_children()) < 2:
        assert window.worker.is_running
    kill_solvers()
    desk.wait_until_idle(window)
    assert "The solver failed before it found a plan" in window.notices.texts()["solve"]
    click_on(window, "Try again")
    desk.wait_until_idle(window)
    assert len(window.document.plans) == 1


def test_closing_mid_solve_leaves_no_process(qtbot, desk):
    window = solve_until_there_is_a_plan(qtbot, desk)
    assert window.close()
    assert (window.worker.is_running, multiprocessing.active_children()) == (False, [])


def test_a_plan_never_lands_in_a_case_that_was_opened_since(qtbot, desk):
    window = solve_until_there_is_a_plan(qtbot, desk)
    window.files.open("example:ice-cream")
    qtbot.wait(50)
    assert (window.document.plans, window.pages.current.id) == ((), "products")
    assert multiprocessing.active_children() == []


def test_the_options_reach_the_solver_and_are_remembered_except_the_formulation(desk):
    def choose(dialog):
        for box, text in ((dialog.time_limit, "200"), (dialog.gap, "0.00005")):
            box.selectAll()
            QTest.keyClicks(box, text)
        QTest.keyClick(dialog.formulation, Qt.Key.Key_Down)
        click_on(dialog, "OK")

    window = desk.window(known_case("duopoly"))
    desk.expect(choose)
    click_on(window, "Up to 60 s, within 0.5%")
    solve(desk, window)
    assert window.document.current_plan.plan.formulation is Formulation.PUBLISHED
    assert desk.window().commands.options.iconText() == "Up to 200 s, within 0.00005%"


def test_the_published_model_is_saved_as_a_file_that_a_solver_reads(desk):
    window = desk.window(known_case("duopoly"))
    desk.expect(desk.folder / "model")
    window.commands.save_milp.trigger()
    desk.wait_until_idle(window)
    assert highspy.Highs().readModel(str(desk.folder / "model.lp")) == highspy.HighsStatus.kOk
    assert window.document.plans == ()
