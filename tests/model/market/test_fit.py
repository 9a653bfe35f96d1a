import math

import numpy as np
import pytest

from model.market.fit import Curve, History, NoCurve, fit_curve
from model.market.fit_doubts import DoubtReason, doubts_about, doubts_about_bounds


def history(rows=60, own=4.0, cross=1.5, base=200.0, noise=1.0, seed=0):
    random = np.random.default_rng(seed)
    price, other = random.uniform(10, 30, (2, rows))
    return History(base - own * price + cross * other + random.normal(0, noise, rows), price, other)


def reasons(past):
    return {doubt.reason for doubt in doubts_about(fit_curve(past))}


@pytest.mark.parametrize("seed", range(5))
def test_estimates_and_errors_are_those_of_the_normal_equations(seed):
    past = history(rows=15, noise=9, seed=seed)
    design = np.column_stack([np.ones(15), -past.price, past.other_price])
    inverse = np.linalg.inv(design.T @ design)
    terms = inverse @ design.T @ past.sales
    unexplained = np.sum((past.sales - design @ terms) ** 2)
    fit = fit_curve(past)
    assert list(vars(fit.curve).values()) == pytest.approx(terms)
    assert list(vars(fit.errors).values()) == pytest.approx(np.sqrt(np.diag(inverse) * unexplained / 12))
    assert fit.r_squared == pytest.approx(1 - unexplained / (15 * past.sales.var()))


def test_prices_in_billions_that_barely_move_lose_no_digits():
    price = 5e9 + np.arange(30) * 1e3
    fit = fit_curve(History(900 - 0.01 * (price - 5e9), price))
    assert fit.curve.own_slope == pytest.approx(0.01, rel=1e-9)
    assert math.isnan(fit.errors.cross_slope)


def test_a_sound_history_raises_no_doubt():
    assert reasons(history()) == set()


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"own": -2}, DoubtReason.OWN_SIGN),
        ({"cross": -2}, DoubtReason.CROSS_SIGN),
        ({"base": -20, "own": 1, "cross": 9}, DoubtReason.BASE_SIGN),
        ({"own": 0.3, "noise": 30, "cross": 5}, DoubtReason.OWN_INSIGNIFICANT),
        ({"cross": 0.6, "noise": 30, "base": 400, "seed": 1}, DoubtReason.CROSS_INSIGNIFICANT),
        ({"rows": 8}, DoubtReason.FEW_ROWS),
        ({"base": 80}, DoubtReason.BELOW_ZERO),
        ({"own": 0, "cross": 0, "noise": 0}, DoubtReason.SALES_NEVER_MOVED),
    ],
)
def test_each_fault_of_a_history_is_named(changes, reason):
    assert reason in reasons(history(**changes))


def test_prices_that_moved_together_or_never():
    past = history()
    wobble = np.random.default_rng(1).normal(0, 1, 60)
    assert DoubtReason.MOVED_TOGETHER in reasons(History(past.sales, past.price, past.price + wobble))
    for other, reason in (
        (0.9 * past.price + 1, DoubtReason.IN_LOCKSTEP),
        (np.full(60, 0.1), DoubtReason.OTHER_NEVER_MOVED),
    ):
        assert reasons(History(past.sales, past.price, other)) == {reason}
        assert (
            fit_curve(History(past.sales, past.price, other)).curve == fit_curve(History(past.sales, past.price)).curve
        )
    with pytest.raises(NoCurve, match="never moved"):
        fit_curve(History(past.sales, np.full(60, 0.1)))


def test_as_many_rows_as_terms_give_a_curve_but_no_errors_and_fewer_give_none():
    assert math.isnan(fit_curve(history(rows=3)).errors.own_slope)
    assert DoubtReason.FEW_ROWS in reasons(history(rows=3))
    with pytest.raises(NoCurve, match="too few rows"):
        fit_curve(history(rows=2))


def test_bounds_outside_the_prices_seen():
    fit, inside = fit_curve(history()), np.array([12.0, 28])
    assert doubts_about_bounds(fit, inside, inside) == []
    (doubt,) = doubts_about_bounds(fit, np.array([12.0, 45]), np.array([]))
    assert "(12 to 45)" in doubt.text()
    assert doubts_about_bounds(fit, inside, np.array([1.0, 20]))[0].reason is DoubtReason.OTHER_BOUNDS_OUTSIDE


@pytest.mark.parametrize("elasticity", [1.5, -1.5])
def test_a_curve_through_a_point(elasticity):
    assert Curve.through(100, 20, elasticity) == Curve(250, 7.5)


@pytest.mark.parametrize("figures", [(0, 20, 1), (100, 0, 1), (100, -1, 1), (100, 20, math.inf), (math.inf, 20, 1)])
def test_a_point_that_gives_no_curve(figures):
    with pytest.raises(NoCurve):
        Curve.through(*figures)
