"""Builds a whole case, ready to solve, from its names and a few typical figures."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from model.case.case import Case
from model.case.dimensions import LISTS, Dimension, keys_of
from model.case.edits.names import add_names
from model.case.edits.values import EditError, normalise_probabilities
from model.case.resolution import ALL, Key
from model.case.schema import TABLE_OF
from model.case.settings import Settings

PRICE_RANGE = 0.3
"""Prices may lie this share below or above the typical one."""
SWITCHING_SHARE = 0.4
"""The share of a seller's lost sales that would return if its opponents raised their prices equally."""
MARKET_ROOM = 1.2
"""The market takes this many times what all sellers sell at the typical price."""


@dataclass(frozen=True, kw_only=True)
class Typical:
    """Figures for one product and one period."""

    price: float = 50
    sales: float = 1000
    """The company's, at the typical price."""
    sales_lost_percent: float = 20
    """When the price rises by 10%."""
    rival_sales: float = 1000
    """Of all rivals together."""
    scenario_spread_percent: float = 20
    """How far the market falls in the first scenario, and rises in the last."""
    unit_cost: float = 20
    holding_cost: float = 1
    labour_hours: float = 0.5
    working_hours: float = 160
    wage: float = 2500

    @property
    def full_cost(self) -> float:
        """Of one unit, with its wages."""
        return self.unit_cost + self.labour_hours * self.wage / self.working_hours


_ABOVE_ZERO = {"price", "sales", "sales_lost_percent", "rival_sales", "working_hours"}
_PERCENTAGES = {"sales_lost_percent", "scenario_spread_percent"}
_SMALLEST, _LARGEST = 1e-4, 1e10


def check_typical(name: str, value: float) -> None:
    """Raises `EditError` if this field of `Typical` cannot have this value."""
    lowest = _SMALLEST if name in _ABOVE_ZERO else 0
    highest = 100 if name in _PERCENTAGES else _LARGEST
    if value < lowest:
        raise EditError("Enter a figure above 0." if value <= 0 < lowest else f"Enter {lowest:g} or more.")
    if not value <= highest:
        raise EditError("Enter 100 or less." if name in _PERCENTAGES else "This is too large: use a larger unit.")


def new_case(names: Mapping[Dimension, list[str]], typical: Typical, settings: Settings) -> Case:
    """A case in which every seller sells its typical quantity when all charge the typical price."""
    for name, value in vars(typical).items():
        check_typical(name, value)
    case = Case(settings=settings)
    for dimension in LISTS:
        if not names.get(dimension) and not dimension.may_be_empty:
            raise EditError(f"Name at least one {dimension}.")
        case = add_names(case, dimension, names.get(dimension, []))
    for parameter, value in _figures_for_all(case, typical).items():
        case = case.with_entries(parameter, {(ALL,) * len(TABLE_OF[parameter].keys): _rounded(value)})
    return normalise_probabilities(case.with_entries("demand", _market(case, typical)))


def _figures_for_all(case: Case, typical: Typical) -> dict[str, float]:
    products, plants, rivals, levels = case.shape(keys_of("ijrk"))
    workload = products * typical.sales * typical.labour_hours / typical.working_hours
    figures = {
        **_seller(typical, typical.sales / plants, has_opponents=rivals > 0),
        "unit_cost": typical.unit_cost,
        "holding_cost": typical.holding_cost,
        "labour_hours": typical.labour_hours,
        "working_hours": typical.working_hours,
        "wage": typical.wage,
        "hire_cost": typical.wage / 2,
        "fire_cost": typical.wage,
        "initial_workers": math.floor(workload / (plants * levels)),
    }
    if rivals:
        rival = _seller(typical, typical.rival_sales / rivals, has_opponents=True)
        figures |= {f"rival_{parameter}": value for parameter, value in rival.items()}
    return figures


def _seller(typical: Typical, sales: float, *, has_opponents: bool) -> dict[str, float]:
    own_slope = sales * typical.sales_lost_percent / 10 / typical.price
    cross_slope = SWITCHING_SHARE * own_slope if has_opponents else 0
    return {
        "base_demand": sales + (own_slope - cross_slope) * typical.price,
        "own_slope": own_slope,
        "cross_slope": cross_slope,
        "min_price": typical.price * (1 - PRICE_RANGE),
        "max_price": typical.price * (1 + PRICE_RANGE),
    }


def _market(case: Case, typical: Typical) -> dict[Key, float]:
    scenarios = case.names[Dimension.SCENARIO]
    usual = MARKET_ROOM * (typical.sales + (typical.rival_sales if case.names[Dimension.RIVAL] else 0))
    spread = typical.scenario_spread_percent / 100 if len(scenarios) > 1 else 0
    sizes = usual * np.linspace(1 - spread, 1 + spread, len(scenarios))
    return {(ALL, ALL, name): _rounded(size) for name, size in zip(scenarios, sizes, strict=True)}


def _rounded(value: float) -> float:
    return float(f"{value:.10g}")
