"""Production, stock, sales and staffing: the part of the model that every way of pricing shares.

Numbers in brackets are the paper's equations. A pricing block completes the model by tying down four variables:
`price`, `reach`, `rival_sales` and `revenue`. The rules that are plain limits are declared in `model.plan.limits`.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
from pyomo.core import ConcreteModel

from model.arrays import Flags, Floats, any_along
from model.case.inputs import Inputs
from model.formulation.ceilings import Ceilings, leaves_unsold
from model.formulation.components import (
    Expression,
    Terms,
    add_constraints,
    add_rows,
    add_variables,
    exists,
    previous,
    summed_over,
    total,
)
from model.formulation.limit_rows import add_limit
from model.plan.limits import LIMITS

_SMALLEST_PART_WORKER = 1e-3


@dataclass(frozen=True)
class Operations:
    """The model and its variables."""

    model: ConcreteModel
    inputs: Inputs
    ceilings: Ceilings
    price: Terms
    """[i,j,t]; with a common price the plants share a variable."""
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
    shipped: Terms
    dip: Terms
    received: Terms
    sent: Terms
    """All that enters a store other than made or bought, and all that leaves it other than sold [i,j,t,s]."""
    sold: Terms
    """By each seller [i,j,t,s]."""
    oversupply: Terms
    reach: Terms
    """What the seller's demand curve gives [i,j,t]."""
    rival_sales: Terms
    """Y [i,t]."""
    revenue: Terms
    """By scenario."""
    easing: Mapping[str, Terms] = field(default_factory=dict)
    """By parameter, variables that ease its limit. Only the search for why no plan exists has any."""

    def terms(self, schedule: str) -> Terms:
        return getattr(self, schedule)

    @property
    def own_prices(self) -> Terms:
        """[i,g,t], where a group g is all plants if they share a price, else one plant."""
        return self.price[:, :1] if self.inputs.has_common_price else self.price


def build_operations(
    inputs: Inputs, ceilings: Ceilings, model: ConcreteModel | None = None, easing: Mapping[str, Terms] | None = None
) -> Operations:
    operations = _declare(ConcreteModel() if model is None else model, inputs, ceilings, easing or {})
    for add_family in _FAMILIES:
        add_family(operations)
    for limit in LIMITS.values():
        add_limit(operations.model, limit, inputs, operations.terms, operations.easing.get(limit.parameter))
    return operations


def has_setup_choice(inputs: Inputs) -> Flags:
    """Where a set-up [i,j,t] costs or requires anything. Elsewhere it is simply on."""
    return (inputs.setup_cost > 0) | setup_restricts(inputs)


def setup_restricts(inputs: Inputs) -> Flags:
    """Where switching a set-up [i,j,t] on can break a rule."""
    return (inputs.setup_hours > 0) | any_along(inputs.line_setup_hours, 2)[..., None] | (inputs.min_batch > 0)


def has_own_price(inputs: Inputs) -> Flags:
    """Which cells [i,j,t] have a price variable: with a common price, only the first plant's."""
    marked = np.ones(inputs.min_price.shape, dtype=bool)
    marked[:, 1:] = not inputs.has_common_price
    return marked


def _has_overtime(inputs: Inputs) -> Flags:
    return (inputs.overtime_limit > 0) & (inputs.worker_range[1] > 0)


def _declare(model: ConcreteModel, inputs: Inputs, ceilings: Ceilings, easing: Mapping[str, Terms]) -> Operations:
    products, plants, levels, periods, scenarios = inputs.sizes
    crews, flows = (plants, levels, periods), ceilings.sales.shape
    fewest, most = inputs.worker_range
    choice = has_setup_choice(inputs)
    max_backlog = inputs.max_backlog[..., None].copy()
    max_backlog[:, :, -1] = 0
    is_sold, is_material = (flags[:, None, None, None] for flags in (inputs.is_sold, inputs.is_material))
    max_bought = np.where(is_material, np.inf, inputs.max_bought[..., None])
    is_lane, may_dip = inputs.max_shipped > 0, (inputs.cover > 0) & np.isfinite(inputs.shortfall_cost)
    price = add_variables(model, "price", choice.shape, where=has_own_price(inputs))
    sales = add_variables(model, "sales", flows, upper=inputs.demand[:, None], where=is_sold)  # [36]
    return Operations(
        model,
        inputs,
        ceilings,
        price=np.where(has_own_price(inputs), price, price[:, :1]),
        setup=add_variables(model, "setup", choice.shape, lower=1.0 - choice, upper=1, integer=choice),
        workers=add_variables(model, "workers", crews, lower=fewest, upper=most, integer=inputs.settings.whole_workers),
        hired=add_variables(model, "hired", crews),
        fired=add_variables(model, "fired", crews),
        make=add_variables(model, "make", inputs.sizes, where=~is_material[..., None]),
        sales=sales,
        stock=add_variables(model, "stock", flows),
        backlog=add_variables(model, "backlog", flows, upper=max_backlog, where=max_backlog > 0),
        bought=add_variables(model, "bought", flows, upper=max_bought, where=max_bought > 0),
        overtime=add_variables(model, "overtime", (*crews, scenarios), where=_has_overtime(inputs)[..., None]),
        shipped=add_variables(
            model,
            "shipped",
            (*is_lane.shape, scenarios),
            upper=ceilings.units[:, None, None, None, None],
            where=is_lane[..., None],
        ),
        dip=add_variables(model, "dip", inputs.demand.shape, upper=inputs.cover[..., None], where=may_dip[..., None]),
        received=add_variables(model, "received", flows, where=any_along(is_lane, 1)[..., None]),
        sent=add_variables(model, "sent", flows, where=leaves_unsold(inputs)[..., None]),
        sold=add_variables(model, "sold", ceilings.sold.shape, where=is_sold) if inputs.pools_demand else sales,
        oversupply=add_variables(model, "oversupply", inputs.demand.shape, where=np.isfinite(inputs.demand)),
        reach=add_variables(model, "reach", inputs.base_demand.shape),
        rival_sales=add_variables(model, "rival_sales", (products, periods)),
        revenue=add_variables(model, "revenue", (scenarios,), lower=-np.inf),
        easing=easing,
    )


def _each_scenario(o: Operations, marked: Flags) -> Flags:
    return np.broadcast_to(marked[..., None], (*marked.shape, o.inputs.sizes[-1]))


def _at_first(amounts: Floats, periods: int) -> Floats:
    """The amounts in the first period, and 0 in the rest."""
    return amounts[..., None] * (np.arange(periods) == 0)


def _price_rules(o: Operations) -> None:
    """(1 − max_cut)·previous ≤ price ≤ (1 + max_rise)·previous. The first period's rule is in the price range."""
    rules, price = o.inputs.price_rules, o.own_prices

    def add(name: str, marked: Flags, ratio: Floats, **limit: float) -> None:
        cells = np.broadcast_to((marked & (np.arange(marked.shape[1]) > 0))[:, None], price.shape)
        add_rows(o.model, name, cells, (1, price), (-ratio[:, None], previous(price)), **limit)

    add("price_held", rules.holds, rules.most, equal_to=0)
    add("price_rise", np.isfinite(rules.most) & ~rules.holds, rules.most, at_most=0)
    add("price_cut", (rules.least > 0) & ~rules.holds, rules.least, at_least=0)


def _demand_curve(o: Operations) -> None:
    """sold ≤ factor·reach [20], where a seller for the whole company sells Σ_j sales."""
    sells, reach = exists(o.sold), (-o.inputs.demand_factor[:, None], o.reach[..., None])
    add_rows(o.model, "demand_curve", sells, (1, o.sold), reach, at_most=0)
    all_plants = 1, summed_over(o.sales, 1)[:, None]
    add_rows(o.model, "pooled_sales", sells & o.inputs.pools_demand, all_plants, (-1, o.sold), equal_to=0)


def _market_size(o: Operations) -> None:
    """Σ_j sales + Y − oversupply ≤ demand [17]."""
    supply = (1, summed_over(o.sales, 1)), (1, o.rival_sales[..., None]), (-1, o.oversupply)
    add_rows(o.model, "market_size", exists(o.oversupply), *supply, at_most=o.inputs.demand)


def _stock_balance(o: Operations) -> None:
    """stock − backlog = previous (stock − backlog) + Σ_k make + bought + received − sent − sales [16]."""
    add_rows(
        o.model,
        "stock_balance",
        o.stock.shape,
        *((1, terms) for terms in (o.stock, previous(o.backlog), o.sent, o.sales)),
        *((-1, terms) for terms in (o.backlog, previous(o.stock), summed_over(o.make, 2), o.bought, o.received)),
        equal_to=_at_first(o.inputs.initial_stock, o.inputs.sizes[3])[..., None],
    )


def _receipts(o: Operations) -> None:
    """received = Σ shipped in."""
    add_rows(o.model, "receipts", exists(o.received), (1, o.received), (-1, summed_over(o.shipped, 1)), equal_to=0)


def _withdrawals(o: Operations) -> None:
    """sent = Σ shipped out + Σ recipe·make of the products that use it + in the first period, what is owed."""
    recipe = o.inputs.recipe

    def rule(i: int, j: int, t: int, s: int) -> Expression:
        users = np.flatnonzero(recipe[:, i])
        out = (-1, o.shipped[i, j, :, t, s]), (-recipe[users, i, None], o.make[users, j, :, t, s])
        return total((1, o.sent[i, j, t, s]), *out) == (0 if t else o.inputs.initial_owed.item(i, j))

    add_constraints(o.model, "withdrawals", exists(o.sent), rule)


def _only_sales_are_owed(o: Operations) -> None:
    """backlog ≤ previous backlog + sales."""
    unsold = (1, o.backlog), (-1, previous(o.backlog)), (-1, o.sales)
    owed = _at_first(o.inputs.initial_owed, o.inputs.sizes[3])[..., None]
    add_rows(o.model, "only_sales_are_owed", exists(o.backlog), *unsold, at_most=owed)


def _setup_needed(o: Operations) -> None:
    """Σ_k make ≤ ceiling·setup [29]."""
    cells = has_setup_choice(o.inputs)[..., None] & np.isfinite(o.ceilings.make)
    most = -o.ceilings.make, o.setup[..., None]
    add_rows(o.model, "setup_needed", cells, (1, summed_over(o.make, 2)), most, at_most=0)


def _smallest_batch(o: Operations) -> None:
    """Σ_k make ≥ min_batch·setup."""
    cells, least = _each_scenario(o, o.inputs.min_batch > 0), (-o.inputs.min_batch[..., None], o.setup[..., None])
    add_rows(o.model, "smallest_batch", cells, (1, summed_over(o.make, 2)), least, at_least=0)


def _workforce_balance(o: Operations) -> None:
    """workers = previous workers + hired − fired [26, 33, 34]."""
    change = (1, o.workers), (-1, previous(o.workers)), (-1, o.hired), (1, o.fired)
    initial = _at_first(o.inputs.initial_workers, o.inputs.sizes[3])
    add_rows(o.model, "workforce_balance", o.workers.shape, *change, equal_to=initial)


def _overtime_limit(o: Operations) -> None:
    """overtime ≤ hours_per_worker·workers. Where it is unlimited, the smallest possible crew can do all the work."""
    limit = o.inputs.overtime_limit[..., None]
    smallest_crew = 1 if o.inputs.settings.whole_workers else _SMALLEST_PART_WORKER
    per_worker = np.where(np.isinf(limit), o.ceilings.hours / smallest_crew, limit)
    cells = exists(o.overtime) & np.isfinite(per_worker)
    add_rows(o.model, "overtime_limit", cells, (1, o.overtime), (-per_worker, o.workers[..., None]), at_most=0)


def _firm_periods(o: Operations) -> None:
    """A decision is the same in scenarios that are alike for as far as it can see. Stock follows from the balance."""
    if not o.inputs.shares_decisions:
        return
    periods, scenarios = o.inputs.sizes[3:]
    firm, period = int(min(o.inputs.settings.firm_periods, periods)), np.arange(periods)
    lead_times = {"make": firm, "bought": firm, "shipped": firm, "overtime": firm, "sales": 0, "backlog": 0}
    for name, lead_time in lead_times.items():
        terms, first = o.terms(name), o.inputs.first_alike[np.maximum(period + 1 - lead_time, 0)]
        cells = exists(terms) & (first != np.arange(scenarios))
        add_rows(o.model, f"firm_{name}", cells, (1, terms), (-1, terms[..., period[:, None], first]), equal_to=0)


_FAMILIES = (
    _price_rules,
    _demand_curve,
    _market_size,
    _stock_balance,
    _receipts,
    _withdrawals,
    _only_sales_are_owed,
    _setup_needed,
    _smallest_batch,
    _workforce_balance,
    _overtime_limit,
    _firm_periods,
)
