"""A job's record of plans and bounds in working units, kept in step with the supervisor's."""

import numpy as np

from model.solve.bounds import BoundMethod
from model.solve.clock import Clock
from model.solve.plan_model import PlanModel, Point
from model.solve.processes import messages
from model.solve.processes.channel import Channel
from model.solve.search.settling import filled_in, settled

# Smaller gains, as a share of the objective, are the solver's rounding.
_NOISE = 1e-9


class Scoreboard:
    def __init__(self, model: PlanModel, channel: Channel, gap: float) -> None:
        self.model, self.channel, self.gap = model, channel, gap
        self.best: Point | None = None
        """The best settled point of this job."""
        self._bounds: dict[BoundMethod, float] = {}

    def offer(self, point: Point | None) -> bool:
        """Report a settled point if it is this job's best so far."""
        if point is None or (
            self.best and point.objective <= self.best.objective + _NOISE * self.size(point.objective)
        ):
            return False
        self.best = point
        self.channel.send(messages.Found(self.model.schedules(point)))
        return True

    def prove(self, bound: float, method: BoundMethod) -> None:
        """Report a bound if it is this method's best so far: another method's better one may yet be refuted."""
        if np.isfinite(bound) and bound < self._bounds.get(method, np.inf) - _NOISE * self.size(bound):
            self._bounds[method] = bound
            self.channel.send(messages.Bounded(bound / self.model.units.money, method))

    @property
    def objective(self) -> float:
        """Of the best plan of any job."""
        shared = self.channel.standing.objective
        return max(
            -np.inf if shared is None else shared * self.model.units.money,
            self.best.objective if self.best else -np.inf,
        )

    @property
    def bound(self) -> float:
        standing = self.channel.standing
        own = [bound for method, bound in self._bounds.items() if method not in standing.refuted]
        return min([*own, np.inf if standing.bound is None else standing.bound * self.model.units.money])

    @property
    def gap_left(self) -> float:
        """Infinite until there is a plan."""
        return np.inf if np.isinf(self.objective) else (self.bound - self.objective) / self.size(self.objective)

    def size(self, objective: float) -> float:
        """What a gap is a share of: the objective, but at least 1 of the planner's money."""
        return max(abs(objective), self.model.units.money)

    def adopt_shared(self, clock: Clock) -> bool:
        """Take over another job's plan if it is better than ours."""
        schedules = self.channel.standing.schedules
        if schedules is None or (
            self.best and self.objective <= self.best.objective + 1e-7 * self.size(self.objective)
        ):
            return False
        decisions, best = self.model.decisions_of(schedules), self.best
        if best is None:
            return self.offer(filled_in(self.model, decisions, None, clock))
        return self.offer(settled(self.model, decisions, best, best.values, clock))
