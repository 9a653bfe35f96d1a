"""Opening and saving, so that no work is dropped or overwritten unasked."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject, QStandardPaths, Signal
from PySide6.QtWidgets import QFileDialog, QWidget

from model.case.case import Case
from model.files.atomic import WriteError
from model.files.project.project_file import PROJECT_SUFFIX, fingerprint, write_project
from model.plan.import_mapping import ImportMapping
from model.plan.project import Project
from model.text.names import file_name
from model.text.wording import isolated
from resources.examples import EXAMPLE_PREFIX
from ui.document import Document
from ui.shell.recent import RecentFiles
from ui.shell.recovery import Autosave, Origin, RecoveryCopy
from ui.widgets.questions import ask
from ui.widgets.saving import ask_where_to_save, busy_cursor, remember_folder


class ProjectFiles(QObject):
    about_to_replace = Signal()
    opened = Signal()
    saved = Signal(Path)

    def __init__(
        self, window: QWidget, document: Document, recent: RecentFiles, commit_typing: Callable[[], bool]
    ) -> None:
        """`commit_typing` brings a half-typed cell into the document, and says whether it could be read."""
        super().__init__(window)
        self._window, self._document, self._recent = window, document, recent
        self._commit_typing = commit_typing
        self.has_project = False
        self.origin = Origin()
        self.autosave = Autosave(
            document, lambda: Origin(self.title, self.origin.source, self.origin.fingerprint), self
        )

    @property
    def path(self) -> Path | None:
        """The file that Save writes. Workbooks, folders and examples are only ever read."""
        return Path(self.origin.source) if self.origin.fingerprint else None

    @property
    def title(self) -> str:
        return self._document.case.settings.name or self.origin.title or self.tr("Untitled case")

    def new_case(self) -> None:
        from ui.editors.wizard import ask_for_new_case

        if self.may_drop() and (case := ask_for_new_case(self._window)) is not None:
            self._load(Project(case), Origin())
            self._document.mark_unsaved()

    def choose_file(self) -> None:
        kinds = self.tr("Projects and workbooks (*.firstmove *.xlsx *.xlsm *.xlsb *.xls *.ods *.csv);;All files (*)")
        if chosen := QFileDialog.getOpenFileName(self._window, self.tr("Open"), str(self._folder()), kinds)[0]:
            self.open(chosen)

    def choose_folder(self) -> None:
        caption = self.tr("Open a folder of CSV files")
        if chosen := QFileDialog.getExistingDirectory(self._window, caption, str(self._folder())):
            self.open(chosen)

    def choose_own_files(self) -> None:
        from ui.transfer.opening import ask_for_files

        if (files := ask_for_files(self._window, self.tr("Start from your own files"))) and self.may_drop():
            self._import(files, files[0].stem)

    def open(self, source: str) -> bool:
        """What is open stays as it is unless `source` can be read."""
        from model.files.importing.reading import own_files
        from ui.transfer.opening import open_source

        if not self.may_drop():
            return False
        path = None if source.startswith(EXAMPLE_PREFIX) else Path(source).absolute()
        if path and (files := own_files(path)):
            return self._import(files, path.stem)
        # Taken before reading, so that a change during the reading is noticed too.
        as_read = fingerprint(path) if path and path.suffix.lower() == PROJECT_SUFFIX else ""
        reading = open_source(self._window, source)
        if reading is None:
            return False
        self._load(reading.project, Origin(path.stem, str(path), as_read) if path else Origin(source=source))
        if path:
            self._recent.add(path)
        return True

    def recover(self, copy: RecoveryCopy) -> bool:
        """Open a claimed copy as unsaved work on the file that it came from."""
        from ui.transfer.opening import open_source

        if not self.may_drop() or (reading := open_source(self._window, str(copy.path))) is None:
            return False
        self._load(reading.project, copy.origin)
        self._document.mark_unsaved()
        self.autosave.continue_in(copy)
        return True

    def save(self) -> bool:
        if self.path is None:
            return self.save_as()
        return self._commit_typing() and self.save_to(self.path)

    def save_as(self) -> bool:
        if not self._commit_typing():
            return False
        suggestion = self.path or self._folder() / (file_name(self.title) + PROJECT_SUFFIX)
        kind = self.tr("Firstmove project (*.firstmove)")
        path = ask_where_to_save(self._window, self.tr("Save as"), suggestion, {kind: PROJECT_SUFFIX})
        return path is not None and self.save_to(path)

    def may_drop(self) -> bool:
        """Whether the open project is saved, or the planner is content to lose its changes."""
        if not self._commit_typing():
            return False
        if not self._document.is_modified:
            return True
        save = self.tr("&Save")
        answer = ask(
            self._window,
            self.tr("Save the changes to “{name}”?").format(name=isolated(self.title)),
            self.tr("If you don't, your edits and plans since the last save are lost."),
            safe=save,
            drastic=self.tr("&Don't save"),
        )
        return self.save() if answer == save else answer is not None

    def _import(self, files: list[Path], title: str) -> bool:
        from ui.transfer.guided.dialog import ask_for_mapping

        if (mapping := ask_for_mapping(self._window, files)) is None:
            return False
        remember_folder(files[0].parent)
        self._load(Project(Case()), Origin(title), mapping)
        return True

    def _load(self, project: Project, origin: Origin, imported: ImportMapping | None = None) -> None:
        self.about_to_replace.emit()
        self.autosave.discard()
        self.has_project, self.origin = True, origin
        self._document.load(project)
        if imported:
            self._document.take_import(self.tr("Import {name}").format(name=origin.title), imported.imported, imported)
        self.opened.emit()

    def save_to(self, path: Path) -> bool:
        elsewhere = self.tr("Save &as…")
        if path == self.path and fingerprint(path) not in ("", self.origin.fingerprint):
            answer = ask(
                self._window,
                self.tr("“{name}” has changed on disk since you opened it.").format(name=isolated(path.name)),
                self.tr("Someone else, or another window, has saved it. Save under another name to keep both."),
                safe=elsewhere,
                drastic=self.tr("&Overwrite their changes"),
            )
            if answer in (None, elsewhere):
                return answer is not None and self.save_as()
        try:
            with busy_cursor():
                write_project(self._document.project, path)
        except WriteError as error:
            again = self.tr("&Try again")
            answer = ask(self._window, self.tr("The project was not saved."), str(error), safe=again, other=elsewhere)
            if answer == again:
                # From the start, since whoever held the file may have changed it.
                return self.save_to(path)
            return answer is not None and self.save_as()
        self.origin = Origin(path.stem, str(path), fingerprint(path))
        self._document.mark_saved()
        self.autosave.discard()
        self._recent.add(path)
        self.saved.emit(path)
        return True

    def _folder(self) -> Path:
        documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
        return next((path.parent for path in self._recent.paths()), Path(documents))
