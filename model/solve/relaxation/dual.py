"""The relaxation's value as a function of the multipliers: smoothed with its slopes, or exact as a bound."""

from dataclasses import dataclass, replace

import numpy as np

from model.arrays import Floats
from model.case.inputs import Inputs
from model.formulation.ceilings import Ceilings
from model.formulation.operations import has_setup_choice
from model.market.response import Response
from model.solve.relaxation.calibration import Calibration, Temperatures
from model.solve.relaxation.crews import Crews
from model.solve.relaxation.markets import Markets, Terms
from model.solve.relaxation.multipliers import Multipliers
from model.solve.relaxation.price_search import PriceSearch
from model.solve.relaxation.smoothing import soft_plus
from model.solve.relaxation.supply import Routes, Supply
from model.solve.relaxation.weights import scenario_weights

_COLD = 1e-11
_LABOUR_DISCOUNTS = (0, 1e-5, 1e-4, 3e-4, 1e-3, 3e-3, 1e-2, 3e-2, 0.1)


@dataclass(frozen=True)
class Evaluation:
    """The smoothed value, and the blend of decisions that earns it."""

    value: float
    slopes: Multipliers
    setup: Floats
    workers: Floats
    hours: Floats
    """Worked by each crew [j,k,t,s]."""
    choice: Floats
    """The weight of each listed price [n,i,t]."""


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
        self.calibration = Calibration(inputs, self.ceilings, self.routes)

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

    def terms(self, y: Multipliers) -> Terms:
        return self._priced(y, self.calibration.temperatures(_COLD))[0]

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
        estimates = [
            self.crews.best_value(y.labour * (1 - cut), weights) + 2 * cut * takings for cut in _LABOUR_DISCOUNTS
        ]
        y = replace(
            y, labour=y.labour * (1 - np.take(_LABOUR_DISCOUNTS, np.argmin(estimates, axis=0)))[..., None, None]
        )

        terms, _, value, _ = self._priced(y, self.calibration.temperatures(_COLD))
        limits, price = self._search.run(terms, self.calibration.temperatures(precision).price, most_boxes)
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
        for rent, limit in limits:
            # An unlimited limit has no rent.
            value += float((np.where(np.isinf(limit), 0, limit).ravel() @ rent.reshape(limit.size, -1)).sum())
        value -= float((y.commitment * inputs.min_sales).sum())
        fee = np.concatenate([y.setup_fee, np.zeros_like(y.min_stock)[:, :, None]], axis=2)
        return Terms(weights, y.commitment, supply.unit_cost, fee), supply, value, np.where(is_open, is_on, self.setup)
