"""Labelling and enumeration against the list of every route, at random duals."""

from itertools import combinations, permutations
from threading import Event

import numpy as np
import pytest

from sdvrp import Route
from sdvrp.mip.generation.enumeration import enumerate_routes
from sdvrp.mip.generation.fixing import close_beyond
from sdvrp.mip.generation.labelling import Effort
from sdvrp.mip.generation.master import Duals
from sdvrp.mip.generation.memory import are_allowed, nearest_neighbours
from sdvrp.mip.generation.network import Network
from sdvrp.mip.generation.pricing import Pricing
from sdvrp.mip.generation.solver import root_node
from sdvrp.mip.generation.subset_rows import SubsetRows
from sdvrp.mip.proof import Budget, Proof
from sdvrp.mip.routes.listing import list_routes
from sdvrp.recourse.pricing import price_route
from tests.mip.generation.samples import long_routes

# From this seed on, there are kinds of day.
WITH_LEVELS = 100


def plain_and_with_levels(count):
    return [*range(count), *range(WITH_LEVELS, WITH_LEVELS + 8)]


class Prices:
    """Random duals for the customers and for some cuts, with memories that forget nothing."""

    def __init__(self, seed, whole_means):
        steps, levels = 1 + 2 * (seed % 2), seed >= WITH_LEVELS
        problem = long_routes(
            seed, size=9, share_steps=steps, whole_means=whole_means, levels=levels
        )
        rng, self.network = np.random.default_rng(seed), Network(problem, lambda: None, 4)
        node = root_node(self.network, Proof(problem, 1, Budget(None, Event(), None)))
        subsets = np.zeros((70, 10), bool)  # more than one word of bits
        for subset in subsets:
            subset[1 + rng.choice(9, 3, replace=False)] = True
        node.cuts, node.neighbours = SubsetRows(subsets, subsets | True), np.ones((10, 10), bool)
        self.duals = Duals(
            np.r_[0, rng.uniform(30, 130, 9)], 0 * node.rows.lower, rng.random(70), 0
        )
        self.pricing = Pricing(self.network, node, self.duals, Effort(lambda: None, 1e9))
        self.listed = list_routes(self.network.partition, lambda _: None)

    def reduced(self, routes):
        nodes, shares = self.network.partition.nodes, self.network.partition.shares
        earned = (self.duals.customers[nodes] * shares)[routes.items].sum(axis=1)
        whole = (nodes * (shares == 1))[routes.items]
        pairs = self.pricing.cuts.subsets[:, whole].sum(axis=2) // 2
        return routes.costs - earned + self.duals.cuts @ pairs

    def least_priced(self):
        paths, _ = self.pricing.search(0)
        return self.reduced(self.network.in_partition(paths)).min()


def by_visits(routes):
    return {frozenset(row[row > 0]): cost for row, cost in zip(*routes, strict=True)}


@pytest.mark.parametrize("seed", plain_and_with_levels(16))
def test_pricing_finds_the_least_reduced_cost_of_the_list(seed):
    prices = Prices(seed, whole_means=True)
    assert prices.least_priced() == pytest.approx(prices.reduced(prices.listed).min(), abs=1e-8)


@pytest.mark.parametrize("seed", plain_and_with_levels(8))
def test_rounded_loads_never_overstate_a_cost(seed):
    prices = Prices(seed, whole_means=False)
    network, listed = prices.network, prices.listed
    relaxed = network.paths(network.partition.routes(listed.items)).costs
    assert (relaxed <= listed.costs + 1e-9).all()
    assert np.median(relaxed / listed.costs) > 0.98
    assert prices.least_priced() <= prices.reduced(listed).min() + 1e-9


@pytest.mark.parametrize("seed", plain_and_with_levels(12))
def test_enumeration_misses_no_route_within_the_gap(seed):
    prices = Prices(seed, whole_means=seed % 3 > 0)
    reduced = prices.reduced(prices.listed)
    gap = np.quantile(reduced, 0.1) + 1e-7
    paths = enumerate_routes(prices.pricing, close_beyond(prices.pricing, gap), gap, 10**6)
    found = by_visits(prices.network.in_partition(paths))
    wanted = by_visits(prices.listed.take(reduced <= gap))
    assert {visits: found.get(visits) for visits in wanted} == pytest.approx(wanted)
    assert len(found) < len(reduced) / 2


def test_a_path_costs_what_the_evaluator_says_in_any_order():
    problem = long_routes(3, size=6, whole_means=True, routes=1)
    orders = [order for some in combinations(range(1, 7), 3) for order in permutations(some)]
    routes = [Route(order, problem.capacity) for order in orders]
    costs = Network(problem, lambda: None, 4).paths(routes).costs
    assert costs == pytest.approx([price_route(problem, route).cost for route in routes])


def test_a_route_forgets_a_customer_only_outside_its_neighbourhood():
    """On a line, customer 1 is among the eight nearest to customer 2, and not to customer 12."""
    places = np.arange(13.0)
    neighbours = nearest_neighbours(np.abs(places[:, None] - places))
    assert are_allowed(neighbours, np.array([[1, 2, 1, 0], [1, 12, 1, 0]])).tolist() == [
        False,
        True,
    ]


def test_a_cut_counts_two_visits_only_if_its_memory_joins_them():
    nodes = np.arange(6)[None]
    cuts = SubsetRows(np.isin(nodes, [1, 2, 3]), np.isin(nodes, [1, 2, 3, 4]))
    routes = np.array([[1, 4, 2, 0], [1, 5, 2, 0], [1, 2, 3, 0], [1, 5, 2, 3]])
    assert cuts.entries(routes, routes > 0).ravel().tolist() == [1, 0, 1, 1]
