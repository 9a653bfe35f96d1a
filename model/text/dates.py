"""The dates that a name may stand for, so that Jan-25 still matches after a spreadsheet has made a date of it."""

import re
from datetime import date, timedelta
from typing import NamedTuple

from model.text.names import name_key

# A language has the same place in each.
MONTH_NAMES = (
    "january januar janvier enero gennaio januari janeiro jänner",
    "february februar février febrero febbraio februari fevereiro fevrier",
    "march märz mars marzo marzo maart março mrz mrt maerz",
    "april april avril abril aprile april abril",
    "may mai mai mayo maggio mei maio",
    "june juni juin junio giugno juni junho",
    "july juli juillet julio luglio juli julho",
    "august august août agosto agosto augustus agosto aout",
    "september september septembre septiembre settembre september setembro",
    "october oktober octobre octubre ottobre oktober outubro",
    "november november novembre noviembre novembre november novembro",
    "december dezember décembre diciembre dicembre december dezembro decembre",
)
_MIDNIGHT = re.compile(r"[ t](?:0?0:00(?::00)?|12:00(?::00)? am)$")
_WEEK_OF = re.compile(r"^(?:w/?[ce]|week (?:of|commencing|starting|ending))\b[ .:]*")
_SERIAL_ZERO = date(1899, 12, 30)
_SERIALS = range(30_000, 80_000)


class PartialDate(NamedTuple):
    year: int | None
    month: int
    day: int
    """1 for a whole month, as spreadsheets store it."""

    def agrees_with(self, other: "PartialDate") -> bool:
        return self[1:] == other[1:] and (None in (self.year, other.year) or self.year == other.year)


def dates_in(text: str, month_first: bool | None = None) -> set[PartialDate]:
    """Every way to read the text as a date. `month_first` settles 01/02/2027."""
    text = _WEEK_OF.sub("", _MIDNIGHT.sub("", name_key(text)))
    if re.fullmatch("[0-9]{5}", text) and int(text) in _SERIALS:
        day = _SERIAL_ZERO + timedelta(days=int(text))
        return {PartialDate(day.year, day.month, day.day)}
    parts = re.findall(r"[0-9]+|[^\W\d_]+", text)
    orders = {2: ("ym", "my", "md", "dm"), 3: ("dmy", "mdy") if parts and len(parts[0]) < 4 else ("ymd", "mdy")}
    if month_first is not None and len(parts) == 3 and len(parts[0]) < 3 and parts[1].isdecimal():
        orders[3] = ("mdy",) if month_first else ("dmy",)
    readings = (_reading(dict(zip(order, parts, strict=True))) for order in orders.get(len(parts), ()))
    return {reading for reading in readings if reading}


def months_in(text: str) -> set[tuple[int | None, int]]:
    """Every year, if it tells one, and month that the text may name or lie in: February, 001.2027, 31 Jan 2027."""
    key = name_key(text)
    parts = re.findall(r"[0-9]+|[^\W\d_]+", key)
    if len(parts) == 1 and not parts[0].isdecimal():
        return {(None, month)} if (month := month_number(parts[0])) else set()
    # As business programs write a period: 001.2027, 2027/001, 202701.
    key = re.sub(r"^0([01][0-9][./-]20[0-9]{2})$", r"\1", key)
    key = re.sub(r"^(20[0-9]{2})[./-]?0?([01][0-9])$", r"\1-\2", key)
    # 12.50 is a number, not December 2050.
    if re.fullmatch(r"[-+]?[0-9]{1,3}[.,][0-9]{1,3}%?", key):
        return set()
    return {(day.year, day.month) for day in dates_in(key) if day.year and 1990 <= day.year < 2100}


def _reading(parts: dict[str, str]) -> PartialDate | None:
    year, month, day = parts.get("y"), month_number(parts["m"]), parts.get("d", "1")
    if not month or not re.fullmatch("[0-9]{1,2}", day) or not 1 <= int(day) <= 31:
        return None
    if year is None:
        return PartialDate(None, month, int(day))
    if not re.fullmatch("[0-9]{2}|[0-9]{4}", year):
        return None
    return PartialDate(int(year) + (2000 if len(year) == 2 else 0), month, int(day))


def month_number(text: str) -> int | None:
    if re.fullmatch("[0-9]{1,2}", text):
        return int(text) if 1 <= int(text) <= 12 else None
    months = [n for n, names in enumerate(MONTH_NAMES, start=1) if any(name.startswith(text) for name in names.split())]
    return months[0] if len(text) >= 3 and len(months) == 1 else None
