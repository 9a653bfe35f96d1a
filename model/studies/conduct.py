"""The one way in to every study, for the window and the command line."""

from collections.abc import Callable, Iterable

from model.case.case import Case
from model.checks.checking import checked_inputs
from model.plan.plan import Plan
from model.solve.outcomes import SolveOptions
from model.studies.competition import compare_outlooks
from model.studies.running import Runner
from model.studies.study import Outlook, Study, StudyKind, StudyProgress
from model.studies.sweep import sweep
from model.studies.values import checked_values, default_values


def conduct(
    kind: StudyKind,
    case: Case,
    options: SolveOptions,
    values: Iterable[float] | None = None,
    *,
    start: Plan | None = None,
    on_progress: Callable[[StudyProgress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Study:
    """Blocks. Stopping keeps the runs that are done; if no run has a plan, it raises as `solve` does."""
    checked_inputs(case)
    if kind is StudyKind.COMPETITION:
        runner = Runner(Study(kind, case, (), len(Outlook)), options, on_progress, should_stop)
        compare_outlooks(runner, start)
    else:
        ordered = default_values(kind, case) if values is None else checked_values(values)
        runner = Runner(Study(kind, case, (), len(ordered)), options, on_progress, should_stop)
        sweep(runner, ordered, start)
    return runner.outcome()
