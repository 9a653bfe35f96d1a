"""The exact model for SCIP, written from docs/model.md and sharing no constraint with the product.

Revenue is really bilinear here. The rivals' answer comes precomputed, as the knots of a piecewise-linear function.
"""

import math
from dataclasses import dataclass
from itertools import pairwise, product

import numpy as np
from pyscipopt import Model, quicksum

from model.case.inputs import Inputs
from model.market.response import Response


@dataclass(frozen=True)
class Reference:
    objective: float | None
    bound: float
    is_infeasible: bool


def solve_with_scip(case, *, seconds=1e6, nodes=-1, gap=1e-6):
    model = _Exact(Inputs.of(case)).model
    model.hideOutput()
    model.setParams({"limits/time": seconds, "limits/totalnodes": nodes, "limits/gap": gap})
    model.optimize()
    objective = model.getObjVal() if model.getNSols() else None
    return Reference(objective, model.getDualbound(), model.getStatus() == "infeasible")


def _cells(*sizes):
    return product(*map(range, sizes))


class _Exact:
    def __init__(self, data):
        self.model, self.data = Model(), data
        self.I, self.J, self.K, self.T, self.S = data.sizes
        self.costs = [[] for _ in range(self.S)]
        self.sales, self.make, self.stock, self.on = {}, {}, {}, {}
        self.oversupply = []
        response = Response.of(data)
        for i, t in _cells(self.I, self.T):
            self.market(i, t, response)
        for i, j in _cells(self.I, self.J):
            self.production(i, j)
        for j, k in _cells(self.J, self.K):
            self.crew(j, k)
        for j, t, s in _cells(self.J, self.T, self.S):
            self.plant(j, t, s)
        self.objective()

    def var(self, lower=0.0, upper=math.inf, kind="C"):
        return self.model.addVar(
            lb=None if lower == -math.inf else lower, ub=None if upper == math.inf else upper, vtype=kind
        )

    def require(self, constraint):
        self.model.addCons(constraint)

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

        for j in range(self.J):
            curve = (
                rival_price * data.cross_slope[i, j, t]
                + data.base_demand[i, j, t]
                - prices[j] * data.own_slope[i, j, t]
            )
            most = data.base_demand[i, j, t] + data.cross_slope[i, j, t] * knots[:, 1].max()
            deficit = data.own_slope[i, j, t] * data.max_price[i, j, t] - data.base_demand[i, j, t]
            sells = self.var(lower=float(deficit <= 0), upper=1, kind="B")
            for s in range(self.S):
                sales = self.sales[i, j, t, s] = self.var(upper=min(data.demand[i, t, s], most))
                self.require(sales <= curve + (1 - sells) * max(deficit, 0))
                self.require(sales <= sells * most)
                revenue = self.var()
                self.require(revenue == prices[j] * sales)
                self.costs[s].append(-revenue)
        for s in range(self.S):
            sold, oversupply = quicksum(self.sales[i, j, t, s] for j in range(self.J)), self.var()
            self.require(oversupply >= sold + rival_sales - data.demand[i, t, s])
            self.require(sold >= data.min_sales[i, t, s])
            self.oversupply.append(oversupply * data.probability[s])

    def production(self, i, j):
        data = self.data
        for t in range(self.T):
            self.on[i, j, t] = self.var(kind="B")
        for s in range(self.S):
            position = data.initial_stock[i, j]
            for t in range(self.T):
                on = self.on[i, j, t]
                for k in range(self.K):
                    self.make[i, j, k, t, s] = self.var()
                    self.costs[s].append(self.make[i, j, k, t, s] * data.unit_cost[i, j, k, t, s])
                made = quicksum(self.make[i, j, k, t, s] for k in range(self.K))
                stock = self.stock[i, j, t, s] = self.var(lower=data.min_stock[i, j, t])
                owed = self.var(upper=data.max_backlog[i, j, t] if t < self.T - 1 else 0)
                bought = self.var(upper=data.max_bought[i, j, t])
                self.require(stock - owed == made + bought - self.sales[i, j, t, s] + position)
                # An indicator, so that no big-M of ours is taken on trust.
                self.model.addConsIndicator(made <= 0, on, activeone=False)
                fastest = data.machine_hours[i].min()
                most = min(data.max_make[i, j, t], data.machine_capacity[j, t] / fastest if fastest else math.inf)
                if most < math.inf:
                    self.require(made <= on * most)
                self.costs[s] += [
                    on * data.setup_cost[i, j, t],
                    stock * data.holding_cost[i, j, t, s],
                    owed * data.backlog_cost[i, j, t],
                    bought * data.bought_cost[i, j, t],
                ]
                position = stock - owed

    def crew(self, j, k):
        data, before = self.data, self.data.initial_workers[j, k]
        for t in range(self.T):
            kind = "I" if data.settings.whole_workers else "C"
            workers = self.var(data.min_workers[j, k, t], data.max_workers[j, k, t], kind)
            hired, fired = self.var(), self.var()
            self.require(workers == hired - fired + before)
            for s in range(self.S):
                overtime = self.var()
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
        penalty = quicksum(self.oversupply) * data.penalty
        self.model.setObjective(mean - risk * data.settings.risk_weight - penalty, "maximize")
