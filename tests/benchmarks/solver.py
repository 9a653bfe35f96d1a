"""The solver's figures in docs/benchmarks.md: python -m tests.benchmarks.solver [PART]...

Needs an otherwise idle machine, and Linux for the memory figures. It takes about half an hour.
"""

import argparse
import multiprocessing
import re
import time
from dataclasses import dataclass, field
from itertools import product
from pathlib import Path

import numpy as np

from model.case.case import Case
from model.case.dimensions import Dimension
from model.case.resolution import ALL
from model.case.schema import TABLE_OF
from model.files.importing.reading import read_case
from model.plan.plan import Formulation
from model.solve.list_prices import compared_with_list_prices
from model.solve.outcomes import NoPlanFound, SolveOptions
from model.solve.solving import cool_down, solve, warm_up
from tests.support.cases import known_case
from tests.support.random_cases import FEATURES, random_case
from tests.support.scip import solve_with_scip

SECONDS = {"notebooks": 5, "small": 10, "medium": 30, "large": 50}
TINY = [
    {},
    {"risk_weight": 1},
    {"oversupply_penalty": 10},
    {"risk_measure": "cvar", "risk_weight": 0.5},
    {"price_step": 2.5},
    {"pricing": "per_plant"},
]
PUBLISHED = [
    "wagner-whitin",
    "sailco",
    "red-tomato",
    "steel",
    "pop-up",
    "parkas",
    "factory-planning",
    "steel-regions",
    "toy-lorries",
    "minimum-run",
]
PAINT = [
    *(
        ("paint-tiny", each)
        for each in ({}, {"firm_periods": 0}, {"firm_periods": 3}, {"price_step": 0.5}, {"risk_measure": "cvar"})
    ),
    ("paint-tiny-dips", {}),
    ("paint-tiny-regional", {}),
    ("paint-tiny-regional", {"pricing": "per_plant"}),
]
HARD = ["paint", "paint-regional", "workshop", "regions", "weekly"]


@dataclass
class Watch:
    """Keeps the progress of one solve, and the peak memory of its processes."""

    heard: list = field(default_factory=list)
    peaks: dict = field(default_factory=dict)

    def __call__(self, progress):
        self.heard.append(progress)
        for process in (multiprocessing.current_process(), *multiprocessing.active_children()):
            status = Path(f"/proc/{process.pid}/status")
            if status.exists() and (peak := re.search(r"VmHWM:\s*(\d+)", status.read_text(encoding="utf-8"))):
                self.peaks[process.pid] = int(peak[1]) / 1024

    def seconds_to(self, objective):
        return next(each.seconds for each in self.heard if each.objective is not None and each.objective >= objective)


def run(case, seconds, gap=0.0, start=None):
    watch = Watch()
    return solve(case, SolveOptions(time_limit=seconds, gap=gap), start=start, on_progress=watch), watch


def table(*headings):
    print(f"\n| {' | '.join(headings)} |\n|{'---|' * len(headings)}")
    return lambda *cells: print(f"| {' | '.join(cells)} |", flush=True)


def outcome(plan):
    return f"{plan.objective:,.0f}", f"{plan.gap:.2%}", f"{plan.seconds:.1f} s"


def targets():
    row = table(
        "case", "limit", "objective", "gap", "ended after", "within 2%", "published, settled", "SCIP", "SCIP's bound"
    )
    for name, seconds in SECONDS.items():
        case = known_case(name)
        plan, watch = run(case, seconds)
        try:
            published = (
                f"{solve(case, SolveOptions(formulation=Formulation.PUBLISHED, time_limit=seconds)).objective:,.0f}"
            )
        except NoPlanFound:
            published = "no plan"
        # Apart, or its memory would count towards ours.
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            scip = pool.apply(solve_with_scip, (case,), {"seconds": seconds})
        scip_figures = (
            "none" if value is None or value >= 1e20 else f"{value:,.0f}" for value in (scip.objective, scip.bound)
        )
        row(
            name,
            f"{seconds} s",
            *outcome(plan),
            f"{watch.seconds_to(0.98 * plan.objective):.1f} s",
            published,
            *scip_figures,
        )


def defaults():
    row = table("case", "objective", "gap", "ended after", "with gap 0", "gap", "ended after", "because")
    for name in SECONDS:
        usual, longest = run(known_case(name), 60, 0.005)[0], run(known_case(name), 60)[0]
        row(name, *outcome(usual), *outcome(longest), longest.ending)


def known_answers():
    row = table("case", "objective", "gap", "ended after")
    cases = [(name, settings, 0.0005) for name, settings in [("duopoly", {}), *(("tiny", each) for each in TINY)]]
    cases += [(name, {}, 5e-7) for name in PUBLISHED] + [(name, settings, 0.0005) for name, settings in PAINT]
    for name, settings, gap in cases:
        plan = run(known_case(name, **settings), 8 if name.startswith("paint") else 25, gap)[0]
        row(
            ", ".join([name, *(f"{key}={value}" for key, value in settings.items())]),
            f"{plan.objective:,.2f}",
            *outcome(plan)[1:],
        )


def hard_cases():
    row = table("case", "first plan", "objective", "gap", "ended after")
    for name in HARD:
        plan, watch = run(known_case(name), 30)
        row(name, f"{watch.seconds_to(-np.inf):.1f} s", *outcome(plan))


def examples():
    """As the window solves them: with the default options, and then at list prices if they have any."""
    row = table("example", "objective", "gap", "ended after", "with the comparison")
    for name in ("paint", "ice-cream", "notebooks"):
        started = time.monotonic()
        plan = compared_with_list_prices(solve(read_case(f"example:{name}")), SolveOptions())
        row(name, *outcome(plan), f"{time.monotonic() - started:.1f} s")


def after_an_edit():
    """With idle processes ready, as in the window. The edit raises the first product's unit cost by 5%."""
    row = table("case", "from nothing: within 2%", "within 0.2%", "from the last plan: within 0.2%")
    for name in ("small", "medium", "large"):
        case = known_case(name)
        first = case.names[Dimension.PRODUCT][0]
        edited = case.with_entries(
            "unit_cost", {key: 1.05 * cost for key, cost in case.entries["unit_cost"].items() if key[0] == first}
        )
        last, runs = run(case, SECONDS[name])[0], []
        warm_up()
        for start in (None, last):
            time.sleep(3)
            runs.append(run(edited, SECONDS[name], start=start))
        cool_down()
        best = max(plan.objective for plan, _ in runs)
        (_, cold), (_, warm) = runs
        times = cold.seconds_to(0.98 * best), cold.seconds_to(0.998 * best), warm.seconds_to(0.998 * best)
        row(name, *(f"{seconds:.2f} s" for seconds in times))


def tenfold(case, dimension):
    """Ten copies of each product or scenario, with demand varied by up to 5%, and capacity to match."""
    random, entries = np.random.default_rng(0), {}
    copies = {name: [f"{name}.{n}" for n in range(10)] for name in case.names[dimension]} | {ALL: [ALL]}
    is_product = dimension is Dimension.PRODUCT
    scaled = (
        dict.fromkeys(("machine_capacity", "storage", "initial_workers"), 10) if is_product else {"probability": 0.1}
    )
    for parameter, given in case.entries.items():
        keys = TABLE_OF[parameter].keys
        entries[parameter] = {
            copy: value * scaled.get(parameter, 1) * (random.uniform(0.95, 1.05) if parameter == "demand" else 1)
            for key, value in given.items()
            for copy in product(
                *(copies[name] if of is dimension else [name] for of, name in zip(keys, key, strict=True))
            )
        }
    names = {**case.names, dimension: tuple(copy for name in case.names[dimension] for copy in copies[name])}
    return Case(names, entries, case.settings)


def growth():
    row = table("case", "first plan", "objective", "gap", "ended after", "peak memory")
    medium = known_case("medium")
    for label, case in (
        ("medium", medium),
        ("large", known_case("large")),
        ("medium, 100 products", tenfold(medium, Dimension.PRODUCT)),
        ("medium, 50 scenarios", tenfold(medium, Dimension.SCENARIO)),
    ):
        plan, watch = run(case, 60)
        row(label, f"{watch.seconds_to(-np.inf):.1f} s", *outcome(plan), f"{sum(watch.peaks.values()):.0f} MB")


def other_cases():
    """Seeded random cases, whose set-ups are dearer and crews smaller than in the cases above."""
    row = table("size", "using", "objective", "gap", "ended after")
    small, medium = (2, 2, 3, 4, 12, 3), (10, 3, 3, 3, 12, 5)
    for seed, size, label, features in (
        (5, small, "no optional table", ()),
        (12, medium, "no optional table", ()),
        (7, medium, "every optional table", FEATURES[: FEATURES.index("per_plant")]),
        (9, medium, "price steps", ("price_step",)),
        (10, medium, "a price for each plant", ("per_plant",)),
    ):
        name = "small" if size == small else "medium"
        row(name, label, *outcome(run(random_case(seed, features, size), SECONDS[name])[0]))


PARTS = {
    part.__name__: part
    for part in (targets, defaults, known_answers, hard_cases, examples, after_an_edit, growth, other_cases)
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)}; by default all")
    for name in parser.parse_args().parts or PARTS:
        PARTS[name]()
