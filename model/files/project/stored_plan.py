"""A saved plan inside a project file: an entry of the manifest, and a CSV table for each schedule."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from datetime import datetime
from itertools import product
from typing import Any

import numpy as np

from model.arrays import Floats
from model.case.case import Case
from model.case.dimensions import Dimension
from model.case.fixed_prices import at_list_prices
from model.case.inputs import Inputs
from model.case.pins import without_pins
from model.files.project.stored_case import stored_rows
from model.files.tables.grids import CsvStyle, OutputGrid, Row, csv_bytes
from model.plan.audit.auditing import audit
from model.plan.audit.rules import OWES_UNSOLD_UNITS
from model.plan.plan import BindingLimit, Claim, Ending, Formulation, Plan
from model.plan.project import SavedPlan
from model.plan.schedules import SCHEDULES, Schedules

_COMPARED = {"at_list_prices": at_list_prices, "without_pins": without_pins}
"""The plans that a plan carries for comparison, and how their cases follow from its own."""
_CLAIMED = "claimed_"
_CLAIMED_REVENUE = "claimed_revenue"
_KEYS = {
    **{prefix + name: schedule.keys for name, schedule in SCHEDULES.items() for prefix in ("", _CLAIMED)},
    _CLAIMED_REVENUE: SCHEDULES["sales"].keys,
}
_TOLERANCE = 1e-6


def saved_entry(saved: SavedPlan) -> dict[str, Any]:
    return {"name": saved.name, "created": saved.created.isoformat(), **plan_entry(saved.plan)}


def plan_entry(plan: Plan) -> dict[str, Any]:
    limits = plan.binding_limits and [
        {"parameter": limit.parameter, "key": limit.key, "worth": limit.worth} for limit in plan.binding_limits
    ]
    return {
        "formulation": plan.formulation,
        "ending": plan.ending,
        "seconds": plan.seconds,
        "objective": plan.objective,
        "bound": plan.bound,
        "forgone_profit": plan.forgone_profit,
        "claimed_objective": plan.claim.objective if plan.claim else None,
        "binding_limits": limits,
        **{name: plan_entry(other) for name, other in _compared(plan).items()},
        "may_owe_unsold_units": plan.owes_unsold_units,
    }


def _compared(plan: Plan) -> dict[str, Plan]:
    return {name: other for name in _COMPARED if (other := getattr(plan, name))}


def packed_schedules(plan: Plan) -> dict[str, bytes]:
    """A schedule of zeros is left out."""
    arrays = plan.schedules.arrays()
    if plan.claim:
        arrays |= {_CLAIMED + name: values for name, values in plan.claim.schedules.arrays().items()}
        arrays[_CLAIMED_REVENUE] = plan.claim.revenue
    others = {name: packed_schedules(other) for name, other in _compared(plan).items()}
    return {f"{name}_{file}": data for name, files in others.items() for file, data in files.items()} | {
        f"{name}.csv": _packed_array(plan.case, _KEYS[name], values) for name, values in arrays.items() if values.any()
    }


def unpacked_plan(entry: Mapping[str, Any], case: Case, members: Mapping[str, Callable[[], bytes]]) -> Plan:
    """Raises `ValueError`, `TypeError` or `LookupError` if it is not as it was written."""
    plan = _unpacked(entry, case, members)
    others: dict[str, Any] = {}
    for name, case_of in _COMPARED.items():
        if entry.get(name):
            own = {file.removeprefix(f"{name}_"): read for file, read in members.items() if file.startswith(name)}
            others[name] = _unpacked(entry[name], case_of(case), own)
    return replace(plan, **others)


def saved_as(entry: Mapping[str, Any], plan: Plan) -> SavedPlan:
    return SavedPlan(str(entry["name"]), plan, datetime.fromisoformat(entry["created"]))


def _unpacked(entry: Mapping[str, Any], case: Case, members: Mapping[str, Callable[[], bytes]]) -> Plan:
    def array(name: str) -> Floats:
        if f"{name}.csv" not in members:
            return np.zeros(case.shape(_KEYS[name]))
        return _unpacked_array(case, _KEYS[name], members[f"{name}.csv"]())

    def schedules(prefix: str = "") -> Schedules:
        return Schedules(**{name: array(prefix + name) for name in SCHEDULES})

    def optional(name: str) -> float | None:
        return None if entry[name] is None else float(entry[name])

    claimed, limits = optional("claimed_objective"), entry["binding_limits"]
    plan = Plan(
        case=case,
        schedules=schedules(),
        objective=float(entry["objective"]),
        bound=optional("bound"),
        ending=Ending(entry["ending"]),
        seconds=float(entry["seconds"]),
        formulation=Formulation(entry["formulation"]),
        binding_limits=None
        if limits is None
        else tuple(BindingLimit(each["parameter"], tuple(each["key"]), float(each["worth"])) for each in limits),
        forgone_profit=optional("forgone_profit"),
        claim=None if claimed is None else Claim(claimed, array(_CLAIMED_REVENUE), schedules(_CLAIMED)),
    )
    if entry["may_owe_unsold_units"]:
        violations = audit(Inputs.of(case), plan.schedules).violations
        plan = replace(plan, owes_unsold_units=any(each.startswith(OWES_UNSOLD_UNITS) for each in violations))
    return plan


def fault_of(plan: Plan) -> str | None:
    """Why a plan that was read cannot be trusted, if it cannot."""
    found = audit(Inputs.of(plan.case), plan.schedules)
    for violation in found.violations:
        if not (plan.owes_unsold_units and violation.startswith(OWES_UNSOLD_UNITS)):
            return violation
    slack = _TOLERANCE * max(abs(found.objective), 1)
    if not abs(found.objective - plan.objective) <= slack:
        return f"Its objective is stored as {plan.objective:.10g}, but its figures give {found.objective:.10g}."
    if plan.bound is not None and not plan.bound >= plan.objective - slack:
        return f"Its bound ({plan.bound:.10g}) lies below its objective ({plan.objective:.10g})."
    return next(filter(None, map(fault_of, _compared(plan).values())), None)


def _packed_array(case: Case, keys: tuple[Dimension, ...], values: Floats) -> bytes:
    """The last key runs across."""
    *down, across = (case.names[key] for key in keys)
    lines = np.asarray(values, dtype=float).reshape(-1, len(across)).tolist()
    rows: list[Row] = [[*names, *line] for names, line in zip(product(*down), lines, strict=True)]
    return csv_bytes(OutputGrid([*keys[:-1], *across], rows, len(down)), CsvStyle())


def _unpacked_array(case: Case, keys: tuple[Dimension, ...], data: bytes) -> Floats:
    _, *rows = stored_rows(data)
    lines = [[float(text.replace("unlimited", "inf") or math.nan) for text in row[len(keys) - 1 :]] for row in rows]
    return np.array(lines, dtype=float).reshape(case.shape(keys))
