"""What to do in a plan's first period, list by list."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from model.arrays import Flags, Floats
from model.case.declarations import ProductKind
from model.case.dimensions import LEVEL, PERIOD, PLANT, PRODUCT, SCENARIO, Dimension
from model.plan.plan import Plan
from model.plan.presentation.figures import figures_of
from model.plan.presentation.listing import Listing, Tone
from model.plan.presentation.reasons import Reason, Reasons
from model.plan.presentation.views import of_kind
from model.text.wording import PLAIN, Wording, decimals_for, price_decimals

_Line = tuple[Sequence[str | float], Iterable[Reason]]


@dataclass(frozen=True)
class ToDo:
    title: str
    listing: Listing
    reasons: Sequence[Sequence[Reason]]
    """For each row."""


class NextPeriod:
    def __init__(self, plan: Plan, scenario: int, words: Wording = PLAIN) -> None:
        self._figures = figures = figures_of(plan)
        self._inputs, self._plan, self._s, self._words = figures.inputs, figures.schedules, scenario, words
        self._why = Reasons(figures, scenario, words)

    def lists(self) -> list[ToDo]:
        """Only those with something on them."""
        making = (self._making(kind) for kind in (ProductKind.SOLD, ProductKind.COMPONENT))
        found = (self._prices(), *making, self._buying(), self._shipping(), self._crews(), self._lost_sales())
        return [each for each in found if each.listing.rows]

    def remark(self) -> str:
        """Which period this is, and how far it depends on the scenario."""
        figures, plan = self._figures, self._plan
        decisions = (figures.made, plan.bought, plan.shipped, plan.overtime)
        if len(figures.inputs.probability) == 1:
            text = "What to do in {period}."
        elif any(figures.differs_by_scenario(each[..., 0, :]).any() for each in decisions):
            text = "What to do in {period} if {scenario} comes. The quantities differ in other scenarios."
        else:
            text = "What to do in {period}, whichever scenario comes. Sales, costs and reasons are for “{scenario}”."
        period, scenario = self._name(PERIOD, 0), self._name(SCENARIO, self._s)
        return self._words.say(text, period=self._words.name(period), scenario=self._words.name(scenario))

    def _prices(self) -> ToDo:
        inputs, words = self._inputs, self._words
        today = np.where(np.isnan(inputs.initial_price), inputs.list_price[:, 0], inputs.initial_price)
        price = self._plan.price[:, : 1 if inputs.has_common_price else None, 0]
        is_known = not np.isnan(today[inputs.is_sold]).all()
        lines: list[_Line] = []
        decimals = []
        for i, j in _cells(inputs.is_sold[:, None] & (inputs.max_price[:, : price.shape[1], 0] > 0)):
            places = price_decimals([price[i, j], np.nan_to_num(today[i])])
            if round(price[i, j], places) != round(today[i], places):
                change = 100 * (price[i, j] / today[i] - 1) if today[i] > 0 else np.nan
                plant = "" if inputs.has_common_price else self._name(PLANT, j)
                cells = [self._name(PRODUCT, i), plant, today[i], price[i, j], change]
                lines.append((cells, self._why.for_price(i, j)))
                decimals.append(places)
        least = min(max(decimals, default=0), 2)
        title = words.say("Prices to change" if is_known else "Prices to set")
        headings = ("Product", "Plant", "Today", "New price", "Change (%)")
        return self._to_do(title, headings, lines, decimals=[max(places, least) for places in decimals])

    def _making(self, kind: ProductKind) -> ToDo:
        figures, made = self._figures, self._figures.made[:, :, 0, self._s]
        lines: list[_Line] = []
        for i, j in _cells(made * figures.case.is_of_kind(kind)[:, None]):
            forecast = np.nan
            if figures.has_forecast and kind is ProductKind.SOLD and not made[i, :j].any():
                forecast = figures.forecast[i, 0]
            lines.append(
                ([self._name(PRODUCT, i), self._name(PLANT, j), made[i, j], forecast], self._why.for_making(i, j))
            )
        return self._to_do(
            of_kind(self._words.say("Make"), kind, self._words),
            ("Product", "Plant", "Units", "Company forecast"),
            lines,
        )

    def _buying(self) -> ToDo:
        inputs, bought = self._inputs, self._plan.bought[:, :, 0, self._s]
        cost = bought * (inputs.purchase_price[:, :, 0, self._s] + inputs.bought_cost[:, :, 0])
        lines = [
            ([self._name(PRODUCT, i), self._name(PLANT, j), bought[i, j], cost[i, j]], self._why.for_buying(i, j))
            for i, j in _cells(bought)
        ]
        return self._to_do(self._words.say("Buy"), ("Product", "Plant", "Units", "Cost"), lines)

    def _shipping(self) -> ToDo:
        shipped, name = self._plan.shipped[..., 0, self._s], self._name
        lines = [
            ([name(PRODUCT, i), name(PLANT, j), name(PLANT, d), shipped[i, j, d]], self._why.for_shipping(i, j, d))
            for i, j, d in _cells(shipped)
        ]
        return self._to_do(self._words.say("Ship"), ("Product", "From", "To", "Units"), lines)

    def _crews(self) -> ToDo:
        plan = self._plan
        changes = np.stack([plan.hired[..., 0], plan.fired[..., 0], plan.overtime[..., 0, self._s]], axis=-1)
        shown = np.where(changes > 0, changes, np.nan)
        lines = [
            (
                [self._name(PLANT, j), self._name(LEVEL, k), *shown[j, k], plan.workers[j, k, 0]],
                self._why.for_crew(j, k),
            )
            for j, k in _cells(changes.sum(axis=-1))
        ]
        headings = ("Plant", "Level", "Hire", "Lay off", "Overtime hours", "Workers then")
        return self._to_do(self._words.say("Workforce"), headings, lines, bad="Lay off")

    def _lost_sales(self) -> ToDo:
        lost, demand = (each[:, :, 0, self._s] for each in (self._figures.lost_sales, self._figures.demand))
        # In a case of costs alone, nothing is lost by not selling.
        has_price = self._plan.price[:, : self._inputs.sellers, 0] > 0
        is_pooled, plants = self._inputs.pools_demand, range(self._inputs.sizes[1])
        lines = [
            (
                [self._name(PRODUCT, i), "" if is_pooled else self._name(PLANT, j), lost[i, j], demand[i, j]],
                self._why.for_lost_sales(i, plants if is_pooled else [j]),
            )
            for i, j in _cells((lost > 0.001 * demand) & has_price)
        ]
        headings = ("Product", "Plant", "Lost sales", "Demand at our price")
        return self._to_do(self._words.say("Demand left unserved"), headings, lines, bad="Lost sales")

    def _to_do(
        self,
        title: str,
        headings: Sequence[str],
        lines: Sequence[_Line],
        *,
        decimals: Sequence[int] = (),
        bad: str = "",
    ) -> ToDo:
        """Columns with nothing in them are left out."""
        kept = [n for n in range(len(headings)) if any(_is_filled(cells[n]) for cells, _ in lines)]
        rows = [[cells[n] if isinstance(cells[n], str) else float(cells[n]) for n in kept] for cells, _ in lines]
        listing = Listing(
            [self._words.say(headings[n]) for n in kept],
            rows,
            row_decimals=decimals or [decimals_for([c for c in row if not isinstance(c, str)], 3) for row in rows],
            tones={(row, at): Tone.BAD for at, n in enumerate(kept) if headings[n] == bad for row in range(len(rows))},
            keeps_digits=True,
        )
        return ToDo(title, listing, [tuple(reasons) for _, reasons in lines])

    def _name(self, key: Dimension, position: int) -> str:
        return self._figures.title_at(key, position)


def _cells(values: Floats | Flags) -> Iterator[list[int]]:
    """The positions of those that are not 0."""
    return iter(np.argwhere(values).tolist())


def _is_filled(cell: str | float) -> bool:
    return bool(cell) if isinstance(cell, str) else not np.isnan(cell)
