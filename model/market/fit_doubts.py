"""Reasons to distrust a fitted curve, in a planner's words."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from enum import Enum

import numpy as np

from model.arrays import Floats
from model.market.fit import Fit, ever_moved
from model.text.wording import PLAIN, Wording

SIGNIFICANCE = 0.05
ENOUGH_ROWS = 20
CLOSE_CORRELATION = 0.9
"""Here each slope's standard error is more than twice what it would be had the prices moved independently."""


class DoubtReason(Enum):
    """The wording of each doubt."""

    FEW_ROWS = "There are too few rows to rely on: {rows}. Aim for at least {enough}."
    SALES_NEVER_MOVED = "Sales are the same in every row. Check that the right column was chosen."
    OWN_SIGN = (
        "The own slope has the wrong sign: sales were higher when the price was higher. Something else, such as the "
        "season, probably moved both."
    )
    CROSS_SIGN = (
        "The cross slope has the wrong sign: sales were lower when the other side's price was higher. Fit again "
        "without that price."
    )
    BASE_SIGN = "The base demand is below 0, which a case cannot hold. Fit again without the other side's price."
    OWN_INSIGNIFICANT = (
        "The own slope is not significant at 5% (p = {p}): the history does not show that the price affects sales."
    )
    CROSS_INSIGNIFICANT = (
        "The cross slope is not significant at 5% (p = {p}): the history does not show that the other side's price "
        "affects sales."
    )
    OTHER_NEVER_MOVED = "The other side's price never moved, so it was left out and the cross slope is 0."
    IN_LOCKSTEP = (
        "The two prices always moved together, so their effects cannot be told apart. The other side's was left out: "
        "the own slope holds only while it keeps following."
    )
    MOVED_TOGETHER = (
        "The two prices mostly moved together (correlation {correlation}), so their effects are hard to tell apart."
    )
    BELOW_ZERO = (
        "The line is below zero in {count} of the {rows} rows, so a straight line suits this history poorly. Keep "
        "the price bounds away from the highest prices."
    )
    BOUNDS_OUTSIDE = (
        "The price bounds ({lowest} to {highest}) reach outside the prices seen ({least} to {most}). Out there the "
        "curve is a guess."
    )
    OTHER_BOUNDS_OUTSIDE = (
        "The other side's price bounds ({lowest} to {highest}) reach outside its prices seen ({least} to {most}). "
        "Out there the curve is a guess."
    )
    NO_RIVALS = (
        "The case has no rivals, so the rival's price is held at its average ({price}) and counted in the base demand."
    )


@dataclass(frozen=True)
class Doubt:
    reason: DoubtReason
    figures: Mapping[str, float] = field(default_factory=dict)

    def text(self, words: Wording = PLAIN) -> str:
        return words.say(self.reason.value, **{name: words.number(value) for name, value in self.figures.items()})


def doubts_about(fit: Fit) -> list[Doubt]:
    """What the history alone gives cause for."""
    doubts = []
    if fit.observations < ENOUGH_ROWS:
        doubts.append(Doubt(DoubtReason.FEW_ROWS, {"rows": fit.observations, "enough": ENOUGH_ROWS}))
    if not ever_moved(fit.history.sales):
        return [*doubts, Doubt(DoubtReason.SALES_NEVER_MOVED)]
    doubts += [*_wrong_signs(fit), *_insignificant_slopes(fit), *_entangled_prices(fit)]
    if count := int(np.sum(fit.fitted_sales < -1e-9 * fit.history.sales.max())):
        doubts.append(Doubt(DoubtReason.BELOW_ZERO, {"count": count, "rows": fit.observations}))
    return doubts


def doubts_about_bounds(fit: Fit, bounds: Floats, other_bounds: Floats) -> list[Doubt]:
    """Whether a plan could take the curve beyond its history, given all the price bounds where it is to apply."""
    sides = [(DoubtReason.BOUNDS_OUTSIDE, bounds, fit.history.price)]
    if fit.uses_other_price and fit.history.other_price is not None:
        sides.append((DoubtReason.OTHER_BOUNDS_OUTSIDE, other_bounds, fit.history.other_price))
    return [
        Doubt(reason, {"lowest": allowed.min(), "highest": allowed.max(), "least": seen.min(), "most": seen.max()})
        for reason, allowed, seen in sides
        if allowed.size and (allowed.min() < seen.min() or allowed.max() > seen.max())
    ]


def _wrong_signs(fit: Fit) -> Iterator[Doubt]:
    terms = {
        DoubtReason.OWN_SIGN: fit.curve.own_slope,
        DoubtReason.CROSS_SIGN: fit.curve.cross_slope,
        # With a falling line and no other price, the base demand cannot be below 0.
        DoubtReason.BASE_SIGN: fit.curve.base_demand if fit.curve.own_slope >= 0 else 0,
    }
    return (Doubt(reason) for reason, value in terms.items() if value < 0)


def _insignificant_slopes(fit: Fit) -> Iterator[Doubt]:
    from scipy.special import stdtr

    for reason, slope, error in (
        (DoubtReason.OWN_INSIGNIFICANT, fit.curve.own_slope, fit.errors.own_slope),
        (DoubtReason.CROSS_INSIGNIFICANT, fit.curve.cross_slope, fit.errors.cross_slope),
    ):
        if error > 0 and (p := 2 * float(stdtr(fit.degrees_of_freedom, -abs(slope) / error))) > SIGNIFICANCE:
            yield Doubt(reason, {"p": round(p, 3)})


def _entangled_prices(fit: Fit) -> Iterator[Doubt]:
    if (other_price := fit.history.other_price) is None:
        return
    if not ever_moved(other_price):
        yield Doubt(DoubtReason.OTHER_NEVER_MOVED)
    elif not fit.uses_other_price:
        yield Doubt(DoubtReason.IN_LOCKSTEP)
    elif abs(correlation := float(np.corrcoef(fit.history.price, other_price)[0, 1])) >= CLOSE_CORRELATION:
        yield Doubt(DoubtReason.MOVED_TOGETHER, {"correlation": round(correlation, 3)})
