"""The gap of `tuned` to the best known costs, on a public set.

python -m benchmarks.quality DATA paper --seconds 2 --seeds 5
"""

import argparse
from pathlib import Path
from statistics import mean

import sdvrp
from benchmarks import cases

SETS = {
    "paper": cases.paper_cases,
    "paper-without-splits": lambda data: cases.paper_cases(data, splits=False),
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
    parser.add_argument("--save", type=Path, help="a folder for plans that beat the best known")
    options = parser.parse_args()
    gaps, matched, chosen = [], 0, SETS[options.set](options.data)
    print(f"{'case':12}{'best known':>11}{'best':>11}{'mean gap':>10}{'seeds at best known':>21}")
    for case in chosen:
        seeds = range(1, options.seeds + 1)
        runs = [sdvrp.solve(case.problem, seconds=options.seconds, seed=seed) for seed in seeds]
        best, name = min(runs, key=lambda run: run.cost), case.problem.name
        gaps.append(mean(case.gap(run.cost) for run in runs))
        hits = sum(run.cost <= case.best_known + MATCH for run in runs)
        matched += hits > 0
        print(
            f"{name:12}{case.best_known:11.2f}{best.cost:11.2f}{gaps[-1]:9.3f}%{hits:21}",
            flush=True,
        )
        if options.save and best.cost < case.best_known - MATCH:
            sdvrp.write(best, options.save / f"{name}.json")
    print(
        f"Mean gap {mean(gaps):.4f}%. Best known matched or beaten on {matched} of {len(chosen)}."
    )


if __name__ == "__main__":
    main()
