"""What every study does around its solves: report progress, heed Stop, and keep the runs that are done."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from model.case.case import Case
from model.case.problems import InputError
from model.plan.plan import Ending, Plan
from model.solve.outcomes import CannotSettle, NoPlanFound, Progress, SolveOptions, SolverFailure
from model.solve.solving import settle, solve
from model.studies.study import Outlook, Run, Setback, Study, StudyProgress


class Runner:
    def __init__(
        self,
        study: Study,
        options: SolveOptions,
        on_progress: Callable[[StudyProgress], None] | None,
        should_stop: Callable[[], bool] | None,
    ) -> None:
        self.study, self.options = study, options
        self._value: float | Outlook | None = None
        self._number = 0
        self._on_progress, self._should_stop = on_progress, should_stop
        self._interrupted = False
        self._last_error: Exception = NoPlanFound("The study was stopped before its first plan.")

    @property
    def is_stopped(self) -> bool:
        return self._interrupted or (self._should_stop is not None and self._should_stop())

    def begin(self, value: float | Outlook | None) -> None:
        """Turn to the next run; None for the work that follows the last."""
        self._value, self._number = value, len(self.study.runs) + 1

    def solve(self, case: Case, start: Plan | None) -> Plan | Setback:
        return self._attempt(
            lambda: solve(case, self.options, start=start, on_progress=self._report, should_stop=self._should_stop)
        )

    def settle(self, case: Case, plan: Plan, seconds: float | None = None) -> Plan | Setback:
        """The plan's prices, set-ups and workers in another case."""
        options = replace(self.options, time_limit=seconds or self.options.time_limit)
        return self._attempt(
            lambda: settle(case, plan.schedules, options, on_progress=self._report, should_stop=self._should_stop)
        )

    def keep(self, runs: Iterable[Run]) -> None:
        self.study = replace(self.study, runs=tuple(runs))
        self._report(Progress(0.0, None, None))

    def outcome(self) -> Study:
        """The study; or, if no run has a plan, the reason is raised."""
        if not self.study.results:
            raise self._last_error
        return replace(self.study, stopped=self.is_stopped)

    def _attempt(self, action: Callable[[], Plan]) -> Plan | Setback:
        try:
            plan = action()
        except CannotSettle:
            return Setback.BREAKS_RULES
        except (NoPlanFound, SolverFailure) as error:
            self._last_error = error
            return Setback.NOT_FOUND if isinstance(error, NoPlanFound) else Setback.SOLVER_FAILED
        except InputError:
            # The case has passed its checks, so this is a published solution that cannot be carried out.
            if not self.study.results:
                raise
            return Setback.BREAKS_RULES
        # Ctrl+C ends a solve without `should_stop` knowing.
        self._interrupted |= plan.ending is Ending.STOPPED
        return plan

    def _report(self, progress: Progress) -> None:
        if self._on_progress is not None:
            self._on_progress(StudyProgress(self.study, self._value, self._number, progress))
