"""The vocabulary in which the schema declares its tables."""

import math
from dataclasses import dataclass
from enum import StrEnum

from model.text.units import Unit

UNLIMITED = math.inf


class Dimension(StrEnum):
    """A kind of name that keys a table. The value is the heading of its column in files."""

    PRODUCT = "product"
    PLANT = "plant"
    RIVAL = "rival"
    LEVEL = "level"
    PERIOD = "period"
    SCENARIO = "scenario"

    @property
    def list_name(self) -> str:
        """The table that lists these names."""
        return f"{self.value}s"


class Group(StrEnum):
    """Where a table stands in the side bar."""

    COMPANY = "Company"
    MARKET = "Market"
    COSTS = "Costs"
    SCENARIOS = "Scenarios"
    OPTIONAL = "Optional"


@dataclass(frozen=True)
class Column:
    """A value column. `name` heads it in files; `parameter` names its array and is unique across the schema."""

    name: str
    parameter: str
    label: str
    unit: Unit
    default: float | None
    """None if a value is required."""
    help: str
    symbol: str = ""
    """The paper's symbol, if the paper has this parameter."""
    is_limit: bool = False
    """Whether the value may be `UNLIMITED`."""


@dataclass(frozen=True)
class Table:
    name: str
    label: str
    group: Group
    keys: tuple[Dimension, ...]
    help: str
    columns: tuple[Column, ...] = ()

    @property
    def is_list(self) -> bool:
        """Whether this table gives the names of its one key."""
        return self.name == self.keys[0].list_name

    def column(self, name: str) -> Column:
        return {column.name: column for column in self.columns}[name]
