"""Finds which name of a list a cell means."""

import re
from collections.abc import Mapping, Sequence
from datetime import date
from functools import cached_property

from model.case.dimensions import Dimension
from model.case.resolution import ALL
from model.files.sheets.cells import Cell, Fault, text_of
from model.text.dates import PartialDate, dates_in, months_in
from model.text.names import name_key, nearest, unguarded
from model.text.numbers import COMMA, POINT, NumberError, parse_number
from model.text.periods import Span, place_of, span_of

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


def mentions_total(text: str) -> bool:
    """Whether this may label a total, as “Total 2026” does and the toothpaste “Colgate Total” does not."""
    return is_total(text) or bool(_SUBTOTAL.fullmatch(name_key(text)))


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

    def spelled(self, text: str) -> str | None:
        """The name that is written like this."""
        name = self._by_key.get(name_key(text))
        return None if name == ALL else name

    def mentioned_in(self, text: str) -> list[str]:
        """The names that stand in the text as whole words, the longest first."""
        key = name_key(text)
        edges = sorted({edge for word in re.finditer(r"[^\W_]+|\S", key[:200]) for edge in word.span()})
        parts = (key[start:end] for start in edges for end in edges if end > start)
        return sorted(
            {self._by_key[part] for part in parts if part in self._by_key} - {ALL}, key=lambda n: (-len(n), n)
        )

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
            meant = dates_in(text_of(cell))
            same_day = (name for name, dates in self._dates if any(a.agrees_with(b) for a in meant for b in dates))
            return tuple(same_day) or self._in_same_period(text_of(cell))
        return ()

    def _in_same_period(self, text: str) -> tuple[str, ...]:
        if self._span is Span.MONTH and (months := months_in(text)):
            meant = months
        elif (place := place_of(text)) and place.span is self._span and place.span is not Span.MONTH:
            meant = {(place.year, place.number)}
        else:
            return ()
        return tuple(
            name
            for name, places in self._places
            if any(a[1] == b[1] and (a[0] == b[0] or None in (a[0], b[0])) for a in meant for b in places)
        )

    @cached_property
    def _span(self) -> Span | None:
        return span_of(self.names) if self.dimension is Dimension.PERIOD else None

    @cached_property
    def _places(self) -> list[tuple[str, set[tuple[int | None, int]]]]:
        """M1 is the plan's first month and need not be January, so it matches no date."""
        if self._span is Span.MONTH:
            return [(name, months_in(name)) for name in self.names]
        return [(name, {(place.year, place.number)}) for name in self.names if (place := place_of(name))]

    @cached_property
    def _dates(self) -> list[tuple[str, set[PartialDate]]]:
        return [(name, dates) for name in self.names if (dates := dates_in(name))]


Indexes = Mapping[Dimension, NameIndex]


def _spells(name: str, number: float) -> bool:
    try:
        return number in (parse_number(name, POINT), parse_number(name, COMMA))
    except NumberError:
        return False
