"""From prices and some decisions to a whole plan, by fixing the rest a few at a time."""

from dataclasses import replace

import numpy as np

from model.arrays import Floats, Ints
from model.formulation.operations import has_setup_choice
from model.solve.clock import Clock
from model.solve.highs import Basis, Simplex
from model.solve.plan_model import Decisions, PlanModel, Point

_WHOLE, _DUST = 1e-6, 1e-12
# Each step costs an LP, so a model with this many columns fixes all its head counts at once.
_COLUMNS_FOR_ONE_STEP, _COLUMNS_FOR_ONE_MORE = 60_000, 3000
_LEAST_BATCH = 0.25


def completed(model: PlanModel, decisions: Decisions, clock: Clock, near: Basis | None = None) -> Point | None:
    """A settled point with the open set-ups and workers filled in, or None if the rounding finds none."""
    if (is_open := np.isnan(decisions.setup)).any():
        program = model.at(decisions)
        if (decisions.setup[has_setup_choice(model.inputs)] == 1).any():
            # The LP sees only a sliver of a set-up's cost and would use them all, so add just those needed.
            program = program.maximising(model.columns["setup"][is_open], -1)
        if (relaxed := Simplex(program).solve(clock)) is None:
            return None
        decisions = replace(decisions, setup=np.ceil(relaxed.values[model.columns["setup"]] - _DUST) + 0.0)
    simplex = model.simplex_at(decisions, near)
    if model.inputs.settings.whole_workers and not round_workers(simplex, model.columns["workers"].ravel(), clock):
        return None
    return model.point(decisions.price, simplex, clock)


def fitting_setups(model: PlanModel, decisions: Decisions, clock: Clock) -> Floats | None:
    """As many of the set-ups as there is room for, given their hours and their smallest batches."""
    may_go = (decisions.setup == 1) & has_setup_choice(model.inputs)
    program = model.at(replace(decisions, setup=np.where(may_go, np.nan, decisions.setup)))
    solution = Simplex(program.maximising(model.columns["setup"][may_go], 1)).solve(clock)
    return None if solution is None else np.floor(solution.values[model.columns["setup"]] + _WHOLE)


def round_workers(simplex: Simplex, columns: Ints, clock: Clock) -> bool:
    share = max(len(simplex.program.gain) / _COLUMNS_FOR_ONE_STEP, _LEAST_BATCH)
    fewest = 1 + len(simplex.program.gain) // _COLUMNS_FOR_ONE_MORE
    solution = simplex.solve(clock)
    while solution is not None:
        workers = solution.values[columns]
        distance = np.abs(workers - np.round(workers))
        fractional = np.flatnonzero(distance > _WHOLE)
        batch = fractional[np.argsort(distance[fractional])[: max(int(share * fractional.size), fewest)]]
        # The last step fixes them all, since even a sliver of a worker may be needed.
        fixed = batch if batch.size else np.arange(columns.size)
        # Rounding down may leave a commitment short; rounding up never does.
        for whole in (np.round(workers[fixed]), np.ceil(workers[fixed] - _DUST)):
            simplex.set_bounds(columns[fixed], whole, whole)
            if (solution := simplex.solve(clock)) is not None:
                break
        if not batch.size:
            return solution is not None
    return False
