"""What-ifs as they are kept with a case: named changes that a plain solve ignores."""

from collections.abc import Iterable
from dataclasses import dataclass

from model.case.resolution import Key

WHAT_IFS_TABLE = "what_ifs"


@dataclass(frozen=True)
class Change:
    """One row of the table. Those with the same `what_if` apply together, in their order."""

    what_if: str
    parameter: str
    key: Key
    """A name or `ALL` for each key of the parameter's table."""
    amount: float
    is_percent: bool = True
    """If not, `amount` takes the figure's place."""


def by_name(changes: Iterable[Change]) -> dict[str, tuple[Change, ...]]:
    grouped: dict[str, list[Change]] = {}
    for change in changes:
        grouped.setdefault(change.what_if, []).append(change)
    return {name: tuple(rows) for name, rows in grouped.items()}
