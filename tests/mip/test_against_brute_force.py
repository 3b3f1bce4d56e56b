"""The brute force lists every plan and prices it with no formula of the package's."""

import numpy as np
import pytest

from sdvrp import Fixed, InfeasibleError, Problem, Rules, SdvrpWarning, Vehicle, WorkingDay, exact
from sdvrp.mip.compact import solver as compact_solver
from sdvrp.mip.fronts import exact_front
from sdvrp.mip.routes import solver as routes_solver
from tests.brute_force import front, optimum
from tests.random_problems import LAWS, MATRICES, RECOURSE_RULES, random_problem

LIMITS = [{}, {"max_vehicles": 2}, {"min_vehicles": 4}, {"no_padding": True}, {}]


def assert_agrees(problem, formulation, alpha=1.0):
    result, best = exact(problem, alpha=alpha, formulation=formulation), optimum(problem, alpha)
    if best is None:
        assert (result.status, result.routes) == ("infeasible", ())
        return
    assert (result.status, result.violations, result.reason) == ("optimal", (), "")
    assert result.objective == pytest.approx(best.objective, rel=1e-6, abs=1e-6)
    assert result.bound <= best.objective + 1e-8 * max(1, best.objective)
    if alpha == 0:
        assert result.cost == pytest.approx(best.cost, rel=1e-6)


def seeded(seed, laws, **options):
    """Runs through the laws, rules and matrices at different paces, so that they mix."""
    return random_problem(
        seed,
        law=laws[seed % len(laws)],
        recourse=RECOURSE_RULES[seed // 2 % 3],
        matrix=MATRICES[seed // 3 % 3],
        mixed_fleet=seed % 7 < 2,
        **options,
    )


@pytest.mark.parametrize("seed", range(32))
def test_routes(seed):
    assert_agrees(seeded(seed, LAWS, size=2 + seed // 9, **LIMITS[seed % 5]), "routes")


@pytest.mark.parametrize("seed", range(14))
def test_compact_on_cost(seed):
    size = 2 + seed // 4
    steps = {2: 10, 3: 3, 4: 2, 5: 1}[size]
    problem = seeded(seed, LAWS[:3], size=size, share_steps=steps, **LIMITS[seed % 5])
    assert_agrees(problem, "compact")


@pytest.mark.parametrize("seed", range(9))
def test_compact_on_balance(seed):
    size, steps = [(2, 4), (3, 2), (4, 1)][seed // 3]
    problem = seeded(seed, LAWS[:3], size=size, share_steps=steps)
    assert_agrees(problem, "compact", alpha=[0, 0.3, 0.7][seed % 3])


@pytest.mark.parametrize("formulation", ["compact", "auto"])
@pytest.mark.parametrize("seed", [3, 5])
def test_a_limit_on_imbalance_that_binds(seed, formulation):
    problem = random_problem(seed, size=4, law="poisson", matrix="asymmetric", share_steps=1)
    cheapest, next_point = front(problem)[:2]
    limit = (cheapest.imbalance + next_point.imbalance) / 2
    result = exact(problem.with_rules(max_imbalance=limit), formulation=formulation)
    assert (result.status, result.cost) == ("optimal", pytest.approx(next_point.cost))


@pytest.mark.parametrize("seed", range(6))
def test_routes_on_balance(seed):
    problem = seeded(seed, LAWS, size=4 + seed % 2, share_steps=2 - seed % 2, **LIMITS[seed % 5])
    assert_agrees(problem, "routes", alpha=[0, 0.3, 0.7][seed % 3])


@pytest.mark.parametrize("alpha", [1, 0.5])
def test_compact_prices_vehicles(alpha):
    plain = random_problem(2, size=4, law="poisson", matrix="euclidean", share_steps=1)
    fleet = [Vehicle(plain.capacity, 2, 0.4, 0.02), Vehicle(plain.capacity + 5, None, 3, 0.03)]
    problem = Problem(
        demand=plain.demand, fleet=fleet, distances=plain.distances, rules=plain.rules
    )
    assert_agrees(problem, "compact", alpha)


def test_a_punctual_route_with_no_punctual_part():
    """Only the ring 1, 2, 3 is quick, and its other direction is the shorter."""
    ring = np.roll(np.eye(4), 1, axis=1)
    day = WorkingDay(durations=np.where(ring, 1, 50) * (1 - np.eye(4)), shift=10)
    problem = Problem(demand=Fixed([1, 1, 1]), capacity=9, distances=1 - np.eye(4) + ring, day=day)
    with pytest.warns(SdvrpWarning, match="even alone"):
        result = exact(problem)
    assert (result.status, result.cost) == ("optimal", 8)


@pytest.mark.parametrize("seed", range(4))
def test_compact_when_every_cut_has_to_be_found(seed, monkeypatch):
    """Tiny problems get all their prefixes at the start, and larger ones do not."""
    monkeypatch.setattr(compact_solver, "_FIRST_PREFIXES", 0)
    problem = seeded(seed + 6, LAWS[:3], size=4, share_steps=1 + seed % 2)
    assert_agrees(problem, "compact", alpha=[0.6, 1][seed % 2])


@pytest.mark.parametrize("seed", range(6))
def test_routes_when_every_reach_has_to_grow(seed, monkeypatch):
    """Starting from a few columns takes a tiny problem through the steps of a large one."""
    monkeypatch.setattr(routes_solver, "_FIRST_PAIRS", 2)
    monkeypatch.setattr(routes_solver, "_FIRST_COLUMNS", 2)
    assert_agrees(seeded(seed, LAWS, size=4, share_steps=4), "routes")


@pytest.mark.parametrize("formulation", ["compact", "routes"])
def test_failures_that_save_distance(formulation, monkeypatch):
    """Each customer empties the one vehicle, whose refills skip legs of 100: 3 round trips of 2."""
    monkeypatch.setattr(compact_solver, "_FIRST_PREFIXES", 0)
    distances = np.pad(100 * (1 - np.eye(3)), (1, 0), constant_values=1.0)
    distances[0, 0] = 0
    rules = Rules(recourse="all-failures", max_vehicles=1, share_steps=1)
    problem = Problem(demand=Fixed([5, 5, 0]), capacity=5, distances=distances, rules=rules)
    assert optimum(problem).cost == 6
    assert_agrees(problem, formulation)


@pytest.mark.parametrize("formulation", ["compact", "routes"])
@pytest.mark.parametrize("scale", [0, 1e-5, 1e7, "missing road"])
def test_any_scale_of_distances(scale, formulation):
    problem = random_problem(1, size=3, law="poisson", matrix="asymmetric", share_steps=2)
    distances = problem.distances * (1 if scale == "missing road" else scale)
    if scale == "missing road":
        distances[1, 2] = distances[0, 3] = 1e9
    scaled = Problem(
        demand=problem.demand, capacity=problem.capacity, distances=distances, rules=problem.rules
    )
    assert_agrees(scaled, formulation)


@pytest.mark.parametrize("seed", range(12))
def test_the_exact_front(seed):
    limits = [*LIMITS, {"max_imbalance": 8}][seed % 6]
    problem = seeded(seed, LAWS, size=3 + seed // 8, share_steps=3 - (seed + 2) // 5, **limits)
    if not front(problem):
        with pytest.raises(InfeasibleError):
            exact_front(problem)
        return
    found = exact_front(problem)
    assert found.proven
    points = [(plan.cost, plan.imbalance) for plan in found]
    np.testing.assert_allclose(points, [point[:2] for point in front(problem)], atol=1e-7)
