"""From the press of Solve to a kept plan, or to the reason why there is none."""

import logging
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, cast

from PySide6.QtCore import QObject, Qt, Signal

from model.case.case import Case
from model.case.problems import InputError, errors_in
from model.plan.plan import Ending, Plan
from model.solve.outcomes import NoPlanExists, NoPlanFound, Progress, SolveOptions, SolverFailure
from model.text.wording import isolated
from ui.document import Document
from ui.shell.notices import Notices
from ui.shell.pages import NO_PLAN, OVERVIEW, SOLVING, PageStack
from ui.shell.side_bar import SideBar
from ui.text import figure
from ui.theme import Status
from ui.widgets.solve_options import SolveOptionsDialog, remember_options, remembered_options
from ui.worker import Job, Worker

if TYPE_CHECKING:
    from ui.results.no_plan_view import NoPlanView
    from ui.results.solving_view import SolvingView

TOPIC = "solve"


class SolveFlow(QObject):
    refused = Signal()
    """The case has errors."""
    options_changed = Signal()
    reported = Signal(str)
    """A line for the status bar."""

    def __init__(self, document: Document, worker: Worker, pages: PageStack, side_bar: SideBar, notices: Notices):
        super().__init__(pages)
        self._document, self._worker = document, worker
        self._pages, self._side_bar, self._notices = pages, side_bar, notices
        self._job: Job | None = None
        self._case = document.case
        self._came_from = OVERVIEW
        self._is_refusing = False
        self.options = remembered_options()
        worker.progressed.connect(self._show_progress)
        worker.finished.connect(self._keep)
        worker.failed.connect(self._explain)
        worker.running_changed.connect(self._follow_worker)
        document.case_changed.connect(self._follow_problems)
        document.replaced.connect(self._forget_outcome)

    def choose_options(self) -> None:
        dialog = SolveOptionsDialog(self._pages, self.options)
        if dialog.exec():
            self.options = dialog.options()
            remember_options(self.options)
            self.options_changed.emit()
        dialog.deleteLater()

    def case_is_ready(self) -> bool:
        """If it is not, the planner is shown why."""
        if not self._pages.commit_pending_edit():
            return False
        self._is_refusing = bool(errors_in(self._document.problems))
        if self._is_refusing:
            text = self.tr("The case cannot be solved yet. Choose an error under Problems to go to its cell.")
            self._notices.post(TOPIC, Status.ERROR, text)
            self.refused.emit()
        return not self._is_refusing

    def solve(self) -> None:
        if self._worker.is_running or not self.case_is_ready():
            return
        self._came_from = OVERVIEW if self._pages.current.id == NO_PLAN else self._pages.current.id
        self._forget_outcome()
        self._side_bar.set_listed(SOLVING, True)
        cast("SolvingView", self._pages.show_page(SOLVING)).begin(self.options)
        current = self._document.current_plan
        self._case = self._document.case
        self._job = partial(_solve, self._case, self.options, current.plan if current else None)
        self._worker.start(self._job)

    @property
    def _is_ours(self) -> bool:
        return self._job is not None and self._worker.job is self._job

    @property
    def _is_watched(self) -> bool:
        """A planner who has turned to another page is not pulled away from it."""
        return self._pages.current.id == SOLVING

    def _show_progress(self, progress: Progress) -> None:
        if self._is_ours:
            cast("SolvingView", self._pages.page(SOLVING)).show_progress(progress)
            self.reported.emit(self.tr("Solving… {seconds} s").format(seconds=figure(progress.seconds)))

    def _keep(self, plan: Plan) -> None:
        if not self._is_ours:
            return
        saved = self._document.add_plan(plan)
        text = self.tr("“{name}” is ready.").format(name=isolated(saved.name))
        self._turn_to(OVERVIEW, Status.GOOD, text)
        if plan.ending is Ending.SOLVER_FAILED:
            warning = self.tr("The solver failed part-way. “{name}” is the best plan that it had found, and is valid.")
            self._notices.post(TOPIC, Status.WARNING, warning.format(name=isolated(saved.name)))

    def _explain(self, error: BaseException) -> None:
        if not self._is_ours:
            return
        match error:
            case NoPlanExists():
                view = cast("NoPlanView", self._pages.page(NO_PLAN))
                view.show_error(error)
                self._document.case_changed.connect(view.mark_out_of_date, Qt.ConnectionType.UniqueConnection)
                if self._document.case is not self._case:
                    view.mark_out_of_date()
                self._side_bar.set_listed(NO_PLAN, True)
                self._turn_to(NO_PLAN, Status.ERROR, self.tr("No plan exists for this case."))
            case NoPlanFound():
                text = self.tr("The solve ended before it found a plan. One may still exist: give it more time.")
                self._notices.post(TOPIC, Status.WARNING, text, {self.tr("Solve options…"): self.choose_options})
            case InputError():
                self._notices.post(TOPIC, Status.ERROR, "\n".join(map(str, errors_in(error.problems)[:3])))
            case SolverFailure():
                logging.getLogger(__name__).error("The solver failed", exc_info=error)
                text = self.tr("The solver failed before it found a plan. Your case is unchanged. {reason}")
                self._notices.post(
                    TOPIC, Status.ERROR, text.format(reason=error.reason), {self.tr("Try again"): self.solve}
                )
            case _:
                raise error

    def _turn_to(self, page_id: str, status: Status, news: str) -> None:
        def show() -> None:
            self._notices.withdraw(TOPIC)
            self._pages.show_page(page_id)

        if self._is_watched:
            show()
        else:
            self._notices.post(TOPIC, status, news, {self.tr("Show"): show})

    def _follow_worker(self, is_running: bool) -> None:
        if self._is_ours and not is_running:
            self._job = None
            if self._is_watched:
                self._pages.show_page(self._came_from)
            self._side_bar.set_listed(SOLVING, False)
            self.reported.emit("")

    def _follow_problems(self) -> None:
        if self._is_refusing and not errors_in(self._document.problems):
            self._is_refusing = False
            self._notices.withdraw(TOPIC)

    def _forget_outcome(self) -> None:
        self._notices.withdraw(TOPIC)
        self._side_bar.set_listed(NO_PLAN, False)


def _solve(
    case: Case,
    options: SolveOptions,
    start: Plan | None,
    on_progress: Callable[[Progress], None],
    should_stop: Callable[[], bool],
) -> Plan:
    from model.solve.list_prices import compared_with_list_prices
    from model.studies.pin_cost import solve_and_cost_pins

    plan = solve_and_cost_pins(case, options, start, on_progress, should_stop)
    return compared_with_list_prices(plan, options, on_progress, should_stop)
