"""How a plan's sentences and figures are put. The window supplies its own language and number format."""

import math
import unicodedata
from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from model.text.units import Unit

TEN_DIGITS = 1e9
"""From here on nobody reads a figure at a glance, so it is shortened."""
_MAGNITUDES = ((1e12, "{number} tn"), (1e9, "{number} bn"), (1e6, "{number} M"))


def decimals_for(values: ArrayLike, digits: int = 4) -> int:
    """The fewest decimals that show the largest of these values to `digits` figures."""
    sizes = np.abs(np.asarray(values, dtype=float))
    sizes = sizes[np.isfinite(sizes) & (sizes > 0)]
    if not sizes.size:
        return 0
    most = min(max(digits - 1 - math.floor(math.log10(sizes.max())), 0), 15)
    return next(n for n in range(most + 1) if (abs(sizes.round(n) - sizes.round(most)) < 0.1**most / 2).all())


def money_decimals(amount: float) -> int:
    return 0 if abs(amount) >= 1000 or not decimals_for(amount, 8) else max(decimals_for(amount, 3), 2)


def money_step(amount: float) -> float:
    """The worth of the last digit that `Wording.money` shows."""
    if abs(amount) < TEN_DIGITS:
        return 10.0 ** -money_decimals(amount)
    return next(size for size, _ in _MAGNITUDES if abs(amount) >= size) / 1000


def price_decimals(prices: ArrayLike) -> int:
    """Prices are read out and typed in, so they keep their cents for longer than other figures."""
    sizes = np.abs(np.asarray(prices, dtype=float))
    decimals = max(decimals_for(sizes[sizes > 0].min(initial=np.inf)), min(decimals_for(sizes, 7), 2))
    return 2 if decimals == 1 else min(decimals, decimals_for(sizes, 9))


def isolated(name: str) -> str:
    """Keeps a right-to-left name from changing places with the names and numbers beside it."""
    if name.isascii() or not any(unicodedata.bidirectional(letter) in ("R", "AL") for letter in name):
        return name
    return f"\N{LEFT-TO-RIGHT MARK}\N{FIRST STRONG ISOLATE}{name}\N{POP DIRECTIONAL ISOLATE}"


def without_isolation(text: str) -> str:
    """For text that leaves the window, where the unseen marks would keep names from matching."""
    return text if text.isascii() else text.replace("\u200e\u2068", "").replace("\u2069", "")


def _grouped(value: float, decimals: int) -> str:
    return "" if math.isnan(value) else f"{round(value, decimals) + 0.0:,.{decimals}f}"


@dataclass(frozen=True)
class Wording:
    translate: Callable[[str], str] = str
    figure: Callable[[float, int], str] = _grouped
    name: Callable[[str], str] = str
    """Prepares a planner's own text to stand in a sentence."""

    def say(self, template: str, /, **parts: object) -> str:
        return self.translate(template).format(**parts)

    def names(self, names: Iterable[str], separator: str = ", ") -> str:
        return separator.join(self.name(name) for name in names if name)

    def number(self, value: float, digits: int = 4) -> str:
        return self.figure(value, decimals_for(value, digits))

    def brief(self, value: float, decimals: int | None = None, *, like: float = 0) -> str:
        """In millions or billions if it, or a figure that it is to be `like`, is that large."""
        for size, template in _MAGNITUDES if math.isfinite(value) else ():
            if max(abs(value), like) >= size:
                shown = decimals_for(value / size) if decimals is None else decimals
                return self.say(template, number=self.figure(value / size, shown))
        return self.figure(value, money_decimals(value))

    def money(self, value: float, currency: str) -> str:
        amount = self.brief(value, 3) if abs(value) >= TEN_DIGITS else self.figure(value, money_decimals(value))
        return f"{amount} {self.name(currency)}".rstrip()

    def units(self, value: float) -> str:
        """Whole, unless that would say too little."""
        return self.brief(value) if abs(value) >= TEN_DIGITS else self.number(value, 3)

    def price(self, value: float) -> str:
        return self.figure(value, price_decimals(value))

    def change(self, share: float) -> str:
        return ("+" if round(share, 3) > 0 else "") + self.percent(share)

    def percent(self, share: float, decimals: int = 1) -> str:
        return "" if math.isnan(share) else self.say("{number}%", number=self.figure(100 * share, decimals))

    def gap(self, gap: float) -> str:
        """Rounded up, so that it never claims more than was proven."""
        decimals = 2 if gap < 0.001 else 1
        steps = math.ceil(round(gap * 100 * 10**decimals, 9))
        return self.percent(max(steps, 1) / 100 / 10**decimals, decimals)

    def unit(self, unit: Unit, currency: str) -> str:
        return self.say(unit.template, currency=self.name(currency) or self.say("money"))


PLAIN = Wording()
