"""What a working day, a large fleet and levels cost in speed, and Auckland's punctuality."""

import argparse
from pathlib import Path

import numpy as np

import sdvrp
from benchmarks import cases
from benchmarks.scale import rate

SECONDS = 1


def speed(problem):
    return rate(sdvrp.solve(problem, seconds=SECONDS))


def shifts(data):
    print("Iterations a second with a shift under Poisson demand, against none")
    for problem, *_ in cases.shifts(data, recourse="all-failures"):
        half = problem.day.service.max() / 2
        by_unit = sdvrp.WorkingDay(
            service=half,
            service_per_unit=half / problem.demand.means.mean(),
            shift=problem.day.shift,
        )
        plain = speed(cases.like(problem))
        print(
            f"{problem.name:8}{speed(problem) / plain:6.2f}, or with half of the service by the "
            f"unit{speed(cases.like(problem, day=by_unit)) / plain:6.2f}",
            flush=True,
        )


def fifty_vehicles():
    problem, rng = cases.uniform(100, long_routes=True), np.random.default_rng(1)
    fleet = [
        sdvrp.Vehicle(30 + size, 1, rng.uniform(2, 4) * size, rng.uniform(1, 1.5))
        for size in range(50)
    ]
    ratio = speed(cases.like(problem, fleet=fleet)) / speed(problem)
    print(f"Fifty different vehicles, against one free type: {ratio:.2f}")


def stated_levels():
    levels = {0.8: 0.2, 1: 0.6, 1.3: 0.2}
    for problem in (sdvrp.read("R-50"), cases.uniform(200, True), cases.uniform(1000, False)):
        means = problem.demand.means
        law = sdvrp.Mixture((chance, sdvrp.Poisson(x * means)) for x, chance in levels.items())
        turns = [(speed(cases.like(problem, demand=law)), speed(problem)) for _ in range(3)]
        mixed, plain = np.max(turns, axis=0)
        print(f"Three levels on {problem.size} customers, against Poisson: {mixed / plain:.2f}")


def auckland(data):
    for steps in (1, 10):
        (case,) = cases.auckland(data, steps)
        result = sdvrp.solve(case.problem, seconds=10)
        driven = sdvrp.simulate(case.problem, result, days=100_000).routes
        print(
            f"Auckland, {steps} step(s): {result.cost:.2f} on {len(driven)} routes. Least chance "
            f"of ending on time {min(route.model.on_time for route in driven):.4f}, simulated "
            f"{min(route.on_time for route in driven):.4f}"
        )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    data = parser.parse_args().data
    shifts(data)
    fifty_vehicles()
    stated_levels()
    auckland(data)


if __name__ == "__main__":
    main()
