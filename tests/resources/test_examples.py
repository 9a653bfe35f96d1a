import pytest

from model.files.importing.reading import read_case, read_source
from resources.examples import EXAMPLES
from tests.support.cases import known_case


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_has_no_problem(name):
    assert read_source(f"example:{name}").problems == ()


def test_notebooks_is_the_known_case_and_its_name_says_that_figures_are_assumed():
    case = read_case("example:notebooks")
    assert "assumed" in case.settings.name
    assert case == known_case("notebooks").with_settings(name=case.settings.name)
