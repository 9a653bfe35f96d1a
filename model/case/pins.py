"""Pins: figures of a plan that the planner has fixed. Each narrows a limit that the model already has."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from model.arrays import Floats
from model.case.axes import aligned
from model.case.case import Case
from model.case.edits.figures import EnteredFigures
from model.case.resolution import Key
from model.case.schema import TABLE_OF


class Narrowed(NamedTuple):
    least: str
    most: str | None


PINS = {
    "pinned_price": Narrowed("min_price", "max_price"),
    "pinned_sales": Narrowed("min_sales", None),
    "pinned_make": Narrowed("min_make", "max_make"),
    "pinned_stock": Narrowed("min_stock", "max_stock"),
}
"""No pin has a scenario: one that had would tell the scenarios apart, and so loosen the firm periods."""
PIN_TABLES = frozenset(TABLE_OF[pin].name for pin in PINS)


def pin_count(case: Case) -> int:
    return sum(len(case.entries[pin]) for pin in PINS)


def without_pins(case: Case) -> Case:
    return replace(case, entries={**case.entries, **{pin: {} for pin in PINS}}) if pin_count(case) else case


def pinned_limits(case: Case, arrays: Mapping[str, Floats]) -> dict[str, Floats]:
    """The limits that the case's pins change. The checks see to it that a pin lies within them."""
    limits = {}
    for pin, (least, most) in PINS.items():
        if case.entries[pin]:
            pinned = aligned(arrays[pin], TABLE_OF[pin].keys, TABLE_OF[least].keys)
            limits[least] = np.fmax(arrays[least], pinned)
            if most:
                limits[most] = np.fmin(arrays[most], pinned)
    return limits


def pin_behind(case: Case, parameter: str, key: Key) -> tuple[str, Key] | None:
    """The pin, if it is one that sets this cell of a limit."""
    pin = next((pin for pin, limits in PINS.items() if parameter in limits and case.entries[pin]), None)
    if pin is None:
        return None
    names = dict(zip(TABLE_OF[parameter].keys, key, strict=True))
    own = tuple(names[each] for each in TABLE_OF[pin].keys)
    return None if np.isnan(case.values(pin)[EnteredFigures(case, pin).region(own)]).any() else (pin, own)
