"""The limits on a plan, declared once for the formulation, the search for why no plan exists, and their worth.

A limit holds in each cell of its keys and in each scenario: what it counts, summed over all other keys, stays within
its figure. The audit checks each of them by code of its own.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from model.arrays import Flags, Floats
from model.case.axes import Keyed, aligned, joined, summed
from model.case.dimensions import SCENARIO, Keys, keys_of
from model.case.inputs import Inputs
from model.case.schema import TABLE_OF
from model.plan.schedules import SCHEDULES


@dataclass(frozen=True)
class Term:
    """A schedule, perhaps times a parameter."""

    schedule: str
    each: str = ""

    def factors(self, inputs: Inputs, values: Floats) -> Iterator[Keyed]:
        yield values, SCHEDULES[self.schedule].keys
        if self.each:
            yield inputs.arrays[self.each], TABLE_OF[self.each].keys


@dataclass(frozen=True)
class Limit:
    name: str
    parameter: str
    """The cell that a planner changes to ease it."""
    counts: tuple[Term, ...]
    is_minimum: bool = False
    is_exact: bool = False
    """For a minimum that may not be exceeded either. It holds only where its parameter is finite."""
    figure_name: str = ""
    """The attribute of `Inputs` that is the limit, if the parameter itself is not."""
    supplies: tuple[Term, ...] = ()
    """For a resource that the plan provides itself, in place of a figure."""
    letters: str = ""
    """Its keys, if they are not the parameter's."""
    label: str = ""
    one_more: str = ""
    """For a limit whose worth is reported: what binds, and the easing that the worth is for."""
    resource: str = ""
    """For a resource that products share: its name in plan_capacity."""

    @property
    def keys(self) -> Keys:
        return keys_of(self.letters) or TABLE_OF[self.parameter].keys

    @property
    def row_keys(self) -> Keys:
        return joined(self.keys, (SCENARIO,))

    def figure(self, inputs: Inputs) -> Floats:
        """By `keys`."""
        if self.supplies:
            return np.zeros(inputs.shape(self.keys))
        figure = getattr(inputs, self.figure_name or self.parameter)
        return np.where(np.isfinite(figure), figure, 0) if self.is_exact else figure

    def applies(self, inputs: Inputs) -> Flags:
        """By `keys`: where there is a figure that could bind."""
        if self.is_exact:
            return np.isfinite(inputs.arrays[self.parameter])
        return self.figure(inputs) > 0 if self.is_minimum else np.isfinite(self.figure(inputs))

    def counted(self, inputs: Inputs, levels: Callable[[str], Floats]) -> Floats:
        """By `row_keys`, given each schedule by its name."""
        return self._total(self.counts, inputs, levels)

    def available(self, inputs: Inputs, levels: Callable[[str], Floats]) -> Floats:
        return aligned(self.figure(inputs), self.keys, self.row_keys) + self._total(self.supplies, inputs, levels)

    def _total(self, terms: tuple[Term, ...], inputs: Inputs, levels: Callable[[str], Floats]) -> Floats:
        parts = (summed(self.row_keys, *term.factors(inputs, levels(term.schedule))) for term in terms)
        return sum(parts, np.zeros(inputs.shape(self.row_keys)))


# Numbers in brackets are the paper's equations.
# fmt: off
MACHINES = Limit(  # [28]
    "machines", "machine_capacity", (Term("make", "machine_hours"), Term("setup", "setup_hours")),
    label="Machines", one_more="one more machine hour", resource="machine_hours",
)
STORAGE = Limit(  # [25]
    "storage", "storage", (Term("stock", "volume"),),
    label="Storage", one_more="one more unit of space", resource="storage",
)
CREWS = Limit(  # [27]
    "labour", "working_hours", (Term("make", "labour_hours"),),
    supplies=(Term("workers", "working_hours"), Term("overtime")), letters="jkt",
    label="Crew", one_more="one more hour of work", resource="labour_hours",
)
LINES = Limit(
    "lines", "line_capacity", (Term("make", "line_hours"), Term("setup", "line_setup_hours")),
    label="Line", one_more="one more hour on the line", resource="machine_hours",
)
RESOURCES = (MACHINES, STORAGE, CREWS, LINES)

_DECLARED = (
    *RESOURCES,
    Limit("commitment", "min_sales", (Term("sales"),), is_minimum=True),
    Limit("minimum_stock", "min_stock", (Term("stock"),), is_minimum=True),
    Limit("maximum_stock", "max_stock", (Term("stock"),)),
    Limit("stock_cover", "cover_periods", (Term("stock"), Term("dip")), is_minimum=True, figure_name="cover"),
    Limit("production_limit", "max_make", (Term("make"),)),
    Limit("production_minimum", "min_make", (Term("make"),), is_minimum=True),
    Limit("material_supply", "max_purchase", (Term("bought"),), label="Material", one_more="one more unit to buy"),
    Limit("lane", "max_shipped", (Term("shipped"),), label="Lane", one_more="one more unit shipped"),
    Limit("sales_pin", "pinned_sales", (Term("sales"),), is_minimum=True, is_exact=True),
    Limit("production_pin", "pinned_make", (Term("make"),), is_minimum=True, is_exact=True),
    Limit("stock_pin", "pinned_stock", (Term("stock"),), is_minimum=True, is_exact=True),
)
# fmt: on

LIMITS: dict[str, Limit] = {limit.parameter: limit for limit in _DECLARED}
