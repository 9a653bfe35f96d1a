"""The dates that a name may stand for, so that Jan-25 still matches after a spreadsheet has made a date of it."""

import re
from datetime import date, timedelta
from typing import NamedTuple

from model.files.sheets.cells import Cell, text_of
from model.text.names import name_key

_MONTHS = (
    "january januar janvier enero gennaio januari janeiro",
    "february februar février febrero febbraio februari fevereiro",
    "march märz mrz mars marzo maart mrt março",
    "april avril abril aprile",
    "may mai mayo maggio mei maio",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august août agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember décembre diciembre dicembre dezembro",
)
_MIDNIGHT = re.compile(r"[ t](?:0?0:00(?::00)?|12:00(?::00)? am)$")
_SERIAL_ZERO = date(1899, 12, 30)
_SERIALS = range(30_000, 80_000)


class PartialDate(NamedTuple):
    year: int | None
    month: int
    day: int
    """1 for a whole month, as spreadsheets store it."""

    def agrees_with(self, other: "PartialDate") -> bool:
        return self[1:] == other[1:] and (None in (self.year, other.year) or self.year == other.year)


def dates_in(cell: Cell) -> set[PartialDate]:
    """Every way to read the cell as a date."""
    text = _MIDNIGHT.sub("", name_key(text_of(cell)))
    if re.fullmatch("[0-9]{5}", text) and int(text) in _SERIALS:
        day = _SERIAL_ZERO + timedelta(days=int(text))
        return {PartialDate(day.year, day.month, day.day)}
    parts = re.findall(r"[0-9]+|[^\W\d_]+", text)
    orders = {2: ("ym", "my", "md", "dm"), 3: ("dmy", "mdy") if parts and len(parts[0]) < 4 else ("ymd", "mdy")}
    readings = (_reading(dict(zip(order, parts, strict=True))) for order in orders.get(len(parts), ()))
    return {reading for reading in readings if reading}


def _reading(parts: dict[str, str]) -> PartialDate | None:
    year, month, day = parts.get("y"), _month(parts["m"]), parts.get("d", "1")
    if not month or not re.fullmatch("[0-9]{1,2}", day) or not 1 <= int(day) <= 31:
        return None
    if year is None:
        return PartialDate(None, month, int(day))
    if not re.fullmatch("[0-9]{2}|[0-9]{4}", year):
        return None
    return PartialDate(int(year) + (2000 if len(year) == 2 else 0), month, int(day))


def _month(text: str) -> int | None:
    if re.fullmatch("[0-9]{1,2}", text):
        return int(text) if 1 <= int(text) <= 12 else None
    months = [n for n, names in enumerate(_MONTHS, start=1) if any(name.startswith(text) for name in names.split())]
    return months[0] if len(text) >= 3 and len(months) == 1 else None
