"""The public API, which `model` exports. It takes plain values, so that what lies behind it stays free to change."""

from pathlib import Path

from model.case.case import Case
from model.case.problems import InputError as InputError
from model.case.problems import Problem
from model.checks.checking import check
from model.files.atomic import WriteError as WriteError
from model.files.exporting.plan_export import write_plan
from model.files.importing.reading import read_case as read_case
from model.plan.plan import Formulation, Plan
from model.plan.presentation.tables import plan_tables as plan_tables
from model.solve.outcomes import NoPlanExists as NoPlanExists
from model.solve.outcomes import NoPlanFound as NoPlanFound
from model.solve.outcomes import SolveOptions
from model.solve.outcomes import SolverFailure as SolverFailure
from model.solve.solving import solve


def check_case(case: Case) -> list[Problem]:
    """Every error and warning, errors first."""
    return check(case)


def solve_case(
    case: Case,
    *,
    formulation: str = SolveOptions.formulation,
    time_limit: float = SolveOptions.time_limit,
    gap: float = SolveOptions.gap,
    start: Plan | None = None,
) -> Plan:
    """The best audited plan found. It spawns processes, so a script must call it under `if __name__ == "__main__"`."""
    return solve(case, SolveOptions(formulation=Formulation(formulation), time_limit=time_limit, gap=gap), start=start)


def export_plan(plan: Plan, destination: str | Path) -> None:
    """A workbook if `destination` ends in .xlsx, else a folder of CSV files."""
    write_plan(plan, Path(destination))
