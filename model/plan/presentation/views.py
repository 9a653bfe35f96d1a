"""Which figures each schedule shows."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from model.arrays import Floats, any_along
from model.case.axes import aligned
from model.case.declarations import ProductKind
from model.case.dimensions import MACHINE, PLANT, PRODUCT, SCENARIO, TO_PLANT, Keys, keys_of
from model.case.schema import COLUMNS
from model.plan.limits import RESOURCES, Limit
from model.plan.presentation.figures import PlanFigures
from model.plan.presentation.measures import Measure, MeasureKind, View
from model.plan.schedules import COST_LINES, SCHEDULE_PAGES, SCHEDULES
from model.text.units import Unit
from model.text.wording import Wording

SOLD, COMPONENT, MATERIAL = ProductKind.SOLD, ProductKind.COMPONENT, ProductKind.MATERIAL
LEVEL, PRICE = MeasureKind.LEVEL, MeasureKind.PRICE

_OF_KIND = {SOLD: "{figure}", COMPONENT: "Components: {figure}", MATERIAL: "Materials: {figure}"}


def of_kind(label: str, kind: ProductKind, words: Wording) -> str:
    """`label` is already in the planner's language."""
    return words.say(_OF_KIND[kind], figure=label)


class Views:
    """A method for each page, whose first view is always there. Other views and measures are left out if empty.

    A view is of one kind of product, so that cans, batches of base and kilos of resin are never added together.
    Views `for_comparison` leave nothing out, and a label means the same figure in any plan.
    """

    def __init__(self, figures: PlanFigures, words: Wording, *, for_comparison: bool = False) -> None:
        self._figures, self._words, self._for_comparison = figures, words, for_comparison
        self._plan, self._inputs = figures.schedules, figures.inputs

    def prices(self) -> list[View]:
        inputs, letters = self._inputs, "ijt"
        price, lowest, highest = self._plan.price, inputs.min_price, inputs.max_price
        if inputs.has_common_price and not self._for_comparison:
            letters, price, lowest, highest = "it", price[:, 0], lowest.max(axis=1), highest.min(axis=1)
        bounds = {"Highest allowed": highest, "Lowest allowed": lowest} if (lowest < highest).any() else {}
        view = self._view(
            "Prices",
            Unit.PRICE,
            self._measure("Our price", letters, price, kind=PRICE),
            self._measure("List price", "it", inputs.list_price, kind=PRICE, is_limit=True),
            *(self._measure(label, letters, bound, kind=PRICE, is_limit=True) for label, bound in bounds.items()),
            self._scheduled("rival_price"),
        )
        return [replace(view, one_at_first=(PRODUCT,))]

    def sales(self) -> list[View]:
        figures, measure = self._figures, self._measure
        rival_sales = figures.shown("rival_sales")
        views = [
            self._view("Sales by plant" if figures.has_forecast else "Our sales", Unit.UNITS, self._scheduled("sales")),
            self._view("Revenue", Unit.MONEY, measure("Revenue", "ijts", figures.revenue)),
            self._view("Rivals' sales", Unit.UNITS, self._scheduled("rival_sales")),
        ]
        market = self._view(
            "Sales and the market",
            Unit.UNITS,
            measure("Our sales", "its", self._plan.sales.sum(axis=1)),
            measure("Rivals' sales", "it", rival_sales.sum(axis=1)),
            measure("Market demand", "its", self._inputs.demand, is_limit=True),
            measure("Committed sales", "its", self._inputs.min_sales, is_limit=True, is_plotted=False),
            measure("Oversupply", "its", figures.oversupply, is_bad=True),
        )
        if len(market.measures) > 1:
            views.insert(1, market)
        if self._for_comparison:
            return [*views, self._against_forecast()] if figures.has_forecast else views
        if figures.has_forecast:
            views = [self._against_forecast(), *(views if self._inputs.pools_demand else views[1:])]
        return self._in_use(views)

    def production(self) -> list[View]:
        made, bought = self._figures.made, self._plan.bought
        views = [
            self._view(
                "Production",
                Unit.UNITS,
                self._measure("Made", "ijts", made, kind),
                self._scheduled("bought", kind),
                of=kind,
            )
            for kind in (SOLD, COMPONENT)
        ]
        spent = self._measure("Purchase costs", "ijts", bought * self._inputs.purchase_price, MATERIAL, apart=())
        views += [
            self._view("Purchases", Unit.UNITS, self._measure("Purchases", "ijts", bought, MATERIAL), of=MATERIAL),
            self._view("Purchase costs", Unit.MONEY, spent, of=MATERIAL),
        ]
        if self._plan.make.shape[2] > 1:
            views += self._each_kind("make", "Production by workforce level")
        return self._in_use([*views, *self._each_kind("setup")])

    def inventory(self) -> list[View]:
        inputs = self._inputs
        views = [
            self._view(
                "Closing stock",
                Unit.UNITS,
                self._scheduled("stock", kind),
                self._scheduled("backlog", kind),
                self._measure("Minimum stock", "ijt", inputs.min_stock, kind, kind=LEVEL, is_limit=True),
                self._measure("Maximum stock", "ijt", inputs.max_stock, kind, kind=LEVEL, is_limit=True),
                self._measure("Used in recipes", "ijts", self._figures.used_in_recipes, kind, is_plotted=False),
                of=kind,
            )
            for kind in ProductKind
        ]
        if self._figures.has_forecast and not self._for_comparison:
            views.insert(0, self._against_cover())
        return self._in_use(views)

    def workforce(self) -> list[View]:
        allowed = self._measure("Overtime allowed", "jkt", self._figures.overtime_allowed, is_limit=True)
        return self._in_use(
            [
                self._view("Workforce", Unit.WORKERS, *map(self._scheduled, ("workers", "hired", "fired"))),
                self._view("Overtime", Unit.HOURS, self._scheduled("overtime"), allowed),
            ]
        )

    def capacity(self) -> list[View]:
        views = [self._resource(resource) for resource in RESOURCES]
        # Where there are lines, they are what a planner looks for first.
        views.sort(key=lambda view: MACHINE not in view.keys)
        return [view for view in views if self._is_used(view)] or [self._resource(RESOURCES[0])]

    def financials(self) -> list[View]:
        figures, measure = self._figures, self._measure
        by_period = self._view(
            "Profit by period",
            Unit.MONEY,
            measure("Profit", "ts", figures.profit, is_sum=True),
            measure("Revenue", "ts", figures.revenue.sum(axis=(0, 1)), is_sum=True),
            measure("All costs", "ts", np.sum(list(figures.costs.values()), axis=0), is_sum=True),
            *(measure(line.label, "ts", figures.costs[line.name], is_plotted=False) for line in COST_LINES),
        )
        totals = [
            replace(each, keys=(SCENARIO,), values=each.values.sum(axis=0), is_plotted=not number)
            for number, each in enumerate(by_period.measures)
        ]
        label = self._words.say("Profit by scenario")
        return [replace(by_period, label=label, measures=totals, across=SCENARIO), by_period]

    def page(self, name: str) -> list[View]:
        """One of `SCHEDULE_PAGES`: its own views, and one for each further schedule of it that the plan uses."""
        own: list[View] = getattr(self, name)()
        shown = {measure.label for view in own for measure in view.measures}
        further = (
            view for schedule, each in SCHEDULES.items() if each.page == name for view in self._each_kind(schedule)
        )
        return [*own, *(view for view in further if self._is_used(view) and view.measures[0].label not in shown)]

    def everything(self) -> list[View]:
        return [view for name in SCHEDULE_PAGES for view in self.page(name)]

    def _against_forecast(self) -> View:
        figures, inputs = self._figures, self._inputs
        by_plant = inputs.sellers > 1 and not self._for_comparison

        def measure(label: str, values: Floats, **traits: Any) -> Measure:
            letters = "ijts"[: values.ndim]
            if by_plant:
                return self._measure(label, letters, values, **traits)
            return self._measure(label, letters.replace("j", ""), values.sum(axis=1), **traits)

        return self._view(
            "Sales and the forecast",
            Unit.UNITS,
            measure("Our sales", self._plan.sales),
            measure("Forecast", inputs.plant_forecast if by_plant else figures.forecast[:, None], is_limit=True),
            measure("Demand at our price", figures.demand, is_plotted=False),
            measure("Lost sales", figures.lost_sales, is_bad=True),
        )

    def _against_cover(self) -> View:
        stock, forecast = self._plan.stock.sum(axis=1), self._figures.forecast
        following = np.concatenate([forecast[:, 1:], forecast[:, -1:]], axis=1)[..., None]
        return self._view(
            "Stock and cover",
            Unit.UNITS,
            self._measure("Stock", "its", stock, kind=LEVEL),
            self._measure("Cover wanted", "it", self._inputs.cover, kind=LEVEL, is_limit=True),
            self._scheduled("dip"),
            self._measure("Cover in periods", "its", stock, kind=LEVEL, per=following, is_plotted=False),
        )

    def _resource(self, resource: Limit) -> View:
        figures = self._figures
        unit = Unit.HOURS if resource.supplies else COLUMNS[resource.parameter].unit
        limits = {"Available": figures.available(resource)}
        if resource.supplies:
            with_overtime = {"With all overtime": limits["Available"]} if figures.overtime_allowed.any() else {}
            limits = {"Regular hours": figures.regular_hours} | with_overtime
        is_level = all(SCHEDULES[term.schedule].is_level for term in resource.counts)
        traits: dict[str, Any] = {
            "kind": LEVEL if is_level else MeasureKind.FLOW,
            "apart": tuple(key for key in resource.keys if key is MACHINE),
        }
        used = self._measure("Used", resource.row_keys, figures.used(resource), **traits)
        if self._for_comparison:
            used = replace(used, label=self._words.say("{resource}: used", resource=self._words.say(resource.label)))
        others = (self._measure(name, resource.keys, v, is_limit=True, **traits) for name, v in limits.items())
        # A total would hide the one plant or line that is full.
        return replace(self._view(resource.label, unit, used, *others), one_at_first=(PLANT, MACHINE))

    def _each_kind(self, name: str, label: str = "") -> list[View]:
        schedule = SCHEDULES[name]
        return [
            self._view(label or schedule.label, schedule.unit, self._scheduled(name, kind), of=kind)
            for kind in schedule.kinds
        ]

    def _scheduled(self, name: str, of: ProductKind = SOLD) -> Measure:
        schedule, values = SCHEDULES[name], self._figures.shown(name)
        kind = PRICE if schedule.unit is Unit.PRICE else LEVEL if schedule.is_level else MeasureKind.FLOW
        measure = self._measure(schedule.label, schedule.keys, values, of, kind=kind, is_bad=schedule.is_bad)
        if TO_PLANT not in schedule.keys:
            return measure
        # Only the lanes in use, and never their sum: what one plant passes on would count twice.
        in_use = any_along(values, -2, -1)[..., None, None]
        return replace(measure, exists=measure.exists & in_use, apart=(*measure.apart, PLANT, TO_PLANT))

    def _measure(self, label: str, keys: str | Keys, values: Floats, of: ProductKind = SOLD, **traits: Any) -> Measure:
        """`keys` may be given by their letters."""
        keys = keys_of(keys) if isinstance(keys, str) else keys
        if PRODUCT in keys:
            traits["exists"] = aligned(self._figures.case.is_of_kind(of), (PRODUCT,), keys)
            traits.setdefault("apart", () if of is SOLD else (PRODUCT,))
        label = of_kind(self._words.say(label), of if self._for_comparison else SOLD, self._words)
        return Measure(label, self._figures, keys, values, **traits)

    def _view(self, label: str, unit: Unit, first: Measure, *others: Measure, of: ProductKind = SOLD) -> View:
        currency = self._figures.case.settings.currency
        return View(
            of_kind(self._words.say(label), of, self._words),
            # With no currency to name, the title says it all.
            self._words.unit(unit, currency) if currency or not unit.money_power else "",
            [first, *(measure for measure in others if self._for_comparison or measure.says_something)],
        )

    def _is_used(self, view: View) -> bool:
        return self._for_comparison or any(each.says_something for each in view.measures if not each.is_limit)

    def _in_use(self, views: Iterable[View]) -> list[View]:
        return [view for number, view in enumerate(views) if not number or self._is_used(view)]
