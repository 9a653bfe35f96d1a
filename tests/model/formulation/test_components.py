import numpy as np
import pytest
from pyomo.core import ConcreteModel

from model.formulation.components import add_constraints, add_rows, add_variables, linear_parts, previous, total
from model.solve.program import ABSENT, Program

MARKED = np.array([[True, False, True], [True, True, False]])
HOURS = np.array([[[1.5, 0.0]], [[2.0, 3.0]]])
LIMIT = np.arange(6.0).reshape(2, 3)


@pytest.fixture
def model():
    """The same rows twice: from arrays, and by a rule. One variable is missing, and one is named twice."""
    model = ConcreteModel()
    stock = add_variables(model, "stock", (2, 3), where=LIMIT != 2)
    make = add_variables(model, "make", (2, 3, 2))
    before = previous(stock, axis=1)
    add_rows(model, "from_arrays", MARKED, (1, stock), (-1, before), (HOURS, make), (0.5, make[..., 0]), at_most=LIMIT)

    def rule(i, t):
        parts = (1, stock[i, t]), (-1, before[i, t]), (HOURS[i, 0], make[i, t]), (0.5, make[i, t, 0])
        return total(*parts) <= LIMIT[i, t]

    add_constraints(model, "by_rule", MARKED, rule)
    return model


def test_rows_from_arrays_are_those_that_pyomo_makes_of_a_rule(model):
    program = Program.of(model)
    ours, theirs = program.rows(model.from_arrays), program.rows(model.by_rule)
    matrix = program.matrix.toarray()
    np.testing.assert_array_equal(ours == ABSENT, ~MARKED)
    np.testing.assert_array_equal(matrix[ours[MARKED]], matrix[theirs[MARKED]])
    np.testing.assert_array_equal(program.row_upper[ours[MARKED]], LIMIT[MARKED])
    assert np.isneginf(program.row_lower).all()


def test_a_row_that_is_spelled_out_says_the_same(model):
    model.from_arrays.spell_out()
    row = model.from_arrays[3]
    _, coefficients, variables = linear_parts(row.body)
    assert dict(zip(map(str, variables), coefficients, strict=True)) == {
        "stock[3]": 1,
        "stock[2]": -1,
        "make[8]": 2.5,
        "make[9]": 3,
    }
    assert (row.lb, row.ub) == (None, 4)
