"""Minimises the smoothed relaxation in rounds, cooling it and renewing each market's list of prices as it goes."""

import copy
from typing import Self

import numpy as np

from model.arrays import Floats, any_along
from model.solve.clock import Clock
from model.solve.plan_model import PlanModel
from model.solve.relaxation.commitments import low_enough
from model.solve.relaxation.dual import Dual
from model.solve.relaxation.markets import Markets
from model.solve.relaxation.minimiser import minimise
from model.solve.relaxation.multipliers import Packing

_FIRST_HEAT, _COOLING, _LAST_HEAT = 0.012, 0.55, 3e-5
# A heat is repeated while the value still falls by more than this share of what the smoothing blurs.
_MOST_REPEATS, _LEVELLED = 5, 0.3
_FIRST_PRICES, _KEPT_PRICES, _LEEWAY = 6, 3, 0.02
_SINGLE_PRECISION_HEAT = 1e-4


class Descent:
    def __init__(self, model: PlanModel) -> None:
        self._dual, self._model, self._response = Dual(model), model, model.response
        self._inputs = inputs = self._dual.market_inputs
        self._random = np.random.default_rng(0)
        self.heat = _FIRST_HEAT

        lowest, highest = inputs.price_range
        count = _FIRST_PRICES if (highest > lowest).any() else 1
        self._prices = self._allowed(lowest + np.linspace(0, 1, count)[:, None, None, None] * (highest - lowest))
        self._multipliers = self._dual.start()
        self._crew_centre = np.clip(inputs.initial_workers[..., None], self._dual.crews.fewest, self._dual.crews.most)
        temperatures = self._dual.calibration.temperatures(self.heat)
        self._state = self._dual.smoothed(self._multipliers, self._markets(), temperatures, self._crew_centre)
        self._mean_price = self._allowed(self._state.levels["price"][None])[0]
        self.bound = self._review()
        """The latest bound. It holds only for plans that keep what is `decided`."""

    @property
    def is_cold(self) -> bool:
        return self.heat <= _LAST_HEAT

    @property
    def value(self) -> float:
        """Smoothed, and so no bound."""
        return self._state.value

    @property
    def decided(self) -> Floats:
        """1 or 0 where a set-up [i,j,t] is decided, else NaN."""
        return self._dual.setup

    @decided.setter
    def decided(self, setup: Floats) -> None:
        self._dual.setup = setup

    @property
    def crew_range(self) -> tuple[Floats, Floats]:
        """The fewest and most workers [j,k,t]."""
        return self._dual.crews.fewest, self._dual.crews.most

    @crew_range.setter
    def crew_range(self, ends: tuple[Floats, Floats]) -> None:
        self._dual.crews = self._dual.crews.within(*ends)

    @property
    def workers(self) -> Floats:
        return self._state.levels["workers"]

    @property
    def setup(self) -> Floats:
        """How far each set-up [i,j,t] is on."""
        levels = self._state.levels
        # What is shipped or used pays no fee, so there the amount made says more than the set-up does.
        in_use = np.minimum(levels["make"].sum(axis=2).max(axis=3) / self._dual.calibration.volume[..., 0], 1)
        is_drawn_on = any_along(self._dual.routes.most_sent[:, :, -1], 1, 2)[:, None, None]
        return np.where(is_drawn_on & np.isnan(self._dual.setup), np.maximum(levels["setup"], in_use), levels["setup"])

    @property
    def price(self) -> Floats:
        """The prices [i,j,t] that the markets choose on average, as far as the rules allow."""
        return self._model.inputs.allowed_prices(self._mean_price)

    @property
    def levels(self) -> Floats:
        """By column of the model. They nearly keep its rules."""
        return self._dual.rows.by_column(self._state.levels, self._state.others)

    def cool(self, steps: int, clock: Clock, worthwhile: float = np.inf) -> float:
        """Descend at this heat until that gains little, then lower it. Returns the bound.

        With `worthwhile` a slow but steady fall is followed further, for it cannot be made up at a lower heat.
        """
        stake = float(self._dual.calibration.temperatures(self.heat).price.sum())
        for _ in range(_MOST_REPEATS):
            fall = self._descend(steps, clock, worthwhile)
            self.bound = self._review()
            if fall < _LEVELLED * stake:
                break
        self.heat = max(self.heat * _COOLING, _LAST_HEAT)
        return self.bound

    def bound_at(self, heat: float, steps: int, clock: Clock) -> float:
        self.heat = heat
        self._descend(steps, clock)
        self.bound = self._review()
        return self.bound

    def adjust(self, steps: int, clock: Clock) -> None:
        """Answer a change of what is decided, at the same heat and with no bound."""
        self._descend(steps, clock)
        self._relist(self._mean_price)

    def fork(self) -> Self:
        """A copy in which other things can be decided."""
        other = copy.copy(self)
        other._dual = copy.copy(self._dual)
        return other

    def _descend(self, steps: int, clock: Clock, worthwhile: float = np.inf) -> float:
        """Returns how far the value fell in the last half of `steps`."""
        dual, markets = self._dual, self._markets()
        temperatures = dual.calibration.temperatures(self.heat)
        packing = Packing(self._multipliers, dual.calibration.ranges(self.heat, dual.setup))

        def value_and_slopes(vector: Floats) -> tuple[float, Floats]:
            clock.check()
            state = dual.smoothed(packing.unpack(vector), markets, temperatures, self._crew_centre)
            return state.value, packing.pack_slopes(state.slopes)

        vector, values = minimise(
            value_and_slopes, packing.pack(self._multipliers), packing.lower, packing.upper, steps, worthwhile
        )
        self._multipliers = packing.unpack(vector)
        self._state = dual.smoothed(self._multipliers, markets, temperatures, self._crew_centre)
        self._crew_centre = self._state.levels["workers"]
        self._mean_price = self._allowed(self._state.levels["price"][None])[0]
        return values[-steps // 2] - values[-1] if len(values) >= steps else 0

    def _review(self) -> float:
        """The bound at today's multipliers. The best prices that proving it turns up replace the least used."""
        bound, best = self._dual.bound(self._multipliers, self._state.levels["make"], self.heat / 10)
        self._relist(best)
        return bound

    def _relist(self, best: Floats) -> None:
        choice = self._state.choice
        if len(self._prices) > 1:
            direction = self._random.choice([-1, 1], best[:, :1].shape if self._inputs.has_common_price else best.shape)
            distance = (
                0.2 * self.heat**0.5 * best + (np.abs(best - self._mean_price) + self._inputs.settings.price_step) / 2
            )
            fresh = self._allowed(np.stack([best, best - direction * distance, best + direction * distance]))
            if self._inputs.price_rules.ties.any():
                # Were no blend of the listed prices to keep the rules, their multipliers would run off without end.
                kept = self._inputs.allowed_prices(self._mean_price)
                fresh = np.concatenate([fresh, self._allowed(np.stack([kept * (1 - _LEEWAY), kept * (1 + _LEEWAY)]))])
            most_used = np.argsort(-choice, axis=0)[:_KEPT_PRICES, :, None]
            self._prices = np.concatenate([np.take_along_axis(self._prices, most_used, axis=0), fresh])

    def _markets(self) -> Markets:
        ends_at_room = self._dual.terms(self._multipliers).oversupply_never_pays(self._inputs)
        precision = np.float32 if self.heat > _SINGLE_PRECISION_HEAT else float
        return Markets(self._inputs, self._response, self._prices, ends_at_room, precision)

    def _allowed(self, prices: Floats) -> Floats:
        prices = np.clip(self._inputs.on_price_step(prices, np.round), *self._inputs.price_range)
        return low_enough(self._inputs, self._response, prices)
