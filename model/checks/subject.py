"""The case being checked, and ways to point into it."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from model.arrays import Flags
from model.case.case import Case
from model.case.declarations import Table
from model.case.inputs import Inputs
from model.case.problems import Problem, Rows, Severity
from model.case.resolution import ALL, Key
from model.case.schema import COLUMNS, TABLE_OF
from model.case.settings import SETTINGS_TABLE

Index = tuple[int, ...]


@dataclass(frozen=True)
class Subject:
    case: Case
    rows: Rows

    @cached_property
    def inputs(self) -> Inputs:
        """Wrong figures are reported by their own rules, so numpy need not warn of them."""
        with np.errstate(all="ignore"):
            return Inputs.of(self.case)

    def problem(
        self, parameter: str, key: Key, cause: str, remedy: str, severity: Severity = Severity.ERROR
    ) -> Problem:
        return Problem(
            cause=cause,
            remedy=remedy,
            severity=severity,
            table=TABLE_OF[parameter].name,
            column=COLUMNS[parameter].name,
            key=key,
            row=self.rows.get((parameter, key)),
        )

    def setting_problem(self, name: str, cause: str, remedy: str) -> Problem:
        return Problem(cause=cause, remedy=remedy, table=SETTINGS_TABLE, column=name, row=self.rows.get((name, ())))

    def entries_behind(self, parameter: str, wrong: Flags) -> Iterator[tuple[Key, Index]]:
        """Each entry that gives a wrong cell its value, once, with the first such cell."""
        resolved = self.case.resolved(parameter)
        wrong = np.broadcast_to(wrong & self.case.applies(TABLE_OF[parameter]), resolved.source.shape)
        cells = np.argwhere(wrong)
        for first in np.sort(np.unique(resolved.source[wrong], return_index=True)[1]):
            index = tuple(cells[first].tolist())
            yield resolved.entry_at(index) or self.case.key_at(TABLE_OF[parameter].keys, index), index

    def problems(
        self, parameter: str, wrong: Flags, cause: str, remedy: str, severity: Severity = Severity.ERROR
    ) -> Iterator[Problem]:
        """One for each entry behind a wrong cell. The cause may name the {cell} and its {value}."""
        for key, index in self.entries_behind(parameter, wrong):
            text = cause.format(cell=self.cell(parameter, index), value=figure(self.case.values(parameter)[index]))
            yield self.problem(parameter, key, text, remedy, severity)

    def table_problem(self, table: Table, cause: str, remedy: str, severity: Severity = Severity.ERROR) -> Problem:
        """At the table's first entry."""
        entries = ((column.parameter, key) for column in table.columns for key in self.case.entries[column.parameter])
        return self.problem(*next(entries), cause, remedy, severity)

    def cell(self, parameter: str, index: Index) -> str:
        return ", ".join(self.case.key_at(TABLE_OF[parameter].keys, index))

    def entry(self, parameter: str, key: Key) -> str:
        row = self.rows.get((parameter, key))
        names = ", ".join(name for name in key if name != ALL) or "all"
        return f"row {row} ({names})" if row else f"the entry for {names}"


def figure(value: float) -> str:
    return f"{value:.12g}"
