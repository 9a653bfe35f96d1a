"""Pyomo variables and constraints laid out like the arrays of the case."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from pyomo.core import Block, Constraint, Integers, Reals, Var
from pyomo.core.expr.numeric_expr import LinearExpression, MonomialTermExpression

from model.arrays import Flags

Terms = NDArray[np.object_]
"""Pyomo variables, with None in each cell that has no variable."""
Expression = Any


def add_variables(
    block: Block,
    name: str,
    shape: tuple[int, ...],
    *,
    lower: ArrayLike = 0.0,
    upper: ArrayLike = np.inf,
    integer: ArrayLike = False,
    where: ArrayLike = True,
) -> Terms:
    """Add an indexed variable. The keyword arguments broadcast to `shape`."""
    present = np.broadcast_to(where, shape)
    component = Var(_cells(present))
    block.add_component(name, component)
    variables = list(component.values())
    details = (np.broadcast_to(values, shape)[present].tolist() for values in (lower, upper, integer))
    for variable, least, most, is_integer in zip(variables, *details, strict=True):
        variable.domain = Integers if is_integer else Reals
        variable.bounds = (None if least == -np.inf else least, None if most == np.inf else most)
    terms = np.full(shape, None, dtype=object)
    terms[present] = np.fromiter(variables, dtype=object, count=len(variables))
    return terms


def add_constraints(block: Block, name: str, where: Flags | tuple[int, ...], rule: Callable[..., Expression]) -> None:
    """Add `rule(*index)` for each marked cell, or for every cell of a shape."""
    marked = np.ones(where, dtype=bool) if isinstance(where, tuple) else where
    block.add_component(name, Constraint(_cells(marked), rule=lambda _, *index: rule(*index)))


def exists(terms: Terms) -> Flags:
    return np.array([term is not None for term in terms.flat], dtype=bool).reshape(terms.shape)


def total(*products: tuple[ArrayLike, Any]) -> Expression:
    """Σ coefficient·variable over pairs that broadcast together; far quicker than Pyomo's operators on long sums."""
    monomials = []
    for coefficients, terms in products:
        if isinstance(terms, np.ndarray):
            factors = np.asarray(coefficients, dtype=float)
            if factors.ndim == 0:
                pairs = [(float(factors), term) for term in terms.flat]
            else:
                factors, terms = (
                    (factors, terms) if factors.shape == terms.shape else np.broadcast_arrays(factors, terms)
                )
                pairs = list(zip(factors.ravel().tolist(), terms.flat, strict=True))
        else:
            pairs = [(float(coefficients), terms)]  # type: ignore[arg-type]
        monomials += [MonomialTermExpression(pair) for pair in pairs if pair[0] and pair[1] is not None]
    return LinearExpression(monomials)


def _cells(marked: Flags) -> list[Any]:
    if marked.ndim == 1:
        return np.flatnonzero(marked).tolist()
    return list(zip(*(axis.tolist() for axis in marked.nonzero()), strict=True))
