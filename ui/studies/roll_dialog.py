"""The one dialog in which a case is rolled forward, and the plan's figures are overwritten with actuals."""

from collections.abc import Mapping

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QTabWidget, QVBoxLayout, QWidget

from model.case.case import Case
from model.case.dimensions import PERIOD, SCENARIO
from model.case.edits.values import EditError
from model.case.resolution import Key
from model.case.schema import TABLE_OF
from model.case.what_ifs import by_name
from model.plan.presentation.figures import figures_of
from model.plan.project import SavedPlan
from model.studies.rolling import next_period, opening_of, period_to_copy, rolled
from model.text.names import name_key
from model.text.wording import decimals_for, price_decimals
from ui.text import translated
from ui.theme import Status
from ui.widgets.entry_text import read_number
from ui.widgets.grid.model import GridCell, GridModel, Position
from ui.widgets.grid.pasting import PastedBlock
from ui.widgets.grid.view import GridView
from ui.widgets.notice import Notice, NoticeBar
from ui.widgets.parts import chooser, paragraph
from ui.widgets.words import WORDS

_TABS = {"initial_stock": "Stock", "initial_owed": "Owed", "initial_workers": "Workers", "initial_price": "Prices"}


class OpeningSheet(GridModel):
    """One starting figure: the plan's in grey, until an actual is typed over it."""

    def __init__(self, parameter: str, planned: Mapping[Key, float], parent: QWidget) -> None:
        super().__init__(translated(_TABS[parameter]), parent)
        self._parameter, self._planned = parameter, planned
        values = list(planned.values())
        self._decimals = price_decimals(values) if parameter == "initial_price" else decimals_for(values, 3)
        self._rows = list(dict.fromkeys(key[0] for key in planned))
        self._columns = list(dict.fromkeys(key[1:] for key in planned))
        self.actuals: dict[Key, float] = {}

    def show_planned(self, planned: Mapping[Key, float]) -> None:
        self._planned = planned
        self.announce_values()

    def shape(self) -> tuple[int, int]:
        return len(self._rows), len(self._columns)

    def heading_titles(self) -> list[str]:
        return [translated(TABLE_OF[self._parameter].keys[0].label)]

    def row_heading(self, row: int) -> list[str]:
        return [self._rows[row]]

    def column_heading(self, column: int) -> list[str]:
        return list(self._columns[column]) or [self.tr("Last price")]

    def make_cell(self, row: int, column: int) -> GridCell:
        value, is_typed = self.value(row, column), self._key(row, column) in self.actuals
        return GridCell(WORDS.figure(value, decimals_for(value, 10) if is_typed else self._decimals), is_typed)

    def value(self, row: int, column: int) -> float:
        key = self._key(row, column)
        return self.actuals.get(key, self._planned[key])

    def enter(self, texts: Mapping[Position, str], label: str = "") -> None:
        actuals = dict(self.actuals)
        for cell, text in texts.items():
            key = self._key(*cell)
            actuals.pop(key, None)
            if text.strip():
                actuals[key] = self._read(key, text)
        self.actuals = actuals
        self.announce_values()

    def take_block(self, block: PastedBlock, start: Position) -> bool:
        """Rows that begin with their names may come in any order."""
        rows = {name_key(name): row for row, name in enumerate(self._rows)}
        lines = block.texts
        if not lines or not all(len(line) > 1 and name_key(line[0]) in rows for line in lines):
            return False
        if start[1] + max(map(len, lines)) - 1 > len(self._columns):
            raise EditError(self.tr("The pasted rows have more figures than there are columns."))
        cells = ((rows[name_key(line[0])], n, column) for n, line in enumerate(lines) for column in range(1, len(line)))
        self.enter({(row, start[1] + column - 1): block.exact_text(n, column) for row, n, column in cells})
        return True

    def _read(self, key: Key, text: str) -> float:
        try:
            if (value := read_number(text)) < 0:
                raise EditError(self.tr("A figure cannot be below 0."))
        except EditError as error:
            raise EditError(f"{WORDS.names(key)}: {error}") from error
        return value

    def _key(self, row: int, column: int) -> Key:
        return (self._rows[row], *self._columns[column])


class RollDialog(QDialog):
    """Raises `EditError` if the plan is not one for the case's first period. Once accepted, `rolled` is the case."""

    def __init__(self, parent: QWidget, case: Case, saved: SavedPlan) -> None:
        scenarios, likeliest = saved.plan.case.names[SCENARIO], figures_of(saved.plan).likeliest_scenario
        opening = opening_of(case, saved.plan, scenarios[likeliest])
        super().__init__(parent)
        self._case, self._saved, self.rolled = case, saved, case
        self.setWindowTitle(self.tr("Roll forward"))
        self.resize(640, 560)
        self.name, self.scenario_chooser = QLineEdit(next_period(case)), chooser(self.tr("Scenario"), 20)
        self.scenario_chooser.addItems(scenarios)
        self.scenario_chooser.setCurrentIndex(likeliest)
        self.scenario_chooser.activated.connect(self._show_scenario)
        self.tabs, self.notice = QTabWidget(), NoticeBar()
        self.sheets = {parameter: OpeningSheet(parameter, planned, self) for parameter, planned in opening.items()}
        self.grids = {parameter: GridView(sheet) for parameter, sheet in self.sheets.items()}
        for parameter, sheet in self.sheets.items():
            sheet.noticed.connect(self.notice.show_notice)
            self.tabs.addTab(self.grids[parameter], sheet.title)
            sheet.announce_values()
        may_owe = bool(case.entries["max_backlog"] or case.entries["initial_owed"])
        self.tabs.setTabVisible(list(opening).index("initial_owed"), may_owe)
        self._lay_out()

    def _lay_out(self) -> None:
        case, first = self._case, WORDS.name(self._case.names[PERIOD][0])
        text = self.tr("{first} is dropped. The new period starts as a copy of {source}, without pins or shutdowns.")
        sentences = [text.format(first=first, source=WORDS.name(period_to_copy(case)))]
        after = by_name(rolled(case, {}).what_ifs)
        if gone := [name for name in by_name(case.what_ifs) if name not in after]:
            sentences.append(
                self.tr("These what-ifs go with {first}: {names}.").format(first=first, names=WORDS.names(gone))
            )
        if not self._saved.plan.case.has_inputs_of(case):
            sentences.append(self.tr("The inputs have changed since the plan was made."))
        form = QFormLayout()
        form.addRow(self.tr("&New period"), self.name)
        form.addRow(self.tr("&Scenario that came about"), self.scenario_chooser)
        form.setRowVisible(self.scenario_chooser, self.scenario_chooser.count() > 1)
        text = self.tr("Where “{plan}” stands at the end of {first}. Type or paste your actual figures over these.")
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        buttons.addButton(self.tr("Roll forward"), QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.addWidget(paragraph(" ".join(sentences)))
        layout.addLayout(form)
        layout.addWidget(paragraph(text.format(plan=WORDS.name(self._saved.name), first=first), muted=True))
        layout.addWidget(self.tabs, 1)
        layout.addWidget(self.notice)
        layout.addWidget(buttons)

    def accept(self) -> None:
        if not all(grid.commit_pending_edit() for grid in self.grids.values()):
            return
        opening = {name: planned | self.sheets[name].actuals for name, planned in self._planned().items()}
        try:
            self.rolled = rolled(self._case, opening, self.name.text())
        except EditError as error:
            self.notice.show_notice(Notice(translated(str(error)), Status.ERROR))
            return
        super().accept()

    def _planned(self) -> dict[str, dict[Key, float]]:
        return opening_of(self._case, self._saved.plan, self.scenario_chooser.currentText())

    def _show_scenario(self) -> None:
        for parameter, planned in self._planned().items():
            self.sheets[parameter].show_planned(planned)
