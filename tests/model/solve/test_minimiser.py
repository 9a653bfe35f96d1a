import numpy as np
import pytest
from scipy.optimize import lsq_linear

from model.solve.relaxation.minimiser import minimise


def least_squares(matrix, target):
    return lambda x: (float(((matrix @ x - target) ** 2).sum() / 2), matrix.T @ (matrix @ x - target))


@pytest.mark.parametrize("seed", range(5))
def test_it_finds_the_least_squares_within_bounds(seed):
    random = np.random.default_rng(seed)
    matrix, target = random.normal(0, 0.2, (30, 12)), random.normal(0, 1, 30)
    lower, upper = np.full(12, -0.3), np.where(np.arange(12) % 2, 0.4, np.inf)
    point, values = minimise(least_squares(matrix, target), np.zeros(12), lower, upper, 80)
    assert point == pytest.approx(lsq_linear(matrix, target, (lower, upper), method="bvls").x, abs=1e-4)
    assert values == sorted(values, reverse=True)


def test_it_goes_on_past_its_steps_only_while_that_is_worthwhile():
    valley, endless = least_squares(np.diag(np.logspace(-2, 0, 200)), np.ones(200)), np.full(200, np.inf)
    calls = [len(minimise(valley, np.zeros(200), -endless, endless, 10, least)[1]) for least in (np.inf, 1e-6)]
    assert 10 <= calls[0] < 20
    assert 50 <= calls[1] < 60
