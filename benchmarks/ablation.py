"""What each part of `tuned` is worth: the objective without it, in percent above the whole preset.

Each part is taken out on the groups of problems that it is there for.
"""

import argparse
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
    "rounds": {"round_per_customer": 10**6},
    "both directions": {"both_ways": False},
    "savings": {"savings": False},
    "locality": {"locality": 0},
    "floors": {"short_route": 10**6},
    "adaptive weights": {"least_weight": 30},
}


class Group(NamedTuple):
    problems: list[sdvrp.Problem]
    seeds: int
    seconds: float
    parts: list[str]
    alphas: tuple[float, ...] = (1,)


def one_way_roads(problem):
    detours = np.random.default_rng(1).uniform(1, 1.5, problem.distances.shape)
    return sdvrp.Problem(demand=problem.demand, capacity=70, distances=problem.distances * detours)


def mixed_fleet(problem):
    fleet = {50: 9, 70: 6, 100: 4}
    return sdvrp.Problem(demand=problem.demand, fleet=fleet, distances=problem.distances)


def groups(data):
    fifty = [sdvrp.read(name) for name in ("R-50", "RC-50", "C1-50", "C2-50")]
    largest = [c.problem for c in cases.christiansen_lysgaard(data) if c.problem.size >= 53]
    x_fixed = [case.problem for case in cases.x_instances(data)]
    thousand = [x_fixed[-1], cases.uniform(1000, long_routes=True)]
    hundreds = [cases.uniform(200, long_routes) for long_routes in (False, True)]
    small = ["recombination", "rounds", "both directions", "tails"]
    varied = ["whole route", "new route"]
    return {
        "paper": Group(fifty, 5, 1, [*small, "cheapest", "cheapest split", "short strings"]),
        "classical": Group(largest, 4, 0.5, [*small, "strings"]),
        "tight": Group(x_fixed[:2], 5, 1.5, ["recombination", "tails", "strings", "short strings"]),
        "asymmetric": Group([*map(one_way_roads, hundreds)], 5, 0.5, ["both directions"]),
        "large": Group(
            thousand, 4, 2, ["savings", "locality", "floors", "adaptive weights", "tails"]
        ),
        "balance": Group(
            fifty, 3, 0.4, [*varied, "long and short", "noisy", "adaptive weights"], (0.8, 0.3)
        ),
        "large balance": Group(hundreds, 3, 1, ["long and short"], (0.8, 0.3)),
        "tiny": Group([sdvrp.read("R-6"), sdvrp.read("RC-8")], 10, 0.15, ["noisy"], (0.2,)),
        "fleet": Group([*map(mixed_fleet, fifty)], 4, 0.4, [*varied, "vehicles"]),
    }


def preset_without(part):
    preset = sdvrp.Preset(without=[] if part in SWITCHES else [part])
    object.__setattr__(preset, "_settings", replace(preset._settings, **SWITCHES.get(part, {})))
    return preset


def objectives(group, preset):
    options = {"preset": preset, "seconds": group.seconds}
    runs = product(group.problems, group.alphas, range(1, group.seeds + 1))
    return np.array([sdvrp.solve(p, alpha=a, seed=s, **options).objective for p, a, s in runs])


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--groups", nargs="+", help="all if left out")
    options = parser.parse_args()
    for name, group in groups(options.data).items():
        if options.groups and name not in options.groups:
            continue
        whole = objectives(group, sdvrp.Preset())
        for part in group.parts:
            losses = 100 * (objectives(group, preset_without(part)) / whole - 1)
            error = losses.std(ddof=1) / np.sqrt(len(losses))
            print(f"{name:14} {part:17} {losses.mean():+6.2f}% ± {error:.2f}", flush=True)


if __name__ == "__main__":
    main()
