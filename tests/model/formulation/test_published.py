"""The published MILP against the rivals' LP written out alone."""

import numpy as np
import pytest
from pyomo.core import ConcreteModel
from scipy.optimize import linprog

from model.case.inputs import Inputs
from model.formulation.components import add_variables
from model.formulation.published.milp import build_published
from model.formulation.published.rivals import add_rivals
from model.solve.clock import Clock
from model.solve.highs import solve_milp
from model.solve.program import Program
from model.solve.published.refusals import negative_lines
from tests.support.cases import known_case, small_case
from tests.support.random_cases import FEATURES, TOGETHER, random_case


def rivals_lp(inputs, price, i, t):
    """Rows A·x ≤ b over x = (prices, demands, sales, bookings), and the gain of each variable."""
    names = ("base_demand", "own_slope", "cross_slope", "min_price", "max_price")
    base, own, cross, lowest, highest = (inputs.arrays[f"rival_{name}"][i, :, t] for name in names)
    q, d, y, booked = np.split(np.eye(4 * len(base)), 4)
    rows = [(d + own[:, None] * q, base + cross * ours) for ours in price[i, :, t]]
    rows += [(y - d, 0), (q, highest), (-q, -lowest), (-y, 0), (-d, 0)]
    rows += [(lowest[:, None] * y - booked, 0), (booked - highest[:, None] * y, 0)]
    if np.isfinite(capacity := inputs.rival_capacity[i, t]):
        rows += [(d.sum(axis=0, keepdims=True), capacity), (booked - capacity * q, 0)]
    limits = np.concatenate([np.broadcast_to(limit, len(matrix)) for matrix, limit in rows])
    return np.vstack([matrix for matrix, _ in rows]), limits, booked.sum(axis=0)


def most(gain, matrix, limits):
    result = linprog(-gain, matrix, limits, bounds=(None, None))
    return -result.fun if result.success else None


def solved(case):
    published = build_published(Inputs.of(case))
    program = Program.of(published.operations.model)
    solution = solve_milp(program, Clock(), relative_gap=1e-7).solution
    return published, solution, lambda terms: solution.values[program.columns(terms)]


def test_tiny_claims_far_more_than_any_plan_earns():
    assert solved(known_case("tiny"))[1].objective == pytest.approx(559_400, abs=50)


def test_with_a_fixed_price_and_no_rivals_it_is_exact():
    case = small_case(min_price=30, max_price=30, unit_cost=10, setup_cost=50)
    assert solved(case)[1].objective == pytest.approx(40 * (30 - 10) - 50)


@pytest.mark.parametrize("seed", range(len(FEATURES) + 1))
def test_the_rivals_part_of_a_solution_is_optimal_for_their_lp_alone(seed):
    features = [
        name for name in FEATURES[seed : seed + 1] or TOGETHER if name not in ("commitments", "minimum_production")
    ]
    case = random_case(seed, features, sizes=(1, 2, 1 + seed % 3, 1, 2, 2))
    published, solution, values = solved(case)
    assert (solution is None) == (negative_lines(case, Inputs.of(case)) is not None)
    for t in range(2 if solution else 0):
        matrix, limits, gain = rivals_lp(Inputs.of(case), values(published.operations.price), 0, t)
        answer = np.concatenate([values(terms)[0, :, t] for terms in vars(published.rivals).values()])
        assert (matrix @ answer <= limits + 1e-4).all()
        assert gain @ answer == pytest.approx(most(gain, matrix, limits), rel=1e-6)


@pytest.mark.parametrize("seed", range(150))
def test_no_big_m_cuts_off_any_optimal_answer_of_the_rivals(seed):
    """Small whole numbers make ties, empty capacity and curves that just touch 0 common."""
    random = np.random.default_rng(seed)
    count = random.integers(1, 4)
    inputs = Inputs.of(small_case(plants=2, rivals=count, max_price=8, settings={"pricing": "per_plant"}))
    lowest, span, slope, cross, spare = random.integers(0, 4, (5, 1, count, 1)).astype(float)
    inputs = inputs.with_arrays(
        rival_min_price=lowest,
        rival_max_price=lowest + 2 * span,
        rival_own_slope=slope + 1,
        rival_cross_slope=cross,
        rival_base_demand=np.maximum((slope + 1) * lowest + 3 * spare - 2, 0),
        rival_capacity=np.full((1, 1), random.choice([0, 1, 3, 8, 20, 1e9, np.inf])),
    )
    price = random.choice([0.0, 2, 8], (1, 2, 1))
    model = ConcreteModel()
    rivals = add_rivals(model, inputs, add_variables(model, "price", price.shape, lower=price, upper=price))
    program = Program.of(model)
    columns = np.concatenate([program.columns(terms).ravel() for terms in vars(rivals).values()])
    matrix, limits, gain = rivals_lp(inputs, price, 0, 0)
    optimum = most(gain, matrix, limits)

    def furthest(direction):
        return solve_milp(program.maximising(columns, direction), Clock(), relative_gap=0).solution

    if optimum is None:
        assert furthest(gain) is None
        return
    assert -furthest(-gain).objective == pytest.approx(optimum, abs=1e-3)
    # With a capacity of 1e9 the LP written out alone is too ill-conditioned to explore its ties.
    if inputs.rival_capacity != 1e9:
        direction = random.normal(size=len(gain))
        among_optima = most(direction, np.vstack([matrix, -gain]), np.append(limits, 1e-9 - optimum))
        assert furthest(direction).objective == pytest.approx(among_optima, abs=1e-3)
