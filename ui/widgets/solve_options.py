"""The dialog that sets how a solve runs, and the memory of it."""

from contextlib import suppress

from PySide6.QtCore import QLocale, QSettings
from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QDoubleSpinBox, QFormLayout, QWidget

from model.plan.plan import Formulation
from model.solve.outcomes import SolveOptions
from ui.text import plain_label
from ui.theme import colour_text


def remembered_options() -> SolveOptions:
    """The formulation is not remembered: nobody should plan with the published one by oversight."""
    settings = QSettings()
    with suppress(ValueError):
        return SolveOptions(
            time_limit=float(str(settings.value("solve/time_limit"))), gap=float(str(settings.value("solve/gap")))
        )
    return SolveOptions()


def remember_options(options: SolveOptions) -> None:
    settings = QSettings()
    settings.setValue("solve/time_limit", options.time_limit)
    settings.setValue("solve/gap", options.gap)


def short_number(value: float) -> str:
    """With no trailing zeros and no exponent."""
    locale = QLocale()
    locale.setNumberOptions(QLocale.NumberOption.OmitGroupSeparator)
    return locale.toString(round(float(value), 8), "f", QLocale.FloatingPointPrecisionOption.FloatingPointShortest)


class SolveOptionsDialog(QDialog):
    def __init__(self, parent: QWidget, options: SolveOptions) -> None:
        super().__init__(parent)
        self.setWindowTitle(self.tr("Solve options"))
        self.setMinimumWidth(480)
        self.time_limit = _ShortSpinBox(
            decimals=0, minimum=1, maximum=86_400, singleStep=10, suffix=self.tr(" seconds")
        )
        self.time_limit.setValue(options.time_limit)
        self.gap = _ShortSpinBox(decimals=6, minimum=0, maximum=100, singleStep=0.1, suffix=QLocale().percent())
        self.gap.setValue(100 * options.gap)
        self.formulation = QComboBox()
        self.formulation.addItem(self.tr("Exact (recommended)"), Formulation.EXACT.value)
        self.formulation.addItem(self.tr("As published in the paper"), Formulation.PUBLISHED.value)
        self.formulation.setCurrentIndex(self.formulation.findData(options.formulation.value))

        self._form = QFormLayout(self)
        self._add_row(
            self.tr("&Time limit"),
            self.time_limit,
            self.tr("When the time is up you get the best plan found. Each run of a study has this long."),
        )
        self._add_row(
            self.tr("&Good enough within"),
            self.gap,
            self.tr("The solve ends early once no plan can be better by more than this."),
        )
        self._add_row(
            self.tr("&Formulation"),
            self.formulation,
            self.tr(
                "The published formulation only approximates revenue and proves nothing. "
                "Use it to compare with the paper, not to plan."
            ),
        )
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self._form.addRow(buttons)
        self.time_limit.selectAll()

    def options(self) -> SolveOptions:
        return SolveOptions(
            formulation=Formulation(self.formulation.currentData()),
            time_limit=self.time_limit.value(),
            gap=self.gap.value() / 100,
        )

    def _add_row(self, label: str, field: QWidget, explanation: str) -> None:
        note = plain_label(explanation, wrap=True)
        note.setContentsMargins(0, 0, 0, 8)
        colour_text(note)
        self._form.addRow(label, field)
        self._form.addRow("", note)


class _ShortSpinBox(QDoubleSpinBox):
    def textFromValue(self, value: float) -> str:
        return short_number(value)
