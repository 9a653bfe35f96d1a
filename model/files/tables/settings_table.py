"""Settings as text, in a table or on the command line."""

from collections.abc import Iterator
from typing import NamedTuple

from model.case.settings import SETTINGS, Setting, SettingKind, Settings
from model.files.sheets.cells import Cell, Fault, number_in, text_of
from model.files.sheets.findings import Findings
from model.files.tables.layout import SETTING, VALUE, Holds, SheetLayout
from model.files.tables.records import data_rows
from model.files.tables.values import report_number
from model.text.names import heading_key, nearest, unguarded
from model.text.numbers import NumberError

AUTO = "auto"
_YES_OR_NO = dict.fromkeys(("yes", "y", "true", "1"), True) | dict.fromkeys(("no", "n", "false", "0"), False)
_SHARES = ("cvar_level", "risk_weight")

SettingValue = str | float | bool | None


class SettingRecord(NamedTuple):
    row: int
    at: int
    setting: Setting
    cell: Cell

    @property
    def is_number(self) -> bool:
        return self.setting.kind in (SettingKind.NUMBER, SettingKind.NUMBER_OR_AUTO)


def setting_named(text: str) -> Setting | None:
    key = heading_key(text)
    return next((each for each in SETTINGS.values() if key in (heading_key(each.name), heading_key(each.label))), None)


def advice_for_unknown(text: str) -> str:
    close = nearest(text, SETTINGS)
    return f"Did you mean {close}?" if close else f"The settings are: {', '.join(SETTINGS)}."


def setting_value(setting: Setting, cell: Cell, decimal_mark: str | None) -> SettingValue:
    """Raises `NumberError`, for a wrong word as for a wrong number."""
    if isinstance(cell, Fault):
        raise NumberError(cell.cause, cell.remedy)
    text = text_of(cell)
    if setting.kind is SettingKind.TEXT:
        return unguarded(text)
    if setting.kind is SettingKind.NUMBER_OR_AUTO and heading_key(text) == AUTO:
        return None
    if setting.kind in (SettingKind.NUMBER, SettingKind.NUMBER_OR_AUTO):
        return number_in(cell, decimal_mark, allow_percent=setting.name in _SHARES)
    words: dict[str, SettingValue] = {heading_key(choice): choice for choice in setting.choices} or dict(_YES_OR_NO)
    if heading_key(text) not in words:
        raise NumberError(
            f"“{text}” is not a choice for {setting.name}.", f"Use {' or '.join(setting.choices or ('yes', 'no'))}."
        )
    return words[heading_key(text)]


def setting_cells(settings: Settings) -> Iterator[tuple[str, str | float]]:
    for name, setting in SETTINGS.items():
        value = getattr(settings, name)
        if setting.kind is SettingKind.YES_NO:
            yield name, "yes" if value else "no"
        else:
            yield name, AUTO if value is None else str(value) if isinstance(value, str) else float(value)


def setting_records(findings: Findings, layout: SheetLayout) -> list[SettingRecord]:
    name_at, value_at = layout.columns(Holds.KEY)[SETTING], layout.columns(Holds.VALUE)[VALUE]
    records = []
    for row in data_rows(findings, layout):
        name, cell = text_of(findings.sheet.cell(row, name_at)), findings.sheet.cell(row, value_at)
        if not name:
            findings.error("The value has no setting.", "Name the setting, or delete the row.", row, name_at, SETTING)
        elif (setting := setting_named(name)) is None:
            findings.warn(f"The setting “{name}” is unknown and was left out.", advice_for_unknown(name), row, name_at)
        elif cell != "":
            records.append(SettingRecord(row, value_at, setting, cell))
    return records


def settings_of(
    findings: Findings, records: list[SettingRecord], decimal_mark: str | None
) -> dict[str, tuple[SettingValue, int]]:
    """Each setting that is given, with its row counted from 1."""
    given: dict[str, tuple[SettingValue, int]] = {}
    for row, at, setting, cell in records:
        try:
            value = setting_value(setting, cell, decimal_mark)
        except NumberError as error:
            report_number(findings, error, row, at, setting.name)
            continue
        earlier, earlier_row = given.setdefault(setting.name, (value, row + 1))
        if earlier != value:
            cause = f"Duplicate rows disagree: row {earlier_row} and row {row + 1} both set {setting.name}."
            findings.error(cause, "Remove one of them.", row, at, setting.name)
    return given
