"""A schedule's figures under their names, and the rows that a choice of product, plant and scenario leaves."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from itertools import product

import numpy as np

from model.arrays import Floats
from model.case.dimensions import Dimension
from model.plan.presentation.figures import PlanFigures, without_dust
from model.plan.presentation.listing import Listing
from model.text.wording import Wording, decimals_for, price_decimals

PERIOD, SCENARIO = Dimension.PERIOD, Dimension.SCENARIO


class MeasureKind(Enum):
    FLOW = auto()
    """Adds up over products, plants and periods, like sales."""
    LEVEL = auto()
    """Adds up over products and plants but not over periods, like stock."""
    PRICE = auto()
    """Does not add up."""


class Pick(Enum):
    """A filter's choices other than one name."""

    ALL = auto()
    EXPECTED = auto()
    """The scenarios weighted by their probabilities."""


Filters = Mapping[Dimension, str | Pick]
"""A key that is left out means all."""
Place = dict[Dimension, str | Pick]


@dataclass(frozen=True, eq=False)
class Measure:
    label: str
    figures: PlanFigures
    keys: tuple[Dimension, ...]
    values: Floats
    kind: MeasureKind = MeasureKind.FLOW
    is_limit: bool = False
    """An input drawn for reference, such as a capacity."""
    is_plotted: bool = True
    is_sum: bool = False
    """Whether it sums up other measures of its view."""

    def rows(self, filters: Filters, across: Dimension, *, summed: bool) -> Iterator[tuple[Place, Floats]]:
        """A row for each combination of the names left, or with `summed` for each scenario of their total."""
        down = [key for key in self.keys if key is not across]
        values = np.moveaxis(self.values, self.keys.index(across), -1)
        choices: list[Sequence[str | Pick]] = []
        for axis, key in enumerate(down):
            names, choice = self.figures.case.names[key], filters.get(key, Pick.ALL)
            if isinstance(choice, str):
                if choice not in names:
                    return
                values = values.take([names.index(choice)], axis)
            elif choice is Pick.EXPECTED:
                values = np.expand_dims(np.moveaxis(values, axis, -1) @ self.figures.inputs.probability, axis)
            elif summed and key is not SCENARIO and len(names) > 1:
                values = values.sum(axis, keepdims=True)
            else:
                choices.append(names)
                continue
            choices.append([choice])
        for names_here, row in zip(product(*choices), without_dust(values).reshape(-1, values.shape[-1]), strict=True):
            yield dict(zip(down, names_here, strict=True)), row


@dataclass(frozen=True, eq=False)
class Row:
    measure: Measure
    place: Place
    values: Floats
    """One for each of the view's columns; NaN where the measure's plan has no such column."""

    @property
    def is_total(self) -> bool:
        return Pick.ALL in self.place.values()


@dataclass(frozen=True, eq=False)
class View:
    """Measures in one unit that are shown together; the first matters most. They may be of different plans."""

    label: str
    unit: str
    measures: Sequence[Measure]
    across: Dimension = PERIOD
    one_at_first: Sequence[Dimension] = ()
    """Keys whose total says little, so that the view opens on their first name."""
    is_overlay: bool = False
    """Whether the measures are one figure of several plans."""

    @property
    def keys(self) -> list[Dimension]:
        """Those that can be filtered."""
        return [key for key in Dimension if key is not self.across and any(key in m.keys for m in self.measures)]

    def names(self, key: Dimension) -> tuple[str, ...]:
        """Of all the plans, each name after the one that it follows in its own plan."""
        merged: list[str] = []
        for names in dict.fromkeys(measure.figures.case.names[key] for measure in self.measures):
            position = 0 if set(names) & set(merged) else len(merged)
            for name in names:
                if name not in merged:
                    merged.insert(position, name)
                position = merged.index(name) + 1
        return tuple(merged)

    def rows(self, filters: Filters, *, summed: bool) -> list[Row]:
        columns, rows = self.names(self.across), []
        for measure in self.measures:
            own = measure.figures.case.names[self.across]
            for place, values in measure.rows(
                filters, self.across, summed=summed and measure.kind is not MeasureKind.PRICE
            ):
                if own != columns:
                    values = np.array([values[own.index(name)] if name in own else np.nan for name in columns])
                rows.append(Row(measure, place, values))
        return rows

    def listing(self, filters: Filters, words: Wording) -> Listing:
        """The totals, then every row that the filters leave, with the measures of one place together."""
        rows = [row for row in self.rows(filters, summed=True) if row.is_total] + self.rows(filters, summed=False)
        keys = [key for key in self.keys if len(self.names(key)) > 1 or key is Dimension.RIVAL]
        self._sort(rows, keys)
        return self._listing(
            rows, keys, words, frozenset(n for n, row in enumerate(rows) if row.is_total or row.measure.is_sum)
        )

    def totals(self, words: Wording, by: Dimension | None = None) -> Listing:
        """Expected totals alone: of everything, or for each name of one key."""
        parts: list[Filters] = [{}] if by is None else [{by: name} for name in self.names(by)]
        rows = [row for part in parts for row in self.rows({**part, SCENARIO: Pick.EXPECTED}, summed=True)]
        return self._listing(rows, [] if by is None else [by], words, frozenset())

    def _listing(self, rows: list[Row], keys: list[Dimension], words: Wording, strong_rows: frozenset[int]) -> Listing:
        # A lone measure is named by the view.
        named = len(keys) + (len(self.measures) > 1 or not keys)
        headings = [*(words.say(key.label) for key in keys), words.say("Figure")][:named]
        cells: list[list[str | float]] = [
            [*(name_of(key, row.place.get(key, ""), words) for key in keys), row.measure.label][:named]
            + row.values.tolist()
            for row in rows
        ]
        closing = self._closing_column(rows, words)
        for line, value in zip(cells, closing[1] if closing else (), strict=False):
            line.append(value)
        return Listing(
            [*headings, *self.names(self.across), *(closing[:1] if closing else ())],
            cells,
            frozen=len(headings),
            row_decimals=self._decimals(rows),
            strong_rows=strong_rows,
        )

    def _sort(self, rows: list[Row], keys: list[Dimension]) -> None:
        """Where a measure lacks a key, it stands before the others if the first measure lacks it too, else after."""
        ranks: dict[Dimension, dict[str | Pick | None, int]] = {}
        for key in keys:
            choices = [*Pick, *self.names(key)]
            ordered = [*choices, None] if key in self.measures[0].keys else [None, *choices]
            ranks[key] = {choice: n for n, choice in enumerate(ordered)}
        # Our own rows, whatever their plant, come before the rivals'.
        keys = sorted(keys, key=lambda key: key not in (Dimension.PRODUCT, Dimension.RIVAL))
        rows.sort(key=lambda row: [not row.is_total, *(ranks[key][row.place.get(key)] for key in keys)])

    def _closing_column(self, rows: list[Row], words: Wording) -> tuple[str, list[float]] | None:
        if self.across is SCENARIO:
            names = self.names(SCENARIO)
            own = [[names.index(name) for name in row.measure.figures.case.names[SCENARIO]] for row in rows]
            means = [row.measure.figures.expected(row.values[columns]) for row, columns in zip(rows, own, strict=True)]
            return words.say("Expected"), without_dust(np.array(means)).tolist()
        if not rows or all(measure.kind is not MeasureKind.FLOW for measure in self.measures):
            return None
        totals = without_dust(np.nansum([row.values for row in rows], axis=1))
        return words.say("Total"), np.where(
            [row.measure.kind is MeasureKind.FLOW for row in rows], totals, np.nan
        ).tolist()

    def _decimals(self, rows: list[Row]) -> list[int]:
        """Alike for the rows of one product, since products may be counted in very different units."""
        groups: dict[object, list[Floats]] = {}
        for row in rows:
            groups.setdefault(row.place.get(Dimension.PRODUCT), []).append(row.values)
        are_prices = self.measures[0].kind is MeasureKind.PRICE
        decimals = {name: price_decimals(v) if are_prices else decimals_for(v, 3) for name, v in groups.items()}
        return [decimals[row.place.get(Dimension.PRODUCT)] for row in rows]


def name_of(key: Dimension, choice: str | Pick, words: Wording) -> str:
    if isinstance(choice, str):
        return choice
    return words.say("Expected" if choice is Pick.EXPECTED else f"All {key.list_name}")
