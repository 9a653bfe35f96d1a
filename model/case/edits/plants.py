"""What is made at which plant, when a plant is shut, and figures that count at each plant."""

import math
from collections.abc import Collection, Iterable

from model.case.case import Case
from model.case.dimensions import PERIOD, PLANT, PRODUCT
from model.case.edits.values import overwrite_exceptions, set_values, tidy
from model.case.resolution import ALL, Key
from model.case.schema import TABLE_OF

AMOUNTS = frozenset(
    {
        "initial_stock",
        "initial_owed",
        "initial_workers",
        "plant_forecast",
        "min_stock",
        "min_make",
        "max_purchase",
        "storage",
        "machine_capacity",
    }
)
"""The parameters of which a planner may well have only the company's total."""


def is_made_at(case: Case, product: str, plant: str) -> bool:
    most = case.values("max_make")[case.names[PRODUCT].index(product), case.names[PLANT].index(plant)]
    return bool(most.any()) or not most.size


def set_made_at(case: Case, product: str, plant: str, *, is_made: bool) -> Case:
    """A plant stays shut in the periods in which it is."""
    if is_made_at(case, product, plant) == is_made:
        return case
    key = (product, plant, ALL)
    if not is_made:
        return overwrite_exceptions(set_values(case, "max_make", {key: 0}), "max_make", [key])
    case = set_values(case, "max_make", {own: None for own in case.entries["max_make"] if own[:2] == key[:2]})
    if not is_made_at(case, product, plant):
        case = set_values(case, "max_make", {key: math.inf})
    return _shut(case, plant, shut_periods(case, plant))


def shut_periods(case: Case, plant: str) -> list[str]:
    return [period for period in case.names[PERIOD] if case.entries["max_make"].get((ALL, plant, period)) == 0]


def set_shut(case: Case, plant: str, periods: Collection[str]) -> Case:
    """The plant makes nothing in just these periods. It still stores, sells and pays its crews."""
    opened = [(ALL, plant, period) for period in shut_periods(case, plant) if period not in periods]
    return _shut(set_values(case, "max_make", dict.fromkeys(opened)), plant, periods)


def counted_at_each_plant(case: Case, parameter: str, keys: Iterable[Key]) -> list[Key]:
    """Those of these entries that are an amount for each of several plants."""
    if parameter not in AMOUNTS or len(case.names[PLANT]) < 2:
        return []
    axis = TABLE_OF[parameter].keys.index(PLANT)
    return [key for key in keys if key[axis] == ALL and 0 < case.entries[parameter].get(key, 0) < math.inf]


def share_among_plants(case: Case, parameter: str, keys: Iterable[Key]) -> Case:
    """Take these entries for all plants as the company's totals."""
    count = len(case.names[PLANT])
    return set_values(case, parameter, {key: tidy(case.entries[parameter][key] / count) for key in keys})


def _shut(case: Case, plant: str, periods: Iterable[str]) -> Case:
    keys: list[Key] = [(ALL, plant, period) for period in periods]
    return overwrite_exceptions(set_values(case, "max_make", dict.fromkeys(keys, 0.0)), "max_make", keys)
