"""The second page of the guided import: what the files lack, beside all that was made of them."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QGridLayout, QHBoxLayout, QLineEdit, QVBoxLayout, QWidget

from model.case.edits.values import EditError
from model.case.problems import Severity, errors_in
from model.case.schema import TABLES
from model.files.importing.guided.building import Choices
from model.files.importing.guided.naming import PlannerTable
from model.files.importing.guided.outcome import Outcome, Question, some_names
from model.plan.import_mapping import OPEN, UNUSED
from ui.text import plain_label, translated
from ui.theme import Status
from ui.transfer.guided.sections import Section, SectionsView, problem_lines
from ui.widgets.entry_text import exact_text, read_number
from ui.widgets.notice import StatusLabel
from ui.widgets.parts import heading, paragraph, scrolling
from ui.widgets.words import WORDS


class AnswersPage(QWidget):
    changed = Signal()

    def __init__(self, answers: Mapping[str, float]) -> None:
        super().__init__()
        self.answers = dict(answers)
        self.fields: dict[str, QLineEdit | QComboBox] = {}
        self._faults: dict[str, str] = {}
        self.summary, self.fault = SectionsView(self.tr("What was read")), StatusLabel(wrap=True)
        self._area = scrolling()
        self._area.setFixedWidth(440)
        left, layout = QVBoxLayout(), QHBoxLayout(self)
        left.addWidget(self._area, 1)
        left.addWidget(self.fault)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(left)
        layout.addWidget(self.summary, 1)

    @property
    def is_readable(self) -> bool:
        return not self._faults

    def show_outcome(self, outcome: Outcome, tables: Sequence[PlannerTable], choices: Choices) -> None:
        if list(outcome.questions) != list(self.fields) or not self.fields:
            self._ask(list(outcome.questions.values()))
        problems = [*outcome.problems, *outcome.case_problems]
        lists = [
            f"{translated(TABLES[key.list_name].label)} ({len(names)}): {some_names(names, WORDS, 6)}"
            for key, names in outcome.case.names.items()
            if names
        ]

        def columns(use: str) -> list[str]:
            found = {
                block.name: [each.heading for each in fields if choices[each].use == use] for block, fields in tables
            }
            return [
                f"{WORDS.name(name)}: {some_names(headings, WORDS, 30)}" for name, headings in found.items() if headings
            ]

        warnings = [problem for problem in problems if problem.severity is Severity.WARNING]
        self.summary.show_sections(
            Section(self.tr("To correct before importing"), problem_lines(errors_in(outcome.problems)), Status.ERROR),
            Section(
                self.tr("To correct before solving"), problem_lines(errors_in(outcome.case_problems)), Status.ERROR
            ),
            Section(self.tr("Left open, and so not used"), columns(OPEN), Status.WARNING),
            Section(self.tr("Found"), lists),
            Section(self.tr("Converted, for example"), outcome.conversions),
            Section(self.tr("Assumed"), outcome.assumptions),
            Section(self.tr("Not used"), columns(UNUSED)),
            Section(self.tr("Worth a look"), problem_lines(warnings), Status.WARNING),
        )

    def _ask(self, questions: Sequence[Question]) -> None:
        holder = QWidget()
        grid = QGridLayout(holder)
        grid.setContentsMargins(0, 0, 12, 0)
        grid.setVerticalSpacing(8)
        grid.setColumnStretch(0, 1)
        hint = self.tr("A figure that is filled in is only a suggestion. All can be changed later in the case.")
        grid.addWidget(
            heading(self.tr("Your files do not say") if questions else self.tr("Nothing to ask")), 0, 0, 1, 3
        )
        grid.addWidget(paragraph(hint if questions else "", muted=True), 1, 0, 1, 3)
        self.fields, self._faults = {}, {}
        for question in questions:
            row, label = grid.rowCount(), plain_label(question.text, wrap=True)
            self.fields[question.name] = field = self._list(question) if question.choices else self._line(question)
            field.setAccessibleName(question.text)
            grid.addWidget(label, row, 0, 1, 3 if question.choices else 1)
            if question.choices:
                grid.addWidget(field, row + 1, 0, 1, 3)
            else:
                grid.addWidget(field, row, 1)
                grid.addWidget(plain_label(question.unit), row, 2)
        grid.setRowStretch(grid.rowCount(), 1)
        self._area.setWidget(holder)
        self.fault.show_status("")
        if waiting := [each.name for each in questions if self.answers.get(each.name, each.suggestion) is None]:
            self.fields[waiting[0]].setFocus()

    def _line(self, question: Question) -> QLineEdit:
        answer = self.answers.get(question.name, question.suggestion)
        line = QLineEdit("" if answer is None else exact_text(answer), placeholderText=self.tr("needed"))
        line.setFixedWidth(80)
        line.textEdited.connect(lambda text: self._read(question, text))
        return line

    def _list(self, question: Question) -> QComboBox:
        box = QComboBox(placeholderText=self.tr("Choose…"))
        for text, value in question.choices.items():
            box.addItem(translated(text), value)
        answer, values = self.answers.get(question.name, question.suggestion), list(question.choices.values())
        box.setCurrentIndex(values.index(answer) if answer is not None and answer in values else -1)
        box.activated.connect(lambda: self._answer(question, box.currentData()))
        return box

    def _read(self, question: Question, text: str) -> None:
        try:
            value = read_number(text.strip().removesuffix(question.unit))
            if not question.lowest <= value <= question.highest:
                bounds = self.tr("Enter a figure from {lowest} to {highest}.")
                raise EditError(
                    bounds.format(lowest=WORDS.number(question.lowest), highest=WORDS.number(question.highest))
                )
        except EditError as error:
            self._faults[question.name] = f"{question.text}\n{error}"
            self._announce()
        else:
            self._answer(question, value)

    def _answer(self, question: Question, value: float) -> None:
        self._faults.pop(question.name, None)
        self.answers[question.name] = value
        self._announce()

    def _announce(self) -> None:
        self.fault.show_status(next(iter(self._faults.values()), ""), Status.ERROR)
        self.changed.emit()
