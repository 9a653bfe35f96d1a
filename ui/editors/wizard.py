"""The three steps from nothing to a case that solves."""

from PySide6.QtWidgets import (
    QComboBox,
    QFormLayout,
    QGridLayout,
    QHBoxLayout,
    QLineEdit,
    QPlainTextEdit,
    QSpinBox,
    QVBoxLayout,
    QWidget,
    QWizard,
    QWizardPage,
)

from model.case.case import Case
from model.case.dimensions import (
    LEVEL,
    PERIOD,
    PLANT,
    PRODUCT,
    RIVAL,
    SCENARIO,
    Dimension,
)
from model.case.edits.names import NameCheck
from model.case.edits.values import EditError
from model.case.settings import Settings
from model.case.wizard import Typical, check_typical, new_case
from model.files.sheets.clipboard import parse_block
from ui.text import plain_label, translated
from ui.theme import Status, colour_text, title_font
from ui.widgets.entry_text import exact_text, read_number, shown_text
from ui.widgets.notice import Notice, NoticeBar, StatusLabel

_MONTHS, _QUARTERS, _WEEKS = range(3)
_MONTHS_IN = {_MONTHS: 1, _QUARTERS: 3, _WEEKS: 0.25}
_IN_THE_MARGIN = ("price", "unit_cost", "labour_hours", "working_hours", "wage")


def ask_for_new_case(parent: QWidget | None) -> Case | None:
    wizard = NewCaseWizard(parent)
    case = wizard.case() if wizard.exec() else None
    wizard.deleteLater()
    return case


class _Step(QWizardPage):
    """Stays on screen, saying why, for as long as `read` refuses it."""

    def __init__(self, title: str, explanation: str) -> None:
        super().__init__()
        heading, purpose = plain_label(title), plain_label(explanation, wrap=True)
        heading.setFont(title_font())
        colour_text(purpose)
        self.notice = NoticeBar()
        self.body = QVBoxLayout()
        layout = QVBoxLayout(self)
        layout.addWidget(heading)
        layout.addWidget(purpose)
        layout.addSpacing(6)
        layout.addLayout(self.body, 1)
        layout.addWidget(self.notice)

    def read(self) -> object:
        raise NotImplementedError

    def validatePage(self) -> bool:
        try:
            self.read()
        except EditError as error:
            self.notice.show_notice(Notice(str(error), Status.ERROR))
            return False
        self.notice.clear()
        return True


class _NamesStep(_Step):
    def __init__(self, title: str, explanation: str) -> None:
        super().__init__(title, explanation)
        self.lists: dict[Dimension, QPlainTextEdit] = {}
        self._grid = QGridLayout()
        self.body.addLayout(self._grid, 1)

    def add_list(self, dimension: Dimension, label: str, names: list[str]) -> None:
        box = self.lists[dimension] = QPlainTextEdit("\n".join(names), tabChangesFocus=True)
        box.setAccessibleName(label)
        box.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        self._grid.addWidget(plain_label(label), 0, len(self.lists) - 1)
        self._grid.addWidget(box, 1, len(self.lists) - 1)

    def read(self) -> dict[Dimension, list[str]]:
        return {dimension: self._names(dimension) for dimension in self.lists}

    def _names(self, dimension: Dimension) -> list[str]:
        check, box = NameCheck(dimension), self.lists[dimension]
        try:
            names = [check.admit(cell) for row in parse_block(box.toPlainText()) for cell in row if cell.strip()]
            if not names and dimension is not RIVAL:
                raise EditError(self.tr("Name at least one {kind}.").format(kind=translated(dimension)))
        except EditError:
            box.setFocus()
            raise
        return names


class CompanyStep(_NamesStep):
    def __init__(self) -> None:
        explanation = self.tr("Type one name on each line, or paste them from Excel. All of this can be changed later.")
        super().__init__(self.tr("1 of 3: the company and its rivals"), explanation)
        self.name, self.currency = QLineEdit(self.tr("New case")), QLineEdit()
        self.currency.setPlaceholderText(self.tr("such as EUR"))
        form = QFormLayout()
        form.addRow(self.tr("Name of the &case"), self.name)
        form.addRow(self.tr("C&urrency"), self.currency)
        self.body.insertLayout(0, form)
        self.add_list(PRODUCT, self.tr("Products"), [self.tr("Product 1")])
        self.add_list(PLANT, self.tr("Plants"), [self.tr("Plant 1")])
        self.add_list(LEVEL, self.tr("Workforce levels"), [self.tr("Workers")])
        self.add_list(RIVAL, self.tr("Rivals (if any)"), [self.tr("Rival 1")])


class HorizonStep(_NamesStep):
    def __init__(self) -> None:
        explanation = self.tr(
            "List the periods in order, and the scenarios from the weakest market to the strongest. "
            "The scenarios start out equally likely."
        )
        super().__init__(self.tr("2 of 3: periods and scenarios"), explanation)
        self.count, self.length = QSpinBox(minimum=1, maximum=156, value=6), QComboBox()
        self.count.setAccessibleName(self.tr("Number of periods"))
        self.length.setAccessibleName(self.tr("Length of a period"))
        self.length.addItems([self.tr("months"), self.tr("quarters"), self.tr("weeks")])
        row = QHBoxLayout()
        for part in (plain_label(self.tr("Plan for")), self.count, self.length):
            row.addWidget(part)
        row.addStretch()
        self.body.insertLayout(0, row)
        self.add_list(PERIOD, self.tr("Periods"), self._periods())
        self.add_list(SCENARIO, self.tr("Scenarios"), [self.tr("Weak"), self.tr("Normal"), self.tr("Strong")])
        for changed in (self.count.valueChanged, self.length.currentIndexChanged):
            changed.connect(lambda: self.lists[PERIOD].setPlainText("\n".join(self._periods())))

    def _periods(self) -> list[str]:
        templates = {_MONTHS: self.tr("Month {n}"), _QUARTERS: self.tr("Quarter {n}"), _WEEKS: self.tr("Week {n}")}
        return [templates[self.length.currentIndex()].format(n=n + 1) for n in range(self.count.value())]


class FiguresStep(_Step):
    def __init__(self, horizon: HorizonStep) -> None:
        explanation = self.tr(
            "Rough figures for one product in one period will do. They fill the tables, to be refined."
        )
        super().__init__(self.tr("3 of 3: typical figures"), explanation)
        self._horizon = horizon
        self._labels = {
            "price": self.tr("Usual price of a unit"),
            "sales": self.tr("Units that we sell at that price"),
            "rival_sales": self.tr("Units that the rivals sell together"),
            "sales_lost_percent": self.tr("Sales lost if our price rises by 10%, in %"),
            "scenario_spread_percent": self.tr("Market swing in the outer scenarios, in %"),
            "unit_cost": self.tr("Cost of making a unit, without wages"),
            "holding_cost": self.tr("Cost of storing a unit for a period"),
            "labour_hours": self.tr("Working hours to make a unit"),
            "working_hours": self.tr("Hours of one worker in a period"),
            "wage": self.tr("Wage of one worker for a period"),
        }
        self.boxes = {name: QLineEdit(exact_text(getattr(Typical(), name))) for name in self._labels}
        self._form = QFormLayout()
        for name, box in self.boxes.items():
            box.setMaximumWidth(22 * self.fontMetrics().averageCharWidth())
            self._form.addRow(self._labels[name], box)
            box.textChanged.connect(self._weigh_costs)
        self.margin = StatusLabel(wrap=True)
        self.body.addLayout(self._form)
        self.body.addSpacing(8)
        self.body.addWidget(self.margin)
        self.body.addStretch()
        self._weigh_costs()

    def adapt_to(self, names: dict[Dimension, list[str]]) -> None:
        """Ask only what matters to these names, and suggest figures that suit the length of a period."""
        self._form.setRowVisible(self.boxes["rival_sales"], bool(names[RIVAL]))
        self._form.setRowVisible(self.boxes["scenario_spread_percent"], len(names[SCENARIO]) > 1)
        months = _MONTHS_IN[self._horizon.length.currentIndex()]
        for name in ("working_hours", "wage"):
            if not self.boxes[name].isModified():
                self.boxes[name].setText(exact_text(getattr(Typical(), name) * months))

    def read(self) -> Typical:
        return Typical(**{name: self._figure(name) for name, box in self.boxes.items() if self._form.isRowVisible(box)})

    def _weigh_costs(self) -> None:
        try:
            typical = Typical(**{name: self._number(name) for name in _IN_THE_MARGIN})
        except EditError:
            self.margin.show_status("")
            return
        text = self.tr("With wages, a unit costs {cost} to make.").format(
            cost=shown_text(float(f"{typical.full_cost:.4g}"))
        )
        if typical.full_cost < typical.price:
            self.margin.show_status(text)
        else:
            self.margin.show_status(f"{text} {self.tr('That leaves no profit at the usual price.')}", Status.WARNING)

    def _number(self, name: str) -> float:
        text = self.boxes[name].text()
        value = read_number(text.replace("%", "") if name.endswith("percent") else text)
        check_typical(name, value)
        return value

    def _figure(self, name: str) -> float:
        try:
            return self._number(name)
        except EditError as error:
            self.boxes[name].setFocus()
            self.boxes[name].selectAll()
            raise EditError(f"{self._labels[name]}: {translated(str(error))}") from error


class NewCaseWizard(QWizard):
    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle(self.tr("New case"))
        # The Windows style paints its own white, whatever the theme.
        self.setWizardStyle(QWizard.WizardStyle.ClassicStyle)
        self.setOption(QWizard.WizardOption.NoBackButtonOnStartPage)
        self.setButtonText(QWizard.WizardButton.FinishButton, self.tr("Create the case"))
        self.company, self.horizon = CompanyStep(), HorizonStep()
        self.figures = FiguresStep(self.horizon)
        for step in (self.company, self.horizon, self.figures):
            self.addPage(step)
        self.resize(720, 520)

    def initializePage(self, number: int) -> None:
        if self.page(number) is self.figures:
            self.figures.adapt_to(self._names())

    def case(self) -> Case:
        settings = Settings(name=self.company.name.text().strip(), currency=self.company.currency.text().strip())
        return new_case(self._names(), self.figures.read(), settings)

    def _names(self) -> dict[Dimension, list[str]]:
        return self.company.read() | self.horizon.read()
