"""Where the rivals' answer bends: between these knots, Q and Y are exactly linear in the company's price."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from model.arrays import Floats, Ints
from model.case.inputs import Inputs
from model.market.rivals import Rivals

# Knots that change Q and Y by less than this share of their size are rounding noise.
_STRAIGHT = 1e-12
# Markets are traced in batches so that the work arrays, cubic in the number of rivals, stay about this large.
_BATCH_CELLS = 2_000_000


@dataclass(frozen=True)
class Response:
    """Knots [i,t,n] over the range of the company's lowest price. Short rows repeat their last knot."""

    price: Floats
    rival_price: Floats
    rival_sales: Floats

    @classmethod
    def of(cls, inputs: Inputs) -> Self:
        lowest, highest = (bound.min(axis=1) for bound in inputs.price_range)
        rivals = Rivals.of(inputs)[np.ones(lowest.shape, dtype=bool)]
        ends = np.stack([lowest.ravel(), highest.ravel()], axis=1)
        batch = max(1, _BATCH_CELLS // (100 * (rivals.own_slope.shape[1] + 1) ** 3))
        parts = [_trace(rivals[n : n + batch], ends[n : n + batch]) for n in range(0, len(ends), batch)]
        width = max(part.shape[-1] for part in parts)
        padded = [np.pad(part, ((0, 0), (0, 0), (0, width - part.shape[-1])), mode="edge") for part in parts]
        return cls(*np.concatenate(padded, axis=1).reshape(3, *lowest.shape, width))

    def at(self, price: Floats, markets: tuple[Ints, Ints] | None = None) -> tuple[Floats, Floats]:
        """Q and Y at prices [i,t,n], or at prices [m,n] in the listed markets."""
        knots, rival_price, rival_sales = (
            values if markets is None else values[markets]
            for values in (self.price, self.rival_price, self.rival_sales)
        )
        width = np.diff(knots)[..., None, :]
        covered = np.clip(price[..., None] - knots[..., None, :-1], 0, width) / np.where(width > 0, width, 1)
        return (
            rival_price[..., :1] + (covered * np.diff(rival_price)[..., None, :]).sum(axis=-1),
            rival_sales[..., :1] + (covered * np.diff(rival_sales)[..., None, :]).sum(axis=-1),
        )


def _trace(rivals: Rivals, ends: Floats) -> Floats:
    """Price, Q and Y at the knots of each market, stacked."""
    prices = _within(_regime_changes(rivals), ends)
    each = rivals[:, None].answer(prices).price
    # Each rival's price is now linear between neighbours, so the cheapest changes only where two of them cross.
    lead = each[..., :, None] - each[..., None, :]
    before, after = lead[:, :-1], lead[:, 1:]
    share = np.divide(before, before - after, out=np.full(before.shape, np.nan), where=(before < 0) & (after > 0))
    crossings = prices[:, :-1, None, None] + share * np.diff(prices)[..., None, None]
    prices = _within(np.concatenate([prices, crossings.reshape(len(prices), -1)], axis=1), ends)
    answer = rivals[:, None].answer(prices)
    return _without_straight_knots(np.stack([prices, answer.lowest_price, answer.total_sales]))


def _regime_changes(rivals: Rivals) -> Floats:
    """Every price P at which a rival may meet a bound, or the capacity begin to bind; NaN fills unused places.

    In the plane of P and the capacity's multiplier μ, each such event lies on a straight line. The answer follows
    a path through that plane, which can bend only where it meets a line.
    """
    markets, count = rivals.own_slope.shape
    choke, rise = rivals.base_demand / rivals.own_slope, rivals.cross_slope / rivals.own_slope
    flat = np.zeros((markets, count + 1))
    start = np.hstack(
        [flat[:, :1], rivals.max_price, 2 * rivals.min_price - choke, 2 * rivals.max_price - choke, choke]
    )
    slope = np.hstack([flat, -rise, -rise, rise])

    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        priced_out = np.hstack([(rivals.min_price - choke) / rise, (rivals.max_price - choke) / rise])
        meetings = (start[:, :, None] - start[:, None, :]) / (slope[:, None, :] - slope[:, :, None])
        corners = np.concatenate([meetings, np.repeat(priced_out[:, None], start.shape[1], axis=1)], axis=2)
    on_level_lines = corners[:, : count + 1].reshape(markets, -1)
    return np.hstack([on_level_lines, _capacity_crossings(rivals, start, slope, corners)])


def _capacity_crossings(rivals: Rivals, start: Floats, slope: Floats, corners: Floats) -> Floats:
    """The prices at which the sales along each line μ = start + slope·P, linear between corners, equal capacity."""
    if np.isinf(rivals.capacity).all() or not rivals.own_slope.size:
        return np.empty((len(start), 0))
    corners = np.where(np.isfinite(corners) & (corners > 0), corners, 0)
    reach = rivals.max_price.max(axis=1)[:, None, None] + 1
    corners = np.sort(np.concatenate([np.zeros_like(corners[..., :1]), corners], axis=2), axis=2)
    left, right = corners, np.concatenate([corners[..., 1:], np.full_like(corners[..., :1], np.inf)], axis=2)
    step = np.minimum((right - left) / 3, reach)
    wide = rivals[:, None, None]

    def sales(price: Floats, is_still_selling: np.ufunc) -> Floats:
        multiplier = (start[..., None] + slope[..., None] * price)[..., None]
        intercept = wide.base_demand + wide.cross_slope * price[..., None]
        asked = np.clip((intercept / wide.own_slope + multiplier) / 2, wide.min_price, wide.max_price)
        wanted = np.maximum(intercept - wide.own_slope * asked, 0)
        return (wanted * is_still_selling(multiplier, wide.max_price)).sum(axis=-1)

    crossings = []
    for side in (np.less, np.less_equal):
        first, second = sales(left + step, side), sales(left + 2 * step, side)
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            root = left + step + step * (wide.capacity - first) / (second - first)
        inside = (root >= left - 1e-9 * reach) & (root <= right + 1e-9 * reach)
        crossings.append(np.where(inside, root, np.nan).reshape(len(start), -1))
    return np.hstack(crossings)


def _within(prices: Floats, ends: Floats) -> Floats:
    """Each row's ends and its prices between them, sorted, and padded with the upper end."""
    lowest, highest = ends[:, :1], ends[:, 1:]
    inner = np.sort(np.where((prices > lowest) & (prices < highest), prices, highest), axis=1)
    inner[:, 1:] = np.where(np.diff(inner) > _STRAIGHT * highest, inner[:, 1:], highest)
    inner = np.sort(inner, axis=1)[:, : (inner < highest).sum(axis=1).max()]
    return np.hstack([lowest, inner, highest])


def _without_straight_knots(knots: Floats) -> Floats:
    price, heights = knots[0], knots[1:]
    tolerance = _STRAIGHT * np.abs(heights).max(axis=2)
    keep = np.ones(price.shape, dtype=bool)
    last = knots[:, :, 0]
    for n in range(1, price.shape[1] - 1):
        span = price[:, n + 1] - last[0]
        share = (price[:, n] - last[0]) / np.where(span > 0, span, 1)
        on_chord = last[1:] + share * (heights[:, :, n + 1] - last[1:])
        keep[:, n] = (np.abs(on_chord - heights[:, :, n]) > tolerance).any(axis=0)
        last = np.where(keep[:, n], knots[:, :, n], last)
    positions = np.sort(np.where(keep, np.arange(price.shape[1]), price.shape[1] - 1), axis=1)
    return np.take_along_axis(knots, positions[None, :, : keep.sum(axis=1).max()], axis=2)
