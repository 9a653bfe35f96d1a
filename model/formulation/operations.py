"""Production, stock, sales and staffing: the part of the model that every way of pricing shares.

Numbers in brackets are the paper's equations. A pricing block completes the model by tying down three variables:
`reach`, `rival_sales` and `revenue`.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from pyomo.core import ConcreteModel

from model.arrays import Flags
from model.case.inputs import Inputs
from model.formulation.ceilings import Ceilings
from model.formulation.components import Expression, Terms, add_constraints, add_variables, total

_SMALLEST_PART_WORKER = 1e-3


@dataclass(frozen=True)
class Operations:
    """The model and its variables."""

    model: ConcreteModel
    inputs: Inputs
    ceilings: Ceilings
    setup: Terms
    workers: Terms
    hired: Terms
    fired: Terms
    make: Terms
    sales: Terms
    stock: Terms
    backlog: Terms
    bought: Terms
    overtime: Terms
    oversupply: Terms
    reach: Terms
    """What the plant's demand curve gives [i,j,t]."""
    rival_sales: Terms
    """Y [i,t]."""
    revenue: Terms
    """By scenario."""
    easing: Mapping[str, Terms] = field(default_factory=dict)
    """By parameter, variables that ease its limit. Only the search for why no plan exists has any."""

    def eased(self, parameter: str, *index: int) -> Any:
        return self.easing[parameter][index] if parameter in self.easing else None


def build_operations(
    inputs: Inputs, ceilings: Ceilings, model: ConcreteModel | None = None, easing: Mapping[str, Terms] | None = None
) -> Operations:
    operations = _declare(ConcreteModel() if model is None else model, inputs, ceilings, easing or {})
    for add_family in _FAMILIES:
        add_family(operations)
    return operations


def has_setup_choice(inputs: Inputs) -> Flags:
    """Where a set-up [i,j,t] costs money or time. Elsewhere it is simply on."""
    return (inputs.setup_cost > 0) | (inputs.setup_hours > 0)


def _has_overtime(inputs: Inputs) -> Flags:
    return (inputs.overtime_limit > 0) & (inputs.worker_range[1] > 0)


def _declare(model: ConcreteModel, inputs: Inputs, ceilings: Ceilings, easing: Mapping[str, Terms]) -> Operations:
    products, plants, levels, periods, scenarios = inputs.sizes
    crews, flows = (plants, levels, periods), ceilings.sales.shape
    fewest, most = inputs.worker_range
    choice = has_setup_choice(inputs)
    max_backlog = inputs.max_backlog[..., None].copy()
    max_backlog[:, :, -1] = 0
    max_bought = inputs.max_bought[..., None]
    return Operations(
        model,
        inputs,
        ceilings,
        setup=add_variables(model, "setup", choice.shape, lower=1.0 - choice, upper=1, integer=choice),
        workers=add_variables(model, "workers", crews, lower=fewest, upper=most, integer=inputs.settings.whole_workers),
        hired=add_variables(model, "hired", crews),
        fired=add_variables(model, "fired", crews),
        make=add_variables(model, "make", inputs.sizes),
        sales=add_variables(model, "sales", flows, upper=inputs.demand[:, None]),  # [36]
        stock=add_variables(model, "stock", flows),
        backlog=add_variables(model, "backlog", flows, upper=max_backlog, where=max_backlog > 0),
        bought=add_variables(model, "bought", flows, upper=max_bought, where=max_bought > 0),
        overtime=add_variables(model, "overtime", (*crews, scenarios), where=_has_overtime(inputs)[..., None]),
        oversupply=add_variables(model, "oversupply", inputs.demand.shape),
        reach=add_variables(model, "reach", choice.shape),
        rival_sales=add_variables(model, "rival_sales", (products, periods)),
        revenue=add_variables(model, "revenue", (scenarios,), lower=-np.inf),
        easing=easing,
    )


def _each_scenario(o: Operations, marked: Flags) -> Flags:
    return np.broadcast_to(marked[..., None], (*marked.shape, o.inputs.sizes[-1]))


def _previous(terms: Terms, i: int, j: int, t: int, s: int) -> Any:
    return terms[i, j, t - 1, s] if t else None


def _demand_curve(o: Operations) -> None:
    """sales ≤ reach [20]."""
    add_constraints(o.model, "demand_curve", o.sales.shape, lambda i, j, t, s: o.sales[i, j, t, s] <= o.reach[i, j, t])


def _market_size(o: Operations) -> None:
    """Σ_j sales + Y − oversupply ≤ demand [17]."""

    def rule(i: int, t: int, s: int) -> Expression:
        supply = total((1, o.sales[i, :, t, s]), (1, o.rival_sales[i, t]), (-1, o.oversupply[i, t, s]))
        return supply <= o.inputs.demand.item(i, t, s)

    add_constraints(o.model, "market_size", o.oversupply.shape, rule)


def _commitments(o: Operations) -> None:
    """Σ_j sales ≥ min_sales."""

    def rule(i: int, t: int, s: int) -> Expression:
        return total((1, o.sales[i, :, t, s]), (1, o.eased("min_sales", i, t, s))) >= o.inputs.min_sales.item(i, t, s)

    add_constraints(o.model, "commitment", o.inputs.min_sales > 0, rule)


def _stock_balance(o: Operations) -> None:
    """stock − backlog = previous (stock − backlog) + Σ_k make + bought − sales [16]."""
    initial_stock = o.inputs.initial_stock

    def rule(i: int, j: int, t: int, s: int) -> Expression:
        cell = i, j, t, s
        change = total(
            (1, o.stock[cell]),
            (-1, o.backlog[cell]),
            (-1, _previous(o.stock, *cell)),
            (1, _previous(o.backlog, *cell)),
            (-1, o.make[i, j, :, t, s]),
            (-1, o.bought[cell]),
            (1, o.sales[cell]),
        )
        return change == (0 if t else initial_stock.item(i, j))

    add_constraints(o.model, "stock_balance", o.stock.shape, rule)


def _minimum_stock(o: Operations) -> None:
    """stock ≥ min_stock."""

    def rule(i: int, j: int, t: int, s: int) -> Expression:
        return total((1, o.stock[i, j, t, s]), (1, o.eased("min_stock", i, j, t))) >= o.inputs.min_stock.item(i, j, t)

    add_constraints(o.model, "minimum_stock", _each_scenario(o, o.inputs.min_stock > 0), rule)


def _setup_needed(o: Operations) -> None:
    """Σ_k make ≤ ceiling·setup [29]."""

    def rule(i: int, j: int, t: int, s: int) -> Expression:
        return total((1, o.make[i, j, :, t, s]), (-o.ceilings.make.item(i, j, t, s), o.setup[i, j, t])) <= 0

    add_constraints(o.model, "setup_needed", _each_scenario(o, has_setup_choice(o.inputs)), rule)


def _production_limit(o: Operations) -> None:
    """Σ_k make ≤ max_units."""

    def rule(i: int, j: int, t: int, s: int) -> Expression:
        return total((1, o.make[i, j, :, t, s]), (-1, o.eased("max_make", i, j, t))) <= o.inputs.max_make.item(i, j, t)

    add_constraints(o.model, "production_limit", _each_scenario(o, np.isfinite(o.inputs.max_make)), rule)


def _storage(o: Operations) -> None:
    """Σ_i volume·stock ≤ storage [25]."""

    def rule(j: int, t: int, s: int) -> Expression:
        used = total((o.inputs.volume, o.stock[:, j, t, s]), (-1, o.eased("storage", j, t)))
        return used <= o.inputs.storage.item(j, t)

    add_constraints(o.model, "storage", _each_scenario(o, np.isfinite(o.inputs.storage) & o.inputs.volume.any()), rule)


def _workforce_balance(o: Operations) -> None:
    """workers = previous workers + hired − fired [26, 33, 34]."""

    def rule(j: int, k: int, t: int) -> Expression:
        previous = o.workers[j, k, t - 1] if t else o.inputs.initial_workers.item(j, k)
        return o.workers[j, k, t] == previous + o.hired[j, k, t] - o.fired[j, k, t]

    add_constraints(o.model, "workforce_balance", o.workers.shape, rule)


def _labour(o: Operations) -> None:
    """Σ_i labour_hours·make ≤ hours·workers + overtime [27]."""

    def rule(j: int, k: int, t: int, s: int) -> Expression:
        shortfall = total(
            (o.inputs.labour_hours[:, k], o.make[:, j, k, t, s]),
            (-o.inputs.working_hours[k, t], o.workers[j, k, t]),
            (-1, o.overtime[j, k, t, s]),
            (-1, o.eased("working_hours", j, k, t)),
        )
        return shortfall <= 0

    needs_labour = o.inputs.labour_hours.sum(axis=0)[:, None, None] > 0
    add_constraints(o.model, "labour", np.broadcast_to(needs_labour, o.overtime.shape), rule)


def _overtime_limit(o: Operations) -> None:
    """overtime ≤ hours_per_worker·workers. Where it is unlimited, the smallest possible crew can do all the work."""
    limit = o.inputs.overtime_limit[..., None]
    smallest_crew = 1 if o.inputs.settings.whole_workers else _SMALLEST_PART_WORKER
    per_worker = np.where(np.isinf(limit), o.ceilings.hours / smallest_crew, limit)

    def rule(j: int, k: int, t: int, s: int) -> Expression:
        return total((1, o.overtime[j, k, t, s]), (-per_worker[j, k, t, s], o.workers[j, k, t])) <= 0

    add_constraints(o.model, "overtime_limit", _each_scenario(o, _has_overtime(o.inputs)), rule)


def _machines(o: Operations) -> None:
    """Σ_i,k machine_hours·make + Σ_i setup_hours·setup ≤ the plant's machine hours [28]."""
    inputs = o.inputs

    def rule(j: int, t: int, s: int) -> Expression:
        used = total(
            (inputs.machine_hours, o.make[:, j, :, t, s]),
            (inputs.setup_hours[:, j, t], o.setup[:, j, t]),
            (-1, o.eased("machine_capacity", j, t)),
        )
        return used <= inputs.machine_capacity.item(j, t)

    in_use = inputs.setup_hours.any(axis=0) | inputs.machine_hours.any()
    add_constraints(o.model, "machines", _each_scenario(o, np.isfinite(inputs.machine_capacity) & in_use), rule)


_FAMILIES = (
    _demand_curve,
    _market_size,
    _commitments,
    _stock_balance,
    _minimum_stock,
    _setup_needed,
    _production_limit,
    _storage,
    _workforce_balance,
    _labour,
    _overtime_limit,
    _machines,
)
