from itertools import permutations

import numpy as np
import pytest

import sdvrp
from sdvrp.mip.partition import Partition
from sdvrp.mip.routes import counting
from sdvrp.mip.routes.counting import count_routes
from sdvrp.mip.routes.cuts import coefficient, right_side, separate
from sdvrp.mip.routes.listing import list_routes
from sdvrp.mip.routes.pairing import Pairing
from sdvrp.recourse.pricing import price_route
from sdvrp.support.compiled import interpreted
from tests.random_problems import LAWS, random_problem


@pytest.mark.parametrize("law", LAWS)
def test_listed_routes_have_their_best_order_and_the_evaluators_cost(law):
    problem = random_problem(5, size=5, law=law, matrix="asymmetric", share_steps=2)
    partition = Partition(problem)
    columns = list_routes(partition, lambda _: None).take(slice(None, None, 5))
    for route, cost in zip(partition.routes(columns.items), columns.costs, strict=True):
        costs = [price_route(problem, sdvrp.Route(o)).cost for o in permutations(route.visits)]
        assert cost == pytest.approx(costs[0]) == min(costs)


def test_the_count_is_close_to_the_list_and_never_above():
    problem = sdvrp.read("R-25")
    listed = len(list_routes(Partition(problem), lambda _: None).costs)
    assert 0.97 * listed < count_routes(problem, 10**9) <= listed


def with_capacities(capacities):
    fleet = [sdvrp.Vehicle(capacity) for capacity in capacities]
    return sdvrp.Problem(demand=[31, 17, 44, 26, 38], fleet=fleet, distances=1 - np.eye(6))


def test_the_count_for_a_varied_fleet_is_close_to_the_list_and_never_above():
    problem = with_capacities([*range(30, 70), 30, 30, 69])
    listed = len(list_routes(Partition(problem), lambda _: None).costs)
    assert 0.95 * listed < count_routes(problem, 10**9) <= listed


def test_the_work_of_counting_does_not_grow_with_the_fleet(monkeypatch):
    """It comes before any glance at the clock."""
    counted = []
    monkeypatch.setattr(counting, "_count", lambda _, capacity, *__: counted.append(capacity) or 1)
    assert count_routes(with_capacities([*range(1, 5001)] * 2), 10**9) == 10_000
    assert len(counted) <= 16


def test_three_pairs_at_a_half_are_cut_off():
    """The textbook fractional solution of set partitioning, which a subset-row cut forbids."""
    served, values = np.array([[0.0, 0, 0], [1, 1, 0], [1, 0, 1], [0, 1, 1]]), np.full(3, 0.5)
    cuts = separate(served, values, np.zeros(4), np.random.default_rng(0), 5)
    left = interpreted(coefficient)(cuts @ served) @ values
    assert (interpreted(right_side)(cuts.sum(axis=1)) - left).max() == pytest.approx(0.5)


def test_pairs_are_told_apart_beyond_one_word_of_customers():
    """Routes of 1.5 customers at most: one pair for each customer and each set of two or three."""
    n = 65
    problem = sdvrp.Problem(
        demand=sdvrp.Fixed(np.full(n, 2)),
        capacity=3,
        distances=1 - np.eye(n + 1),
        rules=sdvrp.Rules(max_load_factor=1, share_steps=2),
    )
    partition = Partition(problem)
    routes = list_routes(partition, lambda _: None)
    pairing = Pairing(partition, routes, np.zeros(len(routes.costs)), lambda: None)
    assert len(pairing.columns(0, 1).costs) == 2 * n + n * (n - 1) // 2 + n * (n - 1) * (n - 2) // 6
    assert pairing.columns(0, 0.001) is None
