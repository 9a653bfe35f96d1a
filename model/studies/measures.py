"""What a study reports of each plan."""

from dataclasses import dataclass
from math import nan
from typing import Self

import numpy as np

from model.plan.plan import Plan
from model.plan.presentation.figures import figures_of, without_dust


@dataclass(frozen=True, kw_only=True)
class Measures:
    """Free of solver dust. NaN stands for a figure that there is not."""

    objective: float = nan
    gap: float = nan
    expected_profit: float = nan
    risk: float = nan
    expected_oversupply: float = nan
    expected_revenue: float = nan
    rival_revenue: float = nan
    worst_profit: float = nan
    forgone_profit: float = nan
    """Expected profit thrown away only to narrow the spread."""
    oversold: float = nan
    """The expected units of our own sales that the market cannot take."""
    revenue: tuple[float, ...] = ()
    profit: tuple[float, ...] = ()
    """These two are by scenario."""

    @classmethod
    def of(cls, plan: Plan) -> Self:
        figures = figures_of(plan)
        revenue, profit = figures.revenue.sum(axis=(0, 1, 2)), figures.profit.sum(axis=0)
        # Two linear programs agree only to about this share of the sums involved.
        money = 1e3 * float(np.abs(profit).max())

        def clean(value: float | None, scale: float = 0.0) -> float:
            return nan if value is None else float(without_dust(np.array(value), scale))

        return cls(
            objective=clean(plan.objective),
            gap=clean(plan.gap, 1e-3),
            expected_profit=clean(figures.expected(profit)),
            risk=figures.risk,
            expected_oversupply=clean(figures.expected(figures.oversupply)),
            expected_revenue=clean(figures.expected(revenue)),
            rival_revenue=clean(figures.expected(figures.rival_revenue)),
            worst_profit=clean(profit[figures.worst_scenario]),
            forgone_profit=clean(plan.forgone_profit, money),
            oversold=clean(figures.expected(np.minimum(figures.oversupply, figures.schedules.sales.sum(axis=1)))),
            revenue=tuple(without_dust(revenue).tolist()),
            profit=tuple(without_dust(profit).tolist()),
        )
