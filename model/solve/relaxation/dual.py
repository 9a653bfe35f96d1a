"""The relaxation's value as a function of the multipliers: smoothed with its slopes, or exact as a bound."""

from dataclasses import dataclass, replace

import numpy as np

from model.arrays import Floats
from model.case.inputs import Inputs
from model.formulation.ceilings import Ceilings, useful_output
from model.formulation.operations import has_setup_choice
from model.market.response import Response
from model.solve.relaxation.crews import Crews
from model.solve.relaxation.markets import Markets, Terms
from model.solve.relaxation.multipliers import Multipliers, Range
from model.solve.relaxation.price_search import PriceSearch
from model.solve.relaxation.smoothing import soft_plus
from model.solve.relaxation.supply import OUT_OF_REACH, Routes, Supply
from model.solve.relaxation.weights import scenario_weights

_COLD = 1e-11
_LABOUR_DISCOUNTS = (0, 1e-5, 1e-4, 3e-4, 1e-3, 3e-3, 1e-2, 3e-2, 0.1)
import os
K=lambda n,d: float(os.environ.get(n,d))


@dataclass(frozen=True)
class Temperatures:
    """How much money each smoothed choice is indifferent to."""

    unit: Floats
    sale: Floats
    setup: Floats
    price: Floats
    hour: Floats
    crew_give: Floats


@dataclass(frozen=True)
class Evaluation:
    value: float
    slopes: Multipliers
    setup: Floats
    workers: Floats
    hours: Floats
    choice: Floats


class Dual:
    def __init__(self, inputs: Inputs, response: Response, charged_routes: int) -> None:
        self.inputs = inputs
        self.ceilings = Ceilings.of(inputs, response)
        self.routes = Routes(inputs, charged_routes if has_setup_choice(inputs).any() else 0)
        self.crews = Crews(inputs, self.ceilings)
        self._search = PriceSearch(inputs, response)
        self.setup = np.where(has_setup_choice(inputs), np.nan, 1)
        """1 or 0 where the set-up is decided, else NaN. Deciding any more of them makes `bound` no bound."""
        self.setup[~self.ceilings.make.any(axis=3)] = 0

        # Typical sizes set the temperatures and the scaling. They affect speed and tightness, never validity.
        volume = (self.ceilings.sales @ inputs.probability).mean(axis=2) / 2
        volume = np.maximum(volume, 0.05 * volume.mean(axis=1, keepdims=True) + 1e-3)
        outlay = inputs.unit_cost.mean(axis=(2, 3, 4)) + inputs.holding_cost.mean(axis=(2, 3))
        worth = np.maximum(sum(inputs.price_range).mean(axis=2) / 2, outlay + inputs.setup_cost.mean(axis=2) / volume)
        self._volume = volume[..., None, None]
        self._worth = np.maximum(worth, 0.1)[..., None, None]
        self._chance = np.maximum(inputs.probability, 0.05 / len(inputs.probability))

    def start(self) -> Multipliers:
        """Labour at its wage, and nothing else scarce."""
        inputs = self.inputs
        products, plants, _, periods, scenarios = inputs.sizes
        hours = np.where(inputs.working_hours > 0, inputs.working_hours, np.inf)[..., None]
        return Multipliers(
            leaning=np.full(scenarios, 0.5),
            labour=inputs.probability * inputs.wage / hours,
            head_count=np.zeros(inputs.hire_cost.shape),
            setup_fee=np.zeros((products, plants, self.routes.charged, periods, scenarios)),
            initial_stock=np.zeros((products, plants, scenarios)),
            commitment=np.zeros(inputs.demand.shape),
            **dict.fromkeys(("machines", "storage"), np.zeros((plants, periods, scenarios))),
            **dict.fromkeys(("make_limit", "min_stock", "backlog_limit", "bought_limit"), 0 * self.ceilings.sales),
        )

    def temperatures(self, heat: float) -> Temperatures:
        """Each is the share `heat` of the money at stake in the choice."""
        inputs = self.inputs
        unit = heat * self._worth * self._chance * np.ones(self.ceilings.sales.shape)
        sale = unit * self._volume
        hour = 1 / (self._curvature(inputs.labour_hours[:, None, :, None, None], unit[:, :, None], self._volume[:, :, None]) + 1e-9)
        crew_hours = np.einsum("ik,ij->jk", inputs.labour_hours, self._volume[..., 0, 0])[..., None, None] + 1e-9
        each = np.maximum(inputs.working_hours, 1e-3 * inputs.working_hours.max() + 1e-9)
        return Temperatures(
            unit=unit * K('TU',1),
            sale=sale,
            setup=sale.sum(axis=3) * K('TS',4),
            price=sale.sum(axis=(1, 3)) * K('TP',1),
            hour=hour * crew_hours,
            crew_give=K('TC',.1) / (hour.sum(axis=3) * each**2),
        )

    def ranges(self, heat: Temperatures) -> dict[str, Range]:
        inputs, routes = self.inputs, self.routes

        def where(is_free: np.typing.ArrayLike, curvature: Floats) -> Range:
            return Range(np.where(is_free, OUT_OF_REACH / 10, 0), curvature)

        def is_limit(limit: Floats) -> np.typing.ArrayLike:
            return ((limit > 0) & np.isfinite(limit))[..., None]

        per_unit = self._volume / heat.unit
        is_open = np.isnan(self.setup)
        pays_fee = (is_open[:, :, routes.origin] & ~routes.is_closed)[:, :, : routes.charged, :, None]
        is_capped = (self.ceilings.make < useful_output(inputs, self.ceilings.sales)) & (self.setup != 0)[..., None]
        is_capped &= is_open[..., None] | np.isfinite(inputs.max_make)[..., None]
        machine_use = inputs.machine_hours.mean(axis=1) + inputs.setup_hours.mean(axis=(1, 2)) / self._volume.mean(axis=(1, 2, 3))
        by_product = (-1, 1, 1, 1)
        needs_labour = inputs.labour_hours.any(axis=0)[:, None, None]
        labour = self._curvature(inputs.labour_hours[:, None, :, None, None], heat.unit[:, :, None], self._volume[:, :, None])
        return {
            "leaning": Range(1.0 * (inputs.settings.risk_weight > 0), K('CL',.1) * inputs.settings.risk_weight**2 * self._chance**2 * (self._worth**2 * per_unit).sum(axis=(0, 1, 2))),
            "labour": where(needs_labour, K('CR',1) * labour),
            "head_count": Range(inputs.hire_cost, K('CH',4) * heat.crew_give, -inputs.fire_cost),
            "machines": where(np.isfinite(inputs.machine_capacity)[..., None], K('CM',1) * self._curvature(machine_use.reshape(by_product), heat.unit, self._volume)),
            "storage": where(np.isfinite(inputs.storage)[..., None], K('CM',1) * self._curvature(inputs.volume.reshape(by_product), heat.unit, self._volume)),
            "setup_fee": Range(np.where(pays_fee, np.inf, 0), K('CV',1) / heat.sale[:, :, None]),
            "make_limit": where(is_capped, per_unit + self.ceilings.make**2 / heat.setup[..., None] * is_open[..., None]),
            "min_stock": where(inputs.min_stock[..., None] > 0, per_unit),
            "backlog_limit": where(is_limit(inputs.max_backlog), per_unit),
            "bought_limit": where(is_limit(inputs.max_bought), per_unit),
            "initial_stock": where(inputs.initial_stock[..., None] > 0, per_unit.mean(axis=2)),
            "commitment": where(inputs.min_sales > 0, per_unit.sum(axis=1)),
        }

    def terms(self, y: Multipliers) -> Terms:
        return self._priced(y, self.temperatures(_COLD))[0]

    def smoothed(self, y: Multipliers, markets: Markets, heat: Temperatures, crew_centre: Floats) -> Evaluation:
        inputs = self.inputs
        terms, supply, value, setup = self._priced(y, heat)
        trade = markets.trade(terms, heat.sale, heat.price)
        flows = supply.flows(trade.drawn)
        staffing = self.crews.smoothed(y, terms.weights, crew_centre, heat.crew_give, heat.hour)

        profit = (
            trade.revenue
            - np.einsum("ijkts,ijkts->s", inputs.unit_cost, flows.make)
            - np.einsum("ijts,ijts->s", inputs.holding_cost, flows.stock)
            - np.einsum("ijt,ijts->s", inputs.backlog_cost, flows.backlog)
            - np.einsum("ijt,ijts->s", inputs.bought_cost, flows.bought)
            - np.einsum("jkts,jkt->s", inputs.wage, staffing.workers)
            - np.einsum("jkt,jkts->s", inputs.overtime_cost, staffing.overtime)
        )
        hours = np.einsum("ik,ijkts->jkts", inputs.labour_hours, flows.make)
        machine_time = np.einsum("ik,ijkts->jts", inputs.machine_hours, flows.make)
        slopes = Multipliers(
            leaning=scenario_weights(inputs, y.leaning)[1](profit),
            labour=(inputs.working_hours * staffing.workers)[..., None] + staffing.overtime - hours,
            head_count=-np.diff(staffing.workers, prepend=inputs.initial_workers[..., None]),
            machines=(inputs.machine_capacity - (inputs.setup_hours * setup).sum(axis=0))[..., None] - machine_time,
            storage=inputs.storage[..., None] - np.einsum("i,ijts->jts", inputs.volume, flows.stock),
            setup_fee=setup[:, :, self.routes.origin[: self.routes.charged], None] - trade.served[:, :, :-1],
            make_limit=self.ceilings.make * setup[..., None] - flows.make.sum(axis=2),
            min_stock=flows.stock - inputs.min_stock[..., None],
            backlog_limit=inputs.max_backlog[..., None] - flows.backlog,
            bought_limit=inputs.max_bought[..., None] - flows.bought,
            initial_stock=inputs.initial_stock[..., None] - flows.initial_stock_sold,
            commitment=trade.drawn.sum(axis=(1, 2)) - inputs.min_sales,
        )
        return Evaluation(value + trade.value + staffing.value, slopes, setup, staffing.workers, hours, trade.choice)

    def bound(self, y: Multipliers, hours: Floats, precision: float, most_boxes: int) -> tuple[float, Floats]:
        """An upper limit on the objective of any plan, and each market's best prices at these multipliers.

        A crew that earns a little would hire without end, so each crew's hours are first discounted as far as that
        seems to pay, supposing that the markets then use twice today's `hours`.
        """
        weights = scenario_weights(self.inputs, y.leaning)[0]
        takings = (y.labour * hours).sum(axis=(2, 3))
        estimates = [self.crews.best_value(y.labour * (1 - cut), weights) + 2 * cut * takings for cut in _LABOUR_DISCOUNTS]
        y = replace(y, labour=y.labour * (1 - np.take(_LABOUR_DISCOUNTS, np.argmin(estimates, axis=0)))[..., None, None])

        terms, _, value, _ = self._priced(y, self.temperatures(_COLD))
        limits, price = self._search.run(terms, self.temperatures(precision).price, most_boxes)
        return value + float(limits.sum() + self.crews.best_value(y.labour, weights).sum()), price

    def _priced(self, y: Multipliers, heat: Temperatures) -> tuple[Terms, Supply, float, Floats]:
        """The markets' terms, the supply behind them, the value of all but markets and crews, and the set-ups."""
        inputs = self.inputs
        weights = scenario_weights(inputs, y.leaning)[0]
        supply = Supply(inputs, self.routes, y, weights, self.setup == 0, heat.unit)

        income = self.routes.by_origin(y.setup_fee) + y.make_limit * self.ceilings.make
        gain = income.sum(axis=3) - inputs.setup_cost - inputs.setup_hours * y.machines.sum(axis=2)
        best_gain, is_on = soft_plus(gain, heat.setup)
        is_open = np.isnan(self.setup)
        value = supply.value + float(np.where(is_open, best_gain, gain * self.setup).sum())

        limits = (
            (y.machines, inputs.machine_capacity),
            (y.storage, inputs.storage),
            (y.backlog_limit, inputs.max_backlog),
            (y.bought_limit, inputs.max_bought),
            (y.min_stock, -inputs.min_stock),
        )
        value += sum(float((np.where(np.isinf(limit), 0, limit).ravel() @ rent.reshape(limit.size, -1)).sum()) for rent, limit in limits)
        value -= float((y.commitment * inputs.min_sales).sum())
        fee = np.concatenate([y.setup_fee, np.zeros_like(y.min_stock)[:, :, None]], axis=2)
        return Terms(weights, y.commitment, supply.unit_cost, fee), supply, value, np.where(is_open, is_on, self.setup)

    @staticmethod
    def _curvature(use: Floats, unit_temperature: Floats, volume: Floats) -> Floats:
        """Of the bound in the price of a resource, of which each unit takes `use`; summed over the products."""
        return (use**2 * volume / unit_temperature).sum(axis=0)
