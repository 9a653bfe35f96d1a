"""The paper's demand curves, derived from a forecast, today's prices and elasticities (docs/model.md)."""

from collections.abc import Mapping

import numpy as np

from model.arrays import Floats


def curves_from_forecast(given: Mapping[str, Floats], forecast: Floats) -> dict[str, Floats]:
    """The parameters of a case with curves. `forecast` is [i,j,t], or [i,1,t] for the whole company."""
    list_price = given["list_price"][:, None]
    bounds = {name: _or(given[name], list_price) for name in ("min_price", "max_price")}
    lowest_rival = np.fmin.reduce(given["rival_list_price"], axis=1, keepdims=True, initial=np.inf)
    own, cross = given["own_elasticity"][:, None], given["cross_elasticity"][:, None] * np.isfinite(lowest_rival)
    return {
        "base_demand": forecast * (1 + own - cross),
        "own_slope": _per(forecast * own, list_price),
        "cross_slope": _per(forecast * cross, lowest_rival),
        **bounds,
        **_rivals(given, list_price, bounds["max_price"].max(axis=1, keepdims=True, initial=0)),
    }


def _rivals(given: Mapping[str, Floats], list_price: Floats, our_highest: Floats) -> dict[str, Floats]:
    """Curves on which each rival's best price is expected_price·(1 + follows·(P/list price − 1))."""
    sells = ~np.isnan(given["rival_list_price"])
    units, follows = _or(given["rival_units"], 1), given["rival_follows"]
    own_slope = _per(units, _or(given["rival_expected_price"], given["rival_list_price"]))
    base_demand, cross_slope = 2 * units * (1 - follows), _per(2 * follows * units, list_price)
    lowest = _or(given["rival_min_price"], 0)
    # No rival asks more than the price at which it sells nothing, so that stands in for no bound.
    highest = _or(
        given["rival_max_price"], np.maximum(_per(base_demand + cross_slope * our_highest, own_slope), lowest)
    )
    # A rival that does not sell the product is never the cheapest, and its curve gives 0 at its price.
    aside = np.where(sells, highest, 0).max(axis=1, keepdims=True, initial=0)
    return {
        "rival_base_demand": np.where(sells, base_demand, aside),
        "rival_own_slope": np.where(sells, own_slope, 1),
        "rival_cross_slope": np.where(sells, cross_slope, 0),
        "rival_min_price": np.where(sells, lowest, aside),
        "rival_max_price": np.where(sells, highest, aside),
    }


def _or(values: Floats, otherwise: Floats | float) -> Floats:
    return np.where(np.isnan(values), otherwise, values)


def _per(amount: Floats, price: Floats) -> Floats:
    """0 at a price of 0, which the checks allow only where nothing reacts to it."""
    return amount / np.where(price > 0, price, np.inf)
