"""The open project. Every change to it is one undoable step."""

from collections.abc import Callable
from dataclasses import replace
from datetime import datetime
from itertools import count

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from model.case.case import Case
from model.case.problems import Problem
from model.checks.checking import check
from model.plan.plan import Plan
from model.plan.project import Project, SavedPlan


class Document(QObject):
    case_changed = Signal()
    plans_changed = Signal()
    """The saved plans changed, or another one became the current one."""
    replaced = Signal()
    """Another project was loaded. The two signals above follow."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self)
        self._project = Project(Case())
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
    def current_plan(self) -> SavedPlan | None:
        """The plan on screen."""
        return self._current

    @property
    def plan_is_out_of_date(self) -> bool:
        return self._current is not None and self._current.plan.case != self.case

    @property
    def problems(self) -> list[Problem]:
        if self._problems is None:
            self._problems = check(self.case)
        return self._problems

    @property
    def is_modified(self) -> bool:
        return not self.undo_stack.isClean()

    def load(self, project: Project) -> None:
        """Drop what is open, and its undo history."""
        self.undo_stack.clear()
        self._project, self._problems = project, None
        self._current = project.plans[-1] if project.plans else None
        self.replaced.emit()
        self.case_changed.emit()
        self.plans_changed.emit()

    def edit(self, label: str, case: Case) -> None:
        """Make `case` the open case, as one undo step that reads `label`."""
        if case != self.case:
            self._push(label, replace(self._project, case=case), self._current)

    def add_plan(self, plan: Plan, name: str = "") -> SavedPlan:
        """Keep a plan, under `name` or a numbered one, and show it."""
        saved = SavedPlan(self._free_name(name), plan, datetime.now().astimezone())
        project = replace(self._project, plans=(*self.plans, saved))
        self._push(self.tr("Keep “{name}”").format(name=saved.name), project, saved)
        return saved

    def rename_plan(self, saved: SavedPlan, name: str) -> None:
        if name != saved.name:
            renamed = replace(saved, name=self._free_name(name))
            project = replace(self._project, plans=tuple(renamed if each is saved else each for each in self.plans))
            current = renamed if self._current is saved else self._current
            self._push(self.tr("Rename “{name}”").format(name=saved.name), project, current)

    def remove_plan(self, saved: SavedPlan) -> None:
        plans = tuple(each for each in self.plans if each is not saved)
        current = self._current if self._current is not saved else (plans[-1] if plans else None)
        self._push(self.tr("Delete “{name}”").format(name=saved.name), replace(self._project, plans=plans), current)

    def show_plan(self, saved: SavedPlan) -> None:
        self._apply(self._project, saved)

    def _free_name(self, wanted: str) -> str:
        taken = {saved.name for saved in self.plans}
        if wanted and wanted not in taken:
            return wanted
        stem, first = (wanted, 2) if wanted else (self.tr("Plan"), len(self.plans) + 1)
        return next(name for number in count(first) if (name := f"{stem} {number}") not in taken)

    def _push(self, label: str, project: Project, current: SavedPlan | None) -> None:
        before = self._project, self._current
        self.undo_stack.push(
            _Step(label, redo=lambda: self._apply(project, current), undo=lambda: self._apply(*before))
        )

    def _apply(self, project: Project, current: SavedPlan | None) -> None:
        case_changed = project.case is not self.case
        # Undoing an edit to the case leaves the plan on screen where it is.
        plans_changed = project.plans != self.plans or (not case_changed and current is not self._current)
        self._project = project
        if plans_changed:
            self._current = current
        if case_changed:
            self._problems = None
            self.case_changed.emit()
        if plans_changed:
            self.plans_changed.emit()


class _Step(QUndoCommand):
    def __init__(self, label: str, redo: Callable[[], None], undo: Callable[[], None]) -> None:
        super().__init__(label)
        self._redo, self._undo = redo, undo

    def redo(self) -> None:
        self._redo()

    def undo(self) -> None:
        self._undo()
