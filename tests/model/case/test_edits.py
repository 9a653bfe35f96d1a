import math
import random

import numpy as np
import pytest

from model.case.dimensions import (
    PERIOD,
    PLANT,
    PRODUCT,
)
from model.case.edits import names as edits_names
from model.case.edits.figures import EnteredFigures, FigureOrigin, keys_in_use, rank
from model.case.edits.keys import losses, stop_varying
from model.case.edits.values import (
    EditError,
    normalise_probabilities,
    overwrite_exceptions,
    scale_values,
    set_values,
)
from model.case.resolution import ALL
from model.case.schema import TABLES
from model.checks.checking import check
from tests.support.cases import small_case

ROW, COLUMN = ("product 1", ALL, ALL), (ALL, "period 2", ALL)
CROSSING = ("product 1", "period 2", ALL)
HOLDING = TABLES["holding_costs"]


def market(case):
    return case.values("demand")[:, :, 0].tolist()


@pytest.fixture
def crossed():
    """A figure for all products in one period, then one for a product in all periods."""
    case = small_case(products=2, periods=2, demand=1)
    return set_values(set_values(case, "demand", {COLUMN: 5}), "demand", {ROW: 7})


def random_key(rng, case, table=HOLDING):
    return tuple(rng.choice([ALL, rng.choice(case.names[key])]) for key in table.keys)


def random_case(rng):
    case = small_case(products=3, plants=2, periods=3, scenarios=2)
    for _ in range(rng.randrange(1, 12)):
        case = set_values(case, "holding_cost", {random_key(rng, case): rng.randrange(1, 5)})
    return case


def test_the_newer_of_two_crossing_figures_holds_where_they_cross(crossed):
    assert market(crossed) == [[7, 7], [1, 5]]
    assert not check(crossed)


@pytest.mark.parametrize(("value", "expected"), [(8, [[8, 8], [1, 5]]), (None, [[1, 5], [1, 5]])])
def test_the_crossing_follows_the_figure_that_won_it(crossed, value, expected):
    assert market(set_values(crossed, "demand", {ROW: value})) == expected


def test_clearing_the_crossing_cannot_bring_a_conflict_back(crossed):
    assert set_values(crossed, "demand", {CROSSING: None}) == crossed


def test_a_conflict_from_a_file_is_not_decided_behind_the_planners_back():
    case = small_case(products=2, periods=2, demand={(ALL, ALL, ALL): 1, ROW: 7, COLUMN: 5})
    assert set_values(case, "demand", {("product 2", "period 1", ALL): 3}).resolved("demand").conflicts
    assert not set_values(case, "demand", {ROW: 9}).resolved("demand").conflicts


def test_a_key_whose_cells_differ_never_passes_for_one_figure(crossed):
    figures = EnteredFigures(crossed, "demand")
    assert figures.figure(("product 2", ALL, ALL)).origin is FigureOrigin.VARIES
    assert figures.figure((ALL, ALL, ALL)).has_exceptions
    assert not figures.figure(ROW).has_exceptions


def test_a_percentage_is_exact_and_keeps_inheritance():
    case = small_case(periods=3, demand={ROW: 100, CROSSING: 0.1})
    row = [ROW, *(("product 1", period, ALL) for period in case.names[PERIOD])]
    assert scale_values(case, "demand", row, 10).entries["demand"] == {ROW: 110, CROSSING: 0.11}


def test_a_percentage_leaves_unlimited_alone():
    case = small_case()
    assert scale_values(case, "storage", [(ALL, ALL)], -100) == case


@pytest.mark.parametrize(("weights", "expected"), [((1, 3), [0.25, 0.75]), ((0, 0), [0.5, 0.5]), ((), [0.5, 0.5])])
def test_normalising(weights, expected):
    case = small_case(scenarios=2, probability={(f"scenario {n + 1}",): w for n, w in enumerate(weights)})
    assert normalise_probabilities(case).values("probability").tolist() == expected


@pytest.mark.parametrize("second", [{}, {("scenario 2",): -1}])
def test_normalising_does_not_invent_a_probability(second):
    with pytest.raises(EditError, match="every scenario"):
        normalise_probabilities(small_case(scenarios=2, probability={("scenario 1",): 2, **second}))


@pytest.mark.parametrize("seed", range(60))
def test_typing_changes_what_it_covers_and_nothing_else(seed):
    rng = random.Random(seed)
    case = random_case(rng)
    for step in range(8):
        key, before = random_key(rng, case), case.values("holding_cost")
        value = rng.choice([None, 10 + step])
        case = set_values(case, "holding_cost", {key: value})
        figures = EnteredFigures(case, "holding_cost")
        outside = np.ones(before.shape, dtype=bool)
        outside[figures.region(key)] = False
        assert not figures.resolved.conflicts
        assert (figures.resolved.values == before)[outside].all()
        if value is not None:
            exceptions = figures.resolved.source[~outside & (figures.resolved.values != value)]
            assert all(rank(figures.resolved.keys[source]) > rank(key) for source in exceptions)
            assert figures.figure(key).has_exceptions == bool(exceptions.size)
            forced = overwrite_exceptions(case, "holding_cost", [key])
            assert (forced.values("holding_cost") == np.where(outside, before, value)).all()
            assert not forced.resolved("holding_cost").conflicts


@pytest.mark.parametrize("seed", range(60))
def test_stopping_varying_changes_just_what_it_says(seed):
    rng = random.Random(seed)
    case, dimension = random_case(rng), rng.choice(HOLDING.keys)
    kept, axis = rng.choice(case.names[dimension]), HOLDING.keys.index(dimension)
    merged = stop_varying(case, HOLDING, dimension, kept)
    assert keys_in_use(merged, HOLDING) <= keys_in_use(case, HOLDING) - {dimension}
    assert not merged.resolved("holding_cost").conflicts
    before, after = case.values("holding_cost"), merged.values("holding_cost")
    assert (after == before.take([case.names[dimension].index(kept)], axis=axis)).all()
    foretold = before.copy()
    for loss in losses(case, HOLDING, dimension, kept):
        foretold[EnteredFigures(case, "holding_cost").region(loss.key)] = loss.after
    assert (foretold == after).all()


def test_a_figure_that_would_go_missing_counts_as_lost():
    case = small_case(products=2, base_demand={("product 2", ALL, ALL): 4})
    (loss,) = losses(case, TABLES["curves"], PRODUCT, "product 1")
    assert (loss.key, loss.before, math.isnan(loss.after)) == (("product 2", ALL, ALL), 4, True)


@pytest.mark.parametrize("seed", range(40))
def test_every_table_follows_its_names(seed):
    rng = random.Random(seed)
    case, dimension = random_case(rng), rng.choice(HOLDING.keys)
    names, axis = case.names[dimension], HOLDING.keys.index(dimension)
    rest = list(range(2, len(names)))
    for edited, origins in (
        (edits_names.rename(case, dimension, {names[0]: "new"}), [0, 1, *rest]),
        (edits_names.move(case, dimension, {names[0]}, 1), [1, 0, *rest]),
        (edits_names.move(case, dimension, set(names[:2]), -1), [0, 1, *rest]),
        (edits_names.duplicate(case, dimension, names[0], "copy"), [0, 0, 1, *rest]),
        (edits_names.delete(case, dimension, {names[0]}), [1, *rest]),
    ):
        assert (edited.values("holding_cost") == case.values("holding_cost").take(origins, axis=axis)).all()
        assert not edited.resolved("holding_cost").conflicts
    grown = edits_names.add_names(case, dimension, ["new", "newer"])
    assert not grown.resolved("holding_cost").conflicts
    assert (grown.values("holding_cost").take(range(len(names)), axis=axis) == case.values("holding_cost")).all()


@pytest.mark.parametrize("name", ["", "  ", "\u200c", "*", " ＊ ", "PRODUCT  1", "product ۱"])
def test_a_name_must_be_new_and_not_empty_or_a_star(name):
    case = small_case(products=2)
    for edit in (
        lambda: edits_names.add_names(case, PRODUCT, [name]),
        lambda: edits_names.rename(case, PRODUCT, {"product 2": name}),
        lambda: edits_names.duplicate(case, PRODUCT, "product 2", name),
    ):
        with pytest.raises(EditError):
            edit()


def test_a_name_may_change_its_own_spelling():
    assert edits_names.rename(small_case(), PLANT, {"plant 1": " PLANT\n1"}).names[PLANT] == ("PLANT 1",)


@pytest.mark.parametrize(("like", "expected"), [("M09", "M11"), ("North", "North 2"), ("2026", "2027")])
def test_a_suggested_name_continues_the_series(like, expected):
    assert edits_names.next_name(["M09", "m10", "North"], like) == expected
