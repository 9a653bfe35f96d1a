"""The order in which products go into each other."""

from graphlib import CycleError, TopologicalSorter

import numpy as np

from model.arrays import Floats


def inputs_first(recipe: Floats) -> list[int]:
    """The products that recipes [i,n] name, each after all that go into it. Raises `CycleError`."""
    order: TopologicalSorter[int] = TopologicalSorter()
    for product, used in np.argwhere(recipe > 0).tolist():
        order.add(product, used)
    return list(order.static_order())


def cycle_in(recipe: Floats) -> list[int]:
    """Products each of which uses the next, ending on the first again. Empty if there are none."""
    try:
        inputs_first(recipe)
    except CycleError as error:
        return error.args[1][::-1]
    return []
