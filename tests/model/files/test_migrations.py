from pathlib import Path

import pytest

from model.files.project.project_file import read_project, write_project
from model.plan.presentation.attention import concerns

HERE = Path(__file__).parent


def test_a_plan_that_owes_unsold_units_opens_marked_and_stays_so_when_saved_again(tmp_path):
    old = read_project(HERE / "version-1-owing.firstmove")
    write_project(old, tmp_path / "again.firstmove")
    for project in (old, read_project(tmp_path / "again.firstmove")):
        (saved,) = project.plans
        assert (saved.plan.objective, saved.plan.owes_unsold_units) == (pytest.approx(1400), True)
        assert "old rule" in concerns(saved.plan)[0].text


def test_other_plans_of_version_1_are_not_marked():
    assert {saved.plan.owes_unsold_units for saved in read_project(HERE / "version-1.firstmove").plans} == {False}
