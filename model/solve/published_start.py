"""A first solution of the published MILP. Left to itself, HiGHS finds none for ten products in a minute."""

import numpy as np
from pyomo.core import ConcreteModel

from model.arrays import Floats, Ints
from model.case.inputs import Inputs
from model.formulation.components import add_variables
from model.formulation.published import Published
from model.formulation.published_rivals import ROW_NAMES, add_rivals
from model.solve.clock import Clock
from model.solve.highs import Simplex, Solution
from model.solve.program import Program

_ZERO = 1e-7


def first_solution(published: Published, program: Program, clock: Clock) -> Solution | None:
    """Fix the complementarity binaries as they are at low prices, which this model favours, and round the rest."""
    inputs = published.operations.inputs
    if (switches := _switches_at(inputs, _low_price(inputs), clock)) is None:
        return None
    return _rounded(published, program.within(_columns(program, "z"), switches, switches), clock)


def _rounded(published: Published, program: Program, clock: Clock) -> Solution | None:
    """The LP optimum with price steps rounded, and then set-ups and workers rounded up."""
    simplex, operations = Simplex(program), published.operations
    stages = (
        (_columns(program, "price_steps"), np.round),
        (program.columns(operations.setup).ravel(), lambda values: np.ceil(values - _ZERO)),
        (program.columns(operations.workers).ravel(), lambda values: np.ceil(values - _ZERO)),
    )
    solution = simplex.solve(clock)
    for columns, rounding in stages:
        if solution is not None and (whole := columns[program.integer[columns]]).size:
            values = rounding(solution.values[whole])
            simplex.set_bounds(whole, values, values)
            solution = simplex.solve(clock)
    return solution


def _low_price(inputs: Inputs) -> Floats:
    """The lowest prices at which no rival's demand line is below 0."""
    shortfall, slope = (
        inputs.rival_own_slope * inputs.rival_min_price - inputs.rival_base_demand,
        inputs.rival_cross_slope,
    )
    needed = np.divide(shortfall, slope, out=np.zeros_like(shortfall), where=slope > 0)
    return np.clip(inputs.on_price_step(needed.max(axis=1, keepdims=True, initial=0), np.ceil), *inputs.price_range)


def _switches_at(inputs: Inputs, price: Floats, clock: Clock) -> Floats | None:
    """Solve the rivals' LP, find multipliers for its optimum, and switch on those that are above 0."""
    model = ConcreteModel()
    rivals = add_rivals(model, inputs, add_variables(model, "price", price.shape, lower=price, upper=price))
    program = Program.of(model)
    # With the binaries relaxed, what is left of the KKT conditions still admits every optimum and only feasible points.
    if (optimum := Simplex(program.maximising(program.columns(rivals.booked), 1)).solve(clock)) is None:
        return None
    rows = [program.row_of[id(row)] for name in ROW_NAMES.values() for row in model.component(name).values()]
    activity = (program.matrix @ optimum.values)[rows]
    is_tight = np.minimum(activity - program.row_lower[rows], program.row_upper[rows] - activity) <= _ZERO
    multipliers = _columns(program, "u")
    dual = program.within(multipliers[~is_tight], 0, 0).maximising(multipliers, -1)
    solution = Simplex(dual).solve(clock)
    return None if solution is None else (solution.values[multipliers] > _ZERO).astype(float)


def _columns(program: Program, name: str) -> Ints:
    """Of the variable with this name; for u and z, of all ten in order."""
    names = [f"{name}{number}" for number in ROW_NAMES] if name in ("u", "z") else [name]
    components = (program.blocks[0].component(each) for each in names)
    variables = (variable for component in components if component is not None for variable in component.values())
    return np.array([program.column_of[id(variable)] for variable in variables], dtype=np.intp)
