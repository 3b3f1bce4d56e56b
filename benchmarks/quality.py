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
    "balance": lambda _: cases.balanced(),
    "long-routes": cases.long_routes,
    "auckland": lambda data: cases.auckland(data) + cases.auckland(data, share_steps=10),
    "shifts": cases.shifts,
    "windows": cases.windows,
    "taillard": cases.taillard,
    "x-fleets": cases.x_fleets,
    "scenarios": cases.scenarios,
}
# The published costs have two decimals.
MATCH = 0.01


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("set", choices=SETS)
    parser.add_argument("--seconds", type=float, default=2)
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--only", nargs="+", help="the names of some cases")
    parser.add_argument("--plans", type=Path, help="a folder for plans that beat their reference")
    options = parser.parse_args()
    gaps, matched, chosen = [], 0, cases.named(SETS[options.set](options.data), options.only)
    print(
        f"{'case':20}{'reference':>12}{'best':>12}{'mean gap':>10}{'worst':>9}  seeds that reach it"
    )
    for case in chosen:
        runs = [
            sdvrp.solve(case.problem, alpha=case.alpha, seconds=options.seconds, seed=seed)
            for seed in range(1, options.seeds + 1)
        ]
        found = [run.objective for run in runs]
        gaps.append(mean(map(case.gap, found)))
        hits = sum(objective <= case.reference + MATCH for objective in found)
        matched += hits > 0
        name = case.problem.name + f" at {case.alpha}" * (case.alpha < 1)
        if options.plans and min(found) < case.reference - MATCH:
            file = options.plans / f"{name.replace(' ', '-')}.json"
            sdvrp.write(runs[found.index(min(found))], file)
        print(
            f"{name:20}{case.reference:12.3f}{min(found):12.3f}{gaps[-1]:z9.3f}%"
            f"{case.gap(max(found)):z8.2f}%{hits:5}",
            flush=True,
        )
    print(f"Mean gap {mean(gaps):z.4f}%. Reference reached on {matched} of {len(chosen)}.")


if __name__ == "__main__":
    main()
