"""Runs the jobs of one solve: audits what they find, shares it between them, and decides when it is over."""

import logging
import queue
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from model.case.case import Case
from model.case.inputs import Inputs
from model.plan.audit.auditing import audit
from model.plan.plan import Ending, Plan, relative_gap
from model.plan.schedules import Schedules
from model.solve.bounds import SOLVER_TOLERANCE, Bounds, without_proof
from model.solve.outcomes import NoPlanFound, Progress, SolveOptions, SolverFailure
from model.solve.processes import messages
from model.solve.processes.pool import STANDBY, Inbox, SolverProcess

_log = logging.getLogger(__name__)

_POLL_SECONDS = 0.1
_STOP_SECONDS = 0.5
"""How long the best plan may be explained after Stop, and at least after the search's time is up."""
_EXPLAIN_SECONDS = 5.0
_EXPLAIN_SHARE = 0.07
"""Of the time limit, kept back from the search."""


@dataclass(frozen=True)
class Observer:
    on_progress: Callable[[Progress], None] | None = None
    should_stop: Callable[[], bool] | None = None


class Supervisor:
    def __init__(self, case: Case, inputs: Inputs, options: SolveOptions, observer: Observer, started: float) -> None:
        self._case, self._inputs, self._options, self._observer = case, inputs, options, observer
        self._started = started
        self._deadline = started + options.time_limit
        self._search_deadline = self._deadline - min(_EXPLAIN_SHARE * options.time_limit, _EXPLAIN_SECONDS)
        self._processes: list[SolverProcess] = []
        self._inbox = Inbox()
        self._best: messages.Found | None = None
        self._objective: float | None = None
        self._bounds = Bounds()
        self._idle: dict[SolverProcess, messages.Idle] = {}
        self._is_polished = False
        self._refusal: Exception | None = None
        self._crash: str | None = None
        self._rejection: str | None = None
        self._explanation: messages.Explained | None = None

    def run(self, jobs: Sequence[str], start: Schedules | None, searched: Case | None = None) -> Plan:
        """The first job finds plans and explains the best. They may search a narrower case than the one audited."""
        task = messages.Task(searched or self._case, self._options, self._search_deadline, start)
        with STANDBY.lend(len(jobs)) as self._processes:
            for process, job in zip(self._processes, jobs, strict=True):
                process.assign(messages.Assignment(job, task), self._inbox)
            try:
                while (ending := self._ending()) is None:
                    self._listen(self._search_deadline)
            except KeyboardInterrupt:
                ending = Ending.STOPPED
            if self._best is not None and self._crash is None:
                self._await_explanation(ending)
            if self._bounds.refuted and not self._is_close:
                ending = without_proof(ending)
            return self._outcome(ending)

    @property
    def _is_close(self) -> bool:
        # Rounding alone can keep a gap of 0 from ever being met.
        return self._gap_is_within(max(self._options.gap, 1e-9))

    def _gap_is_within(self, gap: float) -> bool:
        bound = self._bounds.best
        return self._objective is not None and bound is not None and relative_gap(self._objective, bound) <= gap

    def _stop_is_asked(self) -> bool:
        return self._observer.should_stop is not None and self._observer.should_stop()

    def _ending(self) -> Ending | None:
        is_close = self._is_close
        if is_close and (self._is_polished or self._gap_is_within(SOLVER_TOLERANCE)):
            return Ending.GAP_REACHED
        if self._stop_is_asked():
            return Ending.STOPPED
        if self._crash is not None:
            return Ending.SOLVER_FAILED
        if is_close and len(self._idle) == len(self._processes):
            return Ending.GAP_REACHED
        if any(idle.reached_gap for idle in self._idle.values()):
            return Ending.GAP_REACHED
        if time.monotonic() >= self._search_deadline:
            return Ending.GAP_REACHED if is_close else Ending.TIME_LIMIT
        is_refused = self._refusal is not None and self._best is None and self._processes[0] in self._idle
        return Ending.NO_GAIN if is_refused or len(self._idle) == len(self._processes) else None

    def _listen(self, deadline: float) -> None:
        bounds = self._bounds
        before = self._objective, bounds.best, bounds.refuted
        if received := self._receive(deadline):
            self._handle(*received)
        if (self._objective, bounds.best, bounds.refuted) != before:
            schedules = self._best.schedules if self._best else None
            for process in self._processes:
                process.send(messages.Standing(schedules, self._objective, bounds.best, bounds.refuted))
        if self._observer.on_progress is not None:
            self._observer.on_progress(Progress(time.monotonic() - self._started, self._objective, bounds.best))

    def _receive(self, deadline: float) -> tuple[SolverProcess, messages.Report] | None:
        try:
            return self._inbox.get(timeout=min(_POLL_SECONDS, max(deadline - time.monotonic(), 0)))
        except queue.Empty:
            return None

    def _handle(self, process: SolverProcess, report: messages.Report) -> None:
        match report:
            case messages.Found():
                self._consider(report)
            case messages.Bounded(bound, method):
                self._bounds.add(bound, method)
            case messages.Polished():
                self._is_polished = True
            case messages.Idle():
                self._idle[process] = report
            case messages.Explained():
                self._explanation = report
            case messages.Refused(error):
                self._refusal = error
            case messages.Crashed(text):
                _log.info("A solver process failed: %s", text)
                self._crash = text

    def _consider(self, found: messages.Found) -> None:
        if (objective := self._audited_objective(found)) is None:
            return
        if self._objective is None or objective > self._objective or found.claim is not None:
            self._best, self._objective = found, objective

    def _audited_objective(self, found: messages.Found) -> float | None:
        """None if the plan fails its audit. One that passes tests every bound."""
        result = audit(self._inputs, found.schedules)
        if result.violations:
            self._rejection = "The solver's plan failed its audit: " + " ".join(result.violations)
            _log.info(self._rejection)
            return None
        self._bounds.hold_against(result.objective)
        return result.objective

    def _await_explanation(self, ending: Ending) -> None:
        explainer, *others = self._processes
        for process in others:
            process.end()
        seconds = _STOP_SECONDS if ending is Ending.STOPPED else _EXPLAIN_SECONDS
        deadline = min(time.monotonic() + seconds, max(self._deadline, self._search_deadline + _STOP_SECONDS))
        explainer.send(messages.Conclude(deadline - _POLL_SECONDS))
        try:
            while self._explanation is None and self._crash is None and time.monotonic() < deadline:
                if self._stop_is_asked():
                    deadline = min(deadline, time.monotonic() + _STOP_SECONDS)
                match self._receive(deadline):
                    case (_, messages.Found() as late):
                        # The best plan must not change while it is explained.
                        self._audited_objective(late)
                    case (process, report) if process is explainer or isinstance(report, messages.Bounded):
                        self._handle(process, report)
        except KeyboardInterrupt:
            return

    def _outcome(self, ending: Ending) -> Plan:
        if self._best is None or self._objective is None:
            if self._refusal is not None:
                raise self._refusal
            # On Windows, Ctrl+C also ends a process that is still starting.
            crash = None if ending is Ending.STOPPED else self._crash
            if failure := crash or self._rejection:
                raise SolverFailure(failure)
            when = "before it was stopped" if ending is Ending.STOPPED else f"in {self._options.time_limit:g} s"
            raise NoPlanFound(f"The solver found no plan {when}. One may still exist: give it more time.")
        plan = Plan(
            case=self._case,
            schedules=self._best.schedules,
            objective=self._objective,
            bound=self._bounds.best,
            ending=ending,
            seconds=time.monotonic() - self._started,
            formulation=self._options.formulation,
            claim=self._best.claim,
        )
        return replace(plan, **vars(self._explanation)) if self._explanation else plan
