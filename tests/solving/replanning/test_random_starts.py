"""From a plan drawn with no regard for the rules, replanning finds what listing every plan finds.

A long run: SDVRP_SEEDS=1000:1500 pytest tests/solving/replanning/test_random_starts.py
"""

import pytest

import sdvrp
from sdvrp.model.changes import Start, compare
from sdvrp.model.problem import driven_by
from tests import brute_force
from tests.random_problems import away_case, case_where, seeds, stream

pytestmark = pytest.mark.filterwarnings("ignore::sdvrp.SdvrpWarning")

SHAPES = ((2, 10), (3, 2), (3, 1), (4, 1), (4, 1), (4, 2), (5, 1))


def solvable_case(seed):
    if seed % 5 == 4:
        return case_where(lambda x: brute_force.front(x.problem), seed, draw=away_case)
    always = ["every_limit"] * (seed % 3 == 2)
    return case_where(lambda x: brute_force.front(x.problem), seed, shapes=SHAPES, always=always)


def any_routes(problem, rng):
    """A customer is new, or whole on some route, or in thirds on two."""
    routes = [[] for _ in range(rng.integers(1, 4))]
    for customer in rng.permutation(problem.customers):
        shares = [[], [1], [1], [1], [1], [1 / 3, 2 / 3]][rng.integers(6)]
        for share in shares:
            routes[rng.integers(len(routes))].append((customer, share))
    vehicles = rng.choice(problem.vehicles, len(routes))
    return sdvrp.Plan(driven_by(problem, *each) for each in zip(vehicles, routes, strict=True))


def fewest_moves(problem, start):
    plans = (point.plan.routes for point in brute_force.all_plans(problem))
    return min(len(compare(Start.of(start.routes), x, problem.ids)[1].moved) for x in plans)


@pytest.mark.parametrize("seed", seeds(0, 30))
def test_mending_keeps_every_rule_and_moves_few(seed):
    """It mends one route at a time, so now and then it moves one more than it must."""
    problem, alpha, _ = solvable_case(seed)
    start = any_routes(problem, stream(seed, "start"))
    result = sdvrp.solve(problem, alpha=alpha, start=start, iterations=0)
    assert sdvrp.evaluate(problem, result.plan).violations == ()
    assert len(result.changes.moved) <= fewest_moves(problem, start) + 1


@pytest.mark.parametrize("seed", seeds(0, 30))
def test_the_search_finds_the_best_plan_with_the_kept_routes(seed):
    problem, alpha, _ = solvable_case(seed)
    points = brute_force.weighed(problem, alpha, brute_force.all_plans(problem, every_share=True))
    drawn = points[stream(seed, "start").integers(len(points))]
    kept = drawn.trips[:1]
    for _ in drawn.trips:  # with its partners, and theirs
        served = {customer for trip in kept for customer, _ in trip.visits}
        kept = [trip for trip in drawn.trips if served & {customer for customer, _ in trip.visits}]
    best = min(point.objective for point in points if set(kept) <= set(point.trips))
    result = sdvrp.solve(problem, alpha=alpha, start=drawn.plan, keep=[1])
    assert result.plan.routes[0].visits == drawn.trips[0].visits
    assert result.routes[0].vehicle == drawn.trips[0].vehicle
    assert result.objective == pytest.approx(best, rel=1e-6, abs=1e-9 * drawn.cost)
