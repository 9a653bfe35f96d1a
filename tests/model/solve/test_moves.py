import numpy as np

from model.solve.search.moves import Lots, ranked_moves


def lots(is_on, need, setup_cost):
    """One product at one plant. Holding a unit costs 1 a period."""
    ones = np.ones((1, 1, len(need), 1))
    return Lots(
        is_on=np.array([[is_on]], dtype=bool),
        may_switch=np.ones(ones.shape[:3], dtype=bool),
        setup_cost=setup_cost * ones[..., 0],
        smallest_batch=0 * ones[..., 0],
        need=np.reshape(need, ones.shape).astype(float),
        making=0 * ones,
        holding=ones,
        going_without=100 * ones,
        load=np.ones((1, 1)),
    )


def best_move(lots, is_fresh=lambda _: True):
    return [period for *_, period in next(ranked_moves(lots, 0, is_fresh))]


def test_a_dear_set_up_for_a_small_lot_is_dropped_first():
    assert best_move(lots([1, 1, 0, 1], [50, 1, 0, 50], setup_cost=30)) == [1]


def test_a_set_up_is_moved_to_the_period_that_needs_it():
    assert best_move(lots([1, 1, 0, 0], [50, 0, 0, 50], setup_cost=30)) == [1, 3]


def test_a_move_that_has_failed_gives_way_to_the_next_best():
    is_fresh = ((0, 0, 1), (0, 0, 3)).__ne__
    assert best_move(lots([1, 1, 0, 0], [50, 0, 0, 50], setup_cost=30), is_fresh) == [3]
