"""The page on which what-ifs are added, run together and read."""

from collections.abc import Callable, Iterable
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout, QMenu, QPushButton, QVBoxLayout, QWidget

from model.case.case import Case
from model.case.dimensions import PERIOD
from model.case.edits.what_ifs import with_what_if, without_what_ifs
from model.case.problems import errors_in
from model.case.what_ifs import Change, by_name
from model.plan.answers import WhatIfAnswers
from model.plan.plan import Plan
from model.solve.outcomes import NoPlanExists, NoPlanFound, SolveOptions, SolverFailure
from model.studies.usual_what_ifs import shutdowns, usual_percentages
from model.studies.what_if import WhatIfProgress, WhatIfRunner
from ui.document import Document
from ui.studies.what_ifs_view import WhatIfsView
from ui.text import without_mnemonic
from ui.theme import Status
from ui.widgets.live import LiveUpdate
from ui.widgets.notice import Notice, NoticeBar, StatusLabel
from ui.widgets.parts import PAGE_MARGINS, scrolling, title
from ui.widgets.sharing import sharing_button
from ui.widgets.words import WORDS
from ui.worker import Job, Worker

Step = Callable[[WhatIfRunner, WhatIfAnswers], WhatIfAnswers]


class WhatIfsPage(QWidget):
    plan_opened = Signal()

    def __init__(self, document: Document, worker: Worker, options: Callable[[], SolveOptions]) -> None:
        super().__init__()
        self._document, self._worker, self._options = document, worker, options
        self._job: Job | None = None
        self.add_button, self.delete_button = QPushButton(self.tr("&Add")), QPushButton(self.tr("Delete"))
        self.run_button, self.open_button = QPushButton(self.tr("&Run")), QPushButton(self.tr("Open as a plan"))
        self.add_menu = QMenu(self)
        self.add_button.setMenu(self.add_menu)
        self.progress, self.message, self.advice, self.view = StatusLabel(), NoticeBar(), NoticeBar(), WhatIfsView()
        self._lay_out()

        self._live = LiveUpdate(self, self._refresh)
        self.add_menu.aboutToShow.connect(self._offer)
        self.delete_button.clicked.connect(self._delete)
        self.open_button.clicked.connect(self._open)
        self.run_button.clicked.connect(self._run)
        self.view.elasticity_button.clicked.connect(lambda: self._start(WhatIfRunner.doubt_the_elasticity))
        self.view.table.selectionModel().selectionChanged.connect(self._enable)
        worker.progressed.connect(self._show_progress)
        worker.finished.connect(self._finish)
        worker.failed.connect(self._explain)
        for change in (document.case_changed, document.plans_changed, worker.running_changed):
            change.connect(self._live.request)
        document.replaced.connect(self.message.clear)

    def _lay_out(self) -> None:
        top = QHBoxLayout()
        top.addWidget(title(self.tr("What-ifs")), 1)
        top.addWidget(sharing_button(self.view.table))
        controls = QHBoxLayout()
        for button in (self.add_button, self.run_button, self.open_button, self.delete_button):
            controls.addWidget(button)
        self.progress.setMinimumWidth(1)
        controls.addWidget(self.progress, 1)
        controls.addStretch()
        area = scrolling()
        area.setWidget(self.view)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(*PAGE_MARGINS)
        layout.addLayout(top)
        layout.addLayout(controls)
        layout.addWidget(self.message)
        layout.addWidget(self.advice)
        layout.addWidget(area, 1)

    @property
    def _is_ours(self) -> bool:
        return self._job is not None and self._worker.job is self._job

    def _refresh(self) -> None:
        case, answers = self._document.case, self._document.answers
        self.view.show_answers(case, answers)
        self.advice.clear()
        current = self._document.current_plan
        if answers and not answers.are_for(case, current.plan if current else None):
            text = self.tr(
                "Out of date: the inputs or the plan have changed since these were run. Press Run for new answers."
            )
            self.advice.show_notice(Notice(text, Status.WARNING))
        elif answers and answers.has_doubts and not self._worker.is_running:
            text = self.tr("A difference inside the solver's margin may come from the search and not from the change.")
            closer = partial(self._start, WhatIfRunner.look_closer)
            self.advice.show_notice(Notice(text, Status.NOTE, self.tr("Solve more closely"), closer))
        if not (self._worker.is_running and self._is_ours):
            self.progress.show_status("")
        self._enable()

    def _enable(self) -> None:
        is_free = not self._worker.is_running
        self.run_button.setEnabled(is_free and bool(self._document.case.what_ifs))
        self.view.elasticity_button.setEnabled(is_free)
        self.delete_button.setEnabled(bool(self.view.selected_names))
        self.open_button.setEnabled(self.view.selected_answer is not None)

    def _offer(self) -> None:
        case = self._document.case
        self.add_menu.clear()
        self._fill(self.add_menu, usual_percentages(case, WORDS))
        shut = self.add_menu.addMenu(self.tr("A plant or a line shut in"))
        for period in case.names[PERIOD]:
            self._fill(shut.addMenu(without_mnemonic(period)), shutdowns(case, period, WORDS))

    def _fill(self, menu: QMenu, changes: Iterable[Change]) -> None:
        asked = by_name(self._document.case.what_ifs)
        for change in changes:
            action = menu.addAction(without_mnemonic(change.what_if), partial(self._add, change))
            action.setEnabled(change.what_if not in asked)

    def _add(self, change: Change) -> None:
        label = self.tr("Add the what-if “{name}”").format(name=change.what_if)
        self._document.edit(label, with_what_if(self._document.case, [change]))

    def _delete(self) -> None:
        names = self.view.selected_names
        label = self.tr("Delete {names}").format(names=WORDS.names(names))
        self._document.edit(label, without_what_ifs(self._document.case, names))

    def _open(self) -> None:
        if (answer := self.view.selected_answer) and answer.plan:
            self._document.keep_plan(answer.plan, answer.name)
            self.plan_opened.emit()

    def _run(self) -> None:
        case = self._document.case
        self._start(lambda runner, earlier: runner.answer(case, earlier))

    def _start(self, step: Step) -> None:
        self.message.clear()
        if errors_in(self._document.problems):
            self._say(self.tr("The case cannot be solved yet. Choose an error under Problems to go to its cell."))
            return
        document, current = self._document, self._document.current_plan
        earlier, plan = document.answers, current.plan if current else None
        if earlier and not earlier.are_for(document.case, plan):
            earlier = None
        self._job = partial(_take, step, document.case, plan, earlier, self._options())
        self._worker.start(self._job)
        self.progress.show_status(self.tr("Starting…"))

    def _show_progress(self, report: WhatIfProgress) -> None:
        if self._is_ours:
            name, seconds = WORDS.name(report.name) or self.tr("As planned"), WORDS.figure(report.progress.seconds, 0)
            self.progress.show_status(self.tr("Solving “{name}”, {seconds} s").format(name=name, seconds=seconds))

    def _finish(self, answers: WhatIfAnswers) -> None:
        if self._is_ours:
            self._document.keep_answers(answers)

    def _explain(self, error: BaseException) -> None:
        if not self._is_ours:
            return
        match error:
            case NoPlanExists():
                self._say(self.tr("There is no plan to compare with. {reason}").format(reason=error))
            case NoPlanFound():
                self._say(self.tr("The run ended before it found a plan to compare with. Give it more time."))
            case SolverFailure():
                self._say(self.tr("The solver failed. {reason}").format(reason=error.reason))
            case _:
                raise error

    def _say(self, text: str) -> None:
        self.message.show_notice(Notice(text, Status.ERROR))


def _take(
    step: Step,
    case: Case,
    current: Plan | None,
    earlier: WhatIfAnswers | None,
    options: SolveOptions,
    on_progress: Callable[[WhatIfProgress], None],
    should_stop: Callable[[], bool],
) -> WhatIfAnswers:
    runner = WhatIfRunner(options, on_progress, should_stop)
    return step(runner, earlier or runner.begin(case, current))
