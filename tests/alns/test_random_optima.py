"""With options drawn and combined, the search finds what listing every plan finds.

A long run: SDVRP_SEEDS=1000:1500 pytest tests/alns/test_random_optima.py
"""

import numpy as np
import pytest

import sdvrp
from tests import brute_force
from tests.random_problems import random_case, seeds

pytestmark = pytest.mark.filterwarnings("ignore::sdvrp.SdvrpWarning")

SHAPES = ((2, 10), (2, 10), (2, 3), (3, 10), (3, 4), (3, 2), (3, 1), (4, 2), (4, 1))


def assert_optimal(problem, alpha):
    best = brute_force.optimum(problem, alpha)
    if best is None:
        with pytest.raises(sdvrp.InfeasibleError):
            sdvrp.solve(problem, alpha=alpha)
        return
    result = sdvrp.solve(problem, alpha=alpha)
    assert result.objective == pytest.approx(best.objective, rel=1e-6, abs=1e-9 * best.cost)


def has_a_plan(case):
    return next(iter(brute_force.all_plans(case.problem)), None) is not None


def assert_front(problem):
    found = sdvrp.front(problem)
    assert not any(sdvrp.evaluate(problem, each.plan).violations for each in found)
    for point in brute_force.all_plans(problem, every_share=True):
        cost, imbalance = point.cost * (1 + 1e-6), point.imbalance + 1e-6 * point.work
        assert any(each.cost <= cost and each.imbalance <= imbalance for each in found)


def assert_listed(problem, alpha):
    """The greedy operators of `paper` cannot reach every plan, so it need not find the best."""
    try:
        result = sdvrp.solve(problem, alpha=alpha, preset="paper")
    except sdvrp.InfeasibleError as error:
        assert "no plan was found" in str(error) and "on no route" not in str(error)
        return
    costs = [point.cost for point in brute_force.all_plans(problem, every_share=True)]
    assert np.isclose(costs, result.cost, rtol=1e-9).any()


@pytest.mark.parametrize("seed", seeds(20, 100))
def test_a_random_tiny_problem(seed):
    problem, alpha, _ = random_case(seed, shapes=SHAPES)
    assert_optimal(problem, alpha)


def test_only_splits_make_the_routes_even():
    """The two are too heavy for one route, and their round trips are 10 and 42 long."""
    problem = sdvrp.Problem(
        demand=[9, 9],
        capacity=10,
        coordinates=[(0, 0), (4, 3), (-20, 6)],
        rules=sdvrp.Rules(max_imbalance=5),
    )
    assert brute_force.optimum(problem.with_rules(share_steps=1)) is None
    assert brute_force.optimum(problem) is not None
    assert_optimal(problem, 1)


@pytest.mark.parametrize(
    ("places", "demand", "rules", "alpha"),
    [
        ([(3, 40), (24, 22), (21, 9)], [10.5, 8.5], {"max_imbalance": 3}, 1),
        ([(40, 10), (33, 15), (41, 36)], [11, 11.5], {}, 0.25),
        (
            [(50, 5), (9, 28), (3, 14)],
            sdvrp.Tables.from_history([[13, 0, 14, 12, 16], [12, 13, 11, 15, 12]]),
            {},
            1,
        ),
    ],
    ids=["a limit on imbalance", "a weight on imbalance", "a lumpy history"],
)
def test_splits_that_add_distance_and_still_pay(places, demand, rules, alpha):
    """The two are too heavy for one route, so a split drives to one of them twice."""
    problem = sdvrp.Problem(
        demand=demand, capacity=10, coordinates=places, rules=sdvrp.Rules(**rules)
    )
    whole = brute_force.optimum(problem.with_rules(share_steps=1), alpha)
    best = brute_force.optimum(problem, alpha)
    assert whole is None or (best.objective < whole.objective and best.travel > whole.travel)
    assert len(best.trips) > 1
    assert_optimal(problem, alpha)
