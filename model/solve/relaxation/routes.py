"""The ways by which a unit reaches its sale from the period in which it is made: through stock, or late."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from model.arrays import Flags, Floats, Ints, any_along
from model.case.inputs import Inputs
from model.formulation.ceilings import Ceilings, leaves_unsold
from model.formulation.operations import has_setup_choice

OUT_OF_REACH = 1e5
"""The cost of a source that does not exist. Offering one at any cost only loosens the bound."""
# Routes are charged up to this many times the usual gap between set-ups, or as far as so many cells allow.
_CYCLES, _FREE_CELLS, _MOST_CELLS = 1.5, 1000, 1_000_000


class Routes:
    """Route d brings a unit to period t from period t − offset[d]. These routes pay towards the set-up that they use.

    Longer ones are pooled with what comes from outside and the initial stock as one more source, which pays nothing.
    """

    def __init__(self, inputs: Inputs, ceilings: Ceilings) -> None:
        periods = inputs.sizes[3]
        can_owe = inputs.max_backlog > 0
        can_owe[..., -1] = False
        self.has_backlog, self.has_outflow = bool(can_owe.any()), bool(leaves_unsold(inputs).any())
        self.owing_toll = np.repeat(OUT_OF_REACH * ~can_owe[..., None], inputs.sizes[4], axis=-1)
        is_open = {"bought": inputs.most_bought > 0, "received": any_along(inputs.max_shipped, 1)[..., None]}
        self.outside = {name: OUT_OF_REACH * ~flags for name, flags in is_open.items() if flags.any()}
        """The ways in which units arrive without being made, each with a toll where it is closed."""
        self.most_sent = leaves_unsold(inputs)[..., None] * ceilings.units[:, None, None, None]

        self.early, self.late = _worth_charging(inputs, ceilings, can_owe)
        period, offset = np.arange(periods), np.r_[: self.early, -1 : -self.late - 1 : -1][:, None]
        self._origin, self._destination = (period - offset) % periods, (period + offset) % periods
        refusals: Ints = np.cumsum(~can_owe, axis=2) - ~can_owe
        is_refused = (offset < 0)[:, None, None] & (self.at_origin(refusals) > refusals)
        self.is_open: Flags = (self._origin == period - offset)[:, None, None] & ~is_refused
        """[d,i,j,t]"""

    def at_origin(self, values: NDArray[Any]) -> NDArray[Any]:
        """For each route [d,i,j,t], the value [i,j,t] in the period that it comes from."""
        return np.moveaxis(values[:, :, self._origin], 2, 0)

    def by_origin(self, amounts: Floats) -> Floats:
        """Amounts on open routes [d,i,j,t], summed by the period that they come from."""
        return amounts[np.arange(len(amounts))[:, None], :, :, self._destination].sum(axis=0).transpose(1, 2, 0)


def _worth_charging(inputs: Inputs, ceilings: Ceilings, can_owe: Flags) -> tuple[int, int]:
    """How many routes through stock, and how many late ones. Further ones seldom cost less than another set-up."""
    if not has_setup_choice(inputs).any():
        return 0, 0
    periods, cells = inputs.sizes[3], ceilings.sales.size
    sales = (ceilings.sales @ inputs.probability).mean(axis=2) / 2 * inputs.sellers / inputs.sizes[1]
    is_sold, holding = sales > 0, (inputs.holding_cost @ inputs.probability).mean(axis=2)
    sales, holding = sales[is_sold], np.maximum(holding[is_sold], 1e-9)
    setup = inputs.setup_cost.mean(axis=2)[is_sold]
    # Set-ups that take scarce time cost more than their price, so the cycle of Harris's formula is too short.
    setup = setup + (inputs.setup_hours.mean(axis=2)[is_sold] > 0) * 2 * holding * sales
    cycle = np.maximum(np.sqrt(2 * setup / (holding * sales)), inputs.min_batch.max(axis=2)[is_sold] / sales)
    lateness = cycle * holding / np.maximum(inputs.backlog_cost.mean(axis=2)[is_sold], 1e-9)
    early, late = (
        int(np.clip(wanted, _FREE_CELLS // cells, max(_MOST_CELLS // cells, 4)))
        for wanted in (
            _CYCLES * np.quantile([*cycle, 0], 0.9) + 2,
            _CYCLES * np.quantile([*np.minimum(lateness, cycle) * any_along(can_owe, 2)[is_sold], 0], 0.9) + 1,
        )
    )
    return min(early, periods), min(late, periods - 1) * bool(can_owe.any())
