import random
from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from model.case.dimensions import PERIOD, PRODUCT, RIVAL
from model.case.edits.names import add_names
from model.case.edits.values import EditError
from model.case.resolution import ALL
from model.case.settings import Settings
from model.case.wizard import MONTHS, QUARTERS, WEEKS, WizardAnswers, empty_draft, new_case, period_names, with_periods
from model.checks.checking import check, checked_inputs
from model.market.rivals import curve_demand


def draft(price=20.0, units=100.0, **more):
    case = with_periods(add_names(empty_draft(), PRODUCT, ["Pens", "Ink"]), ["Jan", "Feb", "Mar", "Apr"])
    case = case.with_entries("forecast", {(ALL, ALL): units})
    for name in ("Pens", "Ink"):
        case = case.with_entries("list_price", {(name, ALL): price})
        case = case.with_entries("unit_cost", {(name, ALL, ALL, ALL, ALL): price / 2})
        case = case.with_entries("labour_hours", {(name, ALL): 2})
    for parameter, entries in more.items():
        case = case.with_entries(parameter, entries)
    return case


@pytest.mark.parametrize("seed", range(20))
def test_any_answers_give_a_case_without_problems_that_sells_the_forecast_at_list_prices(seed):
    rng = random.Random(seed)
    price, units = 10 ** rng.uniform(-3, 9), 10 ** rng.uniform(-3, 7)
    answers = WizardAnswers(
        plants=("North", "South")[: rng.randint(1, 2)],
        per_year=rng.choice([MONTHS, QUARTERS, WEEKS]),
        elasticity=rng.uniform(0, 5),
        price_range=rng.choice([0, 0.1]),
        swing=rng.choice([0, 1, 0.2]),
        cover_weeks=rng.choice([0, 3]),
        may_hire=rng.random() < 0.5,
    )
    rival = {("Pens", "Main rival", ALL): price} if seed % 2 else {}
    case = new_case(draft(price, units, rival_list_price=rival), answers, Settings())
    assert (check(case), case.settings.firm_periods, bool(case.names[RIVAL])) == ([], 1, bool(rival))
    inputs = checked_inputs(case)
    prices = np.full(inputs.base_demand.shape, price)
    assert curve_demand(inputs, prices, prices[:, 0]) == pytest.approx(units)


def test_the_answers_become_the_figures_that_they_name():
    answers = WizardAnswers(plants=("North", "South"), holding_share=0.24, may_hire=False)
    case = new_case(draft(), answers, Settings())
    figures = {
        name: set(case.values(name).flat)
        for name in ("holding_cost", "min_price", "max_price", "min_workers", "max_workers")
    }
    assert figures == {
        "holding_cost": {0.2},
        "min_price": {18},
        "max_price": {22},
        "min_workers": {2},
        "max_workers": {2},
    }
    assert case.values("demand_factor")[0, 0].tolist() == [0.85, 1, 1.15]
    assert case.values("max_rise")[0].tolist() == [np.inf, 0, 0, np.inf]
    assert np.isfinite(case.values("shortfall_cost")).all()


def test_a_period_added_later_asks_for_its_forecast():
    case = add_names(new_case(draft(), WizardAnswers(), Settings()), PERIOD, ["May"])
    assert [(problem.table, problem.key) for problem in check(case)] == [("forecast", (ALL, "May"))]


@pytest.mark.parametrize("bad", [{"swing": 1.01}, {"wage": -1}, {"plants": ()}, {"plants": ("A", "a")}])
def test_an_impossible_answer_is_refused(bad):
    with pytest.raises(EditError):
        new_case(draft(), replace(WizardAnswers(), **bad), Settings())


def test_a_missing_price_is_named():
    with pytest.raises(EditError, match=r"List price \(Ink\)"):
        new_case(draft(list_price={("Ink", ALL): None}), WizardAnswers(), Settings())


@pytest.mark.parametrize(
    ("per_year", "names"),
    [(MONTHS, ["2026-12", "2027-01"]), (QUARTERS, ["2026-Q4", "2027-Q1"]), (WEEKS, ["2026-W53", "2027-W01"])],
)
def test_periods_run_on_over_the_new_year(per_year, names):
    assert period_names(date(2026, 12, 28), 2, per_year) == names
