"""Whatever the problem, a returned plan keeps every rule and carries the evaluator's cost."""

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import sdvrp
from sdvrp.alns.plan_search import search
from tests.random_problems import LAWS, MATRICES, RECOURSE_RULES, random_problem

PRESETS = ("tuned", "paper")


def check(problem, result, alpha):
    again = sdvrp.evaluate(problem, result.plan, alpha=alpha)
    assert again.violations == ()
    assert (result.cost, result.objective) == (again.cost, again.objective)
    # The running totals of thousands of edits and undos still describe the plan.
    scale = 1 + problem.distances.max() * problem.size
    assert result.history[-1].best_cost == pytest.approx(again.cost, abs=1e-4 * scale)
    assert result.history[-1].best_imbalance == pytest.approx(again.imbalance, abs=1e-5 * scale)


@st.composite
def crowded_problems(draw):
    """On a 3 × 3 grid, customers often lie on each other or on the depot, with equal demands."""
    size = draw(st.integers(1, 12))
    points = st.tuples(st.integers(0, 2), st.integers(0, 2))
    means = draw(st.lists(st.sampled_from([0, 1, 5, 5, 9, 14]), min_size=size, max_size=size))
    return sdvrp.Problem(
        demand=draw(st.sampled_from([sdvrp.Poisson, sdvrp.Fixed]))(means),
        capacity=10,
        coordinates=draw(st.lists(points, min_size=size + 1, max_size=size + 1)),
        rules=sdvrp.Rules(
            recourse=draw(st.sampled_from(RECOURSE_RULES)),
            share_steps=draw(st.sampled_from([1, 2, 10])),
        ),
    )


@pytest.mark.parametrize("preset", PRESETS)
@given(problem=crowded_problems(), alpha=st.sampled_from([1, 0.5, 0]), seed=st.integers(0, 99))
def test_coincident_points_and_equal_or_zero_demands(preset, problem, alpha, seed):
    check(problem, search(problem, alpha=alpha, preset=preset, iterations=300, seed=seed), alpha)


@pytest.mark.parametrize("preset", PRESETS)
@settings(max_examples=120)
@given(
    seed=st.integers(0, 10**6),
    size=st.integers(1, 14),
    law=st.sampled_from(LAWS),
    matrix=st.sampled_from(MATRICES),
    mixed_fleet=st.booleans(),
    recourse=st.sampled_from(RECOURSE_RULES),
    alpha=st.sampled_from([1, 0.5, 0]),
)
def test_every_law_matrix_and_fleet(preset, seed, size, law, matrix, mixed_fleet, recourse, alpha):
    problem = random_problem(
        seed, size=size, law=law, matrix=matrix, mixed_fleet=mixed_fleet, recourse=recourse
    )
    try:
        result = search(problem, alpha=alpha, preset=preset, iterations=400, seed=seed)
    except sdvrp.InfeasibleError as error:
        # Only a fleet can be too small. Any other broken rule would be the search's fault.
        assert "vehicle" in str(error) or "too large" in str(error)
        assert "Route" not in str(error) and "Customer" not in str(error)
        assume(False)
    check(problem, result, alpha)


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize("means", [[200], [200, 40], [200, 240, 10, 130]])
def test_customers_too_large_for_one_route_are_split(preset, means):
    """A route of capacity 70 carries a mean of 126.01 at most."""
    points = [(0, 0), *((10 * k, 5) for k in range(len(means)))]
    problem = sdvrp.Problem(demand=means, capacity=70, coordinates=points)
    result = search(problem, preset=preset, iterations=300)
    check(problem, result, 1)
    visits = [visit.customer for route in result.routes for visit in route.visits]
    assert all(visits.count(c) == 2 for c, mean in enumerate(means, 1) if mean > 126.02)


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize("law", LAWS)
def test_no_padding_holds_on_short_and_long_routes(preset, law):
    problem = random_problem(3, size=14, law=law, share_steps=10, no_padding=True)
    assert search(problem, alpha=0.1, preset=preset, iterations=500).padding == 0


def test_no_padding_holds_beyond_eight_visits():
    problem = sdvrp.read("R-25", no_padding=True)
    roomy = sdvrp.Problem(
        demand=problem.demand, capacity=300, distances=problem.distances, rules=problem.rules
    )
    result = search(roomy.with_rules(max_vehicles=2), alpha=0, iterations=500)
    assert max(len(route.visits) for route in result.routes) > 8
    assert result.padding == 0
