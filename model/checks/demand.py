"""Rules for how a case says what it and its rivals can sell."""

from collections.abc import Iterator

import numpy as np

from model.arrays import any_along
from model.case.declarations import DemandForm
from model.case.problems import Problem, Severity
from model.case.resolution import NO_ENTRY
from model.case.schema import TABLES
from model.case.settings import Pricing
from model.checks.subject import Subject


def _demand_is_given_one_way(subject: Subject) -> Iterator[Problem]:
    case, form = subject.case, subject.case.demand_form
    for table in TABLES.values():
        if form in table.used_with or not case.has_entries(table):
            continue
        if table.name in tuple(DemandForm):
            cause = f"The case has both {form} and {table.name}, and each says what it can sell."
            yield subject.table_problem(table, cause, "Keep one of them.")
        else:
            cause = f"This table goes with {' or '.join(table.used_with)}, but the case has {form}."
            remedy = (
                "Use rival_prices instead." if table.name == "rival_curves" else "Remove it, or plan from a forecast."
            )
            yield subject.table_problem(table, cause, remedy)
    if form is DemandForm.FORECAST and case.settings.pricing == Pricing.PER_PLANT:
        cause = "With one forecast for the company any plant may serve any customer, so the plants share one price."
        yield subject.setting_problem("pricing", cause, "Use common, or give each plant a forecast in plant_forecast.")


def _rivals_react_to_their_price(subject: Subject) -> Iterator[Problem]:
    cause = "A rival's own slope is 0, so its sales would not depend on its price."
    yield from subject.problems(
        "rival_own_slope", subject.case.values("rival_own_slope") == 0, cause, "Enter a slope above 0."
    )


def _rival_prices_are_sound(subject: Subject) -> Iterator[Problem]:
    values = subject.case.values
    sells = ~np.isnan(values("rival_list_price"))
    cause = "A rival follows at most all of our change, but this is {value} times it."
    yield from subject.problems(
        "rival_follows", values("rival_follows") > 1, cause, "Enter a share from 0 to 1, such as 0.5 or 50%."
    )
    for parameter, remedy in (
        ("rival_list_price", "Enter a price above 0, or none if the rival does not sell the product."),
        ("rival_expected_price", "Enter a price above 0, or none if it stays as it is today."),
        ("rival_units", "Enter sales above 0. If it sells nothing, give it no price."),
    ):
        yield from subject.problems(parameter, sells & (values(parameter) == 0), "This is 0 for {cell}.", remedy)
    for parameter in ("rival_expected_price", "rival_units"):
        source = subject.case.resolved(parameter).source
        is_idle = (source != NO_ENTRY) & ~np.isin(source, source[sells])
        cause = "The rival has no price today for {cell}, so it does not sell there and this figure is not used."
        yield from subject.problems(parameter, is_idle, cause, "Enter its price today.", Severity.WARNING)


def _list_prices_can_be_reacted_to(subject: Subject) -> Iterator[Problem]:
    inputs = subject.inputs
    is_followed = ((inputs.rival_follows > 0) & ~np.isnan(inputs.rival_list_price)).any(axis=1)
    is_wrong = (inputs.list_price == 0) & ((inputs.own_elasticity > 0) | is_followed)
    cause = "The list price for {cell} is 0, so no percentage change can be measured from it."
    yield from subject.problems(
        "list_price", is_wrong, cause, "Enter today's price, or make the elasticity and the rivals' following 0."
    )


def _rivals_sales_are_known_where_they_count(subject: Subject) -> Iterator[Problem]:
    inputs = subject.inputs
    is_unknown = any_along(~np.isnan(inputs.rival_list_price) & np.isnan(inputs.rival_units), 1)
    remedy = "Enter each rival's sales in rival_prices, or leave this unlimited."
    cause = "A market size for {cell} needs the rivals' sales, which are not given."
    yield from subject.problems("demand", is_unknown[..., None] & np.isfinite(inputs.demand), cause, remedy)
    cause = "A rivals' capacity for {cell} needs their sales, which are not given."
    yield from subject.problems("rival_capacity", is_unknown & np.isfinite(inputs.rival_capacity), cause, remedy)


RULES = (
    _demand_is_given_one_way,
    _rivals_react_to_their_price,
    _rival_prices_are_sound,
    _list_prices_can_be_reacted_to,
    _rivals_sales_are_known_where_they_count,
)
