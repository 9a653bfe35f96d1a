"""A plan in one scenario as sheets to hand out: one for each plant, a price list and a purchase list."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from model.arrays import Floats
from model.case.declarations import ProductKind
from model.case.dimensions import LEVEL, PERIOD, PLANT, SCENARIO
from model.plan.plan import Plan
from model.plan.presentation.attention import OLD_BACKLOG_RULE
from model.plan.presentation.figures import figures_of, without_dust
from model.plan.presentation.listing import Listing
from model.plan.presentation.loads import in_percent, loads_of
from model.plan.presentation.views import of_kind
from model.plan.schedules import SCHEDULES
from model.text.units import Unit
from model.text.wording import PLAIN, Wording, decimals_for, price_decimals

_Line = tuple[str, str, Floats]
"""Two names, and a figure for each period."""


@dataclass(frozen=True)
class Handout:
    title: str
    notes: Sequence[str]
    blocks: Sequence[Listing]
    """Each has its name for a first heading, two columns of names, and then the periods."""


class Handouts:
    def __init__(self, plan: Plan, scenario: int, words: Wording = PLAIN) -> None:
        self._figures = figures = figures_of(plan)
        self._case, self._plan, self._s, self._words = plan.case, figures.schedules, scenario, words
        self._warnings = [words.say(OLD_BACKLOG_RULE)] if plan.owes_unsold_units else []

    def all(self) -> list[Handout]:
        sheets = [(name, self._plant(j)) for j, name in enumerate(self._case.names[PLANT])]
        sheets += [
            (self._words.say("Price list"), self._prices()),
            (self._words.say("Purchase list"), self._purchases()),
        ]
        filled = ((title, [block for block in blocks if block.rows]) for title, blocks in sheets)
        return [Handout(title, [self._subject(), *self._warnings], blocks) for title, blocks in filled if blocks]

    def _subject(self) -> str:
        scenarios = self._case.names[SCENARIO]
        scenario = self._words.say("Scenario: {name}", name=scenarios[self._s]) if len(scenarios) > 1 else ""
        return self._words.names((self._case.settings.name, scenario), " · ")

    def _plant(self, j: int) -> Iterator[Listing]:
        plan, s, say = self._plan, self._s, self._words.say
        yield from self._by_kind("Make", self._figures.made[:, j, :, s])
        for other, name in enumerate(self._case.names[PLANT]):
            yield from self._by_kind("Ship to {plant}", plan.shipped[:, j, other, :, s], plant=name)
            yield from self._by_kind("Receive from {plant}", plan.shipped[:, other, j, :, s], plant=name)
        yield from self._by_kind("Sell", plan.sales[:, j, :, s])
        yield from self._by_kind("Closing stock", plan.stock[:, j, :, s], is_level=True)
        yield from self._by_kind("Backlog", plan.backlog[:, j, :, s], is_level=True)
        for name, schedule in SCHEDULES.items():
            if schedule.keys[:2] == (PLANT, LEVEL):
                values = getattr(plan, name)[j, ..., s] if SCENARIO in schedule.keys else getattr(plan, name)[j]
                lines = [(level, "", row) for level, row in zip(self._case.names[LEVEL], values, strict=True)]
                label = say(
                    "{figure} (hours)" if schedule.unit is Unit.HOURS else "{figure}", figure=say(schedule.label)
                )
                yield self._block(label, lines, across=not schedule.is_level)
        loads = [
            (each.label(self._words), "", in_percent(each.share[:, s]))
            for each in loads_of(self._figures)
            if each.position[0] == j
        ]
        yield self._block(say("Load (%)"), loads, down=False, across=False)

    def _prices(self) -> Iterator[Listing]:
        inputs, unit = self._figures.inputs, self._words.unit(Unit.PRICE, self._case.settings.currency)
        for j, plant in enumerate([""] if inputs.has_common_price else self._case.names[PLANT]):
            lines = [
                line
                for line, is_sold in zip(self._lines(self._plan.price[:, j]), inputs.is_sold, strict=True)
                if is_sold
            ]
            decimals = [price_decimals(prices) for *_, prices in lines]
            decimals = [max(places, min(max(decimals), 2)) for places in decimals]
            rows = [[*names, *prices.round(n).tolist()] for (*names, prices), n in zip(lines, decimals, strict=True)]
            yield Listing([self._words.names((plant, unit), ": "), "", *self._case.names[PERIOD]], rows, 2, decimals)

    def _purchases(self) -> Iterator[Listing]:
        inputs, bought, say = self._figures.inputs, self._plan.bought[..., self._s], self._words.say
        for j, plant in enumerate(self._case.names[PLANT]):
            yield from self._by_kind("Buy for {plant}", bought[:, j], plant=plant)
        cost = (bought * (inputs.purchase_price[..., self._s] + inputs.bought_cost)).sum(axis=1)
        money = self._words.unit(Unit.MONEY, self._case.settings.currency)
        yield self._block(say("Cost ({money})", money=money), self._lines(cost))

    def _by_kind(self, template: str, values: Floats, *, is_level: bool = False, plant: str = "") -> Iterator[Listing]:
        """From [i,t]. Only sold products are added up, since each material has a unit of its own."""
        for kind in ProductKind:
            if (own := values * self._case.is_of_kind(kind)[:, None]).any():
                label = of_kind(self._words.say(template, plant=plant), kind, self._words)
                yield self._block(label, self._lines(own), down=kind is ProductKind.SOLD, across=not is_level)

    def _lines(self, values: Floats) -> list[_Line]:
        return [(*names, row) for names, row in zip(self._figures.descriptions.items(), values, strict=True)]

    def _block(self, label: str, lines: list[_Line], *, down: bool = True, across: bool = True) -> Listing:
        """Whole units, unless a row's are so few that rounding would mislead. Totals are of the figures on show."""
        lines = [line for line in lines if np.nan_to_num(line[2]).any()]
        decimals = [decimals_for(values, 2) for *_, values in lines]
        lines = [(name, other, values.round(n)) for (name, other, values), n in zip(lines, decimals, strict=True)]
        total = self._words.say("Total")
        if has_total := down and len(lines) > 1:
            lines.append((total, "", without_dust(np.sum([values for *_, values in lines], axis=0))))
            decimals.append(max(decimals))
        rows = [
            [name, other, *values.tolist(), *[float(without_dust(values.sum()))] * across]
            for name, other, values in lines
        ]
        headings = [label, "", *self._case.names[PERIOD], *[total] * across]
        return Listing(headings, rows, 2, decimals, frozenset({len(rows) - 1} if has_total else ()))
