"""The settings of a case, in plain words."""

from typing import Any, cast

from PySide6.QtCore import Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QFormLayout,
    QFrame,
    QHBoxLayout,
    QLineEdit,
    QScrollArea,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from model.case.edits.values import EditError
from model.case.resolution import Key
from model.case.settings import CAUTIONS, SETTINGS, SETTINGS_TABLE, RiskMeasure, Setting, SettingKind, Settings
from ui.document import Document
from ui.editors.page import EditorPage
from ui.text import plain_label, plain_tooltip, translated
from ui.theme import Status, colour_text
from ui.widgets.entry_text import exact_text, read_number
from ui.widgets.notice import StatusLabel

_EVERYDAY = ("name", "currency", "firm_periods", "risk_weight")
_SHARES = ("cvar_level",)
_FORM_WIDTH, _LABEL_WIDTH, _FIELD_WIDTH, _NUMBER_WIDTH = 125, 36, 52, 9
"""In average characters."""


class _Choice(QComboBox):
    def wheelEvent(self, event: QWheelEvent) -> None:
        """Scrolling the page must not change a setting that passes under the pointer."""
        event.ignore()


class SettingField(QWidget):
    """The control for one setting, with what is wrong with it and its explanation underneath."""

    def __init__(self, document: Document, setting: Setting) -> None:
        super().__init__()
        self._document, self._setting = document, setting
        self.control = self._make_control()
        self.control.setMaximumWidth(_FIELD_WIDTH * self.fontMetrics().averageCharWidth())
        self.control.setAccessibleName(translated(setting.label))
        if setting.symbol:
            self.control.setToolTip(plain_tooltip(self.tr("In the paper: {symbol}").format(symbol=setting.symbol)))
        self.setFocusProxy(self.control)
        self.fault = StatusLabel(wrap=True)
        explanation = plain_label(translated(setting.help), wrap=True)
        colour_text(explanation)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 8)
        layout.setSpacing(3)
        for part in (self.control, self.fault, explanation):
            layout.addWidget(part)

    def refresh(self) -> None:
        value = getattr(self._document.case.settings, self._setting.name)
        if isinstance(self.control, QCheckBox):
            self.control.setChecked(value)
        elif isinstance(self.control, QComboBox):
            self.control.setCurrentIndex(self.control.findData(str(value)))
        else:
            self.control.setText(self._text_of(value))
        place = (SETTINGS_TABLE, self._setting.name)
        problems = [each for each in self._document.problems if (each.table, each.column) == place]
        self.fault.show_status(
            " ".join(f"{translated(p.cause)} {translated(p.remedy)}" for p in problems), Status.ERROR
        )

    def commit(self) -> bool:
        """False if the text cannot be read. It then stays, to be corrected."""
        if not isinstance(self.control, QLineEdit) or not self.control.isModified():
            return True
        try:
            value = self._read(self.control.text().strip())
        except EditError as error:
            self.fault.show_status(self.tr("Not entered. {reason}").format(reason=error), Status.ERROR)
            return False
        self.control.setModified(False)
        self._set(value, self._text_of(value) or self.control.placeholderText())
        self.refresh()
        return True

    def _make_control(self) -> QCheckBox | QComboBox | QLineEdit:
        if self._setting.kind is SettingKind.YES_NO:
            box = QCheckBox(self.tr("Yes"))
            box.clicked.connect(lambda is_on: self._set(is_on, self.tr("yes") if is_on else self.tr("no")))
            return box
        if self._setting.kind is SettingKind.CHOICE:
            combo, choices = _Choice(), list(self._setting.choices)
            for choice, wording in self._setting.choices.items():
                combo.addItem(translated(wording), str(choice))
            combo.activated.connect(lambda position: self._set(choices[position], combo.itemText(position)))
            return combo
        line = QLineEdit()
        line.setPlaceholderText(self.tr("auto") if self._setting.kind is SettingKind.NUMBER_OR_AUTO else "")
        line.editingFinished.connect(self.commit)
        return line

    def _read(self, text: str) -> Any:
        if self._setting.kind is SettingKind.TEXT:
            return text
        if not text or (
            self._setting.kind is SettingKind.NUMBER_OR_AUTO and text.casefold() in ("auto", self.tr("auto"))
        ):
            return getattr(Settings(), self._setting.name)
        return read_number(text, allow_percent=self._setting.name in _SHARES)

    @staticmethod
    def _text_of(value: str | float | None) -> str:
        return "" if value is None else value if isinstance(value, str) else exact_text(value)

    def _set(self, value: Any, wording: str) -> None:
        label = self.tr("Set “{setting}” to “{value}”").format(setting=translated(self._setting.label), value=wording)
        self._document.edit(label, self._document.case.with_settings(**{self._setting.name: value}))


class CautionField(SettingField):
    """A choice in plain words, beside the number that it stands for."""

    def __init__(self, document: Document, setting: Setting) -> None:
        super().__init__(document, setting)
        self.choice = _Choice()
        self.choice.setAccessibleName(self.tr("Caution in words"))
        self.choice.addItems([*map(translated, CAUTIONS.values()), self.tr("A number of your own")])
        self.choice.activated.connect(self._choose)
        self.control.setMaximumWidth(_NUMBER_WIDTH * self.fontMetrics().averageCharWidth())
        row = QHBoxLayout()
        row.addWidget(self.choice)
        row.addWidget(self.control)
        row.addStretch()
        cast("QVBoxLayout", self.layout()).insertLayout(0, row)
        self.setTabOrder(self.choice, self.control)

    def refresh(self) -> None:
        super().refresh()
        weights, weight = list(CAUTIONS), self._document.case.settings.risk_weight
        self.choice.setCurrentIndex(weights.index(weight) if weight in weights else len(weights))

    def _choose(self, position: int) -> None:
        if position < len(CAUTIONS):
            self._set(list(CAUTIONS)[position], self.choice.itemText(position))
            self.refresh()
        else:
            self.control.setFocus(Qt.FocusReason.TabFocusReason)


class SettingsPage(EditorPage):
    def __init__(self, document: Document) -> None:
        super().__init__(document, SETTINGS_TABLE, self.tr("Settings"), self.tr("How plans are judged and labelled."))
        order = [*_EVERYDAY, *(name for name in SETTINGS if name not in _EVERYDAY)]
        self.fields = {
            name: (CautionField if name == "risk_weight" else SettingField)(document, SETTINGS[name]) for name in order
        }
        self._advanced = order[len(_EVERYDAY) :]
        self._shown = Settings()
        self.more = QToolButton(autoRaise=True)
        self.more.setCheckable(True)
        self.more.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.more.toggled.connect(self._show_advanced)
        self._form = QFormLayout()
        self._scroll = QScrollArea(widgetResizable=True)
        self._scroll.setFrameShape(QFrame.Shape.NoFrame)
        self._scroll.setWidget(self._make_form())
        self.body.addWidget(self._scroll, 1)
        self._show_advanced(False)
        document.replaced.connect(self._drop_typing)

    def reveal(self, column: str, key: Key) -> None:
        self._live.catch_up()
        if field := self.fields.get(column):
            self.more.setChecked(self.more.isChecked() or column in self._advanced)
            self._form.activate()
            field.setFocus()
            self._scroll.ensureWidgetVisible(field)

    def commit_pending_edit(self) -> bool:
        accepted = [field.commit() for field in self.fields.values()]
        return all(accepted)

    def _make_form(self) -> QWidget:
        character = self.fontMetrics().averageCharWidth()
        holder = QWidget()
        holder.setMaximumWidth(_FORM_WIDTH * character)
        holder.setLayout(self._form)
        self._form.setContentsMargins(0, 10, 0, 0)
        for name, field in self.fields.items():
            if name == self._advanced[0]:
                self._form.addRow(self.more)
            label = plain_label(translated(SETTINGS[name].label))
            label.setMinimumSize(_LABEL_WIDTH * character, field.control.sizeHint().height())
            label.setAlignment(Qt.AlignmentFlag.AlignTop)
            label.setContentsMargins(0, 3, 0, 0)
            self._form.addRow(label, field)
        return holder

    def _refresh(self) -> None:
        settings = self.document.case.settings
        for name, field in self.fields.items():
            is_typing = isinstance(field.control, QLineEdit) and field.control.isModified()
            if not is_typing or getattr(settings, name) != getattr(self._shown, name):
                field.refresh()
        in_use = [name for name in self._advanced if getattr(settings, name) != getattr(Settings(), name)]
        if any(getattr(settings, name) != getattr(self._shown, name) for name in in_use):
            self.more.setChecked(True)
        self._shown = settings
        text = self.tr("More settings ({count} in use)") if in_use else self.tr("More settings")
        self.more.setText(text.format(count=len(in_use)))
        level = self.fields["cvar_level"]
        level.setEnabled(settings.risk_measure == RiskMeasure.CVAR or bool(level.fault.text()))

    def _show_advanced(self, is_shown: bool) -> None:
        self.more.setArrowType(Qt.ArrowType.DownArrow if is_shown else Qt.ArrowType.RightArrow)
        for name in self._advanced:
            self._form.setRowVisible(self.fields[name], is_shown)

    def _drop_typing(self) -> None:
        for line in self.findChildren(QLineEdit):
            line.setModified(False)
