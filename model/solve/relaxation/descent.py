"""Minimises the smoothed relaxation in rounds, cooling it and renewing each market's list of prices as it goes."""

import numpy as np
from scipy.optimize import Bounds, minimize

from model.arrays import Floats
from model.case.inputs import Inputs
from model.market.response import Response
from model.solve.clock import Clock
from model.solve.relaxation.dual import Dual, K
from model.solve.relaxation.markets import Markets
from model.solve.relaxation.multipliers import Packing

_LISTED_PRICES = int(K('NP',6))


class Descent:
    def __init__(self, inputs: Inputs, response: Response, charged_routes: int) -> None:
        self.dual = Dual(inputs, response, charged_routes)
        self._inputs, self._response = inputs, response
        self.multipliers = self.dual.start()
        self._workers = np.clip(inputs.initial_workers[..., None], self.dual.crews.fewest, self.dual.crews.most)
        self._random = np.random.default_rng(0)
        lowest, highest = inputs.price_range
        count = _LISTED_PRICES if (highest > lowest).any() else 1
        self._prices = self._allowed(lowest + np.linspace(0, 1, count)[:, None, None, None] * (highest - lowest))
        self._ends_at_room = self.dual.terms(self.multipliers).oversupply_never_pays(inputs)
        self.state = self.dual.smoothed(self.multipliers, self._markets(), self.dual.temperatures(0.1), self._workers)

    @property
    def price(self) -> Floats:
        """The mean of each market's chosen prices [i,j,t]."""
        return np.clip((self._prices * self.state.choice[:, :, None]).sum(axis=0), *self._inputs.price_range)

    def descend(self, heat: float, steps: int, clock: Clock) -> None:
        temperatures, markets = self.dual.temperatures(heat), self._markets()
        packing = Packing(self.multipliers, self.dual.ranges(temperatures))

        def value_and_slopes(vector: Floats) -> tuple[float, Floats]:
            clock.check()
            state = self.dual.smoothed(packing.unpack(vector), markets, temperatures, self._workers)
            return state.value, packing.pack_slopes(state.slopes)

        vector = packing.pack(self.multipliers)
        if vector.size:
            vector = _minimise(value_and_slopes, vector, packing.lower, packing.upper, steps)
        self.multipliers = packing.unpack(vector)
        self.state = self.dual.smoothed(self.multipliers, markets, temperatures, self._workers)
        self._workers = self.state.workers

    def review(self, heat: float, most_boxes: int) -> float:
        """The bound at today's multipliers. The best prices that proving it turns up replace the least used."""
        bound, best = self.dual.bound(self.multipliers, self.state.hours, heat / 30, most_boxes)
        self._ends_at_room = self.dual.terms(self.multipliers).oversupply_never_pays(self._inputs)
        if len(self._prices) > 1:
            mean = self.price
            direction = self._random.choice([-1, 1], best[:, :1].shape if self._inputs.has_common_price else best.shape)
            spread = direction * (K('SP',.3) * heat**0.5 * best + np.abs(best - mean) / 2 + self._inputs.settings.price_step / 2)
            most_used = np.argsort(-self.state.choice, axis=0)[: len(self._prices) - 3, :, None]
            kept = np.take_along_axis(self._prices, most_used, axis=0)
            self._prices = np.concatenate([kept, self._allowed(np.stack([best, best - spread, best + spread]))])
            # Until the next descent, the new best prices stand for the markets' choice.
            self.state.choice[:] = (np.arange(len(self._prices)) == len(kept))[:, None, None]
        return bound

    def _markets(self) -> Markets:
        return Markets(self._inputs, self._response, self._prices, self._ends_at_room)

    def _allowed(self, prices: Floats) -> Floats:
        return np.clip(self._inputs.on_price_step(prices, np.round), *self._inputs.price_range)


def _minimise(f, x, lower, upper, steps):
    options = {"maxfun": steps, "maxiter": steps, "ftol": 1e-13, "gtol": 0, "maxcor": int(K('MC',10))}
    return minimize(f, x, jac=True, method="L-BFGS-B", bounds=Bounds(lower, upper), options=options).x
