"""Names for a project's plans. None is given twice, so "Plan 2" in a note or a report stays one plan."""

import re
from collections.abc import Container, Iterable


class PlanNames:
    def __init__(self, names: Iterable[str] = (), former: Iterable[str] = ()) -> None:
        self._used = set(names)
        self._opened_with = len(self._used)
        self._used.update(former)

    def numbered(self, stem: str) -> str:
        """Above every number so far, since a gap among them is a plan that was deleted or renamed."""
        # A renamed plan in a file has had a number too.
        return self._take(f"{stem} {max(self._highest_number(stem), self._opened_with) + 1}")

    def new(self, wanted: str) -> str:
        """`wanted`, with a number if it has been used before."""
        highest = max(self._highest_number(wanted), int(wanted in self._used))
        return self._take(f"{wanted} {highest + 1}" if highest else wanted)

    def chosen(self, typed: str, in_use: Container[str]) -> str:
        """The planner may choose any name that no plan has now."""
        return self.new(typed) if typed in in_use else self._take(typed)

    def _highest_number(self, stem: str) -> int:
        matches = (re.fullmatch(rf"{re.escape(stem)} ([0-9]{{1,100}})", name) for name in self._used)
        return max((int(match[1]) for match in matches if match), default=0)

    def _take(self, name: str) -> str:
        self._used.add(name)
        return name
