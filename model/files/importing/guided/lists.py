"""The lists of the case: what the forecast names, what goes into that, and whoever else has a figure."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date

from model.case.declarations import ProductKind
from model.case.dimensions import INPUT, LEVEL, LISTS, PERIOD, PLANT, PRODUCT, SCENARIO, ByList, Dimension
from model.case.problems import Problem, Severity
from model.case.resolution import ALL
from model.files.importing.guided.outcome import Outcome
from model.files.importing.guided.rows import KeyedTable, name_in
from model.files.importing.guided.uses import KIND, keys_for
from model.files.importing.guided.vocabulary import sense_of
from model.files.sheets.cells import Cell, text_of
from model.files.sheets.name_index import NameIndex
from model.text.names import name_key
from model.text.periods import Span, in_date_order, month_name, span_of

BASE_SCENARIO = "Forecast"
_STAND_INS = {PLANT: "Plant", LEVEL: "Workers", SCENARIO: BASE_SCENARIO}


class Lists:
    def __init__(self, tables: Sequence[KeyedTable], outcome: Outcome) -> None:
        self._tables = [table for table in tables if table.figures]
        self.descriptions: dict[Dimension, dict[str, str]] = {key: {} for key in LISTS}
        for table in tables:
            for key, described in table.descriptions.items():
                self.descriptions[key.base] |= {code: text for code, text in described.items() if text}
        for described in self.descriptions.values():
            # Where one sheet has the two the other way round, the shorter is the code.
            for code in [
                code for code, text in described.items() if described.get(text) == code and len(code) > len(text)
            ]:
                del described[code]
        self._codes = {key: _codes_by_name(described) for key, described in self.descriptions.items()}

        self.names: ByList[tuple[str, ...]] = ByList((key, self._distinct(key, self._cells(key))) for key in LISTS)
        sold = self._distinct(PRODUCT, self._cells(PRODUCT, "forecast"))
        self.kinds = self._inputs_of(sold, tables)
        self.names[PRODUCT] = (*sold, *self.kinds)
        self.names[PERIOD] = _period_names(list(dict.fromkeys(self._cells(PERIOD, "forecast"))))
        self._add_base_scenario(outcome)
        self._warn_of_lone_plants(outcome)
        for key, name in _STAND_INS.items():
            self.names[key] = self.names[key] or (outcome.words.translate(name),)
        self._indexes = {key: NameIndex(key, self.names[key]) for key in LISTS}

    def matches(self, key: Dimension, cell: Cell) -> tuple[str, ...]:
        index = self._indexes[key.base]
        return index.matches(cell) or index.matches(self._codes[key.base].get(name_key(text_of(cell)), name_in(cell)))

    def _cells(self, key: Dimension, use: str | None = None) -> Iterator[Cell]:
        """Every cell or heading that names one of this list beside a figure that can differ by it."""
        for table in self._tables:
            for field, choice in table.figures.items():
                if use in (None, choice.use) and (
                    key is PLANT or any(each.base is key for each in keys_for(choice.use))
                ):
                    for axis in (axis for axis, each in enumerate(table.keys) if each.base is key):
                        yield from (table.names[row][axis] for row in field.rows if row in table.names)
                    yield from (name for each, name in choice.names if each.base is key)
                    yield from field.periods if key is PERIOD else ()

    def _distinct(self, key: Dimension, cells: Iterator[Cell]) -> tuple[str, ...]:
        names: dict[str, str] = {}
        for name in map(name_in, dict.fromkeys(cells)):
            code = self._codes[key].get(name_key(name), name)
            names.setdefault(name_key(code), code)
        return tuple(name for name in names.values() if name != ALL)

    def _inputs_of(self, sold: Sequence[str], tables: Sequence[KeyedTable]) -> dict[str, str]:
        """What goes into the products that are sold, at any remove, with its kind."""
        inputs: dict[str, list[str]] = {}
        for table in self._tables:
            for field, choice in table.figures.items():
                for row in (row for row in field.rows if choice.use == "recipe" and row in table.names):
                    named = dict(zip(table.keys, table.names[row], strict=True)) | dict(choice.names)
                    if PRODUCT in named and INPUT in named:
                        made, used = (self._distinct(PRODUCT, iter([named[key]])) for key in (PRODUCT, INPUT))
                        inputs.setdefault(name_key(made[0]) if made else ALL, []).extend(used)
        given = {
            name_key(text_of(names[table.keys.index(PRODUCT)])): name_key(
                text_of(table.block.sheet.cell(row, field.columns[0]))
            )
            for table in tables
            for field, choice in table.choices.items()
            if choice.use == KIND and PRODUCT in table.keys
            for row, names in table.names.items()
        }
        kinds, seen = {}, set(map(name_key, sold))
        waiting = [ALL, *map(name_key, sold)]
        for parent in waiting:
            for name in inputs.get(parent, ()):
                if (key := name_key(name)) not in seen:
                    is_made = key in inputs or given.get(key) == ProductKind.COMPONENT
                    kinds[name] = (ProductKind.COMPONENT if is_made else ProductKind.MATERIAL).value
                    seen.add(key)
                    waiting.append(key)
        return kinds

    def _add_base_scenario(self, outcome: Outcome) -> None:
        """Optimistic and Pessimistic are departures from a forecast, which is then a scenario too."""
        scenarios = self.names[SCENARIO]
        uses = {choice.use for table in self._tables for choice in table.figures.values()}
        are_departures = all(sense_of(name).meanings & {"outlook", "base"} == {"outlook"} for name in scenarios)
        if scenarios and are_departures and "demand_factor" in uses and "probability" not in uses:
            name = outcome.words.translate(BASE_SCENARIO)
            self.names[SCENARIO] = (name, *scenarios)
            outcome.assume("The forecast as it stands is a scenario too, called {name}.", name=name)

    def _warn_of_lone_plants(self, outcome: Outcome) -> None:
        """A plant spelled in two ways would become two plants, each with half of its limits."""
        named = [
            self._distinct(
                PLANT,
                iter([*cells, *(name for each in table.figures.values() for key, name in each.names if key is PLANT)]),
            )
            for table in self._tables
            for cells in [
                [names[table.keys.index(PLANT)] for names in table.names.values()] if PLANT in table.keys else []
            ]
        ]
        counts = Counter(name_key(name) for names in named for name in names)
        lone = [name for name in self.names[PLANT] if counts[name_key(name)] == 1]
        if lone and sum(len(names) > 1 for names in named) > 1:
            cause = outcome.words.say("Only one table names these plants: {names}.", names=outcome.some(lone))
            remedy = "If one is another spelling of a plant, correct it in the file."
            outcome.problems.append(Problem(cause=cause, remedy=remedy, severity=Severity.WARNING))


def _codes_by_name(descriptions: dict[str, str]) -> dict[str, str]:
    """Only names that point to one code, and are not a code themselves."""
    counts, codes = Counter(map(name_key, descriptions.values())), set(map(name_key, descriptions))
    return {key: code for code, text in descriptions.items() if counts[key := name_key(text)] == 1 and key not in codes}


def _period_names(cells: Sequence[Cell]) -> tuple[str, ...]:
    texts = [name_in(cell) for cell in cells]
    days = [cell for cell in cells if isinstance(cell, date)]
    if span_of(list(map(str, days))) is Span.MONTH or all(day.day == 1 for day in days):
        texts = [month_name(cell.year, cell.month) if isinstance(cell, date) else name_in(cell) for cell in cells]
    names = list({name_key(text): text for text in texts if text != ALL}.values())
    if all(name.isdecimal() for name in names):
        return tuple(sorted(names, key=int))
    return tuple(in_date_order(names))
