"""Asks for what the files lack, and closes the gaps whose defaults would flatter the plan."""

import math
from collections.abc import Sequence

import numpy as np

from model.case.case import Case
from model.case.declarations import ProductKind
from model.case.dimensions import LEVEL, MACHINE, PERIOD, PLANT, PRODUCT, RIVAL, SCENARIO
from model.case.edits.closing import with_closing_cover
from model.case.edits.prices import price_list_lengths, with_price_list
from model.case.problems import Problem, Severity
from model.case.resolution import ALL, NO_ENTRY, Key
from model.case.schema import TABLE_OF
from model.case.wizard import SHORTFALL_SHARE
from model.files.importing.guided.converting import weeks_in_period
from model.files.importing.guided.entering import with_series
from model.files.importing.guided.outcome import Outcome, Question
from model.files.importing.guided.series import ImportedSeries
from model.files.importing.guided.uses import MADE_AT, units_for
from model.text.periods import WEEKS_A_YEAR, span_of

_HOURS_A_WEEK = 40
_MOST_PRICES_ASKED = 10
_MAKING = ("unit_cost", "labour_hours", "machine_hours", "line_hours")


def with_working_hours(case: Case, found: Sequence[ImportedSeries], outcome: Outcome) -> Case:
    if given := case.entries["working_hours"]:
        is_unit_open = any(series.use == "working_hours" and not series.unit for series in found)
        factor = _factor_of_hours(max(given.values()), case, outcome) if is_unit_open else 1
        return case.with_entries("working_hours", {key: round(hours * factor, 6) for key, hours in given.items()})
    if not any(series.use == "labour_hours" or series.unit in ("an_hour", "of_hours") for series in found):
        outcome.assume("No product has a labour time, so workers limit nothing.")
        return _for_all(case, "working_hours", 160)
    text = outcome.words.say("Regular hours of one worker in a week")
    hours = outcome.ask(Question("hours_a_week", text, _HOURS_A_WEEK, highest=168, lowest=1))
    return _for_all(case, "working_hours", round(hours * weeks_in_period(case, outcome), 1))


def _factor_of_hours(hours: float, case: Case, outcome: Outcome) -> float:
    """40 under Hours, in a plan of months, is hardly the hours of a month."""
    weeks = weeks_in_period(case, outcome)
    if _HOURS_A_WEEK / 2 <= hours / weeks <= 2 * _HOURS_A_WEEK:
        return 1
    text = outcome.words.say("In what time does one worker give {hours} hours?", hours=outcome.words.number(hours))
    choices = {"A day, five days a week": 5 * weeks, "A week": weeks, "One period": 1, "A year": weeks / WEEKS_A_YEAR}
    return outcome.ask(Question("hours_factor", text, choices=choices))


def with_list_prices(case: Case, outcome: Outcome) -> Case:
    is_missing = np.isnan(case.values("list_price")).all(axis=1) & case.is_of_kind(ProductKind.SOLD)
    missing = [name for name, each in zip(case.names[PRODUCT], is_missing, strict=True) if each]
    if len(missing) > _MOST_PRICES_ASKED:
        cause = outcome.words.say("There is no list price for {names}.", names=outcome.some(missing))
        outcome.problems.append(Problem(cause=cause, remedy="Choose the column that holds it, or add it to the file."))
        return case
    texts = {name: outcome.words.say("List price of {product}", product=outcome.words.name(name)) for name in missing}
    prices: dict[Key, float] = {
        (name, ALL): outcome.ask(Question(f"list_price:{name}", text)) for name, text in texts.items()
    }
    return case.with_entries("list_price", prices)


def completed_case(case: Case, found: Sequence[ImportedSeries], outcome: Outcome) -> Case:
    for step in (
        _with_price_range,
        _with_price_list,
        _with_reactions,
        _with_probabilities,
        _with_stock_costs,
        _with_crews,
        _with_lines,
    ):
        case = step(case, outcome)
    case = _made_only_where_given(case, found, outcome)
    for series in found:
        if (
            not series.unit
            and "a_week" in units_for(series.use)
            and PERIOD not in series.keys
            and series.use != "working_hours"
        ):
            outcome.assume("“{heading}” on {sheet} is for one period.", heading=series.heading, sheet=series.source)
    if not case.entries["unit_cost"] and not case.entries["purchase_price"]:
        cause = "No column is read as Unit cost, so the products cost nothing to make."
        outcome.problems.append(
            Problem(cause=cause, remedy="Choose one, or enter them later.", severity=Severity.WARNING)
        )
    elif case.entries["unit_cost"] and case.entries["recipe"]:
        outcome.assume("The materials of the recipes are paid for on top of the unit cost.")
    if not any(case.entries[each] for each in ("labour_hours", "machine_capacity", "line_capacity", "max_make")):
        outcome.assume("No capacity is given, so any amount can be made.")
    outcome.assume("The first period is firm: it has one production plan, whichever scenario comes.")
    return case.with_settings(firm_periods=1)


def _with_price_range(case: Case, outcome: Outcome) -> Case:
    for parameter, unit, text in (
        ("min_price", "below_list", "How far may a price fall below the list price?"),
        ("max_price", "above_list", "How far may a price rise above the list price?"),
    ):
        if not case.entries[parameter]:
            percent = outcome.ask(Question(parameter, outcome.words.say(text), 10, "%", highest=100))
            case = (
                with_series(case, ImportedSeries(parameter, (), {(): percent / 100}, unit), outcome)
                if percent
                else case
            )
    return case


def _with_price_list(case: Case, outcome: Outcome) -> Case:
    span, may_move = span_of(case.names[PERIOD]), case.entries["min_price"] or case.entries["max_price"]
    if span is None or not may_move or case.entries["max_rise"] or case.entries["max_cut"]:
        return case
    lengths = {label: float(length) for length, label in price_list_lengths(span.value).items()}
    text = outcome.words.say("How often may prices change?")
    return with_price_list(case, int(outcome.ask(Question("price_list", text, span.value // 4, choices=lengths))))


def _with_reactions(case: Case, outcome: Outcome) -> Case:
    say = outcome.words.say
    if not case.entries["own_elasticity"]:
        text = say("Elasticity: sales lost when our price rises by 1%")
        case = _for_all(case, "own_elasticity", outcome.ask(Question("own_elasticity", text, unit="%", highest=50)))
    if case.names[RIVAL] and not case.entries["cross_elasticity"]:
        text = say("Sales won when the cheapest rival's price rises by 1%")
        case = _for_all(case, "cross_elasticity", outcome.ask(Question("cross_elasticity", text, 0.5, "%", highest=50)))
    if case.names[RIVAL] and not case.entries["rival_follows"]:
        text = say("How much of a change in our price do rivals copy?")
        case = _for_all(case, "rival_follows", outcome.ask(Question("rival_follows", text, 50, "%", highest=100)) / 100)
    return case


def _with_probabilities(case: Case, outcome: Outcome) -> Case:
    scenarios = case.names[SCENARIO]
    if case.entries["probability"] or len(scenarios) == 1:
        return case if case.entries["probability"] else case.with_entries("probability", {scenarios: 1})
    is_usual = (case.values("demand_factor") == 1).all(axis=(0, 1))
    weights = 1 + is_usual * (is_usual.sum() == 1)
    percents = {}
    for name, weight in zip(scenarios, weights / weights.sum(), strict=True):
        text = outcome.words.say("Probability of the scenario {name}", name=outcome.words.name(name))
        percents[name] = outcome.ask(
            Question(f"probability:{name}", text, round(100 * float(weight), 1), "%", highest=100)
        )
    total = sum(percents.values())
    if not math.isclose(total, 100, abs_tol=0.1 * len(scenarios)):
        cause = outcome.words.say("The probabilities sum to {total}%.", total=outcome.words.number(total))
        outcome.problems.append(Problem(cause=cause, remedy="Make them sum to 100%."))
    return case.with_entries("probability", {(name,): each / (total or 1) for name, each in percents.items()})


def _with_stock_costs(case: Case, outcome: Outcome) -> Case:
    if not case.entries["holding_cost"] and (case.entries["unit_cost"] or case.entries["purchase_price"]):
        text = outcome.words.say("Holding cost for a year, as a share of unit cost")
        share = outcome.ask(Question("holding_cost", text, 20, "%", highest=1000)) / 100
        case = with_series(case, ImportedSeries("holding_cost", (), {(): share}, "of_cost_a_year"), outcome)
    if case.entries["cover_periods"] and not case.entries["shortfall_cost"]:
        case = with_series(case, ImportedSeries("shortfall_cost", (), {(): SHORTFALL_SHARE}, "of_list"), outcome)
        text = "Stock may dip below its cover, at a penalty of {share} of the list price for each unit and month."
        outcome.assume(text, share=outcome.words.percent(SHORTFALL_SHARE, 0))
        case = with_closing_cover(case)
        outcome.assume("In the last period that penalty is the whole list price, so the plan ends with stock.")
    return case


def _with_crews(case: Case, outcome: Outcome) -> Case:
    has_crews = bool(case.entries["initial_workers"])
    if case.entries["labour_hours"] and not has_crews and not case.entries["wage"]:
        outcome.assume("No workers or wages are given, so labour is free and unlimited.")
    if case.entries["overtime_limit"] and not case.entries["overtime_cost"] and case.entries["wage"]:
        text = outcome.words.say("Overtime pay on top of the hourly wage")
        share = outcome.ask(Question("overtime_premium", text, 50, "%", highest=1000)) / 100
        case = with_series(case, ImportedSeries("overtime_cost", (), {(): share}, "on_wage"), outcome)
    if case.entries["overtime_cost"] and not case.entries["overtime_limit"]:
        text = outcome.words.say("Most overtime, as a share of regular hours")
        share = outcome.ask(Question("overtime_limit", text, 20, "%", highest=1000)) / 100
        case = with_series(case, ImportedSeries("overtime_limit", (), {(): share}, "of_hours"), outcome)
    if has_crews and not any(case.entries[each] for each in ("hire_cost", "fire_cost", "min_workers", "max_workers")):
        outcome.assume("No cost of hiring or laying off is given, so the crews stay as they are.")
        workers = case.values("initial_workers")
        fixed = {
            (*case.key_at((PLANT, LEVEL), index), ALL): float(workers[index]) for index in np.ndindex(workers.shape)
        }
        case = case.with_entries("min_workers", fixed).with_entries("max_workers", fixed)
    elif case.entries["wage"] and (absent := _absent(case, "wage", 2)):
        outcome.assume(
            "These crews have no wage, so nobody can be hired for them: {names}.", names=_some(absent, outcome)
        )
        case = case.with_entries("max_workers", {(*key, ALL): 0 for key in absent})
    if any(value % 1 for value in case.entries["initial_workers"].values()):
        outcome.assume("A head count is not a whole number, so the plan may employ part of a worker.")
        case = case.with_settings(whole_workers=False)
    return case


def _with_lines(case: Case, outcome: Outcome) -> Case:
    """A line with hours at one plant and none at another is not there, rather than unlimited."""
    absent = _absent(case, "line_capacity", 2) if case.entries["line_capacity"] else []
    absent = [key for key in absent if sum(key[1] == other[1] for other in absent) < len(case.names[PLANT])]
    if not absent:
        return case
    outcome.assume("These lines have no hours, so they are taken not to exist: {names}.", names=_some(absent, outcome))
    exists = np.array([[(plant, line) not in absent for line in case.names[MACHINE]] for plant in case.names[PLANT]])
    uses = case.values("line_hours") > 0
    stranded = np.argwhere(uses.any(axis=2) & ~(uses & exists).any(axis=2))
    case = case.with_entries("line_capacity", {(*key, ALL): 0 for key in absent})
    for parameter in ("line_hours", "line_setup_hours"):
        elsewhere = np.argwhere((case.values(parameter) > 0) & ~exists)
        case = case.with_entries(parameter, {case.key_at((PRODUCT, PLANT, MACHINE), index): 0 for index in elsewhere})
    return _not_made(case, [case.key_at((PRODUCT, PLANT), index) for index in stranded], outcome)


def _made_only_where_given(case: Case, found: Sequence[ImportedSeries], outcome: Outcome) -> Case:
    """A product with a time or a cost at one plant only would be made for nothing at the others."""
    absent: dict[Key, None] = {}
    for use in (*_MAKING, MADE_AT):
        own = [series for series in found if series.use == use]
        if own and all({PRODUCT, PLANT} <= set(series.keys) for series in own):
            pairs = {
                (key[each.keys.index(PRODUCT)], key[each.keys.index(PLANT)]) for each in own for key in each.values
            }
            named = {name for name, _ in pairs}
            wanted = ((name, plant) for name in case.names[PRODUCT] if name in named for plant in case.names[PLANT])
            absent |= {pair: None for pair in wanted if pair not in pairs and (pair[0], ALL) not in pairs}
    return _not_made(case, list(absent), outcome)


def _not_made(case: Case, pairs: Sequence[Key], outcome: Outcome) -> Case:
    made = {
        name for name, each in zip(case.names[PRODUCT], case.is_of_kind(ProductKind.MATERIAL), strict=True) if not each
    }
    pairs = [pair for pair in pairs if pair[0] in made and case.entries["max_make"].get((*pair, ALL)) != 0]
    if pairs:
        outcome.assume(
            "These have no line, time or cost at the plant, so they are not made there: {names}.",
            names=_some(pairs, outcome),
        )
    return case.with_entries("max_make", {(*pair, ALL): 0 for pair in pairs})


def _absent(case: Case, parameter: str, count: int) -> list[Key]:
    """The combinations of the first `count` keys for which nothing at all was entered."""
    is_empty = case.resolved(parameter).source == NO_ENTRY
    cells = np.argwhere(is_empty.all(axis=tuple(range(count, is_empty.ndim))))
    return [case.key_at(TABLE_OF[parameter].keys[:count], index) for index in cells]


def _some(keys: Sequence[Key], outcome: Outcome) -> str:
    return outcome.some([f"{first} ({second})" for first, second in keys])


def _for_all(case: Case, parameter: str, value: float) -> Case:
    return case.with_entries(parameter, {(ALL,) * len(TABLE_OF[parameter].keys): value})
