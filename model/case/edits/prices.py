"""How far from the list price, and how often, prices may move: each one choice that fills a table."""

import math
import re
from typing import NamedTuple

import numpy as np

from model.arrays import Flags
from model.case.case import Case
from model.case.declarations import ProductKind
from model.case.dimensions import PERIOD, PRODUCT
from model.case.edits.values import EditError, with_array
from model.case.resolution import ALL, Key

_RULES = ("max_rise", "max_cut")
_PER_YEAR = (
    (re.compile(r"\b(?:w|wk|week) ?\d", re.IGNORECASE), 52),
    (re.compile(r"\b(?:q|quarter) ?\d", re.IGNORECASE), 4),
)


class Band(NamedTuple):
    """Shares of the list price."""

    below: float
    above: float


def with_band(case: Case, band: Band) -> Case:
    """Replace the price bounds. A product with no list price gets none."""
    if not (0 <= band.below <= 1 and 0 <= band.above < math.inf):
        raise EditError("A price can be from 0% to 100% below the list price, and 0% or more above it.")
    listed = case.values("list_price")[:, None]
    case = with_array(case, "min_price", listed * (1 - band.below))
    return with_array(case, "max_price", listed * (1 + band.above))


def band_of(case: Case) -> Band | None:
    """None unless every bound is the same share of its list price."""
    listed = case.values("list_price")[:, None]
    counts = case.is_of_kind(ProductKind.SOLD)[:, None, None] & (listed > 0)
    ratios = []
    for parameter in ("min_price", "max_price"):
        bounds = case.values(parameter)
        ratio = (bounds / np.where(counts, listed, 1))[np.broadcast_to(counts, bounds.shape)]
        is_elsewhere = (~np.isnan(bounds) & np.isnan(listed))[case.is_of_kind(ProductKind.SOLD)]
        if not ratio.size or is_elsewhere.any() or not np.allclose(ratio, ratio[0], rtol=1e-10, atol=0):
            return None
        ratios.append(float(ratio[0]))
    below, above = round(1 - ratios[0], 9), round(ratios[1] - 1, 9)
    return Band(below, above) if 0 <= below <= 1 and 0 <= above < math.inf else None


def periods_in_a_year(case: Case) -> int:
    """Going by the first period's name. They are months unless it says otherwise."""
    first = next(iter(case.names[PERIOD]), "")
    return next((count for pattern, count in _PER_YEAR if pattern.search(first)), 12)


def price_list_lengths(per_year: int) -> dict[int, str]:
    """What a price list is called, by the number of periods for which it holds."""
    lengths = {per_year: "Yearly", per_year // 2: "Half-yearly", per_year // 4: "Quarterly"}
    lengths.setdefault(1, "Monthly" if per_year == 12 else "Weekly")
    return dict(sorted(lengths.items()))


def with_price_list(case: Case, length: int) -> Case:
    """Let prices change in the first period and then every `length`, by as much as the first such change could."""
    periods, sold = case.names[PERIOD], np.flatnonzero(case.is_of_kind(ProductKind.SOLD))
    if not (periods and sold.size):
        raise EditError("Add the products and the periods first.")
    first_change = np.flatnonzero(~_is_held(case).all(axis=0))[:1]
    for parameter in _RULES:
        limits = case.values(parameter)[sold, first_change[0]] if first_change.size else np.full(1, math.inf)
        products = [ALL] if (limits == limits[0]).all() else [case.names[PRODUCT][i] for i in sold]
        entries: dict[Key, float | None] = dict.fromkeys(case.entries[parameter])
        for product, limit in zip(products, limits.tolist(), strict=False):
            entries[product, ALL] = limit if math.isfinite(limit) else None
            entries |= {(product, period): 0.0 for t, period in enumerate(periods) if t % length}
        case = case.with_entries(parameter, entries)
    return case


def price_list_of(case: Case) -> int | None:
    """For how many periods prices hold; None if the rules follow no such rhythm."""
    is_held, numbers = _is_held(case), np.arange(len(case.names[PERIOD]))
    lengths = price_list_lengths(periods_in_a_year(case))
    return next((length for length in lengths if (is_held == (numbers % length > 0)).all()), None)


def _is_held(case: Case) -> Flags:
    """[sold product, period]"""
    return ((case.values("max_rise") == 0) & (case.values("max_cut") == 0))[case.is_of_kind(ProductKind.SOLD)]
