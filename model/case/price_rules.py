"""How far a price may move from one period to the next."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

import numpy as np

from model.arrays import Flags, Floats, any_along

OnStep = Callable[[Floats, Callable[[Floats], Floats]], Floats]

_ROUNDING = 1e-12


@dataclass(frozen=True)
class PriceRules:
    """least·previous ≤ price ≤ most·previous, where previous is the starting price in the first period."""

    least: Floats
    most: Floats
    """Both [i,t]. They are 0 and infinite where there is no rule."""
    initial: Floats
    on_step: OnStep

    @classmethod
    def of(cls, max_rise: Floats, max_cut: Floats, initial: Floats, on_step: OnStep) -> Self:
        least, most = np.maximum(1 - max_cut, 0), 1 + max_rise
        least[np.isnan(initial), :1], most[np.isnan(initial), :1] = 0, np.inf
        return cls(least, most, np.nan_to_num(initial), on_step)

    @property
    def ties(self) -> Flags:
        """Where [i,t] a price depends on the one before."""
        return (self.least > 0) | np.isfinite(self.most)

    @property
    def holds(self) -> Flags:
        """Where [i,t] a price equals the one before."""
        return (self.least == 1) & (self.most == 1)

    def with_held(self, marked: Flags) -> Flags:
        """The marked prices [i,g,t], and all that are held equal to one of them."""
        run = (~self.holds).cumsum(axis=1)
        return any_along(marked[..., None, :] & (run[:, :, None] == run[:, None])[:, None], -1)

    def narrowed(self, lowest: Floats, highest: Floats) -> tuple[Floats, Floats]:
        """The range [i,j,t] of the prices that keep the rules in all periods. Its ends cross if there are none.

        A price may always stay as it is, so one pass each way leaves only prices that can be carried on from.
        """
        if not self.ties.any():
            return lowest, highest
        lowest, highest = self.reachable(lowest, highest)
        for t in reversed(range(1, lowest.shape[2])):
            least, most = self.least[:, t, None], self.most[:, t, None]
            before = np.divide(highest[..., t], least, out=np.full(highest.shape[:2], np.inf), where=least > 0)
            highest[..., t - 1] = np.minimum(highest[..., t - 1], self._down(before))
            lowest[..., t - 1] = np.maximum(lowest[..., t - 1], self.on_step(lowest[..., t] / most, np.ceil))
        return _uncrossed(lowest, highest), highest

    def reachable(self, lowest: Floats, highest: Floats) -> tuple[Floats, Floats]:
        """The range [i,j,t] that the rules leave of the bounds, going by earlier periods alone."""
        lowest, highest = lowest.copy(), highest.copy()
        low = high = self.initial[:, None]
        for t in range(lowest.shape[2]):
            low = lowest[..., t] = np.maximum(lowest[..., t], self._least_after(low, t))
            high = highest[..., t] = np.minimum(highest[..., t], self._most_after(high, t))
        return _uncrossed(lowest, highest), highest

    def kept(self, price: Floats, lowest: Floats, highest: Floats) -> Floats:
        """The prices [i,j,t] within the narrowed range, each moved as little as the one before it requires."""
        price, previous = np.clip(price, lowest, highest), self.initial[:, None]
        for t in range(price.shape[2] if self.ties.any() else 0):
            moved = np.fmin(np.fmax(price[..., t], self._least_after(previous, t)), self._most_after(previous, t))
            moved[np.isnan(price[..., t])] = np.nan
            previous = price[..., t] = np.clip(moved, lowest[..., t], highest[..., t])
        return price

    def _least_after(self, price: Floats, t: int) -> Floats:
        return self.on_step(self.least[:, t, None] * price, np.ceil)

    def _most_after(self, price: Floats, t: int) -> Floats:
        most = self.most[:, t, None]
        return np.where(np.isinf(most), np.inf, self._down(np.where(np.isinf(most), 0, most) * price))

    def _down(self, price: Floats) -> Floats:
        return np.where(np.isinf(price), np.inf, self.on_step(np.where(np.isinf(price), 0, price), np.floor))


def _uncrossed(lowest: Floats, highest: Floats) -> Floats:
    """A price that the rules just allow must not be lost to rounding: 100·1.1 is not 110."""
    return np.where(lowest <= highest * (1 + _ROUNDING), np.minimum(lowest, highest), lowest)
