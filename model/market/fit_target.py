"""Where in a case a curve is to hold, and putting it there."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass, replace
from itertools import product

import numpy as np

from model.arrays import Floats
from model.case.case import Case
from model.case.declarations import DemandForm, Table
from model.case.dimensions import Dimension
from model.case.edits.values import EditError, overwrite_exceptions, set_values
from model.case.resolution import ALL, Key
from model.case.schema import TABLES
from model.market.fit import Curve, Elasticities, Fit
from model.market.fit_doubts import Doubt, DoubtReason, doubts_about_bounds

_DIGITS = 10
"""More than any history supports, and few enough to read in a grid."""


@dataclass(frozen=True, kw_only=True)
class Target:
    seller: Dimension
    """PLANT for the company's curves, RIVAL for a rival's."""
    products: tuple[str, ...]
    sellers: tuple[str, ...]
    periods: tuple[str, ...]
    period_length: float = 1.0
    """How many rows of the history make one period of the plan: about 4.35 from weeks to months."""
    share: float = 1.0
    """The part of the history's sales that falls to each of the sellers."""

    @property
    def table(self) -> Table:
        return TABLES["curves" if self.seller is Dimension.PLANT else "rival_curves"]

    @property
    def names(self) -> dict[Dimension, tuple[str, ...]]:
        return dict(zip(self.table.keys, (self.products, self.sellers, self.periods), strict=True))


def curve_for(case: Case, target: Target, source: Fit | Curve) -> Curve:
    """The curve as the case will hold it."""
    curve = source if isinstance(source, Curve) else source.curve
    if isinstance(source, Fit) and _has_no_opponent(case, target):
        curve = curve.at_other_price(source.usual_other_price)
    terms = asdict(curve.scaled(target.period_length * target.share))
    return Curve(**{term: float(f"{value:.{_DIGITS}g}") for term, value in terms.items()})


def require_usable(case: Case, target: Target, source: Fit | Curve) -> None:
    """Raises `EditError` if the curve cannot be put there."""
    for dimension, names in target.names.items():
        if not names:
            raise EditError(f"Choose at least one {dimension}.")
    if not (0 < target.period_length < np.inf and 0 < target.share <= 1):
        raise EditError("The period's length must be above 0, and the share above 0 and at most 100%.")
    terms = asdict(curve_for(case, target, source))
    if min(terms.values()) < 0:
        raise EditError("A curve with a wrong sign cannot be used: no term may be below 0.")
    if target.seller is Dimension.RIVAL and terms["own_slope"] == 0:
        raise EditError("A rival's curve needs an own slope above 0.")


def with_curve(case: Case, target: Target, source: Fit | Curve) -> Case:
    """The case with the curve in every chosen cell, and all other cells as they were. Raises `EditError`."""
    require_usable(case, target, source)
    keys = _keys(case, target)
    for term, value in asdict(curve_for(case, target, source)).items():
        parameter = target.table.column(term).parameter
        case = overwrite_exceptions(set_values(case, parameter, dict.fromkeys(keys, value)), parameter, keys)
    return case


def takes_elasticities(case: Case) -> bool:
    """A case with a forecast has its own volumes, and needs from a history only how they react."""
    return case.demand_form is not DemandForm.CURVES


def elasticities_for(target: Target, source: Fit | Elasticities) -> dict[str, float]:
    """By parameter. A history without the rival's price says nothing of the cross elasticity. Raises `EditError`."""
    if target.seller is Dimension.RIVAL:
        raise EditError("A case with a forecast has no curves for its rivals: enter their prices instead.")
    if not target.products or not target.periods:
        raise EditError("Choose at least one product and one period.")
    found = source.elasticities()[0] if isinstance(source, Fit) else source
    values = {"own_elasticity": found.own}
    if isinstance(source, Fit) and source.uses_other_price:
        values["cross_elasticity"] = found.cross
    if not all(value >= 0 for value in values.values()):
        raise EditError("An elasticity with a wrong sign cannot be used.")
    return {parameter: float(f"{value:.4g}") for parameter, value in values.items()}


def with_elasticities(case: Case, target: Target, source: Fit | Elasticities) -> Case:
    """Raises `EditError`."""
    keys = list(dict.fromkeys((key[0], key[-1]) for key in _keys(case, replace(target, sellers=(ALL,)))))
    for parameter, value in elasticities_for(target, source).items():
        case = overwrite_exceptions(set_values(case, parameter, dict.fromkeys(keys, value)), parameter, keys)
    return case


def doubts_about_target(case: Case, target: Target, fit: Fit) -> list[Doubt]:
    ours = _bounds(case, "price_bounds", target)
    theirs = _bounds(case, "rival_price_bounds", target)
    doubts = doubts_about_bounds(fit, *((ours, theirs) if target.seller is Dimension.PLANT else (theirs, ours)))
    if fit.uses_other_price and _has_no_opponent(case, target) and not takes_elasticities(case):
        doubts.append(Doubt(DoubtReason.NO_RIVALS, {"price": fit.usual_other_price}))
    return doubts


def _has_no_opponent(case: Case, target: Target) -> bool:
    """The model then takes the rivals' price as 0, which would cut off what the cross slope adds."""
    return target.seller is Dimension.PLANT and not case.names[Dimension.RIVAL]


def _keys(case: Case, target: Target) -> list[Key]:
    axes: Iterable[tuple[str, ...]] = (
        (ALL,) if len(names) > 1 and set(names) == set(case.names[dimension]) else names
        for dimension, names in target.names.items()
    )
    return list(product(*axes))


def _bounds(case: Case, table_name: str, target: Target) -> Floats:
    """Every bound given for the target's products and periods; on the target's side, only for its sellers."""
    table = TABLES[table_name]
    cells = np.ix_(*(np.isin(case.names[key], target.names.get(key, case.names[key])) for key in table.keys))
    bounds = np.concatenate([case.values(column.parameter)[cells].ravel() for column in table.columns])
    return bounds[np.isfinite(bounds)]
