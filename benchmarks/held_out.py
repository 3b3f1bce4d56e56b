"""`tuned` against proven optima, on cases that played no part in choosing its settings.

They are other customers of Solomon's four instances, with other ranges of demand.
"""

import argparse
import warnings
from pathlib import Path
from statistics import mean

import numpy as np

import sdvrp

# The first and last customer, and the least and greatest mean as parts of the capacity.
SUBSETS = [(51, 100, 0.55, 0.95), (66, 95, 0.4, 0.8)]
CAPACITY = 70


def held_out(data):
    for name in ("R101", "RC101", "C101", "C201"):
        with warnings.catch_warnings(action="ignore"):  # of the time windows
            full = sdvrp.read(data / "solomon" / f"{name}.txt")
        for first, last, low, high in SUBSETS:
            means = full.means[first : last + 1]
            yield sdvrp.Problem(
                demand=CAPACITY * np.interp(means, (means.min(), means.max()), (low, high)),
                capacity=CAPACITY,
                coordinates=full.coordinates[[0, *range(first, last + 1)]],
                name=f"{name} {first}-{last}",
            )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--iterations", type=int, default=150_000)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--proof-seconds", type=float, default=150)
    options = parser.parse_args()
    for problem in held_out(options.data):
        seeds = range(1, options.seeds + 1)
        runs = [sdvrp.solve(problem, iterations=options.iterations, seed=seed) for seed in seeds]
        start = min(runs, key=lambda run: run.cost)
        proof = sdvrp.exact(problem, start=start, seconds=options.proof_seconds)
        gap = mean(100 * (run.cost / proof.bound - 1) for run in runs)
        kind = "optimum" if proof.status == "optimal" else "bound"
        print(f"{problem.name:13} {kind:8}{proof.bound:9.2f}  mean gap {gap:.3f}%", flush=True)


if __name__ == "__main__":
    main()
