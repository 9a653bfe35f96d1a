"""The numbers of each chosen column, under the names of the case's lists."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from model.case.dimensions import PERIOD, Dimension
from model.case.problems import Problem
from model.case.resolution import Key
from model.case.schema import COLUMNS
from model.files.importing.guided.fields import Field
from model.files.importing.guided.figure_rules import is_percentage
from model.files.importing.guided.lists import Lists
from model.files.importing.guided.outcome import Outcome, Question
from model.files.importing.guided.proposing import NO, YES
from model.files.importing.guided.rows import KeyedTable, name_in
from model.files.importing.guided.uses import AMOUNTS, CONVERSIONS, FIGURE_USES, MADE_AT, parameter_of
from model.files.importing.guided.vocabulary import sense_of
from model.files.sheets.cells import Cell, address, figure_in, number_in, text_of
from model.files.sheets.decimal_marks import decimal_marks
from model.files.tables.values import report_number
from model.plan.import_mapping import ColumnChoice
from model.text.names import name_key
from model.text.numbers import NumberError, format_number
from model.text.units import Unit

_NOTHING_IS_ZERO = ("forecast", "initial_stock", "initial_owed", "min_sales", "recipe", "initial_workers")
_DASHES = ("-", "–", "—")


@dataclass(frozen=True)
class ImportedSeries:
    use: str
    keys: tuple[Dimension, ...]
    values: Mapping[Key, float]
    unit: str = ""
    heading: str = ""
    source: str = ""
    """The table that it is from; empty for an answer."""


def series_of(tables: Sequence[KeyedTable], lists: Lists, mark: str | None, outcome: Outcome) -> list[ImportedSeries]:
    texts: dict[object, list[Cell]] = {}
    for table in tables:
        cells = (cell for field in table.figures for cell in field.cells(table.block) if isinstance(cell, str))
        texts.setdefault(table.block.sheet, []).extend(cells)
    marks = decimal_marks({table.block.sheet: texts[table.block.sheet] for table in tables}, mark)
    found = []
    for table in tables:
        reader = _Reader(table, lists, marks[table.block.sheet], outcome)
        found += [series for field, choice in table.figures.items() if (series := reader.read(field, choice)).values]
        reader.warn_of_strangers()
    return found


class _Reader:
    def __init__(self, table: KeyedTable, lists: Lists, mark: str | None, outcome: Outcome) -> None:
        self._table, self._lists, self._mark, self._outcome = table, lists, mark, outcome
        self._findings = table.findings
        self._strangers: dict[Dimension, dict[str, None]] = {}

    def read(self, field: Field, choice: ColumnChoice) -> ImportedSeries:
        table = self._table
        given = {
            key: name for key, name in choice.names if key not in table.keys and not (key is PERIOD and field.periods)
        }
        keys = (*table.keys, *given, *([PERIOD] if field.periods else []))
        if len(set(keys)) < len(keys):
            self._findings.error("The periods run across, and a column is read as Period too.", "Leave one out.", None)
            return ImportedSeries(choice.use, (), {})
        scale = self._scale(field, choice)
        is_blank_no = choice.use == MADE_AT and not any(
            name_key(text_of(cell)) in NO for cell in field.cells(table.block)
        )
        values: dict[Key, float] = {}
        seen: set[tuple[Key, tuple[Cell, ...]]] = set()
        for row, at, key in self._places(field, given):
            cell = field.cell(table.block, row, at)
            try:
                value = self._value(cell, row, at, choice, is_blank_no)
            except NumberError as error:
                report_number(self._findings, error, row, at, field.heading)
                continue
            if value is None:
                continue
            value *= 1 if is_percentage(cell) else scale
            place = key, table.added_up[row]
            if place not in seen and parameter_of(choice.use) in AMOUNTS and choice.use != MADE_AT:
                values[key] = values.get(key, 0) + value
            elif values.setdefault(key, value) != value or (place in seen and choice.use in AMOUNTS):
                self._report_twice(field, key, row, at)
            seen.add(place)
        return ImportedSeries(choice.use, keys, values, choice.unit, field.heading, table.block.name)

    def warn_of_strangers(self) -> None:
        for key, names in self._strangers.items():
            cause = self._outcome.words.say(
                "The forecast does not have these {list}, so their figures here were left out: {names}.",
                list=self._outcome.words.translate(key.list_name),
                names=self._outcome.some(list(names)),
            )
            self._findings.warn(cause, "If one is spelled in another way there, correct it.", None)

    def _places(self, field: Field, given: Mapping[Dimension, str]) -> Iterator[tuple[int, int, Key]]:
        table = self._table
        shared = self._named(tuple(given), tuple(given.values()), None)
        ends = [self._named((PERIOD,), (cell,), table.block.header_row) for cell in field.periods] or [()]
        for row in field.rows if shared is not None else ():
            if row in table.names and (start := self._named(table.keys, table.names[row], row)) is not None:
                for at, end in zip(field.columns, ends, strict=True):
                    if end is not None:
                        yield row, at, (*start, *(shared or ()), *end)

    def _named(self, keys: Sequence[Dimension], cells: Sequence[Cell], row: int | None) -> Key | None:
        names = []
        for key, cell in zip(keys, cells, strict=True):
            found = self._lists.matches(key, cell)
            if len(found) > 1:
                self._findings.error(
                    f"“{text_of(cell)}” could be {' or '.join(found)}.", "Write it as the forecast does.", row
                )
                return None
            if not found and key.base in (Dimension.PRODUCT, PERIOD):
                self._strangers.setdefault(key.base, {})[name_in(cell)] = None
                return None
            # A name of a list that the figure cannot differ by stays as written, and its figures must agree.
            names.append(found[0] if found else name_in(cell))
        return tuple(names)

    def _value(self, cell: Cell, row: int, at: int, choice: ColumnChoice, is_blank_no: bool) -> float | None:
        """None where the cell gives no figure. Raises `NumberError`."""
        if choice.use == MADE_AT:
            if (word := name_key(text_of(cell))) not in YES | NO and not (is_blank_no and not word):
                raise NumberError(f"“{text_of(cell)}” is neither yes nor no.", "Enter Y or N.")
            return math.inf if word in YES else 0
        if cell == "" or cell in _DASHES:
            if choice.use == "forecast" and cell == "":
                self._findings.warn(
                    "An empty cell of the forecast was read as 0.", "Check that nothing sells then.", row, at
                )
            if choice.use in _NOTHING_IS_ZERO or cell == "":
                return 0 if choice.use in _NOTHING_IS_ZERO else None
        parameter = parameter_of(choice.use)
        if parameter in AMOUNTS and (origin := self._table.block.sheet.merged.get((row, at))):
            cause = f"{address(*origin)} is merged over several cells, so its value may be for each or for all."
            raise NumberError(cause, "Unmerge them and give each its value.")
        if CONVERSIONS[choice.unit].is_percentage or choice.unit == "times_wage":
            value = number_in(cell, self._mark, allow_percent=True)
        else:
            value = figure_in(
                cell, self._mark, Unit.UNITS if choice.unit in ("minutes", "seconds") else COLUMNS[parameter].unit
            )
        if parameter == "own_elasticity" or choice.unit == "below_list":
            return abs(value)
        if value < 0 and choice.unit != "percent_change":
            raise NumberError(f"The figure is negative ({format_number(value)}).", "Enter 0 or more.")
        return value

    def _scale(self, field: Field, choice: ColumnChoice) -> float:
        """What its plain numbers are multiplied by. Only the planner knows whether 0.5 under % is a half."""
        block, words = self._table.block, self._outcome.words
        name, heading = f"scale:{block.name}:{field.heading}", words.name(field.heading)
        if CONVERSIONS[choice.unit].is_percentage:
            sizes = {_size(cell, self._mark): text_of(cell) for cell in field.cells(block) if not is_percentage(cell)}
            if not 0 < max(sizes, default=0) <= 1:
                return 0.01
            if choice.use == "probability":
                return 1
            text = words.say("What does {figure} mean under “{heading}”?", figure=sizes[max(sizes)], heading=heading)
            choices = {words.percent(max(sizes) * each, 2): each for each in (1, 0.01)}
            return self._outcome.ask(Question(name, text, choices=choices))
        is_countable = choice.use != MADE_AT and COLUMNS[parameter_of(choice.use)].unit not in (
            Unit.ELASTICITY,
            Unit.SHARE,
        )
        if is_countable and any("thousands" in sense_of(text).meanings for text in (field.label, *block.titles)):
            if "thousands" not in sense_of(field.label).meanings:
                name, heading = f"scale:{block.name}:{choice.use}", words.translate(FIGURE_USES[choice.use])
            text = words.say(
                "Are the figures of “{heading}” on {sheet} in thousands?", heading=heading, sheet=words.name(block.name)
            )
            return self._outcome.ask(Question(name, text, choices={"Yes: multiply by 1,000": 1000, "No": 1}))
        return 1

    def _report_twice(self, field: Field, key: Key, row: int, at: int) -> None:
        problem = Problem(
            cause=f"More than one cell gives this figure for {', '.join(key) or 'all'}.",
            remedy="Read the column that tells them apart as a list, or as a customer or region to add up.",
            column=field.heading,
        )
        self._findings.add(problem, row, at, kind=field)


def _size(cell: Cell, mark: str | None) -> float:
    try:
        return abs(number_in(cell, mark))
    except NumberError:
        return 0
