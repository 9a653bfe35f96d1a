"""What a planner should know before relying on a plan."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from model.arrays import Flags, any_along
from model.case.dimensions import (
    PERIOD,
    PRODUCT,
    SCENARIO,
)
from model.case.settings import SETTINGS_TABLE, RiskMeasure
from model.plan.plan import Ending, Plan
from model.plan.presentation.figures import CLOSE, PlanFigures, figures_of
from model.plan.presentation.pin_cost import pin_cost_remark
from model.plan.presentation.worth import CaseCell, cell_at, cell_of
from model.text.wording import PLAIN, Wording

OLD_BACKLOG_RULE = (
    "This plan was made under an old rule, which let it owe units that it had not sold and count them as stock. "
    "It cannot be carried out, and its profit may be too high. Solve again."
)
_NEGLIGIBLE = 1e-6
_MOST_NAMES = 2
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
    finders = (
        _failure,
        _old_backlog_rule,
        _pins,
        _forgone_profit,
        _oversupply,
        _losses,
        _foreseen_start,
        _unchecked_prices,
        _unsold_products,
        _idle_scenarios,
    )
    return sorted((each for find in finders for each in find(plan, words)), key=lambda each: not each.is_warning)


def _failure(plan: Plan, words: Wording) -> Iterator[Concern]:
    if plan.ending is Ending.SOLVER_FAILED:
        yield Concern(
            words.say("The solver failed part way. This plan keeps every rule, but solve again to better it.")
        )


def _old_backlog_rule(plan: Plan, words: Wording) -> Iterator[Concern]:
    if plan.owes_unsold_units:
        yield Concern(words.say(OLD_BACKLOG_RULE))


def _pins(plan: Plan, words: Wording) -> Iterator[Concern]:
    if remark := pin_cost_remark(plan, words):
        yield Concern(remark, is_warning=False)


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
    figures = figures_of(plan)
    sells = figures.schedules.sales.sum(axis=(1, 2, 3)) > 0
    if not sells.any():
        yield Concern(words.say("The plan sells nothing. Check that prices, costs and demand use the same units."))
    elif (unsold := figures.inputs.is_sold & ~sells).any():
        yield Concern(words.say("The plan never sells {names}.", names=some_products(figures, unsold, words)), False)


def _idle_scenarios(plan: Plan, words: Wording) -> Iterator[Concern]:
    figures = figures_of(plan)
    inputs, differs = figures.inputs, figures.differs_by_scenario
    if np.count_nonzero(inputs.probability) < 2 or differs(figures.schedules.sales.sum(axis=1)).any():
        return
    if differs(figures.accounts.profit) or not figures.schedules.sales.any():
        return
    sentences = ["The scenarios make no difference: the plan sells and earns the same in each."]
    if differs(inputs.demand_factor).any():
        sentences.append("The plan does not serve the extra demand of the stronger ones.")
    elif (inputs.demand != inputs.demand[..., :1]).any():
        sentences.append("The market's size does not move our own demand: give each scenario a demand factor for that.")
    else:
        sentences.append("Give each scenario its own demand factor.")
    yield Concern(" ".join(map(words.say, sentences)), False, cell_of("demand_factor", ()))


def _unchecked_prices(plan: Plan, words: Wording) -> Iterator[Concern]:
    """Below an elasticity of 1 a higher price brings more revenue from fewer units, whatever they cost."""
    figures = figures_of(plan)
    inputs, (lowest, highest) = figures.inputs, figures.inputs.price_range
    price = plan.schedules.price[:, : inputs.sellers]
    at_top = ((plan.schedules.price >= highest * (1 - CLOSE)) & (lowest < highest))[:, : inputs.sellers]
    lost, reach = inputs.own_slope * price, figures.reach
    is_inelastic = (lost < reach) & (inputs.by_seller(figures.schedules.sales).sum(axis=3) > 0)
    if inputs.has_common_price:
        is_inelastic &= lost.sum(axis=1, keepdims=True) < reach.sum(axis=1, keepdims=True)
    if not (unchecked := at_top & is_inelastic).any():
        return
    i, j, t = np.argwhere(unchecked)[0]
    cell = (
        cell_at(plan.case, "own_elasticity", i, t) if figures.has_forecast else cell_at(plan.case, "own_slope", i, j, t)
    )
    text = (
        "The price of {names} is as high as allowed only because demand hardly reacts: 1% on the price loses less "
        "than 1% of sales, so any rise pays. Check that customers would really stay."
    )
    yield Concern(words.say(text, names=some_products(figures, any_along(unchecked, 1, 2), words)), True, cell)


def _foreseen_start(plan: Plan, words: Wording) -> Iterator[Concern]:
    figures = figures_of(plan)
    if (differs := figures.differs_by_scenario(figures.made[:, :, 0])).any():
        text = words.say(
            "Production of {names} in {period} differs by scenario, as if the future were already known. "
            "Set one firm period or more for a plan that can be carried out.",
            names=some_products(figures, any_along(differs, 1), words),
            period=words.name(plan.case.names[PERIOD][0]),
        )
        yield Concern(text, True, CaseCell(SETTINGS_TABLE, "firm_periods", ()))


def some_products(figures: PlanFigures, chosen: Flags, words: Wording) -> str:
    names = [figures.title_at(PRODUCT, int(position)) for position in np.flatnonzero(chosen)]
    if len(names) <= _MOST_NAMES:
        return words.names(names)
    if np.array_equal(chosen, figures.inputs.is_sold):
        return words.say("all {count} products", count=len(names))
    return words.say("{names} and {count} more", names=words.names(names[:_MOST_NAMES]), count=len(names) - _MOST_NAMES)
