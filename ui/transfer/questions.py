"""What files leave open and only the planner can say: the decimal mark, and the code page."""

import math

from PySide6.QtCore import QCoreApplication
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QPlainTextEdit,
    QRadioButton,
    QVBoxLayout,
    QWidget,
)

from model.files.sheets.decimal_marks import DecimalMarkNeeded
from model.files.sheets.decoding import CODE_PAGES, AssumedCodePage
from model.text.numbers import COMMA, POINT, parse_number
from ui.text import plain_label, translated
from ui.theme import colour_text, heading_font


class CodePageBox(QComboBox):
    def __init__(self) -> None:
        super().__init__()
        self.setMaxVisibleItems(len(CODE_PAGES))
        for encoding, page in CODE_PAGES.items():
            self.addItem(f"{translated(page.label)} ({encoding.removeprefix('cp')})", encoding)

    def choose(self, encoding: str) -> None:
        self.setCurrentIndex(self.findData(encoding))


class _Question(QDialog):
    def __init__(self, parent: QWidget, question: str, explanation: str) -> None:
        super().__init__(parent)
        heading = plain_label(question, wrap=True)
        heading.setFont(heading_font())
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.proceed = buttons.addButton(
            QCoreApplication.translate("Question", "C&ontinue"), QDialogButtonBox.ButtonRole.AcceptRole
        )
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)

        self.body = QVBoxLayout()
        layout = QVBoxLayout(self)
        layout.setSpacing(12)
        layout.addWidget(heading)
        layout.addWidget(plain_label(explanation, wrap=True))
        layout.addLayout(self.body)
        layout.addWidget(buttons)
        self.proceed.setDefault(True)
        # Or Enter would cancel for as long as it cannot proceed.
        buttons.button(QDialogButtonBox.StandardButton.Cancel).setAutoDefault(False)
        self.setMinimumWidth(500)


class DecimalMarkDialog(_Question):
    """Nothing is chosen at first, so that Enter cannot make a number a thousand times too large."""

    def __init__(self, parent: QWidget, number: DecimalMarkNeeded) -> None:
        question = QCoreApplication.translate("DecimalMarkDialog", "What does “{text}” mean?").format(text=number.text)
        explanation = QCoreApplication.translate(
            "DecimalMarkDialog",
            "Nothing in the files shows which decimal mark they use. Your answer holds for every number like it.",
        )
        super().__init__(parent, question, explanation)
        values = {mark: parse_number(number.text, mark, allow_percent=True) for mark in (POINT, COMMA)}
        self.choices: dict[str, QRadioButton] = {}
        for mark, name in ((POINT, self.tr("point")), (COMMA, self.tr("comma"))):
            # In words and whole numbers, since any separator here would raise the same question again.
            value, low = values[mark], math.floor(values[mark])
            size = str(low) if value == low else self.tr("Between {low} and {high}").format(low=low, high=low + 1)
            wording = self.tr("{size}: the decimal mark is a {mark}").format(size=size, mark=name)
            self.choices[mark] = button = QRadioButton(wording)
            button.toggled.connect(lambda: self.proceed.setEnabled(True))
            self.body.addWidget(button)
        place = plain_label(number.place, wrap=True)
        colour_text(place)
        self.body.addSpacing(6)
        self.body.addWidget(place)
        self.proceed.setEnabled(False)

    @property
    def decimal_mark(self) -> str:
        return next(mark for mark, button in self.choices.items() if button.isChecked())


class CodePageDialog(_Question):
    def __init__(self, parent: QWidget, assumed: list[AssumedCodePage]) -> None:
        question = QCoreApplication.translate("CodePageDialog", "Are these names spelled right?")
        explanation = QCoreApplication.translate(
            "CodePageDialog",
            "Some files do not say which alphabet they use, so it was guessed. If it looks wrong, choose another.",
        )
        super().__init__(parent, question, explanation)
        self._samples = [(each.file, line) for each in assumed for line in each.sample.splitlines()[:3]]
        self.code_page = CodePageBox()
        self.sample = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.sample.setAccessibleName(self.tr("Lines from the files"))
        self.sample.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        form = QFormLayout()
        form.addRow(self.tr("&Alphabet (code page)"), self.code_page)
        self.body.addLayout(form)
        self.body.addWidget(self.sample)
        self.code_page.choose(assumed[0].encoding)
        self.code_page.currentIndexChanged.connect(self._show_sample)
        self._show_sample()

    def _show_sample(self) -> None:
        encoding = self.code_page.currentData()
        self.sample.setPlainText(
            "\n".join(f"{file}:  {line.decode(encoding, 'replace')}" for file, line in self._samples)
        )
