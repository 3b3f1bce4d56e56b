import subprocess
import sys

import pytest

import sdvrp
from sdvrp.parallel.workers import Workers
from sdvrp.solving.multistart import run_seeds, seeds_from
from tests.parallel import jobs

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
