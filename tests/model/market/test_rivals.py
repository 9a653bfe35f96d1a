from fractions import Fraction
from itertools import product

import numpy as np
import pytest

from model.case.inputs import Inputs
from model.market.response import Response
from model.market.rivals import Rivals
from tests.support.cases import small_case
from tests.support.random_cases import case_of


def random_rivals(random, shape, count):
    """Round figures, so that ties, fixed prices and priced-out rivals are common."""
    lowest = 5.0 * random.integers(0, 7, (*shape, count))
    return Rivals(
        base_demand=10.0 * random.integers(0, 12, lowest.shape),
        own_slope=0.5 * random.integers(1, 6, lowest.shape),
        cross_slope=0.5 * random.integers(0, 5, lowest.shape),
        min_price=lowest,
        max_price=lowest + 5 * random.integers(0, 5, lowest.shape),
        capacity=random.choice([0, 10, 30, 60, 120, np.inf], shape),
    )


def most_revenue(rivals, our_price):
    """Exactly, in fractions, by trying every point at which the revenue can be highest.

    A rival who sells q charges the most that its bounds and its line allow, so its revenue is linear in q up to a
    kink and a parabola from there to its most sales. At the best split of the capacity each rival is at 0, at its kink
    or at its most, or else earns on the margin what the capacity is worth: 0, a highest price, or whatever makes those
    on their parabolas use it up. Every candidate is checked and then valued, so a wrong one cannot win.
    """
    sellers = [Seller(rivals, n, our_price) for n in range(len(rivals.own_slope))]
    capacity = Fraction(min(rivals.capacity, 1e6))
    best = 0
    for places in product(*([0, seller.kink, seller.most, PARABOLA, REST] for seller in sellers)):
        curved = [seller for seller, place in zip(sellers, places, strict=True) if place is PARABOLA]
        worths = [0, *(seller.highest for seller in sellers)]
        if curved:
            left = capacity - sum(place for place in places if place not in (PARABOLA, REST))
            worths.append((sum(each.intercept for each in curved) - 2 * left) / sum(each.slope for each in curved))
        for worth in worths if curved else [0]:
            sales = [
                seller.sales_at_margin(worth) if place is PARABOLA else 0 if place is REST else place
                for seller, place in zip(sellers, places, strict=True)
            ]
            if REST in places:
                sales[places.index(REST)] = capacity - sum(sales)
            if sum(sales) <= capacity and all(0 <= q <= each.most for each, q in zip(sellers, sales, strict=True)):
                best = max(best, sum(each.revenue(q) for each, q in zip(sellers, sales, strict=True)))
    return float(best)


PARABOLA, REST = "on its parabola", "takes the capacity that is left"


class Seller:
    def __init__(self, rivals, n, our_price):
        self.intercept = Fraction(rivals.base_demand[n] + rivals.cross_slope[n] * our_price)
        self.slope, self.highest = Fraction(rivals.own_slope[n]), Fraction(rivals.max_price[n])
        self.kink = max(self.intercept - self.slope * self.highest, 0)
        self.most = max(self.intercept - self.slope * Fraction(rivals.min_price[n]), 0)

    def sales_at_margin(self, worth):
        return (self.intercept - self.slope * worth) / 2

    def revenue(self, sales):
        return sales * min(self.highest, (self.intercept - sales) / self.slope)


@pytest.mark.parametrize("count", [1, 2, 3])
def test_the_closed_form_earns_what_an_exhaustive_search_does(count):
    random = np.random.default_rng(count)
    markets, prices = random_rivals(random, (60,), count), 5.0 * random.integers(0, 12, 60)
    answers = markets.answer(prices)
    assert (np.isclose(answers.total_sales, markets.capacity) & (markets.capacity > 0)).any()
    assert (answers.sales == 0).any()
    for n, (price, sales) in enumerate(zip(answers.price, answers.sales, strict=True)):
        rivals = markets[n]
        assert ((rivals.min_price <= price) & (price <= rivals.max_price)).all()
        assert (
            sales
            <= np.maximum(rivals.base_demand + rivals.cross_slope * prices[n] - rivals.own_slope * price, 0) + 1e-9
        ).all()
        assert sales.sum() <= rivals.capacity + 1e-9
        assert price @ sales == pytest.approx(most_revenue(rivals, prices[n]), rel=1e-9, abs=1e-9)


def test_rivals_tied_at_their_highest_price_share_the_capacity_in_proportion():
    rivals = Rivals(*(np.array(row, dtype=float) for row in ([100, 40], [1, 1], [0, 0], [0, 0], [10, 10], 60)))
    answer = rivals.answer(np.array(0.0))
    assert answer.price.tolist() == [10, 10]
    assert answer.sales == pytest.approx([45, 15])


def test_a_priced_out_rival_sells_nothing_and_still_sets_the_lowest_price():
    rivals = Rivals(*(np.array(row, dtype=float) for row in ([100, 5], [1, 1], [0, 0], [0, 20], [80, 30], np.inf)))
    answer = rivals.answer(np.array(0.0))
    assert (answer.sales.tolist(), answer.lowest_price) == ([50, 0], 20)


def test_without_rivals_the_company_feels_nothing():
    response = Response.of(Inputs.of(small_case()))
    assert np.array(response.at(np.array([[[0, 20, 50.0]]]))).tolist() == [[[[0, 0, 0]]]] * 2


@pytest.mark.parametrize("count", [1, 2, 3, 6])
@pytest.mark.parametrize("is_round", [True, False])
def test_the_answer_is_linear_between_the_knots(count, is_round):
    random = np.random.default_rng(count)
    figures = vars(random_rivals(random, (150, 1), count))
    if not is_round:
        figures |= {
            name: figures[name] * random.uniform(1, 1.3, figures[name].shape)
            for name in ("base_demand", "own_slope", "max_price")
        }
    figures = {
        f"rival_{name}": values.swapaxes(1, 2) if values.ndim == 3 else values for name, values in figures.items()
    }
    frame = small_case(products=150, rivals=count)
    inputs = Inputs.of(case_of(frame.names, figures | {"min_price": 0, "max_price": 100}, frame.settings))
    prices = np.broadcast_to(np.linspace(0, 100, 401), (150, 1, 401))
    answer = Rivals.of(inputs)[:, :, None].answer(prices)
    rival_price, rival_sales = Response.of(inputs).at(prices)
    np.testing.assert_allclose(rival_price, answer.lowest_price, atol=1e-8)
    np.testing.assert_allclose(rival_sales, answer.total_sales, atol=1e-8)
    # The bounds rely on this.
    assert np.diff(rival_price).min() > -1e-9
    assert np.diff(rival_sales).min() > -1e-9
