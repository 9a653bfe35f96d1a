"""A plan as the long tables of its files (docs/files.md)."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from model.arrays import Floats
from model.case.declarations import Dimension
from model.plan.plan import Plan
from model.plan.presentation.figures import PlanFigures, claimed_figures, figures_of, without_dust
from model.plan.presentation.limits import place_of

PRODUCT, PLANT, RIVAL, LEVEL, PERIOD, SCENARIO = Dimension


def plan_tables(plan: Plan) -> dict[str, pd.DataFrame]:
    """By file stem. Keys are text, an unlimited capacity is infinity, and a figure that there is not is NaN."""
    schedules = {f"plan_{name}": table for name, table in _schedule_tables(figures_of(plan)).items()}
    return {"plan_summary": _summary(plan), **schedules, "plan_limits": _limits(plan)}


def raw_tables(plan: Plan) -> dict[str, pd.DataFrame]:
    """The published formulation's schedules before they were settled, as plan_raw_*; none for an exact plan."""
    if plan.claim is None:
        return {}
    return {f"plan_raw_{name}": table for name, table in _schedule_tables(claimed_figures(plan)).items()}


def _summary(plan: Plan) -> pd.DataFrame:
    figures = figures_of(plan)

    def number(value: float | None, scale: float = 0.0) -> float:
        return np.nan if value is None else float(without_dust(np.array(value), scale))

    measures: dict[str, str | float] = {
        "status": plan.ending.status,
        "formulation": plan.formulation.value,
        "objective": number(plan.objective),
        "bound": number(plan.bound),
        "gap": number(plan.gap, 1e-3),
        "expected_profit": number(figures.accounts.expected_profit),
        "risk": figures.risk,
        "expected_oversupply": number(figures.expected(figures.oversupply)),
        "seconds": round(plan.seconds, 3),
        "ending": plan.ending.value,
    }
    if plan.claim is not None:
        measures["claimed_objective"] = number(plan.claim.objective)
        measures["claimed_revenue"] = number(figures.expected(plan.claim.revenue))
    return pd.DataFrame({"measure": list(measures), "value": pd.Series(list(measures.values()), dtype=object)})


def _schedule_tables(figures: PlanFigures) -> dict[str, pd.DataFrame]:
    plan, inputs = figures.schedules, figures.inputs

    def table(*keys: Dimension, **columns: Floats) -> pd.DataFrame:
        return _long({key.value: figures.case.names[key] for key in keys}, columns)

    return {
        "prices": table(PRODUCT, PLANT, PERIOD, price=plan.price),
        "sales": table(PRODUCT, PLANT, PERIOD, SCENARIO, units=plan.sales, revenue=figures.revenue),
        "production": table(PRODUCT, PLANT, LEVEL, PERIOD, SCENARIO, units=plan.make),
        "inventory": table(
            PRODUCT, PLANT, PERIOD, SCENARIO, stock=plan.stock, backlog=plan.backlog, bought=plan.bought
        ),
        "setups": table(PRODUCT, PLANT, PERIOD, setup=plan.setup).astype({"setup": int}),
        "workforce": table(PLANT, LEVEL, PERIOD, workers=plan.workers, hired=plan.hired, fired=plan.fired),
        "overtime": table(PLANT, LEVEL, PERIOD, SCENARIO, hours=plan.overtime),
        "rivals": table(PRODUCT, RIVAL, PERIOD, price=plan.rival_price, units=plan.rival_sales),
        "market": table(
            *(PRODUCT, PERIOD, SCENARIO),
            demand=inputs.demand,
            own_sales=plan.sales.sum(axis=1),
            rival_sales=plan.rival_sales.sum(axis=1)[..., None],
            oversupply=figures.oversupply,
        ),
        "capacity": _capacity(figures),
        "financials": table(
            SCENARIO,
            probability=inputs.probability,
            revenue=figures.revenue.sum(axis=(0, 1, 2)),
            **{name: cost.sum(axis=0) for name, cost in figures.costs.items()},
            profit=figures.profit.sum(axis=0),
            rival_revenue=figures.accounts.rival_revenue,
        ),
    }


def _capacity(figures: PlanFigures) -> pd.DataFrame:
    """A crew's available hours include the overtime that it is allowed."""
    names, inputs = figures.case.names, figures.inputs
    resources = ("machine_hours", "storage", *(f"labour_hours: {level}" for level in names[LEVEL]))
    used = [figures.machine_time[:, None], figures.space[:, None], figures.labour]
    crews = figures.regular_hours + figures.overtime_allowed
    available = [inputs.machine_capacity[:, None], inputs.storage[:, None], crews]
    return _long(
        {"plant": names[PLANT], "resource": resources, "period": names[PERIOD], "scenario": names[SCENARIO]},
        {"used": np.concatenate(used, axis=1), "available": np.concatenate(available, axis=1)[..., None]},
    )


def _limits(plan: Plan) -> pd.DataFrame:
    limits, keys = plan.binding_limits or (), (PRODUCT, PLANT, LEVEL, PERIOD)
    text = {key.value: [place_of(limit).get(key, "") for limit in limits] for key in keys}
    table = pd.DataFrame({"limit": [limit.parameter for limit in limits], **text}, dtype=object)
    return table.assign(worth=without_dust(np.array([limit.worth for limit in limits], dtype=float)))


def _long(axes: Mapping[str, Sequence[str]], columns: Mapping[str, Floats]) -> pd.DataFrame:
    shape = tuple(len(names) for names in axes.values())
    keys = {
        heading: np.array(names, dtype=object)[positions.ravel()]
        for (heading, names), positions in zip(axes.items(), np.indices(shape), strict=True)
    }
    values = {heading: without_dust(np.broadcast_to(column, shape).ravel()) for heading, column in columns.items()}
    return pd.DataFrame({**keys, **values})
