"""The main things that a plan does over all its periods, a sentence for each."""

from collections.abc import Iterator

import numpy as np

from model.arrays import Flags
from model.case.dimensions import PERIOD, PRODUCT
from model.plan.plan import Plan
from model.plan.presentation.attention import some_products
from model.plan.presentation.figures import PlanFigures, figures_of
from model.plan.presentation.loads import FULL, loads_of
from model.plan.presentation.measures import Pick
from model.text.wording import PLAIN, Wording

_NOTICEABLE = 0.001
_STOCK_BUILD = 1.25
"""A peak is worth a mention if it is this many times the opening stock, and the stock that the rules ask for."""
_STAFFING = {
    "hired": (
        "Hire 1 worker in {first}.",
        "Hire {count} workers in {first}.",
        "Hire {count} workers between {first} and {last}.",
    ),
    "fired": (
        "Lay off 1 worker in {first}.",
        "Lay off {count} workers in {first}.",
        "Lay off {count} workers between {first} and {last}.",
    ),
}


def main_moves(plan: Plan, words: Wording = PLAIN) -> list[str]:
    finders = (_prices, _stock, _workers, _overtime, _bottleneck, _lost_sales, _dips)
    return [sentence for find in finders for sentence in find(figures_of(plan), words)]


def _prices(figures: PlanFigures, words: Wording) -> Iterator[str]:
    listed, sales = figures.inputs.list_price[:, None], figures.schedules.sales @ figures.inputs.probability
    sales = np.where(listed > 0, sales, 0)
    paid, at_list = ((np.nan_to_num(price) * sales).sum(axis=(1, 2)) for price in (figures.schedules.price, listed))
    change = np.divide(paid - at_list, at_list, out=np.zeros_like(paid), where=at_list > 0)
    for chosen, template in (
        (change > _NOTICEABLE, "Charge an average {percent} above the list price for {names}."),
        (change < -_NOTICEABLE, "Charge an average {percent} below the list price for {names}."),
    ):
        if chosen.any():
            percent = words.percent(abs(paid[chosen].sum() / at_list[chosen].sum() - 1))
            yield words.say(template, percent=percent, names=some_products(figures, chosen, words))


def _stock(figures: PlanFigures, words: Wording) -> Iterator[str]:
    inputs, sold = figures.inputs, figures.inputs.is_sold
    stock = figures.schedules.stock[sold].sum(axis=(0, 1)) @ inputs.probability
    peak, opening = int(stock.argmax()), inputs.initial_stock[sold].sum()
    required = np.maximum(inputs.cover, inputs.min_stock.sum(axis=1))[sold, peak].sum()
    if stock[peak] > _STOCK_BUILD * max(opening, required):
        yield words.say(
            "Build stock from {opening} to an expected {peak} units by the end of {period}.",
            opening=words.units(opening),
            peak=words.units(stock[peak]),
            period=words.name(figures.title_at(PERIOD, peak)),
        )


def _workers(figures: PlanFigures, words: Wording) -> Iterator[str]:
    for schedule, (one, at_once, spread) in _STAFFING.items():
        workers = getattr(figures.schedules, schedule).sum(axis=(0, 1))
        if workers.sum() >= 0.5:
            first, last = np.flatnonzero(workers)[[0, -1]].tolist()
            yield words.say(
                spread if first != last else one if workers.sum() == 1 else at_once,
                count=words.units(workers.sum()),
                first=words.name(figures.title_at(PERIOD, first)),
                last=words.name(figures.title_at(PERIOD, last)),
            )


def _overtime(figures: PlanFigures, words: Wording) -> Iterator[str]:
    hours = figures.schedules.overtime.sum(axis=(0, 1)) @ figures.inputs.probability
    if hours.sum() >= 0.5:
        yield words.say(
            "Work an expected {count} hours of overtime, the most in {period}.",
            count=words.units(hours.sum()),
            period=words.name(figures.title_at(PERIOD, int(hours.argmax()))),
        )


def _bottleneck(figures: PlanFigures, words: Wording) -> Iterator[str]:
    # A crew is hired to fit its work, so that it is full is no news.
    counts = {
        load: int((load.in_scenario(Pick.ALL) >= FULL).sum())
        for load in loads_of(figures)
        if not load.resource.supplies
    }
    if any(counts.values()):
        load = max(counts, key=lambda each: counts[each])
        text = "Watch {place}: it can be full in {count} of {periods} periods."
        yield words.say(text, place=load.place(words), count=counts[load], periods=len(load.share))


def _lost_sales(figures: PlanFigures, words: Wording) -> Iterator[str]:
    lost = figures.lost_sales.sum(axis=(1, 2)) @ figures.inputs.probability
    demand = figures.expected(figures.demand)
    if figures.has_forecast and lost.sum() > _NOTICEABLE * demand:
        yield words.say(
            "Leave an expected {percent} of demand unserved, the most for {name}.",
            percent=words.percent(lost.sum() / demand),
            name=words.name(figures.title_at(PRODUCT, int(lost.argmax()))),
        )


def _dips(figures: PlanFigures, words: Wording) -> Iterator[str]:
    dips: Flags = figures.schedules.dip.sum(axis=1) @ figures.inputs.probability > 0
    if dips.any():
        yield words.say(
            "Let the stock of {names} dip below its cover at times.", names=some_products(figures, dips, words)
        )
