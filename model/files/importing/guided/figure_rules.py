"""Which figure the meanings of a heading amount to, and in which unit."""

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

from model.case.dimensions import Dimension, keys_of
from model.files.importing.guided.uses import COST_PART, units_for
from model.files.sheets.cells import Cell, Percent, text_of

Meanings = frozenset[str]


class Rule(NamedTuple):
    use: str
    needs: str
    """Meanings that must all be there; alternatives are parted by |."""
    allows: str
    keyed: str = ""
    """The letters of the lists that the figures must be given by."""
    not_keyed: str = ""

    def fits(self, meanings: Meanings, keys: Collection[Dimension]) -> bool:
        allowed = {*self.needs.replace("|", " ").split(), *self.allows.split(), *_ALWAYS_ALLOWED}
        allowed |= {"hour", "minute", "second"} if "time" in allowed else set()
        allowed |= {"in money"} if allowed & {"price", "cost", "wage"} else set()
        return (
            any(meanings >= set(needed.split()) for needed in self.needs.split("|"))
            and meanings <= allowed
            and all(key in keys for key in keys_of(self.keyed))
            and not any(key in keys for key in keys_of(self.not_keyed))
        )


_ALWAYS_ALLOWED = ("quantity", "now", "thousands")
_SPANS = "week month quarter year"
_SPEED = "quantity hourly|speed hourly"
RULES = (
    Rule("forecast", "forecast|sales", f"plan total {_SPANS}", "it"),
    Rule("list_price", "price", "list sales plan", "i", "r"),
    Rule("rival_list_price", "price|rival", "list sales", "ir"),
    Rule("min_price", "price min", "sales", "i", "r"),
    Rule("max_price", "price max", "sales", "i", "r"),
    Rule("purchase_price", "purchase price|purchase cost|material price", "", "i"),
    Rule("unit_cost", "cost", "making total", "i", "n"),
    Rule(COST_PART, "material", "cost making", "i", "n"),
    Rule("labour_hours", "labour time", "making", "i"),
    Rule("line_hours", f"time|{_SPEED}", "making machine rate", "im"),
    Rule("machine_hours", "machine time|machine quantity hourly|speed hourly", "making rate", "i", "m"),
    Rule("line_setup_hours", "setup time", "machine", "im"),
    Rule("setup_hours", "setup time", "machine", "i", "m"),
    Rule("setup_cost", "setup cost|setup in money", "", "i"),
    Rule("line_capacity", "time", f"capacity machine max working {_SPANS}", "m", "ik"),
    Rule("machine_capacity", "machine time", f"capacity max {_SPANS}", "", "ikm"),
    Rule("working_hours", "time", f"working labour heads {_SPANS}", "k", "im"),
    Rule("working_hours", "working time|labour time|heads time", _SPANS, "", "ikm"),
    Rule("initial_workers", "heads", "labour", "", "imt"),
    Rule("min_workers", "heads min", "", "", "i"),
    Rule("max_workers", "heads max", "", "", "i"),
    Rule("wage", "wage|heads cost", f"hourly rate labour working {_SPANS}", "", "i"),
    Rule("wage", "hourly rate|hourly cost", "labour working", "k", "im"),
    Rule(
        "overtime_cost",
        "overtime rate|overtime cost|overtime wage|overtime premium|overtime factor",
        "hourly percent time",
        "",
        "im",
    ),
    Rule("overtime_limit", "overtime max|overtime time", f"percent heads {_SPANS}", "", "im"),
    Rule("hire_cost", "hire", "cost heads", "", "i"),
    Rule("fire_cost", "fire", "cost heads wage", "", "i"),
    Rule("initial_stock", "stock", "total", "i", "t"),
    Rule("min_stock", "safety|stock min", "", "i"),
    Rule("max_stock", "stock max", "", "i"),
    Rule("cover_periods", "cover|safety day|safety week|safety month|stock min week|stock min day", ""),
    Rule("holding_cost", "holding|stock cost percent|storage cost", f"rate {_SPANS}"),
    Rule("storage", "storage", "capacity max", "", "i"),
    Rule("min_batch", "batch min", "making", "i"),
    Rule("max_make", "capacity quantity|max making", _SPANS, "i", "m"),
    Rule("own_elasticity", "elasticity", "price forecast"),
    Rule("cross_elasticity", "elasticity cross|elasticity rival", "price"),
    Rule("probability", "probability", "percent scenario", "s"),
    Rule("demand_factor", "change|factor|percent", "forecast sales scenario", "s"),
    Rule("min_sales", "commitment", "sales min", "i"),
    Rule("recipe", "quantity", "", "in"),
)
_RATES = {"week": "a_week", "month": "a_month", "quarter": "a_quarter", "year": "a_year"}
_UNIT_BY_MEANING = {
    "minute": ("minutes",),
    "second": ("seconds",),
    "hourly": ("units_an_hour", "an_hour"),
    "day": ("days",),
    "week": ("weeks", "a_week"),
    "month": ("months", "a_month"),
    "quarter": ("a_quarter",),
    "year": ("a_year",),
}


def uses_fitting(meanings: Meanings, keys: Collection[Dimension]) -> set[str]:
    return {rule.use for rule in RULES if rule.fits(meanings, keys)}


def is_percentage(cell: Cell) -> bool:
    return isinstance(cell, Percent) or (isinstance(cell, str) and "%" in cell)


def unit_of(use: str, meanings: Meanings, cells: Sequence[Cell]) -> str | None:
    """None if the heading and the cells leave it open."""
    possible = units_for(use)
    if "percent" in meanings or any(map(is_percentage, cells)):
        return _percentage_unit(use, meanings, cells)
    named = {unit for meaning in meanings for unit in _UNIT_BY_MEANING.get(meaning, ()) if unit in possible}
    if named:
        return named.pop() if len(named) == 1 else None
    if use == "overtime_cost" and meanings & {"factor", "premium"}:
        return "times_wage" if "factor" in meanings else None
    if use == "demand_factor" and "change" in meanings:
        return "percent_change"
    is_time_open = "minutes" in possible and "hour" not in meanings and not all(":" in text_of(each) for each in cells)
    is_wrong_time = "minutes" not in possible and meanings & {"minute", "second"}
    # A wage may be for an hour or a year, and cover may count days or months.
    return None if is_time_open or is_wrong_time or use in ("wage", "cover_periods") else ""


def _percentage_unit(use: str, meanings: Meanings, cells: Sequence[Cell]) -> str | None:
    if use == "holding_cost":
        return "of_cost_a_year" if "year" in meanings else "of_cost_a_month" if "month" in meanings else None
    if use == "demand_factor":
        # No scenario leaves less than half of the demand and is written as that rest.
        is_signed = any(re.match(r"[-+−–]|[0-4]?[0-9](?:[.,][0-9]+)? ?%", text_of(cell)) for cell in cells)
        return "percent_change" if is_signed or "change" in meanings else "" if len(cells) > 1 else None
    if use == "overtime_cost":
        return "on_wage" if "premium" in meanings else None
    return {"overtime_limit": "of_hours", "probability": "percent"}.get(use)
