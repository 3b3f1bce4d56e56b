"""`tuned` on cases that played no part in choosing its settings.

They are other customers of Solomon's four instances, with other ranges of demand. For `cost` the
gap is to what `exact` proves, and for `balance` to the best of all runs and one of a minute.
"""

import argparse
from pathlib import Path
from statistics import mean

import sdvrp
from benchmarks.cases import solomon_subset

# The first customer, their number, and the least and greatest mean as parts of the capacity.
FOR_COST = [(51, 50, (0.55, 0.95)), (66, 30, (0.4, 0.8))]
FOR_BALANCE = [
    (("R101", 71, 30, (0.4, 0.8)), "length", 0.4),
    (("C101", 56, 45, (0.45, 0.75)), "length", 0.6),
    (("RC101", 21, 40, (0.2, 0.5)), "driven", 0.7),
    (("C201", 31, 35, (0.3, 0.9)), "load", 0.3),
    (("R101", 11, 40, (0.25, 0.6)), "stops", 0.8),
]


def for_cost(data, seconds, seeds):
    for name in ("R101", "RC101", "C101", "C201"):
        for subset in FOR_COST:
            problem = solomon_subset(data, name, *subset)
            runs = [sdvrp.solve(problem, seconds=seconds, seed=seed) for seed in seeds]
            proof = sdvrp.exact(problem, start=min(runs, key=lambda run: run.cost), seconds=30)
            gap = mean(100 * (run.cost / proof.bound - 1) for run in runs)
            kind = "optimum" if proof.status == "optimal" else "bound"
            print(f"{problem.name:15} {kind:8}{proof.bound:9.2f}  mean gap {gap:z.3f}%", flush=True)


def for_balance(data, seconds, seeds):
    for subset, measure, alpha in FOR_BALANCE:
        problem = solomon_subset(data, *subset, balance=measure)
        found = [
            sdvrp.solve(problem, alpha=alpha, seconds=seconds, seed=s).objective for s in seeds
        ]
        best = min(*found, sdvrp.solve(problem, alpha=alpha, seconds=60, seed=0).objective)
        gaps = [100 * (objective / best - 1) for objective in found]
        print(
            f"{problem.name:15} {measure:7} at {alpha}: "
            f"mean gap {mean(gaps):.2f}%, worst {max(gaps):.2f}%",
            flush=True,
        )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("aim", choices=["cost", "balance"])
    parser.add_argument("--seconds", type=float, default=2)
    parser.add_argument("--seeds", type=int, default=5)
    options = parser.parse_args()
    measure = for_cost if options.aim == "cost" else for_balance
    measure(options.data, options.seconds, range(1, options.seeds + 1))


if __name__ == "__main__":
    main()
