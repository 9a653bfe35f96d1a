"""What one unit costs, with all that goes into it."""

from dataclasses import dataclass

import numpy as np

from model.arrays import Flags, Floats
from model.case.case import Case
from model.case.declarations import ProductKind
from model.case.recipes import cycle_in, inputs_first


@dataclass(frozen=True, eq=False)
class RecipeCosts:
    """In the first period, as expected over the scenarios and averaged over the plants. Wages are left out."""

    recipe: Floats
    own: Floats
    """By product: a material's price, or else the unit cost of making it, or of buying in what no plant makes."""
    rolled_up: Floats
    """NaN where a price is missing, and everywhere if the recipes go round in a circle."""
    has_cycle: bool


def recipe_costs(case: Case) -> RecipeCosts:
    is_material = case.is_of_kind(ProductKind.MATERIAL)
    recipe = np.where(is_material[:, None], 0, case.values("recipe"))
    has_cycle = bool(cycle_in(recipe))
    if not case.values("unit_cost").size:
        unknown = np.full(len(recipe), np.nan)
        return RecipeCosts(recipe, unknown, unknown, has_cycle)
    weights = np.nan_to_num(case.values("probability"))
    weights = weights / weights.sum() if weights.sum() > 0 else np.full(len(weights), 1 / len(weights))
    is_made, is_bought = (case.values(limit).max(axis=2) > 0 for limit in ("max_make", "max_bought"))
    making = _average(case.values("unit_cost")[:, :, :, 0].mean(axis=2) @ weights, is_made)
    buying = _average(case.values("bought_cost")[:, :, 0], is_bought)
    price = _average(case.values("purchase_price")[:, :, 0] @ weights, case.values("max_purchase").max(axis=(2, 3)) > 0)
    is_only_bought = ~is_material & ~is_made.any(axis=1) & is_bought.any(axis=1)
    own = np.select([is_material, is_only_bought], [price, buying], making)
    recipe = np.where(is_only_bought[:, None], 0, recipe)
    rolled_up = np.full(len(own), np.nan) if has_cycle else own.copy()
    for i in () if has_cycle else inputs_first(recipe):
        used = recipe[i] > 0
        rolled_up[i] += recipe[i, used] @ rolled_up[used]
    return RecipeCosts(recipe, own, rolled_up, has_cycle)


def _average(costs: Floats, counts: Flags) -> Floats:
    """Of [i,j], over the plants that count; over all of them if none does."""
    counts = counts | ~counts.any(axis=1, keepdims=True)
    return np.where(counts, costs, 0).sum(axis=1) / counts.sum(axis=1)
