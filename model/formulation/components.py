"""Pyomo variables and constraints laid out like the arrays of the case."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from pyomo.common.gc_manager import PauseGC
from pyomo.core import Block, Integers, NonNegativeIntegers, NonNegativeReals, RangeSet, Reals
from pyomo.core.base.constraint import ConstraintData, IndexedConstraint
from pyomo.core.base.var import IndexedVar
from pyomo.core.expr.numeric_expr import LinearExpression, MonomialTermExpression
from pyomo.repn.standard_repn import generate_standard_repn
from scipy import sparse

from model.arrays import Flags, Floats, Ints

Terms = NDArray[np.object_]
"""Pyomo variables, with None in each cell that has no variable."""
Product = tuple[ArrayLike, Terms]
"""Coefficients and variables that broadcast together."""
Expression = Any


class _Family:
    """One member for each marked cell, numbered in the order of the cells."""

    marked: Flags

    @cached_property
    def cells(self) -> Ints:
        return np.argwhere(self.marked)


class Variables(_Family, IndexedVar):  # type: ignore[misc]
    pass


class Rows(_Family, IndexedConstraint):  # type: ignore[misc]
    """least ≤ matrix·variables ≤ most.

    An expression for each row would take most of a large solve's time and memory, so there is none until `spell_out`.
    """

    def __init__(self, marked: Flags, matrix: sparse.csr_array, variables: Terms, least: Floats, most: Floats) -> None:
        super().__init__(NonNegativeIntegers)
        self.marked, self.matrix, self.variables, self.least, self.most = marked, matrix, variables, least, most

    def spell_out(self) -> None:
        """Make each row a constraint that Pyomo's writers can read."""
        spans = map(slice, self.matrix.indptr[:-1], self.matrix.indptr[1:])
        for row, (span, least, most) in enumerate(zip(spans, _finite(self.least), _finite(self.most), strict=True)):
            body = total((self.matrix.data[span], self.variables[self.matrix.indices[span]]))
            self[row] = (body, most) if least == most else (least, body, most)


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
    """Add a family of variables. The keyword arguments broadcast to `shape`."""
    marked = np.broadcast_to(where, shape)
    family = Variables(RangeSet(0, int(marked.sum()) - 1), domain=NonNegativeReals)
    family.marked = marked
    with PauseGC():
        block.add_component(name, family)
    terms = np.full(shape, None, dtype=object)
    terms[marked] = as_terms(family.values())

    least, most, is_integer = (np.broadcast_to(values, shape) for values in (lower, upper, integer))
    unusual = marked & ((least != 0) | (most != np.inf) | is_integer)
    details = (terms[unusual], _finite(least[unusual]), _finite(most[unusual]), is_integer[unusual].tolist())
    for variable, *bounds, is_whole in zip(*details, strict=True):
        variable.domain, variable.bounds = Integers if is_whole else Reals, bounds
    return terms


def add_rows(
    block: Block,
    name: str,
    where: Flags | tuple[int, ...],
    *products: Product,
    at_least: ArrayLike = -np.inf,
    at_most: ArrayLike = np.inf,
    equal_to: ArrayLike | None = None,
) -> None:
    """Limit Σ coefficient·variable in each marked cell, or in every cell of a shape.

    A product's first axes are those of the cells, and any further ones are summed over.
    """
    marked = _marked(where)
    count, offset, entries = int(marked.sum()), 0, []
    for coefficients, terms in products if count else ():
        positions = np.where(exists(terms), offset + np.arange(terms.size).reshape(terms.shape), -1)
        shape = (*marked.shape, *np.broadcast_shapes(np.shape(coefficients), terms.shape)[marked.ndim :])
        factors, positions = (np.broadcast_to(each, shape)[marked] for each in (coefficients, positions))
        is_entry = (positions >= 0) & (factors != 0)
        entries.append((is_entry.nonzero()[0], positions[is_entry], factors[is_entry]))
        offset += terms.size
    rows, positions, factors = map(np.concatenate, zip(*entries, strict=True)) if entries else np.empty((3, 0), int)
    variables = np.concatenate([terms.ravel() for _, terms in products])
    sides = (at_least, at_most) if equal_to is None else (equal_to, equal_to)
    least, most = (np.broadcast_to(side, marked.shape)[marked].astype(float) for side in sides)
    _add_entries(block, name, marked, (factors, rows, variables[positions]), least, most)


def add_constraints(block: Block, name: str, where: Flags | tuple[int, ...], rule: Callable[..., Expression]) -> None:
    """Add `rule(*cell)` for each marked cell, or for every cell of a shape. Far slower than `add_rows`."""
    marked = _marked(where)
    factors: list[float] = []
    variables: list[Any] = []
    rows, sides = [], []
    for row, cell in enumerate(np.argwhere(marked).tolist()):
        least, body, most = ConstraintData(rule(*cell)).to_bounded_expression(evaluate_bounds=True)
        constant, coefficients, terms = linear_parts(body)
        factors += coefficients
        variables += terms
        rows += [row] * len(terms)
        sides.append((-np.inf if least is None else least - constant, np.inf if most is None else most - constant))
    entries = np.array(factors), np.array(rows, dtype=np.intp), as_terms(variables)
    _add_entries(block, name, marked, entries, *np.array(sides, dtype=float).reshape(-1, 2).T)


def linear_parts(expression: Expression) -> tuple[float, Sequence[float], Sequence[Any]]:
    """The constant, the coefficients and the variables."""
    parts = generate_standard_repn(expression, quadratic=False)
    if not parts.is_linear():
        raise ValueError("The expression is not linear.")
    return parts.constant, parts.linear_coefs, parts.linear_vars


def as_terms(variables: Iterable[Any]) -> Terms:
    """`np.array` would try to index each variable."""
    return np.fromiter(variables, dtype=np.object_)


def identities(terms: Terms) -> Ints:
    return np.fromiter(map(id, terms.flat), dtype=np.intp, count=terms.size).reshape(terms.shape)


def exists(terms: Terms) -> Flags:
    return identities(terms) != id(None)


def summed_over(terms: NDArray[Any], *axes: int) -> NDArray[Any]:
    """With these axes last, where `add_rows` sums over them."""
    return np.moveaxis(terms, axes, range(-len(axes), 0))


def by_scenario(coefficients: ArrayLike, terms: Terms) -> Product:
    """A product whose last axis is the scenario, for rows that sum over all its other axes."""
    shape = np.broadcast_shapes(np.shape(coefficients), terms.shape)
    return np.moveaxis(np.broadcast_to(coefficients, shape), -1, 0), np.moveaxis(terms, -1, 0)


def previous(terms: Terms, axis: int = 2) -> Terms:
    """The variables of the period before."""
    earlier = np.roll(terms, 1, axis)
    np.moveaxis(earlier, axis, 0)[0] = None
    return earlier


def total(*products: tuple[ArrayLike, Any]) -> Expression:
    """Σ coefficient·variable over pairs that broadcast together; far quicker than Pyomo's operators on long sums."""
    monomials = []
    for coefficients, terms in products:
        if isinstance(terms, np.ndarray):
            factors, terms = np.broadcast_arrays(np.asarray(coefficients, dtype=float), terms)
            pairs = list(zip(factors.ravel().tolist(), terms.flat, strict=True))
        else:
            pairs = [(float(coefficients), terms)]  # type: ignore[arg-type]
        monomials += [MonomialTermExpression(pair) for pair in pairs if pair[0] and pair[1] is not None]
    return LinearExpression(monomials)


def _add_entries(
    block: Block, name: str, marked: Flags, entries: tuple[Floats, Ints, Terms], least: Floats, most: Floats
) -> None:
    factors, rows, variables = entries
    _, first, columns = np.unique(identities(variables), return_index=True, return_inverse=True)
    # In the order of first use, so that a written model does not depend on where its variables lie in memory.
    order = np.argsort(first)
    matrix = sparse.csr_array((factors.astype(float), (rows, np.argsort(order)[columns])), (len(least), len(first)))
    block.add_component(name, Rows(marked, matrix, variables[first[order]], least, most))


def _marked(where: Flags | tuple[int, ...]) -> Flags:
    return np.ones(where, dtype=bool) if isinstance(where, tuple) else where


def _finite(values: Floats) -> list[float | None]:
    """Pyomo writes no limit as None."""
    return np.where(np.isfinite(values), values.astype(object), None).tolist()  # type: ignore[call-overload]
