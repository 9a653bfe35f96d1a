"""Times reading and writing the large case, and ten times it. Run `python -m tests.benchmarks.files`."""

import tempfile
import time
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from model.case.case import Case
from model.case.dimensions import Dimension
from model.case.schema import TABLE_OF
from model.files.exporting.case_export import write_case
from model.files.exporting.plan_export import write_plan
from model.files.importing.reading import read_source
from model.files.project.project_file import write_project
from model.plan.project import Project, SavedPlan
from model.solve.outcomes import SolveOptions
from model.solve.solving import solve
from tests.support.cases import known_case


def with_more_products(case, factor):
    def copies(name):
        return [name] if name == "*" else [f"{name} {n}" for n in range(factor)]

    def spread(values):
        return {(copy, *key[1:]): value for key, value in values.items() for copy in copies(key[0])}

    products = tuple(copy for name in case.names[Dimension.PRODUCT] for copy in copies(name))
    entries = {
        parameter: spread(values) if TABLE_OF[parameter].keys[0] is Dimension.PRODUCT else values
        for parameter, values in case.entries.items()
    }
    return Case({**case.names, Dimension.PRODUCT: products}, entries, case.settings)


def timed(label, function, *arguments):
    """Processor time, which other programs on the machine hardly affect."""
    started = time.process_time()
    result = function(*arguments)
    print(f"{label:<46}{time.process_time() - started:6.2f} s", flush=True)
    return result


def main(folder):
    large = known_case("large")
    for size, case in (("large", large), ("10 x large", with_more_products(large, 10))):
        for form in ("folder", "book.xlsx", "project.firstmove"):
            path = folder / size / form
            timed(f"{size}: write {form}", write_case, Project(case), path)
            assert timed(f"{size}: read {form}", read_source, path).project.case == case

    objectives = set()
    plan = solve(
        large,
        SolveOptions(time_limit=600),
        on_progress=lambda progress: objectives.add(progress.objective),
        should_stop=lambda: any(objective and objective > 0 for objective in objectives),
    )
    project = Project(large, tuple(SavedPlan(f"Plan {n}", replace(plan), datetime.now()) for n in range(10)))
    timed("large, 10 plans: first save", write_project, project, folder / "plans.firstmove")
    timed("large, 10 plans: next save", write_project, project, folder / "plans.firstmove")
    assert len(timed("large, 10 plans: open and audit", read_source, folder / "plans.firstmove").project.plans) == 10
    timed("large: export the plan as CSV", write_plan, plan, folder / "plan")
    timed("large: export the plan as a workbook", write_plan, plan, folder / "plan.xlsx")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
