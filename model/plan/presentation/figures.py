"""The figures that follow from a plan, free of solver dust, for its tables, pages and report."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from model.arrays import Floats
from model.case.case import Case
from model.case.inputs import Inputs
from model.plan.audit.accounts import Accounts, accounts_of, costs_by_period
from model.plan.plan import Plan, Schedules

DUST = 1e-9
"""A value below this share of its kind's scale is 0."""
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
        flows = np.abs([solved.make.sum(axis=2), solved.sales, solved.stock]).max(axis=(0, 2, 3, 4))
        sellable = np.minimum(self.inputs.demand.max(axis=(1, 2)), self.inputs.base_demand.max(axis=(1, 2)))
        return np.maximum(flows, 1e-3 * np.maximum(sellable, flows.max()))

    @cached_property
    def schedules(self) -> Schedules:
        solved, inputs, units = self.as_solved, self.inputs, self._units[:, None, None, None]
        workers = max(float(solved.workers.max()), 1)
        scales: dict[str, Floats | float] = {
            "price": 1e-3 * inputs.max_price,
            "rival_price": 0.0,
            "rival_sales": solved.rival_sales.max(axis=(1, 2), keepdims=True, initial=0),
            "make": units[..., None],
            "overtime": max(workers * float(inputs.working_hours.max()), float(solved.overtime.max())),
            **dict.fromkeys(("sales", "stock", "backlog", "bought"), units),
            **dict.fromkeys(("setup", "workers", "hired", "fired"), workers),
        }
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
        return without_dust(self.accounts.oversupply, np.maximum(self.inputs.demand, self._units[:, None, None]))

    @cached_property
    def machine_time(self) -> Floats:
        """[j,t,s], set-ups included."""
        setting_up = (self.inputs.setup_hours * self.schedules.setup).sum(axis=0)[..., None]
        return np.einsum("ik,ijkts->jts", self.inputs.machine_hours, self.schedules.make) + setting_up

    @cached_property
    def space(self) -> Floats:
        """[j,t,s]"""
        return np.einsum("i,ijts->jts", self.inputs.volume, self.schedules.stock)

    @cached_property
    def labour(self) -> Floats:
        """[j,k,t,s]"""
        return np.einsum("ik,ijkts->jkts", self.inputs.labour_hours, self.schedules.make)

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
    def risk(self) -> float:
        return float(without_dust(np.array(self.accounts.risk), abs(self.accounts.profit).max()))

    @property
    def worst_scenario(self) -> int:
        """Among those that can happen."""
        return int(np.where(self.inputs.probability > 0, self.accounts.profit, np.inf).argmin())

    @property
    def market_share(self) -> float:
        """Our share of the units that we and the rivals expect to sell; NaN if nobody sells."""
        ours, theirs = self.expected(self.schedules.sales), float(self.schedules.rival_sales.sum())
        return ours / (ours + theirs) if ours + theirs else np.nan


@lru_cache(maxsize=16)
def figures_of(plan: Plan) -> PlanFigures:
    return PlanFigures(plan.case, plan.schedules)


def claimed_figures(plan: Plan) -> PlanFigures:
    """The published formulation's own schedules, with the revenue that it booked."""
    if plan.claim is None:
        raise ValueError("Only a plan from the published formulation has raw schedules.")
    return PlanFigures(plan.case, plan.claim.schedules, plan.claim.revenue)
