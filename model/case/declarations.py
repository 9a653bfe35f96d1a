"""The vocabulary in which the schema declares its tables."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from model.case.dimensions import Keys
from model.text.units import Unit

UNLIMITED = math.inf


class ProductKind(StrEnum):
    SOLD = "sold"
    COMPONENT = "component"
    """Made or bought in, but not sold."""
    MATERIAL = "material"
    """Only bought."""


class DemandForm(StrEnum):
    """How a case says what it can sell. The value is the table that does."""

    FORECAST = "forecast"
    PLANT_FORECAST = "plant_forecast"
    CURVES = "curves"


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
    """None if a value is required, or if `otherwise` says what its absence means."""
    help: str
    symbol: str = ""
    """The paper's symbol, if the paper has this parameter."""
    is_limit: bool = False
    """Whether the value may be `UNLIMITED`."""
    otherwise: str = ""


@dataclass(frozen=True)
class TextColumn:
    """A column of free text, or of one of a few words."""

    name: str
    parameter: str
    label: str
    help: str
    choices: Mapping[str, str] = field(default_factory=dict, hash=False)
    """The plain wording of each word allowed. The first is the default."""

    @property
    def default(self) -> str:
        return next(iter(self.choices), "")


@dataclass(frozen=True)
class Table:
    name: str
    label: str
    group: Group
    keys: Keys
    help: str
    columns: tuple[Column, ...] = ()
    texts: tuple[TextColumn, ...] = ()
    kinds: tuple[ProductKind, ...] = tuple(ProductKind)
    """The products that it is for. A figure for all covers only these."""
    used_with: tuple[DemandForm, ...] = tuple(DemandForm)
    needed_with: tuple[DemandForm, ...] = tuple(DemandForm)
    """Where it is used and needed, a column with no default must have a value."""

    @property
    def is_list(self) -> bool:
        """Whether this table gives the names of its one key."""
        return self.name == self.keys[0].list_name

    def column(self, name: str) -> Column:
        return {column.name: column for column in self.columns}[name]

    def text_column(self, name: str) -> TextColumn:
        return {column.name: column for column in self.texts}[name]
