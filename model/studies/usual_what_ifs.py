"""The questions that planners usually ask, as far as a case has the figures for them."""

from collections.abc import Iterable, Iterator

import numpy as np

from model.case.case import Case
from model.case.declarations import DemandForm
from model.case.dimensions import MACHINE, PLANT
from model.case.resolution import ALL, Key
from model.case.schema import COLUMNS, TABLE_OF
from model.case.what_ifs import Change
from model.text.wording import PLAIN, Wording

_PERCENTAGES = (
    ("Rivals' prices down 5%", "rival_expected_price", -5),
    ("Rivals' prices up 5%", "rival_expected_price", 5),
    ("Demand down 10%", "demand_factor", -10),
    ("Demand up 10%", "demand_factor", 10),
    ("Materials up 10%", "purchase_price", 10),
    ("Unit costs up 10%", "unit_cost", 10),
    ("Wages up 5%", "wage", 5),
    ("Elasticity half as high", "own_elasticity", -50),
    ("Elasticity half as high again", "own_elasticity", 50),
)
_MOST_DESCRIBED = 2


def usual_percentages(case: Case, words: Wording = PLAIN) -> Iterator[Change]:
    for name, parameter, percent in _PERCENTAGES:
        given = "rival_list_price" if parameter == "rival_expected_price" else parameter
        if (np.nan_to_num(case.values(given)) * case.applies(TABLE_OF[given])).any():
            yield Change(words.say(name), parameter, (ALL,) * len(TABLE_OF[parameter].keys), float(percent))


def shutdowns(case: Case, period: str, words: Wording = PLAIN) -> Iterator[Change]:
    """Of each plant, and each line that is in use there."""
    for j, plant in enumerate(case.names[PLANT]):
        name = words.say("{plant} shut in {period}", plant=plant, period=period)
        yield Change(name, "max_make", (ALL, plant, period), 0.0, is_percent=False)
        for m, line in enumerate(case.names[MACHINE]):
            if case.values("line_hours")[:, j, m].any() and case.values("line_capacity")[j, m].any():
                name = words.say("{line} at {plant} shut in {period}", line=line, plant=plant, period=period)
                yield Change(name, "line_capacity", (plant, line, period), 0.0, is_percent=False)


def cells_to_change(case: Case, cells: Iterable[tuple[str, Key]]) -> list[tuple[str, Key]]:
    """The parameters and keys that a what-if on these cells changes, each figure once."""
    # Today's rival price is what the forecast assumes, so to change it would move no demand.
    meant = {"rival_list_price": "rival_expected_price"} if case.demand_form is not DemandForm.CURVES else {}
    chosen = dict.fromkeys((meant.get(parameter, parameter), key) for parameter, key in cells)
    broad = [cell for cell in chosen if ALL in cell[1]]

    def is_covered(parameter: str, key: Key) -> bool:
        others = (other for name, other in broad if name == parameter and other != key)
        return any(all(a in (ALL, b) for a, b in zip(other, key, strict=True)) for other in others)

    return [cell for cell in chosen if not is_covered(*cell)]


def described(changes: tuple[Change, ...], words: Wording = PLAIN) -> str:
    parts = []
    for change in changes[:_MOST_DESCRIBED]:
        figure = words.say(COLUMNS[change.parameter].label)
        if names := words.names(name for name in change.key if name != ALL):
            figure = words.say("{figure} ({names})", figure=figure, names=names)
        amount = ("+" if change.is_percent and change.amount > 0 else "") + words.number(change.amount, 8)
        text = "{figure} {amount}%" if change.is_percent else "{figure} becomes {amount}"
        parts.append(words.say(text, figure=figure, amount=amount))
    if len(changes) > _MOST_DESCRIBED:
        parts.append(words.say("and {count} more", count=len(changes) - _MOST_DESCRIBED))
    return "; ".join(parts)
