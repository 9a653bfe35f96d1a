"""Overwrite some of a plan's prices, and see what follows."""

import logging
from functools import partial

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QTabWidget, QVBoxLayout, QWidget

from model.case.dimensions import Dimension
from model.case.problems import InputError, errors_in
from model.plan.plan import Plan
from model.plan.presentation.comparison import headline_listing, overlaid_views
from model.plan.project import SavedPlan
from model.solve.outcomes import NoPlanExists, NoPlanFound, Progress, SolverFailure
from model.studies.price_trial import PriceList, Trial, try_prices, verdict
from ui.document import Document
from ui.results.plan_page import PlanPage
from ui.results.price_grid import PriceGrid
from ui.results.schedule_browser import ScheduleBrowser
from ui.theme import Status
from ui.widgets.grid.commands import Selection
from ui.widgets.notice import Notice, NoticeBar
from ui.widgets.parts import paragraph
from ui.widgets.solve_options import remembered_options
from ui.widgets.table_view import TableView
from ui.widgets.words import WORDS
from ui.worker import Job, Worker

_PRICES, _SCHEDULES = range(2)


class PriceTrialPage(PlanPage):
    def __init__(self, document: Document, worker: Worker) -> None:
        super().__init__(document, self.tr("Try prices"))
        self._worker = worker
        self._job: Job | None = None
        self._plan: Plan | None = None
        self._trial: Trial | None = None
        self.grid, self.headlines, self.browser, self.outcome = PriceGrid(), TableView(), ScheduleBrowser(), NoticeBar()
        self.grid.sheet.edited.connect(self._forget_result)
        self.grid.sheet.noticed.connect(self._show_refusal)
        self.try_button = QPushButton(self.tr("Try these prices"))
        self.percent_button = QPushButton(self.tr("Change by a percentage…"))
        self.reset_button = QPushButton(self.tr("Back to the plan's prices"))
        self.try_button.clicked.connect(self._try)
        self.percent_button.clicked.connect(self._change_by_percentage)
        self.reset_button.clicked.connect(self._reset)
        self._lay_out()
        worker.running_changed.connect(self._follow_worker)
        worker.progressed.connect(self._show_progress)
        worker.finished.connect(self._show_result)
        worker.failed.connect(self._explain)

    def _lay_out(self) -> None:
        buttons = QHBoxLayout()
        for button in (self.try_button, self.percent_button, self.reset_button):
            # A click must leave the cell being typed in open, so that a bad price stops the command.
            button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            buttons.addWidget(button)
        buttons.addStretch()
        advice = self.tr(
            "Type or paste over any prices; Delete returns to the plan's. The rivals then answer, and production, "
            "stock and staffing are planned again."
        )
        prices, schedules = QWidget(), QWidget()
        column = QVBoxLayout(prices)
        column.addWidget(paragraph(advice, muted=True))
        column.addLayout(buttons)
        column.addWidget(self.grid, 1)
        column.addWidget(self.headlines)
        QVBoxLayout(schedules).addWidget(self.browser)
        self.tabs = QTabWidget()
        self.tabs.addTab(prices, self.tr("Prices"))
        self.tabs.addTab(schedules, self.tr("Rivals' answer and schedules"))
        self.tabs.currentChanged.connect(self._show_schedules)
        layout = QVBoxLayout(self.body)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.tabs, 1)
        layout.addWidget(self.outcome)

    def commit_pending_edit(self) -> None:
        self.grid.commit_pending_edit()

    def show_plan(self, saved: SavedPlan) -> None:
        if saved.plan is not self._plan:
            self._plan = saved.plan
            self._reset()

    def _reset(self) -> None:
        if self._plan is not None:
            self.grid.sheet.show_prices(PriceList.of(self._plan))
            self._forget_result()

    def _forget_result(self) -> None:
        """A result, or a solve on its way to one, is for prices that are no longer those on show."""
        if self._is_ours:
            self._worker.stop()
        self._job = self._trial = None
        self.outcome.clear()
        self.headlines.hide()
        self.tabs.setCurrentIndex(_PRICES)
        self.tabs.setTabEnabled(_SCHEDULES, False)
        self.reset_button.setEnabled(bool(self.grid.prices.changed.any()))
        self.try_button.setEnabled(not self._worker.is_running)

    def _change_by_percentage(self) -> None:
        if not self.grid.commit_pending_edit():
            return
        if not self.grid.selectedIndexes():
            self.outcome.show_notice(Notice(self.tr("Select the prices to change first.")))
            return
        self.grid.selection.attempt(Selection.change_by_percentage)

    def _show_refusal(self, notice: Notice) -> None:
        """The grid withdraws its notice before each command, which must not take a result away."""
        if notice.text or self._trial is None:
            self.outcome.show_notice(notice)

    @property
    def _is_ours(self) -> bool:
        return self._job is not None and self._worker.job is self._job

    def _try(self) -> None:
        if not self.grid.commit_pending_edit():
            return
        prices = self.grid.prices
        if not prices.changed.any():
            self.outcome.show_notice(Notice(self.tr("These are the plan's own prices. Change one first.")))
            return
        self._forget_result()
        self._job = partial(try_prices, prices, remembered_options())
        self._worker.start(self._job)
        self._show_progress(Progress(0, None, None))

    def _follow_worker(self, is_running: bool) -> None:
        self.try_button.setEnabled(not is_running)
        if self._is_ours and not is_running:
            # It ended with neither a result nor an error, so it was superseded or abandoned.
            self._job = None
            self.outcome.clear()

    def _show_progress(self, progress: Progress) -> None:
        if self._is_ours:
            text = self.tr("Planning at these prices: {seconds} s. Stop keeps the best plan so far.")
            self.outcome.show_notice(Notice(text.format(seconds=WORDS.figure(progress.seconds, 0))))

    def _show_result(self, trial: Trial) -> None:
        if not self._is_ours:
            return
        self._job, self._trial, tried = None, trial, trial.tried
        keep = self.tr("Keep as a plan")
        self.outcome.show_notice(Notice(verdict(trial, WORDS), Status.NOTE, keep, partial(self._keep, tried)))
        self.headlines.show_listing(
            headline_listing(trial.baseline, tried, self._names(trial), WORDS), self.tr("Prices tried")
        )
        self.headlines.fit_height()
        self.headlines.show()
        self.tabs.setTabEnabled(_SCHEDULES, True)

    def _show_schedules(self, tab: int) -> None:
        if tab == _SCHEDULES and (trial := self._trial) is not None:
            prices = self.grid.prices
            first_changed = prices.row_names(int(np.argwhere(prices.changed)[0, 0]))[0]
            views = overlaid_views(trial.baseline, trial.tried, self._names(trial), WORDS)
            # The rivals' answer first, since the planner knows our own prices already.
            views.sort(key=lambda view: Dimension.RIVAL not in view.keys)
            self.browser.show_views(views, choices={Dimension.PRODUCT: first_changed})

    def _names(self, trial: Trial) -> tuple[str, str]:
        return self.tr("As planned") if trial.baseline is trial.plan else self.tr(
            "Plan's prices, planned again"
        ), self.tr("Prices tried")

    def _keep(self, tried: Plan) -> None:
        saved = self.document.add_plan(tried, self.tr("Prices tried"))
        text = self.tr("Kept as “{name}”, which is now the plan on screen.").format(name=saved.name)
        self.outcome.show_notice(Notice(text, Status.GOOD))

    def _explain(self, error: BaseException) -> None:
        if not self._is_ours:
            return
        self._job = None
        match error:
            case NoPlanExists():
                reasons = [change.explanation for change in error.changes[:3]]
                text = "\n".join([self.tr("At these prices no plan keeps all of the case's rules."), *reasons])
            case NoPlanFound():
                text = self.tr("The solve ended before it found a plan at these prices. One may still exist.")
            case InputError():
                text = "\n".join(map(str, errors_in(error.problems)[:3]))
            case SolverFailure():
                logging.getLogger(__name__).error("The solver failed", exc_info=error)
                text = self.tr("The solver failed before it found a plan at these prices. Nothing was changed.")
            case _:
                self.outcome.clear()
                raise error
        self.outcome.show_notice(Notice(text, Status.ERROR))
