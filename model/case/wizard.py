"""Builds a whole case, ready to solve, from a price list, a forecast and a few answers."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date, timedelta
from itertools import product

import numpy as np

from model.arrays import Floats
from model.case.case import Case
from model.case.dimensions import LEVEL, PERIOD, PLANT, PRODUCT, RIVAL, SCENARIO
from model.case.edits.closing import with_closing_cover
from model.case.edits.names import add_names, delete
from model.case.edits.prices import Band, with_band, with_price_list
from model.case.edits.values import EditError, tidy, with_array
from model.case.resolution import ALL, Key
from model.case.schema import COLUMNS, TABLE_OF
from model.case.settings import Settings
from model.text.wording import PLAIN, Wording, decimals_for

MONTHS, QUARTERS, WEEKS = 12, 4, 52
"""The periods in a year."""
WORKING_HOURS = {MONTHS: 160, QUARTERS: 480, WEEKS: 40}
SWITCHING_SHARE = 0.4
"""The cross elasticity, as a share of our own."""
RIVAL_FOLLOWS = 0.5
SHORTFALL_SHARE = 0.1
"""The penalty for a unit below the safety stock for a month, as a share of its list price."""
_PROBABILITIES = (0.25, 0.5, 0.25)


@dataclass(frozen=True, kw_only=True)
class WizardAnswers:
    """Shares are of 1."""

    plants: tuple[str, ...] = ("Plant 1",)
    per_year: int = MONTHS
    elasticity: float = 1.5
    price_range: float = 0.1
    price_list: int = 3
    """For how many periods a price holds."""
    swing: float = 0.15
    """How far demand falls in the weak scenario, and rises in the strong one."""
    holding_share: float = 0.2
    """Of the unit cost, for a year."""
    cover_weeks: float = 2
    wage: float = 2500
    may_hire: bool = True


_LARGEST = {"elasticity": 100, "price_range": 1, "swing": 1, "holding_share": 10, "cover_weeks": 520, "wage": 1e14}
PERCENTAGES = ("price_range", "swing", "holding_share")


def check_answer(name: str, value: float) -> None:
    """Raises `EditError` if this field of `WizardAnswers` cannot have this value."""
    if not 0 <= value <= _LARGEST[name]:
        largest = f"{_LARGEST[name]:.0%}" if name in PERCENTAGES else f"{_LARGEST[name]:g}"
        raise EditError(f"Enter a figure from 0 to {largest}.")


def period_names(first: date, count: int, per_year: int) -> list[str]:
    """Such as 2027-01, 2027-Q1 and 2027-W01."""
    if per_year == WEEKS:
        weeks = ((first + timedelta(weeks=n)).isocalendar() for n in range(count))
        return [f"{week.year}-W{week.week:02}" for week in weeks]
    start = first.year * per_year + (first.month - 1) * per_year // 12
    template = "{}-{:02}" if per_year == MONTHS else "{}-Q{}"
    return [template.format(number // per_year, number % per_year + 1) for number in range(start, start + count)]


def empty_draft(words: Wording = PLAIN) -> Case:
    """What the price list and the forecast are entered into."""
    names = {PLANT: "Plant", RIVAL: "Main rival", LEVEL: "Workers", PERIOD: "Period", SCENARIO: "Normal"}
    return Case({key: (words.say(name),) for key, name in names.items()})


def with_periods(draft: Case, names: list[str]) -> Case:
    """The forecast keeps its place: the first period's figures stay in the first."""
    forecast = np.full((len(draft.names[PRODUCT]), len(names)), np.nan)
    kept = min(len(names), len(draft.names[PERIOD]))
    forecast[:, :kept] = draft.values("forecast")[:, :kept]
    draft = add_names(delete(draft, PERIOD, draft.names[PERIOD]), PERIOD, names)
    cells = zip(product(draft.names[PRODUCT], draft.names[PERIOD]), forecast.ravel().tolist(), strict=True)
    named: dict[Key, float] = {key: units for key, units in cells if not math.isnan(units)}
    return draft.with_entries("forecast", {**dict.fromkeys(draft.entries["forecast"]), **named})


def check_products(draft: Case) -> None:
    if not draft.names[PRODUCT]:
        raise EditError("Type or paste at least one product.")
    for parameter in ("list_price", "unit_cost", "labour_hours", "rival_list_price"):
        for key, value in draft.entries[parameter].items():
            is_price = parameter.endswith("price")
            if value < 0 or (is_price and value == 0):
                remedy = "above 0" if is_price else "of 0 or more"
                raise EditError(f"{COLUMNS[parameter].label} ({key[0]}): enter a figure {remedy}.")
    for parameter in ("list_price", "unit_cost"):
        given = {key[0] for key in draft.entries[parameter]}
        if missing := [name for name in draft.names[PRODUCT] if name not in given]:
            raise EditError(f"{COLUMNS[parameter].label} ({missing[0]}): a figure is required.")


def check_forecast(draft: Case) -> None:
    wrong = np.argwhere(~(draft.values("forecast") >= 0)).tolist()
    if wrong:
        place = ", ".join(draft.key_at((PRODUCT, PERIOD), wrong[0]))
        raise EditError(f"Forecast ({place}): enter a figure of 0 or more.")


def new_case(draft: Case, answers: WizardAnswers, settings: Settings, words: Wording = PLAIN) -> Case:
    """Every period has a forecast of its own, so that one added later asks for its figures."""
    check_products(draft)
    check_forecast(draft)
    for name in _LARGEST:
        check_answer(name, getattr(answers, name))
    if not answers.plants:
        raise EditError("Name at least one plant.")
    case = with_periods(draft, list(draft.names[PERIOD]))
    case = add_names(delete(case, PLANT, case.names[PLANT]), PLANT, answers.plants)
    case = replace(case, settings=replace(settings, firm_periods=1))
    return _with_crews(_with_stock(_with_market(_with_scenarios(case, answers, words), answers), answers), answers)


def assumptions(case: Case, answers: WizardAnswers, words: Wording = PLAIN) -> Iterator[tuple[str, str]]:
    """What the case takes for granted beyond the answers: the page on which to change it, and a sentence."""
    say = words.say
    if answers.swing:
        text = "Demand is {swing} below the forecast with a chance of 25%, on it with 50%, and {swing} above with 25%."
        yield say("Scenarios"), say(text, swing=_percent(answers.swing, words))
    yield say("Settings"), say("The first period has one production plan, whichever scenario comes.")
    if case.names[RIVAL]:
        text = "The rival copies {follows} of our price changes. Each 1% on its price wins us {cross}% of sales."
        cross = words.number(SWITCHING_SHARE * answers.elasticity)
        yield say("Rivals' prices"), say(text, follows=words.percent(RIVAL_FOLLOWS, 0), cross=cross)
    yield say("Products"), say("There is no stock at the start.")
    if answers.cover_weeks:
        text = (
            "Stock may dip below the safety stock, at a penalty for each unit and period of {share} of its list price."
        )
        yield say("Products"), say(text, share=_percent(SHORTFALL_SHARE * MONTHS / answers.per_year, words))
        yield (
            say("Products"),
            say("In the last period the penalty is the whole list price, so the plan ends with stock."),
        )
    if len(answers.plants) > 1:
        yield say("Products"), say("Every plant makes every product at the same cost, and may serve any customer.")
    if workers := case.values("initial_workers").max():
        text = "Workers at each plant: {workers}, each giving {hours} hours a period. That covers the average forecast."
        yield say("Crews"), say(text, workers=words.number(workers), hours=WORKING_HOURS[answers.per_year])
        if answers.may_hire:
            yield say("Crews"), say("Hiring costs half a month's wage, and a lay-off a whole one.")
    else:
        yield say("Products"), say("No labour time is given, so the plan needs no workers and pays no wages.")
    yield say("What else?"), say("Machines and storage set no limit. There is no overtime, and set-ups cost nothing.")


def _percent(share: float, words: Wording) -> str:
    return words.percent(share, decimals_for(100 * share, 3))


def _for_all(case: Case, **figures: float) -> Case:
    for parameter, value in figures.items():
        case = case.with_entries(parameter, {(ALL,) * len(TABLE_OF[parameter].keys): tidy(value)})
    return case


def _with_scenarios(case: Case, answers: WizardAnswers, words: Wording) -> Case:
    if not answers.swing:
        return case.with_entries("probability", {case.names[SCENARIO]: 1.0})
    names = [words.say("Weak"), words.say("Normal"), words.say("Strong")]
    case = add_names(delete(case, SCENARIO, case.names[SCENARIO]), SCENARIO, names)
    case = case.with_entries("probability", {(name,): share for name, share in zip(names, _PROBABILITIES, strict=True)})
    factors = (tidy(1 - answers.swing), 1.0, tidy(1 + answers.swing))
    return case.with_entries(
        "demand_factor", {(ALL, ALL, name): factor for name, factor in zip(names, factors, strict=True)}
    )


def _with_market(case: Case, answers: WizardAnswers) -> Case:
    case = with_band(_for_all(case, own_elasticity=answers.elasticity), Band(answers.price_range, answers.price_range))
    if answers.price_range:
        case = with_price_list(case, answers.price_list)
    if not case.entries["rival_list_price"]:
        return delete(case, RIVAL, case.names[RIVAL])
    return _for_all(case, cross_elasticity=SWITCHING_SHARE * answers.elasticity, rival_follows=RIVAL_FOLLOWS)


def _with_stock(case: Case, answers: WizardAnswers) -> Case:
    unit_cost = case.values("unit_cost")[:, :1, 0, :1, :1]
    case = with_array(case, "holding_cost", _rounded(unit_cost * answers.holding_share / answers.per_year))
    if not answers.cover_weeks:
        return case
    case = _for_all(case, cover_periods=round(answers.cover_weeks * answers.per_year / WEEKS, 3))
    penalty = case.values("list_price") * SHORTFALL_SHARE * MONTHS / answers.per_year
    return with_closing_cover(with_array(case, "shortfall_cost", _rounded(penalty)))


def _with_crews(case: Case, answers: WizardAnswers) -> Case:
    hours = WORKING_HOURS[answers.per_year]
    workload = case.values("labour_hours")[:, 0] @ case.values("forecast").mean(axis=1) / hours
    workers = float(math.ceil(workload / len(answers.plants)))
    monthly_wage = answers.wage * WORKING_HOURS[MONTHS] / hours
    case = _for_all(case, working_hours=hours, wage=answers.wage)
    if answers.may_hire:
        case = _for_all(case, hire_cost=monthly_wage / 2, fire_cost=monthly_wage)
    crews = list(product(case.names[PLANT], case.names[LEVEL]))
    case = case.with_entries("initial_workers", dict.fromkeys(crews, workers))
    for parameter in () if answers.may_hire else ("min_workers", "max_workers"):
        case = case.with_entries(parameter, {(*crew, ALL): workers for crew in crews})
    return case


def _rounded(values: Floats) -> Floats:
    """To four digits, which is all that an assumption deserves."""
    return np.array([float(f"{value:.4g}") for value in values.ravel()]).reshape(values.shape)
