from dataclasses import replace
from datetime import datetime

import pytest

from model.case.dimensions import PLANT
from model.case.edits.names import delete, rename
from model.case.edits.what_ifs import applied, with_inputs_of, with_what_if
from model.case.problems import InputError
from model.case.resolution import ALL
from model.case.what_ifs import Change
from model.files.exporting.case_export import write_case
from model.files.importing.reading import read_case, read_source
from model.files.project.project_file import packed_project, read_project, unpacked_project, write_project
from model.plan.answers import WhatIfAnswer, WhatIfAnswers
from model.plan.project import Project, SavedPlan
from model.solve.outcomes import SolveOptions
from model.studies.usual_what_ifs import cells_to_change, usual_percentages
from model.studies.what_if import WhatIfRunner
from tests.support.cases import small_case
from tests.support.plans import factory_plan

PLAIN = small_case(plants=2, forecast=100, unit_cost=4, own_elasticity=2, min_price=10, max_price=11)
DEARER = Change("=Dearer, é", "unit_cost", (ALL,) * 5, 25.0)
SHUT = Change("Shut", "max_make", (ALL, "plant 2", "period 1"), 0.0, is_percent=False)
CASE = replace(PLAIN, what_ifs=(DEARER, SHUT))


@pytest.mark.parametrize("name", ["folder", "case.xlsx", "case.firstmove"])
def test_they_are_kept_with_the_case_until_deleted(tmp_path, name):
    for case in (CASE, PLAIN):
        assert write_case(Project(case), tmp_path / name) == []
        assert read_case(tmp_path / name) == case


def test_they_follow_names_and_are_no_inputs():
    assert rename(CASE, PLANT, {"plant 2": "East"}).what_ifs[1].key == (ALL, "East", "period 1")
    assert delete(CASE, PLANT, ["plant 2"]).what_ifs == (DEARER,)
    assert CASE.has_inputs_of(PLAIN)
    assert with_inputs_of(CASE, PLAIN) == CASE


@pytest.mark.parametrize(
    ("row", "cause", "cell"),
    [
        ("A,wages.wag,,5,", "unknown figure", "B2"),
        ("A,wages.wage,plant 9,5,", "unknown plant", "C2"),
        ("A,forecast.units,plant 1,5,", "does not vary by plant", "C2"),
        ("A,wages.wage,,5,7", "either a percent or a value", "D2"),
        ("A,wages.wage,,-120,", "-100 or more", "D2"),
        ("A,wages.wage,,,much", "much", "E2"),
        (",wages.wage,,5,", "needs a name", "A2"),
    ],
)
def test_a_bad_row_is_named_with_its_cell(tmp_path, row, cause, cell):
    write_case(Project(PLAIN), tmp_path)
    (tmp_path / "what_ifs.csv").write_text(f"what_if,figure,plant,percent,value\n{row}\n", encoding="utf-8")
    with pytest.raises(InputError) as raised:
        read_source(tmp_path).with_what_ifs()
    problem = raised.value.problems[0]
    assert (problem.file, cause in problem.cause, f"cell {cell}" in problem.cause) == ("what_ifs.csv", True, True)


@pytest.mark.parametrize(
    "content", [b"what_if,figure,percent\nA,wages.wage,5\nA,wages.wag,5\n", b"PK\x03\x04 and no workbook"]
)
def test_what_ifs_that_cannot_be_read_are_all_left_out_and_the_case_opens(tmp_path, content):
    write_case(Project(PLAIN), tmp_path)
    (tmp_path / "what_ifs.csv").write_bytes(content)
    reading = read_source(tmp_path)
    assert reading.project.case == PLAIN
    [warning] = reading.file_problems
    assert (warning.severity, warning.remedy.endswith("the what-ifs are left out.")) == ("warning", True)


def answered_project():
    base, other = factory_plan(), factory_plan()
    unlimited = Change("Roomy", "storage", (ALL, ALL), float("inf"), is_percent=False)
    what_ifs = (
        WhatIfAnswer(DEARER.what_if, base, other, "", (DEARER,)),
        WhatIfAnswer("Roomy", base, base, "Changes no figure in use", (unlimited,)),
        WhatIfAnswer("Shut", base, None, "No plan exists.", (SHUT,)),
    )
    answers = WhatIfAnswers(base, what_ifs, (WhatIfAnswer("As entered", other, base),))
    return Project(base.case, (SavedPlan("A", base, datetime.now().astimezone()),), answers=answers)


@pytest.mark.parametrize("is_base_kept", [True, False])
def test_the_answers_are_saved_with_the_project(tmp_path, is_base_kept):
    project = answered_project()
    write_project(project if is_base_kept else replace(project, plans=()), tmp_path / "a.firstmove")
    opened = read_project(tmp_path / "a.firstmove")
    answers = opened.answers
    assert [saved.plan for saved in opened.plans] == [answers.base] * is_base_kept
    other = answers.plans[1]
    assert [each.plan for each in answers.what_ifs] == [other, answers.base, None]
    assert (answers.elasticities[0].against, other.objective) == (other, project.answers.plans[1].objective)
    for old, new in zip(project.answers.what_ifs, answers.what_ifs, strict=True):
        assert (new.name, new.note, new.changes, new.against) == (old.name, old.note, old.changes, answers.base)


def test_answers_that_fail_their_audit_are_left_out_and_the_rest_opens(tmp_path):
    project = answered_project()
    base = project.answers.base
    wrong = WhatIfAnswers(base, (WhatIfAnswer("A", base, replace(base, objective=base.objective + 1000)),))
    opened, [warning] = unpacked_project("a", packed_project(replace(project, answers=wrong), tmp_path))
    assert (opened.answers, len(opened.plans), warning.remedy) == (None, 1, "Run them again.")


def test_a_change_overrides_narrower_entries():
    case = small_case(plants=2, max_make={("product 1", "plant 2", "period 1"): 70.0, (ALL, ALL, ALL): 50.0})
    assert applied(case, [SHUT]).values("max_make").ravel().tolist() == [50, 0]


def test_a_rivals_price_changes_what_it_will_charge_and_not_what_the_forecast_assumes():
    case = small_case(rivals=1, forecast=100, rival_list_price=20)
    changed = applied(case, [next(usual_percentages(case))])
    assert (changed.values("rival_list_price").item(), changed.values("rival_expected_price").item()) == (20, 19)
    cells = [("rival_list_price", key) for key in (("product 1", ALL, ALL), (ALL, ALL, ALL))]
    assert cells_to_change(case, cells) == [("rival_expected_price", (ALL, ALL, ALL))]


def test_the_answers_are_those_worked_by_hand():
    # Profit is (p - cost) * (300 - 20 p), which is best at the lowest price, 10, for a cost of 4 or 5.
    case = with_what_if(replace(PLAIN, what_ifs=(DEARER,)), [Change("Idle", "wage", (ALL,) * 4, 5.0)])
    case = with_what_if(case, [Change("Crossed", "min_price", (ALL,) * 3, 50.0)])
    runner = WhatIfRunner(SolveOptions(gap=1e-6))
    dearer, idle, crossed = runner.answer(case, runner.begin(case, None)).what_ifs
    assert dearer.difference == pytest.approx(-100, abs=0.01)
    assert not dearer.is_within_margin
    assert (idle.difference, idle.note) == (0, "Changes no figure in use")
    assert crossed.plan is None
    assert "price_bounds" in crossed.note


def test_a_wrong_elasticity_is_tried_at_the_plans_prices():
    # At a cost of 8 the plan charges 11, and sells 90, 80 or 70 units. At 10 it would earn 200.
    case = PLAIN.with_entries("unit_cost", {(ALL,) * 5: 8.0})
    runner = WhatIfRunner(SolveOptions(gap=1e-6))
    answers = runner.doubt_the_elasticity(runner.begin(case, None))
    assert [each.difference for each in answers.elasticities] == pytest.approx([70, 40, 10], abs=0.01)


def test_a_difference_that_a_longer_solve_could_reverse_is_marked():
    base = factory_plan()
    behind = replace(base, objective=base.objective - 10)
    assert WhatIfAnswers(base, (WhatIfAnswer("A", base, replace(behind, bound=base.objective + 5)),)).has_doubts
    assert not WhatIfAnswers(base, (WhatIfAnswer("A", base, replace(behind, bound=base.objective - 5)),)).has_doubts
