"""Which figures each schedule shows."""

from dataclasses import replace
from functools import partial

import numpy as np

from model.case.dimensions import (
    LEVEL,
    MACHINE,
    PERIOD,
    PLANT,
    PRODUCT,
    SCENARIO,
    Dimension,
)
from model.plan.limits import CREWS, LINES, MACHINES, STORAGE, Limit
from model.plan.presentation.figures import PlanFigures
from model.plan.presentation.measures import Measure, MeasureKind, View
from model.plan.schedules import COST_LINES, SCHEDULE_PAGES, SCHEDULES
from model.text.units import Unit
from model.text.wording import Wording

_IJT, _IJTS, _ITS = (PRODUCT, PLANT, PERIOD), (PRODUCT, PLANT, PERIOD, SCENARIO), (PRODUCT, PERIOD, SCENARIO)
_JKT = (PLANT, LEVEL, PERIOD)

_RESOURCE_VIEWS = {
    MACHINES: ("Machines", "Machine hours used", Unit.HOURS),
    LINES: ("Lines", "Line hours used", Unit.HOURS),
    CREWS: ("Crews", "Hours worked", Unit.HOURS),
    STORAGE: ("Storage", "Space used", Unit.SPACE),
}


class Views:
    """A method for each schedule. A measure that is 0 or unlimited throughout is left out unless it comes first.

    Views `for_comparison` leave nothing out, so that those of any two plans pair up.
    """

    def __init__(self, figures: PlanFigures, words: Wording, *, for_comparison: bool = False) -> None:
        self._figures, self._words, self._for_comparison = figures, words, for_comparison
        self._plan, self._inputs = figures.schedules, figures.inputs
        self._measure = partial(Measure, figures=figures)

    def prices(self) -> list[View]:
        keys: tuple[Dimension, ...] = _IJT
        price, lowest, highest = self._plan.price, self._inputs.min_price, self._inputs.max_price
        if self._inputs.has_common_price and not self._for_comparison:
            keys, price, lowest, highest = (PRODUCT, PERIOD), price[:, 0], lowest.max(axis=1), highest.min(axis=1)
        measure = partial(self._measure, kind=MeasureKind.PRICE)
        view = self._view(
            "Prices",
            Unit.PRICE,
            measure("Our price", keys=keys, values=price),
            measure("Highest allowed", keys=keys, values=highest, is_limit=True),
            measure("Lowest allowed", keys=keys, values=lowest, is_limit=True),
            self._scheduled("rival_price"),
        )
        return [replace(view, one_at_first=(PRODUCT,))]

    def sales(self) -> list[View]:
        plan, measure = self._plan, self._measure
        views = [
            self._view("Our sales", Unit.UNITS, self._scheduled("sales")),
            self._view(
                "Sales and the market",
                Unit.UNITS,
                measure("Our sales", keys=_ITS, values=plan.sales.sum(axis=1)),
                measure("Rivals' sales", keys=(PRODUCT, PERIOD), values=self._figures.shown("rival_sales").sum(axis=1)),
                measure("Market demand", keys=_ITS, values=self._inputs.demand, is_limit=True),
                measure("Committed sales", keys=_ITS, values=self._inputs.min_sales, is_limit=True, is_plotted=False),
                measure("Oversupply", keys=_ITS, values=self._figures.oversupply),
            ),
            self._view("Revenue", Unit.MONEY, measure("Revenue", keys=_IJTS, values=self._figures.revenue)),
            self._view("Rivals' sales", Unit.UNITS, self._scheduled("rival_sales")),
        ]
        return views if plan.rival_sales.size or self._for_comparison else views[:-1]

    def production(self) -> list[View]:
        plan, measure = self._plan, self._measure
        by_level = self._scheduled("make")
        return [
            self._view(
                "Production",
                Unit.UNITS,
                measure("Made", keys=_IJTS, values=plan.make.sum(axis=2)),
                self._scheduled("bought"),
            ),
            self._view("Production by workforce level", Unit.UNITS, by_level),
            self._view("Set-ups", Unit.SETUPS, self._scheduled("setup")),
        ]

    def inventory(self) -> list[View]:
        measure = partial(self._measure, kind=MeasureKind.LEVEL)
        return [
            self._view(
                "Inventory at the end of the period",
                Unit.UNITS,
                self._scheduled("stock"),
                self._scheduled("backlog"),
                measure("Minimum stock", keys=_IJT, values=self._inputs.min_stock, is_limit=True),
            )
        ]

    def workforce(self) -> list[View]:
        measure = self._measure
        return [
            self._view(
                "Workforce",
                Unit.WORKERS,
                self._scheduled("workers"),
                self._scheduled("hired"),
                self._scheduled("fired"),
            ),
            self._view(
                "Overtime",
                Unit.HOURS,
                self._scheduled("overtime"),
                measure("Overtime allowed", keys=_JKT, values=self._figures.overtime_allowed, is_limit=True),
            ),
        ]

    def capacity(self) -> list[View]:
        has_lines = bool(self._figures.case.names[MACHINE]) or self._for_comparison
        views = [self._resource(resource) for resource in _RESOURCE_VIEWS if has_lines or resource is not LINES]
        # A total would hide the one plant that is full. What the plan does not use at all comes last.
        if not self._for_comparison:
            views.sort(key=lambda view: not view.measures[0].values.any())
        return [replace(view, one_at_first=(PLANT,)) for view in views]

    def financials(self) -> list[View]:
        figures, measure = self._figures, partial(self._measure, keys=(PERIOD, SCENARIO))
        by_period = self._view(
            "Profit by period",
            Unit.MONEY,
            measure("Profit", values=figures.profit, is_sum=True),
            measure("Revenue", values=figures.revenue.sum(axis=(0, 1)), is_sum=True),
            measure("All costs", values=np.sum(list(figures.costs.values()), axis=0), is_sum=True),
            *(measure(line.label, values=figures.costs[line.name], is_plotted=False) for line in COST_LINES),
        )
        totals = [
            replace(each, keys=(SCENARIO,), values=each.values.sum(axis=0), is_plotted=not number)
            for number, each in enumerate(by_period.measures)
        ]
        theirs = measure("Rivals' revenue", keys=(SCENARIO,), values=figures.rival_revenue, is_plotted=False)
        by_scenario = self._view("Profit by scenario", Unit.MONEY, totals[0], theirs)
        return [replace(by_scenario, measures=[*totals, *by_scenario.measures[1:]], across=SCENARIO), by_period]

    def page(self, name: str) -> list[View]:
        """One of `SCHEDULE_PAGES`: its own views, and one for each further schedule of it that the plan uses."""
        further = ((each, self._scheduled(schedule)) for schedule, each in SCHEDULES.items() if each.page == name)
        used = [
            self._view(each.label, each.unit, measure) for each, measure in further if self._says_something(measure)
        ]
        return [*getattr(self, name)(), *used]

    def everything(self) -> list[View]:
        return [view for name in SCHEDULE_PAGES for view in self.page(name)]

    def _scheduled(self, name: str) -> Measure:
        schedule = SCHEDULES[name]
        kind = (
            MeasureKind.PRICE
            if schedule.unit is Unit.PRICE
            else MeasureKind.LEVEL
            if schedule.is_level
            else MeasureKind.FLOW
        )
        return self._measure(schedule.label, keys=schedule.keys, values=self._figures.shown(name), kind=kind)

    def _resource(self, resource: Limit) -> View:
        figures, (label, used, unit) = self._figures, _RESOURCE_VIEWS[resource]
        measure = partial(self._measure, kind=MeasureKind.LEVEL if unit is Unit.SPACE else MeasureKind.FLOW)
        limits = {"Available": figures.available(resource)}
        if resource is CREWS:
            with_overtime = figures.overtime_allowed.any() or self._for_comparison
            limits = {"Regular hours": figures.regular_hours} | (
                {"With all overtime": limits["Available"]} if with_overtime else {}
            )
        return self._view(
            label,
            unit,
            measure(used, keys=resource.row_keys, values=figures.used(resource)),
            *(measure(name, keys=resource.keys, values=values, is_limit=True) for name, values in limits.items()),
        )

    def _view(self, label: str, unit: Unit, first: Measure, *others: Measure) -> View:
        words, currency = self._words, self._figures.case.settings.currency
        shown = [first, *(measure for measure in others if self._says_something(measure))]
        return View(
            words.say(label),
            words.unit(unit, currency),
            [replace(measure, label=words.translate(measure.label)) for measure in shown],
        )

    def _says_something(self, measure: Measure) -> bool:
        telling = np.isfinite(measure.values) & ((measure.values != 0) | (measure.kind is MeasureKind.PRICE))
        return self._for_comparison or bool(telling.any())
