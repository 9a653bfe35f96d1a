"""The audit's own working of the rivals' answer: bisection on the multiplier of their capacity."""

import numpy as np

from model.arrays import Floats
from model.case.inputs import Inputs


def rival_intercept(inputs: Inputs, price: Floats) -> Floats:
    """What each rival could sell [i,r,t] at a price of 0, given the company's prices [i,j,t]."""
    return inputs.rival_base_demand + inputs.rival_cross_slope * price.min(axis=1, keepdims=True)


def best_response(inputs: Inputs, intercept: Floats) -> tuple[Floats, Floats]:
    """The rivals' prices and sales [i,r,t]."""
    slope, lowest, highest = inputs.rival_own_slope, inputs.rival_min_price, inputs.rival_max_price
    capacity = inputs.rival_capacity[:, None]
    price_of_last_sale = intercept / slope

    def sales_at(multiplier: Floats) -> Floats:
        price = np.minimum(np.maximum((price_of_last_sale + multiplier) / 2, lowest), highest)
        return np.maximum(intercept - slope * price, 0) * (multiplier < highest)

    def total(sales: Floats) -> Floats:
        return sales.sum(axis=1, keepdims=True)

    sales = sales_at(np.zeros(capacity.shape))
    if (tight := ~(total(sales) <= capacity)).any():
        # Floats of one sign are ordered like their bits, so 63 halvings end on neighbouring floats at any scale.
        too_low = np.zeros(capacity.shape, dtype=np.int64)
        enough = np.abs(highest.max(axis=1, keepdims=True), dtype=np.float64).view(np.int64)
        for _ in range(63):
            middle = too_low + (enough - too_low) // 2
            fits = total(sales_at(middle.view(np.float64))) <= capacity
            too_low, enough = np.where(fits, too_low, middle), np.where(fits, middle, enough)
        # Only rivals whose max_price is the multiplier differ between the two. They share the rest in proportion.
        firm = sales_at(enough.view(np.float64))
        tied = sales_at(too_low.view(np.float64)) - firm
        share = np.divide(capacity - total(firm), total(tied), out=np.zeros(capacity.shape), where=total(tied) > 0)
        sales = np.where(tight, firm + share * tied, sales)
    return np.clip((intercept - sales) / slope, lowest, highest), sales
