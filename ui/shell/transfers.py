"""The commands that bring figures into the open project or write them out."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from model.case.case import Case
from model.checks.period_order import with_periods_sorted
from model.files.atomic import WriteError
from model.text.wording import isolated
from ui.document import Document
from ui.shell.pages import PageStack
from ui.shell.solve_flow import SolveFlow
from ui.widgets.problem_list import is_accepted
from ui.widgets.questions import ask
from ui.widgets.saving import ask_where_to_save, last_folder, remember_folder
from ui.worker import Job, Worker


class Transfers(QObject):
    saved = Signal(Path)

    def __init__(self, window: QWidget, document: Document, worker: Worker, pages: PageStack, solving: SolveFlow):
        super().__init__(window)
        self._window, self._document, self._worker = window, document, worker
        self._pages, self._solving = pages, solving
        self._milp_job: Job | None = None
        worker.finished.connect(self._finish_milp)
        worker.failed.connect(self._fail_milp)

    def import_table(self, table_name: str | None = None, path: Path | None = None) -> None:
        from ui.transfer.import_table import import_table

        if self._pages.commit_pending_edit() and (
            changed := import_table(self._window, self._document, table_name, path)
        ):
            self._pages.show_page(changed)

    def refresh(self, folder: Path | None = None) -> None:
        """`folder` is the project's, where files that have moved with it are looked for."""
        from ui.transfer.guided.refresh_dialog import RefreshDialog

        document = self._document
        if document.mapping is not None and self._pages.commit_pending_edit():
            dialog = RefreshDialog(self._window, document.case, document.mapping, folder)
            if is_accepted(dialog):
                document.take_import(self.tr("Refresh"), dialog.refresh.case, dialog.refresh.mapping)

    def sort_periods(self) -> None:
        if self._pages.commit_pending_edit():
            self._document.edit(self.tr("Sort the periods"), with_periods_sorted(self._document.case))

    def fit_curves(self, table_name: str) -> None:
        from ui.fitting.dialog import fit_curves

        if self._pages.commit_pending_edit():
            fit_curves(self._window, self._document, table_name)

    def export_case(self) -> None:
        from ui.transfer.export import export_case

        if self._pages.commit_pending_edit():
            self._announce(export_case(self._window, self._document.case))

    def export_plan(self) -> None:
        from ui.transfer.export import export_plan

        saved = self._document.current_plan
        if saved is None or not self._pages.commit_pending_edit():
            return
        # On an editor's page nothing else says so.
        if self._document.plan_is_out_of_date and not ask(
            self._window,
            self.tr("“{name}” is out of date.").format(name=isolated(saved.name)),
            self.tr("The inputs have changed since it was made. Solve again for a plan that answers them."),
            drastic=self.tr("&Export it anyway"),
        ):
            return
        self._announce(export_plan(self._window, saved.plan))

    def save_milp(self) -> None:
        if not self._solving.case_is_ready():
            return
        kinds = {self.tr("LP file (*.lp)"): ".lp", self.tr("MPS file (*.mps)"): ".mps"}
        caption = self.tr("Save the published model")
        if path := ask_where_to_save(self._window, caption, last_folder() / "published.lp", kinds):
            remember_folder(path.parent)
            self._milp_job = partial(_write_milp, self._document.case, path)
            self._worker.start(self._milp_job)

    def _finish_milp(self, path: Path) -> None:
        if self._worker.job is self._milp_job:
            self._announce(path)

    def _fail_milp(self, error: BaseException) -> None:
        if self._worker.job is not self._milp_job:
            return
        if not isinstance(error, WriteError):
            raise error
        if ask(self._window, self.tr("The model was not saved."), str(error), safe=self.tr("&Try again")):
            self.save_milp()

    def _announce(self, path: Path | None) -> None:
        if path is not None:
            self.saved.emit(path)


def _write_milp(case: Case, path: Path, _on_progress: object, _should_stop: object) -> Path:
    from model.files.exporting.milp_file import save_milp

    save_milp(case, path)
    return path
