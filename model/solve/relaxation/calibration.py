"""How far to smooth each choice, and how to scale each multiplier. These set speed and tightness, never validity."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from model.arrays import Flags, Floats
from model.case.inputs import Inputs
from model.formulation.ceilings import Ceilings, useful_output
from model.solve.relaxation.multipliers import Range
from model.solve.relaxation.supply import OUT_OF_REACH, Routes

_TINY = 1e-9
# Rules that cannot be met at today's listed prices would otherwise send their multipliers off without end.
_MOST_RENT = OUT_OF_REACH / 100


@dataclass(frozen=True)
class Temperatures:
    """How much money each smoothed choice is indifferent to."""

    unit: Floats
    """Where a unit comes from [i,j,t,s]."""
    sale: Floats
    """Whether a plant sells, and from which source [i,j,t,s]."""
    setup: Floats
    """[i,j,t]"""
    price: Floats
    """[i,t]"""
    hour: Floats
    """Whether an hour of overtime is worked [j,k,t,s]."""
    crew_give: Floats
    """Workers that a crew [j,k,t] gains for each unit of money that a worker earns."""


class Calibration:
    """The factors below were tuned on seeded random cases; a tenfold change in any of them costs little."""

    def __init__(self, inputs: Inputs, ceilings: Ceilings, routes: Routes) -> None:
        self._inputs, self._ceilings, self._routes = inputs, ceilings, routes
        volume = (ceilings.sales @ inputs.probability).mean(axis=2) / 2
        volume = np.maximum(volume, 0.05 * volume.mean(axis=1, keepdims=True) + 1e-3)
        price = np.mean(inputs.price_range, axis=(0, 3))
        outlay = inputs.unit_cost.mean(axis=(2, 3, 4)) + inputs.holding_cost.mean(axis=(2, 3))
        worth = np.maximum(price, outlay + inputs.setup_cost.mean(axis=2) / volume)
        self._volume = volume[..., None, None]
        self._worth = np.maximum(worth, 0.1)[..., None, None]
        self._chance = np.maximum(inputs.probability, 0.05 / len(inputs.probability))

    def temperatures(self, heat: float) -> Temperatures:
        """Each is about the share `heat` of the money at stake in the choice."""
        inputs = self._inputs
        unit = self._unit_stake(heat)
        sale = unit * self._volume
        # Money per hour that moves one hour of work.
        stiffness = 1 / (self._labour_curvature(heat) + _TINY)
        crew_hours = np.einsum("ik,ij->jk", inputs.labour_hours, self._volume[..., 0, 0])[..., None, None]
        each = np.maximum(inputs.working_hours, 1e-3 * inputs.working_hours.max() + _TINY)
        return Temperatures(
            unit=0.4 * unit,
            sale=sale,
            setup=2 * sale.sum(axis=3),
            price=0.4 * sale.sum(axis=(1, 3)),
            hour=stiffness * (crew_hours + _TINY),
            crew_give=0.05 / (stiffness.sum(axis=3) * each**2),
        )

    def ranges(self, heat: float, setup: Floats) -> dict[str, Range]:
        """By name of multiplier. Those of rules that cannot bind stay at 0. NaN marks an open set-up."""
        inputs, routes, ceilings = self._inputs, self._routes, self._ceilings
        temperatures = self.temperatures(heat)
        per_unit = self._volume / self._unit_stake(heat)
        is_open = np.isnan(setup)

        def rent(is_free: ArrayLike, curvature: Floats) -> Range:
            return Range(np.where(is_free, _MOST_RENT, 0), curvature)

        def resource_rent(limit: Floats, use: Floats) -> Range:
            most = np.where(np.isfinite(limit)[..., None], _MOST_RENT / max(use.mean(), _TINY), 0)
            return Range(most * use.any(), np.einsum("i,ijts->jts", use**2, per_unit))

        def is_limit(limit: Floats) -> Flags:
            return ((limit > 0) & np.isfinite(limit))[..., None]

        pays_fee = (is_open[:, :, routes.origin] & ~routes.is_closed)[:, :, : routes.charged, :, None]
        is_capped = (ceilings.make < useful_output(inputs, ceilings.sales)) & (setup != 0)[..., None]
        is_capped &= (is_open | np.isfinite(inputs.max_make))[..., None]
        setup_time = inputs.setup_hours.mean(axis=(1, 2)) / self._volume.mean(axis=(1, 2, 3))
        risk_weight = inputs.settings.risk_weight
        at_stake = (self._worth**2 * per_unit).sum(axis=(0, 1, 2))
        return {
            "leaning": Range(float(risk_weight > 0), 0.2 * (risk_weight * self._chance) ** 2 * at_stake),
            "labour": Range(
                np.where(inputs.labour_hours.any(axis=0), np.inf, 0)[:, None, None], self._labour_curvature(heat)
            ),
            "head_count": Range(inputs.hire_cost, 4 * temperatures.crew_give, -inputs.fire_cost),
            "machines": resource_rent(inputs.machine_capacity, inputs.machine_hours.mean(axis=1) + setup_time),
            "storage": resource_rent(inputs.storage, inputs.volume),
            "setup_fee": Range(np.where(pays_fee, np.inf, 0), 1 / temperatures.sale[:, :, None]),
            "make_limit": rent(is_capped, per_unit + ceilings.make**2 * (is_open / temperatures.setup)[..., None]),
            "min_stock": rent(inputs.min_stock[..., None] > 0, per_unit),
            "backlog_limit": rent(is_limit(inputs.max_backlog), per_unit),
            "bought_limit": rent(is_limit(inputs.max_bought), per_unit),
            "initial_stock": rent(inputs.initial_stock[..., None] > 0, per_unit.mean(axis=2)),
            "commitment": rent(inputs.min_sales > 0, per_unit.sum(axis=1)),
        }

    def _unit_stake(self, heat: float) -> Floats:
        return heat * self._worth * self._chance * np.ones(self._ceilings.sales.shape)

    def _labour_curvature(self, heat: float) -> Floats:
        return np.einsum("ik,ijts->jkts", self._inputs.labour_hours**2, self._volume / self._unit_stake(heat))
