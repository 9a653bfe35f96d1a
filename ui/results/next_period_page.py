"""What to do now, and why."""

from collections.abc import Sequence
from html import escape

from PySide6.QtCore import QUrl
from PySide6.QtWidgets import QHBoxLayout, QTextBrowser, QVBoxLayout

from model.case.dimensions import SCENARIO
from model.plan.presentation.figures import figures_of
from model.plan.presentation.next_period import NextPeriod, ToDo
from model.plan.presentation.reasons import Reason
from model.plan.presentation.worth import CaseCell
from model.plan.project import SavedPlan
from ui import theme
from ui.document import Document
from ui.results.plan_page import PlanPage
from ui.widgets.parts import chooser, paragraph
from ui.widgets.tones import tone_colour
from ui.widgets.words import WORDS

_LONGEST_UNBROKEN = 40


class NextPeriodPage(PlanPage):
    """One document and not many tables, so that reasons wrap and the whole can be copied into a mail."""

    def __init__(self, document: Document) -> None:
        super().__init__(document, self.tr("Next period"))
        self._lists: Sequence[ToDo] = ()
        self._cells: list[CaseCell] = []
        self.remark, self.scenario_chooser = paragraph(), chooser(self.tr("Scenario"), 16)
        self.scenario_chooser.activated.connect(self.invalidate)
        self.text = QTextBrowser(openLinks=False)
        self.text.setAccessibleName(self.tr("What to do"))
        self.text.document().setDocumentMargin(12)
        self.text.anchorClicked.connect(self._follow)
        top = QHBoxLayout()
        top.addWidget(self.remark, 1)
        top.addWidget(self.scenario_chooser)
        layout = QVBoxLayout(self.body)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(top)
        layout.addWidget(self.text, 1)
        theme.follow_theme(self, self._write)

    def show_plan(self, saved: SavedPlan) -> None:
        box, scenarios = self.scenario_chooser, saved.plan.case.names[SCENARIO]
        shown = box.currentText()
        scenario = scenarios.index(shown) if shown in scenarios else figures_of(saved.plan).likeliest_scenario
        box.clear()
        box.addItems(scenarios)
        box.setCurrentIndex(scenario)
        box.setVisible(len(scenarios) > 1)
        period = NextPeriod(saved.plan, scenario, WORDS)
        self.remark.setText(period.remark())
        self._lists = period.lists()
        self._write()

    def _write(self) -> None:
        self._cells = []
        nothing = escape(self.tr("Nothing is made, bought or changed in this period."))
        self.text.setHtml("".join(map(self._section, self._lists)) or nothing)

    def _section(self, to_do: ToDo) -> str:
        listing, has_reasons = to_do.listing, any(to_do.reasons)
        rule = f"border-bottom: 1px solid {theme.line_colour().name()}; padding: 3px 9px"

        def cell(column: int, text: str, colour: str = "") -> str:
            side = "right" if listing.holds_numbers[column] else "left"
            wraps = "" if len(text) > _LONGEST_UNBROKEN else "; white-space: pre"
            style = rule + wraps + (f"; color: {colour}" if colour else "")
            return f'<td align="{side}" style="{style}">{escape(WORDS.name(text))}</td>'

        muted = theme.muted_colour().name()
        lines = [[cell(column, heading, muted) for column, heading in enumerate(listing.headings)]]
        lines[0] += [f'<td style="{rule}; color: {muted}">{escape(self.tr("Why"))}</td>'] * has_reasons
        for row, reasons in enumerate(to_do.reasons):
            tones = (listing.tones.get((row, column)) for column in range(len(listing.headings)))
            line = [
                cell(n, listing.text(row, n, WORDS), tone_colour(tone).name() if tone else "")
                for n, tone in enumerate(tones)
            ]
            lines.append(line + [f'<td style="{rule}">{" ".join(map(self._link, reasons))}</td>'] * has_reasons)
        rows = "".join(f"<tr>{''.join(line)}</tr>" for line in lines)
        table = f'<table cellspacing="0" style="border-collapse: collapse; margin-bottom: 10px">{rows}</table>'
        return f'<h3 style="margin-bottom: 2px">{escape(to_do.title)}</h3>{table}'

    def _link(self, reason: Reason) -> str:
        if reason.cell is None:
            return escape(reason.text)
        self._cells.append(reason.cell)
        style = f"color: {theme.status_colour(theme.Status.NOTE).name()}"
        return f'<a href="#{len(self._cells) - 1}" style="{style}">{escape(reason.text)}</a>'

    def _follow(self, address: QUrl) -> None:
        self.go_to(self._cells[int(address.fragment())])
