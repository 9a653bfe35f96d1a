import csv
from datetime import datetime

import pytest

from model.files.project.project_file import read_project, write_project
from model.plan.project import Project, SavedPlan
from model.solve.list_prices import compared_with_list_prices
from model.solve.outcomes import SolveOptions
from model.solve.solving import solve
from tests.support.cases import case_folder, small_case
from ui.cli import run

OPTIONS = SolveOptions(time_limit=120, gap=1e-6)


def compared(case):
    return compared_with_list_prices(solve(case, OPTIONS), OPTIONS)


def test_the_plan_at_list_prices_ignores_the_bounds_and_is_saved_with_its_plan(tmp_path):
    plan = compared(small_case(forecast=100, own_elasticity=1, unit_cost=4, min_price=11, max_price=20))
    assert (plan.objective, plan.at_list_prices.objective) == pytest.approx((80 * 8, 100 * 6))
    write_project(Project(plan.case, (SavedPlan("Plan", plan, datetime(2027, 1, 1)),)), tmp_path / "a.firstmove")
    today = read_project(tmp_path / "a.firstmove").plans[0].plan.at_list_prices
    assert (today.objective, today.bound) == (plan.at_list_prices.objective, plan.at_list_prices.bound)
    assert today.schedules.price.tolist() == [[[10]]]


def test_a_plan_is_kept_where_list_prices_allow_none():
    plan = compared(small_case(forecast=100, own_elasticity=1, min_price=5, min_sales=120))
    assert plan.objective == pytest.approx(120 * 8)
    assert plan.at_list_prices is None


def test_the_command_line_adds_two_measures(tmp_path):
    assert run(["solve", str(case_folder("pop-up")), "--out", str(tmp_path), "--list-prices"]) == 0
    summary = dict(csv.reader((tmp_path / "plan_summary.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert [float(summary[f"list_price_{name}"]) for name in ("objective", "profit")] == pytest.approx([8920] * 2)


def test_the_command_line_asks_for_list_prices_before_it_solves(tmp_path, capsys):
    assert run(["solve", str(case_folder("duopoly")), "--out", str(tmp_path), "--list-prices"]) == 2
    assert "list_prices" in capsys.readouterr().err
