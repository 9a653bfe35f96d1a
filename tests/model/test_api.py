import re
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest

import firstmove
import model
from tests.support.cases import case_folder


def test_a_script_reads_solves_and_exports(tmp_path):
    case = firstmove.read_case(str(case_folder("duopoly")))
    assert firstmove.check_case(case) == []
    plan = firstmove.solve_case(case, formulation="exact", time_limit=120, gap=1e-4)
    assert plan.objective == pytest.approx(450)
    assert plan.objective <= plan.bound
    assert plan.gap <= 1e-4
    assert firstmove.plan_tables(plan)["plan_prices"]["price"].tolist() == pytest.approx([30], abs=0.01)
    firstmove.export_plan(plan, str(tmp_path / "plan"))
    assert (tmp_path / "plan" / "plan_summary.csv").is_file()


def test_bad_input_is_an_input_error_with_its_problems():
    case = firstmove.read_case(case_folder("duopoly")).with_settings(risk_weight=-1)
    with pytest.raises(firstmove.InputError) as caught:
        firstmove.solve_case(case)
    assert [(p.severity, p.table, p.column, p.row) for p in caught.value.problems] == [
        ("error", "settings", "risk_weight", None)
    ]


@pytest.mark.parametrize("package", [firstmove, model])
def test_released_names_stay(package):
    released = {"read_case", "check_case", "solve_case", "plan_tables", "export_plan"}
    released |= {"InputError", "NoPlanExists", "NoPlanFound", "SolverFailure", "WriteError"}
    assert released <= set(package.__all__)
    assert all(callable(getattr(package, name)) for name in package.__all__)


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


def test_no_two_classes_share_a_name():
    root = Path(model.__file__).parents[1]
    sources = (path.read_text(encoding="utf-8") for folder in ("model", "ui") for path in (root / folder).rglob("*.py"))
    names = Counter(name for source in sources for name in re.findall(r"(?m)^class ([A-Z]\w*)", source))
    assert [name for name, count in names.items() if count > 1] == []
