"""Several depots, and vehicles that go out more than once, against PyVRP in the same run.

`fixed`: fixed demand, for the same time each.
`on-means`: Poisson demand. PyVRP plans on the means, with the whole time at each of its margins.
`auckland`: one trip against two, and 100,000 simulated days against the evaluator.
"""

import argparse
import warnings
from pathlib import Path
from statistics import mean

import sdvrp
from benchmarks import cases, peer

RANDOM = {"demand": "poisson", "recourse": "all-failures", "max_load_factor": 1, "share_steps": 1}
MARGINS = ((1.0, 1.0), (0.9, 1.0), (0.8, 1.0), (0.85, 1.06))


def depots(data, options):
    folder = data / "depots" / "cordeau"
    return [
        cases.Case(sdvrp.read(folder / f"{name}.txt", timed=name.startswith("pr"), **options), best)
        for name, best in cases.reference("depots")["best_known"].items()
    ]


def trips(data, options):
    """CMT6 to CMT9 with half the capacity, three trips and a fixed cost of 100."""
    found = []
    for case in cases.shifts(data, **options)[:4]:
        old = case.problem
        problem = sdvrp.Problem(
            demand=old.demand,
            fleet=[sdvrp.Vehicle(old.capacity // 2, fixed_cost=100, trips=3)],
            **{name: getattr(old, name) for name in ("coordinates", "rules", "day", "name")},
        )
        found.append(cases.Case(problem, None))
    return found


def compare(chosen, seconds, margins):
    dearer, gaps = [], []
    for problem, best, _ in chosen:
        ours = sdvrp.solve(problem, seconds=seconds)
        least = problem.means.max()
        plans = [
            peer.solve_on_means(
                problem, seconds, 1, fill=lambda c, f=f, x=least: max(f * c, x), margin=m
            )
            for f, m in margins
            if m == 1 or problem.day
        ]
        theirs = peer.cheapest(problem, plans) or float("inf")
        dearer.append(ours.cost / theirs - 1)
        gaps += [(ours.cost / best - 1, theirs / best - 1)] if best and len(margins) == 1 else []
        print(
            f"| {problem.name} | {ours.cost:,.2f} | {theirs:,.2f} | {dearer[-1]:+.2%} | "
            f"{len(ours.routes)} vehicles | {ours.iterations:,} iterations |",
            flush=True,
        )
    print(f"Against PyVRP: {mean(dearer):+.2%} on average, and {max(dearer):+.2%} at worst")
    if gaps:
        print("Mean gap {:.2%}, and PyVRP's {:.2%}".format(*map(mean, zip(*gaps, strict=True))))


def auckland(data, seconds):
    old = cases.auckland(data)[0].problem
    hours = {"durations": old.day.durations, "service_per_unit": 7.5, "reload_time": 20}
    for most in (1, 2):
        problem = sdvrp.Problem(
            demand=old.demand,
            fleet=[sdvrp.Vehicle(old.capacity, fixed_cost=5000, trips=most)],
            distances=old.distances,
            day=sdvrp.WorkingDay(shift=480, **hours),
            rules=old.rules,
        )
        result = sdvrp.solve(problem, seconds=seconds)
        days = sdvrp.simulate(problem, result, days=100_000)
        print(
            f"{most} trips: {len(result.routes)} trucks, cost {result.cost:,.2f}, "
            f"{len(result.violations)} violations. Simulated: {days.mean:,.2f}, "
            f"{abs(days.mean - result.cost) / days.standard_error:.1f} standard errors off"
        )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("part", choices=["fixed", "on-means", "auckland"])
    parser.add_argument("--sets", nargs="+", default=["depots", "trips"])
    parser.add_argument("--seconds", type=float, default=10)
    given = parser.parse_args()
    warnings.simplefilter("ignore")
    if given.part == "auckland":
        return auckland(given.data, given.seconds)
    options, margins = (cases.FIXED, MARGINS[:1]) if given.part == "fixed" else (RANDOM, MARGINS)
    for name in given.sets:
        compare(
            {"depots": depots, "trips": trips}[name](given.data, options), given.seconds, margins
        )


if __name__ == "__main__":
    main()
