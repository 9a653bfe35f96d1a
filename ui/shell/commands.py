"""Every command of the window, and the menus and tool bar that offer them."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QLocale, QObject, QSize, Qt, SignalInstance
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu, QToolBar, QToolButton

from model.checks.period_order import with_periods_sorted
from model.plan.plan import Formulation
from model.solve.outcomes import SolveOptions
from resources.examples import EXAMPLE_PREFIX, EXAMPLES
from ui.document import Document
from ui.shell.icons import icon
from ui.shell.project_files import ProjectFiles
from ui.shell.recent import RecentFiles
from ui.shell.solve_flow import SolveFlow
from ui.shell.transfers import Transfers
from ui.text import plain_tooltip, translated, without_mnemonic
from ui.theme import Status, follow_theme
from ui.widgets.grid.actions import EditActions
from ui.widgets.solve_options import short_number
from ui.worker import Worker

Key = QKeySequence.StandardKey


class Commands(QObject):
    """The window connects `guide`, `about` and `roll`, and fills `view_menu`."""

    def __init__(
        self,
        window: QMainWindow,
        document: Document,
        worker: Worker,
        files: ProjectFiles,
        recent: RecentFiles,
        transfers: Transfers,
        solving: SolveFlow,
    ) -> None:
        super().__init__(window)
        self._window, self._document, self._worker = window, document, worker
        self._files, self._recent, self._solving = files, recent, solving

        self.new = self._action(self.tr("&New case…"), files.new_case, Key.New)
        self.open = self._action(self.tr("&Open…"), files.choose_file, Key.Open)
        self.open_folder = self._action(self.tr("Open a &folder of CSV files…"), files.choose_folder, "Ctrl+Shift+O")
        self.import_files = self._action(self.tr("Start from your own &workbook…"), files.choose_own_files)
        self.refresh = self._action(
            self.tr("Refres&h from your files…"),
            lambda: transfers.refresh(files.path and files.path.parent),
            "Ctrl+Shift+R",
        )
        self.sort_periods = self._action(self.tr("Sort the periods by dat&e"), transfers.sort_periods)
        self.save = self._action(self.tr("&Save"), files.save, Key.Save)
        self.save_as = self._action(self.tr("Save &as…"), files.save_as, "Ctrl+Shift+S")
        self.import_table = self._action(self.tr("&Import a table…"), transfers.import_table, "Ctrl+I")
        self.export_case = self._action(self.tr("Export the &case…"), transfers.export_case)
        self.export_plan = self._action(self.tr("&Export the plan…"), transfers.export_plan, "Ctrl+E")
        self.exit = self._action(self.tr("E&xit"), window.close, "Ctrl+Q")
        self.undo = _StepAction(self, self.tr("&Undo"), document.undo_stack.undo, document.undo_stack.undoTextChanged)
        self.undo.setShortcuts(Key.Undo)
        self.redo = _StepAction(self, self.tr("&Redo"), document.undo_stack.redo, document.undo_stack.redoTextChanged)
        self.redo.setShortcuts([QKeySequence("Ctrl+Y"), QKeySequence("Ctrl+Shift+Z")])
        self.solve = self._action(self.tr("&Solve"), solving.solve, "F5")
        self.stop = self._action(self.tr("S&top"), worker.stop, "Shift+F5")
        self.roll = self._action(self.tr("&Roll forward…"), None)
        self.options = self._action(self.tr("Solve &options…"), solving.choose_options)
        self.save_milp = self._action(self.tr("Save the published &model (LP or MPS)…"), transfers.save_milp)
        self.guide = self._action(self.tr("Planner's &guide"), None, "F1")
        self.about = self._action(self.tr("&About Firstmove"), None)

        self._build_menus()
        self.tool_bar = window.addToolBar(self.tr("Tool bar"))
        self._fill_tool_bar()
        document.plans_changed.connect(self._enable)
        document.case_changed.connect(self._enable)
        worker.running_changed.connect(self._enable)
        solving.options_changed.connect(self._show_options)
        follow_theme(window, self._draw_icons)
        self._show_options()
        self._enable()

    def button(self, action: QAction) -> QToolButton:
        button = self.tool_bar.widgetForAction(action)
        assert isinstance(button, QToolButton)
        return button

    def _action(self, text: str, run: Callable[[], object] | None, shortcut: Key | str = "") -> QAction:
        action = QAction(text, self)
        action.setShortcut(QKeySequence(shortcut))
        if run is not None:
            action.triggered.connect(lambda: run())
        return action

    def _build_menus(self) -> None:
        bar = self._window.menuBar()
        file = bar.addMenu(self.tr("&File"))
        file.addActions([self.new, self.import_files, self.open, self.open_folder])
        self.recent_menu = file.addMenu(self.tr("Open &recent"))
        self.recent_menu.aboutToShow.connect(self._list_recent)
        examples = file.addMenu(self.tr("Open an exa&mple"))
        for example in EXAMPLES.values():
            self._add_source(examples, translated(example.title), EXAMPLE_PREFIX + example.name)
        _add_groups(
            file,
            [self.save, self.save_as],
            [self.refresh, self.import_table, self.export_case, self.export_plan],
            [self.exit],
        )

        edit = bar.addMenu(self.tr("&Edit"))
        edit.addActions([self.undo, self.redo])
        edit.addSeparator()
        EditActions(self._window).add_to(edit)
        edit.addAction(self.sort_periods)

        self.view_menu = bar.addMenu(self.tr("&View"))
        _add_groups(
            bar.addMenu(self.tr("&Solve")), [self.solve, self.stop], [self.roll], [self.options, self.save_milp]
        )
        bar.addMenu(self.tr("&Help")).addActions([self.guide, self.about])

    def _fill_tool_bar(self) -> None:
        bar = self.tool_bar
        bar.setObjectName("tool_bar")
        bar.setMovable(False)
        bar.setIconSize(QSize(20, 20))
        bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        _add_groups(bar, [self.new, self.open, self.save], [self.undo, self.redo])
        _add_groups(bar, [self.solve, self.stop, self.options], [self.export_plan, self.roll], [self.guide])
        for step in (self.undo, self.redo):
            self.button(step).setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonIconOnly)
        for action, label, purpose in (
            (self.new, self.tr("New"), self.tr("Begin a new case")),
            (self.open, self.tr("Open"), self.tr("Open a project or a workbook")),
            (self.save, self.tr("Save"), self.tr("Save the case and its plans")),
            (self.solve, self.tr("Solve"), self.tr("Find the best plan")),
            (self.stop, self.tr("Stop"), self.tr("Stop and keep the best so far")),
            (self.export_plan, self.tr("Export plan"), self.tr("Write the plan as CSV files or a workbook")),
            (self.guide, self.tr("Guide"), self.tr("Read about this page")),
        ):
            action.setIconText(label)
            action.setToolTip(f"{purpose} ({action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)})")
        self.roll.setToolTip(self.tr("Drop the first period and add the next"))

    def _draw_icons(self) -> None:
        for name in ("new", "open", "save", "undo", "redo", "options"):
            getattr(self, name).setIcon(icon(name))
        self.solve.setIcon(icon("solve", Status.GOOD))
        self.stop.setIcon(icon("stop", Status.ERROR))
        self.export_plan.setIcon(icon("export"))
        self.roll.setIcon(icon("roll"))
        self.guide.setIcon(icon("help"))

    def _show_options(self) -> None:
        self.options.setIconText(self._summary(self._solving.options))

    def _summary(self, options: SolveOptions) -> str:
        gap = short_number(100 * options.gap) + QLocale().percent()
        is_exact = options.formulation is Formulation.EXACT
        text = self.tr("Up to {time} s, within {gap}") if is_exact else self.tr("Published formulation, up to {time} s")
        return text.format(time=short_number(options.time_limit), gap=gap)

    def _list_recent(self) -> None:
        self.recent_menu.clear()
        paths = self._recent.paths()
        for path in paths:
            self._add_source(self.recent_menu, str(path), str(path))
        self.recent_menu.addSeparator()
        self.recent_menu.addAction(self.tr("&Clear this list"), self._recent.clear).setEnabled(bool(paths))

    def _add_source(self, menu: QMenu, label: str, source: str) -> None:
        menu.addAction(without_mnemonic(label), partial(self._files.open, source))

    def _enable(self) -> None:
        for action in (self.save, self.save_as, self.import_table, self.export_case):
            action.setEnabled(self._files.has_project)
        self.refresh.setEnabled(self._document.mapping is not None)
        self.sort_periods.setVisible(with_periods_sorted(self._document.case) is not self._document.case)
        self.export_plan.setEnabled(self._document.current_plan is not None)
        self.roll.setEnabled(self._document.current_plan is not None and not self._worker.is_running)
        for action in (self.solve, self.save_milp):
            action.setEnabled(self._files.has_project and not self._worker.is_running)
        self.stop.setEnabled(self._worker.is_running)


class _StepAction(QAction):
    """Undo or Redo. Qt's own would read a planner's name in the step's label as markup."""

    def __init__(self, parent: QObject, verb: str, run: Callable[[], None], step_changed: SignalInstance) -> None:
        super().__init__(parent)
        self._verb = verb
        self.triggered.connect(run)
        step_changed.connect(self._name_step)
        self._name_step("")

    def _name_step(self, step: str) -> None:
        self.setEnabled(bool(step))
        self.setText(f"{self._verb} {without_mnemonic(step)}".strip())
        self.setToolTip(plain_tooltip(f"{self._verb.replace('&', '')} {step}".strip()))


def _add_groups(holder: QMenu | QToolBar, *groups: list[QAction]) -> None:
    for group in groups:
        if holder.actions():
            holder.addSeparator()
        holder.addActions(group)
