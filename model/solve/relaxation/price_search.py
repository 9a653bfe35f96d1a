"""A proven limit on what each market earns at given multipliers, over every allowed price.

Branch and bound on boxes of prices, for all markets at once. Given any value for the room in the market, a plant's
profit over a box is at most the largest of some parabolas, each of which lies below its chord plus a known bulge.
"""

from dataclasses import dataclass

import numpy as np

from model.arrays import Flags, Floats, Ints
from model.case.inputs import Inputs
from model.formulation.price_pieces import Pieces
from model.market.response import Response
from model.solve.relaxation.commitments import shortfall
from model.solve.relaxation.markets import SaleTerms, room_value
from model.solve.relaxation.supply import OUT_OF_REACH

_BATCH_CELLS = 500_000
_MOST_ROUNDS = 80


@dataclass(frozen=True)
class _Boxes:
    product: Ints
    period: Ints
    low: Floats
    high: Floats
    """[box,g], where a group g is all plants or one."""

    def __getitem__(self, which: Flags | Ints | slice) -> "_Boxes":
        return _Boxes(self.product[which], self.period[which], self.low[which], self.high[which])


class PriceSearch:
    def __init__(self, inputs: Inputs, response: Response) -> None:
        self._inputs, self._response = inputs, response
        pieces = Pieces.coarsest(inputs, response)
        product, period, n = pieces.used[:, 0].nonzero()
        self._roots = _Boxes(product, period, pieces.left[product, :, period, n], pieces.right[product, :, period, n])

    def run(self, terms: SaleTerms, tolerance: Floats, most_boxes: int) -> tuple[Floats, Floats]:
        """The limit [i,t], within `tolerance` [i,t] unless `most_boxes` run out, and the best prices seen [i,j,t]."""
        limit, best = np.full(tolerance.shape, -np.inf), np.full(tolerance.shape, -np.inf)
        price = self._inputs.price_range[0].copy()
        ends_at_room = terms.oversupply_never_pays(self._inputs)
        batch = max(_BATCH_CELLS // terms.unit_cost[0, :, :, 0].size, 1)
        boxes = self._roots
        for rounds_left in reversed(range(_MOST_ROUNDS)):
            market = boxes.product, boxes.period
            parts = [self._assess(boxes[n : n + batch], terms, ends_at_room) for n in range(0, len(boxes.low), batch)]
            centre, value, ceiling = (np.concatenate(part) for part in zip(*parts, strict=True))
            np.maximum.at(best, market, value)
            is_best = value == best[market]
            price[boxes.product[is_best], :, boxes.period[is_best]] = centre[is_best]

            promise = (ceiling - best[market]) / tolerance[market]
            is_open = (promise > 1) & (boxes.high > boxes.low).any(axis=1) & (rounds_left > 0)
            # When boxes run short, the most promising get them.
            affordable = max(most_boxes // 8, 0)
            if is_open.sum() > affordable:
                is_open[np.argsort(-np.where(is_open, promise, 0))[affordable:]] = False
            np.maximum.at(limit, (boxes.product[~is_open], boxes.period[~is_open]), ceiling[~is_open])
            if not is_open.any():
                break
            boxes = self._halved(boxes[is_open])
            most_boxes -= len(boxes.low)
        return limit, price

    def _halved(self, boxes: _Boxes) -> _Boxes:
        width = boxes.high - boxes.low
        is_cut = np.arange(width.shape[1]) == width.argmax(axis=1)[:, None]
        below = self._inputs.on_price_step(boxes.low + width / 2, np.floor)
        above = np.minimum(self._inputs.on_price_step(below + self._inputs.settings.price_step, np.round), boxes.high)
        return _Boxes(
            np.tile(boxes.product, 2),
            np.tile(boxes.period, 2),
            np.concatenate([boxes.low, np.where(is_cut, above, boxes.low)]),
            np.concatenate([np.where(is_cut, below, boxes.high), boxes.high]),
        )

    def _assess(self, boxes: _Boxes, terms: SaleTerms, ends_at_room: Flags) -> tuple[Floats, Floats, Floats]:
        """Each box's central prices, the profit there, and a limit on the profit anywhere in the box."""
        inputs = self._inputs
        i, t = boxes.product, boxes.period
        centre = inputs.on_price_step((boxes.low + boxes.high) / 2, np.floor)
        # From here the axes are: the low end, the high end and the centre; box; plant; scenario.
        price = np.stack([boxes.low, boxes.high, centre])
        rival_price, rival_sales = (values.T for values in self._response.at(price.min(axis=2).T, (i, t)))
        if not inputs.has_common_price:
            # Neither is linear across such a box, but both rise with every price.
            rival_price[0], rival_sales[1] = rival_price[1], rival_sales[0]
        curve = inputs.base_demand[i, :, t] - inputs.own_slope[i, :, t] * price
        reach = np.maximum(curve + inputs.cross_slope[i, :, t] * rival_price[..., None], 0)[..., None]
        reach = reach * inputs.demand_factor[i, t][:, None]
        room = inputs.demand[i, t] - rival_sales[..., None]
        market = np.maximum(np.where(ends_at_room[i, t], room, inputs.most_sold[i, t]), 0)[:, :, None]
        # Both limits are convex over the box, so either one's chord lies above the plant's market: take the lower.
        size = np.minimum(reach, market)
        size[:2] = np.where(reach[0] + reach[1] <= market[0] + market[1], reach[:2], market[:2])

        bill = (terms.unit_cost[i, :, :, t] * size[:, :, :, None] + terms.fee[i, :, :, t]).min(axis=3)
        gain = terms.weights * price[..., None] * size - bill
        sharp = np.array(1e-7)
        scarcity = room_value(
            gain[2, :, :, None], size[2, :, :, None], room[2, :, None], inputs.penalty * inputs.probability, sharp
        )
        by_plant = np.maximum(gain - scarcity * size, 0).sum(axis=3) - terms.price_cost[i, :, t] * price
        of_room = (scarcity[:, 0] * room).sum(axis=2)
        bulge = (np.maximum(size[0] - size[1], 0) @ terms.weights * (boxes.high - boxes.low)).sum(axis=1) / 4

        profit = by_plant.sum(axis=2) + of_room
        at_ends = (
            profit[:2].max(axis=0) if inputs.has_common_price else by_plant[:2].max(axis=0).sum(axis=1) + of_room[0]
        )
        # Rounding must not rule out a price at which a commitment is just met.
        committed = inputs.most_sold[i, t], inputs.min_sales[i, t] * (1 - 1e-9)
        short_here, short_everywhere = (shortfall(most, *committed) for most in (reach[2], reach[:2].max(axis=0)))
        return centre, profit[2] - OUT_OF_REACH * short_here, at_ends + bulge - OUT_OF_REACH * short_everywhere
