"""`tuned` against PyVRP, in the same run.

`fixed`, `windows`, `fleets`: fixed demand, which is PyVRP's own ground, for the same time each.
`on-means`, `fleets-on-means`: Poisson demand. PyVRP plans on the means at each of four capacities,
with the whole time for each, and the best of its plans counts.
`days-on-means`: the same with nine margins of capacity and time, and a fifth of the time for each.
"""

import argparse
from itertools import product
from pathlib import Path
from statistics import mean

import sdvrp
from benchmarks import cases, peer

RANDOM = {"demand": "poisson", "recourse": "all-failures"}
FILLS, MARGINS = (0.8, 0.9, 1.0), (1.0, 1.06, 1.15)
MARGINS_FOR_RANDOM_SERVICE = (1.15, 1.25, 1.4)


def on_means(problem, seconds, seed, rules):
    loads = peer.planning_loads(problem)
    plans = [peer.solve_on_means(problem, seconds, seed, fill=fill) for fill in loads]
    for rule in rules:
        ruled = problem.with_rules(recourse=rule)
        compare(ruled, peer.cheapest(ruled, plans), seconds, seed)


def on_means_with_margins(problem, seconds, seed):
    margins = MARGINS_FOR_RANDOM_SERVICE if problem.day.service_per_unit else MARGINS
    plans = [
        peer.solve_on_means(problem, seconds / 5, seed, fill=lambda c, f=fill: f * c, margin=margin)
        for fill, margin in product(FILLS, margins)
    ]
    compare(problem, peer.cheapest(problem, plans), seconds, seed)


def compare(problem, theirs, seconds, seed):
    ours = sdvrp.solve(problem, seconds=seconds, seed=seed)
    verdict = (
        f"{theirs:11.2f}, cheaper by {100 * (1 - ours.cost / theirs):5.2f}%"
        if theirs
        else "no plan"
    )
    print(
        f"{problem.name:20} {problem.rules.recourse:14} sdvrp {ours.cost:11.2f} "
        f"({ours.reload_cost / ours.cost:5.1%} reloads)  PyVRP {verdict}",
        flush=True,
    )


def fixed(chosen, seconds, seed):
    gaps = []
    for case in chosen:
        problem = case.problem
        theirs = peer.priced(problem, peer.solve_on_means(problem, seconds, seed))
        if theirs.violations:
            raise SystemExit(f"{problem.name}: PyVRP's plan breaks a rule: {theirs.violations[0]}")
        ours = sdvrp.solve(problem, seconds=seconds, seed=seed)
        gaps.append((case.gap(theirs.cost), case.gap(ours.cost)))
        print(f"{problem.name:12} PyVRP {gaps[-1][0]:z.2f}%  sdvrp {gaps[-1][1]:z.2f}%", flush=True)
    theirs, ours = map(mean, zip(*gaps, strict=True))
    print(f"{'mean':12} PyVRP {theirs:z.2f}%  sdvrp {ours:z.2f}%")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    contests = ["fixed", "windows", "fleets", "on-means", "days-on-means", "fleets-on-means"]
    parser.add_argument("contest", choices=contests)
    parser.add_argument("--seconds", type=float, help="in place of each contest's own")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--only", nargs="+", help="the names of some cases")
    options = parser.parse_args()
    data, contest, seed = options.data, options.contest, options.seed

    def some(*sets):
        return cases.named([case for each in sets for case in each], options.only)

    if contest == "fixed":
        fixed(some(cases.x_instances(data)), options.seconds or 60, seed)
    elif contest == "windows":
        fixed(some(cases.windows(data)), options.seconds or 10, seed)
    elif contest == "fleets":
        fixed(some(cases.x_fleets(data)), options.seconds or 60, seed)
    elif contest == "on-means":
        for case in some(cases.paper_cases(), cases.x_instances(data, demand="poisson")):
            seconds = options.seconds or (2 if case.problem.size <= 50 else 10)
            on_means(case.problem, seconds, seed, ("first-failure", "all-failures"))
    elif contest == "fleets-on-means":
        for case in some(cases.taillard(data, **RANDOM), cases.x_fleets(data, **RANDOM)):
            on_means(case.problem, options.seconds or 5, seed, ("all-failures",))
    else:
        timed = cases.shifts(data, **RANDOM), cases.windows(data, **RANDOM)
        for case in some(cases.auckland(data, share_steps=10), *timed):
            on_means_with_margins(case.problem, options.seconds or 10, seed)


if __name__ == "__main__":
    main()
