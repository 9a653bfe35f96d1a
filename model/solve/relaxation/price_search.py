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
from model.solve.relaxation.market_table import MarketTable, by_market, from_markets
from model.solve.relaxation.markets import SaleTerms
from model.solve.relaxation.routes import OUT_OF_REACH

_BATCH_CELLS = 100_000
_MOST_ROUNDS, _FEW_BOXES = 80, 200


@dataclass(frozen=True)
class _Boxes:
    market: Ints
    low: Floats
    high: Floats
    """[g,box], where a group g is all plants or one."""

    def __getitem__(self, which: Flags | Ints | slice) -> "_Boxes":
        return _Boxes(self.market[which], self.low[:, which], self.high[:, which])


class PriceSearch:
    def __init__(self, inputs: Inputs, response: Response) -> None:
        self._inputs, self._response = inputs, response
        pieces = Pieces.coarsest(inputs, response)
        left, right = by_market(pieces.left), by_market(pieces.right)
        piece, market = (~np.isnan(left[0])).nonzero()
        self._roots = _Boxes(market, left[:, piece, market], right[:, piece, market])

    def run(self, terms: SaleTerms, tolerance: Floats, most_boxes: int) -> tuple[Floats, Floats]:
        """The limit [i,t], within `tolerance` [i,t] unless `most_boxes` run out, and the best prices seen [i,j,t]."""
        table = MarketTable.of(self._inputs, self._response, terms)
        limit, best = np.full(tolerance.size, -np.inf), np.full(tolerance.size, -np.inf)
        price = table.lowest.copy()
        batch = max(_BATCH_CELLS // table.unit_cost[..., 0].size, 1)
        boxes = self._roots
        for rounds_left in reversed(range(_MOST_ROUNDS)):
            market = boxes.market
            parts = [self._assess(boxes[n : n + batch], table) for n in range(0, len(market), batch)]
            centre, value, ceiling = (np.concatenate(part, axis=-1) for part in zip(*parts, strict=True))
            np.maximum.at(best, market, value)
            is_best = value == best[market]
            price[:, market[is_best]] = centre[:, is_best]

            promise = (ceiling - best[market]) / tolerance.ravel()[market]
            is_open = (promise > 1) & (boxes.high > boxes.low).any(axis=0) & (rounds_left > 0)
            # When boxes run short, the most promising get them.
            affordable = max(most_boxes // 8, 0)
            if is_open.sum() > affordable:
                is_open[np.argsort(-np.where(is_open, promise, 0))[affordable:]] = False
            np.maximum.at(limit, market[~is_open], ceiling[~is_open])
            if not is_open.any():
                break
            boxes = self._halved(boxes[is_open])
            # A round costs about the same for any few boxes.
            if len(boxes.market) < _FEW_BOXES:
                boxes = self._halved(boxes)
            most_boxes -= len(boxes.market)
        return limit.reshape(tolerance.shape), from_markets(price, tolerance.shape)

    def _halved(self, boxes: _Boxes) -> _Boxes:
        width = boxes.high - boxes.low
        is_cut = np.arange(len(width))[:, None] == width.argmax(axis=0)
        below = self._inputs.on_price_step(boxes.low + width / 2, np.floor)
        above = np.minimum(self._inputs.on_price_step(below + self._inputs.settings.price_step, np.round), boxes.high)
        return _Boxes(
            np.tile(boxes.market, 2),
            np.hstack([boxes.low, np.where(is_cut, above, boxes.low)]),
            np.hstack([np.where(is_cut, below, boxes.high), boxes.high]),
        )

    def _assess(self, boxes: _Boxes, table: MarketTable) -> tuple[Floats, Floats, Floats]:
        """Each box's central prices, the profit there, and a limit on the profit anywhere in the box."""
        inputs, markets = self._inputs, table[boxes.market]
        centre = inputs.on_price_step((boxes.low + boxes.high) / 2, np.floor)
        # The first axis is: the low end, the high end and the centre.
        price = np.stack([boxes.low, boxes.high, centre])
        rival_price, rival_sales = markets.answer(price.min(axis=1))
        if not inputs.has_common_price:
            # Neither is linear across such a box, but both rise with every price.
            rival_price[0], rival_sales[1] = rival_price[1], rival_sales[0]
        reach, room = markets.reach(price, rival_price), markets.room(rival_sales)
        most = markets.most_sold(room)
        size = np.minimum(reach, most)
        size[:2] = markets.chord(reach[:2], most[:2])

        gain = markets.gain(price, size)
        scarcity = markets.scarcity(gain[2], size[2], room[2])
        by_plant, of_room = markets.profit(price, gain, size, scarcity), (scarcity * room).sum(axis=1)
        profit = by_plant.sum(axis=1) + of_room
        at_ends = (
            profit[:2].max(axis=0) if inputs.has_common_price else by_plant[:2].max(axis=0).sum(axis=0) + of_room[0]
        )
        value, ceiling = profit[2], at_ends + markets.bulge(price[:2], size[:2]).sum(axis=0)
        if markets.min_sales.any():
            # Rounding must not rule out a price at which a commitment is just met.
            committed = markets.market_limit.T, markets.min_sales.T * (1 - 1e-9)
            here, anywhere = (shortfall(np.moveaxis(each, 2, 0), *committed) for each in (reach[2], reach[:2].max(0)))
            return centre, value - OUT_OF_REACH * here, ceiling - OUT_OF_REACH * anywhere
        return centre, value, ceiling
