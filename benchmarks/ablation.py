"""What each part of `tuned` is worth: the objective without it, in percent above the whole preset.

Each part is taken out on the groups of problems that it is there for.
"""

import argparse
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

import sdvrp
from benchmarks import cases


class Group(NamedTuple):
    runs: list[tuple[sdvrp.Problem, float, int]]
    """Problem, alpha and seed."""
    seconds: float
    parts: dict[str, dict]
    """For each part, the settings that take it out. None for an operator of that name."""


def runs(problems, seeds, alphas=(1,)):
    return [(p, alpha, seed) for p in problems for alpha in alphas for seed in range(1, seeds + 1)]


def groups(data):
    fifty = [sdvrp.read(name) for name in ("R-50", "RC-50", "C1-50", "C2-50")]
    largest = [c.problem for c in cases.christiansen_lysgaard(data) if c.problem.size >= 53]
    thousand = [cases.x_instances(data)[-1].problem, cases.uniform(1000, long_routes=True)]
    tight = [case.problem for case in cases.x_instances(data)[:2]]
    reloading = [case.problem for case in cases.x_instances(data, demand="poisson")[:3]]
    mixed = [
        sdvrp.Problem(demand=p.demand, fleet={50: 9, 70: 6, 100: 4}, distances=p.distances)
        for p in fifty
    ]
    small = {
        "recombination": {"recombination_share": 0},
        "rounds": {"round_per_customer": 10**6},
        "both directions": {"both_ways": False},
        "tails": None,
    }
    large = {
        "savings": {"savings": False},
        "locality": {"locality": 0},
        "floors": {"short_route": 10**6},
        "adaptive weights": {"least_weight": 30},
    }
    balance = dict.fromkeys(["long and short", "whole route", "new route", "noisy"])
    return {
        "paper": Group(
            runs(fifty, 3), 0.5, small | dict.fromkeys(["cheapest split", "short strings"])
        ),
        "paper, 2 s": Group(runs(fifty, 3), 2, {k: small[k] for k in ("recombination", "rounds")}),
        "tight": Group(runs(tight, 5), 1.5, {"short strings": None, "strings": None}),
        "reloading": Group(runs(reloading, 3), 1, {"both directions": small["both directions"]}),
        "classical": Group(runs(largest, 2), 0.3, small | {"strings": None}),
        "large": Group(runs(thousand, 2), 1.5, large | {"tails": None}),
        "long routes": Group(runs(thousand[1:], 3), 1.5, {"cheapest": None}),
        "balance": Group(
            runs(fifty, 2, (0.8, 0.3)),
            0.4,
            balance | {"adaptive weights": large["adaptive weights"]},
        ),
        "fleet": Group(
            runs(mixed, 2), 0.4, dict.fromkeys(["vehicles", "whole route", "new route"])
        ),
    }


def preset_without(part, changes):
    preset = sdvrp.Preset(without=[part] if changes is None else [])
    object.__setattr__(preset, "_settings", replace(preset._settings, **changes or {}))
    return preset


def objectives(group, preset):
    options = {"preset": preset, "seconds": group.seconds}
    return np.array(
        [sdvrp.solve(p, alpha=a, seed=s, **options).objective for p, a, s in group.runs]
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--groups", nargs="+", help="all if left out")
    options = parser.parse_args()
    for name, group in groups(options.data).items():
        if options.groups and name not in options.groups:
            continue
        whole = objectives(group, sdvrp.Preset())
        for part, changes in group.parts.items():
            losses = 100 * (objectives(group, preset_without(part, changes)) / whole - 1)
            error = losses.std(ddof=1) / np.sqrt(len(losses))
            print(f"{name:12} {part:17} {losses.mean():+6.2f}% ± {error:.2f}", flush=True)


if __name__ == "__main__":
    main()
