"""A first solution of the published MILP. Left to itself, HiGHS finds none for ten products in a minute."""

import numpy as np
from pyomo.core import ConcreteModel

from model.arrays import Floats, Ints
from model.case.inputs import Inputs
from model.formulation.components import add_variables, as_terms
from model.formulation.published.milp import Published
from model.formulation.published.rivals import ROW_NAMES, add_rivals
from model.solve.clock import Clock
from model.solve.highs import Simplex, Solution, solve_milp
from model.solve.program import Program

_ZERO = 1e-7


def first_solution(published: Published, program: Program, clock: Clock) -> Solution | None:
    """Fix the complementarity binaries as they are at low prices, which this model favours, and round the rest."""
    inputs = published.operations.inputs
    if (switches := _switches_at(inputs, _low_price(inputs), clock)) is None:
        return None
    return _rounded(published, program.within(columns_named(program, "z"), switches, switches), clock)


def _rounded(published: Published, program: Program, clock: Clock) -> Solution | None:
    """The LP optimum with price steps rounded, and then set-ups and workers rounded up."""

    def optimum() -> Solution | None:
        # The dense profit rows make the simplex method several times slower.
        return solve_milp(program.relaxed(), clock, relative_gap=0, solver="ipm").solution

    operations, solution = published.operations, optimum()
    counts = np.concatenate([program.columns(terms).ravel() for terms in (operations.setup, operations.workers)])
    for columns, round_up_from in ((columns_named(program, "price_steps"), 0.5), (counts, _ZERO)):
        if solution is not None and (whole := columns[program.integer[columns]]).size:
            values = np.ceil(solution.values[whole] - round_up_from)
            program = program.within(whole, values, values)
            solution = optimum()
    return solution


def _low_price(inputs: Inputs) -> Floats:
    """The lowest prices at which no rival's demand line is below 0."""
    shortfall, slope = (
        inputs.rival_own_slope * inputs.rival_min_price - inputs.rival_base_demand,
        inputs.rival_cross_slope,
    )
    needed = np.divide(shortfall, slope, out=np.zeros_like(shortfall), where=slope > 0)
    return inputs.allowed_prices(inputs.on_price_step(needed.max(axis=1, keepdims=True, initial=0), np.ceil))


def _switches_at(inputs: Inputs, price: Floats, clock: Clock) -> Floats | None:
    """Solve the rivals' LP, find multipliers for its optimum, and switch on those that are above 0."""
    model = ConcreteModel()
    rivals = add_rivals(model, inputs, add_variables(model, "price", price.shape, lower=price, upper=price))
    program = Program.of(model)
    # With the binaries relaxed, what is left of the KKT conditions still admits every optimum and only feasible points.
    if (optimum := Simplex(program.maximising(program.columns(rivals.booked), 1)).solve(clock)) is None:
        return None
    rows = np.concatenate([program.all_rows(model.component(name)) for name in ROW_NAMES.values()])
    activity = (program.matrix @ optimum.values)[rows]
    is_tight = np.minimum(activity - program.row_lower[rows], program.row_upper[rows] - activity) <= _ZERO
    multipliers = columns_named(program, "u")
    dual = program.within(multipliers[~is_tight], 0, 0).maximising(multipliers, -1)
    solution = Simplex(dual).solve(clock)
    return None if solution is None else (solution.values[multipliers] > _ZERO).astype(float)


def columns_named(program: Program, name: str) -> Ints:
    """The columns of the variable with this name; for u and z, of all ten in order."""
    names = [f"{name}{number}" for number in ROW_NAMES] if name in ("u", "z") else [name]
    components = (program.blocks[0].component(each) for each in names)
    variables = (variable for component in components if component is not None for variable in component.values())
    return program.columns(as_terms(variables))
