"""Prices that a planner puts in place of a plan's own, and what the change costs."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from model.arrays import Flags, Floats
from model.case.declarations import Dimension
from model.plan.figures import figures_of
from model.plan.plan import Ending, Plan
from model.plan.sheet import Sheet
from model.plan.wording import PLAIN, Wording, price_decimals

PRODUCT, PLANT, PERIOD = Dimension.PRODUCT, Dimension.PLANT, Dimension.PERIOD
_ROUNDING = 1e-11


class PriceNotAllowed(ValueError):
    """The message names the cell and what it allows."""


@dataclass(frozen=True, eq=False)
class PriceList:
    """A plan's prices as a grid: a row for each product, or product and plant, and a column for each period."""

    plan: Plan
    prices: Floats

    @classmethod
    def of(cls, plan: Plan) -> Self:
        return cls(plan, _as_grid(plan, figures_of(plan).schedules.price))

    @property
    def planned(self) -> Floats:
        return _as_grid(self.plan, figures_of(self.plan).schedules.price)

    @property
    def changed(self) -> Flags:
        return self.prices != self.planned

    def row_names(self, row: int) -> tuple[str, ...]:
        case = self.plan.case
        if figures_of(self.plan).inputs.has_common_price:
            return (case.names[PRODUCT][row],)
        return case.key_at((PRODUCT, PLANT), divmod(row, len(case.names[PLANT])))

    def allowed(self, row: int, period: int, words: Wording = PLAIN) -> str:
        lowest, highest = self._range(row, period)
        step = self.plan.case.settings.price_step
        return words.say(
            "from {lowest} to {highest} in steps of {step}" if step else "from {lowest} to {highest}",
            lowest=words.number(lowest, 10),
            highest=words.number(highest, 10),
            step=words.number(step, 10),
        )

    def with_prices(self, changes: dict[tuple[int, int], float], words: Wording = PLAIN) -> Self:
        """By row and period. Raises `PriceNotAllowed` for the first price that the plan's case does not allow."""
        prices, step = self.prices.copy(), self.plan.case.settings.price_step
        for (row, period), price in changes.items():
            (lowest, highest), slack = self._range(row, period), _ROUNDING * abs(price)
            in_range = np.isfinite(price) and lowest - slack <= price <= highest + slack
            if not in_range or (step and abs(price - step * round(price / step)) > slack):
                raise PriceNotAllowed(
                    words.say(
                        "{place}: {price} is not allowed. The price may be {allowed}.",
                        place=self.place(row, period, words),
                        price=words.number(price, 10),
                        allowed=self.allowed(row, period, words),
                    )
                )
            prices[row, period] = price
        return replace(self, prices=prices)

    def place(self, row: int, period: int, words: Wording = PLAIN) -> str:
        return words.names((*self.row_names(row), self.plan.case.names[PERIOD][period]))

    def array(self) -> Floats:
        """[i,j,t], with the prices that were left alone exactly as they were solved."""
        solved = self.plan.schedules.price
        shape = (len(solved), -1, solved.shape[2])
        prices = np.where(self.changed.reshape(shape), self.prices.reshape(shape), solved)
        return np.clip(prices, *figures_of(self.plan).inputs.price_range)

    def sheet(self, words: Wording = PLAIN) -> Sheet:
        rows = [[*self.row_names(row), *prices] for row, prices in enumerate(self.prices.tolist())]
        keys = [words.say("Product"), words.say("Plant")][: len(self.row_names(0))]
        decimals = [price_decimals(prices) for prices in self.prices]
        return Sheet([*keys, *self.plan.case.names[PERIOD]], rows, len(keys), decimals)

    def _range(self, row: int, period: int) -> tuple[float, float]:
        lowest, highest = (_as_grid(self.plan, end)[row, period] for end in figures_of(self.plan).inputs.price_range)
        return float(lowest), float(highest)


def _as_grid(plan: Plan, price: Floats) -> Floats:
    return price[:, 0] if figures_of(plan).inputs.has_common_price else price.reshape(-1, price.shape[2])


def verdict(plan: Plan, tried: Plan, words: Wording = PLAIN) -> str:
    """What the other prices cost, and how far that figure can be trusted."""
    currency = plan.case.settings.currency
    before, after = (figures_of(each).accounts.expected_profit for each in (plan, tried))
    negligible, change, score_change = 1e-9 * abs(before), after - before, tried.objective - plan.objective
    if abs(change) <= negligible:
        template = "These prices leave the expected profit as it is."
    elif change < 0:
        template = "These prices cost {amount} of expected profit."
    else:
        template = "These prices add {amount} of expected profit."
    sentences = [words.say(template, amount=words.money(abs(change), currency))]
    if abs(score_change - change) > max(negligible, 0.01 * abs(change)):
        template = "Counting risk and oversupply, the score falls by {amount}."
        template = template if score_change < 0 else "Counting risk and oversupply, the score rises by {amount}."
        sentences.append(words.say(template, amount=words.money(abs(score_change), currency)))
    if score_change > negligible:
        sentences.append(words.say("The plan was not the best possible, and some of the gain may be from replanning."))
    elif tried.ending is not Ending.GAP_REACHED:
        sentences.append(words.say("The replanning was not proven best, so the true cost may be lower."))
    return " ".join(sentences)
