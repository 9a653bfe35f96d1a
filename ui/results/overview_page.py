"""The page that a plan opens on."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QLayout, QPushButton, QVBoxLayout, QWidget

from model.case.dimensions import SCENARIO
from model.plan.plan import Plan
from model.plan.presentation.attention import Concern, concerns
from model.plan.presentation.gain import Gain
from model.plan.presentation.moves import main_moves
from model.plan.presentation.overview import claim_listing, claim_remark, ending_sentence, headlines, score_sentence
from model.plan.presentation.worth import limit_lines, limits_listing, limits_remark
from model.plan.project import SavedPlan
from ui import theme
from ui.document import Document
from ui.results.detail_dialogs import LimitsDialog, RawSchedulesDialog
from ui.results.plan_page import PlanPage
from ui.text import plain_label
from ui.widgets.notice import Notice, NoticeBar
from ui.widgets.parts import Cards, heading, link, paragraph, scrolling
from ui.widgets.plots.plot import Plot
from ui.widgets.plots.schedule_chart import profit_chart
from ui.widgets.table_view import TableView
from ui.widgets.words import WORDS

_MOST_LIMITS = 8


class OverviewPage(PlanPage):
    def __init__(self, document: Document) -> None:
        super().__init__(document, self.tr("Overview"))
        self.cards, self.account, self.plot = Cards(5), paragraph(muted=True), Plot()
        self.plot.prepare()
        self.plot.setFixedHeight(240)
        self._moves, self._gain, self._attention, self._claim, self._limits = (_Section() for _ in range(5))

        upper, lower = QHBoxLayout(), QHBoxLayout()
        for row, left, right in ((upper, self._moves, self._gain), (lower, self._limits, self.plot)):
            row.setSpacing(20)
            row.addWidget(left, 3)
            row.addWidget(right, 2)
        lower.setAlignment(self.plot, Qt.AlignmentFlag.AlignTop)
        content = QWidget()
        column = QVBoxLayout(content)
        column.setContentsMargins(0, 0, 4, 0)
        column.setSpacing(12)
        column.addWidget(self.cards)
        column.addLayout(upper)
        column.addWidget(self._attention)
        column.addWidget(self._claim)
        column.addLayout(lower)
        column.addWidget(self.account)
        column.addStretch(1)
        area = scrolling()
        area.setWidget(content)
        layout = QVBoxLayout(self.body)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(area)

    def show_plan(self, saved: SavedPlan) -> None:
        plan = saved.plan
        self.cards.show_headlines(headlines(plan, WORDS))
        self.account.setText(f"{ending_sentence(plan, WORDS)} {score_sentence(plan, WORDS)}")
        self.account.setToolTip(self.tr("The score is the objective: what the solver makes as large as it can."))
        self.plot.setVisible(len(plan.case.names[SCENARIO]) > 1)
        self.plot.show_chart(profit_chart(plan))
        moves = [paragraph(f"•  {move}") for move in main_moves(plan, WORDS)]
        self._moves.fill(self.tr("The main moves"), *moves)
        self._show_gain(plan)
        # The page's own banner tells of the old rule.
        found = (each for each in concerns(plan, WORDS) if each.text != self.old_rule.label.text())
        self._attention.fill(self.tr("What deserves attention"), *map(self._bar, found))
        self._show_claim(plan)
        self._show_limits(plan)

    def _show_gain(self, plan: Plan) -> None:
        label, parts = self.tr("Where the gain comes from"), list[QWidget]()
        if gain := Gain.of(plan):
            table = TableView()
            table.show_listing(gain.listing(WORDS), label)
            table.fit_height()
            parts = [table, paragraph(gain.remark(WORDS), muted=True)]
        self._gain.fill(label, *parts)

    def _bar(self, concern: Concern) -> NoticeBar:
        status = theme.Status.WARNING if concern.is_warning else theme.Status.NOTE
        follow = partial(self.go_to, concern.cell) if concern.cell else None
        bar = NoticeBar()
        # With a parent first, so that it does not open as a window of its own.
        bar.setParent(self._attention)
        bar.show_notice(Notice(concern.text, status, self.tr("Go to input"), follow))
        return bar

    def _show_claim(self, plan: Plan) -> None:
        self._claim.setVisible(plan.claim is not None)
        if plan.claim is None:
            return
        label, table = self.tr("What the published model claimed"), TableView()
        table.show_listing(claim_listing(plan, WORDS), label)
        table.fit_height()
        button = QPushButton(self.tr("Show its raw schedules…"))
        button.clicked.connect(lambda: RawSchedulesDialog(self, plan).open())
        beside = QGridLayout()
        beside.setHorizontalSpacing(20)
        beside.addWidget(table, 0, 0, 2, 1, Qt.AlignmentFlag.AlignTop)
        beside.addWidget(paragraph(claim_remark(WORDS), muted=True), 0, 1)
        beside.addWidget(button, 1, 1, Qt.AlignmentFlag.AlignLeft)
        beside.setColumnStretch(0, 1)
        beside.setColumnStretch(1, 1)
        self._claim.fill(label, beside)

    def _show_limits(self, plan: Plan) -> None:
        kinds = len({limit.parameter for limit in plan.binding_limits or ()})
        lines, grid = limit_lines(plan, WORDS, most_of_a_kind=_MOST_LIMITS // max(kinds, 1)), QGridLayout()
        currency = plan.case.settings.currency
        listing = limits_listing(lines, currency, WORDS)
        grid.setHorizontalSpacing(14)
        grid.setVerticalSpacing(4)
        grid.setColumnStretch(4, 1)
        for row, line in enumerate(lines):
            place = self.fontMetrics().elidedText(line.place, Qt.TextElideMode.ElideMiddle, 260)
            worth = plain_label(f"+{listing.text(row, -1, WORDS)} {WORDS.name(currency)}".rstrip())
            easing = plain_label(self.tr("for {easing}").format(easing=line.easing))
            theme.colour_text(easing)
            grid.addWidget(plain_label(line.kind), row, 0)
            grid.addWidget(link(place, partial(self.go_to, line.cell)), row, 1, Qt.AlignmentFlag.AlignLeft)
            grid.addWidget(worth, row, 2, Qt.AlignmentFlag.AlignRight)
            grid.addWidget(easing, row, 3)
        if lines:
            button = QPushButton(self.tr("List all {count}…").format(count=len(plan.binding_limits or ())))
            button.clicked.connect(lambda: LimitsDialog(self, plan, self.go_to).open())
            grid.addWidget(button, len(lines), 0, 1, 2, Qt.AlignmentFlag.AlignLeft)
        self._limits.fill(self.tr("What holds the plan back"), paragraph(limits_remark(plan, WORDS), muted=True), grid)


class _Section(QWidget):
    """A heading and whatever this plan has to put under it. With nothing, it is hidden."""

    def __init__(self) -> None:
        super().__init__()
        self._content: QWidget | None = None
        self._layout = QVBoxLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)

    def fill(self, label: str, *parts: QWidget | QLayout) -> None:
        self.setVisible(bool(parts))
        if self._content is not None:
            self._content.hide()
            self._content.deleteLater()
        self._content = QWidget()
        column = QVBoxLayout(self._content)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(5)
        for part in (heading(label), *parts):
            if isinstance(part, QLayout):
                column.addLayout(part)
            else:
                column.addWidget(part)
                part.setVisible(True)
        column.addStretch()
        self._layout.addWidget(self._content)
        self._content.show()
