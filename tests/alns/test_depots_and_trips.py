"""The search with several depots and with trips. These tests compile it anew, so all are sweeps.

A long run: SDVRP_SEEDS=1000:1500 pytest -m sweep tests/alns/test_depots_and_trips.py
"""

import numpy as np
import pytest

import sdvrp
from tests.alns.test_random_optima import assert_front, assert_listed, assert_optimal, has_a_plan
from tests.alns.test_rules_hold import PRESETS, check
from tests.mip.test_depots_and_trips import scattered
from tests.random_problems import away_case, case_where, seeds

pytestmark = [pytest.mark.sweep, pytest.mark.filterwarnings("ignore::sdvrp.SdvrpWarning")]


@pytest.mark.parametrize("seed", seeds(0, 150))
def test_tuned_finds_the_optimum(seed):
    problem, alpha, _ = away_case(seed)
    assert_optimal(problem, alpha)


@pytest.mark.parametrize("seed", seeds(0, 45))
def test_the_front_has_every_point(seed):
    assert_front(case_where(has_a_plan, seed, draw=away_case).problem)


@pytest.mark.parametrize("seed", seeds(0, 9))
def test_paper_returns_a_listed_plan(seed):
    never = ["limit_on_vehicles", "limit_on_imbalance"]
    assert_listed(*case_where(has_a_plan, seed, draw=away_case, never=never)[:2])


@pytest.mark.parametrize("seed", seeds(0, 10))
def test_tuned_reaches_a_proven_optimum(seed):
    problem = scattered(seed, 11, depots=2, trips=3, max_load_factor=1)
    proof = sdvrp.exact(problem)
    assert proof.status == "optimal" and any(route.trips for route in proof.routes)
    assert sdvrp.solve(problem).cost == pytest.approx(proof.cost, rel=1e-6)


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize("alpha", [1, 0.3])
@pytest.mark.parametrize("seed", range(4))
def test_a_larger_day_keeps_every_rule(preset, alpha, seed):
    rng = np.random.default_rng(seed)
    problem = sdvrp.Problem(
        demand=rng.uniform(2, 12, 40),
        fleet=[sdvrp.Vehicle(25, fixed_cost=80), sdvrp.Vehicle(40, 2, 90, depot="depot 2")],
        coordinates=rng.uniform(-50, 50, (43, 2)),
        depots=3,
        day=sdvrp.WorkingDay(shift=500, service=5, reload_time=15),
        rules=sdvrp.Rules(trips=3, max_load_factor=1, no_padding=alpha < 1 and seed % 2 == 1),
    )
    result = sdvrp.solve(problem, alpha=alpha, preset=preset, iterations=2000)
    check(problem, result, alpha)
    assert any(route.trips for route in result.routes)
    assert len({route.depot for route in result.routes}) > 1
