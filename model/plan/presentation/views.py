"""Which figures each schedule shows."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from model.case.declarations import Dimension
from model.plan.presentation.figures import PlanFigures
from model.plan.presentation.measures import Measure, MeasureKind, View
from model.text.units import Unit
from model.text.wording import Wording

PRODUCT, PLANT, RIVAL, LEVEL, PERIOD, SCENARIO = Dimension
_IJT, _IJTS, _ITS = (PRODUCT, PLANT, PERIOD), (PRODUCT, PLANT, PERIOD, SCENARIO), (PRODUCT, PERIOD, SCENARIO)
_IRT, _JTS = (PRODUCT, RIVAL, PERIOD), (PLANT, PERIOD, SCENARIO)
_JKT, _JKTS = (PLANT, LEVEL, PERIOD), (PLANT, LEVEL, PERIOD, SCENARIO)

_COST_LABELS = {
    "production_cost": "Production costs",
    "setup_cost": "Set-up costs",
    "hire_cost": "Hiring costs",
    "fire_cost": "Lay-off costs",
    "holding_cost": "Holding costs",
    "wage_cost": "Wages",
    "overtime_cost": "Overtime costs",
    "backlog_cost": "Backlog costs",
    "subcontracting_cost": "Buying-in costs",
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
            measure("Rival's price", keys=_IRT, values=self._plan.rival_price),
        )
        return [replace(view, one_at_first=(PRODUCT,))]

    def sales(self) -> list[View]:
        plan, measure = self._plan, self._measure
        views = [
            self._view("Our sales", Unit.UNITS, measure("Our sales", keys=_IJTS, values=plan.sales)),
            self._view(
                "Sales and the market",
                Unit.UNITS,
                measure("Our sales", keys=_ITS, values=plan.sales.sum(axis=1)),
                measure("Rivals' sales", keys=(PRODUCT, PERIOD), values=plan.rival_sales.sum(axis=1)),
                measure("Market demand", keys=_ITS, values=self._inputs.demand, is_limit=True),
                measure("Committed sales", keys=_ITS, values=self._inputs.min_sales, is_limit=True, is_plotted=False),
                measure("Oversupply", keys=_ITS, values=self._figures.oversupply),
            ),
            self._view("Revenue", Unit.MONEY, measure("Revenue", keys=_IJTS, values=self._figures.revenue)),
            self._view("Rivals' sales", Unit.UNITS, measure("Rivals' sales", keys=_IRT, values=plan.rival_sales)),
        ]
        return views if plan.rival_sales.size or self._for_comparison else views[:-1]

    def production(self) -> list[View]:
        plan, measure = self._plan, self._measure
        by_level = measure("Made", keys=(PRODUCT, *_JKTS), values=plan.make)
        return [
            self._view(
                "Production",
                Unit.UNITS,
                measure("Made", keys=_IJTS, values=plan.make.sum(axis=2)),
                measure("Bought in", keys=_IJTS, values=plan.bought),
            ),
            self._view("Production by workforce level", Unit.UNITS, by_level),
            self._view("Set-ups", "set-ups", measure("Set-ups", keys=_IJT, values=plan.setup)),
        ]

    def inventory(self) -> list[View]:
        measure = partial(self._measure, kind=MeasureKind.LEVEL)
        return [
            self._view(
                "Inventory at the end of the period",
                Unit.UNITS,
                measure("Stock", keys=_IJTS, values=self._plan.stock),
                measure("Backlog", keys=_IJTS, values=self._plan.backlog),
                measure("Minimum stock", keys=_IJT, values=self._inputs.min_stock, is_limit=True),
            )
        ]

    def workforce(self) -> list[View]:
        plan, measure = self._plan, self._measure
        return [
            self._view(
                "Workforce",
                Unit.WORKERS,
                measure("Workers", keys=_JKT, values=plan.workers, kind=MeasureKind.LEVEL),
                measure("Hired", keys=_JKT, values=plan.hired),
                measure("Laid off", keys=_JKT, values=plan.fired),
            ),
            self._view(
                "Overtime",
                Unit.HOURS,
                measure("Overtime", keys=_JKTS, values=plan.overtime),
                measure("Overtime allowed", keys=_JKT, values=self._figures.overtime_allowed, is_limit=True),
            ),
        ]

    def capacity(self) -> list[View]:
        figures, inputs, measure = self._figures, self._inputs, self._measure
        limit = partial(measure, is_limit=True)
        crew_hours = [limit("Regular hours", keys=_JKT, values=figures.regular_hours)]
        if figures.overtime_allowed.any() or self._for_comparison:
            with_overtime = figures.regular_hours + figures.overtime_allowed
            crew_hours.append(limit("With all overtime", keys=_JKT, values=with_overtime))
        views = [
            self._view(
                "Machines",
                Unit.HOURS,
                measure("Machine hours used", keys=_JTS, values=figures.machine_time),
                limit("Available", keys=(PLANT, PERIOD), values=inputs.machine_capacity),
            ),
            self._view("Crews", Unit.HOURS, measure("Hours worked", keys=_JKTS, values=figures.labour), *crew_hours),
            self._view(
                "Storage",
                Unit.SPACE,
                measure("Space used", keys=_JTS, values=figures.space, kind=MeasureKind.LEVEL),
                limit("Available", keys=(PLANT, PERIOD), values=inputs.storage, kind=MeasureKind.LEVEL),
            ),
        ]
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
            *(measure(_COST_LABELS[name], values=cost, is_plotted=False) for name, cost in figures.costs.items()),
        )
        totals = [
            replace(each, keys=(SCENARIO,), values=each.values.sum(axis=0), is_plotted=not number)
            for number, each in enumerate(by_period.measures)
        ]
        theirs = measure("Rivals' revenue", keys=(SCENARIO,), values=figures.accounts.rival_revenue, is_plotted=False)
        by_scenario = self._view("Profit by scenario", Unit.MONEY, totals[0], theirs)
        return [replace(by_scenario, measures=[*totals, *by_scenario.measures[1:]], across=SCENARIO), by_period]

    def everything(self) -> list[View]:
        return [view for schedule in SCHEDULES.values() for view in schedule(self)]

    def _view(self, label: str, unit: Unit | str, first: Measure, *others: Measure) -> View:
        words, currency = self._words, self._figures.case.settings.currency
        shown = [first, *(measure for measure in others if self._says_something(measure))]
        return View(
            words.say(label),
            words.say(unit) if isinstance(unit, str) else words.unit(unit, currency),
            [replace(measure, label=words.translate(measure.label)) for measure in shown],
        )

    def _says_something(self, measure: Measure) -> bool:
        telling = np.isfinite(measure.values) & ((measure.values != 0) | (measure.kind is MeasureKind.PRICE))
        return self._for_comparison or bool(telling.any())


SCHEDULES: dict[str, Callable[[Views], list[View]]] = {
    "prices": Views.prices,
    "sales": Views.sales,
    "production": Views.production,
    "inventory": Views.inventory,
    "workforce": Views.workforce,
    "capacity": Views.capacity,
    "financials": Views.financials,
}
