"""What pip may choose for a release."""

import tomllib

import pytest
from packaging.requirements import Requirement

from tests.support.programs import ROOT


@pytest.mark.parametrize(
    ("library", "suitable", "unsuitable"),
    [("PySide6-Essentials", "6.12.1", "6.13.0"), ("xlsxwriter", "3.2.1", "3.2.0")],
)
def test_a_version_that_breaks_a_promise_is_ruled_out(library, suitable, unsuitable):
    lines = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["dependencies"]
    [allowed] = [each.specifier for each in map(Requirement, lines) if each.name == library]
    assert list(allowed.filter([suitable, unsuitable])) == [suitable]
