"""Replanning: how many it moves, how long it takes, and what it costs against a new plan.

From one month to the next 5% of the customers go, as many come, and each mean changes by about 10%.
"""

import argparse
import time
import warnings

import numpy as np

import sdvrp
from benchmarks import cases

CASES = ("short routes", "long routes", "no spare vehicle", "limits and windows", "history", "even")


def month(case, size, is_second, **rules):
    rng, turnover = np.random.default_rng(1), size // 20
    everyone = size + turnover
    places, opens = rng.uniform(0, 100, (everyone, 2)), 60 * rng.integers(6, 11, everyone)
    means, bulk = rng.uniform(3, 10, everyone), rng.uniform(0.5, 1.5, everyone)
    is_chilled, drift = rng.random(everyone) < 0.2, rng.lognormal(0, 0.1, everyone)
    served = np.arange(size) + turnover * is_second
    means = (means * drift**is_second)[served]
    given = {"demand": means, "capacity": 160 if case == "long routes" else 33}
    if case == "no spare vehicle":
        given, rules = {"demand": sdvrp.Fixed(means), "capacity": 70}, cases.CLASSICAL | rules
        del rules["share_steps"]
    if case == "history":
        given["demand"] = sdvrp.Tables.from_history(rng.poisson(means, (30, size)).T)
    if case == "limits and windows":
        limits = {"max_stops": 10, "max_loads": {"volume": 70}, "max_distance": 200}
        given = {
            "demand": means,
            "fleet": [
                sdvrp.Vehicle(70, fixed_cost=50, name="dry", **limits),
                sdvrp.Vehicle(60, fixed_cost=80, name="chilled", skills="chilled", **limits),
            ],
            "loads": {"volume": means * bulk[served]},
            "skills": [["chilled"] * int(each) for each in is_chilled[served]],
            "day": sdvrp.WorkingDay(
                opens=[300, *opens[served]], closes=[1200, *opens[served] + 180], service=10
            ),
        }
    return sdvrp.Problem(
        **given,
        coordinates=[(50, 50), *places[served]],
        ids=["depot", *served],
        rules=sdvrp.Rules(**rules),
    )


def measure(case, size, iterations):
    alpha = 0.8 if case == "even" else 1
    first = sdvrp.solve(month(case, size, False), alpha=alpha, iterations=iterations)
    rules = {
        "no spare vehicle": {"max_vehicles": len(first.routes)},
        "even": {"max_imbalance": first.imbalance * 1.1},
    }.get(case, {})
    problem = month(case, size, True, **rules)
    sdvrp.solve(problem, alpha=alpha, start=first, iterations=0)  # to compile
    started = time.process_time()
    mended = sdvrp.solve(problem, alpha=alpha, start=first, iterations=0)
    seconds = time.process_time() - started
    options = {"alpha": alpha, "start": first, "iterations": iterations}
    searched, fresh = (
        sdvrp.solve(problem, **options),
        sdvrp.solve(problem, **options | {"start": None}),
    )
    return (
        f"| {case} | {len(first.routes)} | {seconds:.1f} | "
        + " | ".join(
            f"{len(each.changes.moved)} | {each.objective / fresh.objective - 1:+.1%}"
            for each in (mended, searched)
        )
        + " |"
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--customers", type=int, default=1000)
    parser.add_argument("--iterations", type=int, default=100_000)
    parser.add_argument("--cases", nargs="+", choices=CASES, default=CASES)
    options = parser.parse_args()
    warnings.simplefilter("ignore", sdvrp.SdvrpWarning)
    print("| Case | Routes | CPU seconds to mend | Moved | Extra | Moved by a search | Extra |")
    for case in options.cases:
        try:
            print(measure(case, options.customers, options.iterations), flush=True)
        except sdvrp.InfeasibleError as error:
            print(f"| {case} | {error} |", flush=True)


if __name__ == "__main__":
    main()
