"""The rows of a table as the names that each is for, without its totals and notes."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from unicodedata import normalize

from model.case.dimensions import PERIOD, Dimension
from model.case.resolution import ALL
from model.files.importing.guided.blocks import SheetBlock
from model.files.importing.guided.fields import Field
from model.files.importing.guided.naming import PlannerTable, described_key
from model.files.importing.guided.uses import ADDED_UP, DESCRIPTION, FIGURE_USES, YEAR
from model.files.sheets.cells import Cell, Fault, is_number, number_in, text_of
from model.files.sheets.findings import Findings
from model.files.sheets.name_index import NameIndex, is_total, mentions_total
from model.files.sheets.subtotals import group_size
from model.files.tables.layout import is_year, with_year
from model.files.tables.pivots import fill_down
from model.plan.import_mapping import ColumnChoice
from model.text.names import unguarded
from model.text.numbers import POINT, NumberError
from model.text.periods import month_name


@dataclass(frozen=True, eq=False)
class KeyedTable:
    block: SheetBlock
    choices: Mapping[Field, ColumnChoice]
    findings: Findings
    keys: tuple[Dimension, ...]
    names: Mapping[int, tuple[Cell, ...]]
    """For each row of data, its cell for each key."""
    added_up: Mapping[int, tuple[Cell, ...]]
    """For each row of data, its customer or region."""
    descriptions: Mapping[Dimension, Mapping[str, str]]
    """The name that goes with each code."""

    @property
    def figures(self) -> dict[Field, ColumnChoice]:
        return {field: choice for field, choice in self.choices.items() if choice.use in FIGURE_USES}


def name_in(cell: Cell) -> str:
    return normalize("NFC", " ".join(unguarded(text_of(cell)).split()))


def keyed_table(table: PlannerTable, choices: Mapping[Field, ColumnChoice]) -> KeyedTable:
    block, findings = table.block, Findings(table.block.sheet, "")
    uses = {field: choices[field].use for field in table.fields}
    columns = _key_columns(uses, findings, block)
    years, extras = ([field.columns[0] for field, use in uses.items() if use == each] for each in (YEAR, ADDED_UP))
    figures = [at for field, use in uses.items() if use in FIGURE_USES for at in field.columns]
    rows = _data_rows(block, findings, [*columns.values(), *years, *extras], figures)
    fill_down(findings, rows, [*columns.values(), *years, *extras])
    cell = findings.sheet.cell
    if hidden := len(block.sheet.hidden_rows.intersection(rows)):
        cause = f"Rows that are hidden in the sheet were read too: {hidden:,}."
        findings.warn(cause, "If they do not belong, delete them.", None)

    names = {}
    for row in rows:
        cells = {key: cell(row, at) for key, at in columns.items()}
        if years and PERIOD in cells:
            cells[PERIOD] = _in_year(cells[PERIOD], cell(row, years[0]))
        for key, each in cells.items():
            if isinstance(each, Fault):
                findings.error(each.cause, each.remedy, row, columns[key])
            elif each == "":
                findings.error(f"The {key.label.lower()} is empty.", "Enter its name in every row.", row, columns[key])
        if not any(each == "" or isinstance(each, Fault) for each in cells.values()):
            names[row] = tuple(cells.values())
    descriptions = {
        coded: {name_in(cell(row, columns[coded])): name_in(cell(row, field.columns[0])) for row in names}
        for field, use in uses.items()
        if use == DESCRIPTION and (coded := described_key(table.fields, uses, field)) and coded in columns
    }
    added_up = {row: tuple(cell(row, at) for at in extras) for row in names}
    own = {field: choices[field] for field in table.fields}
    return KeyedTable(block, own, findings, tuple(columns), names, added_up, descriptions)


def _key_columns(uses: Mapping[Field, str], findings: Findings, block: SheetBlock) -> dict[Dimension, int]:
    columns: dict[Dimension, int] = {}
    for field, use in uses.items():
        if use in tuple(Dimension) and columns.setdefault(Dimension(use), field.columns[0]) != field.columns[0]:
            cause = f"Two columns are read as {Dimension(use).label}."
            findings.error(cause, "Read one as the name that goes with the code, or leave it out.", block.header_row)
    return columns


def _in_year(period: Cell, year: Cell) -> Cell:
    if not is_year(year) or isinstance(period, date | datetime):
        return period
    text = text_of(period)
    return (
        month_name(int(text_of(year)), int(text))
        if text.isdecimal() and 1 <= int(text) <= 12
        else with_year(period, year)
    )


def _data_rows(block: SheetBlock, findings: Findings, keys: Sequence[int], figures: Sequence[int]) -> list[int]:
    cell = block.sheet.cell
    labelled = [at for at in block.headings if at not in figures and (at in keys or at < min(figures, default=0))]
    rows = []
    for position, row in enumerate(block.rows):
        labels = {at: label for at in labelled if isinstance(label := cell(row, at), str) and label}
        totals = {at: label for at, label in labels.items() if mentions_total(label) or label.strip(ALL) == ""}
        if totals and _is_total_row(block, position, totals, keys, figures):
            findings.warn("This is a total row, and was left out.", "Nothing need be done.", row)
        elif figures and all(cell(row, at) == "" for at in figures):
            if labels and keys:
                findings.warn(
                    f"The row “{next(iter(labels.values()))[:60]}” has no figures, and was left out.",
                    "Check that it needs none.",
                    row,
                )
        else:
            rows.append(row)
    return rows


def _is_total_row(
    block: SheetBlock, position: int, labels: Mapping[int, str], keys: Sequence[int], figures: Sequence[int]
) -> bool:
    row, cell = block.rows[position], block.sheet.cell
    if any(map(is_total, labels.values())) or any(cell(row, at) == "" for at in keys):
        return True
    at = next((at for at in figures if is_number(cell(row, at))), None)
    is_sum = at is not None and abs(group_size([_value(cell(each, at)) for each in block.rows], position)) > 1
    return is_sum or any(
        NameIndex(Dimension.PRODUCT, list(set(map(text_of, block.cells(at))))).is_subtotal(label) and len(keys) > 1
        for at, label in labels.items()
    )


def _value(cell: Cell) -> float:
    try:
        return number_in(cell, POINT) if cell != "" else 0
    except NumberError:
        return math.nan
