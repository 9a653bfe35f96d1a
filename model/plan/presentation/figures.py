"""The figures that follow from a plan, free of solver dust, for its tables, pages and report."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from model.arrays import Flags, Floats
from model.case.axes import aligned
from model.case.case import Case
from model.case.declarations import DemandForm
from model.case.dimensions import PRODUCT, Dimension
from model.case.inputs import Inputs
from model.plan.audit.accounts import Accounts, accounts_of, costs_by_period
from model.plan.limits import Limit
from model.plan.plan import Plan
from model.plan.schedules import SCHEDULES, Schedules
from model.text.units import Unit

DUST = 1e-9
"""A value below this share of its kind's scale is 0."""
CLOSE = 1e-6
"""Figures that agree to this share are the same, as far as the solver can tell."""
_DIGITS = 12


def without_dust(values: Floats, scale: Floats | float = 0.0) -> Floats:
    """Twelve significant digits, and a plain 0 for whatever is negligible beside `scale`."""
    kept = np.where(np.abs(values) <= DUST * scale, 0.0, values)
    ordinary = np.isfinite(kept) & (np.abs(kept) > 1e-290)
    places = _DIGITS - 1 - np.floor(np.log10(np.abs(np.where(ordinary, kept, 1))))
    # Only positive powers of ten are exact as floats.
    up, down = 10 ** np.maximum(places, 0), 10 ** np.maximum(-places, 0)
    return np.where(ordinary, np.round(kept * up / down) * down / up, kept)


@dataclass(frozen=True, eq=False)
class PlanFigures:
    case: Case
    as_solved: Schedules
    booked_revenue: Floats | None = None
    """What the published formulation put in place of price × sales."""

    @cached_property
    def inputs(self) -> Inputs:
        return Inputs.of(self.case)

    @cached_property
    def _units(self) -> Floats:
        """The scale of each product's quantities [i]."""
        solved = self.as_solved
        flows = np.abs([solved.make.sum(axis=2), solved.sales, solved.stock, solved.bought]).max(axis=(0, 2, 3, 4))
        sellable = np.minimum(self.inputs.demand.max(axis=(1, 2)), self.inputs.base_demand.max(axis=(1, 2)))
        return np.maximum(flows, 1e-3 * np.maximum(sellable, flows.max()))

    @cached_property
    def schedules(self) -> Schedules:
        solved, inputs = self.as_solved, self.inputs
        workers = max(float(solved.workers.max()), 1)
        by_unit = {Unit.HOURS: max(workers * float(inputs.working_hours.max()), float(solved.overtime.max()))}
        scales: dict[str, Floats | float] = {
            name: aligned(self._units, (PRODUCT,), each.keys)
            if each.unit is Unit.UNITS
            else by_unit.get(each.unit, workers)
            for name, each in SCHEDULES.items()
        }
        scales["price"], scales["rival_price"] = 1e-3 * inputs.max_price, 0.0
        scales["rival_sales"] = solved.rival_sales.max(axis=(1, 2), keepdims=True, initial=0)
        # The audit has found every decision to be 0 or more, and set-ups and whole workers whole, to within dust.
        whole = replace(solved, setup=np.round(solved.setup))
        if inputs.settings.whole_workers:
            whole = replace(whole, workers=np.round(solved.workers))
        return Schedules(**{name: without_dust(np.maximum(v, 0), scales[name]) for name, v in whole.arrays().items()})

    @cached_property
    def accounts(self) -> Accounts:
        """With revenue as price × sales, whatever was booked."""
        return accounts_of(self.inputs, self.as_solved)

    @cached_property
    def revenue(self) -> Floats:
        """[i,j,t,s]"""
        if self.booked_revenue is not None:
            return without_dust(self.booked_revenue, 1e-3 * self.booked_revenue.max())
        return without_dust(self.schedules.price[..., None] * self.schedules.sales)

    @cached_property
    def costs(self) -> dict[str, Floats]:
        """[t,s], by the name of the cost's column in plan_financials."""
        return costs_by_period(self.inputs, self.schedules)

    @cached_property
    def profit(self) -> Floats:
        """[t,s]"""
        revenue = self.revenue.sum(axis=(0, 1))
        return without_dust(revenue - sum(self.costs.values()), revenue)

    @cached_property
    def oversupply(self) -> Floats:
        """[i,t,s]"""
        demand = np.where(np.isinf(self.inputs.demand), 0, self.inputs.demand)
        return without_dust(self.accounts.oversupply, np.maximum(demand, self._units[:, None, None]))

    def shown(self, name: str) -> Floats:
        """A schedule, with NaN for the price of a rival that does not sell, and for sales that are not known."""
        values, inputs = getattr(self.schedules, name), self.inputs
        if name == "rival_price":
            return np.where(self.rival_sells, values, np.nan)
        if name == "rival_sales" and inputs.demand_form is not DemandForm.CURVES:
            return np.where(self.rival_sells & np.isnan(inputs.rival_units), np.nan, values)
        return values

    @cached_property
    def rival_sells(self) -> Flags:
        """[i,r,t]"""
        has_price = ~np.isnan(self.inputs.rival_list_price) | (self.inputs.demand_form is DemandForm.CURVES)
        return has_price & self.inputs.is_sold[:, None, None]

    @property
    def rival_revenue(self) -> Floats:
        """[s], and NaN if the rivals' sales are not known."""
        return np.where(np.isnan(self.shown("rival_sales")).any(), np.nan, self.accounts.rival_revenue)

    @property
    def knows_rivals_sales(self) -> bool:
        return bool(self.rival_sells.any()) and not np.isnan(self.shown("rival_sales")).any()

    @property
    def has_market_size(self) -> bool:
        return bool(np.isfinite(self.inputs.demand).any())

    @property
    def has_forecast(self) -> bool:
        return self.inputs.demand_form is not DemandForm.CURVES

    @cached_property
    def forecast(self) -> Floats:
        """[i,t], for the whole company; 0 in a case with curves."""
        return self.inputs.forecast + self.inputs.plant_forecast.sum(axis=1)

    @cached_property
    def made(self) -> Floats:
        """[i,j,t,s]"""
        return self.schedules.make.sum(axis=2)

    @cached_property
    def used_in_recipes(self) -> Floats:
        """[i,j,t,s]"""
        return np.tensordot(self.inputs.recipe, self.made, axes=(0, 0))

    @cached_property
    def reach(self) -> Floats:
        """What each seller's customers would buy at the plan's prices [i,seller,t], before a scenario moves it."""
        inputs, plan = self.inputs, self.as_solved
        lowest_rival = plan.rival_price.min(axis=1, keepdims=True) if plan.rival_price.size else 0
        price = plan.price[:, : inputs.sellers]
        return np.maximum(inputs.base_demand - inputs.own_slope * price + inputs.cross_slope * lowest_rival, 0)

    @cached_property
    def demand(self) -> Floats:
        """At the plan's prices [i,seller,t,s]."""
        return np.minimum(self.reach[..., None] * self.inputs.demand_factor[:, None], self.inputs.most_sold[:, None])

    @cached_property
    def lost_sales(self) -> Floats:
        """Demand that the plan does not serve [i,seller,t,s]."""
        lost = self.demand - self.inputs.by_seller(self.schedules.sales)
        return np.where(lost > 10 * CLOSE * self._units[:, None, None, None], lost, 0)

    def used(self, resource: Limit) -> Floats:
        """By the resource's keys and the scenario."""
        return resource.counted(self.inputs, self.shown)

    def available(self, resource: Limit) -> Floats:
        """By the resource's keys. A crew's hours include the overtime that it is allowed."""
        return self.regular_hours + self.overtime_allowed if resource.supplies else resource.figure(self.inputs)

    @property
    def regular_hours(self) -> Floats:
        """[j,k,t]"""
        return self.inputs.working_hours * self.schedules.workers

    @property
    def overtime_allowed(self) -> Floats:
        """[j,k,t]"""
        workers = self.schedules.workers
        return np.where(workers > 0, self.inputs.overtime_limit, 0) * workers

    def expected(self, values: Floats) -> float:
        """The expected total of an array whose last axis is the scenario."""
        return float((values @ self.inputs.probability).sum())

    @property
    def likeliest_scenario(self) -> int:
        return int(self.inputs.probability.argmax())

    def differs_by_scenario(self, values: Floats) -> Flags:
        """Among those that can happen, for an array whose last axis is the scenario."""
        possible = values[..., self.inputs.probability > 0]
        return np.asarray(np.ptp(possible, axis=-1) > 10 * CLOSE * np.abs(possible).max(axis=-1))

    def title(self, key: Dimension, name: str) -> str:
        """A name as results show it: a product's code has its description."""
        description = self.descriptions.get(name) if key.base is PRODUCT else ""
        return f"{name} – {description}" if description and description != name else name

    def title_at(self, key: Dimension, position: int) -> str:
        return self.title(key, self.case.names[key][position])

    @cached_property
    def descriptions(self) -> dict[str, str]:
        return dict(zip(self.case.names[PRODUCT], self.case.text_values("description").tolist(), strict=True))

    @property
    def risk(self) -> float:
        return float(without_dust(np.array(self.accounts.risk), abs(self.accounts.profit).max()))

    @property
    def worst_scenario(self) -> int:
        """Among those that can happen."""
        return int(np.where(self.inputs.probability > 0, self.accounts.profit, np.inf).argmin())

    @property
    def market_share(self) -> float:
        """Of the units that we and the rivals expect to sell; NaN if theirs are not known, or nobody sells."""
        ours, theirs = self.expected(self.schedules.sales), float(self.shown("rival_sales").sum())
        return ours / (ours + theirs) if ours + theirs else np.nan


@lru_cache(maxsize=16)
def figures_of(plan: Plan) -> PlanFigures:
    return PlanFigures(plan.case, plan.schedules)


def claimed_figures(plan: Plan) -> PlanFigures:
    """The published formulation's own schedules, with the revenue that it booked."""
    if plan.claim is None:
        raise ValueError("Only a plan from the published formulation has raw schedules.")
    return PlanFigures(plan.case, plan.claim.schedules, plan.claim.revenue)
