"""A planner's case: a history, opening hours, a shift, and unloading that takes time by the unit.

`versus`: against PyVRP on means, which has the whole time at each of its margins.
`longer`: against our own run of twelve times as long.
`rate`: iterations a second, against the same places with fixed demand.
`reloading`: without a limit on the load, against the same case with one.
`held-out`: `versus` on other sizes of order, tighter windows and Favorita's days.
"""

import argparse
import csv
import resource
import tempfile
import time
import warnings
from itertools import product
from pathlib import Path
from statistics import mean, stdev

import numpy as np

import sdvrp
from benchmarks import kinds_of_day

DAYS, KILOGRAMS_A_PALLET = 60, 35
RULES = {"max_load_factor": 1, "recourse": "all-failures"}
HOURS = {"speed": 45, "shift": "8h", "reload_time": 20, "service": 10}
UNITS = {
    "pallets": {"capacity": 100, "service_per_unit": 1},
    "kilograms": {"capacity": 100 * KILOGRAMS_A_PALLET, "service_per_unit": "2s"},
}
MODELS = ("levels", "independent")
# Each is a part of the capacity that PyVRP may fill, and a factor on every time.
# The more routes a plan has, the wider the margins at which none is late.
MARGINS = ((0.74, 1.1), (0.8, 1.05), (0.8, 1.12), (0.85, 1.05), (0.85, 1.12), (0.9, 1.1))
WIDE_MARGINS = ((0.66, 1.2), (0.72, 1.15), (0.72, 1.25))


def case(customers, unit, model="levels", *, pallets=(3, 10), window=5, seed=7, **options):
    """Shops at random in a square of 50 km, each open for some hours from between 6:00 and 10:00.

    A day's level moves all orders by about 14%. Within a day pallets are Poisson, and kg gamma.
    """
    rng = np.random.default_rng(seed)
    places, opens = 50 * rng.random((customers, 2)), rng.choice(range(6, 11), customers)
    sizes, levels = rng.uniform(*pallets, (customers, 1)), rng.lognormal(-0.01, 0.14, DAYS)
    orders = rng.poisson(sizes * levels)
    if unit == "kilograms":
        orders = np.rint(KILOGRAMS_A_PALLET * levels * rng.gamma(sizes, size=orders.shape))
    shops = [[f"shop {n}", *places[n], f"{a}:00", f"{a + window}:00"] for n, a in enumerate(opens)]
    tables = {
        "shops": [["id", "x", "y", "opens", "closes"], ["depot", 25, 25, "5:00", "20:00"], *shops],
        "orders": [
            ["id", *np.datetime64("2025-03-01") + np.arange(DAYS)],
            *([shop[0], *row] for shop, row in zip(shops, orders.astype(int), strict=True)),
        ],
    }
    with tempfile.TemporaryDirectory() as folder:
        for name, rows in tables.items():
            with Path(folder, f"{name}.csv").open("w", newline="") as file:
                csv.writer(file).writerows(rows)
        options = RULES | HOURS | UNITS[unit] | {"history_model": model} | options
        return sdvrp.read(Path(folder, "shops.csv"), history=Path(folder, "orders.csv"), **options)


def timed(problem, seconds, seed=1):
    """The result, and the seconds by which the whole call overran."""
    started = time.perf_counter()
    result = sdvrp.solve(problem, seconds=seconds, seed=seed)
    return result, time.perf_counter() - started - seconds


def versus(label, problems, seconds, margins=MARGINS):
    """The problems differ only in their law, so PyVRP's plans serve them all."""
    ours = {model: timed(problem, seconds) for model, problem in problems.items()}
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    from benchmarks import peer  # only now, so that the peak of memory is ours

    any_law, savings = next(iter(problems.values())), []
    plans = [
        peer.solve_on_means(any_law, seconds, 1, fill=lambda c, f=fill: f * c, margin=margin)
        for fill, margin in margins
    ]
    for model, (result, overrun) in ours.items():
        theirs = peer.cheapest(problems[model], plans)
        savings += [1 - result.cost / theirs] if theirs else []
        verdict = f"{theirs:,.1f} | {savings[-1]:.1%}" if theirs else "none punctual | "
        print(
            f"| {label} | `{model}` | {result.cost:,.1f} | {verdict} | {result.iterations:,} | "
            f"{overrun:+.2f} s | peak so far {megabytes:.0f} MB |",
            flush=True,
        )
    return savings


def longer(label, problem, seconds):
    short = [sdvrp.solve(problem, seconds=seconds, seed=seed).cost for seed in (1, 2)]
    long = sdvrp.solve(problem, seconds=12 * seconds).cost
    print(f"| {label} | {mean(short):,.1f} | {long:,.1f} | {mean(short) / long - 1:+.2%} |")


def rate(label, problem, seconds):
    def per_second(problem):
        moments = sdvrp.solve(problem, seconds=seconds).history
        middle = moments[len(moments) // 2]  # before any recombination
        return middle.iteration / (middle.seconds - moments[0].seconds)

    same = {name: getattr(problem, name) for name in ("capacity", "coordinates", "rules", "day")}
    certain = sdvrp.Problem(demand=sdvrp.Fixed(problem.demand.means), unit=problem.unit, **same)
    ours, fixed = per_second(problem), per_second(certain)
    print(f"| {label} | {ours:,.0f} | {fixed:,.0f} | {ours / fixed:.2f} |")


def reloading(label, problem, seconds):
    """Seeds differ by more than the two cases do, so each has several."""
    free = problem.with_rules(max_load_factor=None)
    pairs = [[sdvrp.solve(x, seconds=seconds, seed=s) for x in (problem, free)] for s in (1, 2, 3)]
    extras = [100 * (without.cost / limited.cost - 1) for limited, without in pairs]
    reloads = mean(route.failure_probability for _, without in pairs for route in without.routes)
    error = stdev(extras) / len(extras) ** 0.5
    print(f"| {label} | {mean(extras):+z.2f}% ± {error:.2f} | {reloads:.0%} reload |", flush=True)


def held_out(data, seconds):
    variants = {
        "small orders": {"unit": "pallets", "pallets": (1, 5)},
        "large orders": {"unit": "kilograms", "pallets": (10, 30)},
        "windows of 2 h": {"unit": "pallets", "window": 2},
    }
    for label, variant in variants.items():
        versus(
            label, {model: case(200, model=model, seed=8, **variant) for model in MODELS}, seconds
        )
    folder = data / "histories" / "favorita"
    options = {"history_days": "mon-fri", "max_load_factor": 1, "capacity": 130, "shift": "7h"}
    problems = {
        model: kinds_of_day.read(folder, folder / "orders.csv", history_model=model, **options)
        for model in MODELS
    }
    versus("Favorita", problems, seconds)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=["versus", "longer", "rate", "reloading", "held-out"])
    parser.add_argument("--customers", type=int, nargs="+", default=[100, 300, 1000])
    parser.add_argument("--units", nargs="+", default=list(UNITS), choices=UNITS)
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--models", nargs="+", default=MODELS, choices=MODELS)
    parser.add_argument("--wide", action="store_true", help="give PyVRP three wider margins")
    parser.add_argument("--data", type=Path, help="the benchmark files, for held-out")
    given, savings = parser.parse_args(), []
    warnings.simplefilter("ignore")
    sdvrp.solve(case(100, "pallets"), iterations=3000)  # compiles
    if given.part == "held-out":
        return held_out(given.data, given.seconds)
    for customers, unit in product(given.customers, given.units):
        label = f"{customers:,} | {unit}"
        if given.part == "versus":
            problems = {model: case(customers, unit, model) for model in given.models}
            savings += versus(
                label, problems, given.seconds, WIDE_MARGINS if given.wide else MARGINS
            )
        else:
            parts = {"longer": longer, "rate": rate, "reloading": reloading}
            parts[given.part](label, case(customers, unit), given.seconds)
    if savings:
        print(f"Cheaper by {mean(savings):.1%} on average")


if __name__ == "__main__":
    main()
