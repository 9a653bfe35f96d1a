"""Names that stand above the headings: a pivot table's filter, an upper row of headings, or the sheet's own name."""

import re
from collections.abc import Iterator, Mapping

from model.case.dimensions import Dimension
from model.case.resolution import ALL
from model.case.schema import TABLES
from model.files.sheets.cells import Cell, Sheet, text_of
from model.files.sheets.findings import Findings
from model.files.sheets.name_index import Indexes, NameIndex, is_total
from model.files.tables.layout import Holds, SheetLayout, heading_at, key_named, table_named
from model.text.names import name_key

Scopes = dict[int, dict[Dimension, str]]
"""For each column of figures, the names that they are for."""

_PRINTED_ON = ("date", "datum", "fecha", "data")
_YEARS = r"(?:fy ?)?20[0-9]{2}(?:[-/]20[0-9]{2})?"
_EVERYTHING = re.compile(r"\(?(?:\*|all|alle|tous|todas|todos|tutto)\)?")


def filters_in(sheet: Sheet, row: int) -> Iterator[tuple[Dimension, Cell, int]]:
    """Each list that a row above the headings labels, with the name beside it and its column: plant | North."""
    cells = [(at, cell) for at in range(len(sheet.rows[row])) if (cell := heading_at(sheet, row, at)) != ""]
    for n, (at, cell) in enumerate(cells):
        label, *name = re.split(r"\s*[:=]\s*", text_of(cell), maxsplit=1)
        # A date beside its label is the day on which the list was printed.
        if (key := key_named(label)) and name_key(label) not in _PRINTED_ON:
            for place, given in [(at, name[0])] if any(name) else cells[n + 1 : n + 2]:
                text = name_key(text_of(given))
                is_name = not key_named(text.partition(":")[0]) and not _EVERYTHING.fullmatch(text)
                if is_name and not (key is Dimension.PERIOD and re.fullmatch(_YEARS, text)):
                    yield key, given, place


def names_above(findings: Findings, layout: SheetLayout, indexes: Indexes) -> Scopes | None:
    """None after an error."""
    sheet, figures = findings.sheet, layout.figure_columns
    given = {*layout.columns(Holds.KEY), layout.across}
    missing = {key: indexes[key] for key in TABLES[findings.table].keys if key not in given and indexes[key].names}
    scopes: Scopes = {at: {} for at in figures}
    for row in range(layout.header_row if figures else 0):
        named = _upper_headings(sheet, row, figures, missing) or list(filters_in(sheet, row))
        for key in dict.fromkeys(key for key, _, _ in named if key in missing):
            cells = {at: cell for each, cell, at in named if each is key}
            if not any(map(missing[key].matches, cells.values())) and not _is_headed(sheet, row, key):
                cause = f"“{text_of(next(iter(cells.values())))}” is not in {key.list_name}, and was taken for a title."
                findings.warn(cause, f"The figures were read as those of all {key.list_name}.", row)
            elif not _spread(findings, row, cells, missing[key], scopes):
                return None
        if not named:
            _warn_of_titles(findings, row, missing)
    for key, index in missing.items():
        is_open = figures and key not in scopes[figures[0]] and len(index.names) > 1 and not table_named(sheet.name)
        if is_open and (name := index.spelled(sheet.name)):
            cause = f"The figures were read as those of {name}, after which the sheet is named."
            findings.warn(cause, f"If they are not, add a column {key}.", None)
            scopes = {at: names | {key: name} for at, names in scopes.items()}
    return scopes


def _is_headed(sheet: Sheet, row: int, key: Dimension) -> bool:
    """By the table's own word for the list. Under another, such as Team, a title may name anything."""
    return key is not Dimension.PERIOD and key in map(name_key, map(text_of, sheet.rows[row]))


def _upper_headings(
    sheet: Sheet, row: int, figures: list[int], missing: Mapping[Dimension, NameIndex]
) -> list[tuple[Dimension, Cell, int]]:
    """A row of nothing but names of one list, and perhaps the labels of lists."""
    cells = {at: cell for at in range(len(sheet.rows[row])) if (cell := heading_at(sheet, row, at)) != ""}
    cells = {at: cell for at, cell in cells.items() if not key_named(text_of(cell)) and not is_total(text_of(cell))}
    if len(over := {at: cell for at, cell in cells.items() if at >= figures[0]}) > 1:
        cells = over
    for key, index in missing.items():
        # One date above a table is more often the day on which it was printed.
        known = [index.matches(cell) if len(cells) > 1 else index.spelled(text_of(cell)) for cell in cells.values()]
        if any(known) and (all(known) or cells is over):
            return [(key, cell, at) for at, cell in cells.items()]
    return []


def _spread(findings: Findings, row: int, cells: Mapping[int, Cell], index: NameIndex, scopes: Scopes) -> bool:
    """Each name holds from its column to the next name; a single one holds for all columns."""
    key = index.dimension
    for at, cell in cells.items():
        if len(index.matches(cell)) != 1:
            cause = f"The figures are for the {key.base} “{text_of(cell)}”, which is not one name in {key.list_name}."
            findings.error(cause, f"Correct it, or give the table a column {key}.", row, at)
            return False
    for at, names in scopes.items():
        start = max((each for each in cells if each <= at), default=min(cells) if len(cells) == 1 else None)
        name = None if start is None else index.matches(cells[start])[0]
        merged = {column for (_, column), origin in findings.sheet.merged.items() if origin == (row, start)}
        is_outside = bool(merged & scopes.keys()) and at not in (start, *merged)
        if name is None or is_outside or names.setdefault(key, name) != name:
            cause = f"It is not clear which {key.base} above the headings these figures are for."
            findings.error(cause, f"Name one above every column of figures, or {ALL} for all.", row, at)
            return False
    return True


def _warn_of_titles(findings: Findings, row: int, missing: Mapping[Dimension, NameIndex]) -> None:
    title = " ".join(map(text_of, findings.sheet.rows[row]))
    for key, index in missing.items():
        if len(index.names) > 1 and len(named := index.mentioned_in(title)) == 1:
            cause = f"The title names {named[0]}, but the figures were read as those of all {key.list_name}."
            findings.warn(cause, f"If they are only for {named[0]}, add a column {key}.", row)
