"""Prices that a planner puts in place of a plan's own, and what the change costs."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from model.arrays import Flags, Floats
from model.case.dimensions import Dimension
from model.plan.plan import Ending, Plan
from model.plan.presentation.figures import figures_of
from model.plan.presentation.listing import Listing
from model.solve.outcomes import CannotSettle, NoPlanFound, Progress, SolveOptions, SolverFailure
from model.text.wording import PLAIN, Wording, price_decimals

PRODUCT, PLANT, PERIOD = Dimension.PRODUCT, Dimension.PLANT, Dimension.PERIOD
_ROUNDING = 1e-11
# The cost of a change is a small difference of two large figures, so it needs a closer gap than a plan does.
_WIDEST_GAP = 1e-4
_LEAST_SECONDS = 10
"""A trial gets as long as its plan had, but no less than this."""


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

    def listing(self, words: Wording = PLAIN) -> Listing:
        rows = [[*self.row_names(row), *prices] for row, prices in enumerate(self.prices.tolist())]
        keys = [words.say("Product"), words.say("Plant")][: len(self.row_names(0))]
        decimals = [price_decimals(prices) for prices in self.prices]
        return Listing([*keys, *self.plan.case.names[PERIOD]], rows, len(keys), decimals)

    def _range(self, row: int, period: int) -> tuple[float, float]:
        lowest, highest = (_as_grid(self.plan, end)[row, period] for end in figures_of(self.plan).inputs.price_range)
        return float(lowest), float(highest)


def _as_grid(plan: Plan, price: Floats) -> Floats:
    return price[:, 0] if figures_of(plan).inputs.has_common_price else price.reshape(-1, price.shape[2])


@dataclass(frozen=True, eq=False)
class Trial:
    """Other prices, tried on a plan."""

    plan: Plan
    tried: Plan
    baseline: Plan
    """The best plan known at the plan's own prices, against which the others are measured."""
    is_cross_checked: bool = True


def try_prices(
    prices: PriceList,
    options: SolveOptions,
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Trial:
    """Raises what `solve_at_prices` does.

    Planning again often finds better set-ups and staffing that have nothing to do with the prices. These are tried
    at the plan's own prices too, so that their gain is not credited to the change.
    """
    from model.solve.solving import settle, solve_at_prices

    plan = prices.plan
    seconds = min(options.time_limit, max(plan.seconds, _LEAST_SECONDS))
    options = SolveOptions(time_limit=seconds, gap=min(options.gap, _WIDEST_GAP))
    tried = solve_at_prices(
        plan.case, prices.array(), options, start=plan, on_progress=on_progress, should_stop=should_stop
    )
    if all(
        np.array_equal(getattr(plan.schedules, name), getattr(tried.schedules, name)) for name in ("setup", "workers")
    ):
        return Trial(plan, tried, plan)
    if should_stop is not None and should_stop():
        return Trial(plan, tried, plan, is_cross_checked=False)
    try:
        crossed = settle(
            plan.case, replace(tried.schedules, price=plan.schedules.price), options, should_stop=should_stop
        )
    except CannotSettle:
        return Trial(plan, tried, plan)
    except (NoPlanFound, SolverFailure):
        return Trial(plan, tried, plan, is_cross_checked=False)
    return Trial(plan, tried, crossed if crossed.objective > plan.objective + _negligible(plan) else plan)


def _negligible(plan: Plan) -> float:
    return 1e-8 * abs(plan.objective)


def verdict(trial: Trial, words: Wording = PLAIN) -> str:
    """What the other prices cost, and how far that figure can be trusted."""
    before, after = (figures_of(each).accounts.expected_profit for each in (trial.baseline, trial.tried))
    change, score_change = after - before, trial.tried.objective - trial.baseline.objective
    negligible = _negligible(trial.plan)

    def say(template: str, amount: float = 0) -> str:
        return words.say(template, amount=words.money(abs(amount), trial.plan.case.settings.currency))

    if abs(change) <= negligible:
        sentences = [say("These prices leave the expected profit as it is.")]
    elif change < 0:
        sentences = [say("These prices cost {amount} of expected profit.", change)]
    else:
        sentences = [say("These prices add {amount} of expected profit.", change)]
    if abs(score_change - change) > max(negligible, 0.01 * abs(change)):
        falls = "Counting risk and oversupply, the score falls by {amount}."
        rises = "Counting risk and oversupply, the score rises by {amount}."
        sentences.append(say(falls if score_change < 0 else rises, score_change))
    if trial.baseline is not trial.plan:
        text = "Planning again also found {amount} more score at the plan's own prices; that is not counted here."
        sentences.append(say(text, trial.baseline.objective - trial.plan.objective))
    if not trial.is_cross_checked:
        sentences.append(say("Part of this may come from planning again, not from the prices."))
    elif trial.tried.ending is not Ending.GAP_REACHED:
        sentences.append(say("A longer solve might do better at these prices."))
    return " ".join(sentences)
