"""`solve`, `front` and the MIP's head start. Threads stand in for processes where they can."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

import sdvrp
from sdvrp.parallel.workers import Workers
from sdvrp.solving.head_start import exact_from_search
from sdvrp.solving.multistart import run_seeds, seeds_from
from tests.parallel import jobs

PROBLEM = sdvrp.read("R-25")


@pytest.fixture
def threads():
    with ThreadPoolExecutor(2) as executor:
        yield executor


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


def test_a_merged_front_is_what_no_run_beats(threads, monkeypatch):
    """Two made-up runs, each with a point that the other beats and one that it does not."""
    plan = sdvrp.solve(PROBLEM, iterations=1)
    runs = dict(zip(seeds_from(1, 2), ([(10, 9), (30, 5)], [(11, 9), (20, 4)]), strict=True))

    def explore(problem, *, seed, **_):
        plans = (replace(plan, cost=cost, imbalance=sigma) for cost, sigma in runs[seed])
        return sdvrp.Front(plans=tuple(plans), seconds=1, iterations=100)

    monkeypatch.setattr("sdvrp.alns.frontier.explore", explore)
    merged = sdvrp.front(PROBLEM, workers=2, executor=threads)
    assert [(each.cost, each.imbalance) for each in merged] == [(10, 9), (20, 4)]
    assert merged.iterations == 200


def test_more_workers_never_give_a_worse_front(threads):
    merged = sdvrp.front(PROBLEM, iterations=300, workers=2, executor=threads)
    for plan in sdvrp.front(PROBLEM, iterations=300):
        assert any(
            other.cost <= plan.cost + 1e-6 and other.imbalance <= plan.imbalance + 1e-6
            for other in merged
        )


def test_an_exact_front_refuses_the_options_of_a_search():
    with pytest.raises(sdvrp.InputError, match="no iterations or workers"):
        sdvrp.front(PROBLEM, exact=True, workers=2)


def test_the_mip_with_no_time_keeps_the_plan_of_the_search():
    result = exact_from_search(sdvrp.read("RC-50"), seconds=0.01)
    assert result.status == "feasible"
    assert not result.violations


def test_the_mip_has_the_last_word_on_an_impossible_problem():
    """25 means of at least 35 do not fit two routes of at most 126.01."""
    assert exact_from_search(PROBLEM.with_rules(max_vehicles=2)).status == "infeasible"


def test_a_limit_that_no_plan_keeps_comes_with_the_closest_value():
    """Two routes to points 3 and 4 from the depot are 6 and 8 long, so σ is 1."""
    rules = sdvrp.Rules(min_vehicles=2, max_imbalance=0.5, share_steps=1)
    places = [(0, 0), (3, 0), (0, 4)]
    result = exact_from_search(
        sdvrp.Problem(demand=[1, 1], capacity=9, coordinates=places, rules=rules)
    )
    assert result.status == "infeasible"
    assert "closest" in result.reason
    assert "imbalance is 1," in result.reason
