from model.plan.project import Project
from tests.support.cases import small_case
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
