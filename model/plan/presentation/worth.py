"""What holds a plan back, in the planner's words."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from model.case.case import Case
from model.case.dimensions import Dimension
from model.case.pins import pin_behind
from model.case.resolution import ALL, Key
from model.case.schema import COLUMNS, TABLE_OF
from model.plan.limits import LIMITS
from model.plan.plan import BindingLimit, Plan
from model.plan.presentation.figures import figures_of
from model.plan.presentation.listing import Listing
from model.text.units import Unit
from model.text.wording import PLAIN, Wording, money_decimals

# By parameter: what binds, and the one more unit that the worth is for.
_KINDS = {
    **{parameter: (limit.label, limit.one_more) for parameter, limit in LIMITS.items() if limit.label},
    "max_price": ("Highest price", "raising it by 1"),
    "min_price": ("Lowest price", "lowering it by 1"),
}


class CaseCell(NamedTuple):
    """A place in the case, as the editors name it."""

    table: str
    column: str
    key: Key


def cell_of(parameter: str, key: Key) -> CaseCell:
    table = TABLE_OF[parameter]
    # A crew is named with its plant first, but working hours are entered for all plants.
    return CaseCell(table.name, COLUMNS[parameter].name, key[-len(table.keys) :])


def cell_at(case: Case, parameter: str, *positions: int) -> CaseCell:
    """By a position for each key of the parameter's table."""
    return cell_of(parameter, case.key_at(TABLE_OF[parameter].keys, map(int, positions)))


def place_of(limit: BindingLimit) -> dict[Dimension, str]:
    keys = (LIMITS.get(limit.parameter) or TABLE_OF[limit.parameter]).keys
    names = zip(keys, limit.key, strict=True)
    return {key: name for key, name in names if name != ALL}


@dataclass(frozen=True)
class LimitLine:
    kind: str
    place: str
    easing: str
    worth: float
    cell: CaseCell


def limit_lines(plan: Plan, words: Wording = PLAIN, *, most_of_a_kind: int | None = None) -> list[LimitLine]:
    """Kind by kind, since an hour and a unit of price cannot be ranked together; the most valuable first."""
    lines = []
    for parameter, (kind, easing) in _KINDS.items():
        limits = [limit for limit in plan.binding_limits or () if limit.parameter == parameter]
        for limit in sorted(limits, key=lambda limit: -limit.worth)[:most_of_a_kind]:
            place = words.names(figures_of(plan).title(key, name) for key, name in place_of(limit).items())
            cell = cell_of(parameter, limit.key)
            pin = pin_behind(plan.case, parameter, cell.key)
            label, cell = (COLUMNS[pin[0]].label, cell_of(*pin)) if pin else (kind, cell)
            lines.append(LimitLine(words.say(label), place, words.say(easing), limit.worth, cell))
    return lines


def limits_listing(lines: Sequence[LimitLine], currency: str, words: Wording = PLAIN) -> Listing:
    worth = words.say("Worth ({money})", money=words.unit(Unit.MONEY, currency))
    headings = [words.say("Limit"), words.say("Where"), words.say("Eased by"), worth]
    rows = [(line.kind, line.place, line.easing, line.worth) for line in lines]
    decimals = [money_decimals(line.worth) for line in lines]
    least = min(max(decimals, default=0), 2)
    return Listing(headings, rows, row_decimals=[max(places, least) for places in decimals])


def limits_remark(plan: Plan, words: Wording = PLAIN) -> str:
    """How to read the limits, or why there are none."""
    if plan.binding_limits is None:
        return words.say("The solve ended before this was worked out, or the case is too large for it.")
    if not plan.binding_limits:
        return words.say("No capacity or price bound is worth easing, with set-ups and workers as planned.")
    return words.say(
        "What easing each limit would add to the score, with set-ups and workers as planned. "
        "These are rates, good for a small change. In a large case only the most valuable of each kind are listed."
    )
