"""Runs the solver's jobs one after the other in this process, and keeps everything that they report."""

import contextlib
import time

from model.case.inputs import Inputs
from model.plan.audit.auditing import audit
from model.solve.bounds import Bounds
from model.solve.clock import Clock, OutOfTime
from model.solve.plan_model import PlanModel
from model.solve.processes import messages
from model.solve.processes.channel import Channel
from model.solve.proof import prove
from model.solve.scoreboard import Scoreboard
from model.solve.search.strategy import Search


class Recorder:
    """Stands in for the supervisor, but never hides a plan that fails its audit or a bound that is too low.

    A false proof is logged as the supervisor logs it, which fails the test.
    """

    def __init__(self, case, gap=1e-4):
        self.inputs, self.gap = Inputs.of(case), gap
        self.channel = Channel(self._hear)
        self.audits, self.bounds, self.refusal = [], [], None
        self._checked = Bounds()

    def search(self, seconds=120):
        """Whether a plan exists."""
        with contextlib.suppress(OutOfTime):
            return Search(self.board(), Clock(time.monotonic() + seconds)).run(None)
        return True

    def prove(self, seconds=120):
        with contextlib.suppress(OutOfTime):
            prove(self.board(), Clock(time.monotonic() + seconds))

    def board(self):
        return Scoreboard(PlanModel(self.inputs), self.channel, self.gap)

    @property
    def objective(self):
        return self.channel.standing.objective

    def _hear(self, report):
        schedules, objective = self.channel.standing.schedules, self.objective
        match report:
            case messages.Found():
                self.audits.append(audit(self.inputs, report.schedules))
                if not self.audits[-1].violations:
                    self._checked.hold_against(self.audits[-1].objective)
                if objective is None or self.audits[-1].objective > objective:
                    schedules, objective = report.schedules, self.audits[-1].objective
            case messages.Bounded(bound, method):
                self.bounds.append(bound)
                self._checked.add(bound, method)
            case messages.Refused(error):
                self.refusal = error
        self.channel.receive(messages.Standing(schedules, objective, self._checked.best, self._checked.refuted))


def solved(case, gap=1e-7):
    """A recorder after both jobs, each of whose plans has passed its audit."""
    recorder = Recorder(case, gap)
    assert recorder.search()
    recorder.prove()
    assert not [audit.violations for audit in recorder.audits if audit.violations]
    return recorder
