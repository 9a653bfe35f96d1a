"""What the names of periods say: their order, their length, and which comes next."""

import calendar
import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date, timedelta
from enum import Enum
from itertools import pairwise
from typing import NamedTuple

from model.text.dates import MONTH_NAMES, dates_in, month_number, months_in
from model.text.names import name_key

WEEKS_A_YEAR = 365 / 7
_MARKS = {
    "week": "week|wk|w|cw|kw|woche|semaine|semana|settimana|sem",
    "quarter": "quarter|qtr|q|quartal|trimestre|kwartaal",
    "month": "month|monat|mois|mes|mese|maand|m",
}
_NUMBERED = re.compile(r"(?:period[eo]?|p|t|s)[ ._-]?[0-9]{1,3}")
_ENGLISH = tuple(names.split()[0] for names in MONTH_NAMES)


class Span(Enum):
    """The value is how many make a year."""

    WEEK = 52
    MONTH = 12
    QUARTER = 4

    @property
    def weeks(self) -> float:
        return 1 if self is Span.WEEK else WEEKS_A_YEAR / self.value


class Place(NamedTuple):
    """Where a name stands in the calendar."""

    span: Span
    year: int | None
    number: int


def place_of(name: str) -> Place | None:
    """For a name such as Jan, 2027-03, Q1 2027 or KW 5. None for a day, and for what can be read two ways."""
    text = name_key(name)
    for span in Span:
        mark = rf"(?:{_MARKS[span.name.lower()]})[ ._-]?(?P<number>[0-9]{{1,3}})"
        for pattern in (rf"(?P<year>[0-9]{{4}})[ ./-]*{mark}", rf"{mark}(?:[ ./'-]+(?P<year>[0-9]{{4}}|[0-9]{{2}}))?"):
            if found := re.fullmatch(pattern, text):
                return Place(span, 2000 + int(found["year"]) % 100 if found["year"] else None, int(found["number"]))
    months = months_in(text) if len(re.findall(r"[0-9]+|[^\W\d_]+", text)) < 3 and not _is_serial(text) else set()
    return Place(Span.MONTH, *months.pop()) if len(months) == 1 else None


def is_period(name: str) -> bool:
    """Whether the name is of a kind that only periods have."""
    is_day = not _is_serial(name) and any(day.year for day in dates_in(name)) and len(name) > 5
    return is_day or place_of(name) is not None or bool(_NUMBERED.fullmatch(name_key(name)))


def month_name(year: int, month: int) -> str:
    return f"{_ENGLISH[month - 1][:3].title()} {year}"


def in_date_order(names: Sequence[str]) -> list[str]:
    """Sorted if they all tell their date, and otherwise as they are. Nov, Dec, Jan is in order."""
    places = [place for name in names if (place := place_of(name))]
    if len(names) > 1 and len(places) == len(names) and len({place.span for place in places}) == 1:
        if all(place.year for place in places):
            return [name for _, name in sorted(zip([place[1:] for place in places], names, strict=True))]
        if not any(place.year for place in places):
            return _round_the_year(names, places)
    readings = _days(names)
    if not readings or any(days == sorted(days) for days in readings):
        return list(names)
    return [name for _, name in sorted(zip(readings[0], names, strict=True))]


def span_of(names: Sequence[str]) -> Span | None:
    """How long the periods are, if their names tell."""
    spans = {place.span if (place := place_of(name)) else None for name in names}
    if len(spans) == 1 and None not in spans:
        return spans.pop()
    for days in _days(names):
        steps = [(later - earlier).days for earlier, later in pairwise(sorted(days))]
        for span in Span:
            if steps and all(abs(step - 7 * span.weeks) <= 0.7 * span.weeks for step in steps):
                return span
    return None


def following(names: Sequence[str], like: str) -> str | None:
    """The period after `like`, written the same way, where counting on would not give it."""
    if (place := place_of(like)) is None:
        return _following_day(names, like)
    weeks = date(place.year, 12, 28).isocalendar().week if place.year else place.span.value
    is_last = place.number >= (weeks if place.span is Span.WEEK else place.span.value)
    wanted = Place(place.span, place.year and place.year + is_last, 1 if is_last else place.number + 1)
    parts = re.split(r"([0-9]+|[^\W\d_]+)", like)
    if place.year is None and not month_number(name_key(like).rstrip(".")):
        return None
    candidates = [""]
    for part in parts:
        candidates = [start + each for start in candidates for each in _successors(part, wanted, names)]
    return next((name for name in candidates if place_of(name) == wanted), None)


def _successors(part: str, wanted: Place, names: Sequence[str]) -> list[str]:
    if part.isdecimal():
        is_padded = any(re.search(r"(?<![0-9])0[0-9]", name) for name in names) or int(part) >= 10
        number = f"{wanted.number:0{len(part) if is_padded else 1}}"
        return [str(wanted.year)[-len(part) :], number] if wanted.year and len(part) > 1 else [number]
    if not month_number(name_key(part)):
        return [part]
    words = [word for name in names for word in re.findall(r"[^\W\d_]{3,}", name_key(name))]
    languages = list(zip(*(each.split() for each in MONTH_NAMES), strict=False))
    spoken = max(languages, key=lambda months: sum(any(m.startswith(word) for m in months) for word in words))
    is_short = any(word not in spoken for word in words)
    word = spoken[wanted.number - 1]
    word = word[:3] if is_short and month_number(word[:3]) else word
    return [word.upper() if part.isupper() else word.title() if part.istitle() else word]


def _following_day(names: Sequence[str], like: str) -> str | None:
    for form in ("%Y-%m-%d", "%d.%m.%Y", "%d/%m/%Y", "%m/%d/%Y"):
        for days in _days(names):
            if (span := span_of(names)) and (day := next((d for d in days if d.strftime(form) == like), None)):
                if span is Span.WEEK:
                    return (day + timedelta(weeks=1)).strftime(form)
                year, month = divmod(12 * day.year + day.month - 1 + 12 // span.value, 12)
                last, was_last = calendar.monthrange(year, month + 1)[1], (day + timedelta(days=1)).day == 1
                return date(year, month + 1, last if was_last else min(day.day, last)).strftime(form)
    return None


def _round_the_year(names: Sequence[str], places: list[Place]) -> list[str]:
    numbers = [place.number for place in places]
    length = max(places[0].span.value, *numbers)
    if len(set(numbers)) < len(numbers) or sum((b - a) % length for a, b in pairwise(numbers)) < length:
        return list(names)
    # The plan begins after the longest gap; with no gap, in January.
    first = max(sorted(numbers), key=lambda n: min((n - other) % length or length for other in numbers))
    return [name for _, name in sorted(zip([(n - first) % length for n in numbers], names, strict=True))]


def _days(names: Sequence[str]) -> list[list[date]]:
    """The names as days, once with the day before the month and once after, where each reads them all."""
    readings = []
    for month_first in (False, True):
        with suppress(ValueError):
            found = [dates_in(name, month_first) for name in names if not place_of(name)]
            days = [date(*day) for each in found for day in each if len(each) == 1 and day.year]  # type: ignore[arg-type]
            if len(days) == len(names) > 1:
                readings.append(days)
    return readings


def _is_serial(text: str) -> bool:
    return len(text) == 5 and text.isdecimal()
