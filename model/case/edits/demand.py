"""Says the same demand in a more detailed form: a forecast for each plant, or the paper's curves."""

from dataclasses import dataclass

import numpy as np

from model.case.case import Case
from model.case.declarations import DemandForm
from model.case.dimensions import PLANT
from model.case.edits.values import clear_table, with_array
from model.case.inputs import Inputs
from model.case.schema import TABLES

_DERIVED = ("curves", "price_bounds", "rival_curves", "rival_price_bounds")
_SHARED = (
    "The company's forecast is shared equally among the plants, and each then serves only its own customers. "
    "Correct the shares if a plant does not make every product."
)


@dataclass(frozen=True)
class CurveConversion:
    case: Case
    changes: tuple[str, ...]
    """What the planner must know beforehand, a sentence for each."""


def split_by_plant(case: Case) -> CurveConversion:
    shares = case.values("forecast")[:, None] / max(len(case.names[PLANT]), 1)
    return CurveConversion(with_array(clear_table(case, TABLES["forecast"]), "plant_forecast", shares), (_SHARED,))


def to_curves(case: Case) -> CurveConversion:
    """Of a case with a forecast and no errors."""
    changes = [
        "The forecast, the elasticities and the rivals' prices become demand curves and price bounds. "
        "The list prices stay, but no longer move demand."
    ]
    plants = len(case.names[PLANT])
    if case.demand_form is DemandForm.FORECAST and plants > 1:
        case = split_by_plant(case).case
        changes.append(_SHARED)
    inputs = Inputs.of(case)
    for table in TABLES.values():
        if DemandForm.CURVES not in table.used_with:
            case = clear_table(case, table)
    for column in (column for name in _DERIVED for column in TABLES[name].columns):
        case = with_array(case, column.parameter, inputs.arrays[column.parameter])
    if inputs.cover.any():
        case = with_array(case, "min_stock", np.maximum(inputs.min_stock, inputs.cover[:, None] / plants))
        changes.append("Stock cover becomes a minimum stock, shared equally among the plants, which allows no dip.")
    sells = ~np.isnan(inputs.rival_list_price[inputs.is_sold])
    if (sells & np.isnan(inputs.rival_units[inputs.is_sold])).any():
        changes.append(
            "A rival whose sales are not given is taken to sell 1 unit. "
            "Its prices come out the same, but its sales and our market share will mean nothing."
        )
    if not sells.all():
        changes.append("A rival that does not sell a product gets a fixed price there, at which it sells nothing.")
    return CurveConversion(case, tuple(changes))
