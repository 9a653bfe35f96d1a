"""Lists what reading the files again would change, before it changes anything."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from model.case.case import Case
from model.case.problems import InputError, Severity, errors_in
from model.files.importing.guided.outcome import some_names
from model.files.importing.guided.refreshing import Refresh, applied, refreshed
from model.plan.import_mapping import ImportMapping
from ui.theme import Status
from ui.transfer.guided.busy_dialog import BusyDialog
from ui.transfer.guided.dialog import ask_for_mapping
from ui.transfer.guided.sections import Section, SectionsView, problem_lines
from ui.transfer.opening import ask_for_files
from ui.widgets.words import WORDS


class RefreshDialog(BusyDialog):
    def __init__(self, parent: QWidget, case: Case, mapping: ImportMapping, folder: Path | None) -> None:
        summary = SectionsView("")
        super().__init__(parent, summary)
        self.setWindowTitle(self.tr("Refresh"))
        summary.setAccessibleName(self.tr("What would change"))
        self.summary, self.refresh = summary, Refresh(case, mapping)
        self._case, self._mapping, self._folder = case, mapping, folder
        self.add_button(self.tr("Use &newer files…"), self._choose_files)
        self.choose_columns = self.add_button(self.tr("Choose the &columns…"), self._choose_columns)
        self.apply = self.add_button(self.tr("&Apply"), self.accept)
        self.apply.setDefault(True)
        self.resize(860, 560)
        self._read(())

    def refuse(self, error: InputError) -> None:
        self._show(Refresh(self._case, self._mapping, list(error.problems)))

    def _read(self, newer: Sequence[Path]) -> None:
        self._start(partial(refreshed, self._case, self._mapping, newer, self._folder, WORDS))

    def _start(self, job: Callable[[], Refresh]) -> None:
        self.heading.setText(self.tr("Reading…"))
        self.apply.setEnabled(False)
        self.choose_columns.setEnabled(False)
        self.work(job, self._show)

    def _choose_files(self) -> None:
        if paths := ask_for_files(self, self.tr("Use newer files")):
            self._read(paths)

    def _choose_columns(self) -> None:
        if mapping := ask_for_mapping(self, self.refresh.paths, self.refresh.mapping):
            self._start(partial(applied, self._case, self._mapping, mapping, WORDS))

    def _show(self, refresh: Refresh) -> None:
        self.refresh, errors = refresh, errors_in(refresh.problems)
        if errors:
            self.heading.setText(self.tr("The files cannot be read as they were last time"))
        else:
            self.heading.setText(self.tr("This would change") if refresh.changes else self.tr("No figure would change"))
        files = some_names([path.name for path in refresh.paths] or self._mapping.files, WORDS)
        self.explanation.setText(self.tr("From {files}. Nothing changes until you press Apply.").format(files=files))
        warnings = [problem for problem in refresh.problems if problem.severity is Severity.WARNING]
        self.summary.show_sections(
            Section(self.tr("To correct first"), problem_lines(errors), Status.ERROR),
            Section(
                self.tr("To correct before solving"), problem_lines(errors_in(refresh.case_problems)), Status.ERROR
            ),
            Section(self.tr("Changes"), refresh.changes),
            Section(self.tr("Worth a look"), problem_lines(warnings), Status.WARNING),
            Section(self.tr("Your edits, and what is assumed"), refresh.notes),
        )
        self.choose_columns.setEnabled(bool(refresh.paths))
        self.apply.setEnabled(not errors and (refresh.case != self._case or refresh.mapping != self._mapping))
