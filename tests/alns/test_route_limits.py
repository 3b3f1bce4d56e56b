"""The search under the limits on a route. These tests compile it anew, so all are sweeps.

A long run: SDVRP_SEEDS=1000:1500 pytest -m sweep tests/alns/test_route_limits.py
"""

import numpy as np
import pytest

import sdvrp
from tests.alns.test_random_optima import (
    SHAPES,
    assert_front,
    assert_listed,
    assert_optimal,
    has_a_plan,
)
from tests.alns.test_rules_hold import PRESETS, check
from tests.random_problems import case_where, random_case, seeds

pytestmark = [pytest.mark.sweep, pytest.mark.filterwarnings("ignore::sdvrp.SdvrpWarning")]

LIMITED = {"always": ["every_limit"]}


@pytest.mark.parametrize("seed", seeds(0, 100))
def test_tuned_finds_the_optimum(seed):
    problem, alpha, _ = random_case(seed, shapes=SHAPES, **LIMITED)
    assert_optimal(problem, alpha)


@pytest.mark.parametrize("seed", seeds(0, 50))
def test_the_front_has_every_point(seed):
    assert_front(case_where(has_a_plan, seed, **LIMITED).problem)


@pytest.mark.parametrize("seed", seeds(0, 50))
def test_paper_returns_a_listed_plan(seed):
    never = ["limit_on_vehicles", "limit_on_imbalance"]
    assert_listed(*case_where(has_a_plan, seed, never=never, **LIMITED)[:2])


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize("alpha", [1, 0.3])
@pytest.mark.parametrize("seed", range(5))
def test_many_types_of_which_the_largest_serves_few(preset, alpha, seed):
    """Each customer has its own few types, of which the largest has the shortest range."""
    rng, names = np.random.default_rng(seed), list("abcdefg")
    fleet = [
        sdvrp.Vehicle(
            20 + 5 * size,
            name=name,
            max_stops=3 + size,
            max_distance=220 - 25 * size,
            max_loads={"volume": 30 - 3 * size},
        )
        for size, name in enumerate(names)
    ]
    problem = sdvrp.Problem(
        demand=rng.uniform(2, 12, 40),
        fleet=fleet,
        coordinates=np.vstack([(0, 0), rng.uniform(-50, 50, (40, 2))]),
        loads={"volume": rng.uniform(0, 9, 40)},
        allowed_vehicles=[[rng.choice(names[:3]), *rng.choice(names, 2)] for _ in range(40)],
        rules=sdvrp.Rules(no_padding=alpha < 1 and seed % 2 == 1),
    )
    check(problem, sdvrp.solve(problem, alpha=alpha, preset=preset, iterations=2000), alpha)
