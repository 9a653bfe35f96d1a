"""All that a column can be read as, and the units in which its figures can be given."""

from dataclasses import dataclass

from model.case.declarations import DemandForm
from model.case.dimensions import PLANT, PRODUCT, Dimension, Keys
from model.case.pins import PINS
from model.case.schema import COLUMNS, TABLE_OF
from model.text.periods import WEEKS_A_YEAR, Span
from model.text.units import Unit
from model.text.wording import Wording

DESCRIPTION, YEAR, ADDED_UP, KIND = "description", "year", "added_up", "kind"
MADE_AT, COST_PART, MORE_LINE_HOURS = "made_at", "cost_part", "more_line_hours"
RIVAL_NAME, CURRENCY = "rival_name", "currency"

KEY_USES: dict[str, str] = {key: key.label for key in Dimension} | {
    DESCRIPTION: "Name that goes with the code",
    YEAR: "Year of the period",
    ADDED_UP: "Customer or region: add up its rows",
}
TEXT_USES = {KIND: "Kind: sold, component or material", RIVAL_NAME: "Name of a rival", CURRENCY: "Currency"}

_LABELS = {
    "rival_min_price": "Rival's lowest price",
    "rival_max_price": "Rival's highest price",
    "rival_capacity": "Rivals' capacity",
    "rival_follows": "Share of our price change that the rival follows",
    "initial_stock": "Starting stock",
    "cover_periods": "Stock cover",
    "machine_capacity": "Machine hours of a plant",
    "recipe": "Units of an input in a product",
    "bought_cost": "Cost of buying in",
    "volume": "Storage space of a unit",
}
FIGURE_USES = {
    parameter: _LABELS.get(parameter, column.label)
    for parameter, column in COLUMNS.items()
    if DemandForm.FORECAST in TABLE_OF[parameter].used_with and parameter not in PINS
} | {
    MADE_AT: "Made there: yes or no",
    COST_PART: "Part of the unit cost: add up",
    MORE_LINE_HOURS: "More line hours, at no extra cost",
}
PARAMETER_OF = {MADE_AT: "max_make", COST_PART: "unit_cost", MORE_LINE_HOURS: "line_capacity"}
AMOUNTS = frozenset(
    [
        "forecast",
        "initial_stock",
        "initial_owed",
        "min_stock",
        "max_stock",
        "min_sales",
        "initial_workers",
        "min_workers",
        "max_workers",
        "machine_capacity",
        "line_capacity",
        "storage",
        "max_make",
        "max_bought",
        "max_purchase",
        "max_backlog",
        "demand",
        "rival_units",
    ]
)
"""Parameters that add up over plants or customers, unlike a price or a time."""


def parameter_of(use: str) -> str:
    return PARAMETER_OF.get(use, use)


def keys_for(use: str) -> Keys:
    """The lists that a figure can differ by."""
    if use == "forecast":
        return PRODUCT, PLANT, Dimension.PERIOD, Dimension.SCENARIO
    return TABLE_OF[parameter_of(use)].keys if use in FIGURE_USES else ()


@dataclass(frozen=True)
class Conversion:
    """figure × factor + plus, or its inverse; then × the parameter `of`, ÷ `over`, and scaled to the period."""

    label: str
    factor: float = 1
    plus: float = 0
    is_inverse: bool = False
    is_percentage: bool = False
    of: str = ""
    over: str = ""
    per_weeks: float = 0
    """The figure is for this many weeks."""
    in_weeks: float = 0
    """The figure counts spans of this many weeks."""


_MONTH, _QUARTER = Span.MONTH.weeks, Span.QUARTER.weeks
CONVERSIONS = {
    "": Conversion("as it stands"),
    "minutes": Conversion("minutes", 1 / 60),
    "seconds": Conversion("seconds", 1 / 3600),
    "units_an_hour": Conversion("units an hour", is_inverse=True),
    "units_a_minute": Conversion("units a minute", 60, is_inverse=True),
    "per_100": Conversion("for 100 units", 0.01),
    "per_1000": Conversion("for 1,000 units", 0.001),
    "a_week": Conversion("per week", per_weeks=1),
    "a_month": Conversion("per month", per_weeks=_MONTH),
    "a_quarter": Conversion("per quarter", per_weeks=_QUARTER),
    "a_year": Conversion("per year", per_weeks=WEEKS_A_YEAR),
    "an_hour": Conversion("per hour", of="working_hours"),
    "days": Conversion("days", in_weeks=1 / 7),
    "weeks": Conversion("weeks", in_weeks=1),
    "months": Conversion("months", in_weeks=_MONTH),
    "percent": Conversion("%", is_percentage=True),
    "percent_change": Conversion("% more or less", plus=1, is_percentage=True),
    "of_hours": Conversion("% of regular hours", is_percentage=True, of="working_hours"),
    "times_wage": Conversion("times the hourly wage", of="wage", over="working_hours"),
    "on_wage": Conversion("% on top of the hourly wage", plus=1, is_percentage=True, of="wage", over="working_hours"),
    "of_cost_a_year": Conversion("% of unit cost a year", is_percentage=True, of="unit_cost", per_weeks=WEEKS_A_YEAR),
    "of_cost_a_month": Conversion("% of unit cost a month", is_percentage=True, of="unit_cost", per_weeks=_MONTH),
    "below_list": Conversion("% below the list price", -1, 1, is_percentage=True, of="list_price"),
    "above_list": Conversion("% above the list price", 1, 1, is_percentage=True, of="list_price"),
    "of_list": Conversion("% of the list price a month", is_percentage=True, of="list_price", per_weeks=_MONTH),
}
_RATES = ("a_week", "a_month", "a_quarter", "a_year")
_BULK = ("per_100", "per_1000")
_UNITS_BY_PARAMETER = {
    **dict.fromkeys(("working_hours", "line_capacity", "machine_capacity", "max_make", "max_bought"), _RATES),
    **dict.fromkeys(("setup_hours", "line_setup_hours"), ("minutes",)),
    "wage": (*_RATES, "an_hour"),
    "overtime_limit": (*_RATES, "of_hours"),
    "overtime_cost": ("times_wage", "on_wage"),
    "holding_cost": (*_RATES, "of_cost_a_year", "of_cost_a_month"),
    "cover_periods": ("days", "weeks", "months"),
    "demand_factor": ("percent_change",),
    "min_price": ("below_list",),
    "max_price": ("above_list",),
    "shortfall_cost": ("of_list",),
}
_UNITS_BY_UNIT = {
    Unit.HOURS_PER_UNIT: ("minutes", "seconds", "units_an_hour", "units_a_minute", *_BULK),
    Unit.PRICE: _BULK,
    Unit.SHARE: ("percent",),
}


def unit_label(use: str, unit: str, words: Wording, currency: str = "") -> str:
    """With no conversion, the unit that the case itself has."""
    if unit or use not in FIGURE_USES or use == MADE_AT:
        return words.translate(CONVERSIONS[unit].label)
    own = words.unit(COLUMNS[parameter_of(use)].unit, currency)
    return words.say("{unit} in a period", unit=own) if "a_week" in units_for(use) else own


def units_for(use: str) -> tuple[str, ...]:
    """The conversions that make sense for a figure. The first is none."""
    if use not in FIGURE_USES or use == MADE_AT:
        return ("",)
    parameter = parameter_of(use)
    return "", *_UNITS_BY_PARAMETER.get(parameter, _UNITS_BY_UNIT.get(COLUMNS[parameter].unit, ()))
