"""The gap of `tuned` to the optima or the best published costs.

python -m benchmarks.quality DATA paper --seconds 2 --seeds 5
"""

import argparse
from pathlib import Path
from statistics import mean

import sdvrp
from benchmarks import cases

SETS = {
    "paper": lambda _: cases.paper_cases(),
    "paper-without-splits": lambda _: cases.paper_cases(splits=False),
    "christiansen-lysgaard": cases.christiansen_lysgaard,
}
# The published costs have two decimals.
MATCH = 0.01


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("set", choices=SETS)
    parser.add_argument("--seconds", type=float, default=2)
    parser.add_argument("--seeds", type=int, default=5)
    options = parser.parse_args()
    gaps, matched, chosen = [], 0, SETS[options.set](options.data)
    print(f"{'case':12}{'reference':>11}{'best':>11}{'mean gap':>10}{'seeds that reach it':>21}")
    for case in chosen:
        seeds = range(1, options.seeds + 1)
        runs = [sdvrp.solve(case.problem, seconds=options.seconds, seed=seed) for seed in seeds]
        best, name = min(runs, key=lambda run: run.cost), case.problem.name
        gaps.append(mean(case.gap(run.cost) for run in runs))
        hits = sum(run.cost <= case.reference + MATCH for run in runs)
        matched += hits > 0
        print(
            f"{name:12}{case.reference:11.2f}{best.cost:11.2f}{gaps[-1]:z9.3f}%{hits:21}",
            flush=True,
        )
    print(f"Mean gap {mean(gaps):z.4f}%. Reference reached on {matched} of {len(chosen)}.")


if __name__ == "__main__":
    main()
