"""A plan's schedules and cost lines, declared once for storing, export, comparison and the pages."""

from dataclasses import dataclass, field, fields
from typing import Any, Self

from model.arrays import Floats
from model.case.declarations import ProductKind
from model.case.dimensions import Keys, keys_of
from model.case.schema import MADE, SOLD
from model.text.units import Unit


@dataclass(frozen=True)
class Schedule:
    label: str
    keys: Keys
    unit: Unit
    file: str
    column: str
    """It is exported in this column of plan_FILE.csv."""
    kinds: tuple[ProductKind, ...]
    """The products that can have it."""
    is_level: bool
    """Whether it is a state at a period's end, which does not add up over periods."""
    is_rare: bool
    """Whether most plans have none of it, so that files leave its zeros out."""
    is_bad: bool
    """Whether any of it is unwelcome, and is coloured so."""
    page: str
    """The page on which it gets a view of its own, unless a page already shows it beside others."""


def _declared(
    label: str,
    letters: str,
    unit: Unit,
    exported: str,
    kinds: tuple[ProductKind, ...] = tuple(ProductKind),
    *,
    is_level: bool = False,
    is_rare: bool = False,
    is_bad: bool = False,
    page: str = "",
) -> Any:
    file, column = exported.split(".")
    schedule = Schedule(label, keys_of(letters), unit, file, column, kinds, is_level, is_rare, is_bad, page)
    return field(metadata={Schedule: schedule})


@dataclass(frozen=True, eq=False, kw_only=True)
class Schedules:
    """Every decision, as arrays. A stored plan that lacks one has none of it."""

    price: Floats = _declared("Our price", "ijt", Unit.PRICE, "prices.price", SOLD)
    sales: Floats = _declared("Our sales", "ijts", Unit.UNITS, "sales.units", SOLD)
    make: Floats = _declared("Made", "ijkts", Unit.UNITS, "production.units", MADE)
    stock: Floats = _declared("Stock", "ijts", Unit.UNITS, "inventory.stock", is_level=True)
    backlog: Floats = _declared("Backlog", "ijts", Unit.UNITS, "inventory.backlog", is_level=True, is_bad=True)
    bought: Floats = _declared("Bought in", "ijts", Unit.UNITS, "inventory.bought")
    setup: Floats = _declared("Set-ups", "ijt", Unit.SETUPS, "setups.setup", MADE)
    workers: Floats = _declared("Workers", "jkt", Unit.WORKERS, "workforce.workers", is_level=True)
    hired: Floats = _declared("Hired", "jkt", Unit.WORKERS, "workforce.hired")
    fired: Floats = _declared("Laid off", "jkt", Unit.WORKERS, "workforce.fired", is_bad=True)
    overtime: Floats = _declared("Overtime", "jkts", Unit.HOURS, "overtime.hours")
    rival_price: Floats = _declared("Rival's price", "irt", Unit.PRICE, "rivals.price", SOLD)
    rival_sales: Floats = _declared("Rivals' sales", "irt", Unit.UNITS, "rivals.units", SOLD)
    shipped: Floats = _declared("Shipped", "ijdts", Unit.UNITS, "transfers.units", is_rare=True, page="production")
    dip: Floats = _declared(
        "Short of cover",
        "its",
        Unit.UNITS,
        "cover.dip",
        SOLD,
        is_level=True,
        is_rare=True,
        is_bad=True,
        page="inventory",
    )

    def arrays(self) -> dict[str, Floats]:
        return {name: getattr(self, name) for name in SCHEDULES}

    def rescaled(self, money: float, quantity: float) -> Self:
        """The same decisions for `Inputs.rescaled(money, quantity)`."""
        factors = {name: schedule.unit.factor(money, quantity) for name, schedule in SCHEDULES.items()}
        return type(self)(**{name: values * factors[name] for name, values in self.arrays().items()})


SCHEDULES: dict[str, Schedule] = {each.name: each.metadata[Schedule] for each in fields(Schedules)}


@dataclass(frozen=True)
class CostLine:
    """A parameter times a schedule. `name` heads its column in plan_financials."""

    name: str
    label: str
    parameter: str
    schedule: str
    is_rare: bool = False
    """Whether its column comes last, and only in a case that gives the parameter."""


COST_LINES = (
    CostLine("production_cost", "Production costs", "unit_cost", "make"),
    CostLine("setup_cost", "Set-up costs", "setup_cost", "setup"),
    CostLine("hire_cost", "Hiring costs", "hire_cost", "hired"),
    CostLine("fire_cost", "Lay-off costs", "fire_cost", "fired"),
    CostLine("holding_cost", "Holding costs", "holding_cost", "stock"),
    CostLine("wage_cost", "Wages", "wage", "workers"),
    CostLine("overtime_cost", "Overtime costs", "overtime_cost", "overtime"),
    CostLine("backlog_cost", "Backlog costs", "backlog_cost", "backlog"),
    CostLine("subcontracting_cost", "Buying-in costs", "bought_cost", "bought"),
    CostLine("purchase_cost", "Material costs", "purchase_price", "bought", is_rare=True),
    CostLine("transfer_cost", "Shipping costs", "shipping_cost", "shipped", is_rare=True),
)

SCHEDULE_PAGES = {
    "prices": "Prices",
    "sales": "Sales",
    "production": "Production",
    "inventory": "Inventory",
    "workforce": "Workforce",
    "capacity": "Capacity use",
    "financials": "Financials",
}
