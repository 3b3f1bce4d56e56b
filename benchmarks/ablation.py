"""What each part of `tuned` is worth: the objective without it, in percent above the whole preset.

Each part is taken out on the groups of problems that it is there for. Runs are paired by seed, and
have equal processor time.
"""

import argparse
import time
from dataclasses import replace
from itertools import product
from pathlib import Path
from typing import NamedTuple

import numpy as np

import sdvrp
from benchmarks import cases

# The settings that take a part out. Any other part is an operator.
SWITCHES = {
    "recombination": {"recombination_share": 0},
    "prospecting": {"prospecting": 0},
    "rounds": {"round_per_customer": 10**6},
    "softness": {"softness": 0},
    "aimed rounds": {"aimed_rounds": 0},
    "valley prices": {"valley_prices": 0},
    "both directions": {"both_ways": False},
    "savings": {"savings": False},
    "locality": {"locality": 0},
    "floors": {"short_route": 10**6},
    "adaptive weights": {"least_weight": 30},
}


class Group(NamedTuple):
    chosen: list[cases.Case]
    seeds: int
    seconds: float
    parts: list[str]


def varied(problem, alpha=1.0, **changes):
    return cases.Case(cases.like(problem, **changes), np.nan, alpha)


def villages(lorry_price):
    """Six villages, each with twelve orders that fill one lorry or six vans.

    The vans of a village cost about 1,900 with their driving, and a lorry its price and about 250.
    """
    rng = np.random.default_rng(1)
    centres = 100 * np.exp(2j * np.pi * np.arange(6) / 6)
    places = np.column_stack([centres.real, centres.imag]).repeat(12, axis=0)
    problem = sdvrp.Problem(
        demand=sdvrp.Fixed([5] * 72),
        fleet=[sdvrp.Vehicle(10, fixed_cost=100), sdvrp.Vehicle(60, fixed_cost=lorry_price)],
        coordinates=np.vstack([(0, 0), places + rng.normal(0, 5, places.shape)]),
        rules=sdvrp.Rules(**cases.CLASSICAL),
    )
    return cases.Case(problem, np.nan)


def groups(data):
    fifty = cases.paper_cases()[4:]
    hundreds = [cases.uniform(200, long_routes) for long_routes in (False, True)]
    detours = np.random.default_rng(1).uniform(1, 1.5, (201, 201))
    one_way = [varied(problem, distances=problem.distances * detours) for problem in hundreds]
    x_fixed = cases.x_instances(data)
    thousand = [x_fixed[-1], varied(cases.uniform(1000, long_routes=True))]
    mixed = [varied(case.problem, fleet={50: 9, 70: 6, 100: 4}) for case in fifty]
    tiny = [varied(sdvrp.read(name), 0.2) for name in ("R-6", "RC-8")]
    strings = ["strings", "short strings"]
    removals = [*strings, "tails"]
    of_fleets = ["vehicles", "merge", "new route", "whole route"]
    balanced = cases.balanced()[6:] + cases.other_balanced(data)
    return {
        "paper": Group(fifty, 6, 0.4, [*strings, "cheapest", "cheapest split", "recombination"]),
        "long": Group(cases.long_routes(data), 24, 0.4, ["cheapest", "rounds", "new route"]),
        "balance": Group(balanced, 3, 2, ["prospecting", "aimed rounds", "new route"]),
        "many routes": Group([varied(each, 0.5) for each in hundreds], 6, 1, ["valley prices"]),
        "windows": Group(cases.windows(data)[3:], 4, 0.5, [*removals, "floors"]),
        "priced": Group(cases.taillard(data) + cases.x_fleets(data), 9, 0.4, [*of_fleets, "tails"]),
        "lorries": Group([villages(1300), villages(1500)], 6, 0.2, ["merge"]),
        "mixed": Group(mixed, 18, 0.3, ["vehicles", "new route", "whole route"]),
        "large": Group(thousand, 15, 1, ["savings", "floors", "adaptive weights", *removals]),
        "thousand": Group(x_fixed[-1:], 16, 3, ["locality"]),
        "tight": Group(x_fixed[:2], 6, 2, ["strings", "rounds"]),
        "huge": Group([varied(cases.uniform(5000, long_routes=True))], 8, 2, ["locality"]),
        "very fair": Group(
            [c._replace(alpha=0.1) for c in cases.paper_cases()[:4]],
            8,
            0.5,
            ["new route", "softness"],
        ),
        "one way": Group(one_way, 4, 0.4, ["both directions"]),
        "tiny": Group(tiny, 20, 0.03, ["noisy", "anywhere", "new route", "scatter"]),
    }


def preset_without(part):
    class Ablated(sdvrp.Preset):
        _settings = replace(sdvrp.Preset()._settings, **SWITCHES.get(part, {}))

    return Ablated(without=[] if part in SWITCHES else [part])


def objectives(group, parts, first_seed):
    """A row for each case and seed: the whole preset, and then one without each part."""
    presets = [sdvrp.Preset(), *map(preset_without, parts)]
    for case in group.chosen:  # so that no run pays for loading
        sdvrp.solve(case.problem, alpha=case.alpha, iterations=3000)
    runs = product(group.chosen, range(first_seed, first_seed + group.seeds))
    return np.array(
        [[objective(*run, group.seconds, preset) for preset in presets] for run in runs]
    )


def objective(case, seed, seconds, preset):
    try:
        return sdvrp.solve(
            case.problem, alpha=case.alpha, seed=seed, seconds=seconds, preset=preset
        ).objective
    except sdvrp.InfeasibleError:
        return np.nan


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--groups", nargs="+", help="all if left out")
    parser.add_argument("--parts", nargs="+", help="in place of each group's own")
    parser.add_argument("--times", type=int, default=1, help="so many times as many seeds")
    parser.add_argument("--first-seed", type=int, default=1)
    options = parser.parse_args()
    time.perf_counter = time.process_time  # so that a busy machine favours no run
    for name, group in groups(options.data).items():
        if options.groups and name not in options.groups:
            continue
        group = group._replace(seeds=group.seeds * options.times)
        parts = options.parts or group.parts
        whole, *others = objectives(group, parts, options.first_seed).T
        for part, without in zip(parts, others, strict=True):
            losses = 100 * (without / whole - 1)
            losses = losses[np.isfinite(losses)]
            error = losses.std(ddof=1) / np.sqrt(len(losses))
            failed = f", and no plan in {np.isnan(without).sum()}" * bool(np.isnan(without).any())
            print(f"{name:10} {part:17} {losses.mean():+6.2f}% ± {error:.2f}{failed}", flush=True)


if __name__ == "__main__":
    main()
