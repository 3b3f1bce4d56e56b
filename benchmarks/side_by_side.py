"""This checkout against another, in turns: compiling, starting, and iterations a second.

Times are the processor's, and each is the least of its runs. A ratio below 1 favours this checkout.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

import sdvrp
from benchmarks import cases

_HERE = Path(__file__).parents[1]


def searches(data):
    """Each with its options. Without a limit on time, two releases can make the same moves."""
    paper = sdvrp.read("R-50")
    days = np.random.default_rng(1).poisson(paper.demand.means[:, None], (paper.size, 65))
    history = cases.like(paper, demand=sdvrp.Tables.from_history(days))
    return {
        "R-50": (paper, {"iterations": 20_000}),
        "R-50, alpha 0.5": (paper, {"iterations": 15_000, "alpha": 0.5}),
        "R-50, `paper`": (paper, {"iterations": 4_000, "preset": "paper"}),
        "R-50, a history": (history, {"iterations": 8_000}),
        "1,000 on long routes": (cases.uniform(1000, True), {"iterations": 6_000}),
        "X-n101-k25": (cases.x_instances(data)[0].problem, {"iterations": 30_000}),
        "a priced fleet": (cases.taillard(data)[1].problem, {"iterations": 15_000}),
        "windows": (cases.windows(data)[3].problem, {"iterations": 6_000}),
        "a shift": (cases.shifts(data, recourse="all-failures")[1].problem, {"iterations": 6_000}),
    }


def time_searches(data):
    """Print the seconds for 100,000 iterations of each.

    A seed repeats its run, so each stretch of it can be taken from the run that was least
    disturbed. The slowest tenth of the stretches holds set partitioning, and is left out.
    """
    time.perf_counter = time.process_time
    for problem, options in searches(data).values():
        runs = [[each[:2] for each in sdvrp.solve(problem, **options).history] for _ in range(5)]
        iterations, seconds = np.diff(runs, axis=1).min(axis=0).T
        usual = seconds <= np.quantile(seconds, 0.9)
        print(1e5 * seconds[usual].sum() / iterations[usual].sum())


def run(checkout, cache, *arguments):
    """A process on a checkout's sources: its time, and what it printed."""
    before = sum(os.times()[2:4])
    environment = os.environ | {"PYTHONPATH": str(checkout / "src"), "NUMBA_CACHE_DIR": cache}
    printed = subprocess.check_output(
        [sys.executable, "-m", *arguments], env=environment, stderr=subprocess.DEVNULL, cwd=_HERE
    )
    return sum(os.times()[2:4]) - before, printed


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("other", type=Path, nargs="?", help="the checkout to compare with")
    parser.add_argument("--runs", type=int, default=3)
    options = parser.parse_args()
    if options.other is None:
        return time_searches(options.data)
    rows = []
    with tempfile.TemporaryDirectory() as caches:
        for turn in range(options.runs):
            for checkout in (_HERE, options.other):
                solve = f"{caches}/{turn}", "sdvrp", "solve", "R-25", "--iterations", "1"
                cold, *warm = (run(checkout, *solve)[0] for _ in range(8))
                itself = "benchmarks.side_by_side", options.data.resolve()
                printed = run(checkout, f"{caches}/0", *itself)[1]
                rows.append([cold, min(warm), *map(float, printed.split())])
    names = "compiling", "starting", *searches(options.data)
    for name, ours, theirs in zip(names, np.min(rows[::2], 0), np.min(rows[1::2], 0), strict=True):
        print(f"{name:22}{ours:7.2f} s against{theirs:7.2f} s: {ours / theirs:.2f}")


if __name__ == "__main__":
    main()
