import subprocess
import sys

import pytest

import sdvrp
from sdvrp.solving.multistart import run_seeds, seeds_from
from sdvrp.support.parallel.workers import Workers
from tests.support.parallel import jobs

PROBLEM = sdvrp.read("R-25")


def test_workers_keep_the_best_of_their_seeds_wherever_they_run(threads):
    options = {"preset": "paper", "iterations": 40}
    alone = [sdvrp.solve(PROBLEM, seed=seed, **options) for seed in seeds_from(5, 2)]
    assert alone[0].cost != alone[1].cost
    best, seen = min(alone, key=lambda result: result.cost), []
    for where in ({}, {"executor": threads}):
        result = sdvrp.solve(PROBLEM, seed=5, workers=2, on_best=seen.append, **options, **where)
        assert result.plan == best.plan == seen[-1].plan
        assert result.problem is PROBLEM
        assert (result.solver_settings["seed"], result.solver_settings["workers"]) == (5, 2)


def test_neighbouring_seeds_share_no_run():
    assert seeds_from(1, 8)[0] == 1
    assert len({*seeds_from(1, 8), *seeds_from(2, 8)}) == 16


def test_one_worker_loads_nothing_for_several():
    script = (
        "import sys, sdvrp; sdvrp.solve(sdvrp.read('R-5'), iterations=1);"
        "print({'distributed', 'concurrent.futures.process', 'pyomo'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "set()"


def test_ctrl_c_with_workers_returns_a_plan(threads):
    begun = []

    def watch(*_):
        begun.append(True)
        return False

    endless = sdvrp.Preset("paper", stop=watch)
    progress = jobs.ctrl_c_when(lambda: begun)
    result = sdvrp.solve(PROBLEM, preset=endless, workers=2, executor=threads, progress=progress)
    assert result.interrupted
    assert not sdvrp.evaluate(PROBLEM, result).violations


def test_one_run_with_a_plan_is_enough(threads):
    def job(seed, seconds):
        if seed == 1:
            raise sdvrp.InfeasibleError("none found")
        return seed

    def outcomes(count):
        workers = Workers(count, executor=threads)
        return run_seeds(job, workers, seed=1, seconds=1, warm_up=jobs.nothing, progress=None)[0]

    assert outcomes(2) == seeds_from(1, 2)[1:]
    with pytest.raises(sdvrp.InfeasibleError, match="none found"):
        outcomes(1)


def test_balance_that_leaves_a_driver_idle_is_named(recwarn):
    """Three neighbours far from the depot fit one van, and one route has no imbalance."""
    places = [(0, 0), (50, 0), (51, 2), (49, 3)]
    problem = sdvrp.Problem(demand=[2, 2, 2], fleet={20: 2}, coordinates=places)
    with pytest.warns(sdvrp.SdvrpWarning, match=r"only the 1 vehicle.*--min-vehicles 2"):
        assert sdvrp.solve(problem, alpha=0.5, iterations=500).imbalance == 0
    sdvrp.solve(problem.with_rules(min_vehicles=2), alpha=0.5, iterations=500)
    sdvrp.solve(problem, iterations=500)
    assert not recwarn


def test_loads_that_fit_only_in_thirds_point_to_the_grid():
    """Three orders of 6 fill vans of 8 and 10 only if one is split as 2 and 4."""
    rules = sdvrp.Rules(max_load_factor=1, recourse="classical")
    places = [(0, 0), (3, 0), (3, 4), (0, 4)]
    problem = sdvrp.Problem(
        demand=sdvrp.Fixed([6, 6, 6]), fleet={8: 1, 10: 1}, coordinates=places, rules=rules
    )
    with pytest.raises(sdvrp.InfeasibleError, match="--share-steps"):
        sdvrp.solve(problem, iterations=2000)
    assert sdvrp.solve(problem.with_rules(share_steps=3), iterations=2000).cost == 12 + 12
