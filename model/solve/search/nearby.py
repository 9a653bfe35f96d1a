"""The model with prices free to move a little from a point, and the repricing that repeats such moves."""

from dataclasses import dataclass, replace

import numpy as np

from model.arrays import Floats, Ints
from model.formulation.nearby_prices import nearby_prices
from model.solve.clock import Clock
from model.solve.highs import Simplex, extended_basis
from model.solve.plan_model import Decisions, PlanModel, Point
from model.solve.program import Program, take
from model.solve.search.rounding import round_workers

# Closer together near today's price, where the optimum of a later step will lie.
_OFFSETS = np.array([0, -0.15, 0.15, -0.45, 0.45, -1, 1])
_LEAST_STEPS = np.array([0, 1, 1, 2, 2, 3, 3])
_ROUNDING_RADIUS = 0.04
TODAY = 0
"""The option that keeps the price."""


@dataclass(frozen=True)
class Nearby:
    model: PlanModel
    point: Point
    program: Program
    """With all set-ups and workers open."""
    options: Floats
    weights: Ints
    """The column of each option."""

    def simplex(self, program: Program) -> Simplex:
        """For a variant of the program, starting from the point."""
        is_today = np.broadcast_to(np.arange(self.options.shape[-1]) == TODAY, self.options.shape)
        if self.point.basis is None:
            return Simplex(program, np.append(self.point.values, is_today))
        # Of the further rows only those that blend each price, which come first, are equalities.
        is_slack = np.arange(len(program.row_lower) - len(self.point.basis.row_status)) >= is_today.sum()
        return Simplex(program, extended_basis(self.point.basis, is_today, is_slack))

    def decisions(self, values: Floats) -> Decisions:
        """Their prices may lie between price steps."""
        return self.model.decisions((self.options * values[self.weights]).sum(axis=-1), values)


class Repricer:
    """Sequential linear programming in the prices."""

    def __init__(self, model: PlanModel) -> None:
        self.model = model
        lowest, highest = model.inputs.price_range
        self._has_choice = bool((highest > lowest).any())
        self._turn = 0

    def options(self, price: Floats, radius: float) -> Floats:
        """Allowed prices [i,g,t,n] within `radius`, a share of the highest useful price, or within a few steps."""
        inputs = self.model.inputs
        lowest, highest = (bound[..., None] for bound in inputs.price_range)
        distance = np.maximum(radius * highest * np.abs(_OFFSETS), inputs.settings.price_step * _LEAST_STEPS)
        options = np.clip(
            inputs.on_price_step(price[..., None] + np.sign(_OFFSETS) * distance, np.round), lowest, highest
        )
        return options[:, : 1 if inputs.has_common_price else None, :, : None if self._has_choice else 1]

    def around(self, point: Point, options: Floats) -> Nearby:
        model = self.model
        sales = take(point.values, model.columns["sales"])
        block, weight = nearby_prices(model.operations, point.price, sales, options, self._leader(point.price, options))
        program = model.program.extended(block)
        return Nearby(model, point, program, options, program.columns(weight))

    def polish(self, point: Point, radius: float, tolerance: float, clock: Clock, most_steps: int = 100) -> Point:
        """Improve the prices until a step promises less than `tolerance`, a share of the objective."""
        model = self.model
        least_gain = tolerance * max(abs(point.objective), 1)
        # With a price for each plant, a step gains nothing if the wrong one of two equally cheap plants leads.
        patience = 1 if model.inputs.has_common_price else 2
        for _ in range(most_steps if self._has_choice and not model.is_vast else 0):
            if not patience or radius <= tolerance:
                break
            nearby = self.around(point, self.options(point.price, radius))
            kept = (
                point
                if model.inputs.settings.whole_workers
                else replace(model.undecided(point.price), setup=point.setup)
            )
            solution = nearby.simplex(model.fixing(nearby.program, kept)).solve(clock, is_feasible=True)
            promised = 0.0 if solution is None else solution.objective - point.objective
            if promised < least_gain / 100:
                # A gain may hide between today's price and the nearest option, but not if that is a step away.
                patience -= radius**2 < 10 * tolerance or bool(model.inputs.settings.price_step)
                radius /= 5
                continue
            assert solution is not None
            moved = model.settle_whole(nearby.decisions(solution.values), clock, point.basis)
            gained = -np.inf if moved is None else moved.objective - point.objective
            if moved is not None and gained > 0:
                went_far = (np.abs(moved.price - point.price) > 0.9 * radius * model.inputs.price_range[1]).any()
                point = moved
                if went_far and gained > max(least_gain, promised / 2):
                    continue
            patience -= promised < least_gain or (gained <= 0 and bool(model.inputs.settings.price_step))
            radius /= 4
        return point

    def with_whole_workers(self, point: Point, clock: Clock) -> Point | None:
        """The point's head counts rounded a few at a time, while prices make up for each step."""
        model, nearby = self.model, self.around(point, self.options(point.price, _ROUNDING_RADIUS))
        simplex = nearby.simplex(model.fixing(nearby.program, replace(model.undecided(point.price), setup=point.setup)))
        simplex.optimise(clock, is_feasible=True)
        if not round_workers(simplex, model.columns["workers"].ravel(), clock):
            return None
        return model.settle_whole(nearby.decisions(simplex.values()), clock, point.basis)

    def _leader(self, price: Floats, options: Floats) -> Ints:
        """The cheapest group [i,t]; those that tie take turns."""
        groups = options.shape[1]
        self._turn += 1
        is_cheapest = price[:, :groups] <= price.min(axis=1, keepdims=True) * (1 + 1e-9)
        return (is_cheapest * (1 + (np.arange(groups)[:, None] + self._turn) % groups)).argmax(axis=1)
