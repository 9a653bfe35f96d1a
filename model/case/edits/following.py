"""Figures that were worked out from others, and go on following them."""

import numpy as np

from model.case.case import Case
from model.case.declarations import DemandForm
from model.case.dimensions import LEVEL, PERIOD, PLANT
from model.case.edits.prices import band_of, price_list_of, with_band
from model.case.edits.values import set_values
from model.case.resolution import ALL, Key


def with_followers(before: Case, after: Case) -> Case:
    """`after`, with what has to change along with the edit that made it."""
    for follow in (
        _bounds_follow_the_list_price,
        _price_list_runs_on,
        _closing_cover_moves_on,
        _fixed_crews_stay_fixed,
    ):
        after = follow(before, after)
    return after


def _bounds_follow_the_list_price(before: Case, after: Case) -> Case:
    if before.demand_form is DemandForm.CURVES:
        return after
    if _changed(before, after, "list_price") and not _changed(before, after, "min_price", "max_price"):
        band = band_of(before)
        return with_band(after, band) if band else after
    return after


def _price_list_runs_on(before: Case, after: Case) -> Case:
    """Periods added at the end continue a quarterly or yearly price list."""
    old, new = before.names[PERIOD], after.names[PERIOD]
    if len(new) <= len(old) or new[: len(old)] != old or _changed(before, after, "max_rise", "max_cut"):
        return after
    length = price_list_of(before) or 1
    held = [period for t, period in enumerate(new) if t >= len(old) and t % length]
    for parameter in ("max_rise", "max_cut"):
        after = set_values(after, parameter, {(ALL, period): 0.0 for period in held})
    return after


def _closing_cover_moves_on(before: Case, after: Case) -> Case:
    """A shortfall cost for the last period alone goes to the last of those that are added."""
    old, new = before.names[PERIOD], after.names[PERIOD]
    dated = {key: cost for key, cost in after.entries["shortfall_cost"].items() if key[1] != ALL}
    if not 0 < len(old) < len(new) or new[: len(old)] != old or {key[1] for key in dated} != {old[-1]}:
        return after
    moved: dict[Key, float] = {(key[0], new[-1]): cost for key, cost in dated.items()}
    return after.with_entries("shortfall_cost", {**dict.fromkeys(dated), **moved})


def _fixed_crews_stay_fixed(before: Case, after: Case) -> Case:
    """A crew that could neither grow nor shrink is held at its new head count."""
    is_only_heads = _changed(before, after, "initial_workers") and not _changed(
        before, after, "min_workers", "max_workers"
    )
    if not is_only_heads or before.names != after.names:
        return after
    old, new = before.values("initial_workers"), after.values("initial_workers")
    was_fixed = (before.values("min_workers") == old[..., None]) & (before.values("max_workers") == old[..., None])
    heads: dict[Key, float] = {
        (*after.key_at((PLANT, LEVEL), crew), ALL): float(new[tuple(crew)])
        for crew in np.argwhere(was_fixed.all(axis=2) & (old != new)).tolist()
    }
    return set_values(set_values(after, "min_workers", heads), "max_workers", heads)


def _changed(before: Case, after: Case, *parameters: str) -> bool:
    return any(before.entries[parameter] != after.entries[parameter] for parameter in parameters)
