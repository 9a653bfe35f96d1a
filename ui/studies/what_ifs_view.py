"""The table of what-ifs, their tornado chart, and the doubt about the elasticity."""

from PySide6.QtWidgets import QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from model.case.case import Case
from model.case.what_ifs import by_name
from model.plan.answers import WhatIfAnswer, WhatIfAnswers
from model.studies.answer_listings import elasticity_listing, what_ifs_listing
from model.studies.what_if import has_elasticity
from ui.studies.tornado import Tornado
from ui.widgets.parts import heading, paragraph
from ui.widgets.table_view import TableView
from ui.widgets.words import WORDS


class WhatIfsView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._names: list[str] = []
        self._found: dict[str, WhatIfAnswer] = {}
        self.table, self.tornado, self.elasticities = TableView(), Tornado(), TableView()
        self.table.setSelectionBehavior(TableView.SelectionBehavior.SelectRows)
        self.setbacks = paragraph()
        self.elasticity_button = QPushButton(self.tr("Find out"))
        self._tornado_heading = heading(self.tr("Difference in expected profit"))
        text = self.tr(
            "A what-if is a named change that leaves the case as it is. Press Add for the usual questions, or select "
            "cells on any input page, right-click and choose “What if…”."
        )
        self._invitation = paragraph(text, muted=True)
        text = self.tr(
            "What the plan's prices earn against today's if customers react less, or more, than you entered."
        )
        question = QHBoxLayout()
        question.addWidget(paragraph(text, muted=True), 1)
        question.addWidget(self.elasticity_button)
        self._doubt = QWidget()
        doubt = QVBoxLayout(self._doubt)
        doubt.setContentsMargins(0, 8, 0, 0)
        doubt.addWidget(heading(self.tr("How wrong may the elasticity be?")))
        doubt.addLayout(question)
        doubt.addWidget(self.elasticities)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 4, 0)
        for part in (self._invitation, self.table, self.setbacks, self._tornado_heading, self.tornado, self._doubt):
            layout.addWidget(part)
        layout.addStretch(1)

    def show_answers(self, case: Case, answers: WhatIfAnswers | None) -> None:
        asked = by_name(case.what_ifs)
        self._names, self._found = list(asked), answers.still_asked(asked) if answers else {}
        self.table.show_listing(what_ifs_listing(asked, answers, WORDS).without_empty_columns(), self.tr("What-ifs"))
        self.table.fit_height()
        # Long names bring a scroll bar, which must not hide the last row.
        self.table.setFixedHeight(self.table.height() + self.table.horizontalScrollBar().sizeHint().height())
        self.setbacks.setText("\n".join(answers.narrowed_to(case).setbacks(WORDS)) if answers else "")
        self.setbacks.setVisible(bool(self.setbacks.text()))
        self.table.setVisible(bool(asked))
        self._invitation.setVisible(not self._found)
        self.tornado.show_answers(self._found.values())
        for part in (self._tornado_heading, self.tornado):
            part.setVisible(bool(self.tornado.bars))
        self._doubt.setVisible(has_elasticity(case))
        is_known = bool(answers and answers.elasticities)
        self.elasticities.setVisible(is_known)
        self.elasticity_button.setVisible(not is_known)
        if answers and is_known:
            self.elasticities.show_listing(elasticity_listing(answers, WORDS), self.tr("Elasticity"))
            self.elasticities.fit_height()

    @property
    def selected_names(self) -> list[str]:
        # The first row is the plan as it is.
        return [self._names[index.row() - 1] for index in self.table.selectionModel().selectedRows() if index.row()]

    @property
    def selected_answer(self) -> WhatIfAnswer | None:
        """The one that is selected, if it has a plan."""
        answers = [self._found.get(name) for name in self.selected_names]
        return answers[0] if len(answers) == 1 and answers[0] and answers[0].plan else None
