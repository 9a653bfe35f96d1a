"""Every rule of the model, checked on a plan's numbers. Part of the audit."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from model.arrays import Floats
from model.case.declarations import DemandForm
from model.case.dimensions import SCENARIO, keys_of, letters_of
from model.case.inputs import Inputs
from model.case.pins import PINS
from model.case.schema import TABLE_OF
from model.case.settings import Pricing
from model.plan.audit.rival_check import best_response, rival_intercept
from model.plan.schedules import SCHEDULES, Schedules

TOLERANCE = 1e-6
"""The share of the magnitudes involved by which a rule may be missed."""
_DISTANT = 1e-3
"""How much a limit that the plan may be nowhere near counts towards those magnitudes."""

OWES_UNSOLD_UNITS = "More is owed than was sold"


@dataclass(frozen=True)
class _Rule:
    """Holds wherever `excess` is at most TOLERANCE × `scale`."""

    breach: str
    axes: str
    excess: Floats
    scale: Floats | float


@dataclass(frozen=True)
class _Scales:
    """The size of the plan's figures, so that the audit is equally strict in any units."""

    price: Floats
    """[i,j,t]"""
    units: Floats
    """[i,1,1,1]"""
    workers: Floats
    """[j,k,1]"""
    hours: Floats
    """[j,k,t,1]"""


def broken_rules(inputs: Inputs, schedules: Schedules) -> Iterator[str]:
    unreadable = [name for name, values in schedules.arrays().items() if not np.isfinite(values).all()]
    yield from (f"The schedule {name} holds a value that is not a finite number." for name in unreadable)
    if unreadable:
        return
    scales = _scales(inputs, schedules)
    for family in (_signs, _prices, _rivals, _sales, _stock, _supply, _production, _workforce, _pins, _foresight):
        for rule in family(inputs, schedules, scales):
            # Asked this way round, a NaN among the inputs fails too.
            if (broken := ~(rule.excess <= TOLERANCE * rule.scale)).any():
                worst = np.unravel_index(np.where(broken, rule.excess, -np.inf).argmax(), broken.shape)
                place = ", ".join(f"{key} {n + 1}" for key, n in zip(keys_of(rule.axes), worst, strict=True))
                others = f" and in {broken.sum() - 1} more" if broken.sum() > 1 else ""
                yield f"{rule.breach}: by {rule.excess[worst]:.6g} at {place}{others}."


def _scales(inputs: Inputs, plan: Schedules) -> _Scales:
    flows = np.abs(
        [plan.make.sum(axis=2), plan.sales, plan.stock, plan.backlog, plan.bought, plan.shipped.sum(axis=2)]
    ).max(axis=(0, 2, 3, 4))
    sellable = np.minimum(inputs.demand.max(axis=(1, 2)), inputs.base_demand.max(axis=(1, 2)))
    # A product that the plan leaves alone has only dust of its own, so it borrows a scale from the others.
    units = np.max([flows, np.minimum(sellable, flows.max()), _DISTANT * np.maximum(sellable, flows.max())], axis=0)
    units = np.maximum(units, TOLERANCE)
    workers = np.maximum(np.abs(plan.workers).max(axis=2), np.maximum(inputs.initial_workers, 1))[..., None]
    hours = inputs.working_hours * workers + (units @ inputs.labour_hours)[:, None] + np.abs(plan.overtime).max(axis=3)
    price = np.maximum(np.abs(plan.price), _DISTANT * inputs.max_price.max())
    return _Scales(price, units[:, None, None, None], workers, np.maximum(hours, _DISTANT)[..., None])


def _signs(inputs: Inputs, plan: Schedules, scales: _Scales) -> Iterator[_Rule]:
    """Prices, set-ups, workers and stock have lower limits of their own."""
    scale_of = {
        "make": scales.units[..., None],
        "shipped": scales.units[..., None],
        "dip": scales.units[:, 0],
        "overtime": scales.hours,
    }
    scale_of |= dict.fromkeys(("sales", "backlog", "bought"), scales.units)
    scale_of |= dict.fromkeys(("hired", "fired"), scales.workers)
    for name, scale in scale_of.items():
        axes = letters_of(SCHEDULES[name].keys)
        yield _Rule(f"The schedule {name} is negative", axes, -getattr(plan, name), scale)


def _prices(inputs: Inputs, plan: Schedules, scales: _Scales) -> Iterator[_Rule]:
    yield _Rule("A price is below min_price", "ijt", inputs.min_price - plan.price, scales.price)
    yield _Rule("A price is above max_price", "ijt", plan.price - inputs.max_price, scales.price)
    if inputs.settings.pricing == Pricing.COMMON:
        yield _Rule("The plants' prices differ", "it", np.ptp(plan.price, axis=1), scales.price.max(axis=1))
    previous = np.concatenate(
        [np.broadcast_to(inputs.initial_price[:, None, None], plan.price[..., :1].shape), plan.price[..., :-1]], axis=2
    )
    for breach, change, share in (
        ("rises", plan.price - previous, inputs.max_rise),
        ("falls", previous - plan.price, inputs.max_cut),
    ):
        is_free = np.isnan(previous) | np.isinf(share)[:, None]
        yield _Rule(
            f"A price {breach} too far", "ijt", np.where(is_free, 0, change - share[:, None] * previous), scales.price
        )
    if (step := inputs.settings.price_step) > 0:
        # A share of a large price could be more than a whole step, and then any price would pass.
        scale = np.clip(step / _DISTANT, TOLERANCE * scales.price, scales.price)
        yield _Rule("A price is off the price step", "ijt", abs(plan.price - step * np.round(plan.price / step)), scale)


def _rivals(inputs: Inputs, plan: Schedules, scales: _Scales) -> Iterator[_Rule]:
    intercept = rival_intercept(inputs, plan.price)
    price, sales = best_response(inputs, intercept)
    price_scale = np.maximum(price, _DISTANT * np.abs(intercept) / inputs.rival_own_slope)
    sales_scale = np.maximum(sales.sum(axis=1, keepdims=True), _DISTANT * np.abs(intercept))
    yield _Rule("A rival's price is not its best answer", "irt", abs(plan.rival_price - price), price_scale)
    yield _Rule("A rival's sales are not its best answer", "irt", abs(plan.rival_sales - sales), sales_scale)


def _sales(inputs: Inputs, plan: Schedules, scales: _Scales) -> Iterator[_Rule]:
    cheapest_rival = plan.rival_price.min(axis=1, keepdims=True) if plan.rival_price.size else 0
    intercept = (inputs.base_demand + inputs.cross_slope * cheapest_rival)[..., None]
    curve = inputs.demand_factor[:, None] * np.maximum(intercept - (inputs.own_slope * plan.price)[..., None], 0)
    curve_scale = np.maximum(scales.units, _DISTANT * intercept)
    sold = plan.sales.sum(axis=1, keepdims=True) if inputs.demand_form is DemandForm.FORECAST else plan.sales
    yield _Rule("Sales exceed the demand curve", "ijts", sold - curve, curve_scale)
    yield _Rule("Sales exceed the market's demand", "ijts", plan.sales - inputs.demand[:, None], scales.units)
    yield _Rule("Sales fall short of min_sales", "its", inputs.min_sales - plan.sales.sum(axis=1), scales.units[:, 0])


def _stock(inputs: Inputs, plan: Schedules, scales: _Scales) -> Iterator[_Rule]:
    net = plan.stock - plan.backlog
    opening = np.broadcast_to((inputs.initial_stock - inputs.initial_owed)[..., None, None], net[:, :, :1].shape)
    made = plan.make.sum(axis=2)
    used = np.einsum("in,ijts->njts", inputs.recipe, made) if inputs.recipe.any() else 0
    arrived = made + plan.bought + plan.shipped.sum(axis=1) - plan.shipped.sum(axis=2)
    imbalance = np.diff(net, axis=2, prepend=opening) - (arrived - used - plan.sales)
    yield _Rule("Stock does not balance", "ijts", abs(imbalance), scales.units)
    yield _Rule("Stock is below min_stock", "ijts", inputs.min_stock[..., None] - plan.stock, scales.units)
    yield _Rule("Stock is above max_stock", "ijts", plan.stock - inputs.max_stock[..., None], scales.units)
    yield _Rule("Backlog exceeds its limit", "ijts", plan.backlog - inputs.max_backlog[..., None], scales.units)
    yield _Rule("Backlog is left after the last period", "ijs", plan.backlog[:, :, -1], scales.units[:, 0])
    newly_owed = np.diff(
        plan.backlog, axis=2, prepend=np.broadcast_to(inputs.initial_owed[..., None, None], opening.shape)
    )
    yield _Rule(OWES_UNSOLD_UNITS, "ijts", newly_owed - plan.sales, scales.units)
    forecast = inputs.forecast + inputs.plant_forecast.sum(axis=1)
    following = np.minimum(np.arange(forecast.shape[1]) + 1, forecast.shape[1] - 1)
    held = plan.stock.sum(axis=1) + plan.dip * np.isfinite(inputs.shortfall_cost)[..., None]
    cover = inputs.cover_periods * forecast[:, following]
    yield _Rule("Stock is below its cover", "its", cover[..., None] - held, scales.units[:, 0])
    space = np.einsum("i,ijts->jts", inputs.volume, plan.stock)
    space_scale = float(inputs.volume @ scales.units.ravel())
    yield _Rule("Stock exceeds the storage", "jts", space - inputs.storage[..., None], space_scale)


def _supply(inputs: Inputs, plan: Schedules, scales: _Scales) -> Iterator[_Rule]:
    is_material = inputs.is_material[:, None, None, None]
    yield _Rule(
        "Buying in exceeds its limit", "ijts", plan.bought * ~is_material - inputs.max_bought[..., None], scales.units
    )
    yield _Rule("Purchases exceed the supply", "ijts", plan.bought - inputs.max_purchase, scales.units)
    yield _Rule(
        "Shipping exceeds its limit", "ijdts", plan.shipped - inputs.max_shipped[..., None], scales.units[..., None]
    )


def _production(inputs: Inputs, plan: Schedules, scales: _Scales) -> Iterator[_Rule]:
    made = plan.make.sum(axis=2)
    yield _Rule("A set-up is neither 0 nor 1", "ijt", np.minimum(abs(plan.setup), abs(plan.setup - 1)), 1.0)
    yield _Rule("Units are made without a set-up", "ijts", made * (plan.setup < 0.5)[..., None], scales.units)
    yield _Rule("Production exceeds its limit", "ijts", made - inputs.max_make[..., None], scales.units)
    yield _Rule(
        "Production is below its minimum", "ijts", inputs.min_make[..., None] - np.maximum(made, 0), scales.units
    )
    yield _Rule(
        "A batch is too small", "ijts", (inputs.min_batch * plan.setup)[..., None] - np.maximum(made, 0), scales.units
    )
    on_lines = np.einsum("ijm,ijts->jmts", inputs.line_hours, made)
    on_lines += np.einsum("ijm,ijt->jmt", inputs.line_setup_hours, plan.setup)[..., None]
    line_scale = (scales.units[..., 0] * inputs.line_hours + inputs.line_setup_hours).sum(axis=0)[..., None, None]
    yield _Rule("A line's time exceeds its hours", "jmts", on_lines - inputs.line_capacity[..., None], line_scale)
    setting_up = np.einsum("ijt,ijt->jt", inputs.setup_hours, plan.setup)[..., None]
    used = np.einsum("ik,ijkts->jts", inputs.machine_hours, plan.make) + setting_up
    scale = scales.units.ravel() @ inputs.machine_hours.max(axis=1) + inputs.setup_hours.sum(axis=0)[..., None]
    yield _Rule("Machine time exceeds the capacity", "jts", used - inputs.machine_capacity[..., None], scale)


def _workforce(inputs: Inputs, plan: Schedules, scales: _Scales) -> Iterator[_Rule]:
    workers = plan.workers
    change = np.diff(workers, axis=2, prepend=inputs.initial_workers[..., None])
    yield _Rule("The workforce does not balance", "jkt", abs(change - plan.hired + plan.fired), scales.workers)
    yield _Rule("The workforce is below min_workers", "jkt", inputs.min_workers - workers, scales.workers)
    yield _Rule("The workforce is above max_workers", "jkt", workers - inputs.max_workers, scales.workers)
    if inputs.settings.whole_workers:
        fraction = abs(workers - np.round(workers))
        yield _Rule("The workforce is not whole", "jkt", fraction, np.minimum(scales.workers, 1 / _DISTANT))

    worked = np.einsum("ik,ijkts->jkts", inputs.labour_hours, plan.make)
    regular = (inputs.working_hours * workers)[..., None]
    yield _Rule("Labour exceeds the crew's hours", "jkts", worked - regular - plan.overtime, scales.hours)
    # Even unlimited overtime needs somebody to work it.
    staffed = workers > (0.5 if inputs.settings.whole_workers else 0)
    allowed = np.where(staffed, inputs.overtime_limit * workers, 0)[..., None]
    yield _Rule("Overtime exceeds its limit", "jkts", plan.overtime - allowed, scales.hours)


def _pins(inputs: Inputs, plan: Schedules, scales: _Scales) -> Iterator[_Rule]:
    """A pinned price is among the price bounds."""
    for breach, axes, planned, pinned, scale in (
        ("Sales differ from their pin", "its", plan.sales.sum(axis=1), inputs.pinned_sales, scales.units[:, 0]),
        ("Production differs from its pin", "ijts", plan.make.sum(axis=2), inputs.pinned_make, scales.units),
        ("Stock differs from its pin", "ijts", plan.stock, inputs.pinned_stock, scales.units),
    ):
        yield _Rule(breach, axes, np.where(np.isinf(pinned), 0, abs(planned - pinned)), scale)


def _foresight(inputs: Inputs, plan: Schedules, scales: _Scales) -> Iterator[_Rule]:
    """Scenarios that nobody could have told apart yet have the same decisions."""
    if not (firm := inputs.settings.firm_periods):
        return
    periods, scenarios = plan.sales.shape[2:]
    figures = [
        inputs.arrays[name]
        for name, table in TABLE_OF.items()
        if SCENARIO in table.keys and not table.is_list and name not in PINS
    ]
    by_scenario = np.concatenate([values.reshape(-1, periods, scenarios) for values in figures])
    decided = {
        "make": scales.units[..., None],
        "bought": scales.units,
        "shipped": scales.units[..., None],
        "overtime": scales.hours,
    }
    observed = dict.fromkeys(("sales", "stock", "backlog"), scales.units)
    for other in range(1, scenarios):
        # Being alike carries over, so the earlier scenario that stays alike the longest stands for the rest.
        lengths = (by_scenario[..., :other] == by_scenario[..., [other]]).all(axis=0).cumprod(axis=0).sum(axis=0)
        one, alike_for = int(lengths.argmax()), lengths.max()
        for schedules, tied in ((decided, alike_for + firm), (observed, alike_for)):
            for name, scale in schedules.items():
                values = getattr(plan, name)
                excess = abs(values[..., one] - values[..., other]) * (np.arange(periods) < tied)
                breach = f"The schedule {name} tells scenario {one + 1} from {other + 1} too early"
                yield _Rule(breach, letters_of(SCHEDULES[name].keys[:-1]), excess, scale[..., 0])
