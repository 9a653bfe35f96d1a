"""The vocabulary in which the schema declares its tables."""

import math
from dataclasses import dataclass
from enum import Enum, StrEnum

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


class Unit(Enum):
    """A unit's wording, and the powers of money and of product quantity in it."""

    UNITS = ("units", 0, 1)
    PRICE = ("{currency} per unit", 1, -1)
    SLOPE = ("units per {currency} of price", -1, 2)
    MONEY = ("{currency}", 1, 0)
    MONEY_PER_WORKER = ("{currency} per worker", 1, 0)
    MONEY_PER_HOUR = ("{currency} per hour", 1, 0)
    HOURS = ("hours", 0, 0)
    HOURS_PER_UNIT = ("hours per unit", 0, -1)
    HOURS_PER_WORKER = ("hours per worker", 0, 0)
    WORKERS = ("workers", 0, 0)
    SPACE = ("storage space", 0, 0)
    SPACE_PER_UNIT = ("storage space per unit", 0, -1)
    SHARE = ("share of 1", 0, 0)

    def __init__(self, template: str, money_power: int, quantity_power: int) -> None:
        self.template = template
        self.money_power = money_power
        self.quantity_power = quantity_power

    def factor(self, money: float, quantity: float) -> float:
        """What a figure in this unit is multiplied by when money and quantities are multiplied by these."""
        return money**self.money_power * quantity**self.quantity_power

    def wording(self, currency: str) -> str:
        return self.template.format(currency=currency or "money")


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
