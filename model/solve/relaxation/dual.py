"""The relaxation's value as a function of the multipliers: smoothed with its slopes, or exact as a bound."""

from dataclasses import dataclass, replace

import numpy as np

from model.arrays import Floats
from model.formulation.operations import has_setup_choice
from model.plan.limits import CREWS
from model.solve.plan_model import PlanModel
from model.solve.program import ABSENT
from model.solve.relaxation.calibration import EXACT, Calibration, Temperatures
from model.solve.relaxation.crews import Crews
from model.solve.relaxation.markets import Markets, SaleTerms, as_the_markets_see
from model.solve.relaxation.multipliers import Multipliers
from model.solve.relaxation.price_search import PriceSearch
from model.solve.relaxation.priced_rows import ByName, PricedRows
from model.solve.relaxation.regional_search import RegionalSearch
from model.solve.relaxation.routes import OUT_OF_REACH, Routes
from model.solve.relaxation.smoothing import soft_box, soft_plus
from model.solve.relaxation.supply import Supply
from model.solve.relaxation.weights import scenario_weights

_COSTING_ROUNDS = 8
_DEAR = OUT_OF_REACH / 1000
_BOXES_PER_MARKET, _FEWEST_BOXES, _MOST_BOXES = 600, 60, 60_000
# Boxes find the true best prices, but their number grows as a power of the prices in a market.
_MOST_BOXED_PRICES = 2
_LABOUR_DISCOUNTS = (0, 1e-5, 1e-4, 3e-4, 1e-3, 3e-3, 1e-2, 3e-2, 0.1)


@dataclass(frozen=True)
class Evaluation:
    """The smoothed value, and the blend of decisions that earns it."""

    value: float
    slopes: Multipliers
    levels: ByName
    others: Floats
    choice: Floats
    """The weight of each listed price [n,i,t]."""


@dataclass(frozen=True)
class _Priced:
    """All but the markets and the crews, at given multipliers."""

    costs: ByName
    terms: SaleTerms
    supply: Supply
    setup: Floats
    others: Floats
    value: float


class Dual:
    def __init__(self, model: PlanModel) -> None:
        self.inputs = inputs = model.inputs
        self.ceilings = model.operations.ceilings
        self.market_inputs = as_the_markets_see(inputs, model.response, self.ceilings.sold)
        self.rows = PricedRows(model)
        self.routes = Routes(inputs, self.ceilings)
        self.crews = Crews(inputs, self.ceilings)
        self._search = PriceSearch(self.market_inputs, model.response)
        self._regional_search = RegionalSearch(self.market_inputs, model.response)
        self.setup = np.where(has_setup_choice(inputs), np.nan, 1)
        """1 or 0 where the set-up is decided, else NaN. Deciding any more of them makes `bound` no bound."""
        self.setup[~self.ceilings.make.any(axis=3)] = 0
        self.calibration = Calibration(inputs, self.ceilings, self.routes, self.rows)
        self._labour = self.rows.positions(model.rows(CREWS.name))
        self._receipts, self._withdrawals = (
            self.rows.positions(model.rows(family)) for family in ("receipts", "withdrawals")
        )
        self._shipped = model.columns["shipped"]

    def start(self) -> Multipliers:
        """Labour at its wage, inputs at their cost, and nothing else scarce."""
        inputs = self.inputs
        products, plants, _, _, scenarios = inputs.sizes
        hours = np.where(inputs.working_hours > 0, inputs.working_hours, np.inf)[..., None]
        y = Multipliers(
            leaning=np.full(scenarios, 0.5),
            rent=self._with_labour(np.zeros(len(self.rows.limit)), inputs.probability * inputs.wage / hours),
            head_count=np.zeros(inputs.hire_cost.shape),
            setup_fee=np.zeros((*self.routes.is_open.shape, scenarios)),
            initial_stock=np.full((products, plants, scenarios), _DEAR),
        )
        # What is in store or arrives begins too dear. From below, costs would creep up one lane at a time.
        y.rent[self._receipts[self._receipts != ABSENT]] = _DEAR
        y = self._at_cost(y, may_rise=True)
        priced = self._priced(y, self.calibration.temperatures(EXACT))
        to_replace = np.minimum(
            priced.supply.unit_cost[:, :, :, 0].min(axis=0), self.calibration.worth[:, :, 0] * inputs.probability
        )
        rent = np.maximum(to_replace + priced.costs["stock"].sum(axis=2), 0) * (inputs.initial_stock[..., None] > 0)
        return self._at_cost(replace(y, initial_stock=rent), may_rise=True)

    def terms(self, y: Multipliers) -> SaleTerms:
        return self._priced(y, self.calibration.temperatures(EXACT)).terms

    def smoothed(self, y: Multipliers, markets: Markets, heat: Temperatures, crew_centre: Floats) -> Evaluation:
        inputs, priced = self.inputs, self._priced(y, heat)
        trade = markets.trade(priced.terms, inputs.by_seller(heat.sale), heat.price)
        drawn, served = (self._by_plant(each) for each in (trade.drawn, trade.served))
        levels, initial_stock_used = priced.supply.levels(drawn)
        staffing = self.crews.smoothed(priced.costs, y.head_count, crew_centre, heat.crew_give, heat.hour)
        levels |= {
            "price": trade.price,
            "setup": priced.setup,
            "workers": staffing.workers,
            "overtime": staffing.overtime,
        }

        slack, spent = self.rows.outcome(levels, priced.others)
        slopes = Multipliers(
            leaning=scenario_weights(inputs, y.leaning)[1](trade.revenue - spent),
            rent=slack,
            head_count=np.concatenate([inputs.initial_workers[..., None], staffing.workers[..., :-1]], axis=2)
            - staffing.workers,
            setup_fee=self.routes.at_origin(priced.setup)[..., None] - served[:-1],
            initial_stock=inputs.initial_stock[..., None] - initial_stock_used,
        )
        return Evaluation(priced.value + trade.value + staffing.value, slopes, levels, priced.others, trade.choice)

    def bound(self, y: Multipliers, make: Floats, precision: float) -> tuple[float, Floats]:
        """An upper limit on the objective of any plan, and each market's best prices at these multipliers.

        A crew that earns a little would hire without end, so each crew's hours are first discounted as far as that
        seems to pay, supposing that the markets then use twice the hours that today's `make` does.
        """
        weights, labour = scenario_weights(self.inputs, y.leaning)[0], np.append(y.rent, 0)[self._labour]
        takings = np.einsum("jkts,ik,ijkts->jk", labour, self.inputs.labour_hours, make)
        full, free = (self.rows.costs(self._with_labour(y.rent, share * labour), weights)[0] for share in (1, 0))
        discounted = {
            name: full[name] + np.multiply.outer(_LABOUR_DISCOUNTS, free[name] - full[name])
            for name in ("workers", "overtime")
        }
        estimates = self.crews.best_value(discounted) + 2 * np.multiply.outer(_LABOUR_DISCOUNTS, takings)
        cuts = np.take(_LABOUR_DISCOUNTS, np.argmin(estimates, axis=0))[..., None, None]
        y = self._at_cost(replace(y, rent=self._with_labour(y.rent, labour * (1 - cuts))))
        priced = self._priced(y, self.calibration.temperatures(EXACT))

        limits, price = self._market_limits(priced.terms, precision)
        bound = priced.value + float(limits.sum() + self.crews.best_value(priced.costs).sum())
        return bound if self.ceilings.are_proven else np.inf, price

    def _market_limits(self, terms: SaleTerms, precision: float) -> tuple[Floats, Floats]:
        inputs, tolerance = self.market_inputs, self.calibration.temperatures(precision).price
        most_boxes = min(_BOXES_PER_MARKET * tolerance.size, max(_MOST_BOXES, _FEWEST_BOXES * tolerance.size))
        if inputs.has_common_price:
            return self._search.run(terms, tolerance, most_boxes)
        limits, price = self._regional_search.run(terms, int(np.clip(-2 * np.log(precision) - 11, 1, 14)))
        if inputs.sellers > _MOST_BOXED_PRICES:
            return limits, price
        boxed, price = self._search.run(terms, tolerance, most_boxes)
        return np.minimum(limits, boxed), price

    def _by_seller(self, sources: Floats) -> Floats:
        """[source,i,j,t,s]. One seller for the whole company draws on the sources of all plants."""
        if not self.inputs.pools_demand:
            return sources
        return np.concatenate(np.split(sources, self.inputs.sizes[1], axis=2))

    def _by_plant(self, sources: Floats) -> Floats:
        if not self.inputs.pools_demand:
            return sources
        return np.concatenate(np.split(sources, self.inputs.sizes[1]), axis=2)

    def _at_cost(self, y: Multipliers, *, may_rise: bool = False) -> Multipliers:
        """With no unit that is used or shipped worth more than it costs, for any gain there counts up to its ceiling.

        Each round carries the costs one step further along the recipes and lanes.
        """
        exact, rent = self.calibration.temperatures(EXACT), np.append(y.rent, 0)
        for _ in range(_COSTING_ROUNDS if self.routes.has_outflow else 0):
            priced = self._priced(replace(y, rent=rent[:-1]), exact)
            sending = priced.supply.unit_cost.min(axis=0) + priced.costs["sent"]
            sending = np.where(sending < OUT_OF_REACH / 2, sending, 0) if may_rise else np.minimum(sending, 0)
            rent[self._withdrawals] -= sending
            shipping = self.rows.cost_of(self._shipped, rent[:-1], priced.terms.weights).min(axis=1)
            rent[self._receipts] += np.where(
                np.isfinite(shipping), shipping if may_rise else np.minimum(shipping, 0), 0
            )
        return replace(y, rent=rent[:-1])

    def _with_labour(self, rent: Floats, labour: Floats) -> Floats:
        """The rents, with these on the crews' hours [j,k,t,s]."""
        rent, is_priced = rent.copy(), self._labour != ABSENT
        rent[self._labour[is_priced]] = labour[is_priced]
        return rent

    def _priced(self, y: Multipliers, heat: Temperatures) -> _Priced:
        inputs, rows = self.inputs, self.rows
        weights = scenario_weights(inputs, y.leaning)[0]
        costs, other_costs = rows.costs(y.rent, weights)
        supply = Supply(
            inputs, self.ceilings, self.routes, costs, y.initial_stock, self.setup == 0, heat.unit, heat.give
        )
        value, others = supply.value + float(y.rent @ rows.limit), rows.most
        if others.size:
            of_others = self.calibration.of_others
            gain, others = soft_box(
                -other_costs, rows.most, of_others(heat.unit), None if heat.give is None else of_others(heat.give)
            )
            value += gain

        income = self.routes.by_origin(y.setup_fee @ np.ones(len(weights))) - costs["setup"]
        best_income, is_on = soft_plus(income, heat.setup)
        is_open = np.isnan(self.setup)
        value += float(np.where(is_open, best_income, income * self.setup).sum())

        unit_cost = self._by_seller(supply.unit_cost + costs["sales"])
        fee = self._by_seller(np.concatenate([y.setup_fee, np.zeros((1, *costs["sales"].shape))]))
        price_cost = costs["price"][:, : inputs.sellers] / (inputs.sellers if inputs.has_common_price else 1)
        terms = SaleTerms(weights, price_cost, unit_cost, fee)
        return _Priced(costs, terms, supply, np.where(is_open, is_on, self.setup), others, value)
