"""On tiny problems the search must find what listing every plan finds."""

import csv
from pathlib import Path

import pytest

import sdvrp
from sdvrp.alns.front_search import explore
from sdvrp.alns.plan_search import search
from sdvrp.alns.searcher import Searcher
from sdvrp.recourse.objective import imbalance_weight
from tests import brute_force, random_problems

PLANS = Path(__file__).parents[2] / "benchmarks" / "plans"
TINY = [(5, 1), (5, 10), (6, 1), (6, 10)]


def reference_front(data, customers, steps):
    with (data / "reference" / "tiny-fronts.csv").open() as file:
        rows = list(csv.DictReader(file))
    return [
        (float(row["cost"]), float(row["imbalance"]))
        for row in rows
        if (int(row["customers"]), int(row["share_steps"])) == (customers, steps)
    ]


@pytest.mark.parametrize("alpha", [1, 0.8, 0.5, 0.2])
@pytest.mark.parametrize(("customers", "steps"), TINY)
def test_the_optimum_that_the_published_front_implies(data, customers, steps, alpha):
    problem = sdvrp.read(f"R-{customers}", share_steps=steps)
    weight = (1 - alpha) * imbalance_weight(problem)
    best = min(alpha * c + weight * s for c, s in reference_front(data, customers, steps))
    assert search(problem, alpha=alpha).objective == pytest.approx(best, abs=1e-5)


@pytest.mark.parametrize(("customers", "steps"), TINY)
def test_every_point_of_the_published_front(data, customers, steps):
    front = explore(sdvrp.read(f"R-{customers}", share_steps=steps), iterations=300_000)
    expected = [pytest.approx(point, abs=1e-5) for point in reference_front(data, customers, steps)]
    assert [(plan.cost, plan.imbalance) for plan in front] == expected


def test_a_share_that_lowers_its_routes_recourse_is_found():
    """Customer 2 lies on the other route's way, and a tenth of it moves a reload nearer home."""
    problem = sdvrp.read("RC-50")
    optimum = sdvrp.evaluate(problem, sdvrp.read_plan(PLANS / "RC-50.json", problem))
    others = [route for route in optimum.plan.routes if 2 not in route.customers]
    unsplit = sdvrp.evaluate(problem, sdvrp.Plan([*others, [7, 6, 2], [45, 4, 46]]))
    assert unsplit.cost > optimum.cost + 0.04
    searcher = Searcher(problem, sdvrp.Preset(), 1.0, seed=1)
    searcher.start(unsplit.plan)
    searcher.run(15_000)
    assert sdvrp.evaluate(problem, searcher.best_plan()).cost == pytest.approx(2819.3280, abs=1e-3)


def assert_agrees(problem, alpha):
    best = brute_force.optimum(problem, alpha)
    if best is None:
        with pytest.raises(sdvrp.InfeasibleError):
            search(problem, alpha=alpha)
    else:
        assert search(problem, alpha=alpha).objective == pytest.approx(best.objective, abs=1e-4)


@pytest.mark.parametrize("alpha", [1, 0.5])
@pytest.mark.parametrize("mixed_fleet", [False, True])
@pytest.mark.parametrize("matrix", random_problems.MATRICES)
@pytest.mark.parametrize("law", random_problems.LAWS)
def test_brute_force_across_laws_matrices_and_fleets(law, matrix, mixed_fleet, alpha):
    seed = sum(map(ord, f"{law}{matrix}{mixed_fleet}{alpha}"))
    problem = random_problems.random_problem(
        seed,
        size=4,
        law=law,
        matrix=matrix,
        mixed_fleet=mixed_fleet,
        recourse=random_problems.RECOURSE_RULES[seed % 3],
    )
    assert_agrees(problem, alpha)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    "limit",
    [
        {"min_vehicles": 5},
        {"max_vehicles": 2},
        {"max_imbalance": 3, "min_vehicles": 2},
        {"max_load_factor": 0.8},
        {"no_padding": True, "min_vehicles": 2},
    ],
    ids=str,
)
def test_brute_force_under_limits(limit, seed):
    problem = random_problems.random_problem(seed, size=4, **limit)
    assert_agrees(problem, 0.3 if "no_padding" in limit else 1)


def test_cost_breaks_ties_when_only_balance_counts():
    """Any single route has σ = 0, and the square's perimeter is the cheapest of them."""
    square = [(0, 0), (0, 10), (10, 0), (10, 10)]
    problem = sdvrp.Problem(demand=sdvrp.Fixed([1, 1, 1]), capacity=9, coordinates=square)
    result = search(problem, alpha=0)
    assert (result.imbalance, result.cost) == (0, pytest.approx(40))
