"""A remedy as changes to cells of the case, in the planner's words."""

import math
from collections.abc import Iterator
from decimal import ROUND_CEILING, ROUND_FLOOR, Context

import numpy as np

from model.case.axes import summed
from model.case.case import Case
from model.case.dimensions import Dimension
from model.case.inputs import Inputs
from model.case.resolution import ALL
from model.case.schema import COLUMNS, TABLE_OF
from model.plan.limits import LIMITS
from model.plan.schedules import SCHEDULES
from model.solve.feasibility.diagnosis import PROMISES, Remedy
from model.solve.outcomes import CellChange
from model.solve.units import Units
from model.text.wording import isolated

_DIGITS = 6
_MOST_PROMISES_NAMED = 3
_SENTENCES = {
    "machine_capacity": "{plant} is {amount} machine hours short in {period}{purpose}: "
    "raise its machine hours from {current} to {needed}.",
    "line_capacity": "{machine} at {plant} is {amount} hours short in {period}{purpose}: "
    "raise its hours from {current} to {needed}.",
    "max_purchase": "{plant} is {amount} units of {product} short in {period}{in_scenario}{purpose}: "
    "raise the supply from {current} to {needed}.",
    "max_shipped": "The lane from {plant} to {to_plant} carries {amount} units too few of {product} "
    "in {period}{purpose}: raise its limit from {current} to {needed}.",
    "cover_periods": "{amount} units of the stock cover of {product} in {period} cannot be met: "
    "lower the cover from {current} to {needed} periods.",
    "storage": "{plant} is {amount} units of storage space short in {period}: "
    "raise its storage from {current} to {needed}.",
    "max_make": "{plant} may make {amount} units too few of {product} in {period}{purpose}: "
    "raise the limit from {current} to {needed}.",
    "overtime_limit": "{level} at {plant} is {amount} hours short in {period}{purpose}: "
    "raise the overtime allowed from {current} to {needed} hours per worker.",
    "max_workers": "{level} at {plant} is {amount} hours short in {period}{purpose}: "
    "raise the most workers from {current} to {needed}.",
    "min_price": "Too little of {product} sells in {period} at any allowed price{purpose}: "
    "lower its lowest price at {plant} from {current} to {needed}.",
    "min_sales": "{amount} units of the committed sales of {product} in {period}{in_scenario} cannot be met: "
    "lower the commitment from {current} to {needed}.",
    "min_stock": "{amount} units of the minimum stock of {product} at {plant} in {period} cannot be met: "
    "lower it from {current} to {needed}.",
}
_FOR_ANY_LIMIT = "“{label}” cannot be kept for {place}: change it from {current} to {needed}."

Change = tuple[str, tuple[int, ...], float, float]
"""The parameter, its cell, how much is short, and the value that the cell needs."""


def cell_changes(case: Case, units: Units, remedy: Remedy, promises: Remedy | None = None) -> list[CellChange]:
    """`promises` is the remedy that only promises less, which tells what a shortage is short of."""
    inputs = Inputs.of(case)
    purpose = _purpose(case, promises) if promises else ""
    found: dict[tuple[str, tuple[str, ...]], CellChange] = {}
    changes = list(_changes(inputs, units, remedy))
    for parameter, index, amount, needed in changes:
        keys, current = TABLE_OF[parameter].keys, float(inputs.arrays[parameter][index])
        key = case.key_at(keys, index)
        if Dimension.SCENARIO in keys and _is_alike_in_all_scenarios(
            inputs, (parameter, index, amount, needed), changes
        ):
            key = (*key[:-1], ALL)
        names = {dimension.value: isolated(name) for dimension, name in zip(keys, key, strict=True)}
        scenario = names.get(Dimension.SCENARIO, ALL)
        sentence = _SENTENCES.get(parameter, _FOR_ANY_LIMIT).format(
            **names,
            label=COLUMNS[parameter].label,
            place=", ".join(name for name in names.values() if name != ALL),
            in_scenario="" if scenario == ALL else f" ({scenario})",
            purpose=purpose,
            amount=_figure(_rounded(amount, ROUND_CEILING)),
            current=_figure(current),
            needed=_figure(needed),
        )
        found[parameter, key] = CellChange(parameter, key, current, needed, sentence)
    return list(found.values())


def _changes(inputs: Inputs, units: Units, remedy: Remedy) -> Iterator[Change]:
    for parameter, amounts in remedy.amounts.items():
        for cell in np.argwhere(amounts > 0).tolist():
            index = tuple(cell)
            limit = LIMITS.get(parameter)
            unit = SCHEDULES[limit.counts[0].schedule].unit if limit and limit.figure_name else COLUMNS[parameter].unit
            amount = float(amounts[index]) / unit.factor(units.money, units.quantity)
            if parameter == "working_hours":
                yield _crew_change(inputs, index, amount, float(remedy.workers[index]))
            elif parameter in (*PROMISES, "min_price"):
                current = float(inputs.arrays[parameter][index])
                figure = float(limit.figure(inputs)[index]) if limit else current
                needed = (figure - amount) * (current / figure) if amount < figure * (1 - 1e-9) else 0
                yield parameter, index, amount, _rounded(needed, ROUND_FLOOR)
            else:
                yield parameter, index, amount, _rounded(inputs.arrays[parameter][index] + amount, ROUND_CEILING)


def _crew_change(inputs: Inputs, index: tuple[int, ...], hours: float, workers: float) -> Change:
    """Working hours are shared by all plants, so a crew's shortage is made up by overtime, or else by workers."""
    most, overtime = inputs.worker_range[1][index], inputs.overtime_limit[index]
    if most > 0:
        crew = most if math.isfinite(most) else max(math.ceil(workers), 1)
        return "overtime_limit", index, hours, _rounded(overtime + hours / crew, ROUND_CEILING)
    each = inputs.working_hours[index[1:]] + overtime
    return "max_workers", index, hours, float(max(math.ceil(hours / each - 1e-9), 1))


def _is_alike_in_all_scenarios(inputs: Inputs, change: Change, changes: list[Change]) -> bool:
    parameter, index, _, needed = change
    alike = [c for c in changes if c[0] == parameter and c[1][:-1] == index[:-1] and c[3] == needed]
    return len(alike) == len(inputs.probability) and np.ptp(inputs.arrays[parameter][index[:-1]]) == 0


def _purpose(case: Case, promises: Remedy) -> str:
    products, periods = case.names[Dimension.PRODUCT], case.names[Dimension.PERIOD]
    keys = Dimension.PRODUCT, Dimension.PERIOD
    broken = {
        COLUMNS[name].label.lower(): summed(keys, (promises.amounts[name], LIMITS[name].keys)) for name in PROMISES
    }
    parts = []
    for kind, cells in broken.items():
        named = [f"{isolated(products[i])} in {isolated(periods[t])}" for i, t in np.argwhere(cells)]
        more = len(named) - _MOST_PROMISES_NAMED
        if named:
            parts.append(f"the {kind} of {', '.join(named[:_MOST_PROMISES_NAMED])}" + (more > 0) * f" and {more} more")
    return f" to meet {' and '.join(parts)}" if parts else ""


def _rounded(value: float, direction: str) -> float:
    """To a few digits, on the side that is enough, once the solver's rounding error is dropped."""
    return float(Context(_DIGITS, rounding=direction).create_decimal(f"{value:.11g}"))


def _figure(value: float) -> str:
    return f"{value:,.12g}"
