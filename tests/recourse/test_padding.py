import os
import subprocess
import sys
from itertools import permutations, product
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from sdvrp import Fixed, Plan, Problem, Route, Tables, evaluate
from sdvrp.recourse.padding import reorderings
from sdvrp.recourse.pricing import price_route
from tests.random_problems import LAWS, MATRICES, RECOURSE_RULES, random_problem

CASES = list(enumerate(product(LAWS, RECOURSE_RULES)))


@pytest.mark.parametrize(("seed", "case"), CASES)
def test_padding_against_every_order(seed, case):
    law, rule = case
    problem = random_problem(seed, size=5, law=law, matrix=MATRICES[seed // 2 % 3], recourse=rule)
    visits = [1, 2, (3, 0.4), 4, 5]
    cheapest = min(price_route(problem, Route(order)).cost for order in permutations(visits))
    result = evaluate(problem, Plan([visits]))
    assert result.padding == approx(result.cost - cheapest, abs=1e-7)


def test_eight_visits_are_ordered_exactly():
    """With no demand the cost is the length, which numpy adds up for all 40,320 orders."""
    distances = np.random.default_rng(1).uniform(1, 100, (9, 9)) * (1 - np.eye(9))
    orders = np.pad(list(permutations(range(1, 9))), ((0, 0), (1, 1)))
    shortest = distances[orders[:, :-1], orders[:, 1:]].sum(axis=1).min()
    result = evaluate(Problem(demand=[0] * 8, capacity=1, distances=distances), Plan([range(1, 9)]))
    assert result.cost - result.padding == approx(shortest)


@pytest.mark.parametrize("size", [9, 30])
def test_local_search_untangles_a_circle(size):
    """Of points on a circle, the only tour without a crossing is the polygon."""
    angles = np.linspace(0, 2 * np.pi, size + 1, endpoint=False)
    points = np.column_stack([np.cos(angles), np.sin(angles)])
    problem = Problem(demand=Fixed([1] * size), capacity=100, coordinates=points)
    result = evaluate(problem, Plan([np.random.default_rng(1).permutation(size) + 1]))
    assert result.cost - result.padding == approx(2 * (size + 1) * np.sin(np.pi / (size + 1)))


@pytest.mark.parametrize(("seed", "case"), CASES)
def test_the_saving_on_a_long_route_is_real(seed, case):
    """The order found has the same visits, saves what is claimed, and leaves no more to save."""
    law, rule = case
    problem = random_problem(seed, size=11, law=law, matrix=MATRICES[seed % 3], recourse=rule)
    result = evaluate(problem, Plan([range(1, 12)]))
    ((route, saving),) = reorderings(problem, result.routes)
    better = evaluate(problem, Plan([route]))
    assert sorted(route.customers) == list(range(1, 12))
    assert 0 < saving == result.padding == approx(result.cost - better.cost)
    assert better.padding == 0


def kernel_figures():
    """Figures that between them pass through every kernel of the evaluator."""
    plan = Plan([[*range(1, 10), (10, 0.3)], [11, (10, 0.7), 12]])
    results = [evaluate(random_problem(1, size=12, law=law), plan) for law in LAWS]
    return [figure for result in results for figure in (result.cost, result.padding)]


def test_kernels_run_without_the_compiler():
    """Plain Python also checks every index, which compiled code does not."""
    script = f"from {__name__} import kernel_figures; print(*kernel_figures())"
    output = subprocess.check_output(
        [sys.executable, "-W", "error", "-c", script],
        cwd=Path(__file__).parents[2],
        env=os.environ | {"NUMBA_DISABLE_JIT": "1"},
        text=True,
    )
    assert list(map(float, output.split())) == approx(kernel_figures())


def test_long_tables_are_summed_as_exactly_as_short_ones():
    """These go through the FFT. Pricing each order does not."""
    rng = np.random.default_rng(2)
    demand = Tables.from_history(rng.integers(0, 900, (4, 12)))
    problem = Problem(demand=demand, capacity=1000, coordinates=rng.uniform(0, 99, (5, 2)))
    results = [evaluate(problem, Plan([order])) for order in permutations([1, 2, 3, 4])]
    least = min(result.cost for result in results)
    assert [r.padding for r in results] == approx([r.cost - least for r in results], abs=1e-8)
