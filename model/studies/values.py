"""The setting that a sweep varies, and the values that it tries."""

import math
import re
from collections.abc import Iterable

import numpy as np

from model.case.case import Case
from model.case.declarations import ProductKind
from model.case.settings import RiskMeasure
from model.checks.entries import LARGEST_VALUE
from model.studies.applicability import why_pointless
from model.studies.study import StudyKind
from model.text.numbers import COMMA, POINT, parse_number

SETTING = {StudyKind.OVERSUPPLY: "oversupply_penalty", StudyKind.RISK: "risk_weight"}
MOST_VALUES = 100

# A unit stops being worth overselling once the penalty passes its margin, which is below its price.
_SHARES_OF_PRICE = (0, 0.1, 0.2, 0.35, 0.5, 0.75, 1, 2)
# Each list passes the weight above which a plan may throw profit away.
_WEIGHTS = {RiskMeasure.DEVIATION: (0, 0.1, 0.25, 0.5, 0.75, 1), RiskMeasure.CVAR: (0, 0.25, 0.5, 1, 1.5, 2)}


def default_values(kind: StudyKind, case: Case) -> tuple[float, ...]:
    """Values that suit the case, its own among them. The case may be unfinished."""
    own = getattr(case.settings, SETTING[kind])
    if kind is StudyKind.RISK:
        values = list(_WEIGHTS.get(case.settings.risk_measure, ()))
    else:
        # With a forecast, a price with no bound is the list price.
        prices = np.where(
            np.isnan(case.values("max_price")), case.values("list_price")[:, None], case.values("max_price")
        )
        prices = prices[case.is_of_kind(ProductKind.SOLD)]
        highest = float(np.max(prices, initial=0, where=np.isfinite(prices)))
        values = [float(f"{share * highest:.2g}") for share in _SHARES_OF_PRICE]
        own = 2 * highest if own is None else own
        if why_pointless(kind, case):
            values = [own]
        # The case's own penalty takes the place of the last value if it is high enough to do that value's job.
        elif own > 1.5 * highest:
            values.pop()
    return tuple(sorted({float(value) for value in (*values, own) if 0 <= value <= LARGEST_VALUE}))


def values_in(text: str, decimal_mark: str = POINT) -> tuple[float, ...]:
    """A list as typed, parted by semicolons, spaces, or commas that are not decimal marks. Raises ValueError."""
    parts = [part for part in re.split(r",?(?:[;؛،\s]|$)" if decimal_mark == COMMA else r"[,;؛،\s]", text) if part]
    if grouped := [part for part in parts if re.match(r"0\d", part)]:
        raise ValueError(f"“{grouped[0]}” looks like the end of another number. Write 1000 without a separator.")
    return checked_values(parse_number(part, decimal_mark) for part in parts)


def checked_values(values: Iterable[float]) -> tuple[float, ...]:
    """In rising order, each once. Raises ValueError, with a message for the planner."""
    unique = {float(value) + 0.0 for value in values}
    if not unique:
        raise ValueError("Give at least one value.")
    if any(math.isnan(value) or not 0 <= value <= LARGEST_VALUE for value in unique):
        raise ValueError(f"Every value must be a number from 0 to {LARGEST_VALUE:g}.")
    if len(unique) > MOST_VALUES:
        raise ValueError(f"A study can try at most {MOST_VALUES} values, not {len(unique)}.")
    return tuple(sorted(unique))
