"""Finds a demand curve and puts it into the open case, as one undo step."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QRadioButton,
    QStackedWidget,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from model.case.dimensions import Dimension
from model.case.edits.values import EditError
from model.case.problems import Problem, errors_in
from model.market.fit import Curve, Fit, NoCurve, fit_curve
from model.market.fit_doubts import Doubt, doubts_about
from model.market.fit_target import (
    Target,
    curve_for,
    doubts_about_target,
    elasticities_for,
    require_usable,
    takes_elasticities,
    with_curve,
    with_elasticities,
)
from ui import theme
from ui.document import Document
from ui.fitting.fit_view import FitView
from ui.fitting.history_form import HistoryForm
from ui.fitting.point_form import PointForm
from ui.fitting.target_form import TargetForm
from ui.text import plain_label, translated
from ui.theme import Status
from ui.widgets.notice import Notice, NoticeBar, StatusLabel
from ui.widgets.parts import heading, scrolling
from ui.widgets.problem_list import is_accepted
from ui.widgets.words import WORDS

_WARNING_LINES = 5
_MOST_PROBLEMS = 50


def fit_curves(parent: QWidget, document: Document, table_name: str) -> None:
    """`table_name` says whose curve the dialog begins with."""
    is_accepted(FitDialog(parent, document, table_name))


class FitDialog(QDialog):
    """Stays open after Apply, so that one file can give a curve to product after product."""

    def __init__(self, parent: QWidget | None, document: Document, table_name: str) -> None:
        super().__init__(parent)
        self._has_forecast = takes_elasticities(document.case)
        self.setWindowTitle(self.tr("Find an elasticity") if self._has_forecast else self.tr("Find a demand curve"))
        self._document = document
        self._source: Fit | Curve | None = None
        self._problems: list[Problem] = []
        self._product = ""
        self.ours, self.theirs = QRadioButton(self.tr("O&ur curve")), QRadioButton(self.tr("A &rival's curve"))
        self.history, self.point, self.target = HistoryForm(), PointForm(), TargetForm(document.case)
        self.sources, self.view, self.warnings = QTabWidget(), FitView(self._has_forecast), NoticeBar()
        self.outcome, self.advice = StatusLabel(wrap=True), plain_label(wrap=True)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        self.apply_button = buttons.addButton(self.tr("&Apply to the case"), QDialogButtonBox.ButtonRole.ApplyRole)
        self._lay_out(buttons)

        self.theirs.setEnabled(bool(document.case.names[Dimension.RIVAL]) and not self._has_forecast)
        if self._has_forecast:
            self.sources.setTabVisible(self.sources.indexOf(self.point), False)
            self.ours.hide()
            self.theirs.hide()
        (self.theirs if table_name == "rival_curves" and self.theirs.isEnabled() else self.ours).setChecked(True)
        self.ours.toggled.connect(self._follow_side)
        for signal in (self.history.changed, self.point.changed, self.sources.currentChanged):
            signal.connect(self._find_curve)
        self.target.changed.connect(self._follow_target)
        self.apply_button.clicked.connect(self._apply)
        buttons.rejected.connect(self.reject)
        # Enter ends the typing of a figure; it must neither apply nor close.
        for button in buttons.buttons():
            button.setProperty("autoDefault", False)
        self._follow_side()
        self._find_curve()

    def _lay_out(self, buttons: QDialogButtonBox) -> None:
        self.sources.addTab(self.history, self.tr("From history"))
        self.sources.addTab(self.point, self.tr("From an elasticity"))
        self.sources.setFixedWidth(360)
        sides = QHBoxLayout()
        sides.addWidget(self.ours)
        sides.addWidget(self.theirs, 1)
        left = QVBoxLayout()
        left.addLayout(sides)
        left.addWidget(self.sources, 1)

        self.advice.setAlignment(Qt.AlignmentFlag.AlignCenter)
        theme.colour_text(self.advice)
        self._result = QStackedWidget()
        self._result.addWidget(self.advice)
        self._result.addWidget(self.view)
        self._warnings_area = scrolling()
        self._warnings_area.setWidget(self.warnings)
        self._warnings_area.setFixedHeight(_WARNING_LINES * self.fontMetrics().lineSpacing() + 14)
        self.warnings.label.setAlignment(Qt.AlignmentFlag.AlignTop)
        top = QHBoxLayout()
        top.addLayout(left)
        top.addWidget(self._result, 1)
        bottom = QHBoxLayout()
        bottom.addWidget(self.outcome, 1)
        bottom.addWidget(buttons)
        layout = QVBoxLayout(self)
        layout.addLayout(top, 1)
        layout.addWidget(self._warnings_area)
        layout.addWidget(heading(self.tr("Use it for")))
        layout.addWidget(self.target)
        layout.addLayout(bottom)
        self.resize(1080, 660)

    def _follow_side(self) -> None:
        self.history.name_sides(is_ours=self.ours.isChecked())
        self.target.offer_sellers(Dimension.PLANT if self.ours.isChecked() else Dimension.RIVAL)

    def _find_curve(self) -> None:
        uses_history = self.sources.currentWidget() is self.history
        self._source, self._problems = None, list(self.history.problems) if uses_history else []
        try:
            if not uses_history:
                self._source = self.point.curve()
            elif self.history.history is not None:
                self._source = fit_curve(self.history.history)
        except (NoCurve, EditError) as error:
            self._problems.insert(0, Problem(cause=translated(str(error)), remedy=""))
        if self._source is None:
            self.advice.setText(self._next_step(uses_history))
        else:
            self.view.show_curve(self._source)
        self._result.setCurrentWidget(self.advice if self._source is None else self.view)
        if uses_history and self.history.product_name not in ("", self._product):
            self._product = self.history.product_name
            self.target.choose_product(self._product)
        self._follow_target()

    def _next_step(self, uses_history: bool) -> str:
        if errors_in(self._problems):
            return self.tr("There is no curve: the reason is below.")
        if not uses_history:
            return self.tr("Enter the units sold, the price and the elasticity.")
        if self.history.has_file:
            return self.tr("Choose the columns that hold the units sold and the price.")
        return self.tr("Open a table with a row for each past week or month: the units sold, and the price.")

    def _follow_target(self) -> None:
        source, case = self._source, self._document.case
        doubts = doubts_about(source) if isinstance(source, Fit) else []
        self.apply_button.setEnabled(False)
        self.outcome.show_status(" ")
        try:
            if source is not None:
                target = self.target.target()
                doubts += doubts_about_target(case, target, source) if isinstance(source, Fit) else []
                self.outcome.show_status(self._preview(target, source))
                self.apply_button.setEnabled(True)
        except EditError as error:
            self.outcome.show_status(translated(str(error)), Status.WARNING)
        self._warn(doubts)

    def _warn(self, doubts: list[Doubt]) -> None:
        errors = errors_in(self._problems)
        lines = [f"{each.place}: {each.cause} {each.remedy}".strip(": ") for each in errors or self._problems]
        text = "\n".join(f"• {line}" for line in (*(doubt.text(WORDS) for doubt in doubts), *lines[:_MOST_PROBLEMS]))
        self.warnings.show_notice(Notice(text, Status.ERROR if errors else Status.WARNING))
        self._warnings_area.setVisible(bool(text))

    def _preview(self, target: Target, source: Fit | Curve) -> str:
        """Raises `EditError`."""
        if self._has_forecast and isinstance(source, Fit):
            own, *cross = (WORDS.number(value) for value in elasticities_for(target, source).values())
            if cross:
                text = self.tr("Each ticked product gets the elasticity {own} and the cross elasticity {cross}.")
                return text.format(own=own, cross=cross[0])
            return self.tr("Each ticked product gets the elasticity {own}.").format(own=own)
        require_usable(self._document.case, target, source)
        curve = curve_for(self._document.case, target, source)
        text = self.tr(
            "Each ticked cell gets: base demand {base_demand}, own slope {own_slope}, cross slope {cross_slope}."
        )
        return text.format_map({term: WORDS.number(value, 5) for term, value in vars(curve).items()})

    def _apply(self) -> None:
        assert self._source is not None
        target = self.target.target()
        names = WORDS.names(target.products[:2]) + ("…" if len(target.products) > 2 else "")
        if self._has_forecast and isinstance(self._source, Fit):
            label, case = (
                self.tr("Set the elasticity of {names}"),
                with_elasticities(self._document.case, target, self._source),
            )
            text = self.tr("The elasticity of {names} is now in the case. Undo takes it back in one step.")
        else:
            label, case = (
                self.tr("Set the demand curve of {names}"),
                with_curve(self._document.case, target, self._source),
            )
            text = self.tr("The curve of {names} is now in the case. Undo takes it back in one step.")
        self._document.edit(label.format(names=names), case)
        self.outcome.show_status(text.format(names=names), Status.GOOD)
