"""One product's plan in the layout that planners know, and the pins that are typed over it."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from model.arrays import Floats
from model.case.case import Case
from model.case.dimensions import PERIOD, PLANT, PRODUCT, SCENARIO
from model.case.edits.values import EditError, set_values
from model.case.inputs import Inputs
from model.case.pins import PINS
from model.case.problems import errors_in
from model.case.resolution import ALL, Key
from model.case.schema import COLUMNS, TABLE_OF
from model.checks.checking import check
from model.plan.plan import Plan
from model.plan.presentation.figures import figures_of
from model.plan.presentation.listing import Listing
from model.text.wording import Wording, decimals_for, price_decimals

Pin = tuple[str, Key]
"""A parameter and a key."""


@dataclass(frozen=True, eq=False)
class SheetRow:
    label: str
    plant: str
    values: Floats
    """By period."""
    decimals: int
    pin: Pin | None = None
    """What typing here pins. Its key lacks the period and the scenario."""
    is_bad: bool = False


def product_rows(plan: Plan, product: int, scenario: int, words: Wording) -> list[SheetRow]:
    figures, i, s = figures_of(plan), product, scenario
    inputs, schedules = figures.inputs, figures.schedules
    name, plants = plan.case.names[PRODUCT][i], plan.case.names[PLANT]
    sales, made, stock = (each[i, ..., s] for each in (schedules.sales, figures.made, schedules.stock))
    decimals = decimals_for(np.array([sales, made, stock]), 3)

    def row(label: str, values: Floats, pin: Pin | None = None, *, is_bad: bool = False) -> SheetRow:
        return SheetRow(words.say(label), "", values, decimals, pin, is_bad)

    def by_plant(label: str, values: Floats, pin: str) -> Iterator[SheetRow]:
        if len(plants) > 1:
            yield SheetRow(words.say(label), words.say("Total"), values.sum(axis=0), decimals)
        for plant, own in zip(plants, values, strict=True):
            yield SheetRow(words.say(label), plant if len(plants) > 1 else "", own, decimals, (pin, (name, plant)))

    rows = []
    if inputs.is_sold[i]:
        rows += [row("Forecast", figures.forecast[i])] * figures.has_forecast
        price = schedules.price[i]
        for j, plant in enumerate([""] if inputs.has_common_price else plants):
            rows.append(SheetRow(words.say("Price"), plant, price[j], price_decimals(price), ("pinned_price", (name,))))
        demand = figures.demand[i, ..., s].sum(axis=0)
        # Otherwise sales and lost sales would not add up to anything on the sheet.
        if figures.has_forecast and not np.allclose(demand, figures.forecast[i]):
            rows.append(row("Demand at our price", demand))
        rows.append(row("Sales", sales.sum(axis=0), ("pinned_sales", (name,))))
        rows.append(row("Lost sales", figures.lost_sales[i, ..., s].sum(axis=0), is_bad=True))
    rows += by_plant("Production", made, "pinned_make")
    others = {"Bought in": schedules.bought[i, ..., s], "Used in recipes": figures.used_in_recipes[i, ..., s]}
    rows += [row(label, values.sum(axis=0)) for label, values in others.items() if values.any()]
    rows += by_plant("Closing stock", stock, "pinned_stock")
    if (owed := schedules.backlog[i, ..., s]).any():
        rows.append(row("Backlog", owed.sum(axis=0), is_bad=True))
    if inputs.is_sold[i] and figures.has_forecast:
        coming = np.append(figures.forecast[i, 1:], figures.forecast[i, -1])
        cover = stock.sum(axis=0) / np.where(coming > 0, coming, np.nan)
        rows.append(SheetRow(words.say("Cover (periods)"), "", cover, 2))
    return rows


class SheetPins:
    """The pins of a case, as the sheet of one scenario shows them."""

    def __init__(self, case: Case, scenario: str) -> None:
        self._case, self._scenario = case, scenario

    def behind(self, row: SheetRow, period: str) -> list[Pin]:
        """The pin that typing in a cell sets, then the same in the scenarios that share the figure.

        Empty if the cell cannot be pinned: an old plan may name something that the case no longer has.
        """
        if row.pin is None:
            return []
        (parameter, place), names = row.pin, self._case.names
        keys = TABLE_OF[parameter].keys
        own = (*place, period, self._scenario)[: len(keys)]
        if any(name not in names[key] for key, name in zip(keys, own, strict=True)):
            return []
        if SCENARIO not in keys:
            return [(parameter, own)]
        sharing = self._inputs.sharing(parameter, names[PERIOD].index(period), names[SCENARIO].index(self._scenario))
        return [(parameter, (*place, period, names[SCENARIO][s])) for s in sharing]

    def value(self, row: SheetRow, period: str) -> float:
        """NaN if the cell is not pinned."""
        for parameter, key in self.behind(row, period) if row.pin and self._case.entries[row.pin[0]] else ():
            named = zip(TABLE_OF[parameter].keys, key, strict=True)
            pinned = float(self._case.values(parameter)[*(self._case.names[each].index(name) for each, name in named)])
            if not math.isnan(pinned):
                return pinned
        return math.nan

    @cached_property
    def _inputs(self) -> Inputs:
        # The case may be half-edited.
        with np.errstate(all="ignore"):
            return Inputs.of(self._case)


def with_pins(case: Case, changes: Mapping[Pin, float | None]) -> Case:
    """None clears a pin. Raises `EditError` if a pin breaks a rule of the case."""
    pinned = case
    for parameter in PINS:
        pinned = set_values(pinned, parameter, {key: new for (name, key), new in changes.items() if name == parameter})
    if any(value is not None for value in changes.values()) and (errors := errors_in(check(pinned))):
        known = set(check(case))
        if fresh := next((each for each in errors if each not in known), None):
            raise EditError(f"{', '.join(name for name in fresh.key if name != ALL)}: {fresh.cause}")
    return pinned


def pins_of(case: Case) -> list[Pin]:
    return [(parameter, key) for parameter in PINS for key in case.entries[parameter]]


def pins_listing(case: Case, words: Wording) -> Listing:
    def named(parameter: str, key: Key) -> Iterator[str]:
        for each, name in zip(TABLE_OF[parameter].keys, key, strict=True):
            if name != ALL and (each is not SCENARIO or len(case.names[each]) > 1):
                yield name

    pins = pins_of(case)
    values = [case.entries[parameter][key] for parameter, key in pins]
    rows: list[list[str | float]] = [
        [words.say(COLUMNS[parameter].label), words.names(named(parameter, key)), value]
        for (parameter, key), value in zip(pins, values, strict=True)
    ]
    headings = [words.say("Pin"), words.say("For"), words.say("Figure")]
    return Listing(headings, rows, row_decimals=[decimals_for(value, 8) for value in values], keeps_digits=True)
