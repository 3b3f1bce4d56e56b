"""With options drawn and combined, the search finds what listing every plan finds.

A long run: SDVRP_SEEDS=1000:1500 pytest tests/alns/test_random_optima.py
"""

import os

import pytest

import sdvrp
from tests import brute_force
from tests.random_problems import random_case

pytestmark = pytest.mark.filterwarnings("ignore::sdvrp.SdvrpWarning")

SEEDS = range(*map(int, os.environ.get("SDVRP_SEEDS", "0:30").split(":")))
SHAPES = ((2, 10), (2, 10), (2, 3), (3, 10), (3, 4), (3, 2), (3, 1), (4, 2), (4, 1))


def assert_optimal(problem, alpha):
    best = brute_force.optimum(problem, alpha)
    if best is None:
        with pytest.raises(sdvrp.InfeasibleError):
            sdvrp.solve(problem, alpha=alpha)
        return
    result = sdvrp.solve(problem, alpha=alpha)
    assert result.objective == pytest.approx(best.objective, rel=1e-6, abs=1e-9 * best.cost)


@pytest.mark.parametrize("seed", SEEDS)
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
    ("table", "options", "alpha", "optimum"),
    [
        ("even-by-splits", {"max_imbalance": 2}, 1, 194.507),
        ("weighted-splits", {}, 0.2, 26.39),
        ("lumpy", {"history": "lumpy-history.csv"}, 1, 306.57),
    ],
)
def test_splits_that_add_distance_or_suit_a_lumpy_history(
    data, monkeypatch, table, options, alpha, optimum
):
    monkeypatch.chdir(data.parent / "faults")
    result = sdvrp.solve(sdvrp.read(f"{table}.csv", capacity=10, **options), alpha=alpha)
    assert result.objective == pytest.approx(optimum, abs=0.005)
