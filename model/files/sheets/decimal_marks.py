"""Decides whether 1,000 is a thousand or one, from the other numbers of its file and of the files beside it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from model.case.problems import Problem
from model.files.sheets.cells import Cell, Sheet
from model.text.numbers import COMMA, POINT, decimal_mark_shown, is_ambiguous

# Spreadsheets separate by semicolons where the comma is the decimal mark.
_USUAL_MARK: dict[str | None, str] = {",": POINT, ";": COMMA}


@dataclass(frozen=True, kw_only=True)
class DecimalMarkNeeded(Problem):
    """Only the planner can say which decimal mark was meant."""

    text: str


@dataclass(frozen=True)
class _Evidence:
    separator: str | None
    shown: frozenset[str]
    """The decimal marks that its numbers prove."""
    has_open_comma: bool


def decimal_marks(numbers: Mapping[Sheet, Iterable[Cell]], answer: str | None = None) -> dict[Sheet, str | None]:
    """The decimal mark of each sheet, given the cells of it that should hold numbers. None where nothing decides it."""
    separators = {sheet.separator for sheet in numbers if sheet.separator}
    # A file of one column shows no separator of its own.
    shared = next(iter(separators)) if len(separators) == 1 else None
    evidence = {
        sheet: _evidence(shared if sheet.separator == "" else sheet.separator, cells)
        for sheet, cells in numbers.items()
    }
    return {sheet: _decided(own, list(evidence.values()), answer) for sheet, own in evidence.items()}


def _evidence(separator: str | None, cells: Iterable[Cell]) -> _Evidence:
    texts = {cell for cell in cells if isinstance(cell, str)}
    shown = frozenset(filter(None, map(decimal_mark_shown, texts)))
    return _Evidence(separator, shown, any(is_ambiguous(text) for text in texts if COMMA in text))


def _decided(own: _Evidence, files: list[_Evidence], answer: str | None) -> str | None:
    if own.shown:
        return next(iter(own.shown)) if len(own.shown) == 1 else answer
    usual = _USUAL_MARK.get(own.separator)
    saved_alike = {mark for file in files if file.separator == own.separator for mark in file.shown}
    if len(saved_alike) == 1:
        return saved_alike.pop()
    # A file with another separator came from another program, so it cannot outweigh this file's own separator.
    anywhere = {mark for file in files for mark in file.shown}
    if len(anywhere) == 1 and usual in (None, *anywhere):
        return anywhere.pop()
    if usual == POINT and not own.has_open_comma:
        # As programs write. An answer overrules this only if no other kind of file can have prompted it.
        return answer if answer and all(file.separator == own.separator for file in files) else POINT
    return answer
