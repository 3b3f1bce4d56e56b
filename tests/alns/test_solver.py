import json
import math
import os
import signal
import subprocess
import sys
from itertools import pairwise

import numpy as np
import pytest

import sdvrp
from sdvrp.alns.front_search import explore
from sdvrp.alns.plan_search import search
from sdvrp.mip.pool import PooledRoutes


@pytest.fixture(scope="module")
def problem():
    return sdvrp.read("R-25")


def test_the_default_run_comes_close_to_the_proven_optimum(problem):
    assert 1007.1486 < search(problem).cost < 1007.1487 * 1.001


@pytest.mark.parametrize("preset", ["tuned", "paper"])
def test_a_seed_and_a_number_of_iterations_fix_the_plan(problem, preset):
    first, again, other = (
        search(problem, alpha=0.7, preset=preset, iterations=3000, seed=seed) for seed in (1, 1, 2)
    )
    assert first.plan == again.plan != other.plan
    assert first.iterations == 3000


def test_no_time_at_all_still_gives_a_plan(problem):
    result = search(problem, seconds=0)
    assert (result.iterations, result.violations) == (0, ())


def test_the_history_runs_from_the_first_plan_to_the_answer(problem):
    result = search(problem, iterations=5000)
    best = [moment.best_objective for moment in result.history]
    assert (result.history[0].iteration, result.history[-1].iteration) == (0, 5000)
    assert best == pytest.approx(sorted(best, reverse=True))
    assert best[-1] == pytest.approx(result.objective, abs=0.01)
    assert result.history[-1].weights == tuple(operator.weight for operator in result.operators)


def test_a_start_is_never_made_worse(problem):
    start = search(problem, iterations=20_000)
    assert search(problem, start=start, iterations=10, seed=2).cost <= start.cost + 1e-3


def test_the_construction_completes_a_start(problem):
    result = search(problem, start=sdvrp.Plan([[1]]), iterations=0)
    assert {x for route in result.plan.routes for x in route.customers} == set(problem.customers)


@pytest.mark.parametrize("solver", [search, explore])
def test_ctrl_c_keeps_the_best_so_far(problem, solver):
    def press(*_):
        signal.raise_signal(signal.SIGINT)

    assert solver(problem, iterations=10**9, progress=press).interrupted
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


@pytest.mark.parametrize("preset", ["tuned", "paper"])
@pytest.mark.parametrize("limit", [{"min_vehicles": 13}, {"max_imbalance": 8}], ids=str)
def test_limits_that_the_cheapest_plan_breaks_are_kept(problem, preset, limit):
    result = search(problem.with_rules(**limit), preset=preset, iterations=5000)
    assert len(result.routes) >= limit.get("min_vehicles", 0)
    assert result.imbalance <= limit.get("max_imbalance", 99)


def test_a_fleet_with_little_room_to_spare(data):
    """Its 15 vehicles are 99.2% full, and the cheapest plan uses 16."""
    options = {"demand": "fixed", "recourse": "classical", "max_load_factor": 1, "share_steps": 1}
    problem = sdvrp.read(data / "christiansen-lysgaard" / "P-n55-k15.xml", **options)
    assert len(search(problem, iterations=30_000).routes) == 16
    assert len(search(problem.with_rules(max_vehicles=15), iterations=30_000).routes) == 15


@pytest.mark.parametrize("solver", [search, explore])
def test_an_unreachable_limit_gives_the_closest_value(solver):
    """0.019224 is the least imbalance of any plan for these five customers."""
    with pytest.raises(sdvrp.InfeasibleError, match=r"closest: The imbalance is 0\.01922"):
        solver(sdvrp.read("R-5", max_imbalance=0.01, share_steps=1))


def test_a_front_keeps_the_limits_and_has_no_dominated_plan(problem):
    limited = problem.with_rules(max_imbalance=12, max_vehicles=10, no_padding=True)
    front = explore(limited, iterations=40_000)
    assert len(front) > 3
    assert not any(sdvrp.evaluate(limited, plan).violations for plan in front)
    assert all(a.cost < b.cost and a.imbalance > b.imbalance for a, b in pairwise(front))


def test_recombination_joins_routes_that_no_one_plan_held():
    """{1,2} {3} {4} costs 9 and {1} {2} {3,4} costs 9, but {1,2} {3,4} costs 6."""
    problem = sdvrp.Problem(demand=[1] * 4, capacity=9, coordinates=[(0, 0)] * 5)
    customers = np.array([[1, 2], [3, 0], [4, 0], [1, 0], [2, 0], [3, 4]])
    vehicles, costs = np.tile([0, -1], (6, 1)), np.full(6, 3.0)
    pooled = PooledRoutes(problem, customers, vehicles, costs, deadline=math.inf)
    assert pooled.cheapest_cover(9).tolist() == [0, 5]
    assert pooled.cheapest_cover(5.9) is None


def test_the_kernels_give_the_same_plan_as_plain_python():
    script = (
        "import json, sdvrp\n"
        "tables = sdvrp.Tables.from_history([[4, 6, 6, 8], [0, 5, 10], [7, 8, 9], [2, 12]])\n"
        "points = [(0, 0), (30, 1), (33, 40), (2, 45), (9, 17)]\n"
        "mixed = sdvrp.Problem(demand=tables, fleet={6: 3, 10: 1}, coordinates=points)\n"
        "problems = [sdvrp.read('RC-8', no_padding=True), mixed]\n"
        "runs = [sdvrp.solve(problem, alpha=0.6, preset=preset, iterations=40)\n"
        "        for problem in problems for preset in ('tuned', 'paper')]\n"
        "front = sdvrp.front(problems[0], iterations=60)\n"
        "print(json.dumps([run.objective for run in [*runs, *front]]))"
    )

    def objectives(**environment):
        command = [sys.executable, "-W", "error::RuntimeWarning", "-c", script]
        return json.loads(subprocess.check_output(command, env=os.environ | environment))

    assert objectives(NUMBA_DISABLE_JIT="1") == pytest.approx(objectives())
