"""Why no plan exists, and what would let one."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QGridLayout, QVBoxLayout, QWidget

from model.case.schema import COLUMNS
from model.plan.presentation.worth import cell_of
from model.solve.outcomes import CellChange, NoPlanExists
from ui.text import translated
from ui.theme import Status
from ui.widgets.notice import Notice, NoticeBar
from ui.widgets.parts import PAGE_MARGINS, heading, link, paragraph, scrolling, title
from ui.widgets.words import WORDS

_MOST_SHOWN = 100


class NoPlanView(QWidget):
    cell_requested = Signal(str, str, object)

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._area = scrolling()
        proven = self.tr("It is proven that no plan keeps all of the case's rules, at any allowed price.")
        layout = QVBoxLayout(self)
        layout.setContentsMargins(*PAGE_MARGINS)
        layout.addWidget(title(self.tr("No plan exists")))
        self.out_of_date = NoticeBar()
        layout.addWidget(self.out_of_date)
        layout.addWidget(paragraph(proven))
        layout.addWidget(self._area, 1)

    def mark_out_of_date(self) -> None:
        """The list stays, since the planner may be working through it."""
        text = self.tr("The inputs have changed since. Press Solve (F5) to see whether a plan exists now.")
        self.out_of_date.show_notice(Notice(text, Status.WARNING))

    def show_error(self, error: NoPlanExists) -> None:
        self.out_of_date.clear()
        content = QWidget()
        grid = QGridLayout(content)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setHorizontalSpacing(20)
        grid.setVerticalSpacing(8)
        grid.setColumnStretch(1, 1)
        several = len(error.changes) > 1
        label = (
            self.tr("One would exist with all of these changes")
            if several
            else self.tr("One would exist with this change")
        )
        self._add(grid, label, error.changes)
        self._add(grid, self.tr("Or instead"), error.alternatives)
        if not error.changes and not error.alternatives:
            advice = self.tr(
                "The solve ended before it found what to relax; give it more time. "
                "Committed sales, minimum stock and starting stock are the usual causes."
            )
            grid.addWidget(paragraph(advice), 0, 0, 1, 2)
        grid.setRowStretch(grid.rowCount(), 1)
        self._area.setWidget(content)

    def _add(self, grid: QGridLayout, label: str, changes: Sequence[CellChange]) -> None:
        if not changes:
            return
        above = heading(label)
        above.setContentsMargins(0, 12, 0, 0)
        grid.addWidget(above, grid.rowCount(), 0, 1, 2)
        for change in changes[:_MOST_SHOWN]:
            row = grid.rowCount()
            text = self.tr("{input}: from {current} to {needed}").format(
                input=translated(COLUMNS[change.parameter].label),
                current=WORDS.number(change.current, 10),
                needed=WORDS.number(change.needed, 10),
            )
            follow = partial(self.cell_requested.emit, *cell_of(change.parameter, change.key))
            grid.addWidget(link(text, follow), row, 0, Qt.AlignmentFlag.AlignTop | Qt.AlignmentFlag.AlignLeft)
            grid.addWidget(paragraph(change.explanation), row, 1)
        if len(changes) > _MOST_SHOWN:
            more = self.tr("And {count} more. The command line lists them all.").format(
                count=len(changes) - _MOST_SHOWN
            )
            grid.addWidget(paragraph(more, muted=True), grid.rowCount(), 0, 1, 2)
