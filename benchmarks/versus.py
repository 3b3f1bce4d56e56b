"""`tuned` against PyVRP, in the same run and for the same time.

`on-means`: random demand. PyVRP plans on the means at each of several capacities, with the whole
time for each, and the best of its plans counts.
`fixed`: the plain capacitated VRP, which is PyVRP's own ground.
"""

import argparse
from pathlib import Path
from statistics import mean

import sdvrp
from benchmarks import cases, peer


def on_means(problem, seconds, seed):
    capacities = peer.planning_capacities(problem)
    plans = [peer.solve_on_means(problem, capacity, seconds, seed) for capacity in capacities]
    for rule in ("first-failure", "all-failures"):
        ruled = problem.with_rules(recourse=rule)
        priced = [peer.priced(ruled, routes) for routes in plans]
        theirs = min(result.cost for result in priced if not result.violations)
        ours = sdvrp.solve(ruled, seconds=seconds, seed=seed).cost
        print(
            f"{problem.name:12} {rule:14} PyVRP {theirs:10.2f}  sdvrp {ours:10.2f}  "
            f"cheaper by {100 * (1 - ours / theirs):5.2f}%",
            flush=True,
        )


def fixed(chosen, seconds, seed):
    gaps = []
    for case in chosen:
        problem = case.problem
        theirs = peer.priced(problem, peer.solve_on_means(problem, problem.capacity, seconds, seed))
        if theirs.violations:
            raise SystemExit(f"{problem.name}: PyVRP's plan breaks a rule: {theirs.violations[0]}")
        ours = sdvrp.solve(problem, seconds=seconds, seed=seed)
        gaps.append((case.gap(theirs.cost), case.gap(ours.cost)))
        print(f"{problem.name:12} PyVRP {gaps[-1][0]:.2f}%  sdvrp {gaps[-1][1]:.2f}%", flush=True)
    theirs, ours = map(mean, zip(*gaps, strict=True))
    print(f"{'mean':12} PyVRP {theirs:.2f}%  sdvrp {ours:.2f}%")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("contest", choices=["on-means", "fixed"])
    parser.add_argument("--seconds", type=float, help="in place of 2 or 10 on means, and 60 fixed")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    if options.contest == "fixed":
        fixed(cases.x_instances(options.data), options.seconds or 60, options.seed)
        return
    for case in cases.paper_cases():
        on_means(case.problem, options.seconds or 2, options.seed)
    for case in cases.x_instances(options.data, demand="poisson"):
        on_means(case.problem, options.seconds or 10, options.seed)


if __name__ == "__main__":
    main()
