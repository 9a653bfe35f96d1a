"""Pins: figures of a plan that the planner has fixed.

A pinned price narrows the price bounds. A pinned quantity belongs to one scenario, and is a limit of its own.
"""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from model.arrays import Floats
from model.case.case import Case
from model.case.edits.figures import EnteredFigures
from model.case.resolution import Key
from model.case.schema import TABLE_OF

PINNED_PRICE = "pinned_price"
PINNED_QUANTITIES = ("pinned_sales", "pinned_make", "pinned_stock")
PINS = (PINNED_PRICE, *PINNED_QUANTITIES)
PIN_TABLES = frozenset(TABLE_OF[pin].name for pin in PINS)


def pin_count(case: Case) -> int:
    return sum(len(case.entries[pin]) for pin in PINS)


def without_pins(case: Case) -> Case:
    return replace(case, entries={**case.entries, **{pin: {} for pin in PINS}}) if pin_count(case) else case


def pinned_limits(case: Case, arrays: Mapping[str, Floats]) -> dict[str, Floats]:
    """The price bounds as the pins narrow them, and each pinned quantity, which is unlimited where there is no pin."""
    limits = {
        pin: np.nan_to_num(arrays[pin], nan=np.inf) if case.entries[pin] else np.broadcast_to(np.inf, arrays[pin].shape)
        for pin in PINNED_QUANTITIES
    }
    if case.entries[PINNED_PRICE]:
        price = arrays[PINNED_PRICE][:, None]
        limits |= {"min_price": np.fmax(arrays["min_price"], price), "max_price": np.fmin(arrays["max_price"], price)}
    return limits


def pin_behind(case: Case, parameter: str, key: Key) -> tuple[str, Key] | None:
    """The pin, if this cell is a price bound that a pin sets."""
    if parameter not in ("min_price", "max_price") or not case.entries[PINNED_PRICE]:
        return None
    product, _, period = key
    region = EnteredFigures(case, PINNED_PRICE).region((product, period))
    return None if np.isnan(case.values(PINNED_PRICE)[region]).any() else (PINNED_PRICE, (product, period))
