"""Speed and memory as problems grow, and what balance, histories and a cold start cost.

Each run has a process of its own, so that its peak memory is its own.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import numpy as np

import sdvrp
from benchmarks import cases


def peak_megabytes():
    try:
        import resource
    except ImportError:  # Windows
        return float("nan")
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / 1e6 if sys.platform == "darwin" else peak * 1024 / 1e6


def timed(function, *arguments, **options):
    started = time.perf_counter()
    return function(*arguments, **options), time.perf_counter() - started


def rate(result):
    """Iterations a second while the loop runs: the median between moments of the history."""
    iterations, seconds = np.diff([moment[:2] for moment in result.history], axis=0).T
    return float(np.median(iterations / seconds))


def ours(customers, long_routes, seconds):
    problem, building = timed(cases.uniform, customers, long_routes)
    _, first = timed(sdvrp.solve, problem, iterations=0)
    result, wall = timed(sdvrp.solve, problem, seconds=seconds)
    stops = customers / len(result.routes)
    return stops, rate(result), building + first, wall - seconds, peak_megabytes()


def theirs(customers, long_routes):
    from benchmarks import peer

    problem, building = timed(cases.uniform, customers, long_routes)
    fill = peer.planning_loads(problem)[-1]
    _, solving = timed(peer.solve_on_means, problem, 0, 1, fill=fill)
    return building + solving, peak_megabytes()


def apart(function, *arguments):
    with ProcessPoolExecutor(1, get_context("spawn")) as process:
        return process.submit(function, *arguments).result()


def growth(seconds):
    print("customers  visits/route  iterations/s  of 100's  overrun  first plan, memory (PyVRP's)")
    for long_routes in (False, True):
        rates = []
        for customers in (100, 1000, 5000):
            stops, speed, first, overrun, memory = apart(ours, customers, long_routes, seconds)
            peer_first, peer_memory = apart(theirs, customers, long_routes)
            rates.append(speed)
            print(
                f"{customers:9} {stops:13.1f} {speed:13,.0f} {speed / rates[0]:9.2f} "
                f"{overrun:+7.2f}s  {first:.1f} s, {memory:.0f} MB "
                f"({peer_first:.1f} s, {peer_memory:.0f} MB)",
                flush=True,
            )


def balance_and_histories(seconds):
    def speed(problem, alpha=1):
        return rate(sdvrp.solve(problem, alpha=alpha, seconds=seconds))

    paper = sdvrp.read("R-50")
    for name, problem in {
        "R-50": paper,
        "1,000 customers, short routes": cases.uniform(1000, False),
        "1,000 customers, long routes": cases.uniform(1000, True),
    }.items():
        print(f"{name}: alpha 0.5 runs at {speed(problem, 0.5) / speed(problem):.2f} of alpha 1")
    days = np.random.default_rng(1).poisson(paper.demand.means[:, None], (paper.size, 65))
    demand = sdvrp.Tables.from_history(days)
    history = sdvrp.Problem(demand=demand, capacity=70, distances=paper.distances)
    print(f"R-50: a history of 65 days runs at {speed(history) / speed(paper):.2f} of Poisson")


def start_up():
    command = [sys.executable, "-m", "sdvrp", "solve", "R-25", "--iterations", "1"]
    with tempfile.TemporaryDirectory() as cache:
        options = {"env": os.environ | {"NUMBA_CACHE_DIR": cache}, "capture_output": True}
        cold, *warm = (timed(subprocess.run, command, check=True, **options)[1] for _ in range(6))
    print(f"One iteration from the shell: {cold:.1f} s at first, then {np.median(warm):.2f} s")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=4)
    seconds = parser.parse_args().seconds
    sdvrp.solve(cases.uniform(100, long_routes=True), iterations=3000)  # compiles the kernels
    growth(seconds)
    balance_and_histories(seconds / 2)
    start_up()


if __name__ == "__main__":
    main()
