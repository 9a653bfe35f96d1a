"""A site's solution and marginal costs, read as one lot-sizing problem for each product and plant."""

import numpy as np

from model.arrays import Floats, Ints, any_along
from model.case.inputs import Inputs
from model.solve.program import take
from model.solve.search.moves import Lots
from model.solve.search.site import Site


def lots_of(site: Site) -> Lots:
    """For the region's products and periods."""
    model, part, region = site.model, site.part, site.region
    inputs, cells = model.inputs, (region.products, slice(None), region.periods)
    balance, batches = (part.own_rows(model.rows(name)[cells]) for name in ("stock_balance", "smallest_batch"))
    duals = np.append(site.duals, 0)
    duals[balance] = duals[batches] = 0
    marginal_cost = duals[:-1] @ part.program.matrix - part.program.gain

    def cost(name: str, if_absent: float) -> Floats:
        return np.append(marginal_cost, if_absent)[part.own_columns(columns(name))]

    def level(name: str) -> Floats:
        return take(site.vicinity.whole.values, columns(name))

    def columns(name: str) -> Ints:
        return np.moveaxis(model.columns[name], 2, 0)[:, *cells] if name == "make" else model.columns[name][cells]

    made, leaving = level("make").sum(axis=0), level("sales") + level("sent") - level("bought") - level("received")
    at_start = (level("stock") - level("backlog") - made + leaving)[:, :, :1]
    needed = np.maximum.accumulate(leaving.cumsum(axis=2) - at_start, axis=2).clip(0, made.sum(axis=2, keepdims=True))
    needed[:, :, -1] = made.sum(axis=2)

    worth = take(site.duals, balance)
    going_without = np.maximum(site.vicinity.point.price[cells][..., None] * inputs.probability, 2 * np.abs(worth))
    for elsewhere in (cost("received", np.inf), *([-cost("sales", -np.inf)] if inputs.pools_demand else [])):
        going_without = np.where(elsewhere > worth + 1e-9, np.minimum(elsewhere, going_without), going_without)
    return Lots(
        is_on=level("setup") > 0.5,
        may_switch=site.setups[cells] & any_along(model.operations.ceilings.make[cells], 3),
        setup_cost=cost("setup", 0),
        smallest_batch=inputs.min_batch[cells],
        need=np.diff(needed, axis=2, prepend=0),
        making=np.nan_to_num(cost("make", np.inf).min(axis=0), posinf=0),
        holding=cost("stock", 0),
        going_without=going_without,
        load=_load(inputs)[region.products],
    )


def _load(inputs: Inputs) -> Floats:
    """The average of a unit's share in the hours of crews, machines and lines [i,j], where 1 is usual."""
    by_level = (hours.mean(axis=1, keepdims=True) for hours in (inputs.labour_hours, inputs.machine_hours))
    shares = [hours / hours[hours > 0].mean() for hours in (*by_level, inputs.line_hours.sum(axis=2)) if hours.any()]
    return sum(shares, np.zeros(inputs.sizes[:2])) / max(len(shares), 1)
