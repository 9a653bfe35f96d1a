"""The four steps from a price list and a forecast to a case that solves."""

import re

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCheckBox, QFormLayout, QLineEdit, QWidget, QWizard

from model.case.case import Case
from model.case.dimensions import PLANT, PRODUCT
from model.case.edits.names import NameCheck
from model.case.edits.values import EditError, tidy
from model.case.settings import Settings
from model.case.wizard import (
    MONTHS,
    PERCENTAGES,
    WORKING_HOURS,
    WizardAnswers,
    assumptions,
    check_answer,
    empty_draft,
    new_case,
)
from model.checks.checking import check
from model.plan.project import Project
from ui.document import Document
from ui.editors.market_pages import PriceListChoice
from ui.editors.wizard_grids import ForecastStep, ProductsStep, Step
from ui.text import plain_label, translated
from ui.theme import Status, colour_text
from ui.widgets.entry_text import exact_text, read_number
from ui.widgets.notice import Notice
from ui.widgets.words import WORDS


def ask_for_new_case(parent: QWidget | None) -> Case | None:
    wizard = NewCaseWizard(parent)
    case = wizard.case() if wizard.exec() else None
    wizard.deleteLater()
    return case


class QuestionsStep(Step):
    def __init__(self, forecast: ForecastStep) -> None:
        super().__init__(
            self.tr("3 of 4: a few questions"), self.tr("Rough answers will do. All can be changed later.")
        )
        self._forecast, self._per_year = forecast, 0
        self._labels = {
            "elasticity": self.tr("How many % of sales do you lose for each 1% on your price?"),
            "price_range": self.tr("How far may prices move from the list, in % either way?"),
            "swing": self.tr("How far could demand fall short of the forecast or exceed it, in %?"),
            "holding_share": self.tr("What does a year in stock cost, in % of the unit cost?"),
            "cover_weeks": self.tr("How many weeks of sales do you keep as safety stock?"),
            "wage": self.tr("What is one worker paid for a period?"),
        }
        self.plants, self.price_list = QLineEdit(self.tr("Plant 1")), PriceListChoice()
        self.may_hire = QCheckBox(self.tr("Yes"))
        self.may_hire.setChecked(True)
        self.boxes = {name: QLineEdit(self._suggestion(name)) for name in self._labels}
        form = QFormLayout()
        form.setVerticalSpacing(10)
        form.setHorizontalSpacing(16)
        for wide in (self.plants, self.price_list):
            wide.setMaximumWidth(50 * self.fontMetrics().averageCharWidth())
        form.addRow(self.tr("Which plants do you have? Put commas between them."), self.plants)
        for name, box in self.boxes.items():
            box.setMaximumWidth(16 * self.fontMetrics().averageCharWidth())
            form.addRow(self._labels[name], box)
            if name == "price_range":
                form.addRow(self.tr("How often may prices change?"), self.price_list)
        form.addRow(self.tr("May people be hired and laid off?"), self.may_hire)
        self.body.addLayout(form)
        self.body.addStretch()

    def initializePage(self) -> None:
        """Suggest figures that suit the length of a period."""
        if (per_year := self._forecast.per_year) != self._per_year:
            self._per_year = per_year
            self.price_list.offer(per_year, per_year // 4)
            if not self.boxes["wage"].isModified():
                self.boxes["wage"].setText(
                    exact_text(WizardAnswers().wage * WORKING_HOURS[per_year] / WORKING_HOURS[MONTHS])
                )

    def read(self) -> WizardAnswers:
        names = NameCheck(PLANT)
        plants = tuple(names.admit(text) for text in re.split(r"[,;،\t\n]", self.plants.text()) if text.strip())
        if not plants:
            raise EditError(self.tr("Name at least one plant."))
        return WizardAnswers(
            plants=plants,
            per_year=self._per_year,
            price_list=self.price_list.currentData(),
            may_hire=self.may_hire.isChecked(),
            **{name: self._figure(name) for name in self.boxes},
        )

    @staticmethod
    def _suggestion(name: str) -> str:
        return exact_text(tidy(getattr(WizardAnswers(), name) * (100 if name in PERCENTAGES else 1)))

    def _figure(self, name: str) -> float:
        box = self.boxes[name]
        try:
            value = read_number(box.text() if name in ("wage", "cover_weeks") else box.text().replace("%", ""))
            value = tidy(value / 100) if name in PERCENTAGES else value
            check_answer(name, value)
        except EditError as error:
            box.setFocus()
            box.selectAll()
            raise EditError(f"{self._labels[name]} {translated(str(error))}") from error
        return value


class AssumptionsStep(Step):
    def __init__(self) -> None:
        explanation = self.tr("The case also takes these for granted. Each can be changed on the page named beside it.")
        super().__init__(self.tr("4 of 4: what was assumed"), explanation)
        self._form, self._case = QFormLayout(), Case()
        self._form.setSpacing(10)
        self.body.addLayout(self._form)
        self.body.addStretch()

    def show_case(self, case: Case, answers: WizardAnswers) -> None:
        self._case = case
        while self._form.rowCount():
            self._form.removeRow(0)
        for page, sentence in assumptions(case, answers, WORDS):
            place = plain_label(page)
            colour_text(place)
            self._form.addRow(place, plain_label(sentence, wrap=True))
        problems = [f"{translated(each.cause)} {translated(each.remedy)}" for each in check(case)[:2]]
        self.notice.show_notice(Notice("\n".join(problems), Status.WARNING))

    def read(self) -> Case:
        return self._case


class NewCaseWizard(QWizard):
    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle(self.tr("New case"))
        # The Windows style paints its own white, whatever the theme.
        self.setWizardStyle(QWizard.WizardStyle.ClassicStyle)
        self.setOption(QWizard.WizardOption.NoBackButtonOnStartPage)
        self.setButtonText(QWizard.WizardButton.FinishButton, self.tr("Create the case"))
        self._draft = Document(self)
        self._draft.load(Project(empty_draft(WORDS)))
        self.products, self.forecast = ProductsStep(self._draft), ForecastStep(self._draft)
        self.questions, self.assumed = QuestionsStep(self.forecast), AssumptionsStep()
        for step in (self.products, self.forecast, self.questions, self.assumed):
            self.addPage(step)
        self.resize(1140, 560)

    def initializePage(self, number: int) -> None:
        super().initializePage(number)
        if self.page(number) is self.assumed:
            settings = Settings(name=self.products.name.text().strip(), currency=self.products.currency.text().strip())
            answers = self.questions.read()
            self.assumed.show_case(new_case(self._draft.case, answers, settings, WORDS), answers)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Esc is also how a cell is left, so once there is work to lose it does not close the wizard."""
        if event.key() != Qt.Key.Key_Escape or not self._draft.case.names[PRODUCT]:
            super().keyPressEvent(event)

    def case(self) -> Case:
        return self.assumed.read()
