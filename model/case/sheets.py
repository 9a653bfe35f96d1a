"""Sheets by subject: a row for each product, plant, crew, line or scenario, with figures of several tables across."""

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from model.case.case import Case
from model.case.declarations import Column, DemandForm, Table
from model.case.dimensions import LEVEL, MACHINE, PERIOD, PLANT, PRODUCT, SCENARIO, Dimension, Keys
from model.case.edits.figures import keys_in_use
from model.case.resolution import ALL, Key
from model.case.schema import COLUMNS, TABLE_OF, TABLES

CREWS = "crews"
MADE_AT = "max_make"
"""A sheet shows this parameter as a tick."""

Condition = Callable[[Case, Collection[str]], bool]
"""Of a case, and the topics that it uses or that were asked for."""


def shown_form(case: Case) -> DemandForm:
    """A case with no demand yet, as when all its products were deleted, is offered a forecast."""
    is_empty = case.demand_form is DemandForm.CURVES and not case.has_entries(TABLES[DemandForm.CURVES])
    return DemandForm.FORECAST if is_empty else case.demand_form


class SheetField(NamedTuple):
    """A column of a sheet. Its figures hold for all of any key that neither it nor the row names."""

    parameter: str
    across: Dimension | None = None
    name: str = ALL
    """The name of `across` that this column is for."""

    @property
    def column(self) -> Column:
        return COLUMNS[self.parameter]

    def key(self, row: Mapping[Dimension, str]) -> Key:
        return tuple(self.name if key is self.across else row.get(key, ALL) for key in TABLE_OF[self.parameter].keys)


@dataclass(frozen=True)
class Gathered:
    """A parameter on a sheet. It is shown when its condition holds, and whenever it has entries."""

    parameter: str
    across: Dimension | None = None
    """It has a column for each of these names."""
    when: Condition = lambda case, topics: True

    def fields(self, case: Case, topics: Collection[str]) -> list[SheetField]:
        is_wanted = self.when(case, topics) and shown_form(case) in TABLE_OF[self.parameter].used_with
        if not (is_wanted or case.entries[self.parameter]):
            return []
        # A time for the only level holds for all, so that a level added later does not work for nothing.
        if self.across is None or (self.across is LEVEL and self._has_one_level(case)):
            return [SheetField(self.parameter)]
        return [SheetField(self.parameter, self.across, name) for name in case.names[self.across]]

    def _has_one_level(self, case: Case) -> bool:
        return len(case.names[LEVEL]) < 2 and LEVEL not in keys_in_use(case, TABLE_OF[self.parameter])


@dataclass(frozen=True)
class SubjectSheet:
    name: str
    rows: Keys
    tabs: Mapping[str, tuple[Gathered, ...]]

    def fields(self, tab: str, case: Case, topics: Collection[str]) -> list[SheetField]:
        return [field for gathered in self.tabs[tab] for field in gathered.fields(case, topics)]


def _asked(topic: str) -> Condition:
    return lambda case, topics: topic in topics


def _beside(parameter: str) -> Condition:
    return lambda case, topics: bool(case.entries[parameter])


def _never(case: Case, topics: Collection[str]) -> bool:
    return False


def _with_forecast(case: Case, topics: Collection[str]) -> bool:
    return shown_form(case) is not DemandForm.CURVES


# fmt: off
_DECLARED = (
    SubjectSheet("products", (PRODUCT,), {
        "Prices and costs": (
            Gathered("list_price", when=_with_forecast), Gathered("unit_cost"), Gathered("own_elasticity"),
            Gathered("cross_elasticity", when=_asked("rivals")), Gathered("initial_price", when=_never),
            Gathered("purchase_price", when=_asked("materials")),
        ),
        "Making": (
            Gathered("labour_hours", LEVEL), Gathered("machine_hours", when=_beside("machine_capacity")),
            Gathered("line_hours", MACHINE), Gathered("line_setup_hours", MACHINE, _asked("setups")),
            Gathered(MADE_AT, PLANT, lambda case, topics: len(case.names[PLANT]) > 1),
        ),
        "Stock": (
            Gathered("initial_stock", PLANT), Gathered("holding_cost"), Gathered("cover_periods"),
            Gathered("shortfall_cost"), Gathered("volume", when=_beside("storage")),
        ),
    }),
    SubjectSheet("plants", (PLANT,), {"": (
        Gathered("storage"), Gathered("machine_capacity", when=lambda case, topics: "lines" not in topics),
    )}),
    SubjectSheet(CREWS, (PLANT, LEVEL), {"": (
        Gathered("initial_workers"), Gathered("working_hours"), Gathered("wage"), Gathered("hire_cost"),
        Gathered("fire_cost"), Gathered("min_workers"), Gathered("max_workers"),
        Gathered("overtime_limit", when=_asked("overtime")), Gathered("overtime_cost", when=_asked("overtime")),
    )}),
    SubjectSheet("machines", (MACHINE,), {"": (Gathered("line_capacity", PLANT),)}),
    SubjectSheet("scenarios", (SCENARIO,), {"": (Gathered("probability"), Gathered("demand_factor"))}),
)
# fmt: on

SHEETS: dict[str, SubjectSheet] = {sheet.name: sheet for sheet in _DECLARED}
HOMES: dict[str, tuple[SubjectSheet, str, Gathered]] = {
    gathered.parameter: (sheet, tab, gathered)
    for sheet in _DECLARED
    for tab in sheet.tabs
    for gathered in sheet.tabs[tab]
}
"""The sheet and tab of each parameter that is on one."""


def is_on_sheet(parameter: str, key: Key) -> bool:
    """Whether the figure for this key can be read on a sheet."""
    if parameter not in HOMES:
        return False
    sheet, _, gathered = HOMES[parameter]
    return all(
        name == ALL or each in sheet.rows or each is gathered.across
        for each, name in zip(TABLE_OF[parameter].keys, key, strict=False)
    )


def outgrows_sheets(case: Case, table: Table) -> bool:
    """Whether the table has a figure that only its own page shows."""
    return any(True for column in table.columns for _ in _off_sheet(case, column.parameter))


def _off_sheet(case: Case, parameter: str) -> Iterator[Key]:
    for key, value in case.entries[parameter].items():
        if parameter == "shortfall_cost" and key[1] in case.names[PERIOD][-1:]:
            # The closing cover, which the sheet marks as an exception.
            is_shown = True
        elif parameter != MADE_AT:
            is_shown = is_on_sheet(parameter, key)
        else:
            # A product that a plant does not make, or a period in which a plant is shut.
            is_shown = value == 0 and key[1] != ALL and ALL in (key[0], key[2])
        if not is_shown:
            yield key
