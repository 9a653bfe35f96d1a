"""What a planner decides about: a column, all the periods of a row together, or one line of a list of assumptions."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date

from model.case.dimensions import Dimension
from model.files.importing.guided.blocks import SheetBlock
from model.files.importing.guided.vocabulary import sense_of
from model.files.sheets.cells import Cell, column_letters, is_number, text_of
from model.files.tables.layout import is_year, key_named
from model.text.list_words import words_of
from model.text.names import heading_key
from model.text.periods import is_period, place_of

PERIODS_ACROSS = "Periods across"
_MEASURE_HEADINGS = {"measure", "parameter", "assumption", "keyfigure", "setting", "kennzahl", "annahme", "parametre"}
_UNIT_HEADINGS = {"unit", "units", "uom", "einheit", "unite", "unidad", "unita"}
_FIGURE_MEANINGS = frozenset(
    [
        "forecast",
        "sales",
        "price",
        "cost",
        "time",
        "hourly",
        "heads",
        "wage",
        "overtime",
        "hire",
        "fire",
        "stock",
        "safety",
        "cover",
        "holding",
        "capacity",
        "batch",
        "setup",
        "elasticity",
        "probability",
        "currency",
        "rival",
        "outlook",
    ]
)
_STATEMENT = re.compile(r"([-+±]?[$£€]?\s?[0-9](?:[0-9.,]*[0-9])?\s?%?)\s*([^\W\d_][^0-9]*|/[^0-9]+)")
_MOST_MEASURES = 80


@dataclass(frozen=True, eq=False)
class Field:
    heading: str
    """Different from the others of its table, and the same next month."""
    label: str
    """The words that say what it holds."""
    columns: tuple[int, ...]
    rows: Sequence[int]
    periods: tuple[Cell, ...] = ()
    """The heading of each column, if they are periods."""
    is_line: bool = False
    """Whether it is the rows of one label, rather than whole columns."""

    def cells(self, block: SheetBlock, most: int | None = None) -> list[Cell]:
        cells = (self.cell(block, row, at) for row in self.rows[:most] for at in self.columns)
        return [cell for cell in cells if cell != ""]

    def cell(self, block: SheetBlock, row: int, at: int) -> Cell:
        """Of “20% of unit cost a year”, the figure: the words are part of the heading."""
        cell = block.sheet.cell(row, at)
        return _statement(cell)[0] if self.is_line else cell


def fields_of(block: SheetBlock) -> list[Field]:
    periods = _period_columns(block)
    fields = [Field("", _label(block, at), (at,), block.rows) for at in block.headings if at not in periods]
    for label in dict.fromkeys(label for label, _ in periods.values()):
        own = {at: period for at, (each, period) in periods.items() if each == label}
        fields.append(Field("", label, tuple(own), block.rows, tuple(own.values())))
    fields.sort(key=lambda field: field.columns[0])
    if measure := next((field for field in fields if _holds_measures(block, field)), None):
        fields = list(_by_measure(block, fields, measure))
    return _headed(fields)


def _label(block: SheetBlock, at: int) -> str:
    """An upper heading qualifies figures. Over a column of names it only groups."""
    heading = text_of(block.headings[at])
    return heading if key_named(heading) else f"{block.uppers.get(at, '')} {heading}".strip()


def _period_columns(block: SheetBlock) -> dict[int, tuple[str, Cell]]:
    """Each column that is headed by a period, with the rest of its heading. Quarters among months are subtotals."""
    found: dict[int, tuple[str, Cell]] = {}
    numbers = [heading for heading in block.headings.values() if is_number(heading) and not is_year(heading)]
    for at, heading in block.headings.items():
        upper, text = block.uppers.get(at, ""), text_of(heading)
        upper = "" if is_year(upper) or key_named(upper) is Dimension.PERIOD else upper
        if isinstance(heading, date) or is_period(text) or (len(numbers) > 2 and heading in numbers):
            found[at] = upper, heading
        elif is_period(upper):
            found[at] = text, upper
        elif split := _label_and_period(text):
            found[at] = f"{upper} {split[0]}".strip(), split[1]
    spans = {at: place.span if (place := place_of(text_of(period))) else None for at, (_, period) in found.items()}
    usual = Counter(spans.values()).most_common(1)
    found = {at: each for at, each in found.items() if spans[at] in (usual[0][0], None)}
    sizes = Counter(label for label, _ in found.values())
    return {at: each for at, each in found.items() if sizes[each[0]] > 1 or not each[0]}


def _label_and_period(text: str) -> tuple[str, str] | None:
    words = text.split()
    for count in (2, 1) if 1 < len(words) < 6 else ():
        for label, period in ((words[:-count], words[-count:]), (words[count:], words[:count])):
            if label and place_of(" ".join(period)) and not sense_of(" ".join(label)).unknown:
                return " ".join(label), " ".join(period)
    return None


def _holds_measures(block: SheetBlock, field: Field) -> bool:
    """Whether the column says which figure each row gives."""
    labels = set(map(text_of, field.cells(block))) if not field.periods else set()
    if not 0 < len(labels) <= _MOST_MEASURES or field.columns[0] == max(block.headings) or any(map(is_number, labels)):
        return False
    if key_named(field.label) not in (None, Dimension.PRODUCT, Dimension.INPUT):
        return False
    senses = [sense_of(label) for label in labels]
    known = [sense for sense in senses if sense.meanings & _FIGURE_MEANINGS and not sense.unknown]
    is_headed = "".join(words_of(field.label)).removesuffix("s") in _MEASURE_HEADINGS
    are_scenarios = all("outlook" in sense.meanings for sense in senses) and len(block.headings) > 2
    return is_headed or (
        len(known) >= 0.4 * len(labels) and not are_scenarios and "note" not in sense_of(field.label).meanings
    )


def _by_measure(block: SheetBlock, fields: list[Field], measure: Field) -> Iterator[Field]:
    at = measure.columns[0]
    later = [field for field in fields if field.columns[0] > at]
    unit = next(
        (
            field
            for field in later
            if "".join(words_of(field.label)) in _UNIT_HEADINGS and not _has_figures(block, field)
        ),
        None,
    )
    values = [field for field in later if field is not unit and _has_figures(block, field)] or later[:1]
    yield from (field for field in fields if field not in (measure, unit, *values))
    for field in values:
        rows: dict[str, list[int]] = {}
        for row in block.rows:
            cells = [block.sheet.cell(row, each) for each in field.columns]
            if any(cell != "" for cell in cells):
                units = _statement(cells[0])[1], text_of(block.sheet.cell(row, unit.columns[0])) if unit else ""
                words = text_of(block.sheet.cell(row, at)).rstrip(": "), *(f"({each})" for each in units if each)
                rows.setdefault(" ".join(words), []).append(row)
        column = "" if len(values) == 1 and sense_of(field.label).meanings <= {"value"} else field.label
        for label, own in rows.items():
            yield replace(field, label=f"{label}, {column}".strip(", "), rows=own, is_line=True)


def _has_figures(block: SheetBlock, field: Field) -> bool:
    cells = field.cells(block, _MOST_MEASURES)
    return "note" not in sense_of(field.label).meanings and any(is_number(_statement(cell)[0]) for cell in cells)


def _statement(cell: Cell) -> tuple[Cell, str]:
    found = _STATEMENT.fullmatch(cell) if isinstance(cell, str) and not is_number(cell) else None
    return (
        (found[1].strip(), found[2])
        if found and len(sense_of(found[2]).unknown) < len(words_of(found[2]))
        else (cell, "")
    )


def _headed(fields: list[Field]) -> list[Field]:
    def written(field: Field) -> str:
        return " ".join(field.label.split()) or (PERIODS_ACROSS if field.periods else "")

    repeats: Mapping[str, int] = Counter(heading_key(written(field)) for field in fields)
    return [
        replace(
            field,
            heading=text
            if text and repeats[heading_key(text)] == 1
            else f"{text or 'Column'} ({column_letters(field.columns[0])})",
        )
        for field in fields
        for text in [written(field)]
    ]
