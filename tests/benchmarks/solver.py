"""The solver's figures in docs/benchmarks.md: python -m tests.benchmarks.solver [PART]...

Needs an otherwise idle machine, and Linux for the memory figures. It takes about half an hour.
"""

import argparse
import multiprocessing
import re
import time
from dataclasses import dataclass, field, replace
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
from model.studies.usual_what_ifs import shutdowns, usual_percentages
from model.studies.what_if import WhatIfRunner
from tests.support.cases import OUTSIDE, known_case
from tests.support.random_cases import FEATURES, random_case
from tests.support.scip import solve_with_scip

SECONDS = {"notebooks": 5, "small": 10, "medium": 30, "large": 50}
SMALL, MEDIUM = (2, 2, 3, 4, 12, 3), (10, 3, 3, 3, 12, 5)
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
HARD = {"paint": 30, "paint-regional": 30, "workshop": 30, "regions": 30, "weekly": 30, "medium": 10}
RACES = {**SECONDS, "paint": 30}
# Third-party data that the repository does not hold.
TRIGEIRO = OUTSIDE / "cases" / "trigeiro-g53"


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

    def objective_after(self, seconds):
        return max(each.objective for each in self.heard if each.objective is not None and each.seconds <= seconds)


def run(case, seconds, gap=0.0, start=None):
    watch = Watch()
    return solve(case, SolveOptions(time_limit=seconds, gap=gap), start=start, on_progress=watch), watch


def table(*headings):
    print(f"\n| {' | '.join(headings)} |\n|{'---|' * len(headings)}")
    return lambda *cells: print(f"| {' | '.join(cells)} |", flush=True)


def outcome(plan):
    return f"{plan.objective:,.0f}", f"{plan.gap:.2%}", f"{plan.seconds:.1f} s"


def race():
    row = table("case", "limit", "objective", "gap", "published, settled", "SCIP", "SCIP's bound")
    cases = [(name, known_case(name), seconds) for name, seconds in RACES.items()]
    for name, case, seconds in cases + ([(TRIGEIRO.name, read_case(TRIGEIRO), 30)] if TRIGEIRO.exists() else []):
        plan = run(case, seconds)[0]
        try:
            options = SolveOptions(formulation=Formulation.PUBLISHED, time_limit=seconds)
            published = f"{solve(case, options).objective:,.0f}"
        except NoPlanFound:
            published = "no plan"
        # Apart, or its memory would count towards ours.
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            scip = pool.apply(solve_with_scip, (case,), {"seconds": seconds, "is_helped": True})
        scip_figures = (
            "none" if value is None or value >= 1e20 else f"{value:,.0f}" for value in (scip.objective, scip.bound)
        )
        row(name, f"{seconds} s", *outcome(plan)[:2], published, *scip_figures)


def defaults():
    row = table("case", "objective", "gap", "ended after", "because")
    for name in (*SECONDS, "catalogue"):
        plan = run(known_case(name), 60, 0.005)[0]
        row(name, *outcome(plan), plan.ending)


def short_limits():
    """Cases of small's size, each solved twice: how far its plan is below the better final one."""
    row = table("case", "best", "short after 3 s", "short at the end of 10 s")
    cases = {"small": known_case("small"), "notebooks": known_case("notebooks")}
    for name, case in (cases | {f"seed {seed}": random_case(seed, (), SMALL) for seed in (5, 20, 21)}).items():
        runs = [run(case, 10) for _ in range(2)]
        best = max(plan.objective for plan, _ in runs)
        early, late = [watch.objective_after(3) for _, watch in runs], [plan.objective for plan, _ in runs]
        row(name, f"{best:,.0f}", *(", ".join(f"{1 - value / best:.2%}" for value in each) for each in (early, late)))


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
    row = table("case", "limit", "first plan", "objective", "bound", "gap")
    for name, seconds in HARD.items():
        plan, watch = run(known_case(name), seconds)
        first = f"{watch.seconds_to(-np.inf):.1f} s"
        row(name, f"{seconds} s", first, f"{plan.objective:,.0f}", f"{plan.bound:,.0f}", f"{plan.gap:.2%}")


def examples():
    """As the window solves them: with the default options, and then at list prices if they have any."""
    row = table("example", "objective", "gap", "ended after", "with the comparison")
    for name in ("paint", "ice-cream", "notebooks"):
        started = time.monotonic()
        plan = compared_with_list_prices(solve(read_case(f"example:{name}")), SolveOptions())
        row(name, *outcome(plan), f"{time.monotonic() - started:.1f} s")


def what_ifs():
    """The usual ones for the paint example, one after the other as in the window."""
    row, case = table("what-if", "gap", "ended after"), read_case("example:paint")
    runner = WhatIfRunner(SolveOptions())
    warm_up()
    base = runner.begin(case, None)
    for change in (*usual_percentages(case), *shutdowns(case, case.names[Dimension.PERIOD][0])):
        started = time.monotonic()
        [answer] = runner.answer(replace(case, what_ifs=(change,)), base).what_ifs
        row(
            answer.name, f"{answer.plan.gap:.2%}" if answer.plan else answer.note, f"{time.monotonic() - started:.1f} s"
        )
    cool_down()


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
    """With the default gap."""
    row = table("case", "first plan", "within 2%", "gap", "ended after", "peak memory")
    medium, catalogue = known_case("medium"), known_case("catalogue")
    for label, case in (
        ("medium", medium),
        ("large", known_case("large")),
        ("medium, 100 products", tenfold(medium, Dimension.PRODUCT)),
        ("medium, 50 scenarios", tenfold(medium, Dimension.SCENARIO)),
        ("catalogue", catalogue),
        ("catalogue, 2,000 products", tenfold(catalogue, Dimension.PRODUCT)),
    ):
        plan, watch = run(case, 120, 0.005)
        times = (f"{watch.seconds_to(objective):.1f} s" for objective in (-np.inf, plan.bound / 1.02))
        row(label, *times, *outcome(plan)[1:], f"{sum(watch.peaks.values()):.0f} MB")


def other_cases():
    """Seeded random cases, whose set-ups are dearer and crews smaller than in the cases above."""
    row = table("size", "using", "objective", "gap", "ended after")
    for seed, size, label, features in (
        (5, SMALL, "no optional table", ()),
        (12, MEDIUM, "no optional table", ()),
        (7, MEDIUM, "every optional table", FEATURES[: FEATURES.index("per_plant")]),
        (9, MEDIUM, "price steps", ("price_step",)),
        (10, MEDIUM, "a price for each plant", ("per_plant",)),
    ):
        name = "small" if size == SMALL else "medium"
        row(name, label, *outcome(run(random_case(seed, features, size), SECONDS[name])[0]))


PARTS = {
    part.__name__: part
    for part in (
        race,
        hard_cases,
        defaults,
        short_limits,
        known_answers,
        examples,
        what_ifs,
        after_an_edit,
        growth,
        other_cases,
    )
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)}; by default all")
    for name in parser.parse_args().parts or PARTS:
        PARTS[name]()
