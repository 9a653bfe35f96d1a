"""The guided import: from a planner's own files to a case."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QStackedWidget, QWidget

from model.case.problems import InputError
from model.files.importing.guided.blocks import Sources, read_sources
from model.files.importing.guided.building import built_case
from model.files.importing.guided.fields import Field
from model.files.importing.guided.naming import PlannerTable
from model.files.importing.guided.outcome import Outcome, some_names
from model.files.importing.guided.proposing import Proposals, proposals_for
from model.files.importing.guided.refreshing import mapping_of, recognised
from model.files.sheets.cells import ReadOptions, refusal
from model.files.sheets.decimal_marks import DecimalMarkNeeded
from model.files.sheets.decoding import AssumedCodePage
from model.plan.import_mapping import ColumnChoice, ImportMapping, TableChoices
from ui.transfer.guided.answers_page import AnswersPage
from ui.transfer.guided.busy_dialog import BusyDialog
from ui.transfer.guided.columns_page import ColumnsPage
from ui.transfer.opening import ask_for_files, show_refusal
from ui.transfer.questions import CodePageDialog, DecimalMarkDialog
from ui.widgets.problem_list import is_accepted
from ui.widgets.words import WORDS

Proposed = tuple[Sources, list[PlannerTable], Mapping[Field, ColumnChoice], Proposals]


def ask_for_mapping(
    parent: QWidget, paths: Sequence[Path], earlier: ImportMapping | None = None
) -> ImportMapping | None:
    """None if the planner cancels. The case is the mapping's `imported`."""
    dialog = GuidedImportDialog(parent, paths, earlier or ImportMapping())
    return dialog.mapping if is_accepted(dialog) else None


class GuidedImportDialog(BusyDialog):
    def __init__(self, parent: QWidget, paths: Sequence[Path], earlier: ImportMapping) -> None:
        pages = QStackedWidget()
        super().__init__(parent, pages)
        self.mapping, self._paths, self._pages = earlier, list(paths), pages
        self._sources: Sources = ()
        self._outcome: Outcome | None = None
        self._imports_when_built = False
        self.columns, self.answers = ColumnsPage(), AnswersPage(earlier.answers)
        pages.addWidget(self.columns)
        pages.addWidget(self.answers)
        self.back = self.add_button(self.tr("&Back"), partial(self._turn_to, self.columns))
        self.next = self.add_button(self.tr("&Next"), partial(self._turn_to, self.answers))
        self.finish = self.add_button(self.tr("&Import"), self._import)
        self.resize(QSize(1180, 680).boundedTo(self.screen().availableSize() - QSize(40, 70)))

        self.columns.add_files.clicked.connect(self._add_files)
        self.columns.header_row_chosen.connect(self._move_headings)
        self.answers.changed.connect(self._build)
        self.worker.running_changed.connect(self._enable)
        self._turn_to(self.columns)
        self._read(self._paths)

    def refuse(self, error: InputError) -> None:
        show_refusal(self, error.problems[0].file, error.problems)
        if not self.columns.tables:
            self.reject()

    def _read(self, paths: Sequence[Path], sources: Sources = ()) -> None:
        """Reads `paths` unless their `sources` are given. What the planner has chosen is kept."""
        if self.columns.tables:
            chosen = self.columns.chosen
            tables = {
                block.name: TableChoices(
                    str(block.path), {each.heading: chosen[each] for each in fields if each in chosen}
                )
                for block, fields in self.columns.tables
            }
            self.mapping = replace(self.mapping, tables=tables)
        self.work(partial(_proposed, paths, sources, self.mapping), self._show_proposals)

    def _show_proposals(self, proposed: Proposed) -> None:
        sources, tables, chosen, proposals = proposed
        paths = list(dict.fromkeys(path for path, _ in sources))
        if assumed := [each for _, sheet in sources for each in sheet.problems if isinstance(each, AssumedCodePage)]:
            if is_accepted(question := CodePageDialog(self, assumed)):
                self.mapping = replace(self.mapping, encoding=question.code_page.currentData())
                self._read(paths)
            elif not self.columns.tables:
                self.reject()
            return
        self._sources, self._paths = sources, paths
        self.columns.show_tables(tables, chosen, proposals)
        self._turn_to(self.columns)

    def _add_files(self) -> None:
        if added := [path for path in ask_for_files(self, self.tr("Add files")) if path not in self._paths]:
            self._read([*self._paths, *added])

    def _move_headings(self, sheet: str, row: int) -> None:
        self.mapping = replace(self.mapping, header_rows={**self.mapping.header_rows, sheet: row})
        self._read(self._paths, self._sources)

    def _turn_to(self, page: QWidget) -> None:
        is_first = page is self.columns
        self._pages.setCurrentWidget(page)
        self.setWindowTitle(
            self.tr("Import {files}").format(files=some_names([path.name for path in self._paths], WORDS, 2))
        )
        self.heading.setText(self.tr("Check how your columns are read") if is_first else self.tr("Complete the case"))
        self.explanation.setText(
            self.tr("Select a column to change it. One that is left open is not used. Your files are never changed.")
            if is_first
            else self.tr("Nothing changes until you press Import, and Undo takes it back in one step.")
        )
        for button in (self.back, self.next, self.finish):
            button.setVisible((button is self.next) == is_first)
        (self.next if is_first else self.finish).setDefault(True)
        self._outcome = None
        if not is_first:
            self._build()
        self._enable()

    def _build(self) -> None:
        self._imports_when_built = False
        tables, choices, answers = self.columns.tables, self.columns.choices, dict(self.answers.answers)
        self.work(partial(built_case, tables, choices, answers, self.mapping.decimal_mark, WORDS), self._show_outcome)

    def _show_outcome(self, outcome: Outcome) -> None:
        if self._pages.currentWidget() is not self.answers:
            return
        self._outcome = outcome
        self.answers.show_outcome(outcome, self.columns.tables, self.columns.choices)
        ambiguous = [problem for problem in outcome.problems if isinstance(problem, DecimalMarkNeeded)]
        if ambiguous and is_accepted(question := DecimalMarkDialog(self, ambiguous[0])):
            self.mapping = replace(self.mapping, decimal_mark=question.decimal_mark)
            self._build()
        elif self._imports_when_built:
            self._import()

    def _enable(self) -> None:
        is_busy, outcome = self.worker.is_running, self._outcome
        self.columns.setEnabled(bool(self.columns.tables))
        self.next.setEnabled(bool(self.columns.tables) and not is_busy)
        # A click that follows the last keystroke at once must not be lost while the answer is worked in.
        self.finish.setEnabled(outcome is not None and (is_busy or outcome.is_complete) and self.answers.is_readable)

    def _import(self) -> None:
        self._imports_when_built = self.worker.is_running
        if not self._imports_when_built and self._outcome and self._outcome.is_complete:
            self.mapping = mapping_of(self.columns.tables, self.columns.choices, self._outcome, self.mapping)
            self.accept()


def _proposed(paths: Sequence[Path], sources: Sources, mapping: ImportMapping) -> Proposed:
    sources = sources or read_sources(paths, ReadOptions(encoding=mapping.encoding))
    tables, chosen = recognised(sources, mapping)
    if not tables:
        raise refusal(
            paths[0].name, "There is no table here: no row stands below the headings.", "Choose another file."
        )
    return sources, tables, chosen, proposals_for(tables, chosen)
