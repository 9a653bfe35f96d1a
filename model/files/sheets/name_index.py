"""Finds which name of a list a cell means."""

import re
from collections.abc import Sequence
from datetime import date
from functools import cached_property

from model.case.dimensions import Dimension
from model.case.resolution import ALL
from model.files.sheets.cells import Cell, Fault, text_of
from model.files.sheets.dates import PartialDate, dates_in
from model.text.names import name_key, nearest, unguarded
from model.text.numbers import COMMA, POINT, NumberError, parse_number

_TOTAL_WORDS = name_key(
    "total|totals|subtotal|sum|summe|gesamt|gesamtergebnis|ergebnis|totaal|totale|totalt|somme|suma|soma|summa|razem|"
    "toplam|итого|всего|جمع|مجموع|المجموع|الإجمالي|合计|总计|合計|합계"
)
_TOTAL = re.compile(rf"(?:(?:grand|sub|genel)[ -])?(?:{_TOTAL_WORDS})(?: (?:général|general|geral|کل))?:?")
_SUBTOTAL = re.compile(rf"(?:{_TOTAL_WORDS}):? (?:for |of )?(.+)|(.+) (?:{_TOTAL_WORDS}):?")
_MOST_SUGGESTIONS = 100


def is_total(text: str) -> bool:
    """Whether this is how a row of totals is labelled."""
    return bool(_TOTAL.fullmatch(name_key(text)))


class NameIndex:
    def __init__(self, dimension: Dimension, names: Sequence[str]) -> None:
        self.dimension = dimension
        self.names = tuple(names)
        self._by_key = {name_key(name): name for name in (*names, ALL)}
        self._found: dict[Cell, tuple[str, ...]] = {name: (name,) for name in names if name == unguarded(name)}
        self._nearest: dict[str, str | None] = {}

    def matches(self, cell: Cell) -> tuple[str, ...]:
        """The name, or `ALL`, that the cell means. None if it is unknown, and several if it is an ambiguous date."""
        if cell not in self._found:
            self._found[cell] = self._search(cell)
        return self._found[cell]

    def nearest(self, text: str) -> str | None:
        # Comparing spellings is slow, and whoever has hundreds of unknown names has the wrong file.
        if text not in self._nearest and len(self._nearest) < _MOST_SUGGESTIONS:
            self._nearest[text] = nearest(text, self.names)
        return self._nearest.get(text)

    def labels_total(self, text: str) -> bool:
        """Whether this labels a total: of everything, or of one name as in “Berlin Total”."""
        return is_total(text) or self.is_subtotal(text)

    def is_subtotal(self, text: str) -> bool:
        found = _SUBTOTAL.fullmatch(name_key(text))
        return found is not None and (found[1] or found[2]) in self._by_key

    def _search(self, cell: Cell) -> tuple[str, ...]:
        if cell == "" or isinstance(cell, Fault):
            return ()
        if (key := name_key(unguarded(text_of(cell)))) in self._by_key:
            return (self._by_key[key],)
        # A spreadsheet stores 001 and 1E3 as numbers unless it is told not to.
        if isinstance(cell, float) and (spelled := tuple(name for name in self.names if _spells(name, cell))):
            return spelled
        if self.dimension is Dimension.PERIOD or isinstance(cell, date):
            meant = dates_in(cell)
            return tuple(name for name, dates in self._dates if any(a.agrees_with(b) for a in meant for b in dates))
        return ()

    @cached_property
    def _dates(self) -> list[tuple[str, set[PartialDate]]]:
        return [(name, dates) for name in self.names if (dates := dates_in(name))]


def _spells(name: str, number: float) -> bool:
    try:
        return number in (parse_number(name, POINT), parse_number(name, COMMA))
    except NumberError:
        return False
