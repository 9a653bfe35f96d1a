"""Why the published formulation has nothing to offer for a case that may well have a plan."""

import numpy as np

from model.arrays import Flags
from model.case.case import Case
from model.case.declarations import DemandForm
from model.case.inputs import Inputs
from model.case.problems import InputError, Problem
from model.case.schema import TABLES
from model.formulation.published.limits import company_room, rival_room

_MOST_CELLS = 5
_ROUNDING = 1e-9
_REMEDY = "Use the exact formulation, which finds a plan or says why none exists."


def negative_lines(case: Case, inputs: Inputs) -> InputError | None:
    """The paper's rows keep every demand line at or above 0, where the exact model lets a seller sell nothing."""
    ours = company_room(inputs) < -_ROUNDING * np.abs(inputs.base_demand)
    theirs = rival_room(inputs).min(axis=1) < -_ROUNDING * inputs.rival_base_demand
    rivals = "rival_curves" if case.demand_form is DemandForm.CURVES else "rival_prices"
    ours = ours[:, 0] if case.demand_form is DemandForm.FORECAST else ours
    problems = [*_problems(case, case.demand_form, ours), *_problems(case, rivals, theirs)]
    return InputError(problems) if problems else None


def no_solution() -> InputError:
    cause = (
        "The published formulation has no solution for this case. That does not mean that no plan exists: it is "
        "stricter, since it keeps every demand curve at or above 0 and lets rivals undercut at their lowest prices."
    )
    return InputError([Problem(cause=cause, remedy=_REMEDY)])


def cannot_settle() -> InputError:
    cause = (
        "The published formulation's solution cannot be carried out: once the rivals really answer its prices, the "
        "committed sales or the limits on stock cannot be kept."
    )
    return InputError([Problem(cause=cause, remedy=_REMEDY)])


def _problems(case: Case, table_name: str, below_zero: Flags) -> list[Problem]:
    cells = np.argwhere(below_zero).tolist()
    cause = "This demand curve is below 0 at every allowed price, which the published formulation cannot express."
    more = f" {len(cells) - _MOST_CELLS} more are like it." if len(cells) > _MOST_CELLS else ""
    return [
        Problem(
            cause=cause + more,
            remedy="Use the exact formulation, in which it just sells nothing, or lower the lowest price.",
            table=table_name,
            column=TABLES[table_name].columns[0].name,
            key=case.key_at(TABLES[table_name].keys, index),
        )
        for index in cells[:_MOST_CELLS]
    ]
