"""The exact model for SCIP, written from docs/model.md and sharing no constraint with the product.

Revenue is really bilinear here. The rivals' answer comes precomputed, as the knots of a piecewise-linear function.
"""

import math
from dataclasses import dataclass
from itertools import combinations, pairwise, product

import numpy as np
from pyscipopt import Model, quicksum

from model.case.inputs import Inputs
from model.case.schema import TABLE_OF
from model.formulation.ceilings import Ceilings
from model.market.response import Response


@dataclass(frozen=True)
class Reference:
    objective: float | None
    bound: float
    is_infeasible: bool


def solve_with_scip(case, *, seconds=1e6, nodes=-1, gap=1e-6, is_helped=False):
    """In a race SCIP `is_helped`, by our ceilings on what is made and by redundant rows on revenue.

    A check of our solver must not rest on our ceilings, and the rows now and then make SCIP's LP solver fail.
    """
    model = _Exact(case, is_helped).model
    model.hideOutput()
    model.setParams({"limits/time": seconds, "limits/totalnodes": nodes, "limits/gap": gap})
    model.optimize()
    objective = model.getObjVal() if model.getNSols() else None
    return Reference(objective, model.getDualbound(), model.getStatus() == "infeasible")


def _cells(*sizes):
    return product(*map(range, sizes))


class _Exact:
    def __init__(self, case, is_helped):
        data = Inputs.of(case)
        self.model, self.data, self.case, self.is_helped = Model(), data, case, is_helped
        self.I, self.J, self.K, self.T, self.S = data.sizes
        self.costs = [[] for _ in range(self.S)]
        self.sales, self.make, self.stock, self.on = {}, {}, {}, {}
        self.price, self.owed, self.bought, self.shipped, self.overtime = {}, {}, {}, {}, {}
        self.penalties = []
        self.declare_flows()
        response = Response.of(data)
        self.most_made = np.full((self.I, self.J, self.T, self.S), math.inf)
        if is_helped and (ceilings := Ceilings.of(data, response, None)).are_proven:
            self.most_made = ceilings.make
        for i, t in _cells(self.I, self.T):
            self.market(i, t, response)
        for i, j in _cells(self.I, self.J):
            self.production(i, j)
        for j, k in _cells(self.J, self.K):
            self.crew(j, k)
        for j, t, s in _cells(self.J, self.T, self.S):
            self.plant(j, t, s)
        for i, t, s in _cells(self.I, self.T, self.S):
            self.cover(i, t, s)
        self.price_rules()
        self.firm_periods()
        self.objective()

    def declare_flows(self):
        data = self.data
        for i, j, k, t, s in _cells(*data.sizes):
            self.make[i, j, k, t, s] = self.var(upper=0 if data.is_material[i] else math.inf)
        for i, j, d, t, s in _cells(self.I, self.J, self.J, self.T, self.S):
            units = self.shipped[i, j, d, t, s] = self.var(upper=data.max_shipped[i, j, d, t] if j != d else 0)
            self.costs[s].append(units * data.shipping_cost[i, j, d, t])

    def made(self, i, j, t, s):
        return quicksum(self.make[i, j, k, t, s] for k in range(self.K))

    def curve(self, i, j, t):
        """The base demand, own slope and cross slope, from the figures as they were entered."""
        values, form = self.case.values, self.case.demand_form
        if not self.data.is_sold[i]:
            return 0, 0, 0
        if form == "curves":
            return (values(name)[i, j, t] for name in ("base_demand", "own_slope", "cross_slope"))
        forecast = values("forecast")[i, t] if form == "forecast" else values("plant_forecast")[i, j, t]
        today = min((price for price in values("rival_list_price")[i, :, t] if price > 0), default=math.inf)
        own, cross = values("own_elasticity")[i, t], values("cross_elasticity")[i, t] * (today < math.inf)
        return (
            forecast * (1 + own - cross),
            own and forecast * own / values("list_price")[i, t],
            forecast * cross / today,
        )

    def cover(self, i, t, s):
        data, following = self.data, min(t + 1, self.T - 1)
        wanted = data.cover_periods[i, t] * (data.forecast[i, following] + data.plant_forecast[i, :, following].sum())
        held = quicksum(self.stock[i, j, t, s] for j in range(self.J))
        if data.shortfall_cost[i, t] < math.inf:
            held += (dip := self.var())
            self.penalties.append(dip * data.shortfall_cost[i, t] * data.probability[s])
        self.require(held >= wanted)

    def price_rules(self):
        data = self.data
        for i, j, t in _cells(self.I, self.J, self.T):
            if t or not math.isnan(data.initial_price[i]):
                previous = self.price[i, j, t - 1] if t else data.initial_price[i]
                if data.max_rise[i, t] < math.inf:
                    self.require(self.price[i, j, t] <= previous * (1 + data.max_rise[i, t]))
                if data.max_cut[i, t] < math.inf:
                    self.require(self.price[i, j, t] >= previous * (1 - data.max_cut[i, t]))

    def firm_periods(self):
        if not (firm := int(self.data.settings.firm_periods)):
            return
        figures = [
            self.data.arrays[name]
            for name, table in TABLE_OF.items()
            if table.keys[-1:] == ("scenario",) and not table.is_list and not name.startswith("pinned_")
        ]

        def are_alike(one, other, periods):
            return all(np.array_equal(each[..., :periods, one], each[..., :periods, other]) for each in figures)

        planned, seen = (self.make, self.bought, self.overtime, self.shipped), (self.sales, self.stock, self.owed)
        for (one, other), t in product(combinations(range(self.S), 2), range(self.T)):
            for group, lead in ((planned, firm), (seen, 0)):
                for decisions in group if are_alike(one, other, max(t + 1 - lead, 0)) else ():
                    for cell in [cell for cell in decisions if cell[-2:] == (t, one)]:
                        self.require(decisions[cell] == decisions[*cell[:-1], other])

    def var(self, lower=0.0, upper=math.inf, kind="C"):
        return self.model.addVar(
            lb=None if lower == -math.inf else lower, ub=None if upper == math.inf else upper, vtype=kind
        )

    def require(self, constraint):
        self.model.addCons(constraint)

    def pin(self, quantity, figure):
        if figure < math.inf:
            self.require(quantity == figure)

    def prices(self, i, t):
        """Each plant's price, and the lowest of them."""
        data, step = self.data, self.data.settings.price_step
        low, high = data.min_price[i, :, t], data.max_price[i, :, t]
        if data.settings.pricing == "common":
            prices = [self.var(low.max(), high.min())] * self.J
            lowest = prices[0]
        else:
            prices = [self.var(low[j], high[j]) for j in range(self.J)]
            lowest, leads = self.var(low.min(), high.min()), [self.var(kind="B") for _ in prices]
            self.require(quicksum(leads) == 1)
            for price, lead in zip(prices, leads, strict=True):
                self.require(lowest <= price)
                self.require(lowest >= price - high.max() * (1 - lead))
        for price in prices if step else ():
            self.require(price == step * self.var(kind="I"))
        return prices, lowest

    def market(self, i, t, response):
        data = self.data
        prices, lowest = self.prices(i, t)
        knots = np.unique(
            np.stack([response.price[i, t], response.rival_price[i, t], response.rival_sales[i, t]], 1), axis=0
        )
        filled = [self.var(upper=1) for _ in knots[1:]]
        for earlier, later in pairwise(filled):
            is_full = self.var(kind="B")
            self.require(later <= is_full)
            self.require(is_full <= earlier)
        price, rival_price, rival_sales = (
            float(values[0]) + quicksum(float(rise) * part for rise, part in zip(np.diff(values), filled, strict=True))
            for values in knots.T
        )
        self.require(lowest == price)

        is_pooled = self.case.demand_form == "forecast"
        for plants in [range(self.J)] if is_pooled else [[j] for j in range(self.J)]:
            base, own, cross = self.curve(i, plants[0], t)
            price = prices[plants[0]]
            curve, most = rival_price * cross + base - price * own, max(base + cross * knots[:, 1].max(), 0)
            deficit = own * data.max_price[i, plants[0], t] - base
            sells = self.var(lower=float(deficit <= 0), upper=1, kind="B")
            for s in range(self.S):
                factor = data.demand_factor[i, t, s]
                for j in plants:
                    self.sales[i, j, t, s] = self.var(upper=min(data.demand[i, t, s], factor * most))
                    self.price[i, j, t] = price
                sales, revenue = self.var(upper=factor * most), self.var()
                self.require(sales == quicksum(self.sales[i, j, t, s] for j in plants))
                self.require(sales <= (curve + (1 - sells) * max(deficit, 0)) * factor)
                self.require(sales <= sells * most * factor)
                self.require(revenue == price * sales)
                if self.is_helped:
                    slack = (1 - sells) * max(deficit, 0) * data.max_price[i, plants[0], t]
                    self.require(revenue <= (price * (most - price * own) + slack) * factor)
                    self.require(revenue <= (price * curve + slack) * factor)
                self.costs[s].append(-revenue)
        for s in range(self.S):
            sold, oversupply = quicksum(self.sales[i, j, t, s] for j in range(self.J)), self.var()
            if data.demand[i, t, s] < math.inf:
                self.require(oversupply >= sold + rival_sales - data.demand[i, t, s])
            self.require(sold >= data.min_sales[i, t, s])
            self.pin(sold, data.pinned_sales[i, t, s])
            self.penalties.append(oversupply * data.probability[s] * data.penalty)

    def production(self, i, j):
        data = self.data
        for t in range(self.T):
            self.on[i, j, t] = self.var(kind="B")
        for s in range(self.S):
            position, owed_before = data.initial_stock[i, j] - data.initial_owed[i, j], data.initial_owed[i, j]
            for t in range(self.T):
                on = self.on[i, j, t]
                for k in range(self.K):
                    self.costs[s].append(self.make[i, j, k, t, s] * data.unit_cost[i, j, k, t, s])
                made = self.made(i, j, t, s)
                stock = self.stock[i, j, t, s] = self.var(lower=data.min_stock[i, j, t])
                self.require(stock <= min(data.max_stock[i, j, t], self.model.infinity()))
                owed = self.owed[i, j, t, s] = self.var(upper=data.max_backlog[i, j, t] if t < self.T - 1 else 0)
                if data.is_material[i]:
                    most_bought, cost = data.max_purchase[i, j, t, s], data.purchase_price[i, j, t, s]
                else:
                    most_bought, cost = data.max_bought[i, j, t], data.bought_cost[i, j, t]
                bought = self.bought[i, j, t, s] = self.var(upper=most_bought)
                arrived = quicksum(self.shipped[i, d, j, t, s] - self.shipped[i, j, d, t, s] for d in range(self.J))
                used = quicksum(self.made(n, j, t, s) * data.recipe[n, i] for n in range(self.I))
                self.require(stock - owed == made + bought + arrived - used - self.sales[i, j, t, s] + position)
                self.require(owed <= self.sales[i, j, t, s] + owed_before)
                self.require(made >= data.min_make[i, j, t])
                self.pin(made, data.pinned_make[i, j, t, s])
                self.pin(stock, data.pinned_stock[i, j, t, s])
                self.require(made >= on * data.min_batch[i, j, t])
                # An indicator, so that no big-M of ours is taken on trust.
                self.model.addConsIndicator(made <= 0, on, activeone=False)
                fastest = data.machine_hours[i].min()
                most = min(data.max_make[i, j, t], data.machine_capacity[j, t] / fastest if fastest else math.inf)
                if (most := min(most, self.most_made[i, j, t, s])) < math.inf:
                    self.require(made <= on * most)
                self.costs[s] += [
                    on * data.setup_cost[i, j, t],
                    stock * data.holding_cost[i, j, t, s],
                    owed * data.backlog_cost[i, j, t],
                    bought * cost,
                ]
                position, owed_before = stock - owed, owed

    def crew(self, j, k):
        data, before = self.data, self.data.initial_workers[j, k]
        for t in range(self.T):
            kind = "I" if data.settings.whole_workers else "C"
            workers = self.var(data.min_workers[j, k, t], data.max_workers[j, k, t], kind)
            hired, fired = self.var(), self.var()
            self.require(workers == hired - fired + before)
            for s in range(self.S):
                overtime = self.overtime[j, k, t, s] = self.var()
                if data.overtime_limit[j, k, t] < math.inf:
                    self.require(overtime <= workers * data.overtime_limit[j, k, t])
                else:
                    is_staffed = self.var(kind="B")
                    self.require(workers >= is_staffed * (1 if data.settings.whole_workers else 1e-6))
                    self.model.addConsIndicator(overtime <= 0, is_staffed, activeone=False)
                hours = quicksum(self.make[i, j, k, t, s] * data.labour_hours[i, k] for i in range(self.I))
                self.require(hours <= workers * data.working_hours[k, t] + overtime)
                self.costs[s] += [
                    workers * data.wage[j, k, t, s],
                    hired * data.hire_cost[j, k, t],
                    fired * data.fire_cost[j, k, t],
                    overtime * data.overtime_cost[j, k, t],
                ]
            before = workers

    def plant(self, j, t, s):
        data = self.data
        if data.storage[j, t] < math.inf:
            self.require(quicksum(self.stock[i, j, t, s] * data.volume[i] for i in range(self.I)) <= data.storage[j, t])
        if data.machine_capacity[j, t] < math.inf:
            running = quicksum(self.make[i, j, k, t, s] * data.machine_hours[i, k] for i, k in _cells(self.I, self.K))
            setting_up = quicksum(self.on[i, j, t] * data.setup_hours[i, j, t] for i in range(self.I))
            self.require(running + setting_up <= data.machine_capacity[j, t])
        for m in np.flatnonzero(data.line_capacity[j, :, t] < math.inf):
            hours = quicksum(
                self.made(i, j, t, s) * data.line_hours[i, j, m] + self.on[i, j, t] * data.line_setup_hours[i, j, m]
                for i in range(self.I)
            )
            self.require(hours <= data.line_capacity[j, m, t])

    def objective(self):
        data, chance = self.data, self.data.probability.tolist()
        profit = [self.var(lower=-math.inf) for _ in chance]
        for s, costs in enumerate(self.costs):
            self.require(profit[s] == -quicksum(costs))
        mean = quicksum(p * earned for p, earned in zip(chance, profit, strict=True))
        distance = [self.var() for _ in chance]
        risk = quicksum(p * far for p, far in zip(chance, distance, strict=True))
        if data.settings.risk_measure == "cvar":
            level = self.var(lower=-math.inf)
            for earned, far in zip(profit, distance, strict=True):
                self.require(far >= level - earned)
            risk = mean - level + risk / (1 - data.settings.cvar_level)
        else:
            for earned, far in zip(profit, distance, strict=True):
                self.require(far >= mean - earned)
                self.require(far >= earned - mean)
        self.model.setObjective(mean - risk * data.settings.risk_weight - quicksum(self.penalties), "maximize")
