"""How a planner's own files were read into a case, kept so that newer ones can be read the same way."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from model.case.case import Case
from model.case.dimensions import Dimension

OPEN = ""
"""Nobody has said what the column holds. It is not used, and the planner is told so."""
UNUSED = "unused"

Names = tuple[tuple[Dimension, str], ...]


@dataclass(frozen=True)
class ColumnChoice:
    use: str = OPEN
    """A list, a parameter of the case, or one of the guided import's own uses."""
    unit: str = ""
    """The conversion that its figures need."""
    names: Names = ()
    """Whom all its figures are for, such as the plant that heads it."""


@dataclass(frozen=True)
class TableChoices:
    file: str
    columns: Mapping[str, ColumnChoice]
    """By heading, unused ones too."""


@dataclass(frozen=True, kw_only=True)
class ImportMapping:
    tables: Mapping[str, TableChoices] = field(default_factory=dict)
    """By the name of the sheet, numbered if it holds several."""
    answers: Mapping[str, float] = field(default_factory=dict)
    header_rows: Mapping[str, int] = field(default_factory=dict)
    """By sheet, where the planner corrected them."""
    decimal_mark: str | None = None
    encoding: str | None = None
    imported: Case = field(default_factory=Case)
    """What the files gave last time, by which their changes are told from the planner's own edits."""

    @property
    def files(self) -> list[str]:
        return list(dict.fromkeys(table.file for table in self.tables.values()))
