"""Prices that a planner puts in place of a plan's own, and what the change costs."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from model.arrays import Flags, Floats
from model.case.dimensions import Dimension
from model.case.problems import InputError, Problem
from model.plan.plan import Ending, Plan
from model.plan.presentation.figures import figures_of
from model.plan.presentation.listing import Listing
from model.plan.presentation.worth import cell_at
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
    """A plan's prices as a grid: a row for each sold product, or product and plant, and a column for each period."""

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
        figures = figures_of(self.plan)
        products, plants = np.flatnonzero(figures.inputs.is_sold), self.plan.case.names[PLANT]
        if figures.inputs.has_common_price:
            return (self.plan.case.names[PRODUCT][products[row]],)
        return self.plan.case.names[PRODUCT][products[row // len(plants)]], plants[row % len(plants)]

    def allowed(self, row: int, period: int, words: Wording = PLAIN) -> str:
        return _range_text(*self._range(row, period), self.plan.case.settings.price_step, words)

    def with_prices(self, changes: dict[tuple[int, int], float], words: Wording = PLAIN) -> Self:
        """By row and period. Raises `PriceNotAllowed` for the first price that the plan's case does not allow.

        A price that the rules hold for several periods changes in all of them. How far prices move between periods is
        checked only when they are tried, since they are typed one at a time.
        """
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
            held = self._held_with(row, period)
            if any(changes.get((row, other), price) != price for other in held):
                text = "{place}: the price rules hold this price for {count} periods, so give them all the same."
                raise PriceNotAllowed(words.say(text, place=self.place(row, period, words), count=len(held)))
            prices[row, held] = price
        return replace(self, prices=prices)

    def place(self, row: int, period: int, words: Wording = PLAIN) -> str:
        return words.names((*self.row_names(row), self.plan.case.names[PERIOD][period]))

    def array(self) -> Floats:
        """[i,j,t], with the prices that were left alone exactly as they were solved."""
        inputs, prices = figures_of(self.plan).inputs, self.plan.schedules.price.copy()
        shape = (int(inputs.is_sold.sum()), -1, prices.shape[2])
        prices[inputs.is_sold] = np.where(
            self.changed.reshape(shape), self.prices.reshape(shape), prices[inputs.is_sold]
        )
        return np.clip(prices, *inputs.price_range)

    def require_rules_kept(self) -> None:
        """Raises `InputError` for the first price that moves further than the price rules allow."""
        case, prices = self.plan.case, self.array()
        allowed = figures_of(self.plan).inputs.allowed_prices(prices)
        for i, j, t in np.argwhere(np.abs(allowed - prices) > 1e-9 * prices)[:1].tolist():
            is_rise = prices[i, j, t] > allowed[i, j, t]
            cell = cell_at(case, "max_rise" if is_rise else "max_cut", i, t)
            cause = "The price {price} is further from the one before it than the price rules allow."
            remedy = "Try about {nearest}, or change the prices before it too."
            parts = {"price": PLAIN.price(prices[i, j, t]), "nearest": PLAIN.price(allowed[i, j, t])}
            raise InputError([Problem(cause=cause.format(**parts), remedy=remedy.format(**parts), **cell._asdict())])

    def listing(self, words: Wording = PLAIN) -> Listing:
        title = figures_of(self.plan).title
        rows = [
            [*map(title, (PRODUCT, PLANT), self.row_names(row)), *prices]
            for row, prices in enumerate(self.prices.tolist())
        ]
        keys = [words.say("Product"), words.say("Plant")][: len(self.row_names(0))]
        decimals = [price_decimals(prices) for prices in self.prices]
        return Listing([*keys, *self.plan.case.names[PERIOD]], rows, len(keys), decimals, keeps_digits=True)

    def _held_with(self, row: int, period: int) -> list[int]:
        product = self.plan.case.names[PRODUCT].index(self.row_names(row)[0])
        runs = np.cumsum(~figures_of(self.plan).inputs.price_rules.holds[product])
        return np.flatnonzero(runs == runs[period]).tolist()

    def _range(self, row: int, period: int) -> tuple[float, float]:
        lowest, highest = (_as_grid(self.plan, end)[row, period] for end in figures_of(self.plan).inputs.price_range)
        return float(lowest), float(highest)


def _as_grid(plan: Plan, price: Floats) -> Floats:
    inputs = figures_of(plan).inputs
    return price[inputs.is_sold, 0] if inputs.has_common_price else price[inputs.is_sold].reshape(-1, price.shape[2])


def _range_text(lowest: float, highest: float, step: float, words: Wording) -> str:
    """Rounded inwards, so that either end may be typed."""
    scale = 10 ** (price_decimals([lowest, highest]) + 2)
    ends = np.ceil(round(lowest * scale, 5)) / scale, np.floor(round(highest * scale, 5)) / scale
    lowest, highest = ends if ends[0] <= ends[1] and not step else (lowest, highest)
    return words.say(
        "from {lowest} to {highest} in steps of {step}" if step else "from {lowest} to {highest}",
        lowest=words.number(lowest, 10),
        highest=words.number(highest, 10),
        step=words.number(step, 10),
    )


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

    prices.require_rules_kept()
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
        falls = "Counting risk and penalties, the score falls by {amount}."
        rises = "Counting risk and penalties, the score rises by {amount}."
        sentences.append(say(falls if score_change < 0 else rises, score_change))
    if trial.baseline is not trial.plan:
        text = "Planning again also found {amount} more score at the plan's own prices; that is not counted here."
        sentences.append(say(text, trial.baseline.objective - trial.plan.objective))
    if not trial.is_cross_checked:
        sentences.append(say("Part of this may come from planning again, not from the prices."))
    elif trial.tried.ending is not Ending.GAP_REACHED:
        sentences.append(say("A longer solve might do better at these prices."))
    return " ".join(sentences)
