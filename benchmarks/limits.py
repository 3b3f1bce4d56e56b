"""The search under limits on a route. Times are the processor's, for PyVRP too.

`sites`: vehicles that may serve only some customers, against the best known plans and PyVRP.
`loads`: X instances with a second load, a limit on distance or both, against PyVRP.
`slack`: iterations a second with every limit set and none binding, against no limits.
`check`: the time that it takes to see whether a large problem can have a plan.

`benchmarks.side_by_side` shows what the limits cost a problem that has none.
"""

import argparse
import time
from dataclasses import replace
from itertools import product
from pathlib import Path
from statistics import mean

import numpy as np

import sdvrp
from benchmarks import cases, peer, versus
from benchmarks.scale import rate
from sdvrp.model.problem import round_trips
from sdvrp.recourse.no_plan.possible import require_possible

_AMPLE = 10**6


def tightened(problem, second_load, distance):
    """The second load is the demands shuffled, and the distance the longest round trip."""
    (vehicle,), loads = problem.vehicles, {}
    if second_load:
        loads = {"volume": np.random.default_rng(1).permutation(problem.demand.means)}
        vehicle = replace(vehicle, max_loads={"volume": vehicle.capacity})
    if distance:
        vehicle = replace(vehicle, max_distance=round_trips(problem, problem.distances).max())
    name = problem.name + " +load" * second_load + " +distance" * distance
    kept = {"coordinates": problem.coordinates, "name": name}
    return cases.like(problem, fleet=[vehicle], loads=loads, **kept)


def loads(data, seconds, seed):
    excesses, chosen = [], cases.named(cases.x_instances(data), ["X-n101-k25", "X-n200-k36"])
    for case, limits in product(chosen, [(True, False), (False, True), (True, True)]):
        problem = tightened(case.problem, *limits)
        theirs = peer.cheapest(problem, [peer.solve_on_means(problem, seconds, seed)])
        if theirs is None:
            raise SystemExit(f"{problem.name}: PyVRP's plan breaks a rule")
        ours = sdvrp.solve(problem, seconds=seconds, seed=seed).cost
        excesses.append(100 * (ours / theirs - 1))
        print(f"{problem.name:28} PyVRP {theirs:7.0f}  sdvrp {ours:7.0f} {excesses[-1]:+z.2f}%")
    print(f"{'mean':57}{mean(excesses):+z.2f}%")


def slackened(problem):
    """With every limit. Each customer needs a skill, which only a type of capacity 1 lacks."""
    limits = {"max_stops": _AMPLE, "max_distance": _AMPLE, "max_loads": {"volume": _AMPLE}}
    hours = {"shift": problem.day.shift, "opens": 0} if problem.day else {}
    fleet = [
        replace(each, skills=["chilled"] * (each.capacity > 1), **limits, **hours)
        for each in problem.vehicles
    ]
    return cases.like(
        problem,
        fleet=fleet,
        day=problem.day,
        loads={"volume": problem.demand.means},
        skills=["chilled"] * problem.size,
    )


def slack(data):
    priced = cases.taillard(data)[1].problem
    problems = {
        "R-50": sdvrp.read("R-50"),
        "X-n101-k25": cases.x_instances(data)[0].problem,
        "1,000 on long routes": cases.uniform(1000, long_routes=True),
        "a priced fleet": cases.like(priced, fleet=[sdvrp.Vehicle(1), *priced.vehicles]),
        "a shift": cases.shifts(data, recourse="all-failures")[1].problem,
    }
    for name, problem in problems.items():
        pair = slackened(problem), problem
        turns = [[rate(sdvrp.solve(each, seconds=1)) for each in pair] for _ in range(3)]
        limited, plain = np.max(turns, axis=0)
        print(f"{name:22}{limited:9,.0f} against{plain:9,.0f}: {limited / plain:.2f}")


def check(customers=5000, days=60):
    """Orders in kilograms with a level for each day, and windows of five hours."""
    rng = np.random.default_rng(1)
    orders = rng.gamma(rng.uniform(3, 10, (customers, 1)), 37.3, (customers, days))
    history = (orders * rng.gamma(50, 1 / 50, days)).astype(int)
    opens = np.r_[300, 60 * rng.integers(6, 11, customers)]
    problem = sdvrp.Problem(
        demand=sdvrp.Tables.from_history(history),
        capacity=2500,
        coordinates=np.vstack([(25, 25), rng.uniform(0, 50, (customers, 2))]),
        day=sdvrp.WorkingDay(
            service=10, shift=480, opens=opens, closes=np.r_[1200, opens[1:] + 300]
        ),
    )
    for name, each in {"no limits": problem, "every limit": slackened(problem)}.items():
        started = time.perf_counter()
        require_possible(each)
        print(f"{customers:,} customers, {name}: {time.perf_counter() - started:.3f} s")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("part", choices=["sites", "loads", "slack", "check"])
    parser.add_argument("--seconds", type=float, help="in place of each part's own")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    time.perf_counter = time.process_time
    data, seconds, seed = options.data, options.seconds, options.seed
    {
        "sites": lambda: versus.fixed(cases.site_rules(data), seconds or 20, seed),
        "loads": lambda: loads(data, seconds or 10, seed),
        "slack": lambda: slack(data),
        "check": check,
    }[options.part]()


if __name__ == "__main__":
    main()
