"""Opens a case, asking what its files leave open and telling what is wrong with them."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QCoreApplication
from PySide6.QtWidgets import QFileDialog, QWidget

from model.case.problems import InputError, Problem
from model.checks.period_order import with_periods_sorted
from model.files.importing.reading import Reading, read_source
from model.files.project.project_file import PROJECT_SUFFIX
from model.files.sheets.cells import ReadOptions
from model.files.sheets.decimal_marks import DecimalMarkNeeded
from model.files.sheets.decoding import AssumedCodePage
from model.files.sheets.opening import TEXT_SUFFIXES
from model.files.tables.layout import table_named
from ui.transfer.questions import CodePageDialog, DecimalMarkDialog
from ui.widgets.problem_list import ProblemsDialog, is_accepted
from ui.widgets.questions import ask
from ui.widgets.saving import busy_cursor, last_folder, remember_folder


def open_source(parent: QWidget, source: str | Path) -> Reading | None:
    """None if it cannot be read, or the planner cancels. One CSV table of a case stands for its folder."""
    path = Path(source)
    if path.suffix.lower() in TEXT_SUFFIXES and table_named(path.stem):
        source = path = path.absolute().parent
    options = ReadOptions()
    while True:
        reading, problems = _attempt(source, options)
        assumed = [problem for problem in problems if isinstance(problem, AssumedCodePage)]
        ambiguous = [problem for problem in problems if isinstance(problem, DecimalMarkNeeded)]
        if assumed:
            code_pages = CodePageDialog(parent, assumed)
            if not is_accepted(code_pages):
                return None
            options = replace(options, encoding=code_pages.code_page.currentData())
        elif ambiguous:
            marks = DecimalMarkDialog(parent, ambiguous[0])
            if not is_accepted(marks):
                return None
            options = replace(options, decimal_mark=marks.decimal_mark)
        elif reading is None:
            show_refusal(parent, path.name, problems)
            return None
        else:
            if problems and not _accepts_warnings(parent, path.name, problems):
                return None
            return reading if PROJECT_SUFFIX in map(str.lower, path.suffixes) else _offer_to_sort(parent, reading)


def ask_for_files(parent: QWidget, caption: str) -> list[Path]:
    chosen, _ = QFileDialog.getOpenFileNames(parent, caption, str(last_folder()), table_kinds())
    if chosen:
        remember_folder(Path(chosen[0]).parent)
    return [Path(each) for each in chosen]


def table_kinds() -> str:
    """The filter of a file dialog."""
    return QCoreApplication.translate(
        "Opening", "Tables (*.xlsx *.xlsm *.xlsb *.xls *.ods *.csv *.tsv *.txt);;All files (*)"
    )


def show_refusal(parent: QWidget, name: str, problems: Sequence[Problem]) -> None:
    heading = QCoreApplication.translate("Opening", "“{name}” cannot be read.").format(name=name)
    explanation = QCoreApplication.translate("Opening", "Nothing has been changed, here or in the files.")
    is_accepted(ProblemsDialog(parent, heading, explanation, problems))


def _attempt(source: str | Path, options: ReadOptions) -> tuple[Reading | None, Sequence[Problem]]:
    """What the checks find in a case that can be read is left to the Problems panel."""
    try:
        with busy_cursor():
            reading = read_source(source, options)
    except InputError as error:
        return None, error.problems
    return reading, reading.file_problems


def _offer_to_sort(parent: QWidget, reading: Reading) -> Reading | None:
    if (in_order := with_periods_sorted(reading.project.case)) is reading.project.case:
        return reading
    sort = QCoreApplication.translate("Opening", "&Sort them")
    answer = ask(
        parent,
        QCoreApplication.translate("Opening", "The periods are not in date order."),
        QCoreApplication.translate("Opening", "Stock is carried from each period to the next one in the list."),
        safe=sort,
        other=QCoreApplication.translate("Opening", "&Keep this order"),
    )
    if answer is None:
        return None
    return replace(reading, project=replace(reading.project, case=in_order)) if answer == sort else reading


def _accepts_warnings(parent: QWidget, name: str, problems: Sequence[Problem]) -> bool:
    heading = QCoreApplication.translate("Opening", "“{name}” was read, with warnings.").format(name=name)
    explanation = QCoreApplication.translate("Opening", "Check that nothing you need was left out.")
    return is_accepted(
        ProblemsDialog(parent, heading, explanation, problems, QCoreApplication.translate("Opening", "&Open"))
    )
