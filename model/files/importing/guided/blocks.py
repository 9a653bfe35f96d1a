"""Finds the tables on a planner's sheets: their titles, headings and rows."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from itertools import groupby, pairwise
from pathlib import Path

from model.case.dimensions import Dimension
from model.files.importing.guided.vocabulary import sense_of
from model.files.importing.table_import import import_sheets
from model.files.sheets.cells import Cell, ReadOptions, Sheet, is_number, text_of
from model.files.tables.layout import filled_rows, heading_at, headings_in, is_year, key_named
from model.files.tables.names_above import filters_in
from model.text.dates import dates_in
from model.text.list_words import NAME_WORDS, words_of
from model.text.periods import is_period, span_of

SECTION = "Section"
_FILTERED = (Dimension.PRODUCT, Dimension.PLANT, Dimension.MACHINE, Dimension.SCENARIO)
_ROWS_SEARCHED = 8


@dataclass(frozen=True, eq=False)
class SheetBlock:
    """One table of a sheet."""

    name: str
    path: Path
    sheet: Sheet
    header_row: int | None
    headings: Mapping[int, Cell]
    """For each of its columns, by position."""
    rows: Sequence[int]
    uppers: Mapping[int, str] = field(default_factory=dict)
    """What an upper row of headings says about each column."""
    titles: Sequence[str] = ()
    filters: Sequence[tuple[Dimension, str]] = ()

    def cells(self, at: int) -> list[Cell]:
        """Those of a column that are not empty."""
        return [cell for row in self.rows if (cell := self.sheet.cell(row, at)) != ""]


Sources = Sequence[tuple[Path, Sheet]]


def read_sources(paths: Sequence[Path], options: ReadOptions) -> Sources:
    """Raises `InputError`."""
    return [(path, sheet) for path in paths for sheet in import_sheets(path, options)]


def blocks_in(sources: Sources, header_rows: Mapping[str, int]) -> list[SheetBlock]:
    """`header_rows` says, by sheet, where the planner knows the headings to be."""
    blocks: dict[str, SheetBlock] = {}
    for path, sheet in sources:
        for whole in _stacked(path, sheet, header_rows.get(sheet.name)):
            for block in _side_by_side(whole):
                names = (sheet.name if n == 1 else f"{sheet.name} ({n})" for n in range(1, len(blocks) + 2))
                name = next(name for name in names if name not in blocks)
                blocks[name] = _with_sections(replace(block, name=name))
    return list(blocks.values())


def _stacked(path: Path, sheet: Sheet, header_row: int | None) -> Iterator[SheetBlock]:
    filled = list(filled_rows(sheet))
    if header_row is not None:
        above, below = [row for row in filled if row < header_row], [row for row in filled if row > header_row]
        yield _block(path, sheet, above, min(header_row, len(sheet.rows) - 1), below)
        return
    runs = [[row for _, row in run] for _, run in groupby(enumerate(filled), lambda pair: pair[1] - pair[0])]
    found: list[tuple[list[int], int | None, list[int]]] = []
    titles: list[int] = []
    for run, later in pairwise([*runs, []]):
        if (header := _header_of(sheet, run, later)) is not None:
            found.append(([*titles, *run[: run.index(header)]], header, run[run.index(header) + 1 :]))
        elif later and all(_is_title(sheet, row) for row in run):
            titles += run
            continue
        elif found:
            found[-1][2].extend([*titles, *run])
        else:
            count = next((n for n, row in enumerate(run) if len(_own_cells(sheet, row)) > 1), 0)
            found.append(([*titles, *run[:count]], None, run[count:]))
        titles = []
    yield from (_block(path, sheet, *each) for each in found if each[2])


def _header_of(sheet: Sheet, run: list[int], later: list[int]) -> int | None:
    """The fullest row of labels at the top of some adjoining rows."""
    if later and all(_is_title(sheet, row) for row in run) and len(_own_cells(sheet, later[0])) != 2:
        return None
    top = run[:_ROWS_SEARCHED]
    counts = {row: len(_own_cells(sheet, row)) for row in top}
    widest = max(counts.values())
    for row in top:
        # Site | North is a filter or an assumption. Item | Value is a row of headings.
        is_filter = counts[row] == 2 and any(_is_a_name(name) for _, name, _ in filters_in(sheet, row))
        if is_filter and counts.get(row + 1, 0) > 1 and _is_labels(sheet, row + 1) and not _is_labels(sheet, run[-1]):
            continue
        if counts[row] == 2 and _is_an_assumption(*_own_cells(sheet, row).values()):
            return None
        if counts[row] > 1 and counts[row] >= 0.6 * widest and _is_labels(sheet, row):
            if row == run[-1]:
                return row if later and not _is_labels(sheet, later[0]) and counts[row] > 1 else None
            first = min(_own_cells(sheet, row))
            is_upper = sheet.cell(row + 1, first) == "" or (row + 1, first) in sheet.merged
            is_lower = _is_labels(sheet, row + 1) and (is_upper or counts.get(row + 1, 0) > counts[row])
            return row + 1 if is_lower and row + 1 != run[-1] else row
        if counts[row] > 2 and counts[row] >= 0.6 * widest and not _is_years(sheet, row):
            break
    return None


def _is_an_assumption(label: Cell, value: Cell) -> bool:
    return sense_of(text_of(label)).meanings in ({"rival"}, {"currency"}) and (
        _is_a_name(value) or sense_of(text_of(value)).meanings == {"in money"}
    )


def _is_a_name(cell: Cell) -> bool:
    return not sense_of(text_of(cell)).meanings and NAME_WORDS.isdisjoint(words_of(text_of(cell)))


def _own_cells(sheet: Sheet, row: int) -> dict[int, Cell]:
    return {at: cell for at in range(len(sheet.rows[row])) if (cell := heading_at(sheet, row, at)) != ""}


def _is_title(sheet: Sheet, row: int) -> bool:
    cells = _own_cells(sheet, row)
    is_dated = len(cells) == 2 and any(isinstance(cell, date) for cell in cells.values())
    return len(cells) <= 1 or is_dated or (len(cells) == 2 and any(filters_in(sheet, row)))


def _is_years(sheet: Sheet, row: int) -> bool:
    return all(is_year(cell) for cell in _own_cells(sheet, row).values() if is_number(cell))


def _is_labels(sheet: Sheet, row: int) -> bool:
    """Numbers can be headings too: periods counted from 1, written as 202701, or dates that lost their format."""
    cells = list(_own_cells(sheet, row).values())
    numbers = [text_of(cell) for cell in cells if is_number(cell)]
    if not numbers or _are_serial_dates(cells):
        return True
    if len(numbers) > 2 and numbers == [str(n) for n in range(1, len(numbers) + 1)]:
        return is_number(cells[0]) or not _is_a_name(cells[0]) or key_named(text_of(cells[0])) is not None
    is_dated = len(numbers) > 1 and all(len(text) > 5 and is_period(text) for text in numbers)
    # A year may head the total of its months.
    return is_dated or (sum(is_period(text_of(cell)) for cell in cells) > 3 and _is_years(sheet, row))


def _are_serial_dates(cells: Sequence[Cell]) -> bool:
    numbers = [text_of(cell) for cell in cells if is_number(cell)]
    return len(numbers) > 2 and all(len(text) == 5 for text in numbers) and span_of(numbers) is not None


def _serial_date(cell: Cell) -> date:
    ((year, month, day),) = dates_in(text_of(cell))
    assert year is not None
    return date(year, month, day)


def _block(path: Path, sheet: Sheet, above: list[int], header: int | None, rows: list[int]) -> SheetBlock:
    written = [] if header is None else headings_in(sheet, header)
    if _are_serial_dates(written):
        written = [_serial_date(cell) if is_number(cell) else cell for cell in written]
    rows = [row for row in rows if header is None or sheet.rows[row] != sheet.rows[header]]
    used = {at for row in rows for at, cell in enumerate(sheet.rows[row]) if cell != ""}
    headings = {at: written[at] if at < len(written) else "" for at in sorted(used)}
    uppers: dict[int, str] = {}
    if header is not None and used and above[-1:] == [header - 1] and not _is_filter(sheet, header - 1):
        cells = _own_cells(sheet, header - 1)
        if len(cells) > 1 or min(cells, default=0) > min(used):
            uppers, above = _uppers(sheet, header - 1, headings), above[:-1]
            headings |= {at: uppers.pop(at) for at in list(uppers) if headings[at] in ("", uppers[at]) and at in cells}
    titles = [" ".join(map(text_of, _own_cells(sheet, row).values())) for row in above]
    filters = [(key, text_of(cell)) for row in above for key, cell, _ in filters_in(sheet, row)]
    filters = [
        (key, name) for key, name in filters if key in _FILTERED or (key is Dimension.PERIOD and is_period(name))
    ]
    return SheetBlock(sheet.name, path, sheet, header, headings, rows, uppers, titles, filters)


def _is_filter(sheet: Sheet, row: int) -> bool:
    cells = list(_own_cells(sheet, row))
    return (
        len(cells) == 2
        and cells[1] == cells[0] + 1
        and any(filters_in(sheet, row))
        and sheet.cell(row + 1, cells[0]) != ""
    )


def _uppers(sheet: Sheet, row: int, headings: Mapping[int, Cell]) -> dict[int, str]:
    """An upper heading holds over the cells that it is merged across, or else up to the next one."""
    uppers, carried = {}, ""
    for at in headings:
        if (cell := sheet.cell(row, at)) != "":
            uppers[at] = text_of(cell)
            carried = "" if (row, at) in sheet.merged or sheet.cell(row + 1, at) in ("", cell) else text_of(cell)
        elif carried:
            uppers[at] = carried
    return uppers


def _side_by_side(block: SheetBlock) -> Iterator[SheetBlock]:
    """An empty column parts two tables if names follow it. Before figures it is only a margin."""
    parts: list[list[int]] = []
    for at in block.headings:
        is_apart = bool(parts) and at > parts[-1][-1] + 1 and block.header_row is not None
        if is_apart and block.sheet.cell(block.header_row or 0, at - 1) == "" and at + 1 in block.headings:
            parts += [] if any(map(is_number, block.cells(at))) else [[]]
        parts = parts or [[]]
        parts[-1].append(at)
    for columns in parts:
        rows = [row for row in block.rows if any(block.sheet.cell(row, at) != "" for at in columns)]
        yield replace(block, headings={at: block.headings[at] for at in columns}, rows=rows)


def _with_sections(block: SheetBlock) -> SheetBlock:
    """Rows of one label, each heading the rows below it, become a column, so that the label is not lost."""
    sheet = block.sheet
    if len(block.headings) < 2 or len(_own_cells(sheet, block.rows[0])) != 1:
        return block
    labels = {row: next(iter(cells.values())) for row in block.rows if len(cells := _own_cells(sheet, row)) == 1}
    if len(labels) == len(block.rows) or any(map(is_number, labels.values())):
        return block
    rows, label = [[*cells, *[""] * (sheet.width + 1 - len(cells))] for cells in sheet.rows], labels[block.rows[0]]
    for row in block.rows:
        rows[row][-1] = label = labels.get(row, label)
    kept = [row for row in block.rows if row not in labels]
    return replace(block, sheet=replace(sheet, rows=rows), headings={**block.headings, sheet.width: SECTION}, rows=kept)
