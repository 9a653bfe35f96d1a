"""A schedule's figures under their names, and the rows that a choice of product, plant and scenario leaves."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cached_property
from itertools import compress, product

import numpy as np

from model.arrays import Flags, Floats, any_along
from model.case.dimensions import Dimension, Keys
from model.plan.presentation.figures import PlanFigures, without_dust
from model.plan.presentation.listing import Listing, Tone
from model.text.wording import Wording, decimals_for, price_decimals

PRODUCT, TO_PLANT, PERIOD, SCENARIO = Dimension.PRODUCT, Dimension.TO_PLANT, Dimension.PERIOD, Dimension.SCENARIO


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
    is_bad: bool = False
    """Whether any of it is unwelcome, like lay-offs."""
    exists: Flags | bool = True
    """The cells that mean anything: a material has no price. It broadcasts to the values."""
    apart: Keys = ()
    """Keys over which it is never added up, such as materials, each of which has its own unit."""
    per: Floats | None = None
    """For a ratio: what the values are divided by, after both are added up. It broadcasts to them."""

    @cached_property
    def cells(self) -> Flags:
        return np.broadcast_to(self.exists, self.values.shape)

    @property
    def says_something(self) -> bool:
        """Whether it is anything but 0, unlimited or unknown. A price of 0 is still a price."""
        telling = np.isfinite(self.values) & ((self.values != 0) | (self.kind is MeasureKind.PRICE))
        return bool((telling & self.cells).any())

    def names(self, key: Dimension) -> tuple[str, ...]:
        """Those that it has a figure for."""
        names, axis = self.figures.case.names[key], self.keys.index(key)
        present = any_along(self.cells, *(n for n in range(len(self.keys)) if n != axis))
        return tuple(compress(names, present))

    def adds_up_over(self, key: Dimension) -> bool:
        return self.kind is not MeasureKind.PRICE and key is not SCENARIO and key not in self.apart

    def rows(self, filters: Filters, across: Dimension, *, summed: bool) -> Iterator[tuple[Place, Floats]]:
        """A row for each combination of the names left, or with `summed` for each total that can be formed."""
        down = [key for key in self.keys if key is not across]
        # How many cells each figure stands for is carried along with it, and so is a ratio's divisor.
        layers = [self.values, self.cells] + ([] if self.per is None else [self.per])
        values = np.stack([np.where(self.cells, layer, 0.0) for layer in layers], axis=-1)
        values = np.moveaxis(values, self.keys.index(across), -1)
        choices: list[Sequence[str | Pick]] = []
        for axis, key in enumerate(down):
            names, choice = self.figures.case.names[key], filters.get(key, Pick.ALL)
            if isinstance(choice, str):
                if choice not in names:
                    return
                values = values.take([names.index(choice)], axis)
            elif choice is Pick.EXPECTED:
                chances = self.figures.inputs.probability
                possible = np.moveaxis(values, axis, -1)[..., chances > 0]
                values = np.expand_dims(possible @ chances[chances > 0], axis)
            elif summed and self.adds_up_over(key) and len(self.names(key)) > 1:
                values = values.sum(axis, keepdims=True)
            else:
                choices.append(names)
                continue
            choices.append([choice])
        figures, counts, *per = np.moveaxis(values.reshape(-1, *values.shape[-2:]), 1, 0)
        if per:
            figures = figures / np.where(per[0] > 0, per[0], np.nan)
        figures = without_dust(np.where(counts > 0, figures, np.nan))
        for names_here, row in compress(
            zip(product(*choices), figures, strict=True), any_along(np.isfinite(figures), 1)
        ):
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
        for names in dict.fromkeys(self._names_in(measure, key) for measure in self.measures):
            position = 0 if set(names) & set(merged) else len(merged)
            for name in names:
                if name not in merged:
                    merged.insert(position, name)
                position = merged.index(name) + 1
        return tuple(merged)

    def _names_in(self, measure: Measure, key: Dimension) -> tuple[str, ...]:
        if key is self.across or key is SCENARIO:
            return measure.figures.case.names[key]
        return measure.names(key) if key in measure.keys else ()

    def adds_up_over(self, key: Dimension) -> bool:
        return next(measure for measure in self.measures if key in measure.keys).adds_up_over(key)

    def title(self, key: Dimension, choice: str | Pick, words: Wording) -> str:
        """A name or a pick, as it heads a row."""
        if key is TO_PLANT and isinstance(choice, str):
            return words.say("to {plant}", plant=words.name(choice))
        if isinstance(choice, str):
            return self.measures[-1].figures.title(key, choice)
        return words.say("Expected" if choice is Pick.EXPECTED else "Total")

    def option(self, key: Dimension, choice: str | Pick, words: Wording) -> str:
        """As a filter offers it."""
        if choice is not Pick.ALL:
            return self.title(key, choice, words)
        template = "{list}: total" if self.adds_up_over(key) else "{list}: each"
        return words.say(template, list=words.say(key.label))

    def rows(self, filters: Filters, *, summed: bool) -> list[Row]:
        columns, rows = self.names(self.across), []
        for measure in self.measures:
            own = measure.figures.case.names[self.across]
            for place, values in measure.rows(filters, self.across, summed=summed):
                if own != columns:
                    values = np.array([values[own.index(name)] if name in own else np.nan for name in columns])
                rows.append(Row(measure, place, values))
        return rows

    def listing(self, filters: Filters, words: Wording) -> Listing:
        """The totals, then every row that the filters leave, with the measures of one place together."""
        rows = [row for row in self.rows(filters, summed=True) if row.is_total] + self.rows(filters, summed=False)
        keys = [key for key in self.keys if len(self.names(key)) > 1 or self._is_always_named(key)]
        self._sort(rows, keys)
        strong_rows = frozenset(n for n, row in enumerate(rows) if row.is_total or row.measure.is_sum)
        chosen = frozenset(n for n, key in enumerate(keys) if filters.get(key, Pick.ALL) is not Pick.ALL)
        listing = self._listing(rows, keys, words, strong_rows)
        return replace(listing, implied=chosen) if len(chosen) < listing.frozen else listing

    def totals(self, words: Wording, by: Dimension | None = None) -> Listing:
        """Expected totals alone: of everything, or for each name of one key."""
        parts: list[Filters] = [{}] if by is None else [{by: name} for name in self.names(by)]
        rows = [row for part in parts for row in self.rows({**part, SCENARIO: Pick.EXPECTED}, summed=True)]
        keys = [key for key in self.keys if key is by or key in self.measures[0].apart]
        return self._listing(rows, keys, words, frozenset())

    def _is_always_named(self, key: Dimension) -> bool:
        """Even if there is only one: the only material, lane or rival is not obvious."""
        return key is Dimension.RIVAL or key in self.measures[0].apart

    def _listing(self, rows: list[Row], keys: list[Dimension], words: Wording, strong_rows: frozenset[int]) -> Listing:
        # A lone measure is named by the view.
        named = len(keys) + (len(self.measures) > 1 or not keys)
        headings = [*(words.say(key.label) for key in keys), words.say("Figure")][:named]
        cells: list[list[str | float]] = [
            [*self._row_names(row, keys, words), row.measure.label][:named] + row.values.tolist() for row in rows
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
            tones={
                (number, len(headings) + int(column)): Tone.BAD
                for number, row in enumerate(rows)
                if row.measure.is_bad
                for column in np.flatnonzero(row.values > 0)
            },
            keeps_digits=self.measures[0].kind is MeasureKind.PRICE,
        )

    def _row_names(self, row: Row, keys: list[Dimension], words: Wording) -> list[str]:
        """A total over several keys says so once."""
        totals = [key for key in keys if row.place.get(key) is Pick.ALL]
        return [
            self.title(key, row.place[key], words) if key in row.place and key not in totals[1:] else "" for key in keys
        ]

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
            if row.measure.per is None:
                groups.setdefault(row.place.get(PRODUCT), []).append(row.values)
        if self.measures[0].kind is MeasureKind.PRICE:
            decimals = {name: price_decimals(values) for name, values in groups.items()}
            least = min(max(decimals.values(), default=0), 2)
        else:
            decimals, least = {name: decimals_for(values, 3) for name, values in groups.items()}, 0
        return [max(decimals[row.place.get(PRODUCT)], least) if row.measure.per is None else 2 for row in rows]
