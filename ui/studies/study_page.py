"""The page of one study: choose its values, run it, stop it, and take its plans and files away."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QLocale, Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QProgressBar, QPushButton, QVBoxLayout, QWidget

from model.case.case import Case
from model.case.problems import InputError, errors_in
from model.plan.plan import Plan
from model.solve.outcomes import NoPlanExists, NoPlanFound, SolveOptions, SolverFailure
from model.studies.applicability import why_pointless
from model.studies.study import Run, Study, StudyKind, StudyProgress
from model.studies.values import SETTING, default_values, values_in
from model.text.numbers import format_number
from ui import theme
from ui.document import Document
from ui.studies.study_view import StudyView
from ui.text import plain_label, translated
from ui.theme import Status
from ui.widgets.notice import Notice, NoticeBar
from ui.widgets.parts import PAGE_MARGINS, paragraph, scrolling, title
from ui.widgets.sharing import sharing_button
from ui.widgets.words import WORDS
from ui.worker import Job, Worker

_TITLES = {
    StudyKind.OVERSUPPLY: "What does it cost to avoid oversupply?",
    StudyKind.RISK: "What does caution cost?",
    StudyKind.COMPETITION: "What is foresight worth?",
}
_INTRODUCTIONS = {
    StudyKind.OVERSUPPLY: (
        "Makes a plan for each penalty on oversupply, and shows how much expected profit rests on sales that the "
        "market cannot take."
    ),
    StudyKind.RISK: (
        "Makes a plan for each level of caution, and shows how much expected profit a steadier plan gives up and "
        "what it does for the worst scenario."
    ),
    StudyKind.COMPETITION: (
        "Makes three plans: one that foresees the rivals' answer, one as if they stood still, and one as if there "
        "were none. Then the real rivals answer all three."
    ),
}


class StudyPage(QWidget):
    plan_opened = Signal()

    def __init__(
        self, kind: StudyKind, document: Document, worker: Worker, options: Callable[[], SolveOptions]
    ) -> None:
        super().__init__()
        self._kind, self._document, self._worker, self._options = kind, document, worker, options
        self._job: Job | None = None
        self.study: Study | None = None
        self.values = QLineEdit(clearButtonEnabled=True)
        self.run_button, self.stop_button = QPushButton(self.tr("&Run the study")), QPushButton(self.tr("Stop"))
        self.export_button = QPushButton(self.tr("Export…"))
        self.progress_bar, self.progress_text = QProgressBar(textVisible=False), plain_label()
        self.message, self.out_of_date, self.view = NoticeBar(), NoticeBar(), StudyView(kind)
        self._lay_out()

        self.values.returnPressed.connect(self.run_button.click)
        self.run_button.clicked.connect(self._run)
        self.stop_button.clicked.connect(worker.stop)
        self.export_button.clicked.connect(self._export)
        self.view.run_opened.connect(self._open)
        worker.running_changed.connect(self._follow_worker)
        worker.progressed.connect(self._show_progress)
        worker.finished.connect(self._finish)
        worker.failed.connect(self._explain)
        document.case_changed.connect(self._follow_case)
        document.replaced.connect(self._forget)
        self._show(None)

    def _lay_out(self) -> None:
        self._sharing = sharing_button(self.view.plots[0], self.view.runs)
        top = QHBoxLayout()
        top.addWidget(title(translated(_TITLES[self._kind])), 1)
        top.addWidget(self._sharing)
        top.addWidget(self.export_button)

        controls = QHBoxLayout()
        if self._kind in SETTING:
            is_risk = self._kind is StudyKind.RISK
            label = plain_label(self.tr("Levels of caution to try") if is_risk else self.tr("Penalties to try"))
            self.values.setAccessibleName(label.text())
            self.values.setToolTip(self.tr("Separate them by semicolons. Leave empty for some that suit the case."))
            controls.addWidget(label)
            controls.addWidget(self.values, 1)
        controls.addWidget(self.run_button)
        controls.addWidget(self.stop_button)
        self.progress_bar.setFixedWidth(120)
        self.progress_bar.setAccessibleName(self.tr("Runs done"))
        self.progress_text.setMinimumWidth(1)
        theme.colour_text(self.progress_text)
        progress = QHBoxLayout()
        progress.addWidget(self.progress_bar)
        progress.addWidget(self.progress_text, 1)
        controls.addLayout(progress, 1)

        self._introduction = paragraph(translated(_INTRODUCTIONS[self._kind]), muted=True)
        self._empty = plain_label(wrap=True)
        self._empty.setAlignment(Qt.AlignmentFlag.AlignCenter)
        theme.colour_text(self._empty)
        self._area = scrolling()
        self._area.setWidget(self.view)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(*PAGE_MARGINS)
        layout.addLayout(top)
        layout.addWidget(self._introduction)
        layout.addLayout(controls)
        layout.addWidget(self.message)
        layout.addWidget(self.out_of_date)
        layout.addWidget(self._area, 1)
        layout.addWidget(self._empty, 1)

    def showEvent(self, event: QShowEvent) -> None:
        self._follow_case()

    @property
    def _is_ours(self) -> bool:
        return self._job is not None and self._worker.job is self._job

    def _run(self) -> None:
        self.message.clear()
        if errors_in(self._document.problems):
            self._say(self.tr("The case cannot be solved yet. Choose an error under Problems to go to its cell."))
            return
        try:
            values = values_in(self.values.text(), QLocale().decimalPoint()) if self.values.text().strip() else None
        except ValueError as error:
            self._say(translated(str(error)))
            self.values.setFocus()
            return
        current = self._document.current_plan
        start = current.plan if current else None
        self._job = partial(_conduct, self._kind, self._document.case, self._options(), values, start)
        self.progress_bar.reset()
        self.progress_text.setText(self.tr("Starting…"))
        self._worker.start(self._job)

    def _show_progress(self, report: StudyProgress) -> None:
        if not self._is_ours:
            return
        self.progress_bar.setMaximum(report.study.planned + (self._kind in SETTING))
        self.progress_bar.setValue(len(report.study.runs))
        parts = [report.stage(WORDS)]
        if report.value is not None:
            parts.append(self.tr("{seconds} s").format(seconds=WORDS.figure(report.progress.seconds, 0)))
        if report.progress.gap is not None:
            parts.append(self.tr("gap {gap}").format(gap=WORDS.gap(report.progress.gap)))
        self.progress_text.setText(" · ".join(parts))
        # The study before stays until there is something to put in its place.
        if report.study.results and report.study is not self.study:
            self._show(report.study, is_final=False)

    def _finish(self, study: Study) -> None:
        if self._is_ours:
            self._show(study)

    def _explain(self, error: BaseException) -> None:
        if not self._is_ours:
            return
        match error:
            case NoPlanExists():
                self._say(self.tr("No plan exists for this case. Press Solve (F5) to see why."))
            case NoPlanFound():
                self._say(self.tr("The study ended before it found a plan. Give it more time."), Status.WARNING)
            case InputError():
                self._say("\n".join(map(str, errors_in(error.problems)[:3])))
            case SolverFailure():
                self._say(self.tr("The solver failed. {reason}").format(reason=error.reason))
            case _:
                raise error

    def _say(self, text: str, status: Status = Status.ERROR) -> None:
        self.message.show_notice(Notice(text, status))

    def _show(self, study: Study | None, *, is_final: bool = True) -> None:
        self.study = study
        if study is not None:
            self.view.show_study(study, is_final=is_final)
        self._area.setVisible(study is not None)
        for widget in (self._empty, self._introduction):
            widget.setVisible(study is None)
        self._sharing.setEnabled(study is not None)
        self._follow_worker(self._worker.is_running)
        self._follow_case()

    def _follow_worker(self, is_running: bool) -> None:
        is_busy = is_running and self._is_ours
        self.run_button.setEnabled(not is_running)
        self.values.setReadOnly(is_busy)
        self.stop_button.setEnabled(is_busy)
        self.export_button.setEnabled(self.study is not None and not is_busy)
        self.progress_bar.setVisible(is_busy)
        if not is_busy:
            self.progress_text.clear()

    def _follow_case(self) -> None:
        if not self.isVisible():
            return
        case = self._document.case
        invitation = self.tr("Press “Run the study”. The case itself is not changed.")
        self._empty.setText(why_pointless(self._kind, case, WORDS) or invitation)
        if self._kind in SETTING:
            usual = (format_number(value, QLocale().decimalPoint()) for value in default_values(self._kind, case))
            self.values.setPlaceholderText(";  ".join(usual))
            if self.study is not None:
                # Adopting one of the study's values does not outdate it.
                setting = SETTING[self._kind]
                case = case.with_settings(**{setting: getattr(self.study.case.settings, setting)})
        text = self.tr("Out of date: the inputs have changed since this study was run.")
        is_stale = self.study is not None and not self.study.case.has_inputs_of(case)
        self.out_of_date.show_notice(Notice(text if is_stale else "", Status.WARNING))

    def _forget(self) -> None:
        if self._is_ours:
            self._worker.stop()
        self._job = None
        self.values.clear()
        self.message.clear()
        self._show(None)

    def _open(self, run: Run) -> None:
        assert run.plan is not None
        self._document.keep_plan(run.plan, self._kind.titled(run.name(WORDS), WORDS))
        self.plan_opened.emit()

    def _export(self) -> None:
        from model.files.exporting.study_export import study_files, write_study
        from ui.transfer.export_dialog import ExportDialog
        from ui.widgets.problem_list import is_accepted

        assert self.study is not None
        name = self.tr("{case} study").format(case=self.study.case.settings.name).strip()
        hint = self.tr("A sheet of the runs, and one of their scenarios.")
        write = partial(write_study, self.study)
        dialog = ExportDialog(self, self.tr("Export the study"), name, hint, study_files(self._kind)[0], write)
        if is_accepted(dialog):
            self._say(self.tr("The study is in {place}").format(place=dialog.destination), Status.GOOD)


def _conduct(
    kind: StudyKind,
    case: Case,
    options: SolveOptions,
    values: tuple[float, ...] | None,
    start: Plan | None,
    on_progress: Callable[[StudyProgress], None],
    should_stop: Callable[[], bool],
) -> Study:
    from model.studies.conduct import conduct

    return conduct(kind, case, options, values, start=start, on_progress=on_progress, should_stop=should_stop)
