"""The main window: it lays out the parts in ui/shell and joins them up."""

from pathlib import Path

from PySide6.QtCore import QByteArray, QMimeData, QSettings, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QDockWidget, QMainWindow, QScrollArea, QVBoxLayout, QWidget

from model.case.declarations import Group
from model.case.problems import errors_in
from model.case.resolution import Key
from model.case.schema import TABLES
from model.files.sheets.opening import TEXT_SUFFIXES
from ui.document import Document
from ui.editors.outline import Outline
from ui.editors.problems_panel import ProblemsPanel
from ui.shell.about import show_about
from ui.shell.commands import Commands
from ui.shell.example_note import ExampleNote
from ui.shell.guide import GuideWindow
from ui.shell.icons import icon
from ui.shell.notices import Notices
from ui.shell.pages import OVERVIEW, START, PageStack, list_pages
from ui.shell.project_files import ProjectFiles
from ui.shell.recent import RecentFiles, stored_list
from ui.shell.recovery_offers import RecoveryOffers
from ui.shell.roll_flow import RollFlow
from ui.shell.side_bar import SideBar
from ui.shell.solve_flow import SolveFlow
from ui.shell.start_page import StartPage
from ui.shell.status_bar import StatusBar
from ui.shell.transfers import Transfers
from ui.text import translated
from ui.theme import Status
from ui.worker import Worker

_FIRST_SIZE = QSize(1366, 768)
_NEWS_MILLISECONDS = 8000


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.document = document = Document(self)
        self.worker = worker = Worker(self)
        recent = RecentFiles(self)
        self.notices = Notices()
        self._example_note = ExampleNote(self.notices)
        self.start_page = StartPage(recent)
        self.outline = Outline(document)
        self.pages = PageStack(
            list_pages(self.start_page, document, self.outline, worker, lambda: self.solving.options)
        )
        self.files = ProjectFiles(self, document, recent, self.pages.commit_pending_edit)
        self.side_bar = SideBar(self.pages.catalogue.values(), document, self.outline)
        self.solving = SolveFlow(document, worker, self.pages, self.side_bar, self.notices)
        self.transfers = Transfers(self, document, worker, self.pages, self.solving)
        self.rolling = RollFlow(self, document, self.pages, self.notices)
        self.commands = Commands(self, document, worker, self.files, recent, self.transfers, self.solving)
        self.problems = ProblemsPanel(document)
        self.status = StatusBar(document, worker)
        self.guide: GuideWindow | None = None

        self._lay_out()
        self._connect_pages()
        self._connect_project()
        self._restore_layout()
        self.pages.show_page(START)
        RecoveryOffers(self, self.files, self.notices).offer()

    def reveal(self, table: str, column: str, key: Key) -> None:
        """Go to the cell: on its sheet if it has one, and otherwise on its table's page."""
        page = self.outline.page_of(table, column, key)
        if page == table or not self.pages.show_page(page).reveal_figure(table, column, key):  # type: ignore[attr-defined]
            self._reveal_in_table(table, column, key)

    def _reveal_in_table(self, table: str, column: str, key: Key) -> None:
        if table in self.pages.catalogue:
            self.pages.show_page(table).reveal(column, key)  # type: ignore[attr-defined]

    def show_guide(self) -> None:
        self.guide = self.guide or GuideWindow(self)
        self.guide.open_at(self.pages.current.guide)

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.files.may_drop():
            event.ignore()
            return
        self._store_layout()
        self.worker.abandon()
        self.files.autosave.discard()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _dropped_path(event.mimeData()):
            # Accepting a move would let the sender delete the file.
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()

    def dropEvent(self, event: QDropEvent) -> None:
        if path := _dropped_path(event.mimeData()):
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()
            # Later, because Explorer stands still until this returns, and opening may ask questions.
            QTimer.singleShot(0, self, lambda: self._take_dropped(Path(path)))

    def _take_dropped(self, path: Path) -> None:
        if self.files.has_project and path.suffix.lower() in TEXT_SUFFIXES:
            self.transfers.import_table(path=path)
        else:
            self.files.open(str(path))

    def _lay_out(self) -> None:
        self.setWindowIcon(icon("firstmove"))
        self.setAcceptDrops(True)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.setStatusBar(self.status)
        centre = QWidget()
        layout = QVBoxLayout(centre)
        layout.setSpacing(0)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.notices)
        # On a small screen a page scrolls, rather than push the window off it.
        frame = QScrollArea(widgetResizable=True)
        frame.setFrameShape(QScrollArea.Shape.NoFrame)
        frame.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        frame.setWidget(self.pages)
        layout.addWidget(frame, 1)
        self.setCentralWidget(centre)

        side = QDockWidget(features=QDockWidget.DockWidgetFeature.NoDockWidgetFeatures)
        side.setObjectName("side_bar")
        side.setTitleBarWidget(QWidget())
        side.setWidget(self.side_bar)
        self.addDockWidget(Qt.DockWidgetArea.LeftDockWidgetArea, side)
        self.setCorner(Qt.Corner.BottomLeftCorner, Qt.DockWidgetArea.LeftDockWidgetArea)

        self.problems_dock = QDockWidget(self.tr("Problems"))
        self.problems_dock.setObjectName("problems")
        self.problems_dock.setFeatures(QDockWidget.DockWidgetFeature.DockWidgetClosable)
        self.problems_dock.setWidget(self.problems)
        self.addDockWidget(Qt.DockWidgetArea.BottomDockWidgetArea, self.problems_dock)
        self.resizeDocks([self.problems_dock], [150], Qt.Orientation.Vertical)
        self.problems_dock.toggleViewAction().setShortcut("F8")

        view = self.commands.view_menu
        view.addAction(self.tr("&Next page"), "Ctrl+PgDown", lambda: self.side_bar.step(1))
        view.addAction(self.tr("P&revious page"), "Ctrl+PgUp", lambda: self.side_bar.step(-1))
        view.addAction(self.tr("Go to the &side bar or the page"), "F6", self._switch_focus)
        view.addSeparator()
        view.addAction(self.problems_dock.toggleViewAction())

    def _connect_pages(self) -> None:
        self.side_bar.page_chosen.connect(self.pages.show_page)
        self.pages.page_changed.connect(self.side_bar.select)
        self.pages.page_changed.connect(self.status.selection.clear)
        self.pages.page_changed.connect(self._example_note.shorten)
        self.pages.page_created.connect(self._connect_page)
        self.problems.cell_requested.connect(self.reveal)
        self.status.problems_requested.connect(self.problems_dock.toggleViewAction().trigger)
        self.solving.refused.connect(self.problems_dock.show)
        self.solving.reported.connect(self.status.activity.setText)
        self.commands.roll.triggered.connect(self.rolling.roll)
        self.commands.guide.triggered.connect(self.show_guide)
        self.commands.about.triggered.connect(lambda: show_about(self))

    def _connect_page(self, page: QWidget) -> None:
        """A page has whichever of these signals it needs."""
        receivers = {
            "cell_requested": self.reveal,
            "table_requested": self._reveal_in_table,
            "page_requested": self.pages.show_page,
            "status_changed": self.status.selection.setText,
            "import_requested": self.transfers.import_table,
            "fit_requested": self.transfers.fit_curves,
            "plan_opened": lambda: self.pages.show_page(OVERVIEW),
        }
        for name, receiver in receivers.items():
            if hasattr(page, name):
                getattr(page, name).connect(receiver)

    def _connect_project(self) -> None:
        files = self.files
        self.start_page.new_requested.connect(files.new_case)
        self.start_page.file_requested.connect(files.choose_file)
        self.start_page.folder_requested.connect(files.choose_folder)
        self.start_page.source_chosen.connect(files.open)
        files.about_to_replace.connect(self.worker.abandon)
        files.opened.connect(self._welcome_case)
        files.saved.connect(self._announce_saved)
        self.transfers.saved.connect(self._announce_saved)
        files.autosave.failed.connect(self._warn_of_no_recovery)
        files.autosave.written.connect(lambda: self.notices.withdraw("autosave"))
        for change in (files.opened, files.saved, self.document.case_changed):
            change.connect(self._show_title)
        self.document.modified_changed.connect(self.setWindowModified)

    def _welcome_case(self) -> None:
        self.pages.show_page(OVERVIEW if self.document.plans else next(iter(TABLES)))
        self._example_note.show_for(self.files.origin.source)
        self.problems_dock.setVisible(bool(errors_in(self.document.problems)))

    def _show_title(self) -> None:
        title, path = self.files.title, self.files.path
        if path and title != path.stem:
            title = f"{title} ({path.name})"
        # [*] is where Qt marks unsaved changes; doubled, it stands for itself.
        self.setWindowTitle(f"{title.replace('[*]', '[*][*]')} [*]– Firstmove")

    def _announce_saved(self, path: Path) -> None:
        self.status.showMessage(self.tr("Saved {path}").format(path=path), _NEWS_MILLISECONDS)

    def _warn_of_no_recovery(self, reason: str) -> None:
        text = self.tr("No recovery copy of your work could be written, so save often. {reason}")
        self.notices.post("autosave", Status.WARNING, text.format(reason=reason))

    def _switch_focus(self) -> None:
        if self.side_bar.hasFocus():
            self.pages.focus_page()
        else:
            self.side_bar.setFocus()

    def _restore_layout(self) -> None:
        settings = QSettings()
        geometry, state = settings.value("window/geometry"), settings.value("window/state")
        if not (isinstance(geometry, QByteArray) and self.restoreGeometry(geometry)):
            room = self.screen().availableSize()
            self.resize(_FIRST_SIZE.boundedTo(room))
            if room.height() <= _FIRST_SIZE.height():
                self.setWindowState(Qt.WindowState.WindowMaximized)
        if isinstance(state, QByteArray):
            self.restoreState(state)
        self.side_bar.set_open_sections(stored_list("window/open_sections") or [translated(group) for group in Group])
        self.problems_dock.hide()

    def _store_layout(self) -> None:
        settings = QSettings()
        settings.setValue("window/geometry", self.saveGeometry())
        settings.setValue("window/state", self.saveState())
        settings.setValue("window/open_sections", self.side_bar.open_sections())


def _dropped_path(data: QMimeData) -> str:
    """The one local file or folder that is being dragged; empty for anything else."""
    urls = data.urls()
    return urls[0].toLocalFile() if len(urls) == 1 else ""
