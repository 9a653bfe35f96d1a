from model.files.project.project_file import read_project, write_project
from model.plan.project import Project
from tests.support.cases import small_case
from tests.support.plans import factory_plan
from ui.document import Document


def opened(case):
    document = Document()
    document.load(Project(case))
    return document


def test_an_edit_is_one_labelled_step_and_no_change_is_none(qapp):
    document = opened(small_case())
    document.edit("Nothing", small_case())
    assert not document.is_modified
    document.edit("Cut the wage", small_case(wage=-1))
    assert (document.undo_stack.undoText(), len(document.problems)) == ("Cut the wage", 1)
    document.undo_stack.undo()
    assert (document.case, document.problems, document.is_modified) == (small_case(), [], False)


def test_plans_get_free_names_and_go_out_of_date_with_an_edit(qapp):
    from model.solve.solving import solve

    document = opened(small_case())
    plan = solve(document.case)
    first, second = document.add_plan(plan), document.add_plan(plan, "Plan 1")
    assert (first.name, second.name) == ("Plan 1", "Plan 1 2")
    document.edit("Raise the wage", small_case(wage=1))
    assert document.plan_is_out_of_date
    document.show_plan(first)
    document.undo_stack.undo()
    assert (document.current_plan, document.plan_is_out_of_date) == (first, False)
    document.remove_plan(first)
    assert document.current_plan is second
    document.undo_stack.undo()
    assert document.plans == (first, second)


def names(document):
    return [saved.name for saved in document.plans]


def test_no_undo_or_redo_takes_away_a_plan_that_was_made_since(qapp):
    document = opened(small_case())
    first, second = (document.add_plan(factory_plan()) for _ in range(2))
    document.edit("Raise the wage", small_case(wage=1))
    document.rename_plan(second, "Base")
    document.remove_plan(first)
    document.add_plan(factory_plan())

    document.undo_stack.setIndex(0)
    assert (document.case, names(document)) == (small_case(), ["Plan 1", "Plan 2", "Plan 3"])
    document.add_plan(factory_plan())
    document.undo_stack.setIndex(3)
    assert (document.case, names(document)) == (small_case(wage=1), ["Base", "Plan 3", "Plan 4"])


def test_a_new_plan_is_unsaved_work_whatever_is_undone(qapp):
    document = opened(small_case())
    document.edit("Raise the wage", small_case(wage=1))
    saved = document.add_plan(factory_plan())
    document.undo_stack.undo()
    assert document.is_modified
    document.mark_saved()
    document.rename_plan(saved, "Base")
    assert document.is_modified
    document.undo_stack.undo()
    assert not document.is_modified


def test_the_name_of_a_deleted_or_renamed_plan_is_not_given_again(qapp):
    document = opened(small_case())
    for name in ("", "What if"):
        document.remove_plan(document.add_plan(factory_plan(), name))
        document.rename_plan(document.add_plan(factory_plan(), name), f"Kept {name}")
    assert [document.add_plan(factory_plan(), name).name for name in ("", "What if")] == ["Plan 3", "What if 3"]


def test_a_reopened_project_numbers_on_from_its_highest_plan(qapp):
    document = opened(small_case())
    *earlier, _ = (document.add_plan(factory_plan()) for _ in range(3))
    for saved in earlier:
        document.remove_plan(saved)
    document.load(document.project)
    assert document.add_plan(factory_plan()).name == "Plan 4"


def test_the_number_of_a_deleted_plan_is_not_given_again_after_saving(qapp, tmp_path):
    document = opened(small_case())
    document.rename_plan(document.add_plan(factory_plan()), "Base")
    document.remove_plan(document.add_plan(factory_plan()))
    write_project(document.project, tmp_path / "a.firstmove")
    document.load(read_project(tmp_path / "a.firstmove"))
    assert document.add_plan(factory_plan()).name == "Plan 3"


def test_the_planner_may_choose_any_name_that_no_plan_has_now(qapp):
    document = opened(small_case())
    first, second = (document.add_plan(factory_plan()) for _ in range(2))
    document.rename_plan(first, "Base")
    document.rename_plan(second, "Base")
    assert names(document) == ["Base", "Base 2"]
    document.rename_plan(document.plans[0], "Plan 1")
    assert names(document) == ["Plan 1", "Base 2"]
