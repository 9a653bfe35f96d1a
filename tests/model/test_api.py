import subprocess
import sys
from pathlib import Path

import pytest

import model
from tests.support.cases import case_folder


def test_a_script_reads_solves_and_exports(tmp_path):
    case = model.read_case(str(case_folder("duopoly")))
    assert model.check_case(case) == []
    plan = model.solve_case(case, formulation="exact", time_limit=120, gap=1e-4)
    assert plan.objective == pytest.approx(450)
    assert plan.objective <= plan.bound
    assert plan.gap <= 1e-4
    assert model.plan_tables(plan)["plan_prices"]["price"].tolist() == pytest.approx([30], abs=0.01)
    model.export_plan(plan, str(tmp_path / "plan"))
    assert (tmp_path / "plan" / "plan_summary.csv").is_file()


def test_bad_input_is_an_input_error_with_its_problems():
    case = model.read_case(case_folder("duopoly")).with_settings(risk_weight=-1)
    with pytest.raises(model.InputError) as caught:
        model.solve_case(case)
    assert [(p.severity, p.table, p.column, p.row) for p in caught.value.problems] == [
        ("error", "settings", "risk_weight", None)
    ]


def test_released_names_stay():
    released = {"read_case", "check_case", "solve_case", "plan_tables", "export_plan"}
    released |= {"InputError", "NoPlanExists", "NoPlanFound", "SolverFailure", "WriteError"}
    assert released <= set(model.__all__)
    assert all(callable(getattr(model, name)) for name in model.__all__)


def test_no_module_of_the_model_imports_qt():
    script = (
        "import importlib, pkgutil, sys, model\n"
        "for module in pkgutil.walk_packages(model.__path__, 'model.'): importlib.import_module(module.name)\n"
        "print([name for name in sys.modules if name.startswith(('PySide', 'pyqtgraph', 'ui'))])"
    )
    result = subprocess.run(
        [sys.executable, "-c", script], cwd=Path(model.__file__).parents[1], capture_output=True, check=True
    )
    assert result.stdout.strip() == b"[]"
