"""Adding, removing and applying what-ifs."""

import math
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

import numpy as np

from model.arrays import Floats
from model.case.case import Case
from model.case.declarations import DemandForm
from model.case.edits.figures import EnteredFigures
from model.case.edits.names import tidy_name
from model.case.edits.values import EditError, with_array
from model.case.resolution import ALL
from model.case.schema import COLUMNS, TABLE_OF
from model.case.what_ifs import Change
from model.text.names import name_key

BASE = "base"
"""What the files call the case itself, beside its what-ifs."""


def with_what_if(case: Case, changes: Sequence[Change]) -> Case:
    """Add changes that share a name. If a what-if has that name, they join it. Raises `EditError`."""
    name = checked_name(changes[0].what_if)
    name = next((each.what_if for each in case.what_ifs if name_key(each.what_if) == name_key(name)), name)
    for change in changes:
        check_amount(change)
    added = (replace(change, what_if=name) for change in changes)
    return replace(case, what_ifs=(*case.what_ifs, *added))


def without_what_ifs(case: Case, names: Collection[str]) -> Case:
    return replace(case, what_ifs=tuple(change for change in case.what_ifs if change.what_if not in names))


def with_inputs_of(case: Case, other: Case) -> Case:
    """`other`, with the what-ifs of `case` as far as it has their names."""

    def fits(change: Change) -> bool:
        keys = TABLE_OF[change.parameter].keys
        return all(name == ALL or name in other.names[key] for key, name in zip(keys, change.key, strict=True))

    return replace(other, what_ifs=tuple(filter(fits, case.what_ifs)))


def checked_name(text: str) -> str:
    if not name_key(text):
        raise EditError("A what-if needs a name.")
    if name_key(text) == BASE:
        raise EditError(f"“{BASE}” stands for the case itself, so it cannot name a what-if.")
    return tidy_name(text)


def check_amount(change: Change) -> None:
    if change.is_percent and not -100 <= change.amount < math.inf:
        raise EditError("A change must be a percentage of -100 or more.")
    if not change.is_percent and change.amount < 0:
        raise EditError("A figure cannot be below 0.")
    if math.isinf(change.amount) and not COLUMNS[change.parameter].is_limit:
        raise EditError("This figure cannot be unlimited.")


def applied(case: Case, changes: Iterable[Change]) -> Case:
    """The case as it would be. A change holds in every cell that it covers, whatever was entered there."""
    for change in changes:
        before = _in_force(case, change.parameter)
        after, region = before.copy(), EnteredFigures(case, change.parameter).region(change.key)
        if not change.is_percent:
            after[region] = change.amount
        else:
            np.multiply(after[region], 1 + change.amount / 100, out=after[region], where=np.isfinite(after[region]))
        is_same = (before == after) | (np.isnan(before) & np.isnan(after))
        if (~is_same & case.applies(TABLE_OF[change.parameter])).any():
            case = with_array(case, change.parameter, after)
    return case


def _in_force(case: Case, parameter: str) -> Floats:
    """With the figure that stands in where none was entered, so that a percentage has something to change."""
    values = case.values(parameter)
    if parameter == "rival_expected_price":
        return np.where(np.isnan(values), case.values("rival_list_price"), values)
    if parameter in ("min_price", "max_price") and case.demand_form is not DemandForm.CURVES:
        return np.where(np.isnan(values), case.values("list_price")[:, None], values)
    return values
