"""How far to smooth each choice, and how to scale each multiplier. These set speed and tightness, never validity."""

from dataclasses import dataclass

import numpy as np

from model.arrays import Floats
from model.case.inputs import Inputs
from model.case.recipes import inputs_first
from model.formulation.ceilings import Ceilings
from model.solve.relaxation.multipliers import Range
from model.solve.relaxation.priced_rows import PricedRows
from model.solve.relaxation.routes import OUT_OF_REACH, Routes

EXACT = 1e-11
"""The heat at which nothing is smoothed."""
_TINY = 1e-9
_GIVE = 2.0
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
    give: Floats | None
    """Units [i,j,t,s] by which a decision with only a ceiling answers a unit of money. None where all is exact."""
    crew_give: Floats
    """Workers that a crew [j,k,t] gains for each unit of money that a worker earns."""


class Calibration:
    """The factors below were tuned on seeded random cases; a tenfold change in any of them costs little."""

    def __init__(self, inputs: Inputs, ceilings: Ceilings, routes: Routes, rows: PricedRows) -> None:
        self._inputs, self._ceilings, self._routes, self._rows = inputs, ceilings, routes, rows
        volume = (ceilings.sales @ inputs.probability).mean(axis=2) / 2
        volume *= inputs.sellers / inputs.sizes[1]
        order = inputs_first(inputs.recipe) if inputs.has_recipes else []
        for i in reversed(order):
            volume[i] += inputs.recipe[:, i] @ volume
        volume = np.maximum(volume, 0.05 * volume.mean(axis=1, keepdims=True) + 1e-3)
        price = np.mean(inputs.price_range, axis=(0, 3))
        outlay = inputs.unit_cost.mean(axis=(2, 3, 4)) + inputs.holding_cost.mean(axis=(2, 3))
        outlay += inputs.purchase_price.mean(axis=(2, 3))
        for i in order:
            outlay[i] += inputs.recipe[i] @ outlay
        worth = np.maximum(price, outlay + inputs.setup_cost.mean(axis=2) / volume)
        self.volume = volume[..., None, None]
        """What a plant typically handles in a period [i,j,1,1]."""
        self.worth = np.maximum(worth, 0.1)[..., None, None]
        """What a unit typically sells for or costs [i,j,1,1]."""
        self._chance = np.maximum(inputs.probability, 0.05 / len(inputs.probability))

    def temperatures(self, heat: float) -> Temperatures:
        """Each is about the share `heat` of the money at stake in the choice."""
        inputs = self._inputs
        unit = self._unit_stake(heat)
        sale = unit * self.volume
        # Money per hour that moves one hour of work.
        stiffness = 1 / (self._labour_curvature(heat) + _TINY)
        crew_hours = np.einsum("ik,ij->jk", inputs.labour_hours, self.volume[..., 0, 0])[..., None, None]
        each = np.maximum(inputs.working_hours, 1e-3 * inputs.working_hours.max() + _TINY)
        return Temperatures(
            unit=0.4 * unit,
            sale=sale,
            setup=4 * sale.sum(axis=3),
            price=0.4 * sale.sum(axis=(1, 3)),
            hour=stiffness * (crew_hours + _TINY),
            give=_GIVE * self.volume / unit if heat > EXACT else None,
            crew_give=0.1 / (stiffness.sum(axis=3) * each**2),
        )

    def ranges(self, heat: float, setup: Floats) -> dict[str, Range]:
        """By name of multiplier. Those of rules that cannot bind stay at 0. NaN marks an open set-up."""
        inputs, routes, rows = self._inputs, self._routes, self._rows
        temperatures = self.temperatures(heat)
        per_unit = self.volume / self._unit_stake(heat)
        is_open = np.isnan(setup)

        # How far each decision moves for a unit of money.
        gives = {
            **dict.fromkeys(("bought", "stock", "backlog", "sales"), per_unit),
            **dict.fromkeys(("received", "sent"), _GIVE * per_unit),
            "make": per_unit[:, :, None],
            "overtime": self._labour_curvature(heat) / 4,
            "workers": temperatures.crew_give,
            "setup": is_open / temperatures.setup,
            "price": (self.worth / self.volume)[..., 0].mean(axis=1, keepdims=True) / (4 * inputs.sellers),
        }
        curvature = rows.total(2, gives, _GIVE * self.of_others(per_unit))
        flows = dict.fromkeys(("make", "bought", "received", "sent", "stock", "backlog", "sales"), 1.0)
        size, square = rows.total(1, flows, 1), rows.total(2, flows, 1)
        most_rent = np.divide(_MOST_RENT * size, square, out=np.full(size.shape, np.inf), where=square > 0)
        most_rent[curvature == 0] = 0

        pays_fee = (routes.at_origin(is_open) & routes.is_open)[..., None]
        risk_weight = inputs.settings.risk_weight
        at_stake = (self.worth**2 * per_unit).sum(axis=(0, 1, 2))
        return {
            "leaning": Range(float(risk_weight > 0), 0.2 * (risk_weight * self._chance) ** 2 * at_stake),
            "rent": Range(
                np.where(rows.may_be_positive, most_rent, 0), curvature, np.where(rows.may_be_negative, -most_rent, 0)
            ),
            "head_count": Range(inputs.hire_cost, 4 * temperatures.crew_give, -inputs.fire_cost),
            "setup_fee": Range(np.where(pays_fee, np.inf, 0), 1 / temperatures.sale),
            "initial_stock": Range(np.where(inputs.initial_stock[..., None] > 0, _MOST_RENT, 0), per_unit.mean(axis=2)),
        }

    def of_others(self, values: Floats) -> Floats:
        """For each of the rows' other decisions, the figure [i,j,t,s] of the product and scenario that it is about."""
        return values.mean(axis=(1, 2))[self._rows.other_cells]

    def _unit_stake(self, heat: float) -> Floats:
        return heat * self.worth * self._chance * np.ones(self._ceilings.sales.shape)

    def _labour_curvature(self, heat: float) -> Floats:
        return np.einsum("ik,ijts->jkts", self._inputs.labour_hours**2, self.volume / self._unit_stake(heat))
