"""What a figure is counted in."""

from enum import Enum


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
    SETUPS = ("set-ups", 0, 0)
    FACTOR = ("times", 0, 0)
    ELASTICITY = ("% for each 1%", 0, 0)
    PERIODS = ("periods", 0, 0)
    UNITS_PER_UNIT = ("units per unit made", 0, 0)

    def __init__(self, template: str, money_power: int, quantity_power: int) -> None:
        self.template = template
        self.money_power = money_power
        self.quantity_power = quantity_power

    @property
    def takes_time(self) -> bool:
        """Whether 160:00 is a way to write it."""
        return self in (Unit.HOURS, Unit.HOURS_PER_UNIT, Unit.HOURS_PER_WORKER)

    @property
    def takes_percent(self) -> bool:
        return self in (Unit.SHARE, Unit.FACTOR)

    def factor(self, money: float, quantity: float) -> float:
        """What a figure in this unit is multiplied by when money and quantities are multiplied by these."""
        return money**self.money_power * quantity**self.quantity_power

    def wording(self, currency: str) -> str:
        return self.template.format(currency=currency or "money")
