"""An infinite distance is a road that no plan uses, and a huge one misleads nobody."""

import math
from itertools import pairwise

import numpy as np
import pytest

import sdvrp
from tests import brute_force, random_problems

INF = math.inf
ONE_WAY = [[0, 10, 20], [11, 0, INF], [21, 5, 0]]


def one_way(**more):
    return sdvrp.Problem(demand=sdvrp.Fixed([4, 5]), capacity=9, distances=ONE_WAY, **more)


def closed(problem, seed, mark):
    """The problem with half of the roads between customers marked."""
    marked = np.random.default_rng(seed).random(problem.distances.shape) < 0.5
    marked[0] = marked[:, 0] = marked[np.diag_indices(len(marked))] = False
    return sdvrp.Problem(
        demand=problem.demand,
        fleet=dict(problem.fleet),
        distances=np.where(marked, mark, problem.distances),
        rules=problem.rules,
    )


@pytest.mark.filterwarnings("error")
def test_the_evaluator_names_the_road():
    problem = one_way(ids=["Yard", "Mill", "Inn"])
    result = sdvrp.evaluate(problem, sdvrp.Plan([[1, 2]]), alpha=0)
    assert result.violations == ("Route 1 drives from Mill to Inn, where there is no road.",)
    assert result.cost == result.objective == INF
    the_other_way = sdvrp.evaluate(problem, sdvrp.Plan([[2, 1]]))
    assert (the_other_way.cost, the_other_way.padding) == (20 + 5 + 11, 0)


def test_a_reload_is_no_way_round_a_missing_road():
    """After customer 1 the van is exactly empty, so it would go on by way of the depot."""
    problem = sdvrp.Problem(demand=sdvrp.Fixed([9, 5]), capacity=9, distances=ONE_WAY)
    assert sdvrp.evaluate(problem, sdvrp.Plan([[2, 1]])).padding == 0
    plan = sdvrp.solve(problem.with_rules(max_vehicles=1), iterations=500).plan
    assert plan.routes[0].customers == (2, 1)


def test_every_customer_needs_both_roads_to_the_depot():
    with pytest.raises(sdvrp.InputError, match="node 2 lacks a road to or from the depot"):
        sdvrp.Problem(demand=[1, 1], capacity=9, distances=[[0, 1, 1], [1, 0, 1], [INF, 1, 0]])


@pytest.mark.parametrize("mark", [INF, 1e9])
@pytest.mark.parametrize("seed", range(6))
def test_the_search_finds_what_listing_every_plan_finds(seed, mark):
    problem = random_problems.random_problem(seed, size=4, law="poisson", share_steps=2)
    best = brute_force.optimum(closed(problem, seed, 1e9))
    found = sdvrp.solve(closed(problem, seed, mark), iterations=20_000)
    assert found.cost == pytest.approx(best.cost)


@pytest.mark.parametrize("alpha", [1, 0.5, 0])
@pytest.mark.parametrize("preset", ["tuned", "paper"])
@pytest.mark.parametrize("law", random_problems.LAWS)
def test_no_plan_uses_a_missing_road(law, preset, alpha):
    drawn = random_problems.random_problem(
        7, size=14, law=law, share_steps=10, no_padding=alpha == 0
    )
    problem = closed(drawn, 7, INF)
    result = sdvrp.solve(problem, alpha=alpha, preset=preset, iterations=500)
    legs = [leg for route in result.plan.routes for leg in pairwise(route.customers)]
    assert all(problem.distances[leg] < INF for leg in legs)
    assert result.history[-1].best_imbalance == pytest.approx(result.imbalance, abs=1e-3)
