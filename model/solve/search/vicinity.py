"""The model near one point, searched a region at a time while prices and operations follow."""

import numpy as np

from model.arrays import Floats
from model.case.dimensions import PERIOD, PLANT, PRODUCT
from model.formulation.lot_sizing import setup_cover
from model.formulation.operations import has_setup_choice
from model.market.rivals import answer_to, curve_demand
from model.solve.parts import Part, Whole
from model.solve.plan_model import Decisions, Point
from model.solve.program import ABSENT
from model.solve.search.nearby import TODAY, Repricer
from model.solve.search.regions import Region

RADIUS = 0.03


class Vicinity:
    def __init__(self, repricer: Repricer, point: Point, *, has_part_setups: bool) -> None:
        """Branching needs an LP that `has_part_setups`. One without is quicker."""
        self.model = model = repricer.model
        self.point = point
        self.nearby = nearby = repricer.around(point, repricer.options(point.price, RADIUS))
        self.has_part_setups, self.has_setup = has_part_setups, has_setup_choice(model.inputs)
        if has_part_setups:
            program = nearby.program.extended(setup_cover(model.operations, self._most_sales(), self.has_setup, span=1))
        else:
            program = nearby.program.with_row_upper(model.rows("setup_needed"), np.inf)
        is_today = np.broadcast_to(np.arange(nearby.weights.shape[-1]) == TODAY, nearby.weights.shape)
        self.whole = Whole(program, np.append(point.values, is_today))
        product, _, period, _ = np.indices(is_today.shape)
        self._products, self._periods = (
            np.append(model.places(PRODUCT), product),
            np.append(model.places(PERIOD), period),
        )
        self._plants = np.append(model.places(PLANT), np.full(is_today.size, ABSENT))
        self._is_pricing = np.zeros(len(program.gain), dtype=bool)
        for columns in (nearby.weights, *(model.columns[name] for name in ("price", "reach", "rival_sales"))):
            self._is_pricing[columns] = True
        self.gain = 0.0
        """Only an estimate, until the decisions are settled."""

    def part(self, region: Region) -> Part:
        """A column that is about no product, plant or period is in every region."""
        has_period = np.zeros(self.model.inputs.sizes[3], dtype=bool)
        has_period[region.periods] = True
        is_free = np.append(region.products, True)[self._products] & np.append(has_period, True)[self._periods]
        if region.plant is not None:
            is_free &= (self._plants == region.plant) | (self._plants == ABSENT)
        part = self.whole.part(is_free & ~(self._is_pricing & region.holds_prices))
        return part.with_fewer_rows(self.whole.values[part.columns])

    def decisions(self) -> Decisions:
        return self.nearby.decisions(self.whole.values)

    def _most_sales(self) -> Floats:
        inputs, options = self.model.inputs, self.nearby.options
        most = curve_demand(inputs, options.min(axis=-1), answer_to(inputs, options.max(axis=-1)).lowest_price)
        return np.minimum(most[..., None] * inputs.demand_factor[:, None], self.model.operations.ceilings.sales)
