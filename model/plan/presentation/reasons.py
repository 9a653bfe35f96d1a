"""Why a plan does what it does in its first period.

Every reason is a fact read from the plan: a limit that it reaches, or a cost that it avoids. Where none is found,
none is given.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

import numpy as np

from model.arrays import Floats
from model.case.dimensions import LEVEL, MACHINE, PERIOD, PLANT, PRODUCT, SCENARIO, Dimension
from model.case.pins import pin_behind
from model.case.schema import COLUMNS, TABLE_OF
from model.case.settings import SETTINGS_TABLE
from model.plan.presentation.figures import CLOSE, PlanFigures
from model.plan.presentation.loads import FULL, Load, loads_of
from model.plan.presentation.worth import CaseCell, cell_at, cell_of
from model.text.wording import Wording

_SURPRISE = 0.25
"""Stock built beyond this share of the period's needs wants explaining."""
_MOST_CAUSES = 3


class Reason(NamedTuple):
    text: str
    cell: CaseCell | None = None


def _reaches(value: float, limit: float) -> bool:
    return bool(np.isfinite(limit) and abs(value - limit) <= 10 * CLOSE * max(abs(limit), CLOSE))


class Reasons:
    """For one scenario. Products, plants, levels and periods are given by position."""

    def __init__(self, figures: PlanFigures, scenario: int, words: Wording) -> None:
        self._figures, self._inputs, self._plan = figures, figures.inputs, figures.schedules
        self._s, self._words = scenario, words
        self._made, self._bought = figures.made[..., scenario], figures.schedules.bought[..., scenario]

    def for_price(self, i: int, j: int) -> Iterator[Reason]:
        inputs, price = self._inputs, float(self._plan.price[i, j, 0])
        lowest, highest = (float(bound[i, j, 0]) for bound in inputs.price_bounds)
        if _reaches(lowest, highest):
            yield self._reason("The price is fixed.", "max_price", (i, j, 0))
        elif _reaches(price, highest):
            yield self._reason("It is the highest price allowed.", "max_price", (i, j, 0))
        elif _reaches(price, lowest):
            yield self._reason("It is the lowest price allowed.", "min_price", (i, j, 0))
        else:
            least, most = (float(end[i, j, 0]) for end in inputs.price_rules.reachable(*inputs.price_bounds))
            if _reaches(price, most):
                yield self._reason("It is the largest rise allowed.", "max_rise", (i, 0))
            elif _reaches(price, least):
                yield self._reason("It is the largest cut allowed.", "max_cut", (i, 0))

    def for_making(self, i: int, j: int) -> Iterator[Reason]:
        inputs, made = self._inputs, float(self._made[i, j, 0])
        if pinned := self._pinned("pinned_make", (i, j), [0]):
            yield pinned
        elif _reaches(made, inputs.min_make[i, j, 0]):
            yield self._reason("It is the minimum production.", "min_make", (i, j, 0))
        elif _reaches(made, inputs.min_batch[i, j, 0]):
            yield self._reason("It is the smallest batch.", "min_batch", (i, j, 0))
        # The stock is the whole company's, so it is explained once, at the plant that makes the most.
        if j == self._made[i, :, 0].argmax():
            yield from self._stock_built(i, j)

    def for_buying(self, i: int, j: int) -> Iterator[Reason]:
        is_material = self._inputs.is_material[i]
        if _reaches(self._bought[i, j, 0], self._inputs.most_bought[i, j, 0, self._s]):
            where = ("max_purchase", (i, j, 0, self._s)) if is_material else ("max_bought", (i, j, 0))
            yield self._reason("It is all that can be bought.", *where)
        if not is_material:
            yield from islice(self._obstacles(i, j, [0]), _MOST_CAUSES)
        elif j == self._bought[i, :, 0].argmax():
            yield from self._stock_built(i, j)

    def for_shipping(self, i: int, source: int, destination: int) -> Iterator[Reason]:
        if not self._inputs.is_material[i]:
            yield from islice(self._obstacles(i, destination, [0]), 1)
        if _reaches(
            self._plan.shipped[i, source, destination, 0, self._s], self._inputs.max_shipped[i, source, destination, 0]
        ):
            yield self._reason("The lane is full.", "max_shipped", (i, source, destination, 0))

    def for_crew(self, j: int, k: int) -> Iterator[Reason]:
        inputs, workers, before = self._inputs, self._plan.workers[j, k, 0], self._inputs.initial_workers[j, k]
        fewest, most = (bound[j, k, 0] for bound in inputs.worker_range)
        work = float(inputs.labour_hours[:, k] @ self._plan.make[:, j, k, 0, self._s])
        hours = before * inputs.working_hours[k, 0]
        if before < fewest and _reaches(workers, fewest):
            yield self._reason("It is the fewest workers allowed.", "min_workers", (j, k, 0))
        elif before > most and _reaches(workers, most):
            yield self._reason("It is the most workers allowed.", "max_workers", (j, k, 0))
        elif (work > hours) == (workers >= before):
            text = "The plan has {work} hours of work for a crew that gives {hours} regular hours today."
            yield self._reason(
                text, "working_hours", (k, 0), work=self._words.units(work), hours=self._words.units(hours)
            )

    def for_lost_sales(self, i: int, plants: Sequence[int]) -> Iterator[Reason]:
        inputs, figures, s = self._inputs, self._figures, self._s
        if pinned := self._pinned("pinned_sales", (i,), [0]):
            yield pinned
            return
        supply = self._plan.sales[i, :, 0, s].sum() + self._plan.rival_sales[i, :, 0].sum()
        if supply >= inputs.demand[i, 0, s] * (1 - CLOSE):
            yield self._reason("The market takes no more.", "demand", (i, 0, s))
            return
        lost, demand = (each[i, :, 0].sum(axis=0) for each in (figures.lost_sales, figures.demand))
        if inputs.shares_decisions and ((lost == 0) & (demand < demand[s]) & (inputs.probability > 0)).any():
            text = "Production is fixed before the scenario is known, and it meets a weaker scenario's demand."
            yield Reason(self._words.say(text), CaseCell(SETTINGS_TABLE, "firm_periods", ()))
        yield from islice((reason for j in plants for reason in self._obstacles(i, j, [0])), _MOST_CAUSES)
        yield from self._short_materials(i, plants)
        if inputs.cover[i, 0] > 0 and _reaches(self._plan.stock[i, :, 0, s].sum(), inputs.cover[i, 0]):
            yield self._reason("The stock that is left is kept as cover.", "cover_periods", (i, 0))
        for j in plants:
            if (costs := inputs.unit_cost[i, j, :, 0, s]).min() > self._plan.price[i, j, 0]:
                text = "At {plant} a unit costs more to make than it sells for."
                yield self._reason(text, "unit_cost", (i, j, int(costs.argmin()), 0, s), plant=self._name(PLANT, j))

    def _stock_built(self, i: int, j: int) -> Iterator[Reason]:
        inputs, words, s = self._inputs, self._words, self._s
        stock = (self._plan.stock - self._plan.backlog)[i, :, :, s].sum(axis=0)
        opening = (inputs.initial_stock - inputs.initial_owed)[i].sum()
        needed = (self._plan.sales[i, :, 0, s] + self._figures.used_in_recipes[i, :, 0, s]).sum()
        if (built := stock[0] - max(opening, 0)) <= _SURPRISE * needed:
            return
        for plant in range(inputs.sizes[1]):
            if self._plan.stock[i, plant, 0, s] > 0 and (pinned := self._pinned("pinned_stock", (i, plant), [0])):
                yield pinned
        minimum = inputs.min_stock[i].sum(axis=0)
        spare = stock - np.maximum(inputs.cover[i], minimum)
        ahead = float(np.clip(spare[0], 0, built))
        if built - ahead > _SURPRISE * built:
            units = words.units(built - ahead)
            if inputs.cover[i, 0] >= minimum[0]:
                yield self._reason("{units} units bring stock up to its cover.", "cover_periods", (i, 0), units=units)
            else:
                plant = int(inputs.min_stock[i, :, 0].argmax())
                yield self._reason(
                    "{units} units bring stock up to its minimum.", "min_stock", (i, plant, 0), units=units
                )
        if ahead > _SURPRISE * built and (periods := _drawn_down(spare, ahead)):
            text = "The company's stock grows by {units} units that are used in {periods}."
            yield Reason(words.say(text, units=words.units(ahead), periods=self._periods(periods)))
            causes = self._dearer_later(i, j, periods) if inputs.is_material[i] else self._harder_later(i, j, periods)
            yield from islice(causes, _MOST_CAUSES)

    def _harder_later(self, i: int, j: int, periods: list[int]) -> Iterator[Reason]:
        """Why making ahead pays. Where this scenario shows nothing, another that shares the production may."""
        inputs, words = self._inputs, self._words
        others = (other for other in range(inputs.sizes[1]) if other != j and self._plan.setup[i, other].any())
        plants = [j, *others]
        found = [reason for plant in plants for reason in self._obstacles(i, plant, periods)]
        for plant in plants if inputs.labour_hours[i].any() else ():
            overtime = self._plan.overtime[plant, :, :, self._s] * (inputs.overtime_cost[plant] > 0)
            if late := [t for t in periods if overtime[:, t].any()]:
                where = plant, int(overtime[:, late[0]].argmax()), late[0]
                names = {"plant": self._name(PLANT, plant), "periods": self._periods(late)}
                found.append(
                    self._reason("{plant} already pays for overtime in {periods}.", "overtime_cost", where, **names)
                )
        yield from found
        if found or not inputs.shares_decisions:
            return
        for s in map(int, np.flatnonzero(inputs.probability)):
            for reason in islice(Reasons(self._figures, s, words)._obstacles(i, j, periods), 1):
                text = words.say("If {scenario} comes: {reason}", scenario=self._name(SCENARIO, s), reason=reason.text)
                yield reason._replace(text=text)

    def _obstacles(self, i: int, j: int, periods: list[int]) -> Iterator[Reason]:
        """What stands in the way of making more of a product at a plant in these periods."""
        inputs, made, plant = self._inputs, self._made[i, j], self._name(PLANT, j)
        if pinned := self._pinned("pinned_make", (i, j), periods):
            yield pinned
        if shut := [t for t in periods if inputs.max_make[i, j, t] == 0]:
            text = "It cannot be made at {plant} in {periods}."
            yield self._reason(text, "max_make", (i, j, shut[0]), plant=plant, periods=self._periods(shut))
        periods = [t for t in periods if t not in shut]
        for line in map(int, np.flatnonzero(inputs.line_hours[i, j])):
            if shut := [t for t in periods if inputs.line_capacity[j, line, t] == 0]:
                names = {"line": self._name(MACHINE, line), "plant": plant, "periods": self._periods(shut)}
                yield self._reason(
                    "Line {line} at {plant} is shut in {periods}.", "line_capacity", (j, line, shut[0]), **names
                )
                periods = [t for t in periods if t not in shut]
        if capped := [t for t in periods if _reaches(made[t], inputs.max_make[i, j, t])]:
            text = "{plant} makes the most that it can in {periods}."
            yield self._reason(text, "max_make", (i, j, capped[0]), plant=plant, periods=self._periods(capped))
        for load in self._loads_used_by(i, j):
            if full := [t for t in periods if load.share[t, self._s] >= FULL]:
                text = "{place} has no hours to spare in {periods}."
                place = load.place(self._words)
                yield Reason(self._words.say(text, place=place, periods=self._periods(full)), load.cell(full[0]))
        if idle := [t for t in periods if not self._plan.setup[i, j, t] and inputs.setup_cost[i, j, t] > 0]:
            amount = self._words.money(inputs.setup_cost[i, j, idle].sum(), inputs.settings.currency)
            text = "It is not made at {plant} in {periods}, which saves {amount} in set-ups."
            yield self._reason(
                text, "setup_cost", (i, j, idle[0]), plant=plant, periods=self._periods(idle), amount=amount
            )

    def _loads_used_by(self, i: int, j: int) -> list[Load]:
        """The lines and machines that making the product takes, and the crews if none of them has time for it."""

        def is_used(load: Load) -> bool:
            positions = dict(zip(load.resource.keys, load.position, strict=False)) | {PRODUCT: i}
            times = (term.each for term in load.resource.counts if term.schedule == "make")
            cells = {each: tuple(positions.get(key, slice(None)) for key in TABLE_OF[each].keys) for each in times}
            return any(self._inputs.arrays[each][cell].all() for each, cell in cells.items())

        loads = [load for load in loads_of(self._figures) if load.position[0] == j and is_used(load)]
        crews = [load for load in loads if LEVEL in load.resource.keys]
        others = [load for load in loads if load not in crews]
        if not crews or not self._inputs.labour_hours[i].all():
            return others
        # Any grade can do the work, so the crews are only as full as the least busy.
        return [*others, replace(crews[0], share=np.fmin.reduce([crew.share for crew in crews]))]

    def _dearer_later(self, i: int, j: int, periods: list[int]) -> Iterator[Reason]:
        price, most = self._inputs.purchase_price[i, j, :, self._s], self._inputs.max_purchase[i, j, :, self._s]
        if (t := next((t for t in periods if price[t] > price[0]), None)) is not None:
            prices = {"now": self._words.price(price[0]), "then": self._words.price(price[t])}
            text = "Its price rises from {now} to {then} in {period}."
            yield self._reason(text, "purchase_price", (i, j, t, self._s), period=self._name(PERIOD, t), **prices)
        if short := [t for t in periods if _reaches(self._bought[i, j, t], most[t])]:
            text = "No more can be bought in {periods}."
            yield self._reason(text, "max_purchase", (i, j, short[0], self._s), periods=self._periods(short))

    def _short_materials(self, i: int, plants: Sequence[int]) -> Iterator[Reason]:
        inputs, s = self._inputs, self._s
        needed = inputs.recipe[i] > 0
        while ((deeper := needed | (inputs.recipe[needed] > 0).any(axis=0)) != needed).any():
            needed = deeper
        for material in map(int, np.flatnonzero(needed & inputs.is_material)):
            for j in plants:
                is_used_up = self._plan.stock[material, j, 0, s] <= inputs.min_stock[material, j, 0] * (1 + CLOSE)
                if is_used_up and _reaches(self._bought[material, j, 0], inputs.max_purchase[material, j, 0, s]):
                    names = {"plant": self._name(PLANT, j), "material": self._name(PRODUCT, material)}
                    text = "{plant} can buy no more {material}."
                    yield self._reason(text, "max_purchase", (material, j, 0, s), **names)

    def _pinned(self, pin: str, place: tuple[int, ...], periods: list[int]) -> Reason | None:
        """If a quantity is pinned in any of these periods, in this scenario or in one that shares it."""
        values = self._inputs.arrays[pin][place]
        if np.isinf(values).all():
            return None
        cells = [(t, s) for t in periods for s in self._inputs.sharing(pin, t, self._s) if np.isfinite(values[t, s])]
        if not cells:
            return None
        return self._pin_reason(pin, sorted({t for t, _ in cells}), cell_at(self._figures.case, pin, *place, *cells[0]))

    def _pin_reason(self, pin: str, periods: list[int], cell: CaseCell) -> Reason:
        figure = self._words.say(COLUMNS[pin].label)
        return Reason(self._words.say("{figure} in {periods}.", figure=figure, periods=self._periods(periods)), cell)

    def _reason(self, template: str, parameter: str, positions: tuple[int, ...], **parts: str) -> Reason:
        cell = cell_at(self._figures.case, parameter, *positions)
        if pin := pin_behind(self._figures.case, parameter, cell.key):
            return self._pin_reason(pin[0], [positions[-1]], cell_of(*pin))
        return Reason(self._words.say(template, **parts), cell)

    def _name(self, key: Dimension, position: int) -> str:
        return self._words.name(self._figures.title_at(key, position))

    def _periods(self, periods: list[int]) -> str:
        names = [self._name(PERIOD, t) for t in periods]
        if len(periods) > 2 and periods[-1] - periods[0] == len(periods) - 1:
            return self._words.say("{first} to {last}", first=names[0], last=names[-1])
        return ", ".join(names)


def _drawn_down(spare: Floats, units: float) -> list[int]:
    """The periods in which spare stock falls to a new low, until it has fallen by these units."""
    left = np.maximum(np.minimum.accumulate(spare), spare[0] - units)
    return (np.flatnonzero(-np.diff(left) > 0.01 * units) + 1).tolist()
