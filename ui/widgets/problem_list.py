"""Problems with files, as text that can be read at length and copied."""

from collections.abc import Sequence
from html import escape

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QTextBrowser, QVBoxLayout, QWidget

from model.case.problems import Problem, Severity
from ui.text import plain_label
from ui.theme import Status, follow_theme, heading_font, muted_colour, status_colour

_MOST_SHOWN = 200


class ProblemList(QTextBrowser):
    def __init__(self, problems: Sequence[Problem] = ()) -> None:
        super().__init__()
        self.setAccessibleName(self.tr("Problems"))
        self.setTabChangesFocus(True)
        self.document().setDocumentMargin(8)
        self._problems = problems
        follow_theme(self, self._draw)

    def show_problems(self, problems: Sequence[Problem]) -> None:
        self._problems = problems
        self._draw()

    def _draw(self) -> None:
        errors_first = sorted(self._problems, key=lambda problem: problem.severity is Severity.WARNING)
        paragraphs = [self._paragraph(problem) for problem in errors_first[:_MOST_SHOWN]]
        if (more := len(self._problems) - _MOST_SHOWN) > 0:
            paragraphs.append(escape(self.tr("…and {count} more.").format(count=more)))
        self.setHtml("".join(paragraphs))

    def _paragraph(self, problem: Problem) -> str:
        is_error = problem.severity is Severity.ERROR
        colour = status_colour(Status.ERROR if is_error else Status.WARNING).name()
        word = self.tr("Error") if is_error else self.tr("Warning")
        return (
            f"<p style='margin: 0 0 8px 0'><b><span style='color: {colour}'>{escape(word)}</span>"
            f"&nbsp; {escape(problem.place)}</b><br>{escape(problem.cause)} "
            f"<span style='color: {muted_colour().name()}'>{escape(problem.remedy)}</span></p>"
        )


class ProblemsDialog(QDialog):
    """With `proceed`, offers that and Cancel; without, only Close."""

    def __init__(
        self, parent: QWidget, heading: str, explanation: str, problems: Sequence[Problem], proceed: str = ""
    ) -> None:
        super().__init__(parent)
        self.heading = plain_label(heading, wrap=True)
        self.heading.setFont(heading_font())
        self.problems = ProblemList(problems)
        standard = QDialogButtonBox.StandardButton
        self.buttons = QDialogButtonBox(standard.Cancel if proceed else standard.Close)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)

        layout = QVBoxLayout(self)
        layout.setSpacing(10)
        for widget in (self.heading, plain_label(explanation, wrap=True), self.problems, self.buttons):
            layout.addWidget(widget)
        if proceed:
            self.buttons.addButton(proceed, QDialogButtonBox.ButtonRole.AcceptRole).setDefault(True)
        self.resize(720, min(170 + 52 * len(problems), 520))


def is_accepted(dialog: QDialog) -> bool:
    """Shows the dialog once. It can be read until control returns to the event loop."""
    accepted = dialog.exec() == QDialog.DialogCode.Accepted
    dialog.deleteLater()
    return accepted
