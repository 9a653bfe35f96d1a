"""What a planner should know before relying on a plan."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from model.case.dimensions import (
    PERIOD,
    PRODUCT,
    SCENARIO,
)
from model.case.settings import SETTINGS_TABLE, RiskMeasure
from model.plan.plan import Ending, Plan
from model.plan.presentation.figures import figures_of
from model.plan.presentation.worth import CaseCell, cell_of
from model.text.wording import PLAIN, Wording

_NEGLIGIBLE = 1e-6
_MOST_NAMES = 5
# Up to these weights, more profit in one scenario never lowers the objective.
_SAFE_WEIGHT = {RiskMeasure.DEVIATION: 0.5, RiskMeasure.CVAR: 1.0}


@dataclass(frozen=True)
class Concern:
    text: str
    is_warning: bool = True
    cell: CaseCell | None = None
    """The input to look at."""


def concerns(plan: Plan, words: Wording = PLAIN) -> list[Concern]:
    """Warnings first."""
    finders = (_failure, _old_backlog_rule, _forgone_profit, _oversupply, _losses, _unsold_products, _lay_offs)
    return sorted((each for find in finders for each in find(plan, words)), key=lambda each: not each.is_warning)


def _failure(plan: Plan, words: Wording) -> Iterator[Concern]:
    if plan.ending is Ending.SOLVER_FAILED:
        yield Concern(
            words.say("The solver failed part way. This plan keeps every rule, but solve again to better it.")
        )


def _old_backlog_rule(plan: Plan, words: Wording) -> Iterator[Concern]:
    if plan.owes_unsold_units:
        text = (
            "This plan was made under an old rule, which let it owe units that it had not sold and count them as "
            "stock. It cannot be carried out, and its profit may be too high. Solve again."
        )
        yield Concern(words.say(text))


def _forgone_profit(plan: Plan, words: Wording) -> Iterator[Concern]:
    settings, accounts = plan.case.settings, figures_of(plan).accounts
    safe, cell = _SAFE_WEIGHT[settings.risk_measure], CaseCell(SETTINGS_TABLE, "risk_weight", ())
    remedy = words.say("With a caution of {weight} or less, that never pays.", weight=words.number(safe))
    if settings.risk_weight <= safe or len(accounts.profit) == 1:
        return
    if plan.forgone_profit is None:
        text = "The plan may throw profit away only to narrow the spread; the solve ended before this was measured."
        yield Concern(f"{words.say(text)} {remedy}", False, cell)
    elif plan.forgone_profit > _NEGLIGIBLE * abs(accounts.profit).max():
        text = (
            "The plan throws away {amount} of expected profit only to narrow the spread between scenarios. "
            "The same prices, set-ups and workers could earn it with no scenario worse off."
        )
        amount = words.money(plan.forgone_profit, settings.currency)
        yield Concern(f"{words.say(text, amount=amount)} {remedy}", True, cell)


def _oversupply(plan: Plan, words: Wording) -> Iterator[Concern]:
    figures, currency = figures_of(plan), plan.case.settings.currency
    inputs, sales = figures.inputs, figures.schedules.sales.sum(axis=1)
    oversupply = np.where(figures.oversupply > _NEGLIGIBLE * inputs.demand, figures.oversupply, 0)
    ours = np.minimum(oversupply, sales)
    price = np.divide(figures.revenue.sum(axis=1), sales, out=np.zeros_like(sales), where=sales > 0)

    def worst_key(units: np.ndarray) -> tuple[str, ...]:
        index = np.unravel_index((units * inputs.probability).argmax(), units.shape)
        return plan.case.key_at((PRODUCT, PERIOD, SCENARIO), map(int, index))

    if figures.expected(ours) > 0:
        text = words.say(
            "The plan counts on sales that the market cannot take: an expected {units} units, worth {amount} of its "
            "revenue, most of all for {place}.",
            units=words.number(figures.expected(ours), 3),
            amount=words.money(figures.expected(ours * price), currency),
            place=words.names(worst_key(ours)),
        )
        cell = cell_of("demand", worst_key(ours))
        if (price[ours > 0] > inputs.penalty).any():
            advice = "The penalty of {penalty} a unit is below the price; raise it to discourage this."
            text += " " + words.say(advice, penalty=words.money(inputs.penalty, currency))
            cell = CaseCell(SETTINGS_TABLE, "oversupply_penalty", ())
        yield Concern(text, True, cell)
    theirs = np.where(oversupply - ours > _NEGLIGIBLE * inputs.demand, oversupply - ours, 0)
    if figures.expected(theirs) > 0:
        text = words.say(
            "The rivals alone sell an expected {units} units more than the market takes, most of all for {place}. "
            "Check that the market's size and the rivals' curves agree.",
            units=words.number(figures.expected(theirs), 3),
            place=words.names(worst_key(theirs)),
        )
        yield Concern(text, False, cell_of("demand", worst_key(theirs)))


def _losses(plan: Plan, words: Wording) -> Iterator[Concern]:
    figures, currency = figures_of(plan), plan.case.settings.currency
    # With no revenue the case is one of costs, in which a loss is no news.
    if not figures.inputs.max_price.any():
        return
    profit, worst = figures.profit.sum(axis=0), figures.worst_scenario
    if (expected := figures.expected(profit)) < 0:
        yield Concern(words.say("The plan expects a loss of {amount}.", amount=words.money(-expected, currency)))
    elif profit[worst] < 0:
        yield Concern(
            words.say(
                "The plan loses {amount} in {name}. The chance of a loss is {percent}.",
                amount=words.money(-profit[worst], currency),
                name=words.name(plan.case.names[SCENARIO][worst]),
                percent=words.percent(figures.inputs.probability[profit < 0].sum(), 0),
            )
        )


def _unsold_products(plan: Plan, words: Wording) -> Iterator[Concern]:
    sold = figures_of(plan).schedules.sales.sum(axis=(1, 2, 3)) > 0
    unsold = [name for name, is_sold in zip(plan.case.names[PRODUCT], sold, strict=True) if not is_sold]
    if not sold.any():
        yield Concern(words.say("The plan sells nothing. Check that prices, costs and demand use the same units."))
    elif unsold:
        text = (
            "The plan never sells {names}."
            if len(unsold) <= _MOST_NAMES
            else "The plan never sells {names} or {count} more."
        )
        yield Concern(words.say(text, names=words.names(unsold[:_MOST_NAMES]), count=len(unsold) - _MOST_NAMES), False)


def _lay_offs(plan: Plan, words: Wording) -> Iterator[Concern]:
    fired = figures_of(plan).schedules.fired.sum(axis=(0, 1))
    if fired.sum() >= 0.5:
        text = words.say(
            "Workers laid off over the plan: {count}, the most in {period}.",
            count=words.number(fired.sum(), 3),
            period=words.name(plan.case.names[PERIOD][int(fired.argmax())]),
        )
        yield Concern(text, False)
