"""Proofs where customers are busy on the same days, against the list of every plan."""

import tracemalloc
from itertools import permutations

import numpy as np
import pytest

from sdvrp import Fixed, InputError, Mixture, Poisson, Problem, Route, Rules, Tables, exact
from sdvrp.mip.partition import Partition
from sdvrp.mip.routes.counting import most_routes
from sdvrp.mip.routes.listing import list_routes
from sdvrp.recourse.pricing import price_route
from tests.mip.test_random_proofs import Listing, check_compact, check_routes, suits_compact
from tests.random_problems import case_where, random_case, random_mixture, random_problem, seeds

pytestmark = pytest.mark.filterwarnings("ignore:customer .* cannot be served on time even alone")


@pytest.mark.parametrize("seed", seeds(12, 150))
def test_routes_against_every_plan(seed, monkeypatch):
    seed += 50_000  # not the problems that other tests draw
    check_routes(random_case(seed, always=["kinds_of_day"]), seed, monkeypatch)


@pytest.mark.parametrize("seed", seeds(5, 60))
def test_compact_against_every_plan(seed):
    case = case_where(suits_compact, seed, always=["kinds_of_day"], never=["working_day"])
    check_compact(case, seed)


def with_demand(problem, demand):
    return Problem(
        demand=demand, fleet=dict(problem.fleet), distances=problem.distances, rules=problem.rules
    )


@pytest.mark.parametrize("way", ["levels", "recorded", "unrelated"])
@pytest.mark.parametrize("seed", seeds(2, 20))
def test_listed_routes_have_their_best_order_and_the_evaluators_cost(way, seed):
    """Small orders are often nothing, but not on the days when a vehicle most often runs empty."""
    rule = ["first-failure", "all-failures"][seed % 2]
    plain = random_problem(seed, size=4, matrix="asymmetric", share_steps=2, recourse=rule)
    law = Poisson([0.5, 1, plain.capacity - 1, plain.capacity / 2])
    problem = with_demand(plain, random_mixture(law, np.random.default_rng(seed), way))
    partition = Partition(problem)
    columns = list_routes(partition, lambda _: None)
    assert len(columns.costs) > 10
    for route, cost in zip(partition.routes(columns.items), columns.costs, strict=True):
        costs = [price_route(problem, Route(order)).cost for order in permutations(route.visits)]
        assert [cost, costs[0]] == pytest.approx([min(costs)] * 2, rel=1e-10)


@pytest.mark.parametrize("law", [Fixed, lambda day: Tables.from_history(np.c_[day])])
def test_running_empty_and_ordering_nothing_fall_on_different_days(law):
    """A busy day empties the vehicle at 1 and again at 2, which orders nothing on a quiet one.

    The ring 1, 2, 3 is 22 long, and on the busy day each of its two reloads adds 19.
    """
    distances = np.array([[0, 10, 10, 10], [10, 0, 1, 50], [10, 50, 0, 1], [10, 50, 50, 0]])
    demand = Mixture([(0.5, law([4, 4, 0])), (0.5, law([1, 0, 0]))])
    rules = Rules(recourse="all-failures", share_steps=1, max_vehicles=1)
    result = exact(Problem(demand=demand, capacity=4, distances=distances, rules=rules))
    assert (result.status, result.cost, result.bound) == ("optimal", 41, pytest.approx(41))


@pytest.mark.parametrize("formulation", ["routes", "compact"])
def test_a_rare_busy_day_puts_no_limit_on_the_load(formulation):
    plain = random_problem(1, size=3, share_steps=2, confidence=0.9, max_load_factor=None)
    demand = Mixture([(0.95, Poisson([0, 0, 0])), (0.05, Poisson([30, 20, 40]))])
    problem = with_demand(plain, demand)
    Listing(problem).check(exact(problem, formulation=formulation))


def recorded(days, size):
    rng = np.random.default_rng(0)
    demand = Mixture((1 / days, Fixed(rng.poisson(4, size))) for _ in range(days))
    places, rules = rng.uniform(0, 100, (size + 1, 2)), Rules(share_steps=1, max_load_factor=1)
    return Problem(demand=demand, capacity=22, coordinates=places, rules=rules)


def test_the_memory_for_a_route_does_not_grow_with_the_recorded_days():
    problem = recorded(400, 24)
    assert most_routes(problem, 1) == most_routes(with_demand(problem, Fixed([4] * 24)), 1)
    list_routes(Partition(recorded(2, 3)), lambda _: None)  # compiles
    tracemalloc.start()
    routes = len(list_routes(Partition(problem), lambda _: None).costs)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 8 * 400 * routes / 2


def test_the_compact_model_refuses_recorded_days():
    with pytest.raises(InputError, match="unlike kinds of day, has no quantile"):
        exact(recorded(5, 3), formulation="compact")


def test_recorded_days_with_too_many_routes_are_refused():
    with pytest.raises(InputError, match=r"too many to list .* cannot be generated for a history"):
        exact(recorded(5, 120))
