"""Finds the problem, if any, that a cell of a grid is marked with."""

from collections.abc import Callable, Iterable

from PySide6.QtCore import QCoreApplication

from model.arrays import Flags
from model.case.case import Case
from model.case.declarations import Column, Table
from model.case.edits.figures import EnteredFigures, FigureOrigin
from model.case.problems import Problem
from model.case.resolution import Key
from ui.text import translated


class Marks:
    """The checks cite one entry for each problem. A grid also marks each empty cell and both ends of a bad range."""

    def __init__(self, case: Case, table: Table, problems: Iterable[Problem], projected: Callable[[Key], Key]) -> None:
        self._is_needed = case.needs(table)
        self._cited: dict[tuple[str, Key], Problem] = {}
        for problem in problems:
            if problem.table == table.name:
                self._cited.setdefault((problem.column, projected(problem.key) if problem.key else ()), problem)
        self._crossed: dict[Column, tuple[Flags, Problem]] = {}
        by_name = {column.name: column for column in table.columns}
        for lower in table.columns:
            upper = by_name.get(lower.name.replace("min_", "max_"), lower)
            crossed = case.values(lower.parameter) > case.values(upper.parameter)
            if crossed.any():
                self._crossed[lower] = self._crossed[upper] = crossed, _crossed_range(lower, upper)

    def at(self, column: Column, key: Key, figures: EnteredFigures, origin: FigureOrigin) -> Problem | None:
        if cited := self._cited.get((column.name, key)) or self._cited.get((column.name, ())):
            return cited
        if origin is FigureOrigin.MISSING and self._is_needed and figures.resolved.values.size:
            return Problem(
                cause=QCoreApplication.translate("editors", "A figure is required."),
                remedy=QCoreApplication.translate("editors", "Enter one here, or one that holds for all."),
            )
        if column in self._crossed:
            crossed, problem = self._crossed[column]
            return problem if crossed[figures.region(key)].all() else None
        return None


def _crossed_range(lower: Column, upper: Column) -> Problem:
    cause = QCoreApplication.translate("editors", "{lower} is above {upper}.")
    return Problem(
        cause=cause.format(lower=translated(lower.label), upper=translated(upper.label).lower()),
        remedy=QCoreApplication.translate("editors", "Change one of them."),
    )
