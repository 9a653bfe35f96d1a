"""A plan as the long tables of its files (docs/files.md)."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np
import pandas as pd

from model.arrays import Flags, Floats
from model.case.axes import aligned
from model.case.dimensions import (
    LEVEL,
    PERIOD,
    PLANT,
    PRODUCT,
    SCENARIO,
    Dimension,
    Keys,
)
from model.plan.limits import RESOURCES
from model.plan.plan import Plan
from model.plan.presentation.attention import OLD_BACKLOG_RULE
from model.plan.presentation.figures import PlanFigures, claimed_figures, figures_of, without_dust
from model.plan.presentation.worth import place_of
from model.plan.schedules import COST_LINES, SCHEDULES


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
    if figures.case.entries["shortfall_cost"]:
        measures["shortfall_penalty"] = number(figures.accounts.dip_penalty)
    if (today := plan.at_list_prices) is not None:
        measures["list_price_objective"] = number(today.objective)
        measures["list_price_profit"] = number(figures_of(today).accounts.expected_profit)
    if plan.owes_unsold_units:
        measures["warning"] = OLD_BACKLOG_RULE
    if plan.claim is not None:
        measures["claimed_objective"] = number(plan.claim.objective)
        measures["claimed_revenue"] = number(figures.expected(plan.claim.revenue))
    return pd.DataFrame({"measure": list(measures), "value": pd.Series(list(measures.values()), dtype=object)})


def _schedule_tables(figures: PlanFigures) -> dict[str, pd.DataFrame]:
    """Rows that a kind of product cannot have are left out."""
    case, inputs = figures.case, figures.inputs

    def table(keys: Keys, columns: Mapping[str, Floats], where: Flags | bool = True) -> pd.DataFrame:
        return _long({key.value: case.names[key] for key in keys}, columns, where)

    by_file: dict[str, dict[str, Floats]] = {}
    for name, schedule in SCHEDULES.items():
        by_file.setdefault(schedule.file, {})[schedule.column] = figures.shown(name)
    by_file["sales"]["revenue"] = figures.revenue
    tables = {}
    for file, columns in by_file.items():
        first = next(schedule for schedule in SCHEDULES.values() if schedule.file == file)
        where = ~np.isnan(columns[first.column]) & ((columns[first.column] != 0) | (not first.is_rare))
        if PRODUCT in first.keys:
            where &= aligned(case.is_of_kind(*first.kinds), (PRODUCT,), first.keys)
        tables[file] = table(first.keys, columns, where)

    market = {
        "demand": inputs.demand,
        "own_sales": figures.schedules.sales.sum(axis=1),
        "rival_sales": figures.shown("rival_sales").sum(axis=1)[..., None],
        "oversupply": figures.oversupply,
    }
    return tables | {
        "setups": tables["setups"].astype({"setup": int}),
        "market": table((PRODUCT, PERIOD, SCENARIO), market, inputs.is_sold[:, None, None]),
        "capacity": _capacity(figures),
        "financials": table((SCENARIO,), _financials(figures)),
    }


def _financials(figures: PlanFigures) -> dict[str, Floats]:
    costs = {line: figures.costs[line.name].sum(axis=0) for line in COST_LINES}
    return {
        "probability": figures.inputs.probability,
        "revenue": figures.revenue.sum(axis=(0, 1, 2)),
        **{line.name: cost for line, cost in costs.items() if not line.is_rare},
        "profit": figures.profit.sum(axis=0),
        "rival_revenue": figures.rival_revenue,
        **{line.name: cost for line, cost in costs.items() if line.is_rare and figures.case.entries[line.parameter]},
    }


def _capacity(figures: PlanFigures) -> pd.DataFrame:
    names = figures.case.names
    plants, periods, scenarios = figures.case.shape((PLANT, PERIOD, SCENARIO))
    labels, used, available = [], [], []
    for each in RESOURCES:
        several = [key for key in each.keys if key not in (PLANT, PERIOD)]
        own = [f"{each.resource}: {name}" for name in names[several[0]]] if several else [each.resource]
        labels += own
        used.append(figures.used(each).reshape(plants, len(own), periods, scenarios))
        available.append(figures.available(each).reshape(plants, len(own), periods, 1))
    return _long(
        {"plant": names[PLANT], "resource": labels, "period": names[PERIOD], "scenario": names[SCENARIO]},
        {"used": np.concatenate(used, axis=1), "available": np.concatenate(available, axis=1)},
    )


def _limits(plan: Plan) -> pd.DataFrame:
    limits, usual = plan.binding_limits or (), (PRODUCT, PLANT, LEVEL, PERIOD)
    places = [place_of(limit) for limit in limits]

    def text(keys: Iterable[Dimension]) -> dict[str, list[str]]:
        return {key.value: [place.get(key, "") for place in places] for key in keys}

    table = pd.DataFrame({"limit": [limit.parameter for limit in limits], **text(usual)}, dtype=object)
    others = (key for key in Dimension if key not in usual and any(key in place for place in places))
    return table.assign(worth=without_dust(np.array([limit.worth for limit in limits], dtype=float)), **text(others))


def _long(axes: Mapping[str, Sequence[str]], columns: Mapping[str, Floats], where: Flags | bool = True) -> pd.DataFrame:
    shape = tuple(len(names) for names in axes.values())
    cells = np.broadcast_to(where, shape).nonzero()
    keys = {
        heading: np.array(names, dtype=object)[positions]
        for (heading, names), positions in zip(axes.items(), cells, strict=True)
    }
    values = {heading: without_dust(np.broadcast_to(column, shape)[cells]) for heading, column in columns.items()}
    return pd.DataFrame({**keys, **values})
