"""The open project. Every edit is one undoable step; a plan that a solve adds stays, whatever is undone."""

from collections.abc import Callable
from dataclasses import replace
from datetime import datetime
from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from model.case.case import Case
from model.case.problems import Problem
from model.checks.checking import check
from model.plan.answers import WhatIfAnswers
from model.plan.import_mapping import ImportMapping
from model.plan.plan import Plan
from model.plan.plan_names import PlanNames
from model.plan.project import Project, SavedPlan


class Document(QObject):
    case_changed = Signal()
    plans_changed = Signal()
    """The saved plans changed, or another one became the current one."""
    replaced = Signal()
    """Another project was loaded. The two signals above follow."""
    modified_changed = Signal(bool)
    """After every change and every save: whether there is unsaved work."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self)
        self._project = Project(Case())
        self._saved: Project | None = self._project
        self._names = PlanNames()
        self._current: SavedPlan | None = None
        self._problems: list[Problem] | None = None

    @property
    def project(self) -> Project:
        return self._project

    @property
    def case(self) -> Case:
        return self._project.case

    @property
    def plans(self) -> tuple[SavedPlan, ...]:
        return self._project.plans

    @property
    def mapping(self) -> ImportMapping | None:
        return self._project.mapping

    @property
    def answers(self) -> WhatIfAnswers | None:
        return self._project.answers

    @property
    def current_plan(self) -> SavedPlan | None:
        """The plan on screen."""
        return self._current

    @property
    def plan_is_out_of_date(self) -> bool:
        return self._current is not None and not self._current.plan.case.has_inputs_of(self.case)

    @property
    def problems(self) -> list[Problem]:
        if self._problems is None:
            self._problems = check(self.case)
        return self._problems

    @property
    def is_modified(self) -> bool:
        saved = self._saved
        return (
            saved is None
            or saved.case is not self.case
            or saved.plans != self.plans
            or saved.mapping is not self.mapping
            or saved.answers is not self.answers
        )

    def mark_saved(self) -> None:
        self._saved = self._project
        self.modified_changed.emit(False)

    def mark_unsaved(self) -> None:
        """For work that no file holds, however much is undone."""
        self._saved = None
        self.modified_changed.emit(True)

    def load(self, project: Project) -> None:
        """Drop what is open, and its undo history."""
        self.undo_stack.clear()
        self._project, self._problems = project, None
        self._current = project.plans[-1] if project.plans else None
        self._names = project.plan_names()
        self.mark_saved()
        self.replaced.emit()
        self.case_changed.emit()
        self.plans_changed.emit()

    def edit(self, label: str, case: Case) -> None:
        """Make `case` the open case, as one undo step that reads `label`."""
        if case != self.case:
            self._push(label, redo=partial(self._set_case, case), undo=partial(self._set_case, self.case))

    def take_import(self, label: str, case: Case, mapping: ImportMapping) -> None:
        """As `edit`, with how the case was read from the planner's files."""
        self._push(label, partial(self._set_import, case, mapping), partial(self._set_import, self.case, self.mapping))

    def add_plan(self, plan: Plan, name: str = "") -> SavedPlan:
        """Keep a plan, under `name` or a numbered one, and show it. This is no edit, so Undo passes over it."""
        name = self._names.new(name) if name else self._names.numbered(self.tr("Plan"))
        saved = SavedPlan(name, plan, datetime.now().astimezone())
        self._insert_plan(len(self.plans), saved)
        return saved

    def keep_plan(self, plan: Plan, name: str = "") -> None:
        """Show a plan, and add it unless it is kept already."""
        if kept := next((saved for saved in self.plans if saved.plan is plan), None):
            self.show_plan(kept)
        else:
            self.add_plan(plan, name)

    def keep_answers(self, answers: WhatIfAnswers) -> None:
        """With the plan that they are measured from."""
        self._project = replace(self._project, answers=answers)
        self.keep_plan(answers.base)
        self.plans_changed.emit()
        self.modified_changed.emit(self.is_modified)

    def rename_plan(self, saved: SavedPlan, name: str) -> None:
        if name != saved.name:
            renamed = replace(saved, name=self._names.chosen(name, {each.name for each in self.plans}))
            self._push(
                self.tr("Rename “{name}”").format(name=saved.name),
                redo=partial(self._swap_plan, saved, renamed),
                undo=partial(self._swap_plan, renamed, saved),
            )

    def remove_plan(self, saved: SavedPlan) -> None:
        self._push(
            self.tr("Delete “{name}”").format(name=saved.name),
            redo=partial(self._drop_plan, saved),
            undo=partial(self._insert_plan, self.plans.index(saved), saved),
        )

    def show_plan(self, saved: SavedPlan) -> None:
        if saved is not self._current:
            self._set_plans(self.plans, saved)

    def _push(self, label: str, redo: Callable[[], None], undo: Callable[[], None]) -> None:
        """A step touches only its own case or plan. To put back a whole project would lose the plans made since."""
        self.undo_stack.push(_Step(label, redo, undo))

    def _set_case(self, case: Case) -> None:
        self._project, self._problems = replace(self._project, case=case), None
        self.case_changed.emit()
        self.modified_changed.emit(self.is_modified)

    def _set_import(self, case: Case, mapping: ImportMapping | None) -> None:
        self._project = replace(self._project, mapping=mapping)
        self._set_case(case)

    def _insert_plan(self, place: int, saved: SavedPlan) -> None:
        self._set_plans((*self.plans[:place], saved, *self.plans[place:]), saved)

    def _swap_plan(self, old: SavedPlan, new: SavedPlan) -> None:
        plans = tuple(new if each is old else each for each in self.plans)
        self._set_plans(plans, new if self._current is old else self._current)

    def _drop_plan(self, saved: SavedPlan) -> None:
        plans = tuple(each for each in self.plans if each is not saved)
        self._set_plans(plans, self._current if self._current is not saved else (plans[-1] if plans else None))

    def _set_plans(self, plans: tuple[SavedPlan, ...], current: SavedPlan | None) -> None:
        former = self._project.former_names.union(each.name for each in self.plans) - {each.name for each in plans}
        self._project, self._current = replace(self._project, plans=plans, former_names=former), current
        self.plans_changed.emit()
        self.modified_changed.emit(self.is_modified)


class _Step(QUndoCommand):
    def __init__(self, label: str, redo: Callable[[], None], undo: Callable[[], None]) -> None:
        super().__init__(label)
        self._redo, self._undo = redo, undo

    def redo(self) -> None:
        self._redo()

    def undo(self) -> None:
        self._undo()
